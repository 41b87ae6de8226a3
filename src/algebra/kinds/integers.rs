//! The integers.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use crate::algebra::{Element, Error, Kind, Result, Ring};
use crate::control::{self, integers};

/// Elements are [`Element::Integer`].
#[derive(PartialEq, Eq, Hash)]
pub struct Integers;

impl Ring {
    pub fn integers() -> Ring {
        thread_local!(static INTEGERS: Ring = Ring::unique(Integers));
        INTEGERS.with(Ring::clone)
    }
}

/// Mostly small, as in Sage: the chance of exceeding `n` falls as `1 / n`.
pub(super) fn random_integer(generator: &mut Rng) -> IBig {
    let magnitude = IBig::from(u32::MAX / 5 * 4 / generator.u32(1..));
    if generator.bool() { magnitude } else { -magnitude }
}

/// Asks whether the product of two integers fits in memory.
pub(super) fn reserve_product(left: &IBig, right: &IBig) -> Result<()> {
    control::check()?;
    Ok(control::reserve::<u8>((left.bit_len() + right.bit_len()) / 2)?)
}

impl fmt::Display for Integers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Integer Ring")
    }
}

impl Kind for Integers {
    fn characteristic(&self) -> UBig {
        UBig::ZERO
    }

    fn zero(&self) -> Element {
        Element::Integer(IBig::ZERO)
    }

    fn one(&self) -> Element {
        Element::Integer(IBig::ONE)
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        Ok(Element::Integer(value.clone()))
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        Ok(Element::Integer(left.integer() + right.integer()))
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        Ok(Element::Integer(-element.integer()))
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        reserve_product(left.integer(), right.integer())?;
        Ok(Element::Integer(integers::product(left.integer(), right.integer())?))
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        Ok(element.integer().unsigned_abs().is_one().then(|| element.clone()))
    }

    fn divide(&self, dividend: &Element, divisor: &Element) -> Result<Element> {
        match self.divide_with_remainder(dividend, divisor)? {
            (quotient, remainder) if remainder.is_zero() => Ok(quotient),
            _ => Err(Error::Arithmetic(format!("{} does not divide {}", divisor.integer(), dividend.integer()))),
        }
    }

    /// Rounds down, as Python does.
    fn divide_with_remainder(&self, dividend: &Element, divisor: &Element) -> Result<(Element, Element)> {
        let divisor = divisor.integer();
        if divisor.is_zero() {
            return Err(Error::ZeroDivision("integer division by zero".into()));
        }
        let (quotient, remainder) = integers::floor_division(dividend.integer(), divisor)?;
        Ok((Element::Integer(quotient), Element::Integer(remainder)))
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        left.integer().cmp(right.integer())
    }

    fn format(&self, element: &Element) -> Result<String> {
        Ok(integers::text(element.integer(), 10)?)
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        Ok(Element::Integer(random_integer(generator)))
    }

    /// 0, 1, -1, 2, -2, and so on.
    fn element_at(&self, place: &UBig) -> Result<Element> {
        let half = IBig::from((place + UBig::ONE) >> 1);
        Ok(Element::Integer(if place.bit(0) { half } else { -half }))
    }

    fn lift_to_integer(&self, element: &Element) -> Option<IBig> {
        Some(element.integer().clone())
    }
}
