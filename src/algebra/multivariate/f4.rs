//! Faugère's F4 with the criteria of Gebauer and Möller.

use rustc_hash::FxHashSet;

use super::macaulay::{Matrix, Polynomial};
use super::scalars::Field;
use super::{Monomial, MonomialOrder};
use crate::algebra::{Element, Result};
use crate::control::{self, Measure, Meter};

struct Pair {
    members: [usize; 2],
    lcm: Monomial,
    signature: u128,
}

impl Pair {
    fn divides(&self, other: &Pair) -> bool {
        self.signature & !other.signature == 0 && self.lcm.divides(&other.lcm)
    }
}

struct Basis<S> {
    polynomials: Vec<Polynomial<S>>,
    /// The polynomials whose leading monomial no other's divides.
    minimal: Vec<usize>,
    pairs: Vec<Pair>,
}

impl<S: Clone> Basis<S> {
    fn reducers(&self) -> Vec<&Polynomial<S>> {
        self.minimal.iter().map(|&index| &self.polynomials[index]).collect()
    }

    /// For a polynomial whose leading monomial no earlier one's divides.
    fn add(&mut self, polynomial: Polynomial<S>) -> Result<()> {
        control::check()?;
        let (new, lead, polynomials) = (self.polynomials.len(), polynomial.lead(), &self.polynomials);
        let bits = lead.signature();
        self.pairs.retain(|pair| {
            let same_lcm = |&member: &usize| polynomials[member].lead().lcm(lead).is_ok_and(|lcm| lcm == pair.lcm);
            bits & !pair.signature != 0 || !lead.divides(&pair.lcm) || pair.members.iter().any(same_lcm)
        });
        // A pair with coprime leads is not needed, and makes needless any other pair whose lcm its own divides.
        let (mut coprime, mut fresh) = (Vec::new(), Vec::new());
        for &old in &self.minimal {
            let lcm = polynomials[old].lead().lcm(lead)?;
            let is_coprime = lcm.degree() - lead.degree() == polynomials[old].lead().degree();
            let pair = Pair { members: [old, new], signature: lcm.signature(), lcm };
            if is_coprime { coprime.push(pair) } else { fresh.push(pair) }
        }
        fresh.sort_by_key(|pair| pair.lcm.degree());
        let first_new = self.pairs.len();
        for pair in fresh {
            if !coprime.iter().chain(&self.pairs[first_new..]).any(|other| other.divides(&pair)) {
                control::push(&mut self.pairs, pair)?;
            }
        }
        self.minimal.retain(|&old| !lead.divides(polynomials[old].lead()));
        self.minimal.push(new);
        self.polynomials.push(polynomial);
        Ok(())
    }
}

/// The reduced basis, from the greatest leading monomial down. The terms of the generators may be in any order.
pub fn reduced_basis<F: Field>(field: &F, order: &MonomialOrder, generators: &[Element]) -> Result<Vec<Element>> {
    let degree_of = |it: &Element| it.terms().iter().map(|term| term.monomial.degree()).max().unwrap_or(0);
    let mut waiting: Vec<(u32, &Element)> = generators.iter().map(|it| (degree_of(it), it)).collect();
    let mut basis = Basis { polynomials: Vec::new(), minimal: Vec::new(), pairs: Vec::new() };
    let one = Monomial::default();
    let meter = Meter::start("F4", Measure::Unknown);
    while let Some(degree) = basis.pairs.iter().map(|pair| pair.lcm.degree()).chain(waiting.iter().map(|it| it.0)).min()
    {
        meter.describe(format_args!("degree {degree}, {} pairs", basis.pairs.len()));
        let mut matrix = Matrix::new(field, order);
        for (_, generator) in waiting.extract_if(.., |it| it.0 == degree) {
            matrix.push(&Polynomial::import(field, generator), &one)?;
        }
        let mut pushed = FxHashSet::default();
        for pair in basis.pairs.extract_if(.., |pair| pair.lcm.degree() == degree) {
            for member in pair.members.into_iter().filter(|&member| pushed.insert((member, pair.lcm.clone()))) {
                let polynomial = &basis.polynomials[member];
                matrix.push(polynomial, &pair.lcm.over(polynomial.lead()))?;
            }
        }
        let found = matrix.echelon_form(&basis.reducers())?;
        if let Some(unit) = found.last().filter(|it| it.lead().is_one()) {
            return Ok(vec![Element::sparse(unit.clone().terms(field))]);
        }
        found.into_iter().try_for_each(|polynomial| basis.add(polynomial))?;
    }
    let mut minimal = basis.reducers();
    minimal.sort_by(|left, right| order.compare(right.lead(), left.lead()));
    let mut matrix = Matrix::new(field, order);
    for polynomial in &minimal {
        matrix.push(
            &Polynomial { monomials: polynomial.monomials[1..].to_vec(), values: polynomial.values[1..].into() },
            &one,
        )?;
    }
    let with_lead = |(tail, whole): (Polynomial<F::Scalar>, &&Polynomial<F::Scalar>)| {
        let lead = super::Term { monomial: whole.lead().clone(), coefficient: field.ring().one() };
        Element::sparse(std::iter::once(lead).chain(tail.terms(field)).collect())
    };
    Ok(matrix.remainders(&minimal)?.into_iter().zip(&minimal).map(with_lead).collect())
}
