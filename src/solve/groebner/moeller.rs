//! The basis of a set of points in any term order, by the algorithm of Buchberger and Möller.
//!
//! Monomials are taken in increasing order. One whose values at the points are independent of the earlier ones' is
//! standard; otherwise the dependence is an element of the reduced basis.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Basis;
use super::bits::{self, Echelon};
use super::monomial::{Factors, Ranked, largest_divisors, product};
use crate::algebra::boolean::{BooleanRing, TermOrder, Variable};
use crate::control::{self, Stop};
use crate::solve::point::Point;

/// The reduced basis of the ideal that vanishes on `points`, which are distinct and at least one. Bit `i` of a point is
/// the value of `variables[i]`.
pub fn basis(ring: &BooleanRing, variables: &[Variable], points: &[Point]) -> Result<Basis, Stop> {
    let words = points.len().div_ceil(64);
    control::reserve::<u64>((3 * points.len() + variables.len()).saturating_mul(words))?;
    let columns = columns(variables.len(), points);
    let mut everywhere = vec![0; words];
    (0..points.len()).for_each(|point| bits::flip(&mut everywhere, point));

    // A row holds a sum of standard monomials: its values, and then which monomials they are, with room for one more.
    let mut echelon = Echelon::new(words);
    let mut row = vec![0; 2 * words + 1];
    row[..words].copy_from_slice(&everywhere);
    row[words] = 1;
    echelon.insert(&mut row);
    let mut standard = vec![(Factors::new(), everywhere)];
    let mut is_standard = FxHashSet::from_iter([Factors::new()]);
    // Positions in `variables`, from the least variable up.
    let mut standard_variables: Vec<usize> = Vec::new();

    // A candidate is a standard monomial times a lesser variable, so that each arises once.
    let candidate = |monomial: &[Variable], parent: usize, position: usize| {
        let factors = product(monomial, &[variables[position]]);
        Reverse(Ranked { order: ring.order(), factors, tag: (parent, position) })
    };
    let mut candidates: BinaryHeap<_> = (0..variables.len()).map(|position| candidate(&[], 0, position)).collect();
    let mut relations = Vec::new();
    while let Some(Reverse(Ranked { factors, tag: (parent, position), .. })) = candidates.pop() {
        control::check()?;
        if !largest_divisors(&factors).all(|divisor| is_standard.contains(&divisor)) {
            continue;
        }
        let values: Vec<u64> = standard[parent].1.iter().zip(&columns[position]).map(|(a, b)| a & b).collect();
        row[..words].copy_from_slice(&values);
        row[words..].fill(0);
        bits::flip(&mut row[words..], standard.len());
        if echelon.insert(&mut row) {
            let lesser = standard_variables.iter().take_while(|&&other| other != position);
            candidates.extend(lesser.map(|&other| candidate(&factors, standard.len(), other)));
            if parent == 0 {
                standard_variables.push(position);
            }
            is_standard.insert(factors.clone());
            standard.push((factors, values));
        } else {
            bits::flip(&mut row[words..], standard.len());
            control::push(&mut relations, (factors, row[words..].to_vec()))?;
        }
    }
    polynomials(ring, &standard.iter().map(|(monomial, _)| monomial).collect::<Vec<_>>(), relations)
}

/// A relation is a leading monomial, and the set of standard monomials whose sum it equals.
fn polynomials(ring: &BooleanRing, standard: &[&Factors], relations: Vec<(Factors, Vec<u64>)>) -> Result<Basis, Stop> {
    let factors = |index: usize| standard[index].iter().copied();
    let every_term = ring.polynomial((0..standard.len()).map(factors));
    let mut as_stored: Vec<usize> = (0..standard.len()).collect();
    as_stored.sort_by(|&left, &right| TermOrder::Lex.compare_variables(factors(right), factors(left)));
    let mut positions = vec![0; standard.len()];
    as_stored.into_iter().enumerate().for_each(|(position, index)| positions[index] = position);

    let polynomial = |(lead, tail): (Factors, Vec<u64>)| {
        control::check()?;
        let mut chosen = vec![0; tail.len()];
        bits::ones(&tail).for_each(|index| bits::flip(&mut chosen, positions[index]));
        Ok(&ring.monomial(lead) + &every_term.select(bits::ones(&chosen)))
    };
    relations.into_iter().map(polynomial).collect()
}

/// Each variable's values at the points.
fn columns(variable_count: usize, points: &[Point]) -> Vec<Vec<u64>> {
    let mut columns = vec![vec![0; points.len().div_ceil(64)]; variable_count];
    for (index, point) in points.iter().enumerate() {
        bits::ones(point.words()).for_each(|variable| bits::flip(&mut columns[variable], index));
    }
    columns
}
