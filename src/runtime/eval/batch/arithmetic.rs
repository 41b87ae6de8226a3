//! Operators on columns. They have the integer arithmetic of single values, applied lane by lane.

use super::buffer::{Buffer, Buffered};
use super::column::{Column, Numbers, Word, as_member};
use super::lanes::{Group, Lanes, all_if, where_true};
use crate::runtime::compile::quick::Outcomes;
use crate::runtime::number::small_binary;
use crate::runtime::value::Pooled;
use crate::runtime::{BinaryOp, CompareOp, UnaryOp, Value};

/// Evaluates the body with `$op` as a constant, so that the loop inside has no test for it.
macro_rules! for_operator {
    ($op:expr, $constant:ident in [$($name:ident),+] => $body:expr) => {
        match $op {
            $(BinaryOp::$name => {
                const $constant: BinaryOp = BinaryOp::$name;
                Some($body)
            })+
            _ => None,
        }
    };
}

pub fn binary(op: BinaryOp, left: &Column, right: &Column, group: &mut Group) -> Option<Column> {
    if let (Some(left), Some(right)) = (left.same(), right.same())
        && let Some(result) = small_binary(op, left, right)
    {
        return Some(Column::Same(result));
    }
    match (op, left.truths(), right.truths()) {
        (BinaryOp::And, Some(left), Some(right)) => return Some(Column::Truths(left & right)),
        (BinaryOp::Or, Some(left), Some(right)) => return Some(Column::Truths(left | right)),
        (BinaryOp::Xor, Some(left), Some(right)) => return Some(Column::Truths(left ^ right)),
        _ => {}
    }
    if !(left.is_integer() && right.is_integer()) {
        let commuted = matches!(op, BinaryOp::Add | BinaryOp::Mul) && left.is_integer();
        return if commuted { on_members(op, right, left, group) } else { on_members(op, left, right, group) };
    }
    if let Some((numbers, failed)) = on_words::<i64>(op, left, right, group.width)
        && failed & group.lanes == 0
    {
        return Some(Column::Narrow(numbers));
    }
    let (numbers, failed) = on_words::<i128>(op, left, right, group.width)?;
    group.lanes &= !failed;
    let shrinks = matches!(op, BinaryOp::And | BinaryOp::Shr | BinaryOp::Mod | BinaryOp::FloorDiv);
    Some(if shrinks { numbers.narrowed(*group) } else { Column::Wide(numbers) })
}

/// The results, with `filler` in the lanes that have none, and those lanes.
#[inline(always)]
fn results<T: Buffered>(outcomes: impl ExactSizeIterator<Item = Option<T>> + Clone, filler: T) -> (Buffer<T>, Lanes) {
    let mut any_failed = false;
    let values = outcomes.clone().map(|outcome| {
        any_failed |= outcome.is_none();
        outcome.unwrap_or(filler)
    });
    let values = Buffer::of(values, filler);
    (values, if any_failed { failures(&mut outcomes.map(|outcome| outcome.is_none())) } else { 0 })
}

#[inline(never)]
fn failures(failed: &mut dyn Iterator<Item = bool>) -> Lanes {
    where_true(failed)
}

fn on_words<W: Word>(op: BinaryOp, left: &Column, right: &Column, width: usize) -> Option<(Numbers<W>, Lanes)> {
    let (left, zero) = (left.numbers::<W>(width)?, W::from(0));
    let ((words, failed), sage) = if let Some((right, sage)) = right.same_word::<W>() {
        let found = for_operator!(op, OP in [Add, Sub, Mul, FloorDiv, Mod, Pow, And, Or, Xor, Shl, Shr] => {
            results(left.words.iter().map(|&left| W::apply(OP, left, right)), zero)
        });
        (found?, sage)
    } else {
        let right = right.numbers::<W>(width)?;
        let found = for_operator!(op, OP in [Add, Sub, Mul, FloorDiv, Mod, Pow, And, Or, Xor, Shl, Shr] => {
            results(left.words.iter().zip(&*right.words).map(|(&left, &right)| W::apply(OP, left, right)), zero)
        });
        (found?, right.sage)
    };
    Some((Numbers { words, sage: if op.keeps_left_kind() { left.sage } else { left.sage | sage } }, failed))
}

fn on_members(op: BinaryOp, left: &Column, right: &Column, group: &mut Group) -> Option<Column> {
    if let (Some(left), Some(right)) = (left.same(), right.same()) {
        return Some(Column::Same(as_member(left)?.apply(op, right)?.into()));
    }
    let left = left.members(group.width)?;
    let (members, failed) = if let Some(right) = right.members(group.width) {
        for_operator!(op, OP in [Add, Sub, Mul, Div] => {
            results(left.iter().zip(&*right).map(|(left, right)| left.with_member(OP, right)), left[0])
        })
    } else {
        let right = right.numbers::<i64>(group.width).filter(|_| right.truths().is_none())?;
        for_operator!(op, OP in [Add, Sub, Mul, Pow] => {
            results(left.iter().zip(&*right.words).map(|(left, &right)| left.with_integer(OP, right)), left[0])
        })
    }?;
    group.lanes &= !failed;
    Some(Column::Members(members))
}

pub fn unary(op: UnaryOp, operand: &Column, group: &mut Group) -> Option<Column> {
    let from = match op {
        UnaryOp::Minus => 0,
        UnaryOp::Invert => -1,
        UnaryOp::Plus => return None,
    };
    // Sage's `~n` is a reciprocal, and only Python's is `-1 - n`.
    if op == UnaryOp::Invert {
        group.lanes &= !operand.numbers::<i128>(group.width)?.sage;
    }
    binary(BinaryOp::Sub, &Column::Same(Value::int(from)), operand, group)
}

/// The lanes in which one of the six orderings holds.
pub fn compare(op: CompareOp, left: &Column, right: &Column, group: &mut Group) -> Option<Lanes> {
    fn on_words<W: Word>(outcomes: Outcomes, left: &Column, right: &Column, width: usize) -> Option<Lanes> {
        let (left, right) = (left.numbers::<W>(width)?, right.numbers::<W>(width)?);
        let pairs = left.words.iter().zip(&*right.words);
        Some(match (outcomes.hold(0, 1), outcomes.hold(0, 0), outcomes.hold(1, 0)) {
            (less, equal, greater) if less == greater => where_true(pairs.map(|(a, b)| a == b)) ^ all_if(!equal),
            (less, equal, greater) if equal == greater => where_true(pairs.map(|(a, b)| a < b)) ^ all_if(!less),
            (_, _, greater) => where_true(pairs.map(|(a, b)| a > b)) ^ all_if(!greater),
        })
    }
    let outcomes = Outcomes::of(op, true)?;
    if let (Some((left, _)), Some((right, _))) = (left.same_word::<i128>(), right.same_word()) {
        return Some(all_if(outcomes.hold(left, right)));
    }
    if left.is_integer() && right.is_integer() {
        let width = group.width;
        return on_words::<i64>(outcomes, left, right, width)
            .or_else(|| on_words::<i128>(outcomes, left, right, width));
    }
    let (left, right) = if left.is_integer() { (right, left) } else { (left, right) };
    let unequal = truth(&on_members(BinaryOp::Sub, left, right, group)?, *group)?;
    op.is_equality().then_some(unequal ^ all_if(op == CompareOp::Eq))
}

/// The lanes whose values are true.
pub fn truth(column: &Column, group: Group) -> Option<Lanes> {
    match column {
        Column::Truths(lanes) => Some(*lanes),
        Column::Narrow(numbers) => Some(where_true(numbers.words.iter().map(|&word| word != 0))),
        Column::Wide(numbers) => Some(where_true(numbers.words.iter().map(|&word| word != 0))),
        Column::Same(Value::None) => Some(0),
        Column::Same(value) if value.is_integer() => value.truth().ok().map(all_if),
        _ => Some(where_true(column.members(group.width)?.iter().map(|member| !Pooled::is_zero(member)))),
    }
}
