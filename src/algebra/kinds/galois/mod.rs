//! Finite fields that are given by a modulus over a prime field.

mod construction;
mod lattice;

use std::cell::{Cell, OnceCell};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::{Quotient, Univariate};
use crate::algebra::galois::{OddModulus, Tables, WideModulus, WordModulus, digits, from_digits};
use crate::algebra::kind::power_by_squaring;
use crate::algebra::{Element, Error, Kind, Result, Ring, dense};

/// How elements print, and in which order a small field lists them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Notation {
    Polynomial,
    Integer,
    Logarithm,
    /// As polynomials, listed by their integers as in a large field.
    Counting,
}

enum Arithmetic {
    Word(WordModulus),
    Wide(WideModulus),
    Odd(OddModulus),
}

/// An element is the integer whose digits in base `p` are its coordinates, as in Sage's `to_integer`: an
/// [`Element::Word`] in a field of at most 2^64 elements, else an [`Element::Integer`].
pub struct Galois {
    prime: Ring,
    characteristic: UBig,
    degree: usize,
    pub order: UBig,
    /// The monic modulus without its leading term.
    tail: UBig,
    names: [String; 1],
    pub notation: Notation,
    /// Conway fields that were given no name embed into each other.
    pub in_lattice: bool,
    fits_word: bool,
    arithmetic: Arithmetic,
    is_proven: Cell<bool>,
    tables: OnceCell<Rc<Tables>>,
    traces_of_basis: OnceCell<UBig>,
}

impl Galois {
    fn unit_count(&self) -> UBig {
        &self.order - UBig::ONE
    }

    fn identity(&self) -> impl Eq + Hash {
        (&self.prime, self.degree, &self.tail, &self.names, self.notation, self.in_lattice)
    }

    pub fn prime_field(&self) -> &Ring {
        &self.prime
    }

    /// The degree of a binary field whose elements are the bits of one word.
    pub fn bits_in_word(&self) -> Option<usize> {
        Some(self.degree()).filter(|bits| *self.prime_field() == Ring::gf2() && (2..=64).contains(bits))
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    pub fn tables(&self) -> Option<&Rc<Tables>> {
        self.tables.get()
    }

    /// A monic polynomial over the prime field.
    pub fn modulus(&self) -> Element {
        let mut coefficients = self.coordinates(&self.element(self.tail.clone()));
        coefficients.push(self.prime.one());
        Element::dense(coefficients)
    }

    /// Sage's `to_integer`.
    #[inline]
    pub fn number(&self, element: &Element) -> UBig {
        if self.fits_word { element.word().into() } else { element.integer().unsigned_abs() }
    }

    /// Sage's `from_integer`, for a number below the order.
    #[inline]
    pub fn element(&self, number: UBig) -> Element {
        if self.fits_word {
            Element::Word(number.as_words().first().copied().unwrap_or(0))
        } else {
            Element::Integer(number.into())
        }
    }

    fn scalar(&self, digit: UBig) -> Element {
        if self.characteristic.bit_len() <= 64 {
            Element::Word(digit.as_words().first().copied().unwrap_or(0))
        } else {
            Element::Integer(digit.into())
        }
    }

    /// As many elements of the prime field as the degree, from the constant one up.
    pub fn coordinates(&self, element: &Element) -> Vec<Element> {
        let number = self.number(element);
        if let Arithmetic::Odd(_) = self.arithmetic {
            digits(&number, &self.characteristic, self.degree).into_iter().map(|digit| self.scalar(digit)).collect()
        } else {
            (0..self.degree).map(|place| Element::Word(number.bit(place).into())).collect()
        }
    }

    /// The value at the generator of a polynomial, of any degree, over the prime field.
    pub fn with_coordinates(&self, coordinates: &[Element]) -> Result<Element> {
        if coordinates.len() > self.degree {
            return self.evaluate(coordinates, &self.generator(0)?);
        }
        Ok(self.element(from_digits(&coordinates.iter().map(digit_of).collect::<Vec<_>>(), &self.characteristic)))
    }

    fn evaluate(&self, coefficients: &[Element], point: &Element) -> Result<Element> {
        let step = |value, next: &Element| self.add(&self.multiply(&value, point)?, &self.element(digit_of(next)));
        coefficients.iter().rev().try_fold(self.zero(), step)
    }

    /// The trace to the prime field. It is linear, and Newton's identities give it on the basis.
    pub fn trace(&self, element: &Element) -> Element {
        let (prime, degree) = (&self.characteristic, self.degree);
        let dot = |left: &[UBig], right: &[UBig]| left.iter().zip(right).map(|(a, b)| a * b).sum::<UBig>();
        let traces = self.traces_of_basis.get_or_init(|| {
            let (tail, mut sums) = (digits(&self.tail, prime, degree), vec![UBig::from(degree)]);
            for power in 1..degree {
                let known = dot(&tail[degree - power + 1..], &sums[1..]) + &tail[degree - power] * power;
                sums.push(prime - known % prime);
            }
            from_digits(&sums, prime)
        });
        let number = self.number(element);
        self.scalar(match self.arithmetic {
            Arithmetic::Odd(_) => dot(&digits(&number, prime, degree), &digits(traces, prime, degree)) % prime,
            _ => ((number & traces).count_ones() % 2).into(),
        })
    }

    /// Sage lists the smallest fields by logarithm.
    fn listing_tables(&self) -> Option<&Rc<Tables>> {
        self.tables()
            .filter(|tables| tables.period() < Tables::LARGEST_ORDER - 1 && self.notation != Notation::Counting)
    }
}

fn digit_of(scalar: &Element) -> UBig {
    if let Element::Word(word) = scalar { UBig::from(*word) } else { scalar.integer().unsigned_abs() }
}

impl PartialEq for Galois {
    fn eq(&self, other: &Galois) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Galois {}

impl Hash for Galois {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Galois {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.degree {
            1 => self.prime.fmt(formatter),
            degree => write!(formatter, "Finite Field in {} of size {}^{degree}", self.names[0], self.characteristic),
        }
    }
}

impl Kind for Galois {
    fn characteristic(&self) -> UBig {
        self.characteristic.clone()
    }

    fn zero(&self) -> Element {
        self.element(UBig::ZERO)
    }

    fn one(&self) -> Element {
        self.element(UBig::ONE)
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        self.embed(self.prime.integer(value)?)
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        Ok(match (&self.arithmetic, self.tables()) {
            (Arithmetic::Word(_), _) => Element::Word(left.word() ^ right.word()),
            (Arithmetic::Wide(_), _) => Element::Integer(left.integer() ^ right.integer()),
            (_, Some(tables)) => Element::Word(tables.add(left.word(), right.word())),
            (Arithmetic::Odd(modulus), _) => self.element(modulus.add(&self.number(left), &self.number(right))),
        })
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        Ok(match (&self.arithmetic, self.tables()) {
            (Arithmetic::Odd(_), Some(tables)) => Element::Word(tables.negate(element.word())),
            (Arithmetic::Odd(modulus), None) => self.element(modulus.negate(&self.number(element))),
            _ => element.clone(),
        })
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        Ok(match (self.tables(), &self.arithmetic) {
            (Some(tables), _) => Element::Word(tables.multiply(left.word(), right.word())),
            (_, Arithmetic::Word(modulus)) => Element::Word(modulus.multiply(left.word(), right.word())),
            (_, Arithmetic::Wide(modulus)) => self.element(modulus.multiply(&self.number(left), &self.number(right))),
            (_, Arithmetic::Odd(modulus)) => self.element(modulus.multiply(&self.number(left), &self.number(right))?),
        })
    }

    fn sum_of_products(&self, pairs: &[(&Element, &Element)]) -> Result<Element> {
        let Some(tables) = self.tables() else {
            return pairs.iter().try_fold(self.zero(), |total, (a, b)| self.add(&total, &self.multiply(a, b)?));
        };
        Ok(Element::Word(pairs.iter().fold(0, |total, (a, b)| tables.add(total, tables.multiply(a.word(), b.word())))))
    }

    fn power(&self, base: &Element, exponent: &UBig) -> Result<Element> {
        let reduced;
        let exponent = if self.is_proven.get() && *exponent >= self.order {
            reduced = (exponent - UBig::ONE) % self.unit_count() + UBig::ONE;
            &reduced
        } else {
            exponent
        };
        match (self.tables(), &self.arithmetic, u64::try_from(exponent)) {
            (Some(tables), _, Ok(exponent)) => Ok(Element::Word(tables.power(base.word(), exponent))),
            (_, Arithmetic::Word(modulus), Ok(exponent)) => Ok(Element::Word(modulus.power(base.word(), exponent))),
            _ => power_by_squaring(self, base, exponent),
        }
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        Ok(Some(match (self.tables(), &self.arithmetic) {
            _ if element.is_zero() => return Ok(None),
            (Some(tables), _) => Element::Word(tables.divide(1, element.word())),
            (_, Arithmetic::Wide(modulus)) => self.element(modulus.invert(&self.number(element))?),
            _ => self.power(element, &(self.unit_count() - UBig::ONE))?,
        }))
    }

    fn invert(&self, element: &Element) -> Result<Element> {
        self.try_invert(element)?.ok_or_else(|| Error::ZeroDivision("division by zero in finite field".into()))
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        self.number(left).cmp(&self.number(right))
    }

    fn format(&self, element: &Element) -> Result<String> {
        match (self.notation, self.tables()) {
            (Notation::Integer, _) => Ok(self.number(element).to_string()),
            (Notation::Logarithm, Some(tables)) if self.is_one(element) => Ok(tables.period().to_string()),
            (Notation::Logarithm, Some(tables)) if !element.is_zero() => {
                Ok(tables.logarithm(element.word()).to_string())
            }
            _ => dense::format(&self.prime, Element::dense(self.coordinates(element)).coefficients(), &self.names[0]),
        }
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        Ok(self.element(super::residues::random_below(&self.order, generator)))
    }

    fn is_field(&self) -> Result<bool> {
        Ok(true)
    }

    fn order(&self) -> Result<Option<UBig>> {
        Ok(Some(self.order.clone()))
    }

    fn element_at(&self, place: &UBig) -> Result<Element> {
        Ok(match (self.listing_tables(), u32::try_from(place)) {
            (Some(tables), Ok(exponent @ 1..)) if self.degree > 1 => Element::Word(tables.exponential(exponent)),
            _ => self.element(place.clone()),
        })
    }

    fn names(&self) -> &[String] {
        &self.names
    }

    fn generator(&self, _index: usize) -> Result<Element> {
        match self.degree {
            1 => self.negate(&self.element(self.tail.clone())),
            _ => Ok(self.element(self.characteristic.clone())),
        }
    }

    fn base(&self) -> Option<&Ring> {
        Some(&self.prime)
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        Ok(self.element(digit_of(&constant)))
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        let number = self.number(element);
        (number < self.characteristic).then(|| self.scalar(number))
    }

    /// Over Boolean polynomials, the elements whose bits are unknown.
    fn over(&self, base: &Ring) -> Result<Option<Ring>> {
        if base.as_boolean().is_none() {
            return Ok(None);
        }
        let modulus = dense::map(self.modulus().coefficients(), |bit| base.convert(&self.prime, bit))?;
        base.polynomials(&self.names[0])?.quotient(&modulus, &self.names[0]).map(Some)
    }

    fn meet(&self, other: &Ring) -> Option<Ring> {
        let other = other.downcast::<Galois>().filter(|other| other.in_lattice && other.prime == self.prime)?;
        let degree = self.degree / self.degree.gcd(other.degree) * other.degree;
        let is_larger = degree > self.degree.max(other.degree);
        (self.in_lattice && is_larger).then(|| self.prime.lattice_field(degree, Notation::Polynomial).ok())??
    }

    fn accepts(&self, source: &Ring) -> Result<bool> {
        Ok(source.downcast().is_some_and(|source| self.holds(source)))
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        if let Some(other) = source.downcast::<Galois>() {
            return match other {
                _ if self.holds(other) => self.include(other, element).map(Some),
                _ if other.holds(self) => self.restrict(other, element),
                _ => Ok((self.order == other.order && self.tail == other.tail).then(|| element.clone())),
            };
        }
        let is_polynomial = source.is::<Univariate>() || source.is::<Quotient>();
        let Some(base) = source.base().filter(|base| is_polynomial && !base.is::<Galois>()) else { return Ok(None) };
        let coordinates = dense::map(element.coefficients(), |coefficient| self.prime.convert(base, coefficient))?;
        self.with_coordinates(coordinates.coefficients()).map(Some)
    }
}
