//! Arithmetic modulo one odd number: Montgomery's on a fixed count of words, or dashu's at any size.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;

pub(super) trait Modular {
    type Residue: Clone;

    fn residue(&self, number: UBig) -> Self::Residue;
    fn lift(&self, residue: &Self::Residue) -> UBig;
    fn add(&self, left: &Self::Residue, right: &Self::Residue) -> Self::Residue;
    fn sub(&self, left: &Self::Residue, right: &Self::Residue) -> Self::Residue;
    fn mul(&self, left: &Self::Residue, right: &Self::Residue) -> Self::Residue;
}

impl<'a> Modular for &'a ConstDivisor {
    type Residue = Reduced<'a>;

    fn residue(&self, number: UBig) -> Reduced<'a> {
        self.reduce(number)
    }

    fn lift(&self, residue: &Reduced<'a>) -> UBig {
        residue.residue()
    }

    fn add(&self, left: &Reduced<'a>, right: &Reduced<'a>) -> Reduced<'a> {
        left + right
    }

    fn sub(&self, left: &Reduced<'a>, right: &Reduced<'a>) -> Reduced<'a> {
        left - right
    }

    fn mul(&self, left: &Reduced<'a>, right: &Reduced<'a>) -> Reduced<'a> {
        left * right
    }
}

/// A residue is held times `2^(64 WORDS)`, from its lowest word up.
pub(super) struct Montgomery<const WORDS: usize> {
    number: UBig,
    modulus: [u64; WORDS],
    /// Minus the inverse of the modulus, in one word.
    factor: u64,
}

fn words<const WORDS: usize>(number: &UBig) -> [u64; WORDS] {
    std::array::from_fn(|word| u64::try_from(&(number >> (64 * word) & UBig::from(u64::MAX))).unwrap_or_default())
}

#[inline(always)]
fn sum<const WORDS: usize>(left: &[u64; WORDS], right: &[u64; WORDS]) -> ([u64; WORDS], bool) {
    let (mut sum, mut carry) = ([0; WORDS], false);
    for word in 0..WORDS {
        (sum[word], carry) = left[word].carrying_add(right[word], carry);
    }
    (sum, carry)
}

#[inline(always)]
fn difference<const WORDS: usize>(left: &[u64; WORDS], right: &[u64; WORDS]) -> ([u64; WORDS], bool) {
    let (mut difference, mut borrow) = ([0; WORDS], false);
    for word in 0..WORDS {
        (difference[word], borrow) = left[word].borrowing_sub(right[word], borrow);
    }
    (difference, borrow)
}

impl<const WORDS: usize> Montgomery<WORDS> {
    /// The number is odd, and has at most so many words.
    pub fn new(number: &UBig) -> Self {
        let modulus = words(number);
        // Each of Newton's steps doubles the bits that are right.
        let step = |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(inverse.wrapping_mul(modulus[0])));
        Montgomery { number: number.clone(), modulus, factor: (0..6).fold(1, step).wrapping_neg() }
    }

    /// Of a number below twice the modulus, given with its highest bit. A branch here would be a coin toss.
    #[inline(always)]
    fn reduced(&self, low: [u64; WORDS], high: bool) -> [u64; WORDS] {
        let (smaller, borrow) = difference(&low, &self.modulus);
        std::array::from_fn(|word| std::hint::select_unpredictable(borrow & !high, low[word], smaller[word]))
    }
}

impl<const WORDS: usize> Modular for Montgomery<WORDS> {
    type Residue = [u64; WORDS];

    fn residue(&self, number: UBig) -> [u64; WORDS] {
        words(&((number << (64 * WORDS)) % &self.number))
    }

    fn lift(&self, residue: &[u64; WORDS]) -> UBig {
        self.mul(residue, &words(&UBig::ONE)).iter().rev().fold(UBig::ZERO, |high, &word| (high << 64) + word)
    }

    #[inline]
    fn add(&self, left: &[u64; WORDS], right: &[u64; WORDS]) -> [u64; WORDS] {
        let (low, high) = sum(left, right);
        self.reduced(low, high)
    }

    #[inline]
    fn sub(&self, left: &[u64; WORDS], right: &[u64; WORDS]) -> [u64; WORDS] {
        let (difference, borrow) = difference(left, right);
        sum(&difference, &self.modulus.map(|word| std::hint::select_unpredictable(borrow, word, 0))).0
    }

    #[inline(never)]
    fn mul(&self, left: &[u64; WORDS], right: &[u64; WORDS]) -> [u64; WORDS] {
        let (mut total, mut high) = ([0u64; WORDS], false);
        for &digit in right {
            let (lowest, mut carry) = left[0].carrying_mul(digit, total[0]);
            let multiple = lowest.wrapping_mul(self.factor);
            let (_, mut other_carry) = self.modulus[0].carrying_mul(multiple, lowest);
            for word in 1..WORDS {
                let partial;
                (partial, carry) = left[word].carrying_mul_add(digit, total[word], carry);
                (total[word - 1], other_carry) = self.modulus[word].carrying_mul_add(multiple, partial, other_carry);
            }
            (total[WORDS - 1], high) = carry.carrying_add(other_carry, high);
        }
        self.reduced(total, high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees<const WORDS: usize>(generator: &mut fastrand::Rng) {
        let mut draw = || {
            let word = |_| [0, u64::MAX, generator.u64(..)][generator.usize(..3)];
            (0..WORDS).map(word).fold(UBig::ZERO, |high, word| (high << 64) + word)
        };
        for _ in 0..300 {
            let number = draw() | UBig::from(3u8);
            let (ring, a, b) = (Montgomery::<WORDS>::new(&number), draw() % &number, draw() % &number);
            let (left, right) = (ring.residue(a.clone()), ring.residue(b.clone()));
            assert_eq!(ring.lift(&ring.add(&left, &right)), (&a + &b) % &number);
            assert_eq!(ring.lift(&ring.sub(&left, &right)), (&a + &number - &b) % &number);
            assert_eq!(ring.mul(&left, &right), ring.residue(a * b));
        }
    }

    #[test]
    fn words_agree_with_long_integers() {
        let mut generator = fastrand::Rng::with_seed(3);
        agrees::<2>(&mut generator);
        agrees::<3>(&mut generator);
        agrees::<8>(&mut generator);
    }
}
