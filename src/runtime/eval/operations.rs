//! Operators on registers.

use std::rc::Rc;

use super::frame::Registers;
use super::perform::Scope;
use crate::control;
use crate::runtime::compile::code::{Operand, Operation};
use crate::runtime::number::{float_binary, long_binary, narrow_binary, wide_binary};
use crate::runtime::{BinaryOp, Handle, Result, Value};

fn apply(operation: &Operation, left: &Value, right: &Value) -> Result<Value> {
    if operation.augmented { left.augmented(operation.op, right) } else { left.binary(operation.op, right) }
}

/// First the commonest cases: small integers, and `total = total op term` on an object that nobody else holds.
#[inline(always)]
pub fn operate(operation: &Operation, registers: &mut Registers) -> Result<()> {
    let Operation { op, to, left, right, .. } = *operation;
    if let Some((small, kind)) = narrow_binary(op, registers.get(left), registers.get(right)) {
        registers.slot(to).assign_int(small, kind);
        return Ok(());
    }
    if left.register() == to
        && let Ok([Value::Native(Handle::Counted(total)), term @ Value::Native(_)]) =
            registers.slots.get_disjoint_mut([to as usize, right.register() as usize])
        && let Some(total) = Rc::get_mut(total)
        && total.absorb(op, term)?
    {
        registers.release(right);
        return Ok(());
    }
    operate_on_any(operation, registers)
}

#[inline(never)]
fn operate_on_any(operation: &Operation, registers: &mut Registers) -> Result<()> {
    let Operation { op, to, left, right, .. } = *operation;
    if let Some((wide, kind)) = wide_binary(op, registers.get(left), registers.get(right)) {
        registers.slot(to).assign_wide(wide, kind);
        return Ok(());
    }
    if let Value::Native(Handle::Pooled(member)) = registers.get(left)
        && let Some(result) = member.apply(op, registers.get(right))
    {
        registers.slot(to).assign_pooled(result);
        return Ok(());
    }
    if let Some((number, kind)) = float_binary(op, registers.get(left), registers.get(right)) {
        registers.slot(to).assign_with(|| Value::Float(number, kind));
        return Ok(());
    }
    let expendable = (left.is_temporary() || left.register() == to) && left != right;
    let (first, second) = (registers.get(left), registers.get(right));
    let is_reusable = expendable
        && matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::And | BinaryOp::Or | BinaryOp::Xor)
        && matches!(first, Value::Big(big, _) if Rc::strong_count(big) == 1);
    if !is_reusable && let Some(result) = long_binary(op, first, second) {
        let kind = op.kind(first.kind(), second.kind());
        registers.release(right);
        registers.slot(to).assign_with(|| Value::big(result, kind));
        return Ok(());
    }
    if expendable && op == BinaryOp::Add && right.is_temporary() && join_lists(left, right, registers)? {
        registers.transfer(Operand::temporary(left.register()), to);
        return Ok(());
    }
    let result = if expendable {
        let mut value = std::mem::take(registers.slot(left.register()));
        let operand = registers.get(right);
        match value.absorb(op, operand).and_then(|done| (!done).then(|| apply(operation, &value, operand)).transpose())
        {
            Ok(result) => result.unwrap_or(value),
            Err(error) => {
                registers.set(left.register(), value);
                return Err(error);
            }
        }
    } else {
        apply(operation, registers.get(left), registers.get(right))?
    };
    registers.release(right);
    registers.set(to, result);
    Ok(())
}

/// Moves the items of one list to the end of another, if nobody else holds either, as in `state[1:] + state[:1]`.
fn join_lists(left: Operand, right: Operand, registers: &Registers) -> Result<bool> {
    let (Value::List(left), Value::List(right)) = (registers.get(left), registers.get(right)) else { return Ok(false) };
    let are_unshared = Rc::strong_count(left) == 1 && Rc::strong_count(right) == 1 && !Rc::ptr_eq(left, right);
    if are_unshared {
        control::reserve::<Value>(right.len())?;
        left.borrow_mut().append(&mut right.borrow_mut());
    }
    Ok(are_unshared)
}

/// It leaves a result that has no reference count in the left register too, where the profile sees it.
#[inline(never)]
pub fn update_global(operation: &Operation, registers: &mut Registers, scope: &Scope) -> Result<()> {
    let Operation { op, to, left, right, .. } = *operation;
    let (global, globals) = (&scope.code.globals[to as usize], &**scope.globals);
    let sample = left.register();
    let (mut left, right) = (registers.take(left), registers.take(right));
    registers.set(sample, Value::None);
    if let Some((wide, kind)) = wide_binary(op, &left, &right) {
        global.store(globals, Value::wide(wide, kind));
        registers.slot(sample).assign_wide(wide, kind);
        return Ok(());
    }
    global.note_varying(globals);
    // Where the global still holds the value that was read, it may be the only holder once the copy is gone.
    if let Some(index) = global.locate(globals).filter(|&index| globals.read_at(index, |it| it.is(&left))) {
        left = Value::None;
        // A signal's handler could not read the globals meanwhile.
        if control::signals::hold(|| globals.write_at(index, |value| value.absorb(op, &right)))? {
            return Ok(());
        }
        globals.read_at(index, |value| left.assign_clone(value));
    }
    let result = apply(operation, &left, &right)?;
    if !result.is_counted() {
        registers.slot(sample).assign_clone(&result);
    }
    global.store(globals, result);
    Ok(())
}
