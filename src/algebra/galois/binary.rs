//! Arithmetic modulo a polynomial over GF(2). Barrett's reduction makes a dense modulus as fast as a sparse one.

use std::mem::swap;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::carryless::{product, word_product};
use crate::control::{self, Stop};

/// A modulus of any degree `n`.
pub struct WideModulus {
    degree: usize,
    /// The modulus without its leading term.
    tail: UBig,
    /// The quotient of `x^2n` by the modulus, without its leading term.
    reciprocal: UBig,
}

impl WideModulus {
    pub fn new(degree: usize, tail: &UBig) -> WideModulus {
        let modulus = UBig::ONE << degree | tail;
        let (mut reciprocal, mut rest) = (UBig::ZERO, tail << degree);
        while let Some(shift) = rest.bit_len().checked_sub(degree + 1) {
            reciprocal.set_bit(shift);
            rest ^= &modulus << shift;
        }
        WideModulus { degree, tail: tail.clone(), reciprocal }
    }

    pub fn multiply(&self, left: &UBig, right: &UBig) -> UBig {
        if (65..=128).contains(&self.degree)
            && let [Ok(left), Ok(right), Ok(tail), Ok(reciprocal)] =
                [left, right, &self.tail, &self.reciprocal].map(u128::try_from)
        {
            let (low, high) = self.split_product(left, right);
            let quotient = self.split_product(reciprocal, high).1 ^ high;
            return (low ^ self.split_product(tail, quotient).0).into();
        }
        let (low, high) = product(left, right).split_bits(self.degree);
        let quotient = product(&self.reciprocal, &high) >> self.degree ^ high;
        low ^ product(&self.tail, &quotient).split_bits(self.degree).0
    }

    /// The terms of a product below the degree, and the rest. Up to GCM's field this needs no allocation.
    fn split_product(&self, left: u128, right: u128) -> (u128, u128) {
        let ([a, b], [c, d]) = ([left as u64, (left >> 64) as u64], [right as u64, (right >> 64) as u64]);
        let middle = word_product(a, d) ^ word_product(b, c);
        let (low, high) = (word_product(a, c) ^ (middle << 64), word_product(b, d) ^ (middle >> 64));
        let spare = 128 - self.degree;
        (low & (u128::MAX >> spare), (high << spare) | (low >> 1 >> (self.degree - 1)))
    }

    /// Euclid's algorithm, for an element that is coprime to the modulus.
    pub fn invert(&self, element: &UBig) -> Result<UBig, Stop> {
        let (mut this, mut other) = ((element.clone(), UBig::ONE), (UBig::ONE << self.degree | &self.tail, UBig::ZERO));
        while this.0.bit_len() > 1 {
            control::check()?;
            if this.0.bit_len() < other.0.bit_len() {
                swap(&mut this, &mut other);
            }
            let shift = this.0.bit_len() - other.0.bit_len();
            this.0 ^= &other.0 << shift;
            this.1 ^= &other.1 << shift;
        }
        Ok(this.1)
    }
}

/// The same for a degree of at most 64.
pub struct WordModulus {
    degree: usize,
    tail: u64,
    reciprocal: u64,
}

impl WordModulus {
    pub fn narrowing(wide: &WideModulus) -> Option<WordModulus> {
        let (tail, reciprocal) = (u64::try_from(&wide.tail).ok()?, u64::try_from(&wide.reciprocal).ok()?);
        (wide.degree <= 64).then_some(WordModulus { degree: wide.degree, tail, reciprocal })
    }

    #[inline]
    pub fn multiply(&self, left: u64, right: u64) -> u64 {
        let whole = word_product(left, right);
        let high = (whole >> self.degree) as u64;
        let quotient = high ^ (word_product(high, self.reciprocal) >> self.degree) as u64;
        (whole ^ word_product(quotient, self.tail)) as u64 & u64::MAX >> (64 - self.degree)
    }

    pub fn power(&self, base: u64, exponent: u64) -> u64 {
        (0..exponent.bit_len()).rev().fold(1, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 { self.multiply(square, base) } else { square }
        })
    }
}
