//! The meaning of every instruction that stays in its frame. Machine code calls this for what it does not do itself.

use std::rc::Rc;

use super::frame::Registers;
use super::items::{append, item, set_item};
use super::operations::{operate, update_global};
use super::rare::rare;
use super::{exceptions, loops};
use crate::runtime::compile::code::{Code, Instruction, Operand, Target};
use crate::runtime::{Dict, Result, Text, Value, errands, fail};

/// What a frame runs, and where it finds names.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub code: &'a Code,
    pub globals: &'a Rc<Dict>,
    pub namespace: Option<&'a Rc<Dict>>,
}

/// Gives where to go on, unless that is the next instruction.
#[inline(always)]
pub fn perform(instruction: &Instruction, registers: &mut Registers, scope: &Scope) -> Result<Option<Target>> {
    use Instruction as I;
    let Scope { code, globals, .. } = *scope;
    match *instruction {
        I::Move { to, from } => registers.transfer(from, to),
        I::CheckBound { register, name } => {
            if matches!(registers.slot(register), Value::Unbound) {
                return unbound(&code.names[name as usize]);
            }
        }
        I::LoadCell { to, cell, name } => {
            if let Ok([to, Value::Cell(cell)]) = registers.slots.get_disjoint_mut([to as usize, cell as usize]) {
                match &*cell.0.borrow() {
                    Value::Unbound => return unbound(&code.names[name as usize]),
                    value => to.assign_clone(value),
                }
            }
        }
        I::LoadGlobal { to, global } => code.globals[global as usize].load(globals, registers.slot(to))?,
        I::StoreGlobal { global, from } => code.globals[global as usize].store(globals, registers.take(from)),

        I::Binary(ref operation) => operate(operation, registers)?,
        I::UpdateGlobal(ref operation) => update_global(operation, registers, scope)?,

        I::Jump { target } => return Ok(Some(target)),
        I::JumpIf { when, test, target } => return Ok((registers.get(test).truth()? == when).then_some(target)),
        I::JumpIfCompare { when, op, left, right, target } => {
            return Ok((registers.get(left).test(op, registers.get(right))? == when).then_some(target));
        }
        I::JumpUnlessMatches { exception, class, target } => {
            let matches = exceptions::matches(registers.get(Operand::kept(exception)), registers.get(class))?;
            return Ok((!matches).then_some(target));
        }
        I::StartLoop { cursor, iterable } => loops::start(cursor, iterable, registers)?,
        I::StartRange { count, cursor, first } => loops::start_range(cursor, first, count.into(), registers)?,
        I::Next { width, to, cursor, target } => {
            return Ok((!loops::next(cursor, width, to, registers)?).then_some(target));
        }
        I::EndLoop { width, cursor } => {
            loops::end(cursor, width, registers);
            errands::run()?;
        }

        I::Item { to, object, key } => item(object, key, to, registers)?,
        I::SetItem { object, key, from } => set_item(object, key, from, registers)?,
        I::Attribute { to, object, site } => code.sites[site as usize].read(object, to, registers)?,
        I::SetAttribute { object, site, from } => code.sites[site as usize].write(object, from, registers)?,
        I::Append { collection, from } => append(collection, from, registers)?,
        I::LoadMethod { base, object, site } => {
            registers.transfer(object, base + 1);
            code.sites[site as usize].load_method(registers.run(base, 2))?;
        }
        _ => rare(instruction, registers, scope)?,
    }
    Ok(None)
}

#[cold]
fn unbound(name: &Text) -> Result<Option<Target>> {
    fail!(UnboundLocalError, "cannot access local variable '{name}' where it is not associated with a value")
}
