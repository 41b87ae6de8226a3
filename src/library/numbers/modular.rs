//! Powers modulo an integer.

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

use crate::control;
use crate::runtime::{Kind, Result, Value, fail};

/// Up to this many bits a power takes a moment, and need not be interruptible.
const QUICK_BITS: usize = 8192;

/// `pow(base, exponent, modulus)`: the result has the modulus's sign.
pub(super) fn power(base: IBig, exponent: &IBig, modulus: &IBig, kind: Kind) -> Result<Value> {
    if modulus.is_zero() {
        fail!(ValueError, "pow() 3rd argument cannot be 0");
    } else if modulus.unsigned_abs().is_one() {
        return Ok(Value::Int(0, kind));
    }
    let ring = ConstDivisor::new(modulus.unsigned_abs());
    let residue = ring.reduce(base);
    let Some(factor) = (if exponent.is_negative() { residue.inv() } else { Some(residue) }) else {
        if kind == Kind::Sage {
            fail!(ZeroDivisionError, "base is not invertible for the given modulus");
        }
        fail!(ValueError, "base is not invertible for the given modulus");
    };
    let exponent = exponent.unsigned_abs();
    let unwatched = if modulus.bit_len() > QUICK_BITS { 0 } else { QUICK_BITS };
    let watched = exponent.bit_len().saturating_sub(unwatched);
    let mut result = factor.pow(&(&exponent >> watched));
    for position in (0..watched).rev() {
        control::check()?;
        result = result.sqr();
        if exponent.bit(position) {
            result *= &factor;
        }
    }
    let result: UBig = result.residue();
    Ok(Value::big(if modulus.is_negative() && !result.is_zero() { modulus + result } else { result.into() }, kind))
}
