//! The state of one running function.

use std::cell::RefCell;
use std::rc::Rc;

use crate::runtime::compile::code::{Operand, Register};
use crate::runtime::value::bury_if_deep;
use crate::runtime::{Dict, Function, Iter, Value};

const MOST_SPARE_FILES: usize = 256;

thread_local! {
    /// Register files of finished frames, all `Unbound`.
    static SPARE: RefCell<Vec<Vec<Value>>> = const { RefCell::new(Vec::new()) };
}

pub struct Frame {
    pub function: Rc<Function>,
    /// There may be more than the code needs.
    pub registers: Vec<Value>,
    pub loops: Box<[Iter]>,
    pub namespace: Option<Rc<Dict>>,
    /// The instruction after the one that runs.
    pub next: usize,
    /// Where the result of the pending call goes, or the value sent to a generator.
    pub receiver: Register,
}

impl Frame {
    /// The parameters are still unbound.
    #[inline]
    pub fn new(function: Rc<Function>) -> Frame {
        let code = &function.code;
        let mut registers = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        if registers.len() < code.register_count {
            registers.resize(code.register_count, Value::Unbound);
        }
        for (index, cell) in function.captured.iter().enumerate() {
            registers[code.signature.registers() + index].assign(cell.clone());
        }
        let loops =
            if code.loop_count == 0 { Box::default() } else { (0..code.loop_count).map(|_| Iter::Finished).collect() };
        Frame { function, registers, loops, namespace: None, next: 0, receiver: 0 }
    }

    #[inline]
    pub fn receive(&mut self, value: Value) {
        self.registers[self.receiver as usize].assign(value);
    }
}

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        bury_if_deep(|| (std::mem::take(&mut self.registers), std::mem::take(&mut self.loops)));
        let mut registers = std::mem::take(&mut self.registers);
        registers
            .iter_mut()
            .take(self.function.code.register_count)
            .for_each(|register| register.assign(Value::Unbound));
        // A generator can outlive the pool when the thread ends.
        let _ = SPARE.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            if spare.len() < MOST_SPARE_FILES {
                spare.push(registers);
            }
        });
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
        match *self.get(operand) {
            Value::Int(small, kind) => Value::Int(small, kind),
            _ if operand.is_temporary() => std::mem::take(self.slot(operand.register())),
            ref value => value.clone(),
        }
    }

    /// Lets go of a temporary, so that it does not keep its value alive or shared.
    #[inline(always)]
    pub fn release(&mut self, operand: Operand) {
        if operand.is_temporary() {
            self.set(operand.register(), Value::None);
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

    #[inline(always)]
    pub fn run(&mut self, first: Register, count: usize) -> &mut [Value] {
        &mut self.slots[first as usize..][..count]
    }
}
