//! The echelon form of what the pivots leave, from no more rows than it takes to see the degree fall.

use rayon::prelude::*;

use super::Allowance;
use super::sparse::{self, BLOCK_ROWS, Column};
use super::symbolic::{Matrix, Row};
use crate::algebra::bits::BitMatrix;
use crate::algebra::bits::words::{add, is_zero};
use crate::control::{self, Stop};
use crate::solve::engine::Halt;
use crate::solve::groebner::reduce::Pace;

/// Blocks are shared between threads if the matrix has this many entries.
const PARALLEL_ENTRIES: usize = 1 << 17;
/// What the tables of the dense elimination and vector instructions save, as a factor.
const DENSE_GAIN: usize = 48;

pub struct Elimination {
    /// Reduced, with no row of zeros, over the standard columns.
    pub echelon: BitMatrix,
    /// How many of the matrix's rows have been reduced by its pivots.
    pub rows_done: usize,
    /// The remainders that `echelon` does not cover yet, with no row of zeros.
    waiting: Vec<BitMatrix>,
    /// The value of `rows_done` at which the echelon form is next brought up to date.
    next_stop: usize,
}

impl Elimination {
    pub fn new(matrix: &Matrix) -> Result<Elimination, Stop> {
        let width = matrix.standard_terms.len();
        // The rank cannot pass the width, so further rows are needed only if these are far from independent.
        let next_stop = (width + 1).next_multiple_of(BLOCK_ROWS);
        Ok(Elimination { echelon: BitMatrix::zero(0, width)?, rows_done: 0, waiting: Vec::new(), next_stop })
    }

    pub fn rank(&self) -> usize {
        self.echelon.row_count()
    }

    /// Goes on until all rows are done, or one starts in a column that `is_enough` accepts. It can be called off.
    pub fn run(
        &mut self,
        matrix: &Matrix,
        is_enough: &dyn Fn(usize) -> bool,
        allowance: &mut Allowance,
        pace: &mut Pace,
    ) -> Result<(), Halt> {
        let width = matrix.standard_terms.len();
        let threads = if matrix.entry_count < PARALLEL_ENTRIES { 1 } else { rayon::current_num_threads() };
        let work_per_block = matrix.pivots.iter().map(|row| row.len()).sum::<usize>() + 16 * matrix.column_count();
        loop {
            let stop = self.next_stop.min(matrix.rows.len());
            while self.rows_done < stop {
                control::check()?;
                // The remainders are held twice while they are gathered.
                pace(2 * self.rows_held() * width / 8)?;
                let rows = &matrix.rows[self.rows_done..stop.min(self.rows_done + threads * BLOCK_ROWS)];
                allowance.spend(work_per_block * rows.len().div_ceil(BLOCK_ROWS))?;
                self.reduce(matrix, rows)?;
            }
            let height = self.rows_held();
            allowance.spend((height * width.div_ceil(64) / DENSE_GAIN).saturating_mul(height.min(width)))?;
            let last_lead = self.gather()?;
            if self.rank() == width {
                self.rows_done = matrix.rows.len();
            }
            if self.rows_done == matrix.rows.len() || last_lead.is_some_and(is_enough) {
                return Ok(());
            }
            self.next_stop *= 2;
        }
    }

    fn rows_held(&self) -> usize {
        self.rank() + self.waiting.iter().map(BitMatrix::row_count).sum::<usize>()
    }

    fn reduce(&mut self, matrix: &Matrix, rows: &[Row]) -> Result<(), Stop> {
        control::reserve::<Column>(2 * matrix.column_count() * rows.len().div_ceil(BLOCK_ROWS))?;
        let blocks: Vec<Vec<Column>> = if rows.len() <= BLOCK_ROWS {
            vec![sparse::reduce(matrix, rows)]
        } else {
            rows.par_chunks(BLOCK_ROWS).map(|block| sparse::reduce(matrix, block)).collect()
        };
        for (columns, block) in blocks.iter().zip(rows.chunks(BLOCK_ROWS)) {
            let mut transposed = BitMatrix::zero(columns.len(), block.len())?;
            columns.iter().enumerate().for_each(|(index, column)| add(transposed.row_mut(index), &column.0));
            let remainders = transposed.transpose()?;
            let nonzero: Vec<usize> = (0..block.len()).filter(|&row| !is_zero(remainders.row(row))).collect();
            if !nonzero.is_empty() {
                self.waiting.push(remainders.select_rows(&nonzero)?);
            }
        }
        self.rows_done += rows.len();
        Ok(())
    }

    /// Takes the waiting rows into the echelon form. If there were any, returns the column of its last pivot.
    fn gather(&mut self) -> Result<Option<usize>, Stop> {
        if self.waiting.is_empty() {
            return Ok(None);
        }
        let mut all = BitMatrix::zero(self.rows_held(), self.echelon.column_count())?;
        all.set_block(0, 0, &self.echelon);
        let mut filled = self.rank();
        for block in self.waiting.drain(..) {
            all.set_block(filled, 0, &block);
            filled += block.row_count();
        }
        let leads = all.echelonize_reduced()?;
        all.truncate_rows(leads.len());
        self.echelon = all;
        Ok(leads.last().copied())
    }
}
