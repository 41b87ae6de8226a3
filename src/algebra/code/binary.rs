//! The inner loops for binary codes, on packed words.

use super::{Search, Systematic};
use crate::algebra::bits::BitVector;
use crate::algebra::vector::Vector;
use crate::algebra::{Element, Result};
use crate::control;

struct Sums<'a> {
    matrix: &'a Systematic,
    /// The rows on the check columns, one after another.
    checks: Vec<u64>,
    width: usize,
    chosen: Vec<usize>,
    search: &'a mut Search,
}

/// Offers the sums of exactly `count` rows.
pub(super) fn combine(matrix: &Systematic, count: usize, search: &mut Search) -> Result<()> {
    let width = matrix.checks.len().div_ceil(64).max(1);
    let mut checks = vec![0; width * matrix.rows.len()];
    for (packed, row) in checks.chunks_exact_mut(width).zip(&matrix.rows) {
        for (place, &column) in matrix.checks.iter().enumerate() {
            packed[place / 64] |= row.get(column).word() << (place % 64);
        }
    }
    Sums { matrix, checks, width, chosen: Vec::new(), search }.extend(0, &mut vec![0; width * count])
}

impl Sums<'_> {
    /// `sums` holds the sum of the chosen rows, and then room for one more sum for each further row but the last.
    fn extend(&mut self, first: usize, sums: &mut [u64]) -> Result<()> {
        let (sum, later) = sums.split_at_mut(self.width);
        if later.is_empty() {
            return self.finish(first, sum);
        }
        control::check()?;
        for row in first..self.matrix.rows.len() - later.len() / self.width {
            if self.search.is_over() {
                break;
            }
            for ((next, word), other) in later.iter_mut().zip(&*sum).zip(&self.checks[row * self.width..]) {
                *next = word ^ other;
            }
            self.chosen.push(row);
            self.extend(row + 1, later)?;
            self.chosen.pop();
        }
        Ok(())
    }

    /// Tries each row from `first` on as the last one.
    #[inline]
    fn finish(&mut self, first: usize, sum: &[u64]) -> Result<()> {
        let rows = &self.checks[first * self.width..];
        let distance = |row: &[u64]| row.iter().zip(sum).map(|(left, right)| (left ^ right).count_ones()).sum::<u32>();
        let least = match sum {
            [word] => rows.iter().map(|row| (row ^ word).count_ones()).min(),
            _ => rows.chunks_exact(self.width).map(distance).min(),
        };
        if least.is_none_or(|least| least as usize + self.chosen.len() + 1 >= self.search.weight) {
            return Ok(());
        }
        for last in &self.matrix.rows[first..] {
            let mut word = last.clone();
            for &row in &self.chosen {
                word.add_multiple(&Element::Word(1), &self.matrix.rows[row])?;
            }
            self.search.offer(&word);
        }
        Ok(())
    }
}

/// Counts by weight `start` plus each sum of `rows`, in Gray code order. There are under 64 rows.
pub(super) fn count_coset(start: &Vector, rows: &[Vector], counts: &mut [u64]) -> Result<()> {
    let rows: Vec<&[u64]> = rows.iter().filter_map(Vector::bits).map(BitVector::words).collect();
    let mut current = start.bits().map(BitVector::words).unwrap_or_default().to_vec();
    counts[start.weight()] += 1;
    for step in 1..1u64 << rows.len() {
        if step % 4096 == 0 {
            control::check()?;
        }
        let mut weight = 0;
        for (word, other) in current.iter_mut().zip(rows[step.trailing_zeros() as usize]) {
            *word ^= other;
            weight += word.count_ones();
        }
        counts[weight as usize] += 1;
    }
    Ok(())
}
