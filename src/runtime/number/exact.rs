//! Arithmetic on integers and rationals of any size.

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::float;
use crate::control;
use crate::control::integers::{self, Cost};
use crate::runtime::{BinaryOp, Kind, Result, Value, fail};

/// At this size a multiplication takes seconds, and a gcd many minutes.
const MOST_BITS: usize = 1 << 26;

/// Asks, before computing it, whether an integer of this size may be made.
pub fn reserve_bits(bits: usize) -> Result<()> {
    if bits > MOST_BITS {
        fail!(OverflowError, "the result would have more than 2^{} bits", MOST_BITS.ilog2());
    }
    Ok(control::reserve::<u8>(bits / 2)?)
}

fn bit_length(number: &IBig) -> usize {
    number.bit_len()
}

/// Python's `//` and `%`: the remainder has the divisor's sign.
fn floor_division(dividend: IBig, divisor: &IBig) -> Result<(IBig, IBig)> {
    if divisor.is_zero() {
        fail!(ZeroDivisionError, "integer division or modulo by zero");
    }
    Ok(integers::floor_division(&dividend, divisor)?)
}

pub(super) fn integer_binary(op: BinaryOp, a: IBig, b: IBig, kind: Kind) -> Result<Option<Value>> {
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        BinaryOp::Mul => {
            reserve_bits(bit_length(&a) + bit_length(&b))?;
            integers::product(&a, &b)?
        }
        BinaryOp::FloorDiv => floor_division(a, &b)?.0,
        BinaryOp::Mod => floor_division(a, &b)?.1,
        BinaryOp::Shl | BinaryOp::Shr => {
            if b.is_negative() && kind == Kind::Python {
                fail!(ValueError, "negative shift count");
            }
            let leftwards = (op == BinaryOp::Shl) != b.is_negative();
            shift(a, usize::try_from(b.unsigned_abs()).unwrap_or(usize::MAX), leftwards)?
        }
        BinaryOp::Pow if !b.is_negative() => power(&a, b.unsigned_abs())?,
        BinaryOp::Div if b.is_zero() && kind == Kind::Python => fail!(ZeroDivisionError, "division by zero"),
        BinaryOp::Div | BinaryOp::Pow => {
            let exact = rational_binary(op, a.into(), b.into())?;
            return match exact {
                Some(quotient) if kind == Kind::Python => Ok(quotient.as_float()?.map(Value::float)),
                _ => Ok(exact),
            };
        }
        BinaryOp::MatMul => return Ok(None),
    };
    Ok(Some(Value::big(result, kind)))
}

fn shift(number: IBig, places: usize, leftwards: bool) -> Result<IBig> {
    if !leftwards || number.is_zero() {
        let places = places.min(bit_length(&number) + 1);
        return Ok(number >> places);
    }
    reserve_bits(bit_length(&number).saturating_add(places))?;
    Ok(number << places)
}

fn power(base: &IBig, exponent: UBig) -> Result<IBig> {
    let magnitude = base.unsigned_abs();
    if magnitude <= UBig::ONE && !exponent.is_zero() {
        return Ok(if exponent.bit(0) { base.clone() } else { magnitude.into() });
    }
    let exponent = usize::try_from(exponent).unwrap_or(usize::MAX);
    reserve_bits((magnitude.bit_len().max(1) - 1).saturating_mul(exponent))?;
    Ok(integers::power(base, exponent)?)
}

pub(super) fn rational_binary(op: BinaryOp, a: RBig, b: RBig) -> Result<Option<Value>> {
    let size = |number: &RBig| bit_length(number.numerator()).max(number.denominator().bit_len());
    reserve_bits(size(&a) + size(&b))?;
    Ok(Some(match op {
        BinaryOp::Add => (a + b).into(),
        BinaryOp::Sub => (a - b).into(),
        BinaryOp::Mul => (a * b).into(),
        BinaryOp::Div | BinaryOp::FloorDiv if b.is_zero() => fail!(ZeroDivisionError, "rational division by zero"),
        // The rationals are a field, so Sage's `//` leaves no remainder.
        BinaryOp::Div | BinaryOp::FloorDiv => (a / b).into(),
        BinaryOp::Pow => rational_power(a, &b)?,
        BinaryOp::Shl | BinaryOp::Shr if b.is_int() => {
            let scale = rational_power(2.into(), &if op == BinaryOp::Shl { b } else { -b })?;
            (a * scale.as_rational().unwrap_or_default()).into()
        }
        BinaryOp::Mod if b.is_int() => Value::integer(residue(&a, b.numerator())?),
        BinaryOp::And | BinaryOp::Or | BinaryOp::Xor if a.is_int() && b.is_int() => {
            return integer_binary(op, a.into_parts().0, b.into_parts().0, Kind::Sage);
        }
        _ => return Ok(None),
    }))
}

/// Sage's `(p/q) % n` is `p` times the inverse of `q`.
fn residue(fraction: &RBig, modulus: &IBig) -> Result<IBig> {
    let denominator = IBig::from(fraction.denominator().clone());
    let (divisor, inverse, _) = dashu_base::ExtendedGcd::gcd_ext(&denominator, modulus);
    if !divisor.is_one() && !modulus.is_zero() {
        fail!(ZeroDivisionError, "inverse of Mod({denominator}, {modulus}) does not exist");
    }
    Ok(floor_division(fraction.numerator() * inverse, modulus)?.1)
}

/// Exact where the root is, and otherwise a float.
fn rational_power(base: RBig, exponent: &RBig) -> Result<Value> {
    let Some(root) = exact_root(&base, exponent.denominator())? else {
        let (base, exponent) = (Value::from(base).as_float()?, exponent.to_f64().value());
        return Ok(Value::real(float::power(base.unwrap_or_default(), exponent)?));
    };
    let count = exponent.numerator().unsigned_abs();
    let (numerator, denominator) = root.into_parts();
    let (numerator, denominator) = (power(&numerator, count.clone())?, power(&denominator.into(), count)?);
    if !exponent.numerator().is_negative() {
        return Ok(RBig::from_parts_signed(numerator, denominator).into());
    }
    if numerator.is_zero() {
        fail!(ZeroDivisionError, "rational division by zero");
    }
    Ok(RBig::from_parts_signed(denominator, numerator).into())
}

/// The root rounded down, and whether it is exact. The degree is positive.
pub fn floor_root(number: &UBig, degree: usize) -> Result<(UBig, bool)> {
    let root_bits = number.bit_len().div_ceil(degree);
    if root_bits <= 1 || degree == 1 {
        let root = if degree == 1 { number.clone() } else { UBig::ONE.min(number.clone()) };
        let exact = root == *number;
        return Ok((root, exact));
    }
    // Newton's method descends slowly from a poor guess, so a float gives the leading bits, a little too high.
    let dropped = number.bit_len().saturating_sub(64);
    let logarithm = ((number >> dropped).to_f64().value().log2() + dropped as f64) / degree as f64;
    let places = (logarithm as usize).saturating_sub(40);
    let mut root = UBig::from(((logarithm - places as f64).exp2() * 1.000_001) as u64 + 1) << places;
    loop {
        control::check()?;
        let (next, power): (UBig, UBig) = Cost::Halving(number.bit_len()).run("integer root", || {
            let power = root.pow(degree - 1);
            ((&root * (degree - 1) + number / &power) / degree, power)
        })?;
        if next >= root {
            let exact = integers::product(power.as_ibig(), root.as_ibig())? == *number.as_ibig();
            return Ok((root, exact));
        }
        root = next;
    }
}

fn exact_root(number: &RBig, degree: &UBig) -> Result<Option<RBig>> {
    if degree.is_one() {
        return Ok(Some(number.clone()));
    }
    let (Ok(degree), Ok(numerator)) = (usize::try_from(degree), UBig::try_from(number.numerator().clone())) else {
        return Ok(None);
    };
    let (above, below) = (floor_root(&numerator, degree)?, floor_root(number.denominator(), degree)?);
    Ok((above.1 && below.1).then(|| RBig::from_parts(above.0.into(), below.0)))
}
