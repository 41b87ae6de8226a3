//! Square roots and higher ones.

use dashu_base::{BitTest, SquareRoot};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::float::like;
use super::precision::Rounded;
use crate::control::integers::Cost;
use crate::runtime::number::{floor_root, reserve_bits};
use crate::runtime::{Result, Value, error, fail};

pub fn integer_square_root(number: IBig) -> Result<UBig> {
    let number = UBig::try_from(number).map_err(|_| error!(ValueError, "square root of a negative integer"))?;
    Ok(Cost::Halving(number.bit_len() / 2).run("integer root", || number.sqrt())?)
}

pub(super) fn exact_square_root(number: &RBig) -> Result<Option<RBig>> {
    let root = |part: &UBig| {
        Cost::Halving(part.bit_len() / 2).run("integer root", || Some(part.sqrt()).filter(|root| root * root == *part))
    };
    let Ok(numerator) = number.numerator().clone().try_into() else { return Ok(None) };
    Ok(root(&numerator)?.zip(root(number.denominator())?).map(|(above, below)| RBig::from_parts(above.into(), below)))
}

/// The root truncated toward zero, and whether it is exact.
pub(super) fn truncated_root(number: IBig, degree: usize) -> Result<(IBig, bool)> {
    if degree == 0 {
        fail!(ValueError, "n (=0) must be positive");
    } else if number < IBig::ZERO && degree.is_multiple_of(2) {
        fail!(ValueError, "cannot take even root of negative number");
    }
    let (sign, magnitude) = number.into_parts();
    let (root, exact) = floor_root(&magnitude, degree)?;
    Ok((IBig::from_parts(sign, root), exact))
}

/// Sage's `sqrt`.
pub(super) fn square_root(value: &Value) -> Result<Value> {
    let exact = value.plain().as_rational();
    if let Some(root) = exact.as_ref().map(exact_square_root).transpose()?.flatten() {
        return Ok(if value.plain().is_integer() { Value::integer(root.trunc()) } else { root.into() });
    }
    if let Some(large) = exact.filter(|it| *it > RBig::ZERO && it.numerator().bit_len() > 50) {
        // A double would lose which two integers the root lies between.
        let places = large.numerator().bit_len() / 2 + large.denominator().bit_len() + 64;
        reserve_bits(4 * places)?;
        let below = integer_square_root((large.numerator() << (2 * places)) / large.denominator())?;
        return Ok(Rounded::with_guard_bits(RBig::from_parts(below.into(), UBig::ONE << places)).into());
    }
    let number: f64 = value.extract("the argument")?;
    if number < 0.0 {
        fail!(ValueError, "the square root of a negative number is complex, and sbx has no complex numbers");
    }
    Ok(like(value, number.sqrt()))
}
