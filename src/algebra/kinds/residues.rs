//! The integers modulo `n`, and the prime fields.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::{BitTest, ExtendedGcd, Gcd, RemEuclid};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::Rationals;
use crate::algebra::{Element, Error, Kind, Result, Ring, is_prime};

/// Elements are the least residues: [`Element::Word`] where the modulus fits a word, else [`Element::Integer`].
#[derive(PartialEq, Eq, Hash)]
pub struct Residues {
    modulus: UBig,
    word_modulus: Option<u64>,
    /// Sage keeps `GF(p)` apart from `Zmod(p)`.
    declared_field: bool,
}

impl Ring {
    /// `Zmod(modulus)`.
    pub fn residues(modulus: UBig) -> Ring {
        if modulus.is_zero() { Ring::integers() } else { Residues::ring(modulus, false) }
    }

    /// `GF(order)`, or `None` if the order is not a prime.
    pub fn prime_field(order: UBig) -> Result<Option<Ring>> {
        Ok(is_prime(&order)?.then(|| Residues::ring(order, true)))
    }

    /// `GF(2)`, whose elements are `Element::Word(0)` and `Element::Word(1)`.
    pub fn gf2() -> Ring {
        thread_local!(static GF2: Ring = Residues::ring(UBig::from(2u8), true));
        GF2.with(Ring::clone)
    }
}

impl Residues {
    fn ring(modulus: UBig, declared_field: bool) -> Ring {
        Ring::unique(Residues { word_modulus: u64::try_from(&modulus).ok(), modulus, declared_field })
    }

    pub fn modulus(&self) -> &UBig {
        &self.modulus
    }

    pub fn lift(&self, element: &Element) -> IBig {
        if self.word_modulus.is_some() { element.word().into() } else { element.integer().clone() }
    }

    fn reduce(&self, value: &IBig) -> Element {
        let residue = value.rem_euclid(self.modulus.as_ibig());
        match u64::try_from(&residue) {
            Ok(word) if self.word_modulus.is_some() => Element::Word(word),
            _ => Element::Integer(residue.into()),
        }
    }
}

pub(super) fn random_below(bound: &UBig, generator: &mut Rng) -> UBig {
    if let Ok(bound) = u64::try_from(bound) {
        return generator.u64(..bound).into();
    }
    // The spare bytes make the bias of the reduction negligible.
    let mut bytes = vec![0; bound.bit_len() / 8 + 16];
    generator.fill(&mut bytes);
    UBig::from_le_bytes(&bytes) % bound
}

/// Most moduli are small, and a division of one word is several times faster than one of two.
#[inline]
fn reduce_wide(value: u128, modulus: u64) -> Element {
    Element::Word(u64::try_from(value).map_or_else(|_| (value % u128::from(modulus)) as u64, |word| word % modulus))
}

impl fmt::Display for Residues {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let title = if self.declared_field { "Finite Field of size" } else { "Ring of integers modulo" };
        write!(formatter, "{title} {}", self.modulus)
    }
}

impl Kind for Residues {
    fn characteristic(&self) -> UBig {
        self.modulus.clone()
    }

    fn zero(&self) -> Element {
        self.word_modulus.map_or(Element::Integer(IBig::ZERO), |_| Element::Word(0))
    }

    fn one(&self) -> Element {
        self.word_modulus.map_or(Element::Integer(IBig::ONE), |modulus| Element::Word(u64::from(modulus > 1)))
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        Ok(match (self.word_modulus, u64::try_from(value)) {
            (Some(modulus), Ok(word)) => Element::Word(word % modulus),
            _ => self.reduce(value),
        })
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        let Some(modulus) = self.word_modulus else {
            let (sum, modulus) = (left.integer() + right.integer(), self.modulus.as_ibig());
            return Ok(Element::Integer(if sum < *modulus { sum } else { sum - modulus }));
        };
        let (left, room) = (left.word(), modulus - right.word());
        Ok(Element::Word(if left >= room { left - room } else { left + right.word() }))
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        Ok(match self.word_modulus {
            _ if element.is_zero() => element.clone(),
            Some(modulus) => Element::Word(modulus - element.word()),
            None => Element::Integer(self.modulus.as_ibig() - element.integer()),
        })
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        let Some(modulus) = self.word_modulus else { return Ok(self.reduce(&(left.integer() * right.integer()))) };
        Ok(reduce_wide(u128::from(left.word()) * u128::from(right.word()), modulus))
    }

    /// Reduces only at the end, or when the total is about to overflow.
    fn sum_of_products(&self, pairs: &[(&Element, &Element)]) -> Result<Element> {
        let Some(modulus) = self.word_modulus else {
            return Ok(self.reduce(&pairs.iter().map(|(left, right)| left.integer() * right.integer()).sum()));
        };
        let total = pairs.iter().fold(0u128, |total, (left, right)| {
            let product = u128::from(left.word()) * u128::from(right.word());
            total.checked_add(product).unwrap_or_else(|| total % u128::from(modulus) + product)
        });
        Ok(reduce_wide(total, modulus))
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        if self.is_one(element) {
            return Ok(Some(element.clone()));
        }
        let (divisor, inverse, _) = self.lift(element).gcd_ext(self.modulus.as_ibig());
        Ok(divisor.is_one().then(|| self.reduce(&inverse)))
    }

    fn invert(&self, element: &Element) -> Result<Element> {
        let missing = || format!("inverse of Mod({}, {}) does not exist", self.lift(element), self.modulus);
        self.try_invert(element)?.ok_or_else(|| Error::ZeroDivision(missing()))
    }

    fn is_nilpotent(&self, element: &Element) -> Result<bool> {
        Ok(self.power(element, &self.modulus.bit_len().into())?.is_zero())
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        self.lift(left).cmp(&self.lift(right))
    }

    fn format(&self, element: &Element) -> Result<String> {
        Ok(self.lift(element).to_string())
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        self.integer(random_below(&self.modulus, generator).as_ibig())
    }

    fn is_field(&self) -> Result<bool> {
        Ok(self.declared_field || is_prime(&self.modulus)?)
    }

    fn order(&self) -> Result<Option<UBig>> {
        Ok(Some(self.modulus.clone()))
    }

    fn element_at(&self, place: &UBig) -> Result<Element> {
        self.integer(place.as_ibig())
    }

    fn meet(&self, other: &Ring) -> Option<Ring> {
        let divisor = (&self.modulus).gcd(&other.downcast::<Residues>()?.modulus);
        (!divisor.is_one()).then(|| Ring::residues(divisor))
    }

    fn accepts(&self, source: &Ring) -> Result<bool> {
        let Some(source) = source.downcast::<Residues>() else { return Ok(false) };
        Ok(!source.declared_field && (&source.modulus % &self.modulus).is_zero())
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        if !source.is::<Rationals>() {
            return Ok(None);
        }
        let fraction = element.rational();
        self.divide(&self.reduce(fraction.numerator()), &self.reduce(fraction.denominator().as_ibig())).map(Some)
    }

    fn lift_to_integer(&self, element: &Element) -> Option<IBig> {
        Some(self.lift(element))
    }
}
