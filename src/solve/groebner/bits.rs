//! Vectors over GF(2). Entry `i` is bit `i % 64` of word `i / 64`.

use crate::control::{self, Stop};

/// One bit for each of the polynomials that are worked on side by side.
pub type Lanes = [u64; 4];
pub const LANE_COUNT: usize = 8 * size_of::<Lanes>();

#[inline(always)]
pub fn add_lanes(sum: &mut Lanes, other: &Lanes) {
    *sum = [sum[0] ^ other[0], sum[1] ^ other[1], sum[2] ^ other[2], sum[3] ^ other[3]];
}

#[inline]
fn add(sum: &mut [u64], other: &[u64]) {
    sum.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

#[inline]
pub fn flip(vector: &mut [u64], index: usize) {
    vector[index / 64] ^= 1 << (index % 64);
}

/// The positions of the ones, in increasing order.
#[inline]
pub fn ones(vector: &[u64]) -> impl Iterator<Item = usize> {
    vector.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(64 * index + bit)
        })
    })
}

/// A vector for each of the first `lane_count` lanes, which are all that are in use.
pub fn transpose<'a>(
    entries: impl ExactSizeIterator<Item = &'a Lanes>,
    lane_count: usize,
) -> Result<Vec<Vec<u64>>, Stop> {
    let words = entries.len().div_ceil(64);
    control::reserve::<u64>(lane_count * words)?;
    let mut vectors = vec![vec![0; words]; lane_count];
    for (index, lanes) in entries.enumerate() {
        ones(lanes).for_each(|lane| flip(&mut vectors[lane], index));
    }
    Ok(vectors)
}

/// Rows whose first ones, the pivots, are in different columns.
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

    /// The rows of the reduced echelon form, from the last pivot to the first.
    pub fn into_reduced_rows(mut self) -> Result<Vec<Vec<u64>>, Stop> {
        let mut columns: Vec<usize> = ones(&self.pivots).collect();
        columns.reverse();
        self.pivots.fill(0);
        for &column in &columns {
            control::check()?;
            let mut row = std::mem::take(&mut self.rows[column]);
            self.reduce(&mut row);
            self.rows[column] = row;
            flip(&mut self.pivots, column);
        }
        Ok(columns.into_iter().map(|column| std::mem::take(&mut self.rows[column])).collect())
    }
}
