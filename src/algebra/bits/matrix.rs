//! The storage of matrices over GF(2), and the operations that make one pass over it.

use super::{BitVector, words};
use crate::control::{self, Stop};
use std::ops::{AddAssign, Range};

/// Rows follow one another, each in `stride = ⌈columns / 64⌉` words. With 70 columns:
///
/// ```text
///          word 0        word 1                   word 2        word 3
///        ┌─────────────┬─────────┬───────────┐  ┌─────────────┬─────────┬───────────┐
/// row 0  │ 0 …      63 │ 64 … 69 │ 58 zeros  │  │ 0 …      63 │ 64 … 69 │ 58 zeros  │  row 1
///        └─────────────┴─────────┴───────────┘  └─────────────┴─────────┴───────────┘
///         lowest bit first         padding
/// ```
///
/// The padding is always zero, so comparing, hashing and adding work on whole words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    rows: usize,
    columns: usize,
    pub(super) words: Vec<u64>,
}

impl BitMatrix {
    #[inline]
    pub fn zero(rows: usize, columns: usize) -> Result<BitMatrix, Stop> {
        Ok(BitMatrix { rows, columns, words: words::zeroed(rows.saturating_mul(columns.div_ceil(64)))? })
    }

    pub fn identity(size: usize) -> Result<BitMatrix, Stop> {
        let mut matrix = BitMatrix::zero(size, size)?;
        (0..size).for_each(|index| matrix.set(index, index, true));
        Ok(matrix)
    }

    /// `entry` is given a row and a column, row by row.
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> bool,
    ) -> Result<BitMatrix, Stop> {
        let mut matrix = BitMatrix::zero(rows, columns)?;
        for (row, words) in matrix.rows_mut().enumerate() {
            control::check()?;
            (0..columns).for_each(|column| words[column / 64] |= u64::from(entry(row, column)) << (column % 64));
        }
        Ok(matrix)
    }

    pub fn random(rows: usize, columns: usize, mut random_word: impl FnMut() -> u64) -> Result<BitMatrix, Stop> {
        let mut matrix = BitMatrix::zero(rows, columns)?;
        for row in matrix.rows_mut() {
            control::check()?;
            row.fill_with(&mut random_word);
            words::clear_padding(row, columns);
        }
        Ok(matrix)
    }

    /// A clone that keeps to the memory budget.
    pub fn try_clone(&self) -> Result<BitMatrix, Stop> {
        let mut copy = BitMatrix::zero(self.rows, self.columns)?;
        copy.words.copy_from_slice(&self.words);
        Ok(copy)
    }

    #[inline]
    pub fn row_count(&self) -> usize {
        self.rows
    }

    #[inline]
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// The number of words in a row.
    #[inline]
    pub(super) fn stride(&self) -> usize {
        self.columns.div_ceil(64)
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride()..][..self.stride()]
    }

    /// The padding must stay zero.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let stride = self.stride();
        &mut self.words[row * stride..][..stride]
    }

    /// Yields nothing if there are no columns.
    #[inline]
    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u64]> {
        let stride = self.stride().max(1);
        self.words.chunks_exact_mut(stride)
    }

    #[inline]
    pub fn row_vector(&self, row: usize) -> BitVector {
        BitVector::from_words(self.columns, self.row(row))
    }

    pub fn column_vector(&self, column: usize) -> BitVector {
        (0..self.rows).map(|row| self.get(row, column)).collect()
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> bool {
        assert!(column < self.columns);
        words::get(self.row(row), column)
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: bool) {
        assert!(column < self.columns);
        words::set(self.row_mut(row), column, value);
    }

    pub fn is_zero(&self) -> bool {
        words::is_zero(&self.words)
    }

    pub fn count_ones(&self) -> usize {
        words::count_ones(&self.words)
    }

    #[inline]
    fn two_rows(&mut self, first: usize, second: usize) -> [&mut [u64]; 2] {
        let stride = self.stride();
        let ranges = [first, second].map(|row| row * stride..(row + 1) * stride);
        self.words.get_disjoint_mut(ranges).expect("two different rows")
    }

    #[inline]
    pub fn swap_rows(&mut self, first: usize, second: usize) {
        if first != second {
            let [first, second] = self.two_rows(first, second);
            first.swap_with_slice(second);
        }
    }

    /// Adds row `source` to row `target`.
    #[inline]
    pub fn add_row(&mut self, target: usize, source: usize) {
        if target == source {
            return self.row_mut(target).fill(0);
        }
        let [target, source] = self.two_rows(target, source);
        words::add(target, source);
    }

    /// Drops all rows but the first `count`.
    pub fn truncate_rows(&mut self, count: usize) {
        self.rows = self.rows.min(count);
        self.words.truncate(self.rows * self.stride());
    }

    pub fn submatrix(&self, rows: Range<usize>, columns: Range<usize>) -> Result<BitMatrix, Stop> {
        assert!(rows.end <= self.rows && columns.end <= self.columns);
        let mut part = BitMatrix::zero(rows.len(), columns.len())?;
        for (target, row) in part.rows_mut().zip(rows) {
            words::prefetch(
                &self.row((row + words::ROWS_AHEAD).min(self.rows - 1))[columns.start / 64..columns.end.div_ceil(64)],
            );
            words::copy(target, 0, self.row(row), columns.start, columns.len());
        }
        Ok(part)
    }

    /// The given rows, in any order and with any repeats.
    pub fn select_rows(&self, rows: &[usize]) -> Result<BitMatrix, Stop> {
        let mut part = BitMatrix::zero(rows.len(), self.columns)?;
        part.rows_mut().zip(rows).for_each(|(target, &row)| target.copy_from_slice(self.row(row)));
        Ok(part)
    }

    /// The given columns, in any order and with any repeats.
    pub fn select_columns(&self, columns: &[usize]) -> Result<BitMatrix, Stop> {
        let mut part = BitMatrix::zero(self.rows, columns.len())?;
        let runs: Vec<&[usize]> = columns.chunk_by(|&left, &right| left + 1 == right).collect();
        for (row, target) in part.rows_mut().enumerate() {
            control::check()?;
            let mut to = 0;
            for run in &runs {
                words::copy(target, to, self.row(row), run[0], run.len());
                to += run.len();
            }
        }
        Ok(part)
    }

    /// Overwrites the entries from (`row`, `column`) on with `block`.
    pub fn set_block(&mut self, row: usize, column: usize, block: &BitMatrix) {
        assert!(row + block.rows <= self.rows && column + block.columns <= self.columns);
        for (index, source) in block.words.chunks_exact(block.stride().max(1)).enumerate() {
            words::copy(self.row_mut(row + index), column, source, 0, block.columns);
        }
    }

    pub fn stack(&self, below: &BitMatrix) -> Result<BitMatrix, Stop> {
        assert_eq!(self.columns, below.columns);
        let mut whole = BitMatrix::zero(self.rows.saturating_add(below.rows), self.columns)?;
        let (top, bottom) = whole.words.split_at_mut(self.words.len());
        top.copy_from_slice(&self.words);
        bottom.copy_from_slice(&below.words);
        Ok(whole)
    }

    pub fn augment(&self, right: &BitMatrix) -> Result<BitMatrix, Stop> {
        assert_eq!(self.rows, right.rows);
        let mut whole = BitMatrix::zero(self.rows, self.columns.saturating_add(right.columns))?;
        whole.set_block(0, 0, self);
        whole.set_block(0, self.columns, right);
        Ok(whole)
    }

    /// The matrix times a column.
    pub fn times_vector(&self, vector: &BitVector) -> Result<BitVector, Stop> {
        assert_eq!(self.columns, vector.len());
        let mut product = BitVector::zero(self.rows)?;
        let (target, source) = (product.words_mut(), vector.words());
        for (index, row) in self.words.chunks_exact(self.stride().max(1)).enumerate() {
            target[index / 64] |= u64::from(words::dot(row, source)) << (index % 64);
        }
        Ok(product)
    }

    /// A row times the matrix.
    pub fn vector_times(&self, vector: &BitVector) -> Result<BitVector, Stop> {
        assert_eq!(self.rows, vector.len());
        let mut product = BitVector::zero(self.columns)?;
        let target = product.words_mut();
        vector.ones().for_each(|row| words::add(target, self.row(row)));
        Ok(product)
    }
}

impl AddAssign<&BitMatrix> for BitMatrix {
    fn add_assign(&mut self, other: &BitMatrix) {
        assert_eq!((self.rows, self.columns), (other.rows, other.columns));
        words::add(&mut self.words, &other.words);
    }
}
