//! Rounding to integers and to decimal places.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::convert::{to_fraction, to_number};
use crate::runtime::number::reserve_bits;
use crate::runtime::{Kind, Result, Value};

#[derive(Clone, Copy)]
pub enum Direction {
    Down,
    Up,
    TowardZero,
    HalfToEven,
    HalfAwayFromZero,
}

pub(super) fn half_to_even(fraction: &RBig) -> IBig {
    let away = fraction.round();
    if *fraction.denominator() == UBig::from(2u8) && away.bit(0) { fraction.trunc() } else { away }
}

pub fn to_whole(value: &Value, direction: Direction, kind: Kind) -> Result<Value> {
    match *value {
        _ if value.is_integer() => return Ok(value.clone().with_kind(kind)),
        Value::Float(number, _) if number.abs() < 1e18 => {
            let whole = match direction {
                Direction::Down => number.floor(),
                Direction::Up => number.ceil(),
                Direction::TowardZero => number,
                Direction::HalfToEven => number.round_ties_even(),
                Direction::HalfAwayFromZero => number.round(),
            };
            return Ok(Value::Int(whole as i64, kind));
        }
        _ => {}
    }
    let fraction = to_fraction(value)?;
    let whole = match direction {
        Direction::Down => fraction.floor(),
        Direction::Up => fraction.ceil(),
        Direction::TowardZero => fraction.trunc(),
        Direction::HalfToEven => half_to_even(&fraction),
        Direction::HalfAwayFromZero => fraction.round(),
    };
    Ok(Value::big(whole, kind))
}

/// Sage's reals round halves away from zero; all other numbers, to even.
pub(super) fn nearest(value: &Value) -> Result<Value> {
    match value.plain() {
        Value::Float(_, Kind::Sage) | Value::Native(_) => to_whole(value, Direction::HalfAwayFromZero, Kind::Sage),
        plain => to_whole(value, Direction::HalfToEven, plain.kind()),
    }
}

/// `base^exponent`
pub(super) fn scale(base: u8, exponent: i64) -> Result<RBig> {
    let count = exponent.unsigned_abs() as usize;
    reserve_bits(count.saturating_mul(base.ilog2() as usize))?;
    let power = UBig::from(base).pow(count);
    Ok(if exponent < 0 { RBig::from_parts(IBig::ONE, power) } else { power.into() })
}

/// `round(value, places)`
pub(super) fn to_places(value: &Value, places: i64) -> Result<Value> {
    let number = to_number(value)?;
    if places == 0 && number.kind() == Kind::Sage {
        return nearest(value);
    }
    if matches!(number, Value::Float(it, _) if !it.is_finite()) {
        return Ok(number);
    }
    let fraction = to_fraction(&number)?;
    // Beyond these bounds the result no longer changes.
    let unit = scale(10, -places.clamp(-(fraction.numerator().bit_len() as i64) - 1, 1100))?;
    let rounded = RBig::from(half_to_even(&(fraction / &unit))) * unit;
    if number.is_integer() && number.kind() == Kind::Python {
        return Ok(Value::big(rounded.trunc(), Kind::Python));
    }
    Ok(Value::float(Value::from(rounded).extract::<f64>("a number")?.copysign(number.extract("a number")?)))
}
