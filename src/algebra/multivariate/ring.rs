//! Polynomial rings in several variables as members of the tower.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use dashu_int::{IBig, UBig};
use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::monomial::overflow;
use super::{Monomial, MonomialOrder, Power, Term, Variable};
use crate::algebra::kind::power_by_squaring;
use crate::algebra::kinds::Univariate;
use crate::algebra::{Element, Error, Kind, Result, Ring, if_defined};

/// Elements are [`Element::Sparse`].
#[derive(PartialEq, Eq)]
pub struct Multivariate {
    pub base: Ring,
    pub order: MonomialOrder,
    names: Vec<String>,
    positions: FxHashMap<String, usize>,
}

impl Ring {
    /// The names are valid and distinct, and the order's blocks cover them.
    pub fn multivariate(&self, names: &[String], order: MonomialOrder) -> Result<Ring> {
        self.check_room_above()?;
        let positions = names.iter().cloned().zip(0..).collect();
        Ok(Ring::unique(Multivariate { base: self.clone(), order, names: names.to_vec(), positions }))
    }
}

impl Hash for Multivariate {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.base, &self.order, &self.names).hash(state);
    }
}

impl fmt::Display for Multivariate {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let names = if self.names.is_empty() { "no variables".into() } else { self.names.join(", ") };
        write!(formatter, "Multivariate Polynomial Ring in {names} over {}", self.base)
    }
}

impl Multivariate {
    pub fn term(&self, monomial: Monomial, coefficient: Element) -> Element {
        Element::sparse(if coefficient.is_zero() { Vec::new() } else { vec![Term { monomial, coefficient }] })
    }

    pub fn monomial(&self, monomial: Monomial) -> Element {
        self.term(monomial, self.base.one())
    }

    pub fn coefficient(&self, polynomial: &Element, monomial: &Monomial) -> Element {
        let found = polynomial.terms().binary_search_by(|term| self.order.compare(monomial, &term.monomial));
        found.map_or_else(|_| self.base.zero(), |index| polynomial.terms()[index].coefficient.clone())
    }

    pub(super) fn has_names_of(&self, other: &Ring) -> bool {
        other.names().iter().all(|name| self.positions.contains_key(name))
    }
}

impl Kind for Multivariate {
    fn characteristic(&self) -> UBig {
        self.base.characteristic()
    }

    fn zero(&self) -> Element {
        Element::sparse(Vec::new())
    }

    fn one(&self) -> Element {
        self.monomial(Monomial::default())
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        self.embed(self.base.integer(value)?)
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        self.merge(left.terms(), right.terms())
    }

    fn sum(&self, terms: &[&Element]) -> Result<Element> {
        crate::control::reserve::<Term>(terms.iter().map(|it| it.terms().len()).sum())?;
        self.collect(terms.iter().flat_map(|it| it.terms()).cloned().collect())
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        self.times_term(element.terms(), &Monomial::default(), &self.base.negate(&self.base.one())?)
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        match (left.terms(), right.terms()) {
            ([only], other) | (other, [only]) => self.times_term(other, &only.monomial, &only.coefficient),
            (first, second) => {
                self.packed_product(first, second)?.map_or_else(|| self.accumulate_products(&[(left, right)]), Ok)
            }
        }
    }

    fn sum_of_products(&self, pairs: &[(&Element, &Element)]) -> Result<Element> {
        self.accumulate_products(pairs)
    }

    fn square(&self, element: &Element) -> Result<Element> {
        if self.base.characteristic() != UBig::from(2u8) {
            return self.multiply(element, element);
        }
        let square = |term: &Term| {
            Ok(Term {
                monomial: term.monomial.times(&term.monomial)?,
                coefficient: self.base.square(&term.coefficient)?,
            })
        };
        self.collect(element.terms().iter().map(square).collect::<Result<_>>()?)
    }

    fn power(&self, base: &Element, exponent: &UBig) -> Result<Element> {
        let degree = base.terms().iter().map(|term| term.monomial.degree()).max().unwrap_or(0);
        u32::try_from(exponent * UBig::from(degree)).map_err(|_| overflow())?;
        let [Term { monomial, coefficient }] = base.terms() else { return power_by_squaring(self, base, exponent) };
        let factor = u32::try_from(exponent).unwrap_or(0);
        let powers = monomial.powers().iter().map(|power| Power { exponent: power.exponent * factor, ..*power });
        Ok(self.term(Monomial::new(powers)?, self.base.power(coefficient, exponent)?))
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        let Some(inverse) = self.base.try_invert(&self.coefficient(element, &Monomial::default()))? else {
            return Ok(None);
        };
        // A unit is 1 - n up to a constant, with n nilpotent, and 1 / (1 - n) = (1 + n)(1 + n²)(1 + n⁴)…
        let mut inverse = self.embed(inverse)?;
        let mut rest = self.subtract(&self.one(), &self.multiply(element, &inverse)?)?;
        if !self.is_nilpotent(&rest)? {
            return Ok(None);
        }
        while !rest.is_zero() {
            inverse = self.multiply(&inverse, &self.add(&self.one(), &rest)?)?;
            rest = self.square(&rest)?;
        }
        Ok(Some(inverse))
    }

    fn is_nilpotent(&self, element: &Element) -> Result<bool> {
        element.terms().iter().try_fold(true, |all, term| Ok(all && self.base.is_nilpotent(&term.coefficient)?))
    }

    fn divide(&self, dividend: &Element, divisor: &Element) -> Result<Element> {
        if let Some(inverse) = self.try_invert(divisor)? {
            return self.multiply(dividend, &inverse);
        }
        match if_defined(self.divide_with_remainder(dividend, divisor))? {
            Some((quotient, remainder)) if remainder.is_zero() => Ok(quotient),
            _ if self.constant(divisor).is_some() => self.invert(divisor),
            _ => Err(Error::NotImplemented(format!(
                "{} does not divide {} in {self}",
                self.format(divisor)?,
                self.format(dividend)?
            ))),
        }
    }

    fn divide_with_remainder(&self, dividend: &Element, divisor: &Element) -> Result<(Element, Element)> {
        if divisor.is_zero() {
            return Err(Error::ZeroDivision(format!("division by zero in {self}")));
        }
        let mut quotient = Vec::new();
        let remainder = self.long_division(dividend, std::slice::from_ref(divisor), &mut |term| quotient.push(term))?;
        Ok((self.collect(quotient)?, remainder))
    }

    /// The coefficients of the greatest monomial in which the two differ decide.
    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        let same = left.terms().iter().zip(right.terms()).take_while(|(left, right)| left == right).count();
        let next = [left, right].into_iter().filter_map(|it| it.terms().get(same)).map(|term| &term.monomial);
        next.max_by(|left, right| self.order.compare(left, right)).map_or(Ordering::Equal, |monomial| {
            self.base.compare(&self.coefficient(left, monomial), &self.coefficient(right, monomial))
        })
    }

    fn format(&self, element: &Element) -> Result<String> {
        self.format_with(element, &self.names)
    }

    /// Up to five terms of degree 2 at most, which is Sage's default.
    fn random(&self, generator: &mut Rng) -> Result<Element> {
        let count = self.names.len() as Variable;
        let mut terms = Vec::new();
        for _ in 0..5 {
            let mut factors = [0; 2].map(|_| generator.u32(..=count)).into_iter().filter(|&it| it < count);
            let monomial = factors.try_fold(Monomial::default(), |all, it| all.times(&Monomial::variable(it)))?;
            terms.push(Term { monomial, coefficient: self.base.random(generator)? });
        }
        self.collect(terms)
    }

    fn names(&self) -> &[String] {
        &self.names
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    fn generator(&self, index: usize) -> Result<Element> {
        Ok(self.monomial(Monomial::variable(index as Variable)))
    }

    fn base(&self) -> Option<&Ring> {
        Some(&self.base)
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        Ok(self.term(Monomial::default(), constant))
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        match element.terms() {
            [] => Some(self.base.zero()),
            [only] if only.monomial.is_one() => Some(only.coefficient.clone()),
            _ => None,
        }
    }

    fn over(&self, base: &Ring) -> Result<Option<Ring>> {
        base.multivariate(&self.names, self.order.clone()).map(Some)
    }

    /// Polynomial rings, and towers of them, whose variables all have namesakes here.
    fn accepts(&self, source: &Ring) -> Result<bool> {
        let Some(base) = source.base().filter(|_| source.is::<Multivariate>() || source.is::<Univariate>()) else {
            return Ok(false);
        };
        Ok(self.has_names_of(source) && (self.base.coerces_from(base)? || self.accepts(base)?))
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        self.import(source, element)
    }

    fn coerces_into(&self, target: &Ring) -> Result<bool> {
        let Some(booleans) = target.as_boolean() else { return Ok(false) };
        Ok(Ring::gf2().coerces_from(&self.base)? && self.names.iter().all(|it| booleans.variable_named(it).is_some()))
    }

    fn convert_into(&self, target: &Ring, element: &Element) -> Result<Option<Element>> {
        self.export(target, element)
    }
}
