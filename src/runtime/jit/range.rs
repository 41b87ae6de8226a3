//! Bounds on an integer, which tell how many words it needs and which checks it can do without.

use crate::runtime::BinaryOp;

/// A bound at the end of `i128` may stand for any number beyond it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub const NATURAL: Range = Range::new(0, i64::MAX as i128);
    pub const SIGNED: Range = Range::new(i64::MIN as i128, i64::MAX as i128);
    pub const UNSIGNED: Range = Range::new(0, u64::MAX as i128);
    pub const ANY: Range = Range::new(i128::MIN, i128::MAX);
    /// The integers that a double holds exactly.
    pub const EXACT_IN_FLOAT: Range = Range::new(1 - (1 << 53), (1 << 53) - 1);

    pub const fn new(low: i128, high: i128) -> Range {
        Range { low, high }
    }

    pub fn only(number: i128) -> Range {
        Range::new(number, number)
    }

    pub fn constant(self) -> Option<i128> {
        (self.low == self.high && self.is_bounded()).then_some(self.low)
    }

    pub fn is_bounded(self) -> bool {
        self.low > i128::MIN && self.high < i128::MAX
    }

    pub fn is_within(self, outer: Range) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    pub fn is_signed_word(self) -> bool {
        self.is_within(Range::SIGNED)
    }

    pub fn is_unsigned_word(self) -> bool {
        self.is_within(Range::UNSIGNED)
    }

    pub fn is_word(self) -> bool {
        self.is_signed_word() || self.is_unsigned_word()
    }

    pub fn hull(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What is left after a guard for `wanted`. If nothing is, the code after the guard never runs.
    pub fn narrowed(self, wanted: Range) -> Range {
        Some(Range::new(self.low.max(wanted.low), self.high.min(wanted.high)))
            .filter(|it| it.low <= it.high)
            .unwrap_or(wanted)
    }

    /// The least of a few ranges that holds it, so that the bounds of a loop's variable settle quickly.
    pub fn widened(self) -> Range {
        [Range::NATURAL, Range::SIGNED, Range::UNSIGNED]
            .into_iter()
            .find(|&it| self.is_within(it))
            .unwrap_or(Range::ANY)
    }

    /// For `+ - * & | ^`, and shifts by counts that are not negative.
    pub fn apply(self, op: BinaryOp, right: Range) -> Range {
        let are_natural = self.low >= 0 && right.low >= 0;
        let corners = |apply: fn(i128, i128) -> i128| {
            let [a, b, c, d] =
                [(self.low, right.low), (self.low, right.high), (self.high, right.low), (self.high, right.high)]
                    .map(|(left, right)| apply(left, right));
            Range::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
        };
        match op {
            BinaryOp::And if are_natural => Range::new(0, self.high.min(right.high)),
            BinaryOp::And if self.low >= 0 => Range::new(0, self.high),
            BinaryOp::And if right.low >= 0 => Range::new(0, right.high),
            _ if !self.is_bounded() || !right.is_bounded() => {
                Range { low: if are_natural && op != BinaryOp::Sub { 0 } else { i128::MIN }, ..Range::ANY }
            }
            BinaryOp::Add => corners(i128::saturating_add),
            BinaryOp::Sub => corners(i128::saturating_sub),
            BinaryOp::Mul => corners(i128::saturating_mul),
            BinaryOp::Shl => corners(|left, count| left.saturating_mul(2i128.saturating_pow(count.min(128) as u32))),
            BinaryOp::Shr => corners(|left, count| left >> count.min(127)),
            _ => {
                let widest = [self.high, right.high, !self.low, !right.low].into_iter().max().unwrap_or(0).max(0);
                let ones = u128::MAX.checked_shr(widest.leading_zeros()).unwrap_or(0) as i128;
                Range::new(if are_natural { 0 } else { !ones }, ones)
            }
        }
        .with_open_ends()
    }

    /// A bound that has saturated says nothing about the other side.
    fn with_open_ends(self) -> Range {
        let low = if self.low <= -i128::MAX { i128::MIN } else { self.low.min(i128::MAX - 1) };
        Range::new(low, self.high.max(i128::MIN + 2))
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;

    use super::*;

    #[test]
    fn results_stay_within_their_bounds() {
        use BinaryOp::{Add, And, Mul, Or, Shl, Shr, Sub, Xor};
        let mut random = fastrand::Rng::with_seed(5);
        let mut draw = |is_count: bool| {
            let mut three =
                [(); 3].map(|()| if is_count { random.i128(0..140) } else { random.i128(..) >> random.u32(..128) });
            three.sort_unstable();
            (Range::new(three[0], three[2]), IBig::from(three[random.usize(..3)]))
        };
        for op in [Add, Sub, Mul, And, Or, Xor, Shl, Shr].repeat(5000) {
            let ((left, a), (right, b)) = (draw(false), draw(matches!(op, Shl | Shr)));
            let result = super::super::exits::exactly(op, a, b);
            let Range { low, high } = left.apply(op, right);
            assert!(low == i128::MIN || result >= low.into(), "{left:?} {op:?} {right:?}");
            assert!(high == i128::MAX || result <= high.into(), "{left:?} {op:?} {right:?}");
        }
    }
}
