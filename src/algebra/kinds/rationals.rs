//! The rational numbers.

use std::cmp::Ordering;
use std::fmt;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use fastrand::Rng;

use super::integers::{random_integer, reserve_product};
use crate::algebra::{Element, Kind, Result, Ring};
use crate::control::integers;

/// Elements are [`Element::Rational`].
#[derive(PartialEq, Eq, Hash)]
pub struct Rationals;

impl Ring {
    pub fn rationals() -> Ring {
        thread_local!(static RATIONALS: Ring = Ring::unique(Rationals));
        RATIONALS.with(Ring::clone)
    }
}

impl fmt::Display for Rationals {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("Rational Field")
    }
}

impl Kind for Rationals {
    fn characteristic(&self) -> UBig {
        UBig::ZERO
    }

    fn zero(&self) -> Element {
        RBig::ZERO.into()
    }

    fn one(&self) -> Element {
        RBig::ONE.into()
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        Ok(RBig::from(value.clone()).into())
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        Ok((left.rational() + right.rational()).into())
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        Ok((-element.rational()).into())
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        let (left, right) = (left.rational(), right.rational());
        reserve_product(left.numerator(), right.numerator())?;
        reserve_product(left.denominator().as_ibig(), right.denominator().as_ibig())?;
        Ok((left * right).into())
    }

    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        Ok((!element.is_zero()).then(|| (RBig::ONE / element.rational()).into()))
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        left.rational().cmp(right.rational())
    }

    fn format(&self, element: &Element) -> Result<String> {
        Ok(integers::fraction_text(element.rational())?)
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        let denominator = random_integer(generator).unsigned_abs().max(UBig::ONE);
        Ok(RBig::from_parts(random_integer(generator), denominator).into())
    }

    fn is_field(&self) -> Result<bool> {
        Ok(true)
    }

    fn lift_to_integer(&self, element: &Element) -> Option<IBig> {
        let rational = element.rational();
        rational.denominator().is_one().then(|| rational.numerator().clone())
    }
}
