//! The operators on elements of rings.

use dashu_int::IBig;

use super::behaviour::behaviour_of;
use super::{ElementObject, member_of};
use crate::algebra::{LazySum, Operation};
use crate::runtime::{BinaryOp, FromValue, Result, Value, whole};

/// `left op right`, where at least one side is an [`ElementObject`].
pub fn binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    match (left.downcast::<ElementObject>(), right.downcast::<ElementObject>()) {
        (Some(this), _) => {
            if let Some(result) = this.within_ring(op, right)? {
                return Ok(Some(result.into()));
            }
            if op == BinaryOp::Pow {
                return this.power(right);
            }
            if let Some(result) = this.behaviour.operate(&this.member()?, op, right)? {
                return Ok(Some(result));
            }
        }
        (None, Some(this)) if op.keeps_left_kind() && this.behaviour.is_index() => {
            return right.as_index()?.map(|exponent| left.binary(op, &exponent)).transpose();
        }
        (None, Some(this)) if matches!(op, BinaryOp::Add | BinaryOp::Mul) => {
            if let Some(result) = this.within_ring(op, left)? {
                return Ok(Some(result.into()));
            }
        }
        _ => {}
    }
    let operation = match op {
        BinaryOp::Add => Operation::Add,
        BinaryOp::Sub => Operation::Subtract,
        BinaryOp::Mul => Operation::Multiply,
        BinaryOp::Div => Operation::Divide,
        BinaryOp::FloorDiv => Operation::Quotient,
        BinaryOp::Mod => Operation::Remainder,
        _ => return Ok(None),
    };
    let (Some(left), Some(right)) = (member_of(left)?, member_of(right)?) else { return Ok(None) };
    Ok(Some(left.apply(operation, &right)?.into()))
}

impl ElementObject {
    /// The usual case, which needs no coercion: `+`, `-` or `*` with an element of the same ring or a small integer.
    pub(super) fn within_ring(&self, op: BinaryOp, other: &Value) -> Result<Option<ElementObject>> {
        if !matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul) {
            return Ok(None);
        }
        let ring = &self.ring;
        let integer: LazySum;
        let (operand, keeps_type) = match (other, other.downcast::<ElementObject>()) {
            (_, Some(other)) if other.ring == *ring => {
                (&other.value, op == BinaryOp::Mul && other.behaviour.is_closed_under_products())
            }
            (Value::Int(small, _), _) => {
                integer = ring.integer(&IBig::from(*small))?.into();
                (&integer, false)
            }
            _ => return Ok(None),
        };
        let value = match op {
            BinaryOp::Add => self.value.add(ring, operand)?,
            BinaryOp::Sub => self.value.add(ring, &ring.negate(operand.get(ring)?)?.into())?,
            _ => ring.multiply(self.element()?, operand.get(ring)?)?.into(),
        };
        let widens = self.behaviour.is_closed_under_products() && !keeps_type;
        let behaviour = if widens { behaviour_of(ring) } else { self.behaviour };
        Ok(Some(ElementObject { ring: ring.clone(), behaviour, value }))
    }

    fn power(&self, exponent: &Value) -> Result<Option<Value>> {
        let exponent = match exponent.plain() {
            number @ (Value::Rational(_) | Value::Float(..)) => whole(number).and_then(|it| it.as_big()),
            _ => IBig::from_value(exponent)?,
        };
        let Some(exponent) = exponent else { return Ok(None) };
        let power = self.member()?.power(&exponent)?;
        let is_narrow = self.behaviour.is_closed_under_products();
        Ok(Some(if is_narrow { ElementObject::with_behaviour(power, self.behaviour).into() } else { power.into() }))
    }
}
