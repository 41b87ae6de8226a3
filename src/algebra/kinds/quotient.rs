//! Quotients of a polynomial ring in one variable, by a modulus whose leading coefficient is a unit.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use dashu_base::{BitTest, DivRem};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::{Galois, Univariate};
use crate::algebra::kinds::Residues;
use crate::algebra::polynomials::{base_of, is_binary, is_known_field, products, remainder};
use crate::algebra::reduction::Reduction;
use crate::algebra::{Element, Error, Kind, Result, Ring, arithmetic, check_name, dense, factoring};
use crate::control;

/// Elements are [`Element::Dense`], of lower degree than the modulus.
pub struct Quotient {
    cover: Ring,
    base: Ring,
    modulus: Element,
    name: String,
    /// Made at the first product, because mixed arithmetic builds rings that it only compares.
    reduction: OnceCell<Reduction>,
    is_field: OnceCell<bool>,
}

impl Ring {
    /// `self.quotient(modulus, name)`, for a polynomial ring in one variable.
    pub fn quotient(&self, modulus: &Element, name: &str) -> Result<Ring> {
        let Some(base) = self.downcast::<Univariate>().map(Univariate::coefficient_ring) else {
            return Err(Error::Type(format!("{self} is not a polynomial ring in one variable")));
        };
        check_name(name)?;
        let Some(leading) = modulus.coefficients().last() else { return Ok(self.clone()) };
        let Some(inverse) = base.try_invert(leading)? else {
            let modulus = self.format(modulus)?;
            return Err(Error::Type(format!(
                "the leading coefficient of the modulus {modulus} is not a unit of {base}"
            )));
        };
        let modulus =
            if is_known_field(base)? { dense::scale(base, modulus.coefficients(), &inverse)? } else { modulus.clone() };
        let (cover, base, name) = (self.clone(), base.clone(), name.into());
        Ok(Ring::unique(Quotient { cover, base, modulus, name, reduction: OnceCell::new(), is_field: OnceCell::new() }))
    }
}

impl Quotient {
    /// The polynomial ring. An element of the quotient is, unchanged, its own lift to this ring.
    pub fn cover(&self) -> &Ring {
        &self.cover
    }

    pub fn modulus(&self) -> &Element {
        &self.modulus
    }

    pub fn degree(&self) -> usize {
        self.modulus.length() - 1
    }

    /// The class of the polynomial with these coefficients.
    pub fn reduce(&self, coefficients: Vec<Element>) -> Result<Element> {
        if coefficients.len() <= self.degree() {
            return Ok(Element::dense(coefficients));
        }
        self.reduction()?.reduce(coefficients)
    }

    fn reduction(&self) -> Result<&Reduction> {
        if let Some(reduction) = self.reduction.get() {
            return Ok(reduction);
        }
        let reduction = Reduction::new(&self.base, self.modulus.coefficients())?;
        Ok(self.reduction.get_or_init(|| reduction))
    }

    /// Over `Zmod(n)`: joins the inverses modulo the primes of `n`, and lifts that by Newton's iteration.
    fn invert_by_lifting(&self, element: &Element) -> Result<Option<Element>> {
        let primes = arithmetic::factor(&self.characteristic())?;
        let (radical, mut inverse) = (primes.iter().map(|entry| &entry.0).product::<UBig>(), self.zero());
        for (prime, _) in primes {
            let cover = Ring::residues(prime.clone()).polynomials(&self.name)?;
            let (ring, others) =
                (cover.quotient(&cover.convert(&self.cover, &self.modulus)?, &self.name)?, (&radical / prime).into());
            let scaled = ring.multiply(&cover.convert(&self.cover, element)?, &ring.integer(&others)?)?;
            let Some(part) = ring.try_invert(&scaled)? else { return Ok(None) };
            inverse =
                self.add(&inverse, &self.multiply(&self.cover.convert(&cover, &part)?, &self.integer(&others)?)?)?;
        }
        loop {
            let error = self.subtract(&self.one(), &self.multiply(element, &inverse)?)?;
            if error.is_zero() {
                return Ok(Some(inverse));
            }
            inverse = self.add(&inverse, &self.multiply(&inverse, &error)?)?;
        }
    }

    fn polynomials(&self) -> &Univariate {
        self.cover.downcast().expect("the constructor has checked the kind of the cover")
    }

    /// Whether elements are those of `source` with unknown bits. `source` is then a field with the same modulus, or the
    /// quotient in which that field meets a Boolean ring, and which has one name for its variable and its generator.
    fn has_unknown_bits_of(&self, source: &Ring) -> Result<bool> {
        let modulus = match (source.downcast::<Galois>(), source.downcast::<Quotient>()) {
            (Some(field), _) => field.modulus(),
            (_, Some(other)) if other.base.as_boolean().is_some() && other.names() == other.cover.names() => {
                other.modulus.clone()
            }
            _ => return Ok(false),
        };
        let bits = base_of(source);
        Ok(self.base.as_boolean().is_some()
            && self.base.coerces_from(bits)?
            && dense::map(modulus.coefficients(), |bit| self.base.convert(bits, bit))? == self.modulus)
    }

    /// Whether the coefficients are Boolean polynomials, and every assignment to them gives one and the same field.
    fn is_field_with_unknown_bits(&self) -> Result<bool> {
        let bits: Option<Vec<_>> = self.modulus.coefficients().iter().map(|it| self.base.constant(it)).collect();
        let Some(bits) = bits.filter(|_| self.base.as_boolean().is_some()) else { return Ok(false) };
        factoring::is_irreducible(&Ring::gf2().polynomials(&self.name)?, &Element::dense(bits))
    }

    fn identity(&self) -> (&Ring, &Element, &str) {
        (&self.cover, &self.modulus, &self.name)
    }
}

impl PartialEq for Quotient {
    fn eq(&self, other: &Quotient) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Quotient {}

impl Hash for Quotient {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Quotient {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Only an interrupt stops the printing, and the caller's next check reports it.
        let modulus = self.cover.format(&self.modulus).unwrap_or_else(|_| "...".into());
        let Quotient { name, base, .. } = self;
        write!(formatter, "Univariate Quotient Polynomial Ring in {name} over {base} with modulus {modulus}")
    }
}

impl Kind for Quotient {
    fn characteristic(&self) -> UBig {
        if self.degree() == 0 { UBig::ONE } else { self.base.characteristic() }
    }

    fn zero(&self) -> Element {
        self.cover.zero()
    }

    fn one(&self) -> Element {
        if self.degree() == 0 { self.zero() } else { self.cover.one() }
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        self.embed(self.base.integer(value)?)
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        self.cover.add(left, right)
    }

    fn sum(&self, terms: &[&Element]) -> Result<Element> {
        self.cover.sum(terms)
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        self.cover.negate(element)
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        if is_binary(&self.base) {
            return remainder(&self.cover, &self.cover.multiply(left, right)?, &self.modulus);
        }
        self.reduce(products::multiply(&self.base, left.coefficients(), right.coefficients())?)
    }

    fn square(&self, element: &Element) -> Result<Element> {
        if is_binary(&self.base) {
            return remainder(&self.cover, &self.cover.square(element)?, &self.modulus);
        }
        self.reduce(dense::square(&self.base, element.coefficients())?)
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        if self.degree() == 0 {
            return Ok(Some(self.zero()));
        }
        if let Some(constant) = self.constant(element) {
            return self.base.try_invert(&constant)?.map(|inverse| self.embed(inverse)).transpose();
        }
        if self.is_field_with_unknown_bits()? {
            let inverse = self.power(element, &((UBig::ONE << self.degree()) - 2u8))?;
            return Ok(self.is_one(&self.multiply(element, &inverse)?).then_some(inverse));
        }
        let (divisor, cofactor) = match self.polynomials().gcd_with_cofactor(element, &self.modulus) {
            Err(Error::NotImplemented(_)) if self.base.is::<Residues>() => return self.invert_by_lifting(element),
            result => result?,
        };
        Ok(self.cover.is_one(&divisor).then_some(cofactor))
    }

    /// An element is nilpotent when its power by the degree, or any higher one, has nilpotent coefficients.
    fn is_nilpotent(&self, element: &Element) -> Result<bool> {
        self.cover.is_nilpotent(&self.power(element, &(UBig::ONE << self.degree().bit_len()))?)
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        self.cover.compare(left, right)
    }

    fn format(&self, element: &Element) -> Result<String> {
        dense::format(&self.base, element.coefficients(), &self.name)
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        (0..self.degree()).map(|_| self.base.random(generator)).collect::<Result<_>>().map(Element::dense)
    }

    fn is_field(&self) -> Result<bool> {
        if let Some(&known) = self.is_field.get() {
            return Ok(known);
        }
        let is_field = self.base.is_field()? && factoring::is_irreducible(&self.cover, &self.modulus)?;
        Ok(*self.is_field.get_or_init(|| is_field))
    }

    fn is_finite(&self) -> Result<bool> {
        Ok(self.degree() == 0 || self.base.is_finite()?)
    }

    fn order(&self) -> Result<Option<UBig>> {
        let Some(base_order) = self.base.order()? else { return Ok((self.degree() == 0).then_some(UBig::ONE)) };
        control::reserve::<u8>(base_order.bit_len().saturating_mul(self.degree()))?;
        Ok(Some(base_order.pow(self.degree())))
    }

    fn element_at(&self, place: &UBig) -> Result<Element> {
        let (mut rest, mut coefficients) = (place.clone(), Vec::new());
        while !rest.is_zero() {
            let infinite = || Error::NotImplemented(format!("cannot list the elements of {self}"));
            let (higher, digit) = rest.div_rem(self.base.order()?.ok_or_else(infinite)?);
            coefficients.push(self.base.element_at(&digit)?);
            rest = higher;
        }
        Ok(Element::dense(coefficients))
    }

    fn names(&self) -> &[String] {
        std::slice::from_ref(&self.name)
    }

    fn generator(&self, _index: usize) -> Result<Element> {
        self.reduce(vec![self.base.zero(), self.base.one()])
    }

    fn base(&self) -> Option<&Ring> {
        Some(&self.base)
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        self.reduce(vec![constant])
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        self.cover.constant(element)
    }

    fn over(&self, base: &Ring) -> Result<Option<Ring>> {
        // Fields with unknown bits and different moduli do not meet.
        if self.base.as_boolean().is_some() && base.is::<Quotient>() {
            return Ok(None);
        }
        let Some(cover) = self.cover.over(base)? else { return Ok(None) };
        cover.quotient(&cover.convert(&self.cover, &self.modulus)?, &self.name).map(Some)
    }

    /// Polynomials, quotients by a multiple of this modulus, and the constants of a field with unknown bits.
    fn accepts(&self, source: &Ring) -> Result<bool> {
        if self.has_unknown_bits_of(source)? {
            return Ok(true);
        }
        let Some(source) = source.downcast::<Quotient>() else { return self.cover.coerces_from(source) };
        Ok(self.cover.accepts(&source.cover)?
            && self.convert_from(&source.cover, &source.modulus)?.is_some_and(|image| image.is_zero()))
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        let polynomial = self.cover.convert_from(source, element)?;
        polynomial.map(|polynomial| self.reduce(polynomial.coefficients().to_vec())).transpose()
    }
}
