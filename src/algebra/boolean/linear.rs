//! Polynomials as vectors, with one coordinate for each monomial.

use rustc_hash::FxHashMap;

use super::key::{Key, with_keys};
use super::sum::count_leading;
use super::{BooleanPolynomial, BooleanRing, Monomial, Variable};
use crate::algebra::bits::BitMatrix;
use crate::control::{self, Stop};

/// With more matrix entries than this for each term, elimination is done on the polynomials themselves.
const SPARSE: usize = 2048;

impl BooleanPolynomial {
    /// One row for each polynomial, whose terms are among this one's. `column_of` is indexed like [`Self::monomials`].
    pub fn coefficient_rows(
        &self,
        polynomials: &[BooleanPolynomial],
        column_of: &[usize],
        column_count: usize,
    ) -> Result<BitMatrix, Stop> {
        let mut matrix = BitMatrix::zero(polynomials.len(), column_count)?;
        for (row, polynomial) in polynomials.iter().enumerate() {
            control::check()?;
            let positions = with_keys!(self.terms(), keys => positions_among(keys, polynomial));
            positions.into_iter().for_each(|position| matrix.set(row, column_of[position], true));
        }
        Ok(matrix)
    }
}

fn positions_among<K: Key>(all: &[K], polynomial: &BooleanPolynomial) -> Vec<usize> {
    let mut position = 0;
    let advance = |key: &K| {
        position += count_leading(&all[position..], |other| other.precedes(key));
        position
    };
    polynomial.terms().keys::<K>().iter().map(advance).collect()
}

impl BooleanRing {
    /// The reduced echelon basis of the polynomials' span, in descending lexicographic order.
    pub fn echelon_basis(&self, polynomials: &[BooleanPolynomial]) -> Result<Vec<BooleanPolynomial>, Stop> {
        let support = self.union(polynomials)?;
        let terms: usize = polynomials.iter().map(BooleanPolynomial::term_count).sum();
        if polynomials.len().saturating_mul(support.term_count()) / SPARSE > terms {
            return self.sparse_echelon_basis(polynomials);
        }
        let columns: Vec<_> = (0..support.term_count()).collect();
        let mut matrix = support.coefficient_rows(polynomials, &columns, columns.len())?;
        let rank = matrix.echelonize_reduced()?.len();
        (0..rank).map(|row| control::check().map(|()| support.select(matrix.row_vector(row).ones()))).collect()
    }

    fn sparse_echelon_basis(&self, polynomials: &[BooleanPolynomial]) -> Result<Vec<BooleanPolynomial>, Stop> {
        let factors = |term: Monomial| term.variables().collect::<Vec<Variable>>();
        let mut rows = FxHashMap::default();
        for mut row in polynomials.iter().cloned() {
            while let Some(lead) = { row.monomials().next().map(factors) } {
                control::check()?;
                let Some(pivot) = rows.get(&lead) else {
                    rows.insert(lead, row);
                    break;
                };
                row = &row + pivot;
            }
        }
        let mut leads: Vec<_> = rows.keys().cloned().collect();
        leads.sort_by(|left, right| {
            super::TermOrder::Lex.compare_variables(left.iter().copied(), right.iter().copied())
        });
        for lead in &leads {
            let reduced = self.sum(rows[lead].monomials().filter_map(|term| rows.get(&factors(term))))?;
            rows.insert(lead.clone(), reduced);
        }
        Ok(leads.iter().rev().map(|lead| rows[lead].clone()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::boolean::{RandomShape, TermOrder};

    #[test]
    fn both_eliminations_give_one_basis() -> Result<(), Stop> {
        let mut generator = fastrand::Rng::with_seed(4);
        for round in 0..200 {
            let ring = BooleanRing::numbered("x", [9, 100, 400][round % 3], TermOrder::Lex);
            let variables: Vec<_> = (0..9).collect();
            let most_degree = generator.usize(1..=9);
            let shape = RandomShape { variables: Some(&variables), most_degree, terms: 4, degree_first: true };
            let system = (0..round % 40).map(|_| ring.random(&shape, &mut generator)).collect::<Result<Vec<_>, _>>()?;
            assert_eq!(ring.echelon_basis(&system)?, ring.sparse_echelon_basis(&system)?);
        }
        Ok(())
    }
}
