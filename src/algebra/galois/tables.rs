//! Logarithm tables, for fields of at most 2^16 elements.

pub struct Tables {
    characteristic: u32,
    /// The number of units.
    period: u32,
    /// `2^64 / period` rounded up, which turns a remainder into two products.
    reciprocal: u64,
    /// The logarithm of zero is twice the period, so that products need no test for it.
    logarithms: Box<[u32]>,
    /// Two periods of powers, then zeros.
    powers: Box<[u16]>,
}

impl Tables {
    pub const LARGEST_ORDER: u32 = 1 << 16;

    /// From all powers of a primitive element, one first.
    pub fn new(characteristic: u32, cycle: &[u16]) -> Tables {
        let period = cycle.len() as u32;
        let mut logarithms = vec![2 * period; cycle.len() + 1];
        cycle.iter().zip(0..).for_each(|(&power, exponent)| logarithms[usize::from(power)] = exponent);
        let mut powers = cycle.repeat(2);
        powers.resize(4 * cycle.len() + 1, 0);
        let reciprocal = (u64::MAX / u64::from(period)).wrapping_add(1);
        Tables { characteristic, period, reciprocal, logarithms: logarithms.into(), powers: powers.into() }
    }

    pub fn period(&self) -> u32 {
        self.period
    }

    /// For an element that is not zero.
    #[inline]
    pub fn logarithm(&self, element: u64) -> u32 {
        self.logarithms[element as usize]
    }

    /// For an exponent below twice the period.
    #[inline]
    pub fn exponential(&self, exponent: u32) -> u64 {
        self.powers[exponent as usize].into()
    }

    #[inline]
    pub fn multiply(&self, left: u64, right: u64) -> u64 {
        self.exponential(self.logarithm(left) + self.logarithm(right))
    }

    /// For a divisor that is not zero.
    #[inline]
    pub fn divide(&self, dividend: u64, divisor: u64) -> u64 {
        self.exponential(self.logarithm(dividend) + self.period - self.logarithm(divisor))
    }

    #[inline]
    pub fn power(&self, base: u64, exponent: u64) -> u64 {
        if base == 0 {
            return u64::from(exponent == 0);
        }
        let exponent = if exponent >> 16 == 0 { exponent } else { exponent % u64::from(self.period) };
        let fraction = self.reciprocal.wrapping_mul(u64::from(self.logarithm(base)) * exponent);
        self.exponential(((u128::from(fraction) * u128::from(self.period)) >> 64) as u32)
    }

    /// In odd characteristic this is `right * (left/right + 1)`, since adding one changes a single digit.
    #[inline]
    pub fn add(&self, left: u64, right: u64) -> u64 {
        if self.characteristic == 2 || right == 0 {
            return left ^ right;
        }
        let next = self.divide(left, right) as u32 + 1;
        let carry = if next.is_multiple_of(self.characteristic) { self.characteristic } else { 0 };
        self.multiply((next - carry).into(), right)
    }

    #[inline]
    pub fn negate(&self, element: u64) -> u64 {
        self.multiply(element, (self.characteristic - 1).into())
    }
}
