//! Quadratic symbols.

use dashu_base::{Signed, UnsignedAbs};
use dashu_int::IBig;

use crate::control::{self, Stop};

/// Kronecker's symbol, which extends Legendre's and Jacobi's to every `bottom`.
pub fn kronecker(top: &IBig, bottom: &IBig) -> Result<i8, Stop> {
    let Some(twos) = bottom.trailing_zeros() else { return Ok(top.unsigned_abs().is_one().into()) };
    let mut negative = top.is_negative() && bottom.is_negative();
    let (mut top, mut bottom) = (top.unsigned_abs(), {
        let odd = bottom.unsigned_abs() >> twos;
        negative ^= top.is_negative() && &odd % 4u8 == 3;
        odd
    });
    if twos > 0 && &top % 2u8 == 0 {
        return Ok(0);
    }
    negative ^= twos % 2 == 1 && matches!(&top % 8u8, 3 | 5);
    while let Some(twos) = top.trailing_zeros() {
        control::check()?;
        top >>= twos;
        negative ^= twos % 2 == 1 && matches!(&bottom % 8u8, 3 | 5);
        negative ^= &top % 4u8 == 3 && &bottom % 4u8 == 3;
        (top, bottom) = (bottom % &top, top);
    }
    Ok(i8::from(bottom.is_one()) * if negative { -1 } else { 1 })
}
