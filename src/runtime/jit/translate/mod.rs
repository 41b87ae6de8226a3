//! From instructions and their profile to Cranelift's form.
//!
//! The translator walks the instructions with a `state` that says what is known of each register, and where it is. It
//! follows three rules:
//!
//! - An instruction makes all its guards before it changes anything, since a guard that fails runs it again.
//! - A method that gives `None` has changed nothing, and the instruction is left to the `general` code.
//! - The home of every register always holds a whole value, which owns a reference only if the state says so.

mod attributes;
mod calls;
mod classes;
mod conditions;
mod control;
mod cursors;
mod dispatch;
mod emit;
mod fields;
mod general;
mod guards;
mod inlining;
mod integers;
mod intrinsics;
mod items;
mod loops;
mod merge;
mod operators;
mod ownership;
mod state;
mod unrolling;
mod variables;

use std::any::Any;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use cranelift_codegen::ir::{self, InstBuilder, types::I64};
use emit::Place;
use loops::{Hints, OpenLoop};
use state::{Edge, Loan, Register, Slot, State, Type, Val};

use super::backend::{self, Executable};
use super::exits::{Cause, Guard, Purpose};
use super::flow::{self, Flow};
use super::hotspots::{Entry, Start};
use super::layout::{self, Layout, VALUE};
use super::profile::Profile;
use super::unit::Unit;
use crate::runtime::compile::Code;
use crate::runtime::value::Tag;
use crate::runtime::{Dict, Function, Value};

/// Each pass learns more about what the loops' variables hold; two or three are usual.
const MOST_PASSES: usize = 24;
/// Longer code would keep Ctrl-C waiting while it compiles.
const MOST_INSTRUCTIONS: usize = 12_000;

/// The unit's own code, or an inlined call.
struct Frame {
    code: Rc<Code>,
    globals: Rc<Dict>,
    purpose: Purpose,
    /// Of its first register. An inlined call has its result and its function in the two slots before that.
    first: Slot,
    /// The instruction at which a guard would leave.
    at: usize,
    /// Tells this call from others of the same code, from one pass to the next.
    path: Vec<usize>,
    /// The ways to instructions that have yet to be translated.
    pending: BTreeMap<usize, Vec<Edge>>,
    loops: Vec<OpenLoop>,
    returns: Vec<Edge>,
}

impl Frame {
    fn new(code: Rc<Code>, globals: Rc<Dict>, purpose: Purpose, first: Slot, path: Vec<usize>) -> Frame {
        let (pending, loops, returns) = Default::default();
        Frame { code, globals, purpose, first, at: 0, path, pending, loops, returns }
    }

    fn profile(&self) -> &Profile {
        self.code.hot.profile().expect("only warm code is translated")
    }

    fn flow(&self) -> &Flow {
        self.profile().flow(&self.code)
    }
}

struct Translator<'a> {
    builder: emit::Builder,
    layout: Layout,
    entry: &'a Entry,
    /// The registers of the frame that the unit runs on; `None` for a whole call, which needs no frame.
    own_registers: Option<ir::Value>,
    result: ir::Value,
    frames: Vec<Frame>,
    state: State,
    /// What a guard that fails now is put down to.
    cause: Cause,
    hints: &'a mut Hints,
    /// The slots whose homes on the stack are used, and so have to be initialised.
    touched: Vec<bool>,
    /// Where all guards end up.
    departure: ir::Block,
    instruction_count: usize,
    depth: usize,
    is_valid: Rc<Cell<bool>>,
    /// Stands in for the reference count of values that have none, which spares a branch.
    spare_count: Rc<Cell<i64>>,
    /// What is left of `unrolling::patience`.
    patience: Rc<Cell<i64>>,
    assumptions: Vec<Box<dyn Fn() -> bool>>,
    guards: Vec<Rc<Guard>>,
    kept: Vec<Rc<dyn Any>>,
    cleared: Vec<usize>,
}

/// `None` if the code cannot be compiled.
pub fn compile(function: &Function, number: u32) -> Option<Rc<Unit>> {
    let (layout, mut hints) = (layout::layout()?, Hints::default());
    for _ in 0..MOST_PASSES {
        let mut translator = Translator::new(function, function.code.hot.entry(number), layout, &mut hints)?;
        translator.translate();
        if translator.instruction_count > MOST_INSTRUCTIONS {
            return None;
        }
        if !std::mem::take(&mut translator.hints.have_changed) {
            let Translator { builder, depth, is_valid, assumptions, guards, mut kept, cleared, .. } = translator;
            kept.extend([translator.spare_count, translator.patience].map(|it| it as Rc<dyn Any>));
            let unit = Unit {
                executable: Executable::new(builder.function)?,
                code: Rc::downgrade(&function.code),
                entry: number,
                globals: Rc::downgrade(&function.globals),
                depth,
                cleared,
                is_valid,
                assumptions,
                guards,
                _kept: kept,
                failures: Cell::new(0),
            };
            return Some(unit.register());
        }
    }
    None
}

impl<'a> Translator<'a> {
    fn new(function: &Function, entry: &'a Entry, layout: Layout, hints: &'a mut Hints) -> Option<Translator<'a>> {
        let mut builder = emit::Builder::new(backend::calling_convention()?);
        let (is_call, departure) = (entry.start == Start::Top && !function.code.is_generator, builder.cold_block());
        let root = Frame::new(function.code.clone(), function.globals.clone(), Purpose::Result, 0, Vec::new());
        Some(Translator {
            own_registers: (!is_call).then_some(builder.parameters[0]),
            result: builder.parameters[2],
            builder,
            layout,
            entry,
            frames: vec![root],
            state: State::default(),
            cause: Cause::News,
            hints,
            touched: Vec::new(),
            departure,
            instruction_count: 0,
            depth: 0,
            is_valid: Rc::new(Cell::new(true)),
            spare_count: Rc::new(Cell::new(1 << 62)),
            patience: Rc::new(Cell::new(unrolling::patience())),
            assumptions: Vec::new(),
            guards: Vec::new(),
            kept: Vec::new(),
            cleared: Vec::new(),
        })
    }

    fn translate(&mut self) {
        let (prologue, body) = (self.builder.block, self.builder.new_block());
        self.builder.block = body;
        self.frames[0].at = self.entry.at;
        if self.own_registers.is_some() {
            self.begin_on_frame()
        } else {
            self.begin_call()
        }
        self.goto(self.entry.at);
        self.run(usize::MAX);

        self.end_departure();
        self.builder.block = prologue;
        for slot in 0..self.touched.len() {
            if self.touched[slot] {
                self.forget_home(slot);
            }
        }
        self.builder.jump(body, &[]);
        self.builder.set_room_for_homes(self.touched.len());
    }

    /// The caller keeps the arguments and the function alive, so they are only borrowed.
    fn begin_call(&mut self) {
        let (code, [arguments, captured, _]) = (self.frames[0].code.clone(), self.builder.parameters);
        let place = |base, index: usize| Place { base, offset: index as i32 * VALUE };
        self.state.registers = vec![Register::new(Val::Const(Value::Unbound)); code.register_count];
        self.refuse_call_on_failure();
        let parameters = 0..code.signature.registers();
        let values: Vec<Val> = parameters
            .map(|index| self.guess(place(arguments, index), &self.entry.observed(index), Loan::PINNED))
            .collect();
        self.state.snapshot = None;
        let cells: Vec<Val> = (0..code.captures.len())
            .map(|index| self.lend(place(captured, index), Type::of(Tag::Cell), Loan::PINNED))
            .collect();
        values.into_iter().chain(cells).enumerate().for_each(|(slot, value)| self.set(slot, value));
    }

    /// Registers that the unit never uses stay in the frame as they are.
    fn begin_on_frame(&mut self) {
        let (code, entry) = (self.frames[0].code.clone(), self.entry);
        let region = if let Start::Loop(end) = entry.start { entry.at..end } else { 0..code.instructions.len() };
        let mut is_used = vec![false; code.register_count];
        for at in region.filter(|&at| self.frames[0].profile().runs(at) > 0) {
            let (inputs, outputs) = flow::effects(&code, &code.instructions[at]);
            inputs.iter().chain(&outputs).for_each(|&register| is_used[register as usize] = true);
        }
        self.state.registers = vec![Register::new(Val::Dead); code.register_count];
        let mut live = Vec::new();
        for slot in (0..code.register_count).filter(|&slot| is_used[slot]) {
            // A variable that is not read again may still be what keeps a file or a folder open.
            let has_lifetime =
                [Tag::Instance, Tag::Native, Tag::Generator].iter().any(|&it| entry.observed(slot).seen.has(it));
            if self.frames[0].flow().is_live(entry.at, slot as u32) {
                live.push(slot);
            } else if slot >= code.variable_count || !has_lifetime {
                self.cleared.push(slot);
                continue;
            }
            self.state.registers[slot].value = Val::Owned(Type::ANY);
        }
        live.into_iter().for_each(|slot| self.refine(slot, &entry.observed(slot)));
    }

    fn end_departure(&mut self) {
        self.builder.block = self.departure;
        let guard = self.builder.function.dfg.append_block_param(self.departure, I64);
        let (own, homes, spilled) = (self.builder.parameters[0], self.builder.homes(), self.builder.scratch(0).base);
        let status = self.builder.call(super::exits::leave as *const (), &[guard, own, homes, spilled]);
        self.builder.ins().return_(&[status]);
    }

    fn frame(&self) -> &Frame {
        self.frames.last().expect("the unit's own frame stays")
    }

    fn frame_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the unit's own frame stays")
    }

    /// Gives the address, which is good for as long as the unit lives.
    fn keep<T: 'static>(&mut self, thing: T) -> ir::Value {
        let kept = Rc::new(thing);
        self.kept.push(kept.clone());
        self.builder.address(Rc::as_ptr(&kept))
    }

    fn assume(&mut self, holds: impl Fn() -> bool + 'static) {
        self.assumptions.push(Box::new(holds));
    }
}
