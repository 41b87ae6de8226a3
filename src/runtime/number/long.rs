//! Operators on integers of a few words, such as a cipher's state of 256 bits.
//!
//! They cannot fail, and they reuse the memory of an operand that nobody else holds.

use std::borrow::Cow;
use std::rc::Rc;

use dashu_base::{BitTest, Signed};
use dashu_int::IBig;

use crate::runtime::{BinaryOp, Value};

/// Longer integers and shifts take the general way, which asks for memory first.
const MOST_BITS: usize = 1 << 13;

#[inline]
fn operand(value: &Value) -> Option<Cow<'_, IBig>> {
    match value {
        Value::Big(big, _) => (big.bit_len() <= MOST_BITS).then_some(Cow::Borrowed(&**big)),
        _ => value.as_inline().map(|(number, _)| Cow::Owned(number.into())),
    }
}

#[inline]
fn places(value: &Value) -> Option<usize> {
    let &Value::Int(places, _) = value else { return None };
    usize::try_from(places).ok().filter(|&places| places <= MOST_BITS)
}

/// `None` where the general code has to take over.
#[inline]
pub fn long_binary(op: BinaryOp, left: &Value, right: &Value) -> Option<IBig> {
    let a = &*operand(left)?;
    Some(match op {
        BinaryOp::Add => a + &*operand(right)?,
        BinaryOp::Sub => a - &*operand(right)?,
        BinaryOp::And => a & &*operand(right)?,
        BinaryOp::Or => a | &*operand(right)?,
        BinaryOp::Xor => a ^ &*operand(right)?,
        BinaryOp::Mul => a * &*operand(right)?,
        // With other signs, Rust's quotient is not Python's.
        BinaryOp::Mod | BinaryOp::FloorDiv if !a.is_negative() => {
            let divisor = &*operand(right).filter(|divisor| **divisor > IBig::ZERO)?;
            if op == BinaryOp::Mod { a % divisor } else { a / divisor }
        }
        BinaryOp::Shl => a << places(right)?,
        BinaryOp::Shr => a >> places(right)?.min(a.bit_len() + 1),
        _ => return None,
    })
}

/// `left = left op right`, if nobody else holds `left`. `None` leaves it as it was.
#[inline]
pub fn long_update(op: BinaryOp, left: &mut Value, right: &Value) -> Option<()> {
    let Value::Big(big, kind) = left else { return None };
    let (a, b) = (Rc::get_mut(big)?, &*operand(right)?);
    match op {
        BinaryOp::Add => *a += b,
        BinaryOp::Sub => *a -= b,
        BinaryOp::And => *a &= b,
        BinaryOp::Or => *a |= b,
        BinaryOp::Xor => *a ^= b,
        _ => return None,
    }
    *kind = kind.join(right.kind());
    if let Ok(wide) = i128::try_from(&*a) {
        *left = Value::wide(wide, *kind);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::super::exact::integer_binary;
    use super::*;
    use crate::runtime::Kind;

    #[test]
    fn agrees_with_the_general_code() {
        use BinaryOp::{Add, And, FloorDiv, Mod, Mul, Or, Shl, Shr, Sub, Xor};
        let mut random = fastrand::Rng::with_seed(2);
        let mut draw = || match random.u8(..3) {
            0 => IBig::from(random.i32(-9..400)),
            1 => (IBig::from(random.i8(-1..=1)) << (64 * random.usize(1..5) - random.usize(..2))) + random.i8(-1..=1),
            _ => (IBig::from(random.i128(..)) << random.usize(..200)) + random.i128(..),
        };
        let mut updated = 0;
        for _ in 0..5000 {
            let (a, b) = (draw(), draw());
            for op in [Add, Sub, And, Or, Xor, Shl, Shr, Mul, Mod, FloorDiv] {
                let (mut left, right) = (Value::big(a.clone(), Kind::Python), Value::big(b.clone(), Kind::Sage));
                let Some(fast) = long_binary(op, &left, &right) else { continue };
                let slow = integer_binary(op, a.clone(), b.clone(), Kind::Sage).ok().flatten().unwrap();
                assert_eq!(Some(fast), slow.as_big(), "{a} {op:?} {b}");
                if long_update(op, &mut left, &right).is_some() {
                    let described = |it: &Value| (it.as_big(), it.as_wide(), it.kind());
                    assert_eq!(described(&left), described(&slow), "{a} {op:?} {b}");
                    updated += 1;
                }
            }
        }
        assert!(updated > 5000);
    }
}
