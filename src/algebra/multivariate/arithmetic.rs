//! Sums, products, division and evaluation of lists of terms.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rustc_hash::FxHashMap;

use super::{Monomial, MonomialOrder, Multivariate, Power, Term, Variable};
use crate::algebra::kinds::Integers;
use crate::algebra::{Element, Result, Ring};
use crate::control;

/// A monomial that sorts by a term order.
#[derive(PartialEq, Eq)]
pub(super) struct Ranked<'a>(pub Monomial, pub &'a MonomialOrder);

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0, &other.0)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Multivariate {
    /// The sum of terms in any order.
    pub fn collect(&self, mut terms: Vec<Term>) -> Result<Element> {
        terms.sort_by(|left, right| self.order.compare(&right.monomial, &left.monomial));
        let mut sum: Vec<Term> = Vec::with_capacity(terms.len());
        for term in terms {
            match sum.last_mut().filter(|last| last.monomial == term.monomial) {
                Some(last) => last.coefficient = self.base.add(&last.coefficient, &term.coefficient)?,
                None => sum.push(term),
            }
        }
        sum.retain(|term| !term.coefficient.is_zero());
        Ok(Element::sparse(sum))
    }

    pub(super) fn merge(&self, mut left: &[Term], mut right: &[Term]) -> Result<Element> {
        let mut sum = Vec::with_capacity(left.len() + right.len());
        while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
            let (term, coefficient);
            (term, coefficient, left, right) = match self.order.compare(&first.monomial, &second.monomial) {
                Ordering::Greater => (first, first.coefficient.clone(), left_rest, right),
                Ordering::Less => (second, second.coefficient.clone(), left, right_rest),
                Ordering::Equal => {
                    (first, self.base.add(&first.coefficient, &second.coefficient)?, left_rest, right_rest)
                }
            };
            if !coefficient.is_zero() {
                sum.push(Term { monomial: term.monomial.clone(), coefficient });
            }
        }
        sum.extend_from_slice(if left.is_empty() { right } else { left });
        Ok(Element::sparse(sum))
    }

    pub(super) fn times_term(&self, terms: &[Term], monomial: &Monomial, factor: &Element) -> Result<Element> {
        let mut product = Vec::with_capacity(terms.len());
        for term in terms {
            let coefficient = self.base.multiply(&term.coefficient, factor)?;
            if !coefficient.is_zero() {
                product.push(Term { monomial: term.monomial.times(monomial)?, coefficient });
            }
        }
        Ok(Element::sparse(product))
    }

    pub(super) fn accumulate_products(&self, pairs: &[(&Element, &Element)]) -> Result<Element> {
        let (mut sums, mut monomial) = (FxHashMap::<Monomial, Element>::default(), Monomial::default());
        for (left, right) in pairs {
            for first in left.terms() {
                control::check()?;
                if sums.len() + right.terms().len() > sums.capacity() {
                    control::reserve::<Term>(3 * sums.len())?;
                }
                for second in right.terms() {
                    monomial.set_product(&first.monomial, &second.monomial)?;
                    let product = self.base.multiply(&first.coefficient, &second.coefficient)?;
                    match sums.get_mut(&monomial) {
                        Some(sum) => *sum = self.base.add(sum, &product)?,
                        None => drop(sums.insert(monomial.clone(), product)),
                    }
                }
            }
        }
        let nonzero = sums.into_iter().filter(|(_, sum)| !sum.is_zero());
        self.collect(nonzero.map(|(monomial, coefficient)| Term { monomial, coefficient }).collect())
    }

    /// What is left when each term is divided by the first divisor that can.
    pub fn remainder(&self, dividend: &Element, divisors: &[Element]) -> Result<Element> {
        self.long_division(dividend, divisors, &mut drop)
    }

    /// Returns the remainder, and reports the terms of the quotients.
    pub(super) fn long_division(
        &self,
        dividend: &Element,
        divisors: &[Element],
        report: &mut dyn FnMut(Term),
    ) -> Result<Element> {
        let ranked = |monomial| Ranked(monomial, &self.order);
        let mut rest = BTreeMap::new();
        rest.extend(dividend.terms().iter().map(|term| (ranked(term.monomial.clone()), term.coefficient.clone())));
        let mut remainder = Vec::new();
        while let Some((Ranked(monomial, _), mut coefficient)) = rest.pop_last() {
            control::check()?;
            for (lead, tail) in divisors.iter().filter_map(|divisor| divisor.terms().split_first()) {
                if coefficient.is_zero() {
                    break;
                }
                if !lead.monomial.divides(&monomial) {
                    continue;
                }
                let factor;
                (factor, coefficient) = self.divide_coefficient(&coefficient, &lead.coefficient)?;
                let (shift, negated) = (monomial.over(&lead.monomial), self.base.negate(&factor)?);
                for term in tail.iter().take_while(|_| !factor.is_zero()) {
                    let product = self.base.multiply(&term.coefficient, &negated)?;
                    match rest.entry(ranked(term.monomial.times(&shift)?)) {
                        Entry::Occupied(mut sum) => *sum.get_mut() = self.base.add(sum.get(), &product)?,
                        Entry::Vacant(place) => drop(place.insert(product)),
                    }
                }
                report(Term { monomial: shift, coefficient: factor });
            }
            if !coefficient.is_zero() {
                control::push(&mut remainder, Term { monomial, coefficient })?;
            }
        }
        Ok(Element::sparse(remainder))
    }

    fn divide_coefficient(&self, dividend: &Element, divisor: &Element) -> Result<(Element, Element)> {
        if self.base.is_one(divisor) {
            Ok((dividend.clone(), self.base.zero()))
        } else if self.base.is::<Integers>() || self.base.is::<Multivariate>() {
            self.base.divide_with_remainder(dividend, divisor)
        } else {
            Ok((self.base.divide(dividend, divisor)?, self.base.zero()))
        }
    }

    /// The value in `target`, where `image` gives that of a variable.
    pub fn evaluate(
        &self,
        polynomial: &Element,
        target: &Ring,
        image: &dyn Fn(Variable) -> Result<Element>,
    ) -> Result<Element> {
        let mut powers = FxHashMap::<Power, Element>::default();
        let mut values = Vec::with_capacity(polynomial.terms().len());
        for term in polynomial.terms() {
            control::check()?;
            let mut value = target.convert(&self.base, &term.coefficient)?;
            for power in term.monomial.powers() {
                if !powers.contains_key(power) {
                    powers.insert(*power, target.power(&image(power.variable)?, &power.exponent.into())?);
                }
                value = target.multiply(&value, &powers[power])?;
            }
            values.push(value);
        }
        target.sum(&values.iter().collect::<Vec<_>>())
    }
}
