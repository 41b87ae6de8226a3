//! Elimination and products over GF(2^n), on rows with several entries to a word.
//!
//! A row that is added to many others first gets a table of its multiples for each four bits of a factor, as in
//! Albrecht's Newton-John method. After that a row operation is a few exclusive ors of whole rows.

use super::{Matrix, Storage, filled};
use crate::algebra::kinds::Galois;
use crate::algebra::{Element, Result, Ring};
use crate::control::{self, Meter};

/// With fewer rows or columns, packing and tables cost more than they save.
const LEAST_SIDE: usize = if cfg!(test) { 3 } else { 8 };

/// How the entries of a field lie in a word: side by side from the low end, none across two words.
#[derive(Clone, Copy)]
pub struct Packing {
    bits: usize,
    per_word: usize,
    /// The highest bit of each entry.
    tops: u64,
    /// The generator's power that no longer fits.
    overflow: u64,
}

struct Rows {
    packing: Packing,
    /// Words in a row.
    width: usize,
    words: Vec<u64>,
}

/// Sixteen multiples of one row for each four bits of a factor.
struct Multiples {
    packing: Packing,
    width: usize,
    words: Vec<u64>,
}

impl Packing {
    /// `None` unless the ring is such a field, and a matrix of this shape gains by it.
    pub fn of(ring: &Ring, rows: usize, columns: usize) -> Result<Option<Packing>> {
        let bits = ring.downcast().and_then(Galois::bits_in_word);
        let Some(bits) = bits.filter(|_| rows.min(columns) >= LEAST_SIDE) else { return Ok(None) };
        let (per_word, overflow) = (64 / bits, ring.power(&ring.generator(0)?, &bits.into())?.word());
        let tops = (1..=per_word).map(|count| 1 << (count * bits - 1)).sum();
        Ok(Some(Packing { bits, per_word, tops, overflow }))
    }

    #[inline(always)]
    fn times_generator(self, word: u64) -> u64 {
        ((word & !self.tops) << 1) ^ (((word & self.tops) >> (self.bits - 1)) * self.overflow)
    }

    /// The word of a row that has this column, and the entry's place in it.
    #[inline(always)]
    fn locate(self, column: usize) -> (usize, usize) {
        (column / self.per_word, column % self.per_word * self.bits)
    }

    #[inline(always)]
    fn entry(self, word: u64, shift: usize) -> u64 {
        word >> shift & u64::MAX >> (64 - self.bits)
    }

    fn zero(self, rows: usize, columns: usize) -> Result<Rows> {
        let width = columns.div_ceil(self.per_word);
        Ok(Rows { packing: self, width, words: filled(0, rows.saturating_mul(width))? })
    }

    fn pack(self, entries: &[u64], columns: usize) -> Result<Rows> {
        let mut packed = self.zero(entries.len() / columns, columns)?;
        let groups = entries.chunks(columns).flat_map(|row| row.chunks(self.per_word));
        for (word, group) in packed.words.iter_mut().zip(groups) {
            *word = group.iter().zip((0..).step_by(self.bits)).map(|(entry, shift)| entry << shift).sum();
        }
        Ok(packed)
    }

    /// As [`Matrix::gauss`], on the entries of a matrix over `ring`.
    pub fn gauss(
        self,
        ring: &Ring,
        entries: &mut [u64],
        columns: usize,
        reduced: bool,
        meter: &Meter,
    ) -> Result<(Vec<usize>, Element)> {
        let (mut packed, row_count) = (self.pack(entries, columns)?, entries.len() / columns);
        let (width, mut multiples) = (packed.width, Multiples::new(self, packed.width)?);
        let (mut pivots, mut determinant) = (Vec::new(), ring.one());
        for column in 0..columns {
            control::check()?;
            let (top, (start, shift)) = (pivots.len(), self.locate(column));
            let leading = |row: usize| self.entry(packed.words[row * width + start], shift);
            let Some(found) = (top..row_count).find(|&row| leading(row) != 0) else { continue };
            let pivot = Element::Word(leading(found));
            (start..width).for_each(|word| packed.words.swap(found * width + word, top * width + word));
            let pivot_row = &mut packed.words[top * width..][start..width];
            multiples.scale(pivot_row, ring.invert(&pivot)?.word());
            multiples.tabulate(pivot_row);
            for (row, words) in packed.words.chunks_mut(width).enumerate().skip(if reduced { 0 } else { top }) {
                let factor = if row == top { 0 } else { self.entry(words[start], shift) };
                multiples.add_to(&mut words[start..], factor);
            }
            determinant = ring.multiply(&determinant, &pivot)?;
            meter.add((row_count - top) * (columns - column));
            pivots.push(column);
        }
        packed.unpack(entries, columns);
        Ok((pivots, determinant))
    }

    /// The right factor has `columns` columns, and at least one row.
    pub fn product(self, ring: &Ring, left: &[u64], right: &[u64], columns: usize, meter: &Meter) -> Result<Matrix> {
        let (inner, right) = (right.len() / columns, self.pack(right, columns)?);
        let rows = left.len() / inner;
        let (mut product, mut multiples) = (self.zero(rows, columns)?, Multiples::new(self, right.width)?);
        for (place, source) in right.words.chunks(right.width).enumerate() {
            control::check()?;
            meter.set((rows * columns / inner * place) as u64);
            multiples.tabulate(source);
            for (target, factors) in product.words.chunks_mut(right.width).zip(left.chunks(inner)) {
                multiples.add_to(target, factors[place]);
            }
        }
        let mut entries = filled(0, rows.saturating_mul(columns))?;
        product.unpack(&mut entries, columns);
        Ok(Matrix { ring: ring.clone(), rows, columns, storage: Storage::Words(entries) })
    }
}

impl Rows {
    fn unpack(&self, entries: &mut [u64], columns: usize) {
        let groups = entries.chunks_mut(columns).flat_map(|row| row.chunks_mut(self.packing.per_word));
        for (&word, group) in self.words.iter().zip(groups) {
            for (entry, shift) in group.iter_mut().zip((0..).step_by(self.packing.bits)) {
                *entry = self.packing.entry(word, shift);
            }
        }
    }
}

impl Multiples {
    fn new(packing: Packing, width: usize) -> Result<Multiples> {
        Ok(Multiples { packing, width, words: filled(0, 16 * packing.bits.div_ceil(4) * width)? })
    }

    /// Multiplies a row by Horner's rule, which is cheaper than tables for one product.
    fn scale(&self, row: &mut [u64], factor: u64) {
        for word in row {
            let term = |bit: usize| *word & (factor >> bit & 1).wrapping_neg();
            *word = (0..self.packing.bits).rev().fold(0, |total, bit| self.packing.times_generator(total) ^ term(bit));
        }
    }

    fn tabulate(&mut self, row: &[u64]) {
        let (width, mut power) = (row.len(), row.to_vec());
        self.width = width;
        for table in self.words.chunks_exact_mut(16 * width).take(self.packing.bits.div_ceil(4)) {
            table[..width].fill(0);
            for half in [1, 2, 4, 8] {
                let (known, new) = table.split_at_mut(half * width);
                for (known, new) in known.chunks_exact(width).zip(new.chunks_exact_mut(width)) {
                    new.iter_mut().zip(known).zip(&power).for_each(|((new, known), power)| *new = known ^ power);
                }
                power.iter_mut().for_each(|word| *word = self.packing.times_generator(*word));
            }
        }
    }

    #[inline]
    fn add_to(&self, target: &mut [u64], mut factor: u64) {
        let mut table = 0;
        while factor != 0 {
            let source = &self.words[(table + (factor & 15) as usize) * self.width..];
            target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
            (factor, table) = (factor >> 4, table + 16);
        }
    }
}
