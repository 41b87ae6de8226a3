//! The route to a Gröbner basis over a field.

use rustc_hash::FxHashSet;

use super::fglm::Staircase;
use super::scalars::{Elements, Field, Words};
use super::staircase::{is_bounded, standard_up_to};
use super::{Comparison, MonomialOrder, Multivariate, Variable, f4, variables_of};
use crate::algebra::{Element, Error, Kind, Result};

/// Beyond this many standard monomials, the matrices of a change of order are too large.
const LARGEST_STAIRCASE: usize = 1 << 13;

impl Multivariate {
    /// The reduced basis, from the greatest leading monomial down. That of the zero ideal is empty.
    pub fn groebner_basis(&self, generators: &[Element]) -> Result<Vec<Element>> {
        if !self.base.is_field()? {
            return Err(Error::NotImplemented(format!(
                "Gröbner bases need a field of coefficients, not {}",
                self.base
            )));
        }
        match Words::new(&self.base)? {
            Some(words) => self.basis_over(&words, generators),
            None => self.basis_over(&Elements(self.base.clone()), generators),
        }
    }

    /// Orders that do not go by degree are reached from degrevlex, where the work is least.
    fn basis_over<F: Field>(&self, field: &F, generators: &[Element]) -> Result<Vec<Element>> {
        if self.order.is_graded() || has_coprime_leads(generators) {
            return f4::reduced_basis(field, &self.order, generators);
        }
        let order = &MonomialOrder::plain(Comparison::DegRevLex, self.names().len());
        let basis = &f4::reduced_basis(field, order, generators)?;
        let variables = &variables_of(&basis.iter().flat_map(Element::terms).cloned().collect::<Vec<_>>());
        if !variables.is_empty() && is_bounded(basis, variables.iter().copied()) {
            let monomials = &standard_up_to(basis, variables, u32::MAX, LARGEST_STAIRCASE)?;
            if monomials.len() <= LARGEST_STAIRCASE {
                return Staircase { order, basis, variables, monomials }.change_order(field, self);
            }
        }
        self.basis_by_homogenizing(field, basis)
    }

    /// A graded basis, made homogeneous, can be completed degree by degree in any order. That avoids the huge
    /// intermediate degrees of a direct computation.
    fn basis_by_homogenizing<F: Field>(&self, field: &F, graded: &[Element]) -> Result<Vec<Element>> {
        let extra = self.names().len() as Variable;
        let with_extra = |polynomial: &Element, exponent: &dyn Fn(u32) -> u32| {
            let mut terms = polynomial.terms().to_vec();
            for term in &mut terms {
                let own = term.monomial.powers().iter().copied().filter(|power| power.variable != extra);
                let power = super::Power { variable: extra, exponent: exponent(term.monomial.degree()) };
                term.monomial = super::Monomial::new(own.chain([power]))?;
            }
            Ok(Element::sparse(terms))
        };
        let homogeneous = graded.iter().map(|it| with_extra(it, &|degree| it.terms()[0].monomial.degree() - degree));
        let order = MonomialOrder([&self.order.0[..], &[(Comparison::Lex, 1)]].concat());
        let basis = f4::reduced_basis(field, &order, &homogeneous.collect::<Result<Vec<_>>>()?)?;
        let basis = basis.iter().map(|it| with_extra(it, &|_| 0)).collect::<Result<Vec<_>>>()?;
        self.interreduced(&basis)
    }

    /// Monic generators of the same ideal, no term of which another's leading monomial divides, the greatest first.
    pub fn interreduced(&self, generators: &[Element]) -> Result<Vec<Element>> {
        let descending =
            |left: &Element, right: &Element| self.order.compare(&right.terms()[0].monomial, &left.terms()[0].monomial);
        let mut waiting: Vec<Element> = generators.iter().filter(|it| !it.is_zero()).cloned().collect();
        waiting.sort_by(descending);
        let mut kept: Vec<Element> = Vec::new();
        while let Some(next) = waiting.pop() {
            let remainder = self.remainder(&next, &kept)?;
            let Some(lead) = remainder.terms().first() else { continue };
            waiting
                .extend(kept.extract_if(.., |it| it.terms().iter().any(|term| lead.monomial.divides(&term.monomial))));
            kept.push(self.multiply(&remainder, &self.embed(self.base.invert(&lead.coefficient)?)?)?);
        }
        kept.sort_by(descending);
        Ok(kept)
    }
}

/// Such generators are a Gröbner basis already.
fn has_coprime_leads(generators: &[Element]) -> bool {
    let mut seen = FxHashSet::default();
    generators
        .iter()
        .filter_map(|it| it.terms().first())
        .flat_map(|lead| lead.monomial.variables())
        .all(|it| seen.insert(it))
}
