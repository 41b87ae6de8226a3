//! Polynomials from monomials in any order.

use super::key::{Key, Layout, Stored, Terms, with_key, with_keys};
use super::sum::sort_and_cancel;
use super::{BooleanPolynomial, BooleanRing, Variable};

/// Adds up monomials one at a time.
pub struct PolynomialBuilder<'a> {
    ring: &'a BooleanRing,
    terms: Terms,
    factors: Vec<Variable>,
}

impl<'a> PolynomialBuilder<'a> {
    pub fn new(ring: &'a BooleanRing) -> Self {
        PolynomialBuilder { ring, terms: with_key!(ring.layout(0), K => K::store(Vec::new())), factors: Vec::new() }
    }

    /// Adds the product of these variables, which may come in any order and more than once.
    pub fn push(&mut self, variables: impl IntoIterator<Item = Variable>) {
        self.factors.clear();
        self.factors.extend(variables);
        self.push_factors();
    }

    fn push_factors(&mut self) {
        if !self.factors.is_sorted_by(|left, right| left < right) {
            self.factors.sort_unstable();
            self.factors.dedup();
        }
        assert!(self.factors.last().is_none_or(|&last| (last as usize) < self.ring.variable_count()));
        if self.terms.layout() == Layout::Packed && self.ring.layout(self.factors.len()) == Layout::List {
            self.terms = Terms::List(self.terms.repacked());
        }
        with_keys!(&mut self.terms, keys => keys.push(Key::from_ascending(self.factors.iter().copied())));
    }

    pub fn finish(self) -> BooleanPolynomial {
        with_keys!(self.terms, keys => BooleanPolynomial::from_sorted_keys(self.ring, sort_and_cancel(keys)))
    }
}

impl BooleanRing {
    /// The product of these variables, which may come in any order and more than once.
    pub fn monomial(&self, variables: impl IntoIterator<Item = Variable>) -> BooleanPolynomial {
        self.polynomial([variables])
    }

    /// The sum of these monomials, in any order. Equal ones cancel.
    pub fn polynomial<M: IntoIterator<Item = Variable>>(
        &self,
        monomials: impl IntoIterator<Item = M>,
    ) -> BooleanPolynomial {
        let mut builder = PolynomialBuilder::new(self);
        monomials.into_iter().for_each(|monomial| builder.push(monomial));
        builder.finish()
    }
}
