//! Variables outside registers: in cells, and in the dicts of modules and classes.

use std::rc::Rc;

use cranelift_codegen::ir::types::I8;

use super::Translator;
use super::emit::Place;
use super::state::{Loan, Type, Val};
use crate::runtime::compile::code::{Instruction, Operand, Operation, Register};
use crate::runtime::jit::helpers;
use crate::runtime::jit::profile::Observed;
use crate::runtime::value::Tag;
use crate::runtime::{Dict, Text};

fn address_in(dict: &Dict, name: &Text) -> Option<usize> {
    dict.index_of(name).map(|index| std::ptr::from_ref(&*dict.value_at(index)).expose_provenance())
}

impl Translator<'_> {
    fn assume_of(&mut self, dict: &Rc<Dict>, name: &Text, holds: impl Fn(&Dict, &Text) -> bool + 'static) {
        dict.start_watching();
        let (dict, name) = (Rc::downgrade(dict), name.clone());
        self.assume(move || dict.upgrade().is_some_and(|dict| holds(&dict, &name)));
    }

    /// Of a variable that is known to vary, and so can be written without a word to its dict.
    fn address_of(&mut self, dict: &Rc<Dict>, name: &Text) -> Option<usize> {
        let address = address_in(dict, name).filter(|_| dict.is_varying(name))?;
        self.assume_of(dict, name, move |dict, name| address_in(dict, name) == Some(address) && dict.is_varying(name));
        Some(address)
    }

    /// One that has been assigned only once is taken for a constant.
    pub(super) fn variable(&mut self, dict: &Rc<Dict>, name: &Text, observed: &Observed) -> Option<Val> {
        let Some(address) = self.address_of(dict, name) else {
            let value = dict.get_text(name)?;
            let kept = value.clone();
            self.assume_of(dict, name, move |dict, name| dict.get_text(name).is_some_and(|it| it.is_identical(&kept)));
            return Some(Val::Const(value));
        };
        if let Some((_, known)) = self.state.variables.iter().find(|known| known.0 == address) {
            return Some(known.clone());
        }
        let place = Place::new(self.builder.word(address as i64), 0);
        let value = self.guess(place, observed, Loan::PINNED.content());
        self.state.variables.extend((!matches!(value, Val::At(_))).then(|| (address, value.clone())));
        Some(value)
    }

    /// One that this code deletes has no lasting place.
    fn name_of(&self, global: u32) -> Option<Text> {
        let code = &self.frame().code;
        let deletes =
            |it: &Instruction| matches!(*it, Instruction::DeleteGlobal { global: deleted } if deleted == global);
        (!code.instructions.iter().any(deletes)).then(|| code.globals[global as usize].name.clone())
    }

    pub(super) fn load_global(&mut self, to: Register, global: u32) -> Option<()> {
        let (name, globals) = (self.name_of(global)?, self.frame().globals.clone());
        let value = match self.variable(&globals, &name, &self.observed_output(to)) {
            Some(value) => value,
            None => {
                let predefined = self.frame().code.globals[global as usize].predefined.get()?.clone();
                self.assume_of(&globals, &name, |globals, name| globals.index_of(name).is_none());
                Val::Const(predefined)
            }
        };
        self.finish(to, value);
        Some(())
    }

    fn address_of_global(&mut self, global: u32) -> Option<usize> {
        self.address_of(&self.frame().globals.clone(), &self.name_of(global)?)
    }

    pub(super) fn store_global(&mut self, global: u32, from: Operand) -> Option<()> {
        let address = self.address_of_global(global)?;
        self.prepare(from);
        let (place, value) = (Place::new(self.builder.word(address as i64), 0), self.peek(from));
        match self.state.variables.iter().any(|(known, old)| *known == address && old.is_plain()) {
            true => self.fill(place, from),
            false => self.overwrite(place, from, None),
        }
        self.remember(address, value);
        self.proceed();
        Some(())
    }

    fn remember(&mut self, address: usize, value: Val) {
        self.state.variables.retain(|known| known.0 != address);
        self.state.variables.extend(value.is_plain().then_some((address, value)));
    }

    pub(super) fn update_global(&mut self, operation: Operation) -> Option<()> {
        let address = self.address_of_global(operation.to)?;
        let place = |this: &mut Self| Place::new(this.builder.word(address as i64), 0);
        if self.tag_of(operation.left) == Some(Tag::Instance) {
            let Some(result) = self.call_operator(operation)? else { return Some(()) };
            let (words, place) = (self.take_slot(result), place(self));
            self.take_result(result);
            self.replace(place, words, None);
            self.remember(address, Val::Dead);
        } else {
            self.state.variables.iter().find(|(known, old)| *known == address && old.is_plain()).map(drop).or_else(
                || {
                    // A call in the statement may have put anything there.
                    let (place, observed) = (place(self), self.observed_input(operation.left));
                    self.guess(place, &observed, Loan::PINNED.content()).is_plain().then_some(())
                },
            )?;
            let result = match self.arithmetic(operation, self.observed_output(operation.left.register()).seen)? {
                Val::Int(int) => self.exact(&int)?.into(),
                other => other,
            };
            let (words, place) = (self.words(&result), place(self));
            self.store_words(place, words);
            self.state.snapshot = None;
            self.remember(address, result);
        }
        self.proceed();
        Some(())
    }

    pub(super) fn make_cell(&mut self, register: Register) -> Option<()> {
        let slot = self.slot(register);
        self.make_exact(slot);
        let contents = if matches!(self.held(slot), Val::Dead) { None } else { Some(self.take_slot(slot)) }?;
        let cell = self.builder.call(helpers::new_cell as *const (), &[]);
        self.store_words(Place::new(cell, self.layout.cell), contents);
        self.set_new(slot, cell, Type::of(Tag::Cell));
        self.proceed();
        Some(())
    }

    pub(super) fn load_cell(&mut self, to: Register, cell: Register) -> Option<()> {
        let cell = self.read(Operand::kept(cell));
        let cell = self.reference(&cell, Tag::Cell)?;
        let value =
            self.guess(Place::new(cell.address, self.layout.cell), &self.observed_output(to), cell.loan.content());
        self.guard_bound(&value)?;
        self.finish(to, value);
        Some(())
    }

    /// `None` if it surely has no value.
    pub(super) fn guard_bound(&mut self, value: &Val) -> Option<()> {
        if let &Val::At(place) = value {
            let tag = self.builder.load_as(I8, place);
            const { assert!(Tag::Unbound as u8 == 0) };
            self.guard(tag);
        }
        (value.tag() != Some(Tag::Unbound)).then_some(())
    }

    pub(super) fn store_cell(&mut self, cell: Register, from: Operand) -> Option<()> {
        self.prepare(from);
        let cell = self.read(Operand::kept(cell));
        let cell = self.reference(&cell, Tag::Cell)?;
        self.overwrite(Place::new(cell.address, self.layout.cell), from, Some(&cell));
        self.proceed();
        Some(())
    }
}
