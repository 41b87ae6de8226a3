//! Powers modulo an integer.

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

use crate::control::integers::Cost;
use crate::runtime::{Kind, Result, Value, fail};

/// Bits of the exponent times bits of the modulus. Beyond this, the table of powers in `dashu` could fill the memory.
const LARGEST_WINDOWED: usize = 1 << 34;

/// `pow(base, exponent, modulus)`: the result has the modulus's sign.
pub(super) fn power(base: IBig, exponent: &IBig, modulus: &IBig, kind: Kind) -> Result<Value> {
    if modulus.is_zero() {
        fail!(ValueError, "pow() 3rd argument cannot be 0");
    } else if modulus.unsigned_abs().is_one() {
        return Ok(Value::Int(0, kind));
    }
    let power = || {
        let ring = ConstDivisor::new(modulus.unsigned_abs());
        let residue = ring.reduce(base.clone());
        let factor = if exponent.is_negative() { residue.inv()? } else { residue };
        let exponent = exponent.unsigned_abs();
        let by_bits = exponent.bit_len().saturating_sub(LARGEST_WINDOWED / modulus.bit_len());
        let mut result = factor.pow(&(&exponent >> by_bits));
        for position in (0..by_bits).rev() {
            result = if exponent.bit(position) { result.sqr() * &factor } else { result.sqr() };
        }
        Some(result.residue())
    };
    let cost =
        Cost::ModularPower(exponent.bit_len().max(if exponent.is_negative() { 64 } else { 0 }), modulus.bit_len());
    let Some(result): Option<UBig> = cost.run("modular power", power)? else {
        if kind == Kind::Sage {
            fail!(ZeroDivisionError, "base is not invertible for the given modulus");
        }
        fail!(ValueError, "base is not invertible for the given modulus");
    };
    Ok(Value::big(if modulus.is_negative() && !result.is_zero() { modulus + result } else { result.into() }, kind))
}
