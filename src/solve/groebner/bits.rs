//! Vectors over GF(2). Entry `i` is bit `i % 64` of word `i / 64`.

use crate::algebra::bits::BitMatrix;
use crate::algebra::bits::words::add;
pub use crate::algebra::bits::words::{flip, ones};
use crate::control::Stop;

/// One bit for each of the polynomials that are worked on side by side.
pub type Lanes = [u64; 4];
pub const LANE_COUNT: usize = 8 * size_of::<Lanes>();

#[inline(always)]
pub fn add_lanes(sum: &mut Lanes, other: &Lanes) {
    *sum = [sum[0] ^ other[0], sum[1] ^ other[1], sum[2] ^ other[2], sum[3] ^ other[3]];
}

/// A row for each of the first `lane_count` lanes, which are all that are in use.
pub fn transpose<'a>(entries: impl ExactSizeIterator<Item = &'a Lanes>, lane_count: usize) -> Result<BitMatrix, Stop> {
    let mut matrix = BitMatrix::zero(entries.len(), lane_count)?;
    for (index, lanes) in entries.enumerate() {
        add(matrix.row_mut(index), lanes);
    }
    matrix.transpose()
}

/// Rows whose first ones, the pivots, are in different columns. They arrive one at a time.
pub struct Echelon {
    /// The columns that have a pivot.
    pivots: Vec<u64>,
    /// For each such column its row, and otherwise nothing. A row may go on past the columns.
    rows: Vec<Vec<u64>>,
}

impl Echelon {
    /// Pivots are sought in the first `words` words of a row; any others are only carried along.
    pub fn new(words: usize) -> Echelon {
        Echelon { pivots: vec![0; words], rows: vec![Vec::new(); 64 * words] }
    }

    /// Clears every pivot column of `row`, by adding rows.
    fn reduce(&self, row: &mut [u64]) {
        for (word, pivots) in self.pivots.iter().enumerate() {
            while row[word] & pivots != 0 {
                let column = 64 * word + (row[word] & pivots).trailing_zeros() as usize;
                add(&mut row[word..], &self.rows[column][word..]);
            }
        }
    }

    /// Reduces `row`, and keeps a copy if it is independent of the earlier ones. Says whether it was.
    pub fn insert(&mut self, row: &mut [u64]) -> bool {
        self.reduce(row);
        let Some(column) = ones(&row[..self.pivots.len()]).next() else { return false };
        flip(&mut self.pivots, column);
        self.rows[column] = row.to_vec();
        true
    }
}
