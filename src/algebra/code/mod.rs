//! Weights in linear codes over finite fields. A code is given by independent rows.
//!
//! The lightest word is found as by Brouwer and Zimmermann. Each of several generator matrices is systematic on its own
//! columns. Once all combinations of up to `w` rows of one have been seen, any other word has more than `w` entries on
//! its information set, and these bounds add up over the matrices until they meet the lightest word seen.

mod binary;
mod general;
#[cfg(test)]
mod tests;

use super::Result;
use super::vector::{Span, Vector};
use crate::control;

/// A generator matrix that is the identity on an information set.
struct Systematic {
    rows: Vec<Vector>,
    /// The columns outside the information set.
    checks: Vec<usize>,
    /// How many columns of the information set belong to earlier ones.
    overlap: usize,
    /// All combinations of up to this many rows have been seen.
    searched: usize,
}

/// The lightest word so far, and a weight that no lighter word can be under.
struct Search {
    lightest: Vector,
    weight: usize,
    floor: usize,
}

impl Search {
    fn offer(&mut self, word: &Vector) {
        let weight = word.weight();
        if weight < self.weight {
            (self.lightest, self.weight) = (word.clone(), weight);
        }
    }

    fn is_over(&self) -> bool {
        self.weight <= self.floor
    }
}

/// Takes its pivots from the columns not yet `used` as far as it can, and marks them.
fn systematic(mut rows: Vec<Vector>, used: &mut [bool]) -> Result<Systematic> {
    let (old, fresh): (Vec<usize>, Vec<usize>) = (0..used.len()).partition(|&column| used[column]);
    let (mut rank, mut overlap, mut checks) = (0, 0, Vec::new());
    for column in fresh.into_iter().chain(old) {
        control::check()?;
        let Some(found) = (rank..rows.len()).find(|&row| !rows[row].get(column).is_zero()) else {
            checks.push(column);
            continue;
        };
        rows.swap(rank, found);
        let pivot = rows[rank].scaled(&rows[rank].ring().invert(&rows[rank].get(column))?)?;
        for row in &mut rows {
            row.eliminate(column, &pivot)?;
        }
        rows[rank] = pivot;
        rank += 1;
        overlap += usize::from(std::mem::replace(&mut used[column], true));
    }
    Ok(Systematic { rows, checks, overlap, searched: 0 })
}

/// A word of the least weight other than zero; `None` for the code without rows.
pub fn lightest_word(rows: &[Vector]) -> Result<Option<Vector>> {
    let Some(first) = rows.first() else { return Ok(None) };
    let (mut used, mut matrices) = (vec![false; first.length()], Vec::new());
    loop {
        let matrix = systematic(rows.to_vec(), &mut used)?;
        if matrix.overlap + matrix.checks.len() == first.length() {
            break;
        }
        matrices.push(matrix);
    }
    // In a binary code whose rows are even, so are all words.
    let step = if rows.iter().all(|row| row.bits().is_some() && row.weight() % 2 == 0) { 2 } else { 1 };
    let mut search = Search { lightest: first.clone(), weight: first.weight(), floor: 1 };
    for level in 1..=rows.len() {
        for index in 0..matrices.len() {
            let matrix = &mut matrices[index];
            // A matrix adds nothing to the bound before the level reaches its overlap.
            while matrix.searched < level && matrix.overlap <= level && !search.is_over() {
                matrix.searched += 1;
                let combine = if first.bits().is_some() { binary::combine } else { general::combine };
                combine(matrix, matrix.searched, &mut search)?;
            }
            let bounds = matrices.iter().map(|matrix| (matrix.searched + 1).saturating_sub(matrix.overlap));
            search.floor = bounds.sum::<usize>().next_multiple_of(step);
            if search.is_over() || matrices[0].searched == rows.len() {
                return Ok(Some(search.lightest));
            }
        }
    }
    Ok(Some(search.lightest))
}

/// For each weight, the number of words other than zero, counting the multiples of a word as one.
pub fn count_lines_by_weight(rows: &[Vector], length: usize) -> Result<Vec<u64>> {
    let mut counts = vec![0; length + 1];
    for (index, last) in rows.iter().enumerate() {
        if last.bits().is_some() && index < 64 {
            binary::count_coset(last, &rows[..index], &mut counts)?;
            continue;
        }
        let mut span = Span::new(last.clone(), rows[..index].to_vec(), last.ring().clone())?;
        while let Some(word) = span.advance()? {
            counts[word.weight()] += 1;
        }
    }
    Ok(counts)
}
