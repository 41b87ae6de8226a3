//! Rational functions: the field of fractions of a polynomial ring over a field or the integers.

use std::cmp::Ordering;
use std::fmt;

use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::{Integers, Rationals, Univariate};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::polynomials::is_known_field;
use crate::algebra::{Element, Error, Kind, Result, Ring, factoring};

/// Elements are [`Element::Dense`]: nothing for zero, or else a numerator and a denominator without a common factor.
/// The denominator's leading coefficient is one, or over the integers positive.
#[derive(PartialEq, Eq, Hash)]
pub struct Fractions {
    polynomials: Ring,
}

impl Ring {
    /// The field of fractions, if this is a polynomial ring that has one here.
    pub fn rational_functions(&self) -> Result<Option<Ring>> {
        let Some(base) = self.base().filter(|_| self.is::<Univariate>() || self.is::<Multivariate>()) else {
            return Ok(None);
        };
        let has_gcd = base.is::<Integers>() || is_known_field(base)?;
        Ok(has_gcd.then(|| Ring::unique(Fractions { polynomials: self.clone() })))
    }
}

impl Fractions {
    /// The numerator and the denominator.
    pub fn parts(&self, element: &Element) -> [Element; 2] {
        match element.coefficients() {
            [numerator, denominator] => [numerator.clone(), denominator.clone()],
            _ => [self.polynomials.zero(), self.polynomials.one()],
        }
    }

    /// In lowest terms. The denominator is not zero.
    pub fn fraction(&self, numerator: &Element, denominator: &Element) -> Result<Element> {
        let ring = &self.polynomials;
        let common = match ring.downcast::<Multivariate>() {
            Some(polynomials) => polynomials.gcd(numerator, denominator)?,
            None => factoring::gcd(ring, numerator, denominator)?,
        };
        self.of_coprime(&ring.divide(numerator, &common)?, &ring.divide(denominator, &common)?)
    }

    fn of_coprime(&self, numerator: &Element, denominator: &Element) -> Result<Element> {
        if numerator.is_zero() {
            return Ok(self.zero());
        }
        let (ring, scalars) = (&self.polynomials, self.scalars());
        let leading = match denominator {
            Element::Sparse(terms) => terms[0].coefficient.clone(),
            _ => denominator.leading(),
        };
        let unit = match scalars.is::<Integers>() {
            true => Element::Integer(leading.integer().signum()),
            false => scalars.invert(&leading)?,
        };
        let unit = ring.embed(unit)?;
        Ok(Element::dense(vec![ring.multiply(numerator, &unit)?, ring.multiply(denominator, &unit)?]))
    }

    pub fn scalars(&self) -> &Ring {
        self.polynomials.base().expect("a polynomial ring has a base")
    }
}

impl fmt::Display for Fractions {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Fraction Field of {}", self.polynomials)
    }
}

impl Kind for Fractions {
    fn characteristic(&self) -> UBig {
        self.polynomials.characteristic()
    }

    fn zero(&self) -> Element {
        Element::dense(Vec::new())
    }

    fn one(&self) -> Element {
        Element::dense(vec![self.polynomials.one(); 2])
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        self.embed(self.polynomials.integer(value)?)
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        let (ring, [a, b], [c, d]) = (&self.polynomials, self.parts(left), self.parts(right));
        if b == d {
            return self.fraction(&ring.add(&a, &c)?, &b);
        }
        self.fraction(&ring.sum_of_products(&[(&a, &d), (&c, &b)])?, &ring.multiply(&b, &d)?)
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        let [numerator, denominator] = self.parts(element);
        self.of_coprime(&self.polynomials.negate(&numerator)?, &denominator)
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        let (ring, [a, b], [c, d]) = (&self.polynomials, self.parts(left), self.parts(right));
        // Cancelling crosswise first keeps the greatest common divisors small.
        let ([a, d], [c, b]) = (self.parts(&self.fraction(&a, &d)?), self.parts(&self.fraction(&c, &b)?));
        self.of_coprime(&ring.multiply(&a, &c)?, &ring.multiply(&b, &d)?)
    }

    fn power(&self, base: &Element, exponent: &UBig) -> Result<Element> {
        let (ring, [numerator, denominator]) = (&self.polynomials, self.parts(base));
        self.of_coprime(&ring.power(&numerator, exponent)?, &ring.power(&denominator, exponent)?)
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        let [numerator, denominator] = self.parts(element);
        (!element.is_zero()).then(|| self.of_coprime(&denominator, &numerator)).transpose()
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        let (ring, [a, b], [c, d]) = (&self.polynomials, self.parts(left), self.parts(right));
        ring.compare(&d, &b).then_with(|| ring.compare(&a, &c))
    }

    fn format(&self, element: &Element) -> Result<String> {
        let (ring, [numerator, denominator]) = (&self.polynomials, self.parts(element));
        if ring.is_one(&denominator) {
            return ring.format(&numerator);
        }
        let enclosed = |part: &Element, signs: &str| -> Result<String> {
            let text = ring.format(part)?;
            Ok(if text.contains(|sign| signs.contains(sign)) { format!("({text})") } else { text })
        };
        let above = enclosed(&numerator, if ring.is::<Multivariate>() { " -" } else { " " })?;
        Ok(format!("{above}/{}", enclosed(&denominator, " */")?))
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        let (numerator, denominator) = (self.polynomials.random(generator)?, self.polynomials.random(generator)?);
        if denominator.is_zero() { self.embed(numerator) } else { self.fraction(&numerator, &denominator) }
    }

    fn is_field(&self) -> Result<bool> {
        Ok(true)
    }

    fn names(&self) -> &[String] {
        self.polynomials.names()
    }

    fn generator(&self, index: usize) -> Result<Element> {
        self.embed(self.polynomials.generator(index)?)
    }

    fn base(&self) -> Option<&Ring> {
        Some(&self.polynomials)
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        Ok(if constant.is_zero() { self.zero() } else { Element::dense(vec![constant, self.polynomials.one()]) })
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        let [numerator, denominator] = self.parts(element);
        self.polynomials.is_one(&denominator).then_some(numerator)
    }

    fn over(&self, base: &Ring) -> Result<Option<Ring>> {
        // Over another field of coefficients only: a ring with more variables is itself built on these fractions.
        if base.names() == self.names() { base.rational_functions() } else { Ok(None) }
    }

    fn meet(&self, other: &Ring) -> Option<Ring> {
        if other.names() != self.names() || other.characteristic() != self.characteristic() {
            return None;
        }
        let theirs = other.downcast::<Fractions>().map_or(other, |other| &other.polynomials);
        self.polynomials.common(theirs).ok()??.rational_functions().ok()?
    }

    fn accepts(&self, source: &Ring) -> Result<bool> {
        match source.downcast::<Fractions>() {
            Some(other) if other.characteristic() == self.characteristic() => {
                self.polynomials.coerces_from(&other.polynomials)
            }
            _ => Ok(source.is::<Rationals>() && self.scalars().is::<Integers>()),
        }
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        if !source.is::<Rationals>() {
            return Ok(None);
        }
        let (numerator, denominator) = (element.rational().numerator(), element.rational().denominator());
        self.divide(&self.integer(numerator)?, &self.integer(denominator.as_ibig())?).map(Some)
    }

    fn convert_into(&self, target: &Ring, element: &Element) -> Result<Option<Element>> {
        let [numerator, denominator] = self.parts(element).map(|part| target.convert(&self.polynomials, &part));
        let Some(inverse) = target.try_invert(&denominator?)? else {
            return Err(Error::Type(format!("the denominator of {} is no unit of {target}", self.format(element)?)));
        };
        target.multiply(&numerator?, &inverse).map(Some)
    }
}
