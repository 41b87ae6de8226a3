//! Dense matrices over any ring. A vector is a matrix with one row.
//!
//! Operations on two matrices find the common ring themselves, and refuse wrong shapes with an error that names both.
//! Positions are the caller's to check.

mod arithmetic;
mod binary_field;
mod echelon;
mod integer_product;
mod invariants;
mod lattice;
mod rational;
mod shape;
mod small_prime;
mod solve;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub(super) use echelon::is_domain;
use fastrand::Rng;

use super::bits::BitMatrix;
use super::kinds::Integers;
use super::{Element, Error, Result, Ring};
use crate::control;

#[derive(Clone, Debug)]
pub struct Matrix {
    ring: Ring,
    rows: usize,
    columns: usize,
    storage: Storage,
}

/// Row after row. The ring decides the format, except that integers move to `Elements` when one outgrows `Small`.
#[derive(Clone, Debug, PartialEq)]
enum Storage {
    Bits(BitMatrix),
    Small(Vec<i32>),
    Words(Vec<u64>),
    Elements(Vec<Element>),
}

fn filled<T: Clone>(item: T, count: usize) -> Result<Vec<T>> {
    control::reserve::<T>(count)?;
    Ok(vec![item; count])
}

impl Matrix {
    pub fn zero(ring: &Ring, rows: usize, columns: usize) -> Result<Matrix> {
        // Even without entries, algorithms keep lists of rows or columns.
        control::reserve::<u8>(rows.max(columns))?;
        let count = rows.saturating_mul(columns);
        let storage = match ring.zero() {
            Element::Word(_) if *ring == Ring::gf2() => Storage::Bits(BitMatrix::zero(rows, columns)?),
            Element::Word(_) => Storage::Words(filled(0, count)?),
            _ if ring.is::<Integers>() => Storage::Small(filled(0, count)?),
            zero => Storage::Elements(filled(zero, count)?),
        };
        Ok(Matrix { ring: ring.clone(), rows, columns, storage })
    }

    pub fn identity(ring: &Ring, size: usize) -> Result<Matrix> {
        let mut matrix = Matrix::zero(ring, size, size)?;
        (0..size).try_for_each(|index| matrix.set(index, index, ring.one()))?;
        Ok(matrix)
    }

    /// `entry` is given a row and a column, row by row.
    pub fn from_fn(
        ring: &Ring,
        rows: usize,
        columns: usize,
        entry: &mut dyn FnMut(usize, usize) -> Result<Element>,
    ) -> Result<Matrix> {
        let mut matrix = Matrix::zero(ring, rows, columns)?;
        for row in 0..rows {
            control::check()?;
            for column in 0..columns {
                matrix.set(row, column, entry(row, column)?)?;
            }
        }
        Ok(matrix)
    }

    pub fn from_elements(ring: &Ring, rows: usize, columns: usize, elements: Vec<Element>) -> Result<Matrix> {
        assert_eq!(elements.len(), rows * columns);
        Matrix::from_fn(ring, rows, columns, &mut |row, column| Ok(elements[row * columns + column].clone()))
    }

    pub fn from_bits(bits: BitMatrix) -> Matrix {
        Matrix { ring: Ring::gf2(), rows: bits.row_count(), columns: bits.column_count(), storage: Storage::Bits(bits) }
    }

    /// Over the integers.
    pub fn from_small_integers(rows: usize, columns: usize, entries: Vec<i32>) -> Matrix {
        assert_eq!(entries.len(), rows * columns);
        Matrix { ring: Ring::integers(), rows, columns, storage: Storage::Small(entries) }
    }

    pub fn random(ring: &Ring, rows: usize, columns: usize, generator: &mut Rng) -> Result<Matrix> {
        if *ring == Ring::gf2() {
            return Ok(Matrix::from_bits(BitMatrix::random(rows, columns, || generator.u64(..))?));
        }
        Matrix::from_fn(ring, rows, columns, &mut |_, _| ring.random(generator))
    }

    /// A clone that keeps to the memory budget.
    pub fn try_clone(&self) -> Result<Matrix> {
        match &self.storage {
            Storage::Bits(bits) => return Ok(Matrix::from_bits(bits.try_clone()?)),
            Storage::Small(entries) => control::reserve::<i32>(entries.len())?,
            Storage::Words(entries) => control::reserve::<u64>(entries.len())?,
            Storage::Elements(entries) => control::reserve::<Element>(entries.len())?,
        }
        Ok(self.clone())
    }

    #[inline]
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Every matrix over GF(2) has them.
    #[inline]
    pub fn bits(&self) -> Option<&BitMatrix> {
        if let Storage::Bits(bits) = &self.storage { Some(bits) } else { None }
    }

    /// The entries, if they are integers that are kept in machine words.
    #[inline]
    pub fn small_integers(&self) -> Option<&[i32]> {
        if let Storage::Small(entries) = &self.storage { Some(entries) } else { None }
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Element {
        let place = row * self.columns + column;
        match &self.storage {
            Storage::Bits(bits) => Element::Word(bits.get(row, column).into()),
            Storage::Small(entries) => Element::Integer(entries[place].into()),
            Storage::Words(entries) => Element::Word(entries[place]),
            Storage::Elements(entries) => entries[place].clone(),
        }
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, element: Element) -> Result<()> {
        let place = row * self.columns + column;
        match &mut self.storage {
            Storage::Bits(bits) => bits.set(row, column, element.word() == 1),
            Storage::Words(entries) => entries[place] = element.word(),
            Storage::Elements(entries) => entries[place] = element,
            Storage::Small(entries) => match i32::try_from(element.integer()) {
                Ok(small) => entries[place] = small,
                Err(_) => {
                    let mut entries = self.elements()?.into_owned();
                    entries[place] = element;
                    self.storage = Storage::Elements(entries);
                }
            },
        }
        Ok(())
    }

    /// Row after row.
    pub fn entries(&self) -> impl Iterator<Item = Element> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| self.get(row, column)))
    }

    pub fn elements(&self) -> Result<Cow<'_, [Element]>> {
        if let Storage::Elements(entries) = &self.storage {
            return Ok(Cow::Borrowed(entries));
        }
        control::reserve::<Element>(self.rows * self.columns)?;
        Ok(self.entries().collect())
    }

    pub fn nonzero_count(&self) -> usize {
        match &self.storage {
            Storage::Bits(bits) => bits.count_ones(),
            _ => self.entries().filter(|entry| !entry.is_zero()).count(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.bits().map_or_else(|| self.entries().all(|entry| entry.is_zero()), BitMatrix::is_zero)
    }

    /// Converts each entry, unless the ring is the present one.
    pub fn over(&self, ring: &Ring) -> Result<Cow<'_, Matrix>> {
        if *ring == self.ring {
            return Ok(Cow::Borrowed(self));
        }
        self.map(ring, &mut |entry| ring.convert(&self.ring, &entry)).map(Cow::Owned)
    }

    pub fn change_ring(&self, ring: &Ring) -> Result<Matrix> {
        if *ring == self.ring { self.try_clone() } else { self.over(ring).map(Cow::into_owned) }
    }

    pub fn map(&self, ring: &Ring, image: &mut dyn FnMut(Element) -> Result<Element>) -> Result<Matrix> {
        Matrix::from_fn(ring, self.rows, self.columns, &mut |row, column| image(self.get(row, column)))
    }

    /// Sage's description of the space that the matrix lies in.
    pub fn space_name(&self) -> String {
        format!("Full MatrixSpace of {} by {} dense matrices over {}", self.rows, self.columns, self.ring)
    }

    pub fn require_square(&self) -> Result<()> {
        let message = || format!("self must be a square matrix, not {} x {}", self.rows, self.columns);
        if self.rows == self.columns { Ok(()) } else { Err(Error::Arithmetic(message())) }
    }

    /// Both matrices over their common ring, for an operation that `fits` their shapes.
    fn meet<'a>(&'a self, symbol: &str, other: &'a Matrix, fits: bool) -> Result<[Cow<'a, Matrix>; 2]> {
        match self.ring.common(&other.ring)? {
            Some(ring) if fits => Ok([self.over(&ring)?, other.over(&ring)?]),
            _ => {
                let (left, right) = (self.space_name(), other.space_name());
                Err(Error::Type(format!("unsupported operand parent(s) for {symbol}: '{left}' and '{right}'")))
            }
        }
    }

    /// Equality after coercion, where `==` wants one ring.
    pub fn equals(&self, other: &Matrix) -> Result<bool> {
        match self.ring.common(&other.ring)? {
            Some(ring) if self.has_shape_of(other) => Ok(self.over(&ring)? == other.over(&ring)?),
            _ => Ok(false),
        }
    }

    fn has_shape_of(&self, other: &Matrix) -> bool {
        (self.rows, self.columns) == (other.rows, other.columns)
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Matrix) -> bool {
        let is_one_format = self.small_integers().is_some() == other.small_integers().is_some();
        self.ring == other.ring
            && self.has_shape_of(other)
            && if is_one_format { self.storage == other.storage } else { self.entries().eq(other.entries()) }
    }
}
