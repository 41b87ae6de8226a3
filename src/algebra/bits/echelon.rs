//! Echelon forms and rank.

use super::tuning::Tuning;
use super::{BitMatrix, blocks, words};
use crate::control::Stop;
use smallvec::SmallVec;

impl BitMatrix {
    /// Brings the matrix to an echelon form, and returns the pivots' columns. A stop leaves the entries meaningless.
    pub fn echelonize(&mut self) -> Result<Vec<usize>, Stop> {
        self.eliminate(false, &Tuning::detect())
    }

    /// As [`BitMatrix::echelonize`], to the reduced echelon form.
    pub fn echelonize_reduced(&mut self) -> Result<Vec<usize>, Stop> {
        self.eliminate(true, &Tuning::detect())
    }

    pub fn rank(&self) -> Result<usize, Stop> {
        if self.words.is_empty() {
            return Ok(0);
        }
        if self.stride() == 1 && self.row_count() <= 64 {
            return Ok(rank_of_words(&mut SmallVec::<[u64; 64]>::from_slice(&self.words)));
        }
        match self.rank_if_echelon() {
            Some(rank) => Ok(rank),
            None => Ok(self.try_clone()?.echelonize()?.len()),
        }
    }

    fn rank_if_echelon(&self) -> Option<usize> {
        let mut previous = None;
        for row in 0..self.row_count() {
            match words::ones(self.row(row)).next() {
                None => return words::is_zero(&self.words[row * self.stride()..]).then_some(row),
                first if first > previous => previous = first,
                _ => return None,
            }
        }
        Some(self.row_count())
    }

    pub(super) fn eliminate(&mut self, is_reduced: bool, tuning: &Tuning) -> Result<Vec<usize>, Stop> {
        let plain = match self.stride() {
            0 => return Ok(Vec::new()),
            _ if self.words.len() > tuning.plain_words => return blocks::echelonize(self, is_reduced, tuning),
            1 => eliminate_plainly::<1>,
            2 => eliminate_plainly::<2>,
            3 => eliminate_plainly::<3>,
            4 => eliminate_plainly::<4>,
            _ => return blocks::echelonize(self, is_reduced, tuning),
        };
        Ok(plain(self, is_reduced, tuning))
    }
}

fn rank_of_words(mut rows: &mut [u64]) -> usize {
    let mut rank = 0;
    while let [first, rest @ ..] = rows {
        let pivot = first.trailing_zeros() % 64;
        rest.iter_mut().for_each(|row| *row ^= *first & (*row >> pivot & 1).wrapping_neg());
        rank += usize::from(*first != 0);
        rows = rest;
    }
    rank
}

/// Gaussian elimination on rows of `WIDTH` words, with masks in place of branches.
fn eliminate_plainly<const WIDTH: usize>(matrix: &mut BitMatrix, is_reduced: bool, tuning: &Tuning) -> Vec<usize> {
    let columns = matrix.column_count();
    let rows = matrix.words.as_chunks_mut::<WIDTH>().0;
    let mut pivots = Vec::with_capacity(rows.len().min(columns));
    tuning.processor.run(
        #[inline(always)]
        || {
            // The compiler unrolls this loop, and so knows which word of a row is tested.
            for word in 0..WIDTH {
                for bit in 0..(columns - 64 * word).min(64) {
                    let rank = pivots.len();
                    let Some(found) = rows[rank..].iter().position(|row| row[word] >> bit & 1 == 1) else { continue };
                    rows.swap(rank, rank + found);
                    let pivot_row = rows[rank];
                    for row in &mut rows[if is_reduced { 0 } else { rank }..] {
                        let has_one = (row[word] >> bit & 1).wrapping_neg();
                        (0..WIDTH).for_each(|index| row[index] ^= pivot_row[index] & has_one);
                    }
                    rows[rank] = pivot_row;
                    pivots.push(64 * word + bit);
                }
            }
        },
    );
    pivots
}
