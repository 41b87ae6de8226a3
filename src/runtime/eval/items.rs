//! Subscripts and the filling of collections, on registers.

use super::frame::Registers;
use crate::control;
use crate::runtime::compile::code::{Operand, Register};
use crate::runtime::{Error, Result, Value};

#[inline]
pub fn item(object: Operand, key: Operand, to: Register, registers: &mut Registers) -> Result<()> {
    let mut found = match (registers.get(object), registers.get(key)) {
        (Value::List(list), &Value::Int(index, _)) if let Some(item) = list.get(index as usize) => item,
        (Value::Dict(dict), key) => dict.get(key)?.ok_or_else(|| Error::missing_key(key))?,
        (object, key) => object.item(key)?,
    };
    registers.slot(to).assign_taken(&mut found);
    Ok(())
}

#[inline(never)]
pub fn set_item(object: Operand, key: Operand, from: Operand, registers: &mut Registers) -> Result<()> {
    let value = registers.take(from);
    let (object, key) = (registers.get(object), registers.get(key));
    let may_close_cycle = value.may_close_cycle() || key.may_close_cycle();
    match (object, key) {
        (Value::Dict(dict), _) => dict.set(key.clone(), value)?,
        (Value::List(list), &Value::Int(index, _)) if (index as usize) < list.len() => {
            list.borrow_mut()[index as usize].assign(value)
        }
        _ => return object.set_item(key, Some(value)),
    }
    Registers::note_store(object, may_close_cycle);
    Ok(())
}

#[inline(never)]
pub fn append(collection: Register, from: Operand, registers: &mut Registers) -> Result<()> {
    match (registers.take(from), &*registers.slot(collection)) {
        (item, Value::List(list)) => list.push(item),
        (item, Value::Set(set)) => set.insert(item),
        (item, Value::Bytes(bytes)) => {
            item.to_byte().and_then(|byte| Ok(control::push(&mut bytes.data.borrow_mut(), byte)?))
        }
        _ => Ok(()),
    }
}
