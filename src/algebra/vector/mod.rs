//! Vectors over any ring. Over GF(2) they are bit-packed, and short ones need no allocation.

mod span;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Ordering;

use fastrand::Rng;
pub use span::Span;

use super::bits::BitVector;
use super::{Element, Operation, Result, Ring};
use crate::control;

/// Operations on two vectors expect the same ring and the same length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vector {
    ring: Ring,
    entries: Entries,
}

#[derive(Debug, PartialEq, Eq)]
enum Entries {
    Bits(BitVector),
    Elements(Vec<Element>),
}

impl Clone for Entries {
    #[inline]
    fn clone(&self) -> Entries {
        match self {
            // This copies the words at once, where `clone` would take them one by one.
            Entries::Bits(bits) => Entries::Bits(BitVector::from_words(bits.len(), bits.words())),
            Entries::Elements(elements) => Entries::Elements(elements.clone()),
        }
    }
}

impl From<BitVector> for Vector {
    #[inline]
    fn from(bits: BitVector) -> Vector {
        Vector { ring: Ring::gf2(), entries: Entries::Bits(bits) }
    }
}

impl Vector {
    pub fn zero(ring: &Ring, length: usize) -> Result<Vector> {
        let entries = if *ring == Ring::gf2() {
            Entries::Bits(BitVector::zero(length)?)
        } else {
            control::reserve::<Element>(length)?;
            Entries::Elements(vec![ring.zero(); length])
        };
        Ok(Vector { ring: ring.clone(), entries })
    }

    /// The vector whose entry at each position is `entry(position)`.
    #[inline]
    pub fn from_fn<E: From<super::Error>>(
        ring: &Ring,
        length: usize,
        mut entry: impl FnMut(usize) -> std::result::Result<Element, E>,
    ) -> std::result::Result<Vector, E> {
        let mut vector = Vector::zero(ring, length)?;
        for position in 0..length {
            if position % 256 == 255 {
                control::check().map_err(super::Error::from)?;
            }
            vector.set(position, entry(position)?);
        }
        Ok(vector)
    }

    pub fn random(ring: &Ring, length: usize, generator: &mut Rng) -> Result<Vector> {
        if *ring == Ring::gf2() {
            return Ok(BitVector::random(length, || generator.u64(..))?.into());
        }
        Vector::from_fn(ring, length, |_| ring.random(generator))
    }

    #[inline]
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    #[inline]
    pub fn length(&self) -> usize {
        match &self.entries {
            Entries::Bits(bits) => bits.len(),
            Entries::Elements(elements) => elements.len(),
        }
    }

    /// The packed entries of a vector over GF(2).
    #[inline]
    pub fn bits(&self) -> Option<&BitVector> {
        if let Entries::Bits(bits) = &self.entries { Some(bits) } else { None }
    }

    #[inline]
    pub fn get(&self, position: usize) -> Element {
        match &self.entries {
            Entries::Bits(bits) => Element::Word(bits.get(position).into()),
            Entries::Elements(elements) => elements[position].clone(),
        }
    }

    #[inline]
    pub fn set(&mut self, position: usize, entry: Element) {
        match &mut self.entries {
            Entries::Bits(bits) => bits.set(position, !entry.is_zero()),
            Entries::Elements(elements) => elements[position] = entry,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Element> {
        (0..self.length()).map(|position| self.get(position))
    }

    /// The positions of the entries that are not zero.
    pub fn support(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(self.next_nonzero(0), |position| self.next_nonzero(position + 1))
    }

    /// The first position from `start` on whose entry is not zero.
    pub fn next_nonzero(&self, start: usize) -> Option<usize> {
        match &self.entries {
            Entries::Bits(bits) => (start / 64..bits.words().len()).find_map(|index| {
                let word = bits.words()[index] & u64::MAX << start.saturating_sub(index * 64);
                (word != 0).then(|| index * 64 + word.trailing_zeros() as usize)
            }),
            Entries::Elements(elements) => (start..self.length()).find(|&position| !elements[position].is_zero()),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.next_nonzero(0).is_none()
    }

    #[inline]
    pub fn weight(&self) -> usize {
        match &self.entries {
            Entries::Bits(bits) => bits.count_ones(),
            Entries::Elements(elements) => elements.iter().filter(|element| !element.is_zero()).count(),
        }
    }

    /// The same entries, converted to another ring.
    pub fn over(&self, ring: &Ring) -> Result<Cow<'_, Vector>> {
        if *ring == self.ring {
            return Ok(Cow::Borrowed(self));
        }
        Vector::from_fn(ring, self.length(), |position| ring.convert(&self.ring, &self.get(position))).map(Cow::Owned)
    }

    /// The entries at a run of adjacent positions.
    pub fn part(&self, range: std::ops::Range<usize>) -> Vector {
        let entries = match &self.entries {
            Entries::Bits(bits) => Entries::Bits(bits.slice(range)),
            Entries::Elements(elements) => Entries::Elements(elements[range].to_vec()),
        };
        Vector { ring: self.ring.clone(), entries }
    }

    /// Adds, subtracts or multiplies entry by entry.
    #[inline]
    pub fn pairwise(&self, operation: Operation, other: &Vector) -> Result<Vector> {
        let mut result = self.clone();
        match (&mut result.entries, &other.entries) {
            (Entries::Bits(bits), Entries::Bits(others)) => {
                for (word, other) in bits.words_mut().iter_mut().zip(others.words()) {
                    *word = if operation == Operation::Multiply { *word & other } else { *word ^ other };
                }
            }
            (Entries::Elements(elements), Entries::Elements(others)) => {
                for (element, other) in elements.iter_mut().zip(others) {
                    *element = operation.within(&self.ring, element, other)?;
                }
            }
            _ => unreachable!("vectors over one ring are stored alike"),
        }
        Ok(result)
    }

    /// `self += factor * other`
    pub fn add_multiple(&mut self, factor: &Element, other: &Vector) -> Result<()> {
        match (&mut self.entries, &other.entries) {
            _ if factor.is_zero() => {}
            (Entries::Bits(bits), Entries::Bits(others)) => *bits += others,
            (Entries::Elements(elements), Entries::Elements(others)) => {
                for (element, other) in elements.iter_mut().zip(others).filter(|pair| !pair.1.is_zero()) {
                    *element = self.ring.add(element, &self.ring.multiply(factor, other)?)?;
                }
            }
            _ => unreachable!("vectors over one ring are stored alike"),
        }
        Ok(())
    }

    pub fn scaled(&self, factor: &Element) -> Result<Vector> {
        let mut result = Vector::zero(&self.ring, self.length())?;
        result.add_multiple(factor, self).map(|()| result)
    }

    #[inline]
    pub fn dot(&self, other: &Vector) -> Result<Element> {
        match (&self.entries, &other.entries) {
            (Entries::Bits(left), Entries::Bits(right)) => Ok(Element::Word(left.dot(right).into())),
            (Entries::Elements(left), Entries::Elements(right)) => {
                self.ring.sum_of_products(&left.iter().zip(right).collect::<Vec<_>>())
            }
            _ => unreachable!("vectors over one ring are stored alike"),
        }
    }

    /// Subtracts the multiple of `row` that clears this vector at `position`, or over the integers makes it least.
    /// Gives the factor.
    pub fn eliminate(&mut self, position: usize, row: &Vector) -> Result<Element> {
        let entry = self.get(position);
        if entry.is_zero() {
            return Ok(entry);
        }
        let pivot = row.get(position);
        let factor = if self.ring.is_one(&pivot) { entry } else { self.ring.divide_with_remainder(&entry, &pivot)?.0 };
        self.add_multiple(&self.ring.negate(&factor)?, row).map(|()| factor)
    }

    /// Sage's order: lexicographic, but over GF(2) from the last entry back.
    pub fn compare(&self, other: &Vector) -> Ordering {
        if let (Some(left), Some(right)) = (self.bits(), other.bits()) {
            return left.words().iter().rev().cmp(right.words().iter().rev());
        }
        let mut orders = self.iter().zip(other.iter()).map(|(left, right)| self.ring.compare(&left, &right));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}
