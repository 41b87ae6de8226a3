//! Small functions, translated in the place of their calls.

use std::rc::Rc;

use cranelift_codegen::ir::types::I8;

use super::calls::{Source, bind};
use super::emit::Place;
use super::state::{Register, Slot, Type, Val};
use super::{Frame, Translator, unrolling};
use crate::runtime::compile::code::{self, Code, Instruction, Operand};
use crate::runtime::jit::exits::{Cause, Purpose};
use crate::runtime::jit::hotspots::Effort;
use crate::runtime::jit::layout::{KIND, VALUE};
use crate::runtime::value::Tag;
use crate::runtime::{Dict, Function, Value};

const DEEPEST: usize = 6;
/// In instructions that have run. A call costs about as much as thirty of them.
const LONGEST: usize = 100;
/// Beyond this size of the unit, only the shortest functions are inlined.
const ROOMY_UNIT: usize = 600;
const SHORT: usize = 16;
const FULL_UNIT: usize = 2500;

pub struct Callee {
    pub code: Rc<Code>,
    pub globals: Rc<Dict>,
    pub function: Val,
}

impl Callee {
    pub fn known(function: Rc<Function>) -> Callee {
        Callee {
            code: function.code.clone(),
            globals: function.globals.clone(),
            function: Val::Const(Value::Function(function)),
        }
    }
}

impl Translator<'_> {
    pub(super) fn can_inline(&self, code: &Rc<Code>) -> bool {
        let Some(profile) = code.hot.profile().filter(|profile| profile.runs(0) > 0) else { return false };
        let allowance = if self.entry.effort.get() == Effort::Thorough { unrolling::LONGEST_UNIT } else { 0 };
        let longest = match self.instruction_count.saturating_sub(allowance) {
            ..ROOMY_UNIT => LONGEST,
            ROOMY_UNIT..FULL_UNIT => SHORT,
            _ => 0,
        };
        !code.is_generator
            && self.frames.len() < DEEPEST
            && !self.frames.iter().any(|frame| Rc::ptr_eq(&frame.code, code))
            && (0..code.instructions.len()).filter(|&at| profile.runs(at) > 0).count() <= longest
    }

    /// `inline` for a special method or a property, if that is possible.
    pub(super) fn inline_method(
        &mut self,
        method: Rc<Function>,
        operands: &[Operand],
        purpose: Purpose,
    ) -> Option<Option<Slot>> {
        let sources = bind(&method.code, &method.defaults, operands, &[]).filter(|_| self.can_inline(&method.code))?;
        // The caller may need them again, to ask the other operand.
        operands.iter().filter_map(|it| it.as_register()).for_each(|register| self.make_real(self.slot(register)));
        Some(self.inline(Callee::known(method), &sources, purpose))
    }

    /// Gives the slot of the result, which is the last, unless the callee never returns.
    pub(super) fn inline(
        &mut self,
        Callee { code, globals, function }: Callee,
        sources: &[Source],
        purpose: Purpose,
    ) -> Option<Slot> {
        let (result, caller) = (self.state.registers.len(), self.frame());
        let is_call = matches!(caller.code.instructions[caller.at], Instruction::Call { .. });
        let path = caller.path.iter().copied().chain([caller.at]).collect();
        let first = result + 2;
        self.state.registers.resize(first, Register::new(Val::Dead));
        self.state.registers.resize(first + code.register_count, Register::new(Val::Const(Value::Unbound)));
        for (slot, source) in (first..).zip(sources) {
            let value = self.read_source(source);
            self.set(slot, value);
            if let Source::Given(operand) = source
                && let Some(register) = operand.as_register().filter(|_| is_call && operand.is_temporary())
                && !matches!(self.held(self.slot(register)), Val::Owned(_))
            {
                self.release(self.slot(register));
            }
        }
        for (index, slot) in (first + sources.len()..).enumerate().take(code.captures.len()) {
            let cell = match &function {
                Val::Const(Value::Function(function)) => Val::Const(function.captured[index].clone()),
                Val::Lent(function) => {
                    let cells = self.builder.load(function.address, self.layout.captured.items);
                    self.lend(Place::new(cells, index as i32 * VALUE), Type::of(Tag::Cell), function.loan.part())
                }
                _ => unreachable!("a callee is a constant or lent"),
            };
            self.set(slot, cell);
        }
        if let Val::Const(function) = &function {
            self.kept.push(Rc::new(function.clone()));
        }
        self.set(first - 1, function);
        self.kept.push(code.clone());
        self.frames.push(Frame::new(code, globals, purpose, first, path));
        self.depth = self.depth.max(self.frames.len() - 1);
        let cause = self.cause.clone();
        self.goto(0);
        self.run(usize::MAX);
        self.cause = cause;
        let returns = self.frames.pop().map(|frame| frame.returns).filter(|returns| !returns.is_empty())?;
        self.merge(returns);
        Some(result)
    }

    pub(super) fn return_from_inlined(&mut self, from: Operand) {
        let frame = self.frame();
        let (result, purpose) = (frame.first - 2, frame.purpose);
        let is_return = |&at: &usize| {
            frame.profile().runs(at) > 0 && matches!(frame.code.instructions[at], Instruction::Return { .. })
        };
        let is_only_way_out = (0..frame.code.instructions.len()).filter(is_return).count() == 1
            && !frame
                .code
                .instructions
                .iter()
                .any(|it| matches!(it, Instruction::Loop { .. } | Instruction::RunFinally { .. }));
        // Where ways meet, no guard could tell in which frame to go on.
        if !is_only_way_out || purpose != Purpose::Result {
            self.prepare(from);
        }
        let mut value = self.read(from);
        let is_usual = match (purpose, &value) {
            (Purpose::Result | Purpose::Discarded, _) => true,
            (_, &Val::At(place)) => {
                let tag = self.builder.load_part(I8, place);
                let (special, is_wanted) = match purpose {
                    Purpose::Initialiser => (Tag::None, true),
                    Purpose::Comparison => (Tag::Bool, true),
                    _ => (Tag::NotImplemented, false),
                };
                let is_special = self.builder.is(tag, special as i64);
                if is_wanted {
                    self.guard(is_special)
                } else {
                    self.guard_not(is_special)
                }
                value = match purpose {
                    Purpose::Initialiser => Val::Const(Value::None),
                    Purpose::Comparison => Val::Bool(self.builder.load_as(I8, place.plus(KIND))),
                    _ => value,
                };
                true
            }
            (Purpose::Initialiser, _) => value.tag() == Some(Tag::None),
            (Purpose::Comparison, _) => value.tag() == Some(Tag::Bool),
            (Purpose::Operator, _) => value.tag() != Some(Tag::NotImplemented),
        };
        if !is_usual {
            return self.leave(Cause::Planned);
        }
        match from.as_register().filter(|_| !value.is_plain()) {
            Some(register) => self.transfer(self.slot(register), result),
            None => self.set(result, value),
        }
        self.release_frame();
        self.state.registers.truncate(result + 1);
        let edge = self.edge();
        self.frame_mut().returns.push(edge);
    }

    /// Removes the slot of a result that owns nothing.
    pub(super) fn take_result(&mut self, result: Slot) -> Val {
        debug_assert!(result + 1 == self.state.registers.len() && !matches!(self.held(result), Val::Owned(_)));
        self.state.registers.drain(result..).next().map_or(Val::Dead, |held| held.value)
    }

    pub(super) fn finish_with_result(&mut self, to: code::Register, result: Slot) {
        self.transfer(result, self.slot(to));
        self.take_result(result);
        self.proceed();
    }
}
