//! Polynomials in a few chosen variables, as bit masks and as truth tables.
//!
//! Bit `i` of a mask or of a point stands for `variables[i]`. A table holds entry `p` in bit `p % 64` of word `p / 64`.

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

/// Turns a table of 2^`variable_count` coefficients into the table of values, and back.
pub fn moebius_transform(table: &mut [u64], variable_count: usize) {
    for word in table.iter_mut() {
        for (variable, low_half) in LOW_HALVES.iter().enumerate().take(variable_count) {
            *word ^= (*word & low_half) << (1 << variable);
        }
    }
    for variable in 6..variable_count {
        for block in table.chunks_exact_mut(2 << (variable - 6)) {
            let (low, high) = block.split_at_mut(block.len() / 2);
            high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
        }
    }
}

impl BooleanPolynomial {
    /// The monomials as masks. `variables`, at most 64 in any order, must include all that occur.
    pub fn masks(&self, variables: &[Variable]) -> Vec<u64> {
        let bit = |variable| 1u64 << variables.iter().position(|&v| v == variable).expect("the variable is listed");
        self.monomials().map(|monomial| monomial.variables().map(bit).sum()).collect()
    }

    /// The values at all points. `variables`, in any order, must include all that occur.
    pub fn truth_table(&self, variables: &[Variable]) -> Result<Vec<u64>, Stop> {
        let words = 1usize.checked_shl(variables.len().saturating_sub(6) as u32).unwrap_or(usize::MAX);
        control::reserve::<u64>(words)?;
        let mut table = vec![0; words];
        self.masks(variables).into_iter().for_each(|mask| table[mask as usize / 64] |= 1 << (mask % 64));
        moebius_transform(&mut table, variables.len());
        Ok(table)
    }
}

impl BooleanRing {
    /// The sum of these monomials, in any order. Equal ones cancel.
    pub fn polynomial_from_masks(&self, variables: &[Variable], masks: &[u64]) -> BooleanPolynomial {
        self.polynomial(masks.iter().map(|&mask| set_bits(mask).map(|bit| variables[bit])))
    }

    /// The algebraic normal form of a function. Bits past the table's last entry must be zero.
    pub fn polynomial_from_truth_table(
        &self,
        variables: &[Variable],
        mut table: Vec<u64>,
    ) -> Result<BooleanPolynomial, Stop> {
        moebius_transform(&mut table, variables.len());
        let masks =
            table.iter().enumerate().flat_map(|(word, &bits)| set_bits(bits).map(move |bit| (word * 64 + bit) as u64));
        Ok(self.polynomial_from_masks(variables, &masks.collect::<Vec<_>>()))
    }
}

fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}
