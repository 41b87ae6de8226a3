//! Finds relations with few terms, by Lee and Brickell's search for light words of a code: the rows of echelon forms
//! for random orders of the columns, and their sums in pairs.

use std::collections::BTreeSet;

use super::{Polynomial, Relations};
use crate::algebra::bits::words;
use crate::control::{self, Stop};

const MOST_KEPT: usize = 512;
const MOST_TRIALS: usize = 200;
/// Word operations for all trials together.
const EFFORT: usize = 1 << 25;

/// The lightest relations found, which may span little, and the lightest basis.
pub fn light_relations(relations: &Relations) -> Result<[Vec<Polynomial>; 2], Stop> {
    let (count, columns) = (relations.rows.row_count(), relations.monomials.len());
    let mut random = fastrand::Rng::with_seed(0);
    let mut lightest: BTreeSet<(usize, Polynomial)> = BTreeSet::new();
    let mut basis = relations.polynomials()?;
    let mut order: Vec<usize> = (0..columns).collect();
    let mut sum = vec![0; columns.div_ceil(64)];
    for _ in 0..(EFFORT / (count * count * sum.len()).max(1)).clamp(1, MOST_TRIALS) {
        random.shuffle(&mut order);
        let monomials = order.iter().map(|&column| relations.monomials[column]).collect();
        let mut form = Relations { monomials, rows: relations.rows.select_columns(&order)? };
        form.rows.echelonize_reduced()?;
        if form.rows.count_ones() < basis.iter().map(Vec::len).sum() {
            basis = form.polynomials()?;
        }
        for first in 0..count {
            control::check()?;
            for second in first..count {
                sum.copy_from_slice(form.rows.row(first));
                if second != first {
                    words::add(&mut sum, form.rows.row(second));
                }
                let weight = words::count_ones(&sum);
                if lightest.len() < MOST_KEPT || lightest.last().is_some_and(|(heaviest, _)| weight < *heaviest) {
                    let mut polynomial = form.polynomial(&sum);
                    polynomial.sort_unstable();
                    if lightest.insert((weight, polynomial)) && lightest.len() > MOST_KEPT {
                        lightest.pop_last();
                    }
                }
            }
        }
    }
    Ok([lightest.into_iter().map(|(_, polynomial)| polynomial).collect(), basis])
}
