//! Integers, rationals and floats, Sage's and Python's.

mod exact;
mod float;
mod long;
mod small;

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_base::Abs;
use dashu_int::IBig;
use dashu_ratio::RBig;
pub use exact::{floor_root, reserve_bits};
pub use float::{float_repr, real_layout, real_repr};
pub(super) use long::{long_binary, long_update};
pub(super) use small::{float_binary, narrow_binary, small_binary, wide_binary};

use super::{BinaryOp, Result, UnaryOp, Value, fail};
use crate::syntax::Dialect;

/// Whose number it is. Literals are Sage's and divide exactly; `len` and `range` give Python's, which divide to floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Python,
    Sage,
}

impl Kind {
    /// The kind of a result.
    #[inline(always)]
    pub fn join(self, other: Kind) -> Kind {
        if self as u8 | other as u8 == 0 { Kind::Python } else { Kind::Sage }
    }
}

impl BinaryOp {
    /// Python's `int` shifts and raises itself by any index, so there the right operand's kind does not count.
    #[inline(always)]
    pub fn keeps_left_kind(self) -> bool {
        matches!(self, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::Pow)
    }

    /// The kind of the result on two integers.
    #[inline(always)]
    pub fn kind(self, left: Kind, right: Kind) -> Kind {
        if self.keeps_left_kind() { left } else { left.join(right) }
    }
}

impl From<Dialect> for Kind {
    fn from(dialect: Dialect) -> Kind {
        if dialect == Dialect::Sage { Kind::Sage } else { Kind::Python }
    }
}

/// An `i128` without its alignment, which would make every value 32 bytes.
#[derive(Clone, Copy)]
pub struct Wide(u64, i64);

impl Wide {
    #[inline(always)]
    pub fn new(number: i128) -> Wide {
        Wide(number as u64, (number >> 64) as i64)
    }

    #[inline(always)]
    pub fn get(self) -> i128 {
        i128::from(self.1) << 64 | i128::from(self.0)
    }
}

impl Value {
    /// Python's `int`.
    #[inline(always)]
    pub fn int(number: i64) -> Value {
        Value::Int(number, Kind::Python)
    }

    /// Python's `int`, for a length or a position.
    #[inline]
    pub fn size(count: usize) -> Value {
        Value::wide(count as i128, Kind::Python)
    }

    /// Sage's `Integer`, from any of Rust's integers or a big one.
    #[inline]
    pub fn integer(number: impl Into<IBig>) -> Value {
        Value::big(number.into(), Kind::Sage)
    }

    /// Python's `float`.
    #[inline]
    pub fn float(number: f64) -> Value {
        Value::Float(number, Kind::Python)
    }

    /// Sage's real number of 53 bits.
    #[inline]
    pub fn real(number: f64) -> Value {
        Value::Float(number, Kind::Sage)
    }

    #[inline(always)]
    pub fn wide(number: i128, kind: Kind) -> Value {
        match i64::try_from(number) {
            Ok(small) => Value::Int(small, kind),
            Err(_) => Value::Wide(Wide::new(number), kind),
        }
    }

    #[inline]
    pub fn big(number: IBig, kind: Kind) -> Value {
        match i128::try_from(&number) {
            Ok(wide) => Value::wide(wide, kind),
            Err(_) => Value::Big(Rc::new(number), kind),
        }
    }

    /// Truth values are integers too.
    #[inline]
    pub fn is_integer(&self) -> bool {
        matches!(self, Value::Bool(_) | Value::Int(..) | Value::Wide(..) | Value::Big(..))
    }

    #[inline]
    pub fn is_number(&self) -> bool {
        self.is_integer() || matches!(self, Value::Rational(_) | Value::Float(..))
    }

    /// A number's kind; Python's for anything else.
    pub fn kind(&self) -> Kind {
        match self {
            Value::Int(_, kind) | Value::Wide(_, kind) | Value::Big(_, kind) | Value::Float(_, kind) => *kind,
            Value::Rational(_) => Kind::Sage,
            _ => Kind::Python,
        }
    }

    /// The same integer or float, of the given kind.
    #[inline]
    pub fn with_kind(mut self, wanted: Kind) -> Value {
        match &mut self {
            Value::Int(_, kind) | Value::Wide(_, kind) | Value::Big(_, kind) | Value::Float(_, kind) => *kind = wanted,
            Value::Bool(truth) => return Value::Int((*truth).into(), wanted),
            _ => {}
        }
        self
    }

    /// An integer that fits 128 bits, with its kind.
    #[inline(always)]
    pub fn as_wide(&self) -> Option<(i128, Kind)> {
        match *self {
            Value::Int(small, kind) => Some((small.into(), kind)),
            Value::Wide(wide, kind) => Some((wide.get(), kind)),
            Value::Bool(truth) => Some((truth.into(), Kind::Python)),
            _ => None,
        }
    }

    /// For integers only.
    #[inline]
    pub fn as_big(&self) -> Option<IBig> {
        if let Value::Big(big, _) = self { Some(IBig::clone(big)) } else { self.as_wide().map(|(it, _)| it.into()) }
    }

    /// For integers and rationals.
    pub fn as_rational(&self) -> Option<RBig> {
        if let Value::Rational(it) = self { Some(RBig::clone(it)) } else { self.as_big().map(RBig::from) }
    }

    /// The integer that the value stands for as an index or a count: Python's `__index__`.
    #[inline]
    pub fn as_index(&self) -> Result<Option<Value>> {
        Ok(match self {
            Value::Int(small, kind) => Some(Value::Int(*small, *kind)),
            Value::Wide(..) | Value::Big(..) => Some(self.clone()),
            Value::Bool(truth) => Some(Value::int((*truth).into())),
            Value::Rational(rational) if rational.is_int() => Some(Value::integer(rational.numerator().clone())),
            Value::Native(object) => object.to_index()?,
            Value::Instance(instance) => match self.call_special("__index__", &[])? {
                Some(result) => Some(result).filter(Value::is_integer),
                None => instance.payload().map_or(Ok(None), Value::as_index)?,
            },
            _ => None,
        })
    }

    #[inline]
    pub fn to_index(&self) -> Result<Value> {
        match self.as_index()? {
            Some(integer) => Ok(integer),
            None => fail!(TypeError, "'{}' object cannot be interpreted as an integer", self.type_name()),
        }
    }

    /// The nearest float of anything that `float()` takes, strings aside.
    pub fn as_float(&self) -> Result<Option<f64>> {
        let rounded = match self {
            Value::Float(number, _) => return Ok(Some(*number)),
            Value::Big(big, _) => big.to_f64().value(),
            Value::Rational(rational) => rational.to_f64().value(),
            Value::Native(object) => return object.to_number()?.map_or(Ok(None), |number| number.as_float()),
            Value::Instance(instance) => {
                let number = self.call_special("__float__", &[])?.filter(Value::is_number).or(self.as_index()?);
                return number.as_ref().or(instance.payload()).map_or(Ok(None), Value::as_float);
            }
            _ => return Ok(self.as_wide().map(|(wide, _)| wide as f64)),
        };
        if rounded.is_infinite() {
            fail!(OverflowError, "int too large to convert to float");
        }
        Ok(Some(rounded))
    }
}

/// `None` unless both are numbers that have this operator.
pub(super) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    if let (Value::Bool(left), Value::Bool(right)) = (left, right) {
        match op {
            BinaryOp::And => return Ok(Some((left & right).into())),
            BinaryOp::Or => return Ok(Some((left | right).into())),
            BinaryOp::Xor => return Ok(Some((left ^ right).into())),
            _ => {}
        }
    }
    // Sage's `Integer` shifts by whatever stands for an integer, such as `n/2`.
    if matches!(op, BinaryOp::Shl | BinaryOp::Shr)
        && (left.is_integer() && left.kind() == Kind::Sage && !right.is_integer())
        && let Some(places) = whole(right)
    {
        return binary(op, left, &places);
    }
    let inverts_an_int = op == BinaryOp::Pow
        && left.kind() == Kind::Python
        && right.is_integer()
        && order(right, &Value::int(0)) == Some(Ordering::Less);
    if inverts_an_int || matches!(left, Value::Float(..)) || matches!(right, Value::Float(..)) {
        return float::binary(op, left, right);
    }
    if let (Some(a), Some(b)) = (left.as_big(), right.as_big()) {
        return exact::integer_binary(op, a, b, op.kind(left.kind(), right.kind()));
    }
    let (Some(a), Some(b)) = (left.as_rational(), right.as_rational()) else { return Ok(None) };
    exact::rational_binary(op, a, b)
}

/// The integer that a rational or a float equals.
pub fn whole(number: &Value) -> Option<Value> {
    let exact = if let Value::Float(float, _) = *number { RBig::try_from(float).ok() } else { number.as_rational() };
    exact.filter(RBig::is_int).map(|it| Value::integer(it.into_parts().0))
}

pub(super) fn unary(op: UnaryOp, value: &Value) -> Result<Option<Value>> {
    let kind = value.kind();
    Ok(match (op, value) {
        (UnaryOp::Plus, _) => Some(value.clone().with_kind(kind)),
        (UnaryOp::Minus, Value::Int(small, _)) => Some(Value::wide(-i128::from(*small), kind)),
        (UnaryOp::Minus, Value::Float(number, _)) => Some(Value::Float(-number, kind)),
        (UnaryOp::Minus, Value::Rational(rational)) => Some((-&**rational).into()),
        (UnaryOp::Minus, _) => value.as_big().map(|big| Value::big(-big, kind)),
        // Sage's `~` is the reciprocal.
        (UnaryOp::Invert, _) if kind == Kind::Sage => binary(BinaryOp::Div, &Value::integer(1), value)?,
        (UnaryOp::Invert, _) => value.as_big().map(|big| Value::big(!big, kind)),
    })
}

/// `abs` of a number.
pub fn absolute(value: &Value) -> Option<Value> {
    match value {
        Value::Int(small, kind) => Some(Value::wide(i128::from(*small).abs(), *kind)),
        Value::Float(number, kind) => Some(Value::Float(number.abs(), *kind)),
        Value::Rational(rational) => Some(RBig::clone(rational).abs().into()),
        _ => value.as_big().map(|big| Value::big(big.abs(), value.kind())),
    }
}

/// The order of two numbers; `None` where one is not a number or is NaN.
pub(super) fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Float(a, _), Value::Float(b, _)) => a.partial_cmp(b),
        (Value::Float(a, _), Value::Int(b, _)) if b.unsigned_abs() < 1 << 53 => a.partial_cmp(&(*b as f64)),
        (Value::Float(a, _), _) if !a.is_finite() => a.partial_cmp(&0.0),
        // Sage rounds the rational, so that `0.1 == 1/10`.
        (Value::Float(a, _), Value::Rational(b)) => a.partial_cmp(&b.to_f64().value()),
        (Value::Float(a, _), _) => Some(RBig::try_from(*a).ok()?.cmp(&right.as_rational()?)),
        (_, Value::Float(..)) => order(right, left).map(Ordering::reverse),
        (Value::Big(a, _), Value::Big(b, _)) => Some(a.cmp(b)),
        _ => match (left.as_wide(), right.as_wide()) {
            (Some((a, _)), Some((b, _))) => Some(a.cmp(&b)),
            _ => Some(left.as_rational()?.cmp(&right.as_rational()?)),
        },
    }
}
