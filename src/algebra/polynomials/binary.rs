//! Polynomials over GF(2), 64 coefficients to a word.

use super::carryless::{self, add_multiple, add_shifted, window};
use crate::algebra::{Element, Result};
use crate::control;

/// A quotient of fewer terms is cheaper bit by bit than word by word.
const SHORT_QUOTIENT: usize = 8;

/// The last word is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BinaryPolynomial(Vec<u64>);

/// Room for a result, which has to fit the budget even once it is unpacked.
fn zero_words(count: usize) -> Result<Vec<u64>> {
    control::reserve::<Element>(count.saturating_mul(64))?;
    Ok(vec![0; count])
}

/// Puts a zero after each bit.
fn spread(half: u32) -> u64 {
    let steps =
        [(16, 0x0000_ffff_0000_ffff), (8, 0x00ff_00ff_00ff_00ff), (4, 0x0f0f_0f0f_0f0f_0f0f), (2, u64::MAX / 5)];
    let word = steps.iter().fold(u64::from(half), |word, (shift, mask)| (word | word << shift) & mask);
    (word | word << 1) & (u64::MAX / 3)
}

/// The low word of `x^128 / (x^64 + low)`.
fn reciprocal(low: u64) -> u64 {
    let (mut rest, mut quotient) = (low, 0);
    for _ in 0..64 {
        quotient = quotient << 1 | rest >> 63;
        rest = rest << 1 ^ (low * (rest >> 63));
    }
    quotient
}

impl BinaryPolynomial {
    fn new(words: Vec<u64>) -> BinaryPolynomial {
        let mut polynomial = BinaryPolynomial(words);
        polynomial.trim();
        polynomial
    }

    fn trim(&mut self) {
        while self.0.pop_if(|last| *last == 0).is_some() {}
    }

    pub fn one() -> BinaryPolynomial {
        BinaryPolynomial(vec![1])
    }

    pub fn pack(coefficients: &[Element]) -> BinaryPolynomial {
        let word = |chunk: &[Element]| chunk.iter().rev().fold(0, |word, bit| word << 1 | bit.word());
        BinaryPolynomial::new(coefficients.chunks(64).map(word).collect())
    }

    /// One more than the degree.
    #[inline]
    pub fn length(&self) -> usize {
        self.0.last().map_or(0, |last| 64 * self.0.len() - last.leading_zeros() as usize)
    }

    pub fn coefficient(&self, degree: usize) -> Element {
        Element::Word(self.0.get(degree / 64).map_or(0, |word| word >> (degree % 64) & 1))
    }

    /// Whether an odd number of terms are also terms of `other` shifted down.
    pub fn meets_oddly(&self, other: &BinaryPolynomial, places: usize) -> bool {
        let (words, offset) = (other.0.get(places / 64..).unwrap_or_default(), places % 64);
        let low = self.0.iter().zip(words).fold(0, |sum, (own, word)| sum ^ own & word >> offset);
        let higher = words.get(1..).unwrap_or_default();
        let high = self.0.iter().zip(higher).fold(0, |sum, (own, word)| sum ^ own & word << 1 << (63 - offset));
        (low ^ high).count_ones() % 2 == 1
    }

    /// Adds `other * x^places`.
    pub fn add_shifted(&mut self, other: &BinaryPolynomial, places: usize) {
        self.0.resize(self.0.len().max((other.length() + places).div_ceil(64)), 0);
        add_shifted(&mut self.0, &other.0, places);
        self.trim();
    }

    pub fn add(&self, other: &BinaryPolynomial) -> BinaryPolynomial {
        let mut sum = self.clone();
        sum.add_shifted(other, 0);
        sum
    }

    pub fn shifted_up(&self, places: usize) -> Result<BinaryPolynomial> {
        let mut words = zero_words(self.0.len() + places / 64 + 1)?;
        add_shifted(&mut words, &self.0, places);
        Ok(BinaryPolynomial::new(words))
    }

    pub fn shifted_down(&self, places: usize) -> BinaryPolynomial {
        BinaryPolynomial::new((places..self.length()).step_by(64).map(|degree| window(&self.0, degree)).collect())
    }

    pub fn multiply(&self, other: &BinaryPolynomial) -> Result<BinaryPolynomial> {
        let mut words = zero_words(self.0.len() + other.0.len())?;
        carryless::add_product(&mut words, &self.0, &other.0)?;
        Ok(BinaryPolynomial::new(words))
    }

    pub fn square(&self) -> Result<BinaryPolynomial> {
        let mut words = zero_words(2 * self.0.len())?;
        for (pair, &word) in words.as_chunks_mut().0.iter_mut().zip(&self.0) {
            *pair = [spread(word as u32), spread((word >> 32) as u32)];
        }
        Ok(BinaryPolynomial::new(words))
    }

    /// Leaves the remainder by a divisor that is not zero, and gives the quotient.
    pub fn reduce(&mut self, divisor: &BinaryPolynomial) -> Result<BinaryPolynomial> {
        if self.length() >= divisor.length() + SHORT_QUOTIENT {
            return self.reduce_by_words(divisor);
        }
        let mut quotient = 0;
        while let Some(places) = self.length().checked_sub(divisor.length()) {
            self.add_shifted(divisor, places);
            quotient |= 1 << places;
        }
        Ok(BinaryPolynomial::new(vec![quotient]))
    }

    /// Both sides are shifted until the divisor's top word is 1. Then each word of the quotient is one product with
    /// a reciprocal. Runs of zero words in the divisor are skipped, which makes trinomials cheap.
    fn reduce_by_words(&mut self, divisor: &BinaryPolynomial) -> Result<BinaryPolynomial> {
        let places = 64 - (divisor.length() - 1) % 64;
        let (mut rest, divisor) = (self.shifted_up(places)?.0, divisor.shifted_up(places)?.0);
        let lower = &divisor[..divisor.len() - 1];
        let reciprocal = reciprocal(lower[lower.len() - 1]);
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in lower.split(|&word| word == 0) {
            runs.extend((!run.is_empty()).then_some((start, run)));
            start += run.len() + 1;
        }
        let mut quotient = vec![0; rest.len() - lower.len()];
        for (place, slot) in quotient.iter_mut().enumerate().rev() {
            control::check()?;
            let top = rest[place + lower.len()];
            let mut estimate = [0, top];
            add_multiple(&mut estimate, &[top], reciprocal);
            *slot = estimate[1];
            runs.iter().for_each(|&(start, run)| add_multiple(&mut rest[place + start..], run, *slot));
        }
        rest.truncate(lower.len());
        *self = BinaryPolynomial::new(rest).shifted_down(places);
        Ok(BinaryPolynomial::new(quotient))
    }

    pub fn gcd(&self, other: &BinaryPolynomial) -> Result<BinaryPolynomial> {
        let (mut previous, mut current) = (self.clone(), other.clone());
        while current.length() > 0 {
            control::check()?;
            previous.reduce(&current)?;
            std::mem::swap(&mut previous, &mut current);
        }
        Ok(previous)
    }
}
