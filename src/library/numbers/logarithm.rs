//! Logarithms: exact where the value is rational, and otherwise on the right side of every integer.

use std::f64::consts::LN_2;

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::convert::to_number;
use super::exact_logarithm::Logarithm;
use super::float::like;
use super::infinity::Infinity;
use crate::control::integers;
use crate::runtime::{BinaryOp, CompareOp, Kind, Result, Value, fail};

/// A positive number as `mantissa * 2^exponent`. The exponent is zero wherever a float holds the number.
pub fn split_exponent(number: &Value) -> Result<(f64, f64)> {
    let Some(fraction) = number.as_rational() else { return Ok((number.extract("the argument")?, 0.0)) };
    let excess = fraction.numerator().bit_len() as i64 - fraction.denominator().bit_len() as i64;
    if excess.abs() < 1022 {
        return Ok((fraction.to_f64().value(), 0.0));
    }
    let leading = |part: &UBig| {
        let dropped = part.bit_len().saturating_sub(64);
        ((part >> dropped).to_f64().value(), dropped as f64)
    };
    let (above, below) = (leading(&fraction.numerator().unsigned_abs()), leading(fraction.denominator()));
    let (mantissa, exponent) = libm::frexp(above.0 / below.0);
    Ok((if fraction.is_positive() { mantissa } else { -mantissa }, above.1 - below.1 + f64::from(exponent)))
}

fn natural(number: &Value) -> Result<f64> {
    if let Value::Rational(fraction) = number {
        let excess = (&**fraction - RBig::ONE).to_f64().value();
        if excess.abs() < 0.5 {
            return Ok(excess.ln_1p());
        }
    }
    let (mantissa, exponent) = split_exponent(number)?;
    Ok(mantissa.ln() + exponent * LN_2)
}

fn approximate(number: &Value, base: &Value) -> Result<f64> {
    let (mantissa, exponent) = split_exponent(number)?;
    Ok(match base.as_wide() {
        Some((2, _)) if (mantissa - 1.0).abs() > 0.5 || exponent != 0.0 => mantissa.log2() + exponent,
        Some((10, _)) if mantissa > 1.5 && exponent == 0.0 => mantissa.log10(),
        _ => natural(number)? / natural(base)?,
    })
}

fn height(number: &RBig) -> UBig {
    number.numerator().unsigned_abs().max(number.denominator().clone())
}

/// A rational logarithm exists when both are powers of one number; this is Euclid's algorithm on the exponents.
fn rational_logarithm(number: &RBig, base: &RBig) -> Result<Option<RBig>> {
    crate::control::check()?;
    if number.is_one() {
        return Ok(Some(RBig::ZERO));
    }
    let (number_height, base_height) = (height(number), height(base));
    if number_height < base_height {
        return Ok(rational_logarithm(base, number)?.map(|inverse| RBig::ONE / inverse));
    }
    let count = integers::logarithm(&number_height, &base_height)?;
    if !(&number_height % base_height.pow(count)).is_zero() {
        return Ok(None);
    }
    let (power, count) = (base.pow(count as isize), RBig::from(count));
    let same_side = (*number > RBig::ONE) == (*base > RBig::ONE);
    let (rest, whole) = if same_side { (number / power, count) } else { (number * power, -count) };
    if height(&rest) >= base_height {
        return Ok(None);
    }
    Ok(rational_logarithm(&rest, base)?.map(|fraction| whole + fraction))
}

/// Moves an estimate that rounding has put on or across an integer, so that `floor` and `ceil` are right.
fn separate_from_integer(estimate: f64, number: &Value, base: &RBig) -> Result<f64> {
    let whole = estimate.round();
    if (estimate - whole).abs() > 1e-13 * whole.abs() {
        return Ok(estimate);
    }
    let power = Value::from(base.clone()).binary(BinaryOp::Pow, &Value::integer(whole as i64))?;
    let above = number.test(CompareOp::Gt, &power)? == (*base > RBig::ONE);
    Ok(if above { estimate.max(whole.next_up()) } else { estimate.min(whole.next_down()) })
}

/// Sage's `log`.
pub(super) fn logarithm(value: &Value, base: Option<&Value>) -> Result<Value> {
    let (number, zero, one) = (to_number(value)?, Value::int(0), Value::int(1));
    let exact = value.plain().as_rational();
    if number.test(CompareOp::Lt, &zero)? {
        fail!(ValueError, "the logarithm of a negative number is complex, and sbx has no complex numbers");
    }
    let Some(base) = base else {
        return Ok(match exact {
            Some(it) if it.is_zero() => Infinity::MINUS.into(),
            Some(it) if it.is_one() => Value::integer(0),
            Some(argument) => Logarithm { multiple: RBig::ONE, argument, estimate: natural(&number)? }.into(),
            None => like(value, natural(&number)?),
        });
    };
    let (exact_base, base) = (base.plain().as_rational(), to_number(base)?);
    if base.test(CompareOp::Le, &zero)? || base.equals(&one)? {
        fail!(ValueError, "the base of a logarithm must be positive and not 1");
    }
    let estimate = approximate(&number, &base)?;
    let (Some(exact), Some(exact_base)) = (exact, exact_base) else { return Ok(like(value, estimate)) };
    if exact.is_zero() {
        return Ok(Infinity { negative: estimate < 0.0 }.into());
    }
    Ok(match rational_logarithm(&exact, &exact_base)? {
        Some(result) if result.is_int() => Value::big(result.trunc(), Kind::Sage),
        Some(result) => result.into(),
        None => Value::real(separate_from_integer(estimate, &number, &exact_base)?),
    })
}
