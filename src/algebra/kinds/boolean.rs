//! Boolean rings as members of the tower. The arithmetic itself is in [`crate::algebra::boolean`].

use std::cmp::Ordering;
use std::fmt;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::Univariate;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, RandomShape, Variable};
use crate::algebra::{Element, Error, Kind, Result, Ring};
use crate::control;

/// Elements are [`Element::Boolean`].
#[derive(PartialEq, Eq, Hash)]
pub struct Booleans {
    ring: BooleanRing,
    base: Ring,
    /// Zero and one, kept because polynomials over this ring are full of them.
    constants: [Element; 2],
}

impl Ring {
    pub fn boolean(ring: &BooleanRing) -> Ring {
        Ring::unique(Booleans {
            ring: ring.clone(),
            base: Ring::gf2(),
            constants: [ring.zero().into(), ring.one().into()],
        })
    }

    pub fn as_boolean(&self) -> Option<&BooleanRing> {
        self.downcast::<Booleans>().map(|booleans| &booleans.ring)
    }
}

impl Booleans {
    fn bit(&self, value: bool) -> Element {
        self.constants[usize::from(value)].clone()
    }

    /// This ring's variable of a name that occurs in `element` of `source`.
    fn namesake(&self, name: &str, source: &Ring, element: &Element) -> Result<Variable> {
        let Some(variable) = self.ring.variable_named(name) else {
            let element = source.format(element)?;
            return Err(Error::Type(format!("cannot convert polynomial {element} to {self}: name {name} not defined")));
        };
        Ok(variable)
    }

    fn convert_by_name(&self, source: &Ring, element: &Element) -> Result<BooleanPolynomial> {
        let polynomial = element.boolean();
        let used = polynomial.variables();
        let images = used.iter().map(|&variable| self.namesake(polynomial.ring().name(variable), source, element));
        let images = images.collect::<Result<Vec<_>>>()?;
        Ok(polynomial.rename(&self.ring, |variable| images[used.partition_point(|&lower| lower < variable)]))
    }
}

impl fmt::Display for Booleans {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.ring.fmt(formatter)
    }
}

impl Kind for Booleans {
    fn characteristic(&self) -> UBig {
        UBig::from(2u8)
    }

    fn zero(&self) -> Element {
        self.bit(false)
    }

    fn one(&self) -> Element {
        self.bit(true)
    }

    fn is_one(&self, element: &Element) -> bool {
        element.boolean().is_one()
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        Ok(self.bit(value.bit(0)))
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        Ok((left.boolean() + right.boolean()).into())
    }

    fn add_in_place(&self, total: &mut Element, term: &Element) -> bool {
        let Element::Boolean(total) = total else { return false };
        total.add_in_place(term.boolean())
    }

    fn sum(&self, terms: &[&Element]) -> Result<Element> {
        Ok(self.ring.sum(terms.iter().map(|term| term.boolean()))?.into())
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        Ok(element.clone())
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        Ok(left.boolean().multiply(right.boolean())?.into())
    }

    fn square(&self, element: &Element) -> Result<Element> {
        Ok(element.clone())
    }

    fn power(&self, base: &Element, exponent: &UBig) -> Result<Element> {
        Ok(if exponent.is_zero() { self.one() } else { base.clone() })
    }

    fn sum_of_products(&self, pairs: &[(&Element, &Element)]) -> Result<Element> {
        // A known byte times an unknown one is only additions.
        if pairs.iter().all(|(left, right)| self.is_one(left) || self.is_one(right)) {
            let others = pairs.iter().map(|&(left, right)| if self.is_one(left) { right } else { left });
            return Ok(self.ring.sum(others.map(Element::boolean))?.into());
        }
        Ok(self.ring.sum_of_products(pairs.iter().map(|(left, right)| (left.boolean(), right.boolean())))?.into())
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        Ok(self.is_one(element).then(|| element.clone()))
    }

    /// As in Sage, division by a monomial leaves out the terms that it does not divide.
    fn divide(&self, dividend: &Element, divisor: &Element) -> Result<Element> {
        let Some(monomial) = divisor.boolean().as_monomial() else { return self.invert(divisor) };
        let factors: Vec<Variable> = monomial.variables().collect();
        let is_factor = |variable: &Variable| factors.binary_search(variable).is_ok();
        let multiples =
            dividend.boolean().monomials().filter(|term| term.variables().filter(is_factor).count() == factors.len());
        Ok(self.ring.polynomial(multiples.map(|term| term.variables().filter(|variable| !is_factor(variable)))).into())
    }

    fn divide_with_remainder(&self, dividend: &Element, divisor: &Element) -> Result<(Element, Element)> {
        let quotient = self.divide(dividend, divisor)?;
        let remainder = self.add(dividend, &self.multiply(&quotient, divisor)?)?;
        Ok((quotient, remainder))
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        left.boolean().compare(right.boolean())
    }

    fn format(&self, element: &Element) -> Result<String> {
        Ok(control::text_of(element.boolean())?)
    }

    /// With Sage's default shape.
    fn random(&self, generator: &mut Rng) -> Result<Element> {
        let shape = RandomShape { variables: None, most_degree: 2, terms: 5, degree_first: false };
        Ok(self.ring.random(&shape, generator)?.into())
    }

    fn is_finite(&self) -> Result<bool> {
        Ok(true)
    }

    fn order(&self) -> Result<Option<UBig>> {
        let monomials = 1usize << self.ring.variable_count().min(usize::BITS as usize - 1);
        control::reserve::<u8>(monomials / 8)?;
        Ok(Some(UBig::ONE << monomials))
    }

    /// Each bit of the place stands for the monomial whose mask is the bit's position.
    fn element_at(&self, place: &UBig) -> Result<Element> {
        let masks = (0..place.bit_len()).filter(|&mask| place.bit(mask));
        Ok(self
            .ring
            .polynomial(masks.map(|mask| (0..usize::BITS).filter(move |variable| mask >> variable & 1 == 1)))
            .into())
    }

    fn names(&self) -> &[String] {
        self.ring.names()
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        self.ring.variable_named(name).map(|variable| variable as usize)
    }

    fn generator(&self, index: usize) -> Result<Element> {
        Ok(self.ring.variable(index as Variable).into())
    }

    fn base(&self) -> Option<&Ring> {
        Some(&self.base)
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        Ok(self.bit(!constant.is_zero()))
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        element.boolean().as_constant().map(|value| Element::Word(value.into()))
    }

    /// Boolean rings, and polynomials over the base, whose variables all have namesakes here.
    fn accepts(&self, source: &Ring) -> Result<bool> {
        let is_polynomial = match source.downcast::<Univariate>() {
            Some(polynomials) => self.base.coerces_from(polynomials.coefficient_ring())?,
            None => source.is::<Booleans>(),
        };
        Ok(is_polynomial && source.names().iter().all(|name| self.ring.variable_named(name).is_some()))
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        if source.is::<Booleans>() {
            return Ok(Some(self.convert_by_name(source, element)?.into()));
        }
        let Some(polynomials) = source.downcast::<Univariate>().filter(|_| source.constant(element).is_none()) else {
            return Ok(None);
        };
        let variable = self.ring.variable(self.namesake(&source.names()[0], source, element)?).into();
        let this = Ring::boolean(&self.ring);
        let convert = |coefficient| this.convert(polynomials.coefficient_ring(), coefficient);
        let coefficients = element.coefficients().iter().map(convert).collect::<Result<Vec<_>>>()?;
        let higher = self.sum(&coefficients[1..].iter().collect::<Vec<_>>())?;
        self.add(&coefficients[0], &self.multiply(&higher, &variable)?).map(Some)
    }
}
