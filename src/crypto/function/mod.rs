//! Boolean functions as truth tables. Bit `i` of a point is the variable `i`.

mod annihilators;
mod spectrum;
#[cfg(test)]
mod tests;

pub use spectrum::Spectrum;

use crate::algebra::boolean::moebius_transform;
use crate::control::{self, Stop};

/// With more, a Walsh coefficient would not fit 32 bits.
pub const MAX_VARIABLES: usize = 30;

/// The value at `p` is bit `p % 64` of word `p / 64`. Bits past the last point are zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BooleanFunction {
    variables: usize,
    words: Vec<u64>,
}

/// For each of the six variables that index bits within a word, the bits where it is zero.
fn low_half(variable: usize) -> u64 {
    u64::MAX / ((1 << (1 << variable)) + 1)
}

fn ones(word: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl BooleanFunction {
    /// `word` gives 64 values at a time, by the word's position. There are at most [`MAX_VARIABLES`] variables.
    pub fn from_words(variables: usize, mut word: impl FnMut(usize) -> u64) -> Result<BooleanFunction, Stop> {
        let count = 1 << variables.saturating_sub(6);
        control::reserve::<u64>(count)?;
        let mut words = Vec::with_capacity(count);
        while words.len() < count {
            control::check()?;
            words.extend((words.len()..count.min(words.len() + 4096)).map(&mut word));
        }
        words[0] &= u64::MAX >> (64 - (1 << variables.min(6)));
        Ok(BooleanFunction { variables, words })
    }

    pub fn from_fn(variables: usize, mut value: impl FnMut(usize) -> bool) -> Result<BooleanFunction, Stop> {
        let bits = 0..1 << variables.min(6);
        Self::from_words(variables, |word| {
            bits.clone().fold(0, |packed, bit| packed | u64::from(value(word * 64 + bit)) << bit)
        })
    }

    pub fn variable_count(&self) -> usize {
        self.variables
    }

    #[inline]
    pub fn point_count(&self) -> usize {
        1 << self.variables
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn get(&self, point: usize) -> bool {
        self.words[point / 64] >> (point % 64) & 1 == 1
    }

    #[inline]
    pub fn set(&mut self, point: usize, value: bool) {
        self.words[point / 64] ^= u64::from(self.get(point) != value) << (point % 64);
    }

    pub fn weight(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_balanced(&self) -> bool {
        2 * self.weight() == self.point_count()
    }

    /// A clone that keeps to the memory budget.
    pub fn try_clone(&self) -> Result<BooleanFunction, Stop> {
        Self::from_words(self.variables, |word| self.words[word])
    }

    pub fn complement(&self) -> Result<BooleanFunction, Stop> {
        Self::from_words(self.variables, |word| !self.words[word])
    }

    /// Here and below, `other` has as many variables.
    pub fn sum(&self, other: &BooleanFunction) -> Result<BooleanFunction, Stop> {
        Self::from_words(self.variables, |word| self.words[word] ^ other.words[word])
    }

    pub fn product(&self, other: &BooleanFunction) -> Result<BooleanFunction, Stop> {
        Self::from_words(self.variables, |word| self.words[word] & other.words[word])
    }

    /// The function that is `self` where a new last variable is zero, and `other` where it is one.
    pub fn concatenation(&self, other: &BooleanFunction) -> Result<BooleanFunction, Stop> {
        Self::from_words(self.variables + 1, |word| match word.checked_sub(self.words.len()) {
            None if self.variables < 6 => self.words[0] | other.words[0] << self.point_count(),
            None => self.words[word],
            Some(word) => other.words[word],
        })
    }

    /// `f(x) + f(x + direction)`
    pub fn derivative(&self, direction: usize) -> Result<BooleanFunction, Stop> {
        let flips: Vec<(u64, usize)> = ones(direction as u64 % 64).map(|it| (low_half(it), 1 << it)).collect();
        let flip = |word: u64, &(low, distance): &(u64, usize)| (word & low) << distance | word >> distance & low;
        Self::from_words(self.variables, |word| {
            self.words[word] ^ flips.iter().fold(self.words[word ^ (direction / 64)], flip)
        })
    }

    pub fn is_linear_structure(&self, direction: usize) -> Result<bool, Stop> {
        Ok(self.derivative(direction)?.weight().is_multiple_of(self.point_count()))
    }

    /// Whether the value depends only on the weight of the point.
    pub fn is_symmetric(&self) -> bool {
        // Words whose positions have the same weight must be alike.
        let pattern = |weight: usize| {
            let value = |bit: usize| self.get((1 << (weight + bit.count_ones() as usize)) - 1);
            (0..self.point_count().min(64)).fold(0, |word, bit| word | u64::from(value(bit)) << bit)
        };
        let patterns: Vec<u64> = (0..=self.variables.saturating_sub(6)).map(pattern).collect();
        self.words.iter().enumerate().all(|(position, &word)| word == patterns[position.count_ones() as usize])
    }

    /// Turns values into the coefficients of the algebraic normal form, and back.
    fn moebius(mut self) -> BooleanFunction {
        moebius_transform(&mut self.words, self.variables);
        self
    }

    /// `None` for the zero function.
    pub fn degree(&self) -> Result<Option<usize>, Stop> {
        let mut best = None;
        for (position, &word) in self.try_clone()?.moebius().words.iter().enumerate().rev() {
            let outer = position.count_ones() as usize;
            if Some(outer + 6) > best {
                best = best.max(ones(word).map(|bit| outer + bit.count_ones() as usize).max());
            }
        }
        Ok(best)
    }
}
