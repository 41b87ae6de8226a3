//! Polynomial rings in one variable over any ring.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::{AbsOrd, BitTest};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::{Galois, Integers, Quotient, Residues};
use crate::algebra::kind::power_by_squaring;
use crate::algebra::polynomials::{BinaryPolynomial, is_binary, is_known_field, products, words};
use crate::algebra::{Element, Error, Kind, Member, Result, Ring, check_name, dense, if_defined, is_prime};
use crate::control;

/// Arithmetic recurses through the tower, so its height is bounded.
const TALLEST_TOWER: usize = 64;

/// Elements are [`Element::Dense`].
#[derive(PartialEq, Eq, Hash)]
pub struct Univariate {
    base: Ring,
    name: String,
    /// Whether arithmetic is on packed bits.
    binary: bool,
}

impl Ring {
    /// `self[name]`.
    pub fn polynomials(&self, name: &str) -> Result<Ring> {
        check_name(name)?;
        self.check_room_above()?;
        Ok(Ring::unique(Univariate { base: self.clone(), name: name.into(), binary: is_binary(self) }))
    }

    pub(in crate::algebra) fn check_room_above(&self) -> Result<()> {
        if self.tower().count() >= TALLEST_TOWER {
            return Err(Error::NotImplemented(format!("a tower of more than {TALLEST_TOWER} rings is not supported")));
        }
        Ok(())
    }
}

impl Univariate {
    pub fn coefficient_ring(&self) -> &Ring {
        &self.base
    }

    /// The value at a point, in the ring where the point and the coefficients meet.
    pub fn evaluate(&self, polynomial: &Element, point: &Member) -> Result<Member> {
        let ring = self.base.member(self.base.zero()).common_ring("evaluation", point)?;
        let point = point.to(&ring)?;
        if ring == self.base && polynomial.length() > 24 && words::suit(polynomial.coefficients()) {
            return Ok(ring.member(words::evaluate(&ring, polynomial.coefficients(), &point)?));
        }
        let mut value = ring.zero();
        let mut last_degree = polynomial.coefficients().len().saturating_sub(1);
        // Horner's rule, with one power for each run of zeros.
        for (degree, coefficient) in polynomial.coefficients().iter().enumerate().rev() {
            if degree == 0 || !coefficient.is_zero() {
                control::check()?;
                let shifted = match last_degree - degree {
                    1 => ring.multiply(&value, &point)?,
                    gap => ring.multiply(&value, &ring.power(&point, &gap.into())?)?,
                };
                value = ring.add(&shifted, &ring.convert(&self.base, coefficient)?)?;
                last_degree = degree;
            }
        }
        Ok(ring.member(value))
    }

    /// The monic greatest common divisor `g`, and the `s` for which `s * left` is `g` modulo `right`.
    /// Over a base that is not a field, Euclid's algorithm may meet a leading coefficient that it cannot invert.
    pub fn gcd_with_cofactor(&self, left: &Element, right: &Element) -> Result<(Element, Element)> {
        let mut previous = self.make_monic((right.clone(), self.zero()))?;
        let mut current = self.make_monic((left.clone(), self.one()))?;
        while !current.0.is_zero() {
            let (quotient, remainder) = self.divide_with_remainder(&previous.0, &current.0)?;
            let cofactor = self.subtract(&previous.1, &self.multiply(&quotient, &current.1)?)?;
            previous = std::mem::replace(&mut current, self.make_monic((remainder, cofactor))?);
        }
        Ok(previous)
    }

    /// In a prime characteristic `p`, a `p`-th power is taken term by term.
    fn power_of_sum(&self, sum: &Element, exponent: &UBig) -> Result<Element> {
        let characteristic = self.characteristic();
        let prime = usize::try_from(&characteristic).ok().filter(|_| !sum.is_zero() && characteristic <= *exponent);
        let (Some(prime), true) = (prime, prime.is_some() && is_prime(&characteristic)?) else {
            return power_by_squaring(self, sum, exponent);
        };
        let root = self.power(sum, &(exponent / prime))?;
        let mut spread = dense::zeros(&self.base, root.length().saturating_sub(1) * prime + 1)?;
        for (degree, coefficient) in dense::terms(root.coefficients()) {
            spread[degree * prime] = self.base.power(coefficient, &characteristic)?;
        }
        self.multiply(&Element::dense(spread), &power_by_squaring(self, sum, &(exponent % &characteristic))?)
    }

    /// Divides both by the leading coefficient of the first.
    fn make_monic(&self, pair: (Element, Element)) -> Result<(Element, Element)> {
        if pair.0.is_zero() || self.binary {
            return Ok(pair);
        }
        let leading = &pair.0.leading();
        let Some(inverse) = self.base.try_invert(leading)? else {
            let (leading, base) = (self.base.format(leading)?, &self.base);
            return Err(Error::NotImplemented(format!("Euclid's algorithm needs an inverse of {leading} in {base}")));
        };
        let scale = |polynomial: &Element| dense::scale(&self.base, polynomial.coefficients(), &inverse);
        Ok((scale(&pair.0)?, scale(&pair.1)?))
    }
}

impl fmt::Display for Univariate {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Sage names its back end here, and scripts print rings.
        let suffix = match self.base.downcast::<Residues>().map(Residues::modulus) {
            Some(modulus) if *modulus == UBig::from(2u8) => " (using GF2X)",
            Some(modulus) if modulus.bit_len() > 63 => " (using NTL)",
            _ => "",
        };
        write!(formatter, "Univariate Polynomial Ring in {} over {}{suffix}", self.name, self.base)
    }
}

impl Kind for Univariate {
    fn characteristic(&self) -> UBig {
        self.base.characteristic()
    }

    fn zero(&self) -> Element {
        Element::dense(Vec::new())
    }

    fn one(&self) -> Element {
        Element::dense(vec![self.base.one()])
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        self.embed(self.base.integer(value)?)
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        if self.binary {
            return Ok(left.bits().add(right.bits()).into());
        }
        dense::add(&self.base, left.coefficients(), right.coefficients())
    }

    fn sum(&self, terms: &[&Element]) -> Result<Element> {
        if self.binary {
            let mut total = BinaryPolynomial::default();
            terms.iter().for_each(|term| total.add_shifted(term.bits(), 0));
            return Ok(total.into());
        }
        dense::sum(&self.base, terms)
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        if self.binary {
            return Ok(element.clone());
        }
        dense::map(element.coefficients(), |coefficient| self.base.negate(coefficient))
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        if self.binary {
            return Ok(left.bits().multiply(right.bits())?.into());
        }
        products::multiply(&self.base, left.coefficients(), right.coefficients()).map(Element::dense)
    }

    fn square(&self, element: &Element) -> Result<Element> {
        if self.binary {
            return Ok(element.bits().square()?.into());
        }
        dense::square(&self.base, element.coefficients()).map(Element::dense)
    }

    fn power(&self, base: &Element, exponent: &UBig) -> Result<Element> {
        let degree = base.length().saturating_sub(1);
        let length = usize::try_from(exponent * UBig::from(degree) + UBig::ONE).unwrap_or(usize::MAX);
        control::reserve::<Element>(length)?;
        if self.binary && degree == 1 && base.coefficients()[0].is_zero() {
            return Ok(BinaryPolynomial::one().shifted_up(length - 1)?.into());
        } else if self.binary {
            return power_by_squaring(self, base, exponent);
        }
        let [(_, coefficient)] = dense::terms(base.coefficients())[..] else {
            return self.power_of_sum(base, exponent);
        };
        let mut monomial = dense::zeros(&self.base, length)?;
        monomial[length - 1] = self.base.power(coefficient, exponent)?;
        Ok(Element::dense(monomial))
    }

    /// A unit is an invertible constant plus a nilpotent, whose geometric series ends.
    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        let constant = element.coefficients().first().cloned().unwrap_or_else(|| self.base.zero());
        let Some(inverse) = self.base.try_invert(&constant)? else { return Ok(None) };
        for coefficient in element.coefficients().iter().skip(1) {
            if !self.base.is_nilpotent(coefficient)? {
                return Ok(None);
            }
        }
        let mut inverse = self.embed(inverse)?;
        loop {
            let error = self.subtract(&self.one(), &self.multiply(element, &inverse)?)?;
            if error.is_zero() {
                return Ok(Some(inverse));
            }
            inverse = self.add(&inverse, &self.multiply(&inverse, &error)?)?;
        }
    }

    fn is_nilpotent(&self, element: &Element) -> Result<bool> {
        element.coefficients().iter().try_fold(true, |all, coefficient| Ok(all && self.base.is_nilpotent(coefficient)?))
    }

    fn divide(&self, dividend: &Element, divisor: &Element) -> Result<Element> {
        if let Some(inverse) = self.try_invert(divisor)? {
            return self.multiply(dividend, &inverse);
        }
        let Some(leading) = divisor.coefficients().last() else { return self.invert(divisor) };
        let exactly = |top: &Element| self.base.divide(top, leading);
        let division = if self.base.is_one(leading) || is_known_field(&self.base)? {
            self.divide_with_remainder(dividend, divisor)
        } else {
            dense::divide_by(&self.base, dividend.coefficients().to_vec(), divisor.coefficients(), exactly)
        };
        match if_defined(division)? {
            Some((quotient, remainder)) if remainder.is_zero() => Ok(quotient),
            _ if divisor.coefficients().len() == 1 => self.invert(divisor),
            _ => {
                let (dividend, divisor) = (self.format(dividend)?, self.format(divisor)?);
                Err(Error::NotImplemented(format!("{divisor} does not divide {dividend} in {self}")))
            }
        }
    }

    fn divide_with_remainder(&self, dividend: &Element, divisor: &Element) -> Result<(Element, Element)> {
        if self.binary && !divisor.is_zero() {
            let mut remainder = dividend.bits().clone();
            return Ok((remainder.reduce(divisor.bits())?.into(), remainder.into()));
        }
        let (dividend, divisor) = (dividend.coefficients(), divisor.coefficients());
        match divisor.last() {
            // As in Sage, any integer polynomial is a divisor, and coefficients smaller than its leading one stay.
            Some(leading) if self.base.is::<Integers>() => {
                dense::divide_by(&self.base, dividend.to_vec(), divisor, |top| {
                    if divisor.len() > 1 && top.integer().abs_cmp(leading.integer()).is_lt() {
                        return Ok(self.base.zero());
                    }
                    Ok(self.base.divide_with_remainder(top, leading)?.0)
                })
            }
            _ => products::divide(&self.base, dividend, divisor),
        }
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        dense::compare(&self.base, left.coefficients(), right.coefficients())
    }

    fn format(&self, element: &Element) -> Result<String> {
        dense::format(&self.base, element.coefficients(), &self.name)
    }

    /// Of degree 2 at most, which is Sage's default.
    fn random(&self, generator: &mut Rng) -> Result<Element> {
        (0..3).map(|_| self.base.random(generator)).collect::<Result<_>>().map(Element::dense)
    }

    fn names(&self) -> &[String] {
        std::slice::from_ref(&self.name)
    }

    fn generator(&self, _index: usize) -> Result<Element> {
        Ok(Element::dense(vec![self.base.zero(), self.base.one()]))
    }

    fn base(&self) -> Option<&Ring> {
        Some(&self.base)
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        Ok(Element::dense(vec![constant]))
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        (element.length() <= 1).then(|| element.coefficient(0).unwrap_or_else(|| self.base.zero()))
    }

    fn over(&self, base: &Ring) -> Result<Option<Ring>> {
        base.polynomials(&self.name).map(Some)
    }

    fn accepts(&self, source: &Ring) -> Result<bool> {
        let Some(source) = source.downcast::<Univariate>() else { return Ok(false) };
        Ok(source.name == self.name && self.base.coerces_from(&source.base)?)
    }

    /// Coefficient by coefficient, whatever the variable is called. An element of a quotient is lifted, and so is one
    /// of an extension field that cannot be a constant here.
    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        if let Some(field) = source.downcast::<Galois>().filter(|_| !self.base.tower().any(Ring::is::<Galois>)) {
            return dense::map(&field.coordinates(element), |it| self.base.convert(field.prime_field(), it)).map(Some);
        }
        let Some(source_base) = source.base().filter(|_| source.is::<Univariate>() || source.is::<Quotient>()) else {
            return Ok(None);
        };
        // A polynomial in this ring's variable may be a constant of a ring above it.
        if source.names() != self.names() && source_base.tower().any(|ring| ring.names() == self.names()) {
            return Ok(None);
        }
        dense::map(element.coefficients(), |coefficient| self.base.convert(source_base, coefficient)).map(Some)
    }
}
