//! Reduction by the known pivots. Each column has a bit for each of many rows, so one pass over the pivots serves all.

use super::symbolic::{Matrix, Row};
use crate::algebra::bits::words::{add, flip, is_zero};
use crate::algebra::processor::Processor;

pub const BLOCK_ROWS: usize = 512;

/// A column's entries in a block of rows. It fills one line of the cache.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Column(pub [u64; BLOCK_ROWS / 64]);

/// The standard columns of what remains of `rows`, which are at most [`BLOCK_ROWS`].
pub fn reduce(matrix: &Matrix, rows: &[Row]) -> Vec<Column> {
    let mut columns = vec![Column::default(); matrix.column_count()];
    for (lane, row) in rows.iter().enumerate() {
        row.iter().for_each(|&column| flip(&mut columns[column as usize].0, lane));
    }
    Processor::detect().run(
        #[inline(always)]
        || {
            let columns = &mut columns[..];
            for (column, pivot) in matrix.pivots.iter().enumerate() {
                let lanes = columns[column].0;
                if !is_zero(&lanes) {
                    for &other in pivot {
                        add(&mut columns[other as usize].0, &lanes);
                    }
                }
            }
        },
    );
    columns.split_off(matrix.pivots.len())
}
