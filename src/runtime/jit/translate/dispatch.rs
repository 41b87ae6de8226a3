//! One instruction: the way that its types allow, or the general one.

use std::rc::Rc;

use super::Translator;
use super::state::Val;
use crate::runtime::Value;
use crate::runtime::compile::code::{CURSOR, Instruction, Operand, Register};
use crate::runtime::jit::exits::{Cause, Origin};
use crate::runtime::jit::flow;
use crate::runtime::value::Tag;

impl Translator<'_> {
    pub(super) fn instruction(&mut self) {
        use Instruction as I;
        let frame = self.frame();
        let (code, at, distrust) = (frame.code.clone(), frame.at, frame.profile().distrust(frame.at));
        let knowledge = frame.profile().knowledge(&code, at);
        self.cause = Cause::Guess(Origin { code: Rc::downgrade(&code), at, knowledge, distrust });
        self.instruction_count += 1;
        let instruction = code.instructions[at];
        // A store that is in doubt first tries again without its guess about the old value.
        let is_store = matches!(
            instruction,
            I::SetItem { .. } | I::SetAttribute { .. } | I::StoreCell { .. } | I::StoreGlobal { .. }
        );
        let is_trusted = distrust <= u8::from(is_store);
        if is_trusted {
            self.refine_inputs(&instruction);
        }
        match instruction {
            I::Move { to, from } => {
                self.copy(to, from);
                self.proceed();
            }
            I::Unbind { register } => self.finish(register, Val::Const(Value::Unbound)),
            I::Jump { target } => self.goto(target as usize),
            I::Loop { target, .. } => self.jump_back(target as usize),
            I::EndLoop { width, cursor } => {
                (0..width.into()).for_each(|column: u32| self.release(self.slot(cursor + CURSOR * column)));
                self.proceed();
            }
            I::Call { count, to, base, names } => self.call(count.into(), to, base, names),
            I::Return { from } => self.return_(from),
            I::Yield { from, .. } => self.yield_(from),
            I::RunFinally { link, target } => {
                self.set(self.slot(link), Val::Const(Value::size(at + 1)));
                self.goto(target as usize);
            }
            I::EndFinally { link } => match *self.held(self.slot(link)) {
                Val::Const(Value::Int(back, _)) => self.goto(back as usize),
                _ => self.leave(Cause::Planned),
            },
            I::Raise { .. } | I::Reraise { .. } | I::YieldFrom { .. } => self.leave(Cause::Planned),
            I::LoadName { .. } | I::StoreName { .. } | I::DeleteName { .. } => self.leave(Cause::Planned),
            I::MakeFunction { .. } => self.quietly(),
            _ if is_trusted && self.specialise(instruction).is_some() => {}
            _ => self.generally(),
        }
    }

    /// A register of unknown type may have only one where this instruction reads it.
    fn refine_inputs(&mut self, instruction: &Instruction) {
        use Instruction as I;
        let inputs = match *instruction {
            I::SetItem { object, key, .. } => [object, key].iter().filter_map(|it| it.as_register()).collect(),
            I::SetAttribute { object, .. } => object.as_register().into_iter().collect(),
            I::StoreCell { cell, .. } | I::Append { collection: cell, .. } => [cell].into_iter().collect(),
            I::Yield { .. } | I::Format { .. } | I::CallSpread { .. } | I::Extend { .. } | I::ShowLocals { .. } => {
                return;
            }
            _ => flow::effects(&self.frame().code, instruction).0,
        };
        inputs
            .into_iter()
            .for_each(|register| self.refine(self.slot(register), &self.observed_input(Operand::kept(register))));
    }

    /// `to = from`
    pub(super) fn copy(&mut self, to: Register, from: Operand) {
        match from.as_register() {
            Some(register) if self.is_temporary(register) && self.is_last_use(register) => {
                return self.transfer(self.slot(register), self.slot(to));
            }
            Some(register) if !self.is_last_use(register) => self.make_real(self.slot(register)),
            _ => {}
        }
        let value = self.read(from);
        self.set(self.slot(to), value);
    }

    fn specialise(&mut self, instruction: Instruction) -> Option<()> {
        use Instruction as I;
        match instruction {
            I::CheckBound { register, .. } => {
                if self.tag_of(Operand::kept(register)).is_none_or(|tag| tag == Tag::Unbound) {
                    let value = self.read(Operand::kept(register));
                    self.guard_bound(&value)?;
                }
                self.proceed();
            }
            I::MakeCell { register } => self.make_cell(register)?,
            I::LoadCell { to, cell, .. } => self.load_cell(to, cell)?,
            I::StoreCell { cell, from } => self.store_cell(cell, from)?,
            I::LoadGlobal { to, global } => self.load_global(to, global)?,
            I::StoreGlobal { global, from } => self.store_global(global, from)?,
            I::UpdateGlobal(operation) => self.update_global(operation)?,

            I::Binary(operation) => self.binary(operation)?,
            I::Unary { op, to, from } => self.unary(op, to, from)?,
            I::Not { to, from } => {
                let truth = self.truth(from).map(|truth| self.negated(truth, true))?;
                self.finish(to, truth);
            }
            I::Compare { op, to, left, right } => {
                self.comparison(op, left, right)?.into_iter().for_each(|it| self.finish(to, it))
            }
            I::JumpIf { when, test, target } => self.truth(test).map(|truth| self.branch(&truth, when, target))?,
            I::JumpIfCompare { when, op, left, right, target } => {
                self.comparison(op, left, right)?.iter().for_each(|truth| self.branch(truth, when, target))
            }

            I::StartLoop { cursor, iterable } => self.start_loop(cursor, iterable)?,
            I::StartRange { count, cursor, first } => self.start_range(cursor, first, count.into())?,
            I::StartList { to, cursor } => self.start_list(to, cursor).unwrap_or_else(|| self.quietly()),
            I::Next { width, to, cursor, target } => self.next(width.into(), to, cursor, target)?,

            I::Item { to, object, key } => self.item(to, object, key)?,
            I::SetItem { object, key, from } => self.set_item(object, key, from)?,
            I::Attribute { to, object, site } => self.attribute(to, object, site)?,
            I::SetAttribute { object, site, from } => self.set_attribute(object, site, from)?,
            I::LoadMethod { base, object, site } => self.load_method(base, object, site)?,
            I::Build { collection, to, first, count } => self.build(collection, to, first, count)?,
            I::Append { collection, from } => self.append(collection, from)?,
            I::Unpack { starred: false, count, first, from, .. } => self.unpack(first, count, from)?,
            _ => return None,
        }
        Some(())
    }
}
