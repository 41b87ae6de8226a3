//! Powers modulo an integer.

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use dashu_int::{IBig, UBig};

use crate::control::integers::Cost;
use crate::runtime::{Kind, Result, Value, fail};

/// Bits of the exponent times bits of the modulus. Beyond this, the table of powers in `dashu` could fill the memory.
const LARGEST_WINDOWED: usize = 1 << 34;

/// For the exponents of S-boxes, preparing a modulus takes longer than the few divisions that it spares.
const SHORT_EXPONENT_BITS: usize = 6;
const SHORT_MODULUS_BITS: usize = 1024;

fn by_squaring<T: Clone>(one: T, base: T, exponent: u64, times: impl Fn(&T, &T) -> T) -> T {
    let Some(top) = exponent.checked_ilog2() else { return one };
    (0..top).rev().fold(base.clone(), |power, position| {
        let square = times(&power, &power);
        if exponent >> position & 1 == 1 { times(&square, &base) } else { square }
    })
}

/// `pow(base, exponent, modulus)`: the result has the modulus's sign.
pub(super) fn power(base: IBig, exponent: &IBig, modulus: &IBig, kind: Kind) -> Result<Value> {
    if modulus.is_zero() {
        fail!(ValueError, "pow() 3rd argument cannot be 0");
    } else if modulus.unsigned_abs().is_one() {
        return Ok(Value::Int(0, kind));
    }
    if let (Ok(base), Ok(exponent), Ok(modulus)) =
        (u64::try_from(&base), u64::try_from(exponent), u64::try_from(modulus))
    {
        let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
        if exponent.bit_len() <= SHORT_EXPONENT_BITS {
            return Ok(Value::wide(by_squaring(1, base % modulus, exponent, |a, b| times(*a, *b)).into(), kind));
        }
    } else if let Ok(exponent) = u64::try_from(exponent)
        && exponent.bit_len() <= SHORT_EXPONENT_BITS
        && (*modulus > IBig::ZERO && !base.is_negative())
        && modulus.bit_len().max(base.bit_len()) <= SHORT_MODULUS_BITS
    {
        return Ok(Value::big(by_squaring(IBig::ONE, base % modulus, exponent, |a, b| a * b % modulus), kind));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_whole_power() {
        let mut random = fastrand::Rng::with_seed(4);
        let mut draw = || (IBig::from(random.u128(..)) << 200) >> random.usize(..330);
        for exponent in (0..80usize).cycle().take(2000) {
            let (base, modulus) = (draw(), draw() + IBig::ONE);
            let fast = power(base.clone(), &exponent.into(), &modulus, Kind::Python).unwrap();
            assert_eq!(fast.as_big(), Some(base.pow(exponent) % &modulus), "{base} {exponent} {modulus}");
        }
    }
}
