//! The operators on vectors, with coercion.

use std::borrow::Cow;

use super::object::scalar;
use super::{VectorObject, free_module};
use crate::algebra::vector::Vector;
use crate::algebra::{Member, Operation, Ring};
use crate::library::rings::member_of;
use crate::runtime::{BinaryOp, CompareOp, Error, Result, Value, error, fail, holds};

/// Names the parents of both sides.
#[cold]
pub fn mismatch(symbol: &str, left: &Value, right: &Value) -> Error {
    let parent = |side: &Value| match (side.downcast::<VectorObject>(), member_of(side)?) {
        (Some(vector), _) => free_module(vector.ring(), vector.size())?.repr(),
        (_, Some(member)) => Ok(member.ring.to_string()),
        _ => side.call_method("parent", &[])?.repr(),
    };
    match (parent(left), parent(right)) {
        (Ok(left), Ok(right)) => {
            error!(TypeError, "unsupported operand parent(s) for {symbol}: '{left}' and '{right}'")
        }
        (Err(error), _) | (_, Err(error)) => error,
    }
}

/// Both vectors over their common ring, if they have one and are equally long.
#[inline]
fn aligned<'a>(left: &'a Vector, right: &'a Vector) -> Result<Option<[Cow<'a, Vector>; 2]>> {
    if left.length() != right.length() {
        return Ok(None);
    }
    if left.ring() == right.ring() {
        return Ok(Some([Cow::Borrowed(left), Cow::Borrowed(right)]));
    }
    let Some(ring) = left.ring().common(right.ring())? else { return Ok(None) };
    Ok(Some([left.over(&ring)?, right.over(&ring)?]))
}

pub fn pairwise(operation: Operation, left: &Vector, right: &Vector) -> Result<Option<Value>> {
    let Some([left, right]) = aligned(left, right)? else { return Ok(None) };
    Ok(Some(left.pairwise(operation, &right)?.into()))
}

pub fn dot(left: &Vector, right: &Vector) -> Result<Option<Value>> {
    let Some([left, right]) = aligned(left, right)? else { return Ok(None) };
    Ok(Some(scalar(&left, left.dot(&right)?)))
}

/// The factor by which `left` is a multiple of `right`.
fn ratio(left: &Vector, right: &Vector) -> Result<Option<Value>> {
    let Some([left, right]) = aligned(left, right)? else { return Ok(None) };
    let Some(position) = right.next_nonzero(0) else { fail!(ZeroDivisionError, "division by zero vector") };
    let entry = |vector: &Vector| vector.ring().member(vector.get(position));
    let factor = entry(&left).apply(Operation::Divide, &entry(&right))?;
    if right.over(&factor.ring)?.scaled(&factor.element)? != *left.over(&factor.ring)? {
        fail!(ArithmeticError, "vector is not in free module: the dividend is no multiple of the divisor");
    }
    Ok(Some(factor.into()))
}

fn with_scalar(op: BinaryOp, vector: &Vector, scalar: &Member, scalar_first: bool) -> Result<Option<Value>> {
    let Some(mut ring) = vector.ring().common(&scalar.ring)? else { return Ok(None) };
    let operation = match op {
        BinaryOp::Mul => return Ok(Some(vector.over(&ring)?.scaled(&scalar.to(&ring)?)?.into())),
        BinaryOp::Add | BinaryOp::Sub if scalar.element.is_zero() => {
            let sign = if op == BinaryOp::Sub && scalar_first { ring.negate(&ring.one())? } else { ring.one() };
            return Ok(Some(vector.over(&ring)?.scaled(&sign)?.into()));
        }
        BinaryOp::Div if !scalar_first => Operation::Divide,
        BinaryOp::Mod if !scalar_first => Operation::Remainder,
        _ => return Ok(None),
    };
    if operation == Operation::Divide && ring.tower().any(|ring| *ring == Ring::integers()) {
        ring = ring.common(&Ring::rationals())?.unwrap_or(ring);
    }
    let (vector, divisor) = (vector.over(&ring)?, scalar.to(&ring)?);
    let entry = |position| operation.within(&ring, &vector.get(position), &divisor);
    Ok(Some(Vector::from_fn(&ring, vector.length(), entry)?.into()))
}

/// `left op right`, where at least one side is a vector.
pub fn binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let result = match (left.downcast::<VectorObject>(), right.downcast::<VectorObject>()) {
        (Some(left), Some(right)) => match op {
            BinaryOp::Add => pairwise(Operation::Add, &left.get(), &right.get())?,
            BinaryOp::Sub => pairwise(Operation::Subtract, &left.get(), &right.get())?,
            BinaryOp::Mul | BinaryOp::MatMul => dot(&left.get(), &right.get())?,
            BinaryOp::Div => ratio(&left.get(), &right.get())?,
            _ => return Ok(None),
        },
        (Some(vector), None) | (None, Some(vector)) => {
            let scalar_first = left.downcast::<VectorObject>().is_none();
            let Some(scalar) = member_of(if scalar_first { left } else { right })? else { return Ok(None) };
            with_scalar(op, &vector.get(), &scalar, scalar_first)?
        }
        (None, None) => return Ok(None),
    };
    result.map(Some).ok_or_else(|| mismatch(op.symbol(), left, right))
}

pub fn compare(vector: &Vector, op: CompareOp, other: &Value) -> Result<Option<bool>> {
    let Some(other) = other.downcast::<VectorObject>().map(VectorObject::get) else {
        let is_zero = op.is_equality() && member_of(other)?.is_some_and(|scalar| scalar.element.is_zero());
        return Ok(is_zero.then(|| vector.is_zero() == (op == CompareOp::Eq)));
    };
    Ok(aligned(vector, &other)?.map(|[left, right]| match op {
        CompareOp::Eq | CompareOp::Ne => (left == right) == (op == CompareOp::Eq),
        _ => holds(op, left.compare(&right)),
    }))
}
