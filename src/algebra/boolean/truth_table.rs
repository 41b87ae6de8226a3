//! Polynomials in a few chosen variables, as bit masks and as truth tables.
//!
//! Bit `i` of a mask or of a point stands for `variables[i]`. A table holds entry `p` in bit `p % 64` of word `p / 64`.

use super::key::with_key;
use super::local::{gather, scatter, set_bits};
use super::sum::sort_and_cancel;
use super::{BooleanPolynomial, BooleanRing, Variable};
use crate::control::{self, Stop};

/// For each of the six variables that index bits within a word, the bits where it is zero.
const LOW_HALVES: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0F0F_0F0F_0F0F_0F0F,
    0x00FF_00FF_00FF_00FF,
    0x0000_FFFF_0000_FFFF,
    0x0000_0000_FFFF_FFFF,
];

/// Tables of up to this many words fit the first-level cache.
const CACHED_WORDS: usize = 1 << 11;

/// Turns a table of 2^`variable_count` coefficients into the table of values, and back.
pub fn moebius_transform(table: &mut [u64], variable_count: usize) {
    let add_halves = |block: &mut [u64]| {
        let (low, high) = block.split_at_mut(block.len() / 2);
        high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
    };
    if table.len() > CACHED_WORDS {
        table.chunks_exact_mut(table.len() / 2).for_each(|half| moebius_transform(half, variable_count - 1));
        return add_halves(table);
    }
    for (variable, low_half) in LOW_HALVES.iter().enumerate().take(variable_count) {
        table.iter_mut().for_each(|word| *word ^= (*word & low_half) << (1 << variable));
    }
    // Blocks of a fixed length are unrolled, which matters most for the shortest.
    table.as_chunks_mut::<2>().0.iter_mut().for_each(|block| add_halves(block));
    table.as_chunks_mut::<4>().0.iter_mut().for_each(|block| add_halves(block));
    table.as_chunks_mut::<8>().0.iter_mut().for_each(|block| add_halves(block));
    for variable in 9..variable_count {
        table.chunks_exact_mut(2 << (variable - 6)).for_each(add_halves);
    }
}

pub(super) fn empty_table(variable_count: usize) -> Result<Vec<u64>, Stop> {
    let words = 1usize.checked_shl(variable_count.saturating_sub(6) as u32).unwrap_or(usize::MAX);
    control::reserve::<u64>(words)?;
    Ok(vec![0; words])
}

#[inline]
pub(super) fn toggle(table: &mut [u64], entry: u64) {
    table[entry as usize / 64] ^= 1 << (entry % 64);
}

impl BooleanPolynomial {
    /// The monomials as masks. `variables`, at most 64 in any order, must include all that occur.
    pub fn masks(&self, variables: &[Variable]) -> Vec<u64> {
        gather(self.terms(), variables)
    }

    /// The values at all points. `variables`, in any order, must include all that occur.
    pub fn truth_table(&self, variables: &[Variable]) -> Result<Vec<u64>, Stop> {
        let mut table = empty_table(variables.len())?;
        self.masks(variables).into_iter().for_each(|mask| toggle(&mut table, mask));
        moebius_transform(&mut table, variables.len());
        Ok(table)
    }
}

impl BooleanRing {
    /// The sum of these monomials, in any order. Equal ones cancel.
    pub fn polynomial_from_masks(&self, variables: &[Variable], masks: &[u64]) -> BooleanPolynomial {
        let degree = || masks.iter().map(|mask| mask.count_ones() as usize).max().unwrap_or(0);
        with_key!(self.layout_for(degree), K => {
            BooleanPolynomial::from_sorted_keys(self, sort_and_cancel(scatter::<K>(masks, variables)))
        })
    }

    /// The algebraic normal form of a function. Bits past the table's last entry must be zero.
    pub fn polynomial_from_truth_table(
        &self,
        variables: &[Variable],
        mut table: Vec<u64>,
    ) -> Result<BooleanPolynomial, Stop> {
        moebius_transform(&mut table, variables.len());
        self.polynomial_from_coefficients(variables, &table)
    }

    /// Needs no sorting where the variables are in descending order.
    pub(super) fn polynomial_from_coefficients(
        &self,
        variables: &[Variable],
        table: &[u64],
    ) -> Result<BooleanPolynomial, Stop> {
        let occupied = || table.iter().enumerate().filter(|&(_, &bits)| bits != 0);
        let count = occupied().map(|(_, bits)| bits.count_ones() as usize).sum();
        with_key!(self.layout(variables.len()), K => control::reserve::<(u64, K)>(count))?;
        let mut masks = Vec::with_capacity(count);
        for (word, &bits) in occupied() {
            masks.extend(set_bits(bits).map(|bit| (word * 64 + bit) as u64));
        }
        masks.reverse();
        Ok(self.polynomial_from_masks(variables, &masks))
    }
}
