//! Multiplication in few variables, on a table with one bit for each possible monomial.

use super::product::{Pair, work_of};
use super::truth_table::{empty_table, moebius_transform, toggle};
use super::{BooleanPolynomial, BooleanRing, Variable};
use crate::control::{self, Stop};

/// A table in this many variables takes 128 MB.
const MOST_VARIABLES: usize = 30;
/// Clearing and reading a word of the table costs less than this many products of terms by other means.
const WORDS_PER_PRODUCT: usize = 8;
/// Going through truth tables costs about as much, for each word, as flipping this many bits.
const FLIPS_PER_WORD: usize = 8;

fn words_for(variable_count: usize) -> usize {
    1 << variable_count.saturating_sub(6)
}

/// Whether a table beats the sparse methods on `work` products of terms.
pub(super) fn suits(variable_count: usize, work: usize) -> bool {
    variable_count <= MOST_VARIABLES && words_for(variable_count) / WORDS_PER_PRODUCT <= work
}

/// `variables` are those of all the factors, in ascending order.
pub(super) fn sum_of_products(
    ring: &BooleanRing,
    pairs: &[Pair],
    variables: &[Variable],
) -> Result<BooleanPolynomial, Stop> {
    // With the first variable as the highest bit, the table lists the monomials in order.
    let variables: Vec<_> = variables.iter().rev().copied().collect();
    let (heavy, light): (Vec<Pair>, Vec<Pair>) =
        pairs.iter().partition(|pair| work_of(pair) / FLIPS_PER_WORD > words_for(variables.len()));
    let mut table = empty_table(variables.len())?;
    for (left, right) in &heavy {
        let (left, right) = (left.truth_table(&variables)?, right.truth_table(&variables)?);
        table.iter_mut().zip(left.iter().zip(&right)).for_each(|(sum, (left, right))| *sum ^= left & right);
        control::check()?;
    }
    if !heavy.is_empty() {
        moebius_transform(&mut table, variables.len());
    }
    for (left, right) in light {
        let right = right.masks(&variables);
        for factor in left.masks(&variables) {
            control::check()?;
            right.iter().for_each(|term| toggle(&mut table, term | factor));
        }
    }
    ring.polynomial_from_coefficients(&variables, &table)
}
