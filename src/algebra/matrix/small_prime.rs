//! Elimination and products modulo a small number, where many products add up in a word before it is reduced.

use super::{Matrix, Storage, filled};
use crate::algebra::kinds::Residues;
use crate::algebra::processor::Processor;
use crate::algebra::{Result, Ring};
use crate::control::{self, Meter};

/// With fewer columns there is nothing to gain.
const LEAST_COLUMNS: usize = if cfg!(test) { 3 } else { 16 };

#[derive(Clone, Copy)]
pub struct SmallModulus {
    pub modulus: u64,
    /// How many products may be added to a reduced entry.
    room: usize,
    processor: Processor,
}

impl SmallModulus {
    pub const GREATEST: u64 = 1 << 30;

    /// `None` unless the ring is such residues, and a matrix of this width gains by it.
    pub fn of(ring: &Ring, columns: usize) -> Option<SmallModulus> {
        (columns >= LEAST_COLUMNS && ring.is::<Residues>()).then_some(())?;
        u64::try_from(ring.characteristic()).ok().filter(|&modulus| modulus <= SmallModulus::GREATEST).map(Self::new)
    }

    pub fn new(modulus: u64) -> SmallModulus {
        let room = usize::try_from(u64::MAX / (modulus * modulus) - 1).unwrap_or(usize::MAX);
        SmallModulus { modulus, room, processor: Processor::detect() }
    }

    /// Of a reduced number other than zero, modulo a prime.
    pub fn invert(self, number: u64) -> u64 {
        let (mut remainders, mut factors) = ((self.modulus as i64, number as i64), (0, 1));
        while remainders.1 != 0 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            factors = (factors.1, factors.0 - quotient * factors.1);
        }
        factors.0.rem_euclid(self.modulus as i64) as u64
    }

    fn reduce(self, entries: &mut [u64]) {
        entries.iter_mut().for_each(|entry| *entry %= self.modulus);
    }

    /// `target += factor * source`, where the factor and the source are reduced.
    fn accumulate(self, target: &mut [u64], source: &[u64], factor: u64) {
        // Halves of words, for which there is a vector multiplication.
        let low = |word: u64| word & u64::from(u32::MAX);
        if factor != 0 {
            self.processor.run(
                #[inline(always)]
                || {
                    for (target, &source) in target.iter_mut().zip(source) {
                        *target += low(factor) * low(source);
                    }
                },
            );
        }
    }

    /// As [`Matrix::gauss`], modulo a prime.
    pub fn gauss(self, entries: &mut [u64], columns: usize, reduced: bool, meter: &Meter) -> Result<(Vec<usize>, u64)> {
        let (modulus, rows) = (self.modulus, entries.len() / columns);
        let (mut pivots, mut determinant, mut pivot_row) = (Vec::new(), 1, Vec::new());
        for column in 0..columns {
            let top = pivots.len();
            let is_pivot = |row: &usize| !entries[row * columns + column].is_multiple_of(modulus);
            let Some(found) = (top..rows).find(is_pivot) else { continue };
            (0..columns).for_each(|place| entries.swap(found * columns + place, top * columns + place));
            let own = &mut entries[top * columns..][column..columns];
            let pivot = own[0] % modulus;
            let inverse = self.invert(pivot);
            own.iter_mut().for_each(|entry| *entry = *entry % modulus * inverse % modulus);
            own.clone_into(&mut pivot_row);
            for (row, target) in entries.chunks_mut(columns).enumerate().skip(if reduced { 0 } else { top }) {
                control::check()?;
                if top % self.room == self.room - 1 {
                    self.reduce(&mut target[column..]);
                }
                let leading = target[column] % modulus;
                if row != top && leading != 0 {
                    self.accumulate(&mut target[column..], &pivot_row, modulus - leading);
                }
            }
            determinant = determinant * if found == top { pivot } else { modulus - pivot } % modulus;
            meter.add((rows - top) * (columns - column));
            pivots.push(column);
        }
        self.reduce(entries);
        Ok((pivots, determinant))
    }

    /// The right factor has `columns` columns, and at least one row.
    pub fn product(self, ring: &Ring, left: &[u64], right: &[u64], columns: usize, meter: &Meter) -> Result<Matrix> {
        /// So many rows of the product share each pass over the right factor.
        const BAND: usize = 8;
        let inner = right.len() / columns;
        let rows = left.len() / inner;
        let mut product = filled(0, rows.saturating_mul(columns))?;
        for (band, factors) in product.chunks_mut(BAND * columns).zip(left.chunks(BAND * inner)) {
            for (place, source) in right.chunks(columns).enumerate() {
                control::check()?;
                if place % self.room == self.room - 1 {
                    self.reduce(band);
                }
                for (target, factors) in band.chunks_mut(columns).zip(factors.chunks(inner)) {
                    self.accumulate(target, source, factors[place]);
                }
            }
            self.reduce(band);
            meter.add(band.len());
        }
        Ok(Matrix { ring: ring.clone(), rows, columns, storage: Storage::Words(product) })
    }
}
