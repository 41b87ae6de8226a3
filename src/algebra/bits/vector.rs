//! Vectors over GF(2).

use super::words;
use crate::control::{self, Stop};
use smallvec::{SmallVec, smallvec};
use std::ops::{AddAssign, Range};

/// Entry `i` is bit `i % 64` of word `i / 64`, and the bits after the last entry are zero.
/// Up to 128 entries need no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitVector {
    length: usize,
    words: SmallVec<[u64; 2]>,
}

impl BitVector {
    #[inline]
    pub fn zero(length: usize) -> Result<BitVector, Stop> {
        control::reserve::<u64>(length.div_ceil(64))?;
        Ok(BitVector { length, words: smallvec![0; length.div_ceil(64)] })
    }

    /// The first `length` bits of `words`.
    #[inline]
    pub fn from_words(length: usize, words: &[u64]) -> BitVector {
        let mut words = SmallVec::from_slice(&words[..length.div_ceil(64)]);
        words::clear_padding(&mut words, length);
        BitVector { length, words }
    }

    pub fn random(length: usize, random_word: impl FnMut() -> u64) -> Result<BitVector, Stop> {
        let mut vector = BitVector::zero(length)?;
        vector.words.fill_with(random_word);
        words::clear_padding(&mut vector.words, length);
        Ok(vector)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The bits after the last entry must stay zero.
    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[inline]
    pub fn get(&self, index: usize) -> bool {
        assert!(index < self.length);
        words::get(&self.words, index)
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: bool) {
        assert!(index < self.length);
        words::set(&mut self.words, index, value);
    }

    #[inline]
    pub fn push(&mut self, value: bool) {
        if self.length.is_multiple_of(64) {
            self.words.push(0);
        }
        words::set(&mut self.words, self.length, value);
        self.length += 1;
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = bool> {
        (0..self.length).map(|index| words::get(&self.words, index))
    }

    /// The positions of the ones, in increasing order.
    pub fn ones(&self) -> impl Iterator<Item = usize> {
        words::ones(&self.words)
    }

    #[inline]
    pub fn count_ones(&self) -> usize {
        words::count_ones(&self.words)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        words::is_zero(&self.words)
    }

    #[inline]
    pub fn dot(&self, other: &BitVector) -> bool {
        assert_eq!(self.length, other.length);
        words::dot(&self.words, &other.words)
    }

    pub fn slice(&self, range: Range<usize>) -> BitVector {
        assert!(range.end <= self.length);
        let mut part = BitVector { length: range.len(), words: smallvec![0; range.len().div_ceil(64)] };
        words::copy(&mut part.words, 0, &self.words, range.start, range.len());
        part
    }
}

impl AddAssign<&BitVector> for BitVector {
    #[inline]
    fn add_assign(&mut self, other: &BitVector) {
        assert_eq!(self.length, other.length);
        words::add(&mut self.words, &other.words);
    }
}

impl FromIterator<bool> for BitVector {
    fn from_iter<I: IntoIterator<Item = bool>>(entries: I) -> BitVector {
        let mut vector = BitVector::default();
        entries.into_iter().for_each(|entry| vector.push(entry));
        vector
    }
}
