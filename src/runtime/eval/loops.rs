//! Cursors: where a `for` loop stands, as three ordinary registers.
//!
//! | over | source | position | limit |
//! |---|---|---|---|
//! | a range | the step | the next item | the stop; adding the step to it does not overflow |
//! | a list, tuple, bytes or string | itself | an index; for a string, of a byte | |
//! | a set | itself | a place in its table | its size |
//! | anything else | its iterator | | |

use std::rc::Rc;

use super::build;
use super::frame::Registers;
use crate::control;
use crate::runtime::compile::code::{CURSOR, Operand, Register};
use crate::runtime::{Iter, Range, Result, Value, fail};

/// A comprehension that stops early must not have asked for much more than it used.
pub const MOST_ITEMS_EXPECTED: usize = 1 << 16;

pub fn start(cursor: Register, iterable: Operand, registers: &mut Registers) -> Result<()> {
    let walk = match registers.take(iterable) {
        source @ (Value::List(_) | Value::Tuple(_) | Value::Bytes(_) | Value::Str(_)) => {
            place(cursor, source, 0, 0, registers);
            return Ok(());
        }
        Value::Set(set) => {
            let size = set.len() as i64;
            place(cursor, Value::Set(set), 0, size, registers);
            return Ok(());
        }
        Value::Iterator(mut iterator) => match Rc::get_mut(&mut iterator) {
            Some(unshared) => unshared.take_walk(),
            None => Iter::Shared(Value::Iterator(iterator)),
        },
        other => other.iterate()?,
    };
    start_walk(cursor, walk, registers)
}

pub fn start_range(cursor: Register, first: Register, count: usize, registers: &mut Registers) -> Result<()> {
    let (zero, one) = (Value::int(0), Value::int(1));
    let walk = match &*registers.run(first, count) {
        [stop] => Range::new(&zero, stop, &one),
        [start, stop, step @ ..] => Range::new(start, stop, step.first().unwrap_or(&one)),
        [] => unreachable!("the compiler counts the bounds"),
    };
    start_walk(cursor, walk?.iter(), registers)
}

fn start_walk(cursor: Register, walk: Iter, registers: &mut Registers) -> Result<()> {
    let stop = |next: i64, step: i64, remaining: u64| {
        let stop = i128::from(step).checked_mul(remaining.into())?.checked_add(next.into())?;
        i64::try_from(stop).ok().filter(|stop| stop.checked_add(step).is_some())
    };
    match walk {
        Iter::Count { next, step, remaining } if let Some(stop) = stop(next, step, remaining) => {
            place(cursor, Value::int(step), next, stop, registers)
        }
        Iter::List(list, index) => place(cursor, Value::List(list), index as i64, 0, registers),
        Iter::Tuple(tuple, index) => place(cursor, Value::Tuple(tuple), index as i64, 0, registers),
        Iter::Shared(
            wrong @ (Value::Int(..)
            | Value::List(_)
            | Value::Tuple(_)
            | Value::Bytes(_)
            | Value::Str(_)
            | Value::Set(_)),
        ) => {
            fail!(TypeError, "'{}' object is not an iterator", wrong.type_name())
        }
        other => place(cursor, other.into_value("iterator"), 0, 0, registers),
    }
    Ok(())
}

#[inline]
fn place(cursor: Register, source: Value, position: i64, limit: i64, registers: &mut Registers) {
    registers.set(cursor, source);
    registers.set(cursor + 1, Value::int(position));
    registers.set(cursor + 2, Value::int(limit));
}

pub fn end(cursor: Register, width: u8, registers: &mut Registers) {
    (0..u32::from(width)).for_each(|column| registers.set(cursor + CURSOR * column, Value::None));
}

/// How many items a list that is filled from the cursor should have room for.
pub fn expected_items(cursor: &[Value]) -> usize {
    let count = match *cursor {
        [Value::Int(step, _), Value::Int(next, _), Value::Int(stop, _)] => {
            usize::try_from((i128::from(stop) - i128::from(next)) / i128::from(step)).unwrap_or(0)
        }
        [ref source @ (Value::List(_) | Value::Tuple(_) | Value::Bytes(_)), ..] => source.length().unwrap_or(0),
        _ => 0,
    };
    count.min(MOST_ITEMS_EXPECTED)
}

/// Puts the next item of each cursor in the registers from `to`; `false` at the end.
#[inline(always)]
pub fn next(cursor: Register, width: u8, to: Register, registers: &mut Registers) -> Result<bool> {
    let goes_on = if width == 1 { advance(cursor, to, registers)? } else { advance_row(cursor, width, to, registers)? };
    if !goes_on {
        end(cursor, width, registers);
    }
    Ok(goes_on)
}

fn advance_row(cursor: Register, width: u8, to: Register, registers: &mut Registers) -> Result<bool> {
    // A script has its own `zip`, whose items have to be unpacked.
    if matches!(registers.slot(cursor + CURSOR), Value::Unbound) {
        let goes_on = advance(cursor, to, registers)?;
        let row = std::mem::take(registers.slot(to));
        return if goes_on {
            build::unpack(&row, registers.run(to, width.into()), None).map(|()| true)
        } else {
            Ok(false)
        };
    }
    (0..u32::from(width))
        .try_fold(true, |all, column| Ok(all && advance(cursor + CURSOR * column, to + column, registers)?))
}

#[inline(always)]
fn advance(cursor: Register, to: Register, registers: &mut Registers) -> Result<bool> {
    let (cursor, to) = (cursor as usize, to as usize);
    let Ok([[source, Value::Int(position, _), limit], [to]]) =
        registers.slots.get_disjoint_mut([cursor..cursor + CURSOR as usize, to..to + 1])
    else {
        return Ok(false);
    };
    let (index, mut stride) = (*position as usize, 1);
    match (&*source, &*limit) {
        (&Value::Int(step, _), &Value::Int(stop, _)) => {
            if if step > 0 { *position >= stop } else { *position <= stop } {
                return Ok(false);
            }
            to.assign(Value::int(*position));
            stride = step;
        }
        (Value::List(list), _) => match list.get(index) {
            Some(item) => to.assign(item),
            None => return Ok(false),
        },
        (Value::Tuple(tuple), _) if let Some(item) = tuple.get(index) => to.assign_clone(item),
        (Value::Bytes(bytes), _) if let Some(&byte) = bytes.data.borrow().get(index) => {
            to.assign(Value::int(byte.into()))
        }
        (Value::Str(text), _) if let Some(character) = text[index..].chars().next() => {
            to.assign(Value::Str(character.into()));
            stride = character.len_utf8() as i64;
        }
        (Value::Set(set), &Value::Int(size, _)) => {
            let mut after = index;
            let Some(member) = set.member_from(&mut after, size as usize)? else { return Ok(false) };
            to.assign(member);
            stride = (after - index) as i64;
        }
        (Value::Tuple(_) | Value::Bytes(_) | Value::Str(_), _) => return Ok(false),
        _ => return advance_iterator(source, to),
    }
    *position += stride;
    Ok(true)
}

#[inline(never)]
fn advance_iterator(iterator: &Value, to: &mut Value) -> Result<bool> {
    control::check_stack()?;
    let mut item = Value::None;
    let goes_on = match iterator {
        Value::Generator(generator) => generator.exchange(&mut item, None)?,
        _ => iterator.next_item()?.map(|next| item = next).is_some(),
    };
    if goes_on {
        to.assign_taken(&mut item);
    }
    Ok(goes_on)
}
