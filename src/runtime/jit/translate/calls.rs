//! Calls, and the ends of functions.

use std::rc::Rc;

use cranelift_codegen::ir::InstBuilder;

use super::Translator;
use super::emit::Place;
use super::inlining::Callee;
use super::state::{Type, Val};
use crate::runtime::compile::code::{Code, Operand, Register};
use crate::runtime::jit::backend::RETURNED;
use crate::runtime::jit::exits::{Cause, Purpose};
use crate::runtime::jit::helpers;
use crate::runtime::jit::layout::{self, CODE, GLOBALS};
use crate::runtime::jit::profile::Subject;
use crate::runtime::value::{Shape, Tag};
use crate::runtime::{Class, Text, Value};

/// A call instruction, without the gap that stands for no receiver.
pub struct Call {
    pub to: Register,
    pub base: Register,
    pub arguments: Vec<Operand>,
    pub names: Vec<Text>,
}

/// Where a parameter gets its value.
#[derive(Clone)]
pub enum Source {
    Given(Operand),
    Default(Value),
}

/// `None` where the general code has to bind the arguments, or to raise its error.
pub fn bind(code: &Code, defaults: &[Value], arguments: &[Operand], names: &[Text]) -> Option<Vec<Source>> {
    let (signature, (positional, named)) = (&code.signature, arguments.split_at(arguments.len() - names.len()));
    (signature.registers() == signature.names.len() && positional.len() <= signature.positional).then_some(())?;
    let mut given: Vec<Option<Operand>> =
        (0..signature.names.len()).map(|index| positional.get(index).copied()).collect();
    for (name, &operand) in names.iter().zip(named) {
        let index = (signature.positional_only..given.len()).find(|&index| signature.names[index] == *name)?;
        given[index].replace(operand).is_none().then_some(())?;
    }
    let default =
        |index: usize| defaults.get(index).filter(|it| !matches!(it, Value::Unbound)).cloned().map(Source::Default);
    given.into_iter().enumerate().map(|(index, given)| given.map(Source::Given).or_else(|| default(index))).collect()
}

impl Translator<'_> {
    pub(super) fn call(&mut self, count: u32, to: Register, base: Register, names: u32) {
        let mut arguments: Vec<Operand> = (base + 1..=base + count).map(Operand::temporary).collect();
        if arguments.first().is_some_and(|&first| self.tag_of(first) == Some(Tag::Unbound)) {
            arguments.remove(0);
        }
        let call = Call { to, base, arguments, names: self.frame().code.keyword_names[names as usize].clone() };
        if self.frame().profile().distrust(self.frame().at) > 0 || self.call_directly(&call).is_none() {
            self.call_through_helper(&call, count, None);
        }
    }

    fn call_directly(&mut self, call: &Call) -> Option<()> {
        let (callee, subject) = (Operand::kept(call.base), self.observed_input(Operand::kept(call.base)).subject);
        // After a method of unknown kind, only the run tells whether there is a receiver.
        if let Some(&first) = call.arguments.first().filter(|&&first| self.tag_of(first).is_none()) {
            let value = (!self.observed_input(first).seen.has(Tag::Unbound)).then(|| self.read(first))?;
            self.guard_bound(&value)?;
        }
        match (self.peek(callee), subject) {
            (Val::Const(callee), _) if let Some(result) = self.reflect(&callee, call) => {
                self.finish(call.to, result);
                Some(())
            }
            (Val::Const(Value::Builtin(builtin)), _) => self.call_intrinsic(builtin, call),
            (Val::Const(Value::Function(function)), _) => {
                let sources = bind(&function.code, &function.defaults, &call.arguments, &call.names)?;
                if self.can_inline(&function.code) {
                    self.inline_call(Callee::known(function), &sources, call);
                } else {
                    let count = call.arguments.last().map_or(0, |last| last.register() - call.base);
                    (sources.len() == function.code.signature.positional)
                        .then(|| self.call_through_helper(call, count, Some(&sources)))?;
                }
                Some(())
            }
            (held, Some(Subject::FunctionOf(code))) if held.tag() == Some(Tag::Function) => {
                let code = code.upgrade().filter(|code| self.can_inline(code))?;
                let (sources, value) = (bind(&code, &[], &call.arguments, &call.names)?, self.read(callee));
                let (function, globals) = (self.reference(&value, Tag::Function)?, self.frame().globals.clone());
                // A closure from another module is left to the general code, once this guard has failed.
                (Rc::ptr_eq(&code.source, &self.frame().code.source)
                    || !self.frame().code.source.is_library() && !code.source.is_library())
                .then_some(())?;
                for (offset, wanted) in [(CODE, layout::counted(&code)), (GLOBALS, layout::counted(&globals))] {
                    let found = self.builder.load(function.address, offset);
                    self.guard_equal(found, wanted);
                }
                self.inline_call(Callee { code, globals, function: value }, &sources, call);
                Some(())
            }
            (held, _) if held.tag() == Some(Tag::Class) => {
                self.class_in(callee).and_then(|class| self.instantiate(&class, call))
            }
            (held, _) if held.tag() == Some(Tag::Instance) => {
                let method = self.class_of(callee).and_then(|class| self.special_method(&class, "__call__"))?;
                let arguments: Vec<Operand> = [callee].into_iter().chain(call.arguments.iter().copied()).collect();
                let sources = bind(&method.code, &method.defaults, &arguments, &call.names)?;
                self.can_inline(&method.code).then(|| self.inline_call(Callee::known(method), &sources, call))
            }
            _ => {
                let (&[index], []) = (call.arguments.as_slice(), call.names.as_slice()) else { return None };
                self.table_entry(callee, index).map(|entry| self.finish(call.to, entry))
            }
        }
    }

    fn inline_call(&mut self, callee: Callee, sources: &[Source], call: &Call) {
        let result = self.inline(callee, sources, Purpose::Result);
        result.into_iter().for_each(|result| self.finish_with_result(call.to, result));
    }

    fn instantiate(&mut self, class: &Rc<Class>, call: &Call) -> Option<()> {
        if class.native.is_some() {
            return self.convert(class, call);
        }
        let is_ordinary =
            ["__new__", "_abstract_complaint_"].iter().all(|name| self.assume_special(class, name).is_none());
        let initialiser = self.special_method(class, "__init__").filter(|_| is_ordinary && class.is_plain())?;
        let arguments: Vec<Operand> =
            [Operand::kept(call.base)].into_iter().chain(call.arguments.iter().copied()).collect();
        let sources = bind(&initialiser.code, &initialiser.defaults, &arguments, &call.names)?;
        self.can_inline(&initialiser.code).then_some(())?;
        let kept = self.keep(class.clone());
        let instance = self.builder.call(helpers::new_instance as *const (), &[kept]);
        let of = Type { class: Some(class.clone()), shape: Some(Shape::empty()), ..Type::of(Tag::Instance) };
        self.set_new(self.slot(call.base), instance, of);
        if let Some(result) = self.inline(Callee::known(initialiser), &sources, Purpose::Initialiser) {
            self.take_result(result);
            self.transfer(self.slot(call.base), self.slot(call.to));
            self.proceed();
        }
        Some(())
    }

    /// `count` is that of the registers after the callee's.
    fn call_through_helper(&mut self, call: &Call, count: u32, bound: Option<&[Source]>) {
        let inputs: Vec<Register> = (call.base..=call.base + count).collect();
        inputs.iter().chain([&call.to]).for_each(|&register| self.make_exact(self.slot(register)));
        inputs.iter().for_each(|&register| self.make_real(self.slot(register)));
        let given: Vec<Source> = call.arguments.iter().copied().map(Source::Given).collect();
        let sources =
            [Source::Given(Operand::kept(call.base))].into_iter().chain(bound.unwrap_or(&given).iter().cloned());
        let values: Vec<Val> = sources.map(|source| self.read_source(&source)).collect();
        self.run_helper(&inputs, &[call.to], false, Some((&values, bound.is_some())));
        self.proceed();
    }

    pub(super) fn read_source(&mut self, source: &Source) -> Val {
        match source {
            &Source::Given(operand) => self.read(operand),
            Source::Default(value) => Val::Const(value.clone()),
        }
    }

    pub(super) fn return_(&mut self, from: Operand) {
        if self.frames.len() > 1 {
            return self.return_from_inlined(from);
        }
        if self.own_registers.is_some() && !self.frame().code.is_generator {
            return self.leave(Cause::Planned);
        }
        self.prepare(from);
        let words = match from.as_register() {
            Some(register) => self.take_slot(self.slot(register)),
            None => self.take(from),
        };
        self.store_words(Place::new(self.result, 0), words);
        if self.own_registers.is_none() {
            self.release_frame();
        }
        let status = self.builder.word(RETURNED);
        self.builder.ins().return_(&[status]);
    }

    /// Lets go of all registers of the innermost frame, those that own nothing first.
    pub(super) fn release_frame(&mut self) {
        let slots = self.frame().first.saturating_sub(1)..self.state.registers.len();
        let (owned, others): (Vec<_>, Vec<_>) = slots.partition(|&slot| matches!(self.held(slot), Val::Owned(_)));
        others.into_iter().chain(owned).for_each(|slot| self.release(slot));
    }

    /// The frame is brought up to date, since the generator may go on with instructions.
    pub(super) fn yield_(&mut self, from: Operand) {
        let (at, slots) = (self.frame().at, 0..self.state.registers.len());
        slots.clone().for_each(|slot| self.make_exact(slot));
        self.prepare(from);
        let words = self.take(from);
        self.store_words(Place::new(self.result, 0), words);
        // What is thrown in finds the registers that this instruction's handler reads.
        let catch = self.frame().code.origins[at].1.map(|catch| catch.target as usize);
        for slot in slots {
            if [at + 1].into_iter().chain(catch).any(|next| self.frame().flow().is_live(next, slot as u32)) {
                self.send_home(slot);
            }
        }
        let status = self.builder.word(at as i64);
        self.builder.ins().return_(&[status]);
    }
}
