//! Transposition, by square blocks of up to 64 × 64 entries.

use super::BitMatrix;
use crate::control::{self, Stop};

/// Exchanges the upper right and lower left quarters of every square of side `2 * HALF` in the block.
#[inline(always)]
fn exchange_quarters<const HALF: usize>(block: &mut [u64]) {
    let mask = u64::MAX / ((1 << HALF) + 1);
    for square in block.chunks_exact_mut(2 * HALF) {
        let (top, bottom) = square.split_at_mut(HALF);
        for (top, bottom) in top.iter_mut().zip(bottom) {
            let difference = (*top >> HALF ^ *bottom) & mask;
            *top ^= difference << HALF;
            *bottom ^= difference;
        }
    }
}

/// The side of the block is a power of two, up to 64.
#[inline]
fn transpose_block(block: &mut [u64]) {
    exchange_quarters::<32>(block);
    exchange_quarters::<16>(block);
    exchange_quarters::<8>(block);
    exchange_quarters::<4>(block);
    exchange_quarters::<2>(block);
    exchange_quarters::<1>(block);
}

impl BitMatrix {
    pub fn transpose(&self) -> Result<BitMatrix, Stop> {
        /// Blocks are taken in bands of this many, so that each line of the result is written while it is in cache.
        const BAND: usize = 8;
        let (rows, columns) = (self.row_count(), self.column_count());
        let mut result = BitMatrix::zero(columns, rows)?;
        if self.words.is_empty() {
            return Ok(result);
        }
        let (stride, result_stride) = (self.stride(), result.stride());
        let mut block = [0; 64];
        let block = &mut block[..rows.max(columns).min(64).next_power_of_two()];
        for band in (0..result_stride).step_by(BAND) {
            control::check()?;
            for word in 0..stride {
                for result_word in band..result_stride.min(band + BAND) {
                    let source = self.words[64 * result_word * stride + word..].iter().step_by(stride);
                    block.fill(0);
                    block.iter_mut().zip(source).for_each(|(to, from)| *to = *from);
                    transpose_block(block);
                    let target = result.words[64 * word * result_stride + result_word..].iter_mut();
                    target.step_by(result_stride).zip(&*block).for_each(|(to, from)| *to = *from);
                }
            }
        }
        Ok(result)
    }
}
