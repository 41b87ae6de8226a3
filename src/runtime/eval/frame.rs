//! The state of one running function.

use std::cell::Cell;
use std::rc::Rc;

use crate::runtime::compile::code::{Code, Operand, Register};
use crate::runtime::value::bury_if_deep;
use crate::runtime::{Dict, Function, Tracer, Value, memory};

const MOST_SPARE_FRAMES: usize = 256;

/// A code's finished frames. Their registers are `Unbound`.
#[derive(Default)]
pub struct SpareFrames {
    first: Cell<Option<Box<Frame>>>,
    count: Cell<usize>,
}

#[derive(Default)]
pub struct Frame {
    /// `None` while the frame is spare.
    pub running: Option<Rc<Function>>,
    /// The next in a list of frames: its caller, or another spare one.
    pub link: Option<Box<Frame>>,
    pub registers: Vec<Value>,
    pub namespace: Option<Rc<Dict>>,
    /// The instruction after the one that runs.
    pub next: usize,
    /// Where the result of the pending call goes, or the value sent to a generator.
    pub receiver: Register,
    /// The entry at which a generator waits.
    pub entry: Option<u32>,
}

impl Frame {
    /// The parameters are still unbound.
    #[inline(always)]
    pub fn new(function: Rc<Function>) -> Box<Frame> {
        let code = &function.code;
        let mut frame = match code.spare.first.take() {
            Some(mut frame) => {
                code.spare.first.set(frame.link.take());
                code.spare.count.set(code.spare.count.get() - 1);
                frame
            }
            None => Frame::fresh(code),
        };
        for (index, cell) in function.captured.iter().enumerate() {
            frame.registers[code.signature.registers() + index].assign_clone(cell);
        }
        frame.running = Some(function);
        frame
    }

    #[inline(never)]
    fn fresh(code: &Code) -> Box<Frame> {
        let mut frame = Box::<Frame>::default();
        frame.registers = vec![Value::Unbound; code.register_count];
        frame
    }

    #[inline(always)]
    pub fn function(&self) -> &Rc<Function> {
        self.running.as_ref().expect("a frame in use has a function")
    }

    pub fn parameters(&self) -> &[Value] {
        &self.registers[..self.function().code.signature.registers()]
    }

    /// Shows the profile, if there is one, the result of the call that has just ended.
    #[inline(always)]
    pub fn note_result(&self) {
        if let Some(profile) = self.function().code.hot.profile() {
            profile.note_outputs(self.next - 1, &self.registers);
        }
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&Value::Function(self.function().clone()));
        tracer.visit_all(&self.registers);
    }

    #[inline]
    pub fn receive(&mut self, value: Value) {
        self.registers[self.receiver as usize].assign(value);
    }

    /// Moves what the frame returns or yields to `to`.
    #[inline(always)]
    pub fn deliver(&mut self, result: Operand, to: &mut Value) {
        match self.registers.get_mut(result.register() as usize) {
            Some(value) if result.is_temporary() => to.assign_taken(value),
            Some(value) => to.assign_clone(value),
            None => to.assign_clone(&self.function().code.constants[result.constant_index()]),
        }
    }

    #[inline(always)]
    pub fn recycle(mut self: Box<Frame>) {
        let Some(function) = self.running.take() else { return };
        let code = &function.code;
        self.registers.iter_mut().for_each(|register| register.assign_with(|| Value::Unbound));
        (self.namespace, self.next, self.receiver, self.entry) = (None, 0, 0, None);
        if code.spare.count.get() < MOST_SPARE_FRAMES {
            self.link = code.spare.first.take();
            code.spare.first.set(Some(self));
            code.spare.count.set(code.spare.count.get() + 1);
        }
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        bury_if_deep(|| (std::mem::take(&mut self.registers), self.link.take()));
    }
}

/// A frame's registers and its code's constants, as instructions address them.
pub struct Registers<'a> {
    pub slots: &'a mut [Value],
    pub constants: &'a [Value],
}

impl Registers<'_> {
    #[inline(always)]
    pub fn get(&self, operand: Operand) -> &Value {
        match self.slots.get(operand.register() as usize) {
            Some(value) => value,
            None => &self.constants[operand.constant_index()],
        }
    }

    /// Moves the value out of a temporary register, and clones any other.
    #[inline(always)]
    pub fn take(&mut self, operand: Operand) -> Value {
        if operand.is_temporary() { std::mem::take(self.slot(operand.register())) } else { self.get(operand).clone() }
    }

    /// Reports a store in what a register holds. If nothing else holds that, no cycle has been closed.
    #[inline(always)]
    pub fn note_store(holder: &Value, may_close_cycle: bool) {
        if may_close_cycle && holder.reference_count() > 1 {
            memory::track(holder);
        }
    }

    /// `take`, into another register.
    #[inline(always)]
    pub fn transfer(&mut self, from: Operand, to: Register) {
        match *self.get(from) {
            Value::Int(small, kind) => self.slot(to).assign_int(small, kind),
            _ => match self.slots.get_disjoint_mut([from.register() as usize, to as usize]) {
                Ok([source, to]) if from.is_temporary() => to.assign_taken(source),
                Ok([source, to]) => to.assign_clone(source),
                Err(_) if from.register() == to => {}
                Err(_) => self.slots[to as usize].assign_clone(&self.constants[from.constant_index()]),
            },
        }
    }

    /// Lets go of a temporary, so that it does not keep its value alive or shared.
    #[inline(always)]
    pub fn release(&mut self, operand: Operand) {
        if operand.is_temporary() {
            self.slot(operand.register()).assign_with(|| Value::None);
        }
    }

    #[inline(always)]
    pub fn slot(&mut self, register: Register) -> &mut Value {
        &mut self.slots[register as usize]
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: Value) {
        self.slot(register).assign(value);
    }

    /// Lets go of the values in adjacent registers.
    #[inline(always)]
    pub fn clear(&mut self, first: Register, count: usize) {
        self.run(first, count).iter_mut().for_each(Value::vacate);
    }

    #[inline(always)]
    pub fn run(&mut self, first: Register, count: usize) -> &mut [Value] {
        &mut self.slots[first as usize..][..count]
    }
}
