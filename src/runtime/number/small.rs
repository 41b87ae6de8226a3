//! Arithmetic on floats and on integers within 128 bits, which stays away from the allocator.

use crate::runtime::{BinaryOp, Kind, Value};

/// `None` where the general code has to take over.
#[inline]
pub fn small_binary(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    match narrow_binary(op, left, right) {
        Some((small, kind)) => Some(Value::Int(small, kind)),
        None => wide_binary(op, left, right).map(|(wide, kind)| Value::wide(wide, kind)),
    }
}

/// With a constant `op`, this inlines to a few instructions.
#[inline(always)]
pub fn narrow_binary(op: BinaryOp, left: &Value, right: &Value) -> Option<(i64, Kind)> {
    let (&Value::Int(a, left_kind), &Value::Int(b, right_kind)) = (left, right) else { return None };
    Some((in_64_bits(op, a, b)?, op.kind(left_kind, right_kind)))
}

#[inline(always)]
pub fn wide_binary(op: BinaryOp, left: &Value, right: &Value) -> Option<(i128, Kind)> {
    let ((a, left_kind), (b, right_kind)) = (left.as_inline()?, right.as_inline()?);
    Some((in_128_bits(op, a, b)?, op.kind(left_kind, right_kind)))
}

impl Value {
    /// An integer that takes no memory of its own. A truth value is none, since `True & True` is not 1.
    #[inline(always)]
    pub(in crate::runtime) fn as_inline(&self) -> Option<(i128, Kind)> {
        match *self {
            Value::Int(small, kind) => Some((small.into(), kind)),
            Value::Wide(wide, kind) => Some((wide.get(), kind)),
            _ => None,
        }
    }
}

/// The four operations where the result is a float and no case needs care.
#[inline]
pub fn float_binary(op: BinaryOp, left: &Value, right: &Value) -> Option<(f64, Kind)> {
    let exactly = |value: &Value| match *value {
        Value::Float(number, kind) => Some((number, kind)),
        Value::Int(small, _) if small.unsigned_abs() < 1 << 53 => Some((small as f64, Kind::Python)),
        _ => None,
    };
    let ((a, left_kind), (b, right_kind)) = (exactly(left)?, exactly(right)?);
    let result = match (op, left, right) {
        (BinaryOp::Div, Value::Int(_, Kind::Python), Value::Int(_, Kind::Python)) if b != 0.0 => a / b,
        (_, Value::Int(..), Value::Int(..)) => return None,
        (BinaryOp::Add, ..) => a + b,
        (BinaryOp::Sub, ..) => a - b,
        (BinaryOp::Mul, ..) => a * b,
        (BinaryOp::Div, ..) if b != 0.0 => a / b,
        _ => return None,
    };
    Some((result, left_kind.join(right_kind)))
}

macro_rules! arithmetic {
    ($name:ident, $type:ty) => {
        #[inline(always)]
        fn $name(op: BinaryOp, a: $type, b: $type) -> Option<$type> {
            let power_of_two = b > 0 && b & (b - 1) == 0;
            match op {
                BinaryOp::Add => a.checked_add(b),
                BinaryOp::Sub => a.checked_sub(b),
                BinaryOp::Mul => a.checked_mul(b),
                BinaryOp::And => Some(a & b),
                BinaryOp::Or => Some(a | b),
                BinaryOp::Xor => Some(a ^ b),
                BinaryOp::Mod if power_of_two => Some(a & (b - 1)),
                BinaryOp::Mod if b > 0 => Some(a.rem_euclid(b)),
                BinaryOp::FloorDiv if power_of_two => Some(a >> b.trailing_zeros()),
                BinaryOp::FloorDiv if b > 0 => Some(a.div_euclid(b)),
                BinaryOp::Shl if (0..<$type>::BITS as $type).contains(&b) => Some(a << b).filter(|it| it >> b == a),
                BinaryOp::Shr if b >= 0 => Some(a >> b.min(<$type>::BITS as $type - 1)),
                BinaryOp::Pow => a.checked_pow(u32::try_from(b).ok()?),
                _ => None,
            }
        }
    };
}

arithmetic!(in_64_bits, i64);
arithmetic!(in_128_bits, i128);

#[cfg(test)]
mod tests {
    use super::super::exact::integer_binary;
    use super::*;

    #[test]
    fn agrees_with_big_integers() {
        use BinaryOp::{Add, And, FloorDiv, Mod, Mul, Or, Pow, Shl, Shr, Sub, Xor};
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || match random.u8(..3) {
            0 => random.i128(-130..130),
            1 => (random.i128(-1..=1) << random.u32(..127)) + random.i128(-1..=1),
            _ => random.i128(..) >> random.u32(..128),
        };
        let mut answered = 0;
        for _ in 0..20_000 {
            let (a, b) = (draw(), draw());
            for op in [Add, Sub, Mul, And, Or, Xor, Mod, FloorDiv, Shl, Shr, Pow] {
                if let Some(fast) = small_binary(op, &Value::wide(a, Kind::Sage), &Value::wide(b, Kind::Sage)) {
                    let slow = integer_binary(op, a.into(), b.into(), Kind::Sage).ok().flatten();
                    assert!(slow.is_some_and(|slow| slow.is(&fast)), "{a} {op:?} {b}");
                    answered += 1;
                }
            }
        }
        assert!(answered > 100_000);
    }
}
