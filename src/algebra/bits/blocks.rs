//! Block-recursive elimination, which leaves nearly all its work to products.
//!
//! The left half of the columns is eliminated, its row operations are replayed on the right half, and that is
//! eliminated in turn. The recursion ends at one word, whose pivot rows are reduced among themselves. A row below is
//! then cleared by adding exactly the pivot rows in whose columns it has ones, so its word stays as the record of
//! what to replay, until the end:
//!
//! ```text
//!  word    0   1   2
//!        ┌───┬───────┐
//!        │ I │     U │   I  a block's pivot rows: the identity, in the pivots' columns
//!        ├───┼───┐   │   U  the rest of the echelon form
//!        │   │ I │   │   L  the record
//!        │ L └───┴───┤
//!        └───────────┘
//! ```

use super::product::{add_product, meter};
use super::tuning::Tuning;
use super::{BitMatrix, words};
use crate::control::{self, Stop};
use std::ops::Range;

/// The pivots that lie in one word.
struct Block {
    word: usize,
    /// Their columns within the word.
    mask: u64,
    rows: Range<usize>,
    /// What the rows were multiplied by to reduce them among themselves, if they needed it.
    transform: Option<BitMatrix>,
}

/// The pivot rows of consecutive blocks.
fn rows_of(blocks: &[Block]) -> Range<usize> {
    blocks[0].rows.start..blocks[blocks.len() - 1].rows.end
}

/// Brings `matrix` to an echelon form, and returns the pivots' columns.
pub fn echelonize(matrix: &mut BitMatrix, is_reduced: bool, tuning: &Tuning) -> Result<Vec<usize>, Stop> {
    let mut blocks = Vec::new();
    let stride = matrix.stride();
    // The work at full rank, in squares of 64 by 64.
    let (height, width) = (matrix.row_count() as f64 / 64.0, stride as f64);
    let rank = height.min(width);
    let forward = rank * (height * width - (height + width) * rank / 2.0 + rank * rank / 3.0);
    let backward = if is_reduced { rank * rank * (width - rank) / 2.0 } else { 0.0 };
    let _meter = meter("elimination", 64.0 * (forward + backward));
    let mut elimination = Elimination { matrix, tuning };
    elimination.eliminate(0..stride, &mut blocks)?;
    elimination.erase_record(&blocks);
    if is_reduced && blocks.len() > 1 {
        elimination.reduce(&blocks)?;
    }
    Ok(blocks.iter().flat_map(|block| words::set_bits(block.mask).map(|bit| 64 * block.word + bit)).collect())
}

struct Elimination<'a> {
    matrix: &'a mut BitMatrix,
    tuning: &'a Tuning,
}

impl Elimination<'_> {
    fn eliminate(&mut self, words: Range<usize>, blocks: &mut Vec<Block>) -> Result<(), Stop> {
        control::check()?;
        let rank = blocks.last().map_or(0, |block| block.rows.end);
        if rank == self.matrix.row_count() || words.is_empty() {
            return Ok(());
        }
        if words.len() == 1 {
            blocks.extend(self.eliminate_word(words.start, rank)?);
            return Ok(());
        }
        // Rounding the left half up keeps most products a whole number of panels wide.
        let half = words.len().div_ceil(2);
        let middle = words.start + if half > 8 { half.next_multiple_of(8) } else { half.next_power_of_two() };
        let known = blocks.len();
        self.eliminate(words.start..middle, blocks)?;
        let found = &blocks[known..];
        if !found.is_empty() {
            self.replay(found, middle..words.end)?;
            self.clear_below(found, rows_of(found).end..self.matrix.row_count(), middle..words.end)?;
        }
        self.eliminate(middle..words.end, blocks)
    }

    /// Moves a basis of this word of the rows from `first` on to their top, and reduces it within the word.
    fn eliminate_word(&mut self, word: usize, first: usize) -> Result<Option<Block>, Stop> {
        let every_column = words::low_mask((self.matrix.column_count() - 64 * word).min(64));
        // For each pivot's column, its reduced word and which of the chosen rows add up to that.
        let (mut reduced, mut recipes) = ([0u64; 64], [0u64; 64]);
        let (mut mask, mut count) = (0, 0);
        for row in first..self.matrix.row_count() {
            control::check()?;
            let entries = self.matrix.row(row)[word];
            let sum = |parts: &[u64; 64]| words::set_bits(entries & mask).fold(0, |sum, bit| sum ^ parts[bit]);
            let rest = entries ^ sum(&reduced);
            if rest == 0 {
                continue;
            }
            let (pivot, recipe) = (rest.trailing_zeros() as usize, sum(&recipes) | 1 << count);
            for bit in 0..pivot {
                let has_pivot = (reduced[bit] >> pivot & 1).wrapping_neg();
                reduced[bit] ^= rest & has_pivot;
                recipes[bit] ^= recipe & has_pivot;
            }
            (reduced[pivot], recipes[pivot]) = (rest, recipe);
            self.matrix.swap_rows(first + count, row);
            (mask, count) = (mask | 1 << pivot, count + 1);
            if mask == every_column {
                break;
            }
        }
        if count == 0 {
            return Ok(None);
        }
        let mut transform = BitMatrix::zero(count, count)?;
        for (index, bit) in words::set_bits(mask).enumerate() {
            self.matrix.row_mut(first + index)[word] = reduced[bit];
            transform.words[index] = recipes[bit];
        }
        let is_needed = transform.words.iter().enumerate().any(|(index, &recipe)| recipe != 1 << index);
        Ok(Some(Block { word, mask, rows: first..first + count, transform: is_needed.then_some(transform) }))
    }

    /// Does to `words` of the blocks' pivot rows what was done to find them.
    fn replay(&mut self, blocks: &[Block], words: Range<usize>) -> Result<(), Stop> {
        if let [block] = blocks {
            let Some(transform) = &block.transform else { return Ok(()) };
            let mut before = BitMatrix::zero(block.rows.len(), 64 * words.len())?;
            let mut rows = self.matrix.part_mut(block.rows.clone(), words);
            before.window_mut().add(rows.whole());
            rows.clear();
            return add_product(&mut rows, transform.window(), before.window(), self.tuning);
        }
        let (upper, lower) = blocks.split_at(blocks.len() / 2);
        self.replay(upper, words.clone())?;
        self.clear_below(upper, rows_of(lower), words.clone())?;
        self.replay(lower, words)
    }

    /// Adds the blocks' pivot rows to `words` of the `rows` right below them, as the record says.
    fn clear_below(&mut self, blocks: &[Block], rows: Range<usize>, words: Range<usize>) -> Result<(), Stop> {
        let record = self.pivot_columns(blocks, rows.clone())?;
        let pivot_rows = rows_of(blocks);
        let (pivots, mut below) = self.matrix.part_mut(pivot_rows.start..rows.end, words).split(pivot_rows.len());
        add_product(&mut below, record.window(), pivots.whole(), self.tuning)
    }

    fn pivot_columns(&self, blocks: &[Block], rows: Range<usize>) -> Result<BitMatrix, Stop> {
        let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
        if rows_of(blocks).len() == 64 * (last.word + 1 - first.word) {
            return self.matrix.submatrix(rows, 64 * first.word..64 * (last.word + 1));
        }
        let masks: Vec<(usize, u64)> = blocks.iter().map(|block| (block.word, block.mask)).collect();
        self.gather(&masks, rows)
    }

    /// The columns that `masks` pick from their words, moved together. No mask is zero.
    fn gather(&self, masks: &[(usize, u64)], rows: Range<usize>) -> Result<BitMatrix, Stop> {
        let count = masks.iter().map(|(_, mask)| mask.count_ones() as usize).sum();
        let mut gathered = BitMatrix::zero(rows.len(), count)?;
        let processor = self.tuning.processor;
        processor.run(
            #[inline(always)]
            || {
                for (target, row) in gathered.rows_mut().zip(rows) {
                    control::check()?;
                    let (source, mut position) = (self.matrix.row(row), 0);
                    for &(word, mask) in masks {
                        let bits =
                            if mask == u64::MAX { source[word] } else { processor.extract_bits(source[word], mask) };
                        words::add_short(target, position, bits, mask.count_ones() as usize);
                        position += mask.count_ones() as usize;
                    }
                }
                Ok(())
            },
        )?;
        Ok(gathered)
    }

    fn erase_record(&mut self, blocks: &[Block]) {
        let Some(last) = blocks.last() else { return };
        for block in blocks {
            block.rows.clone().for_each(|row| self.matrix.row_mut(row)[..block.word].fill(0));
        }
        self.matrix.part_mut(last.rows.end..usize::MAX, 0..last.word + 1).clear();
    }

    /// Clears the entries above the pivots. Only the columns without a pivot take any arithmetic.
    fn reduce(&mut self, blocks: &[Block]) -> Result<(), Stop> {
        let mut free = vec![u64::MAX; self.matrix.stride()];
        words::clear_padding(&mut free, self.matrix.column_count());
        blocks.iter().for_each(|block| free[block.word] ^= block.mask);
        let masks: Vec<(usize, u64)> = free.into_iter().enumerate().filter(|&(_, mask)| mask != 0).collect();
        let mut values = self.gather(&masks, rows_of(blocks))?;
        self.substitute_back(blocks, &mut values)?;

        let processor = self.tuning.processor;
        let pivots = blocks.iter().flat_map(|block| words::set_bits(block.mask).map(|bit| 64 * block.word + bit));
        for (row, pivot) in pivots.enumerate() {
            control::check()?;
            let (target, source, mut position) = (self.matrix.row_mut(row), values.row(row), 0);
            target[pivot / 64..].fill(0);
            processor.run(
                #[inline(always)]
                || {
                    for &(word, mask) in &masks {
                        let bits = words::read_short(source, position, mask.count_ones() as usize);
                        target[word] = if mask == u64::MAX { bits } else { processor.deposit_bits(bits, mask) };
                        position += mask.count_ones() as usize;
                    }
                },
            );
            words::flip(target, pivot);
        }
        Ok(())
    }

    /// Reduces the blocks' rows among themselves in `values`, which holds the columns without a pivot.
    fn substitute_back(&self, blocks: &[Block], values: &mut BitMatrix) -> Result<(), Stop> {
        let (upper, lower) = blocks.split_at(blocks.len() / 2);
        if upper.is_empty() {
            return Ok(());
        }
        self.substitute_back(lower, values)?;
        // The lower rows are zero to the left of their first word.
        let first_word = (64 * lower[0].word - lower[0].rows.start) / 64;
        if first_word < values.stride() {
            let factors = self.pivot_columns(lower, rows_of(upper))?;
            let (mut above, below) =
                values.part_mut(rows_of(blocks), first_word..usize::MAX).split(rows_of(upper).len());
            add_product(&mut above, factors.window(), below.whole(), self.tuning)?;
        }
        self.substitute_back(upper, values)
    }
}
