//! Greatest common divisors over a field or the integers, by primitive remainder sequences in one variable at a time.

use std::collections::BTreeMap;

use dashu_base::Gcd;
use dashu_int::IBig;

use super::{Monomial, Multivariate, Power, Term, Variable, variables_of};
use crate::algebra::kinds::Integers;
use crate::algebra::{Element, Kind, Result};
use crate::control;

impl Multivariate {
    /// Up to a unit.
    pub fn gcd(&self, left: &Element, right: &Element) -> Result<Element> {
        control::check_stack()?;
        if left.is_zero() || right.is_zero() {
            return self.add(left, right);
        }
        let (ours, theirs) = (variables_of(left.terms()), variables_of(right.terms()));
        let Some(&variable) = ours.iter().find(|variable| theirs.contains(variable)) else {
            return self.common_scalar(left.terms().iter().chain(right.terms()));
        };
        let (left_content, mut previous) = self.split_content(left, variable)?;
        let (right_content, mut current) = self.split_content(right, variable)?;
        while !current.is_zero() {
            let rest = self.pseudo_remainder(previous, &current, variable)?;
            previous = current;
            current = if rest.is_zero() { rest } else { self.split_content(&rest, variable)?.1 };
        }
        self.multiply(&self.gcd(&left_content, &right_content)?, &previous)
    }

    fn common_scalar<'a>(&self, terms: impl Iterator<Item = &'a Term>) -> Result<Element> {
        if !self.base.is::<Integers>() {
            return Ok(self.one());
        }
        self.integer(&terms.fold(IBig::ZERO, |common, term| term.coefficient.integer().gcd(&common).into()))
    }

    /// The coefficients of the powers of a variable, by exponent.
    fn by_powers(&self, polynomial: &Element, variable: Variable) -> Result<BTreeMap<u32, Vec<Term>>> {
        let mut groups: BTreeMap<u32, Vec<Term>> = BTreeMap::new();
        for Term { monomial, coefficient } in polynomial.terms() {
            let powers = monomial.powers().iter().copied();
            let exponent = powers.clone().find(|power| power.variable == variable).map_or(0, |power| power.exponent);
            let monomial = Monomial::new(powers.filter(|power| power.variable != variable))?;
            groups.entry(exponent).or_default().push(Term { monomial, coefficient: coefficient.clone() });
        }
        Ok(groups)
    }

    /// The greatest factor without the variable, and the rest, which over a field is monic so that fractions stay small.
    fn split_content(&self, polynomial: &Element, variable: Variable) -> Result<(Element, Element)> {
        let mut content = self.zero();
        for terms in self.by_powers(polynomial, variable)?.into_values() {
            content = self.gcd(&content, &Element::sparse(terms))?;
        }
        let mut rest = self.divide(polynomial, &content)?;
        if let Some(inverse) = self.base.try_invert(&rest.terms()[0].coefficient)? {
            rest = self.multiply(&rest, &self.embed(inverse)?)?;
        }
        Ok((content, rest))
    }

    fn pseudo_remainder(&self, mut rest: Element, divisor: &Element, variable: Variable) -> Result<Element> {
        let (degree, leading) = self.by_powers(divisor, variable)?.pop_last().expect("the divisor is not zero");
        let leading = Element::sparse(leading);
        while let Some((top, terms)) = self.by_powers(&rest, variable)?.pop_last().filter(|top| top.0 >= degree) {
            control::check()?;
            let shift = self.monomial(Monomial::new([Power { variable, exponent: top - degree }])?);
            let multiple = self.multiply(&self.multiply(&Element::sparse(terms), &shift)?, divisor)?;
            rest = self.subtract(&self.multiply(&rest, &leading)?, &multiple)?;
        }
        Ok(rest)
    }
}
