//! An element together with its ring, and arithmetic between elements of different rings.

use std::cmp::Ordering;

use dashu_int::IBig;

use super::kinds::Integers;
use super::{Element, Error, Result, Ring, if_defined};

#[derive(Clone, Debug)]
pub struct Member {
    pub ring: Ring,
    pub element: Element,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
}

impl Operation {
    fn symbol(self) -> &'static str {
        match self {
            Operation::Add => "+",
            Operation::Subtract => "-",
            Operation::Multiply => "*",
            Operation::Divide => "/",
            Operation::Quotient => "//",
            Operation::Remainder => "%",
        }
    }

    #[inline]
    pub fn within(self, ring: &Ring, left: &Element, right: &Element) -> Result<Element> {
        match self {
            Operation::Add => ring.add(left, right),
            Operation::Subtract => ring.subtract(left, right),
            Operation::Multiply => ring.multiply(left, right),
            Operation::Divide => ring.divide(left, right),
            Operation::Quotient => Ok(ring.divide_with_remainder(left, right)?.0),
            Operation::Remainder => Ok(ring.divide_with_remainder(left, right)?.1),
        }
    }
}

impl Member {
    pub fn integer(value: IBig) -> Member {
        Member { ring: Ring::integers(), element: Element::Integer(value) }
    }

    /// `ring(self)`.
    pub fn to(&self, ring: &Ring) -> Result<Element> {
        ring.convert(&self.ring, &self.element)
    }

    pub fn format(&self) -> Result<String> {
        self.ring.format(&self.element)
    }

    /// The same element in the lowest ring of its tower that has it.
    pub fn lowest(&self) -> Member {
        match (self.ring.base(), self.ring.constant(&self.element)) {
            (Some(base), Some(constant)) => base.member(constant).lowest(),
            _ => self.clone(),
        }
    }

    /// The common ring, or an error that names the operator and both sides.
    pub fn common_ring(&self, symbol: &str, other: &Member) -> Result<Ring> {
        let (left, right) = (&self.ring, &other.ring);
        let mismatch = || Error::Type(format!("unsupported operand parent(s) for {symbol}: '{left}' and '{right}'"));
        left.common(right)?.ok_or_else(mismatch)
    }

    pub fn apply(&self, operation: Operation, other: &Member) -> Result<Member> {
        let mut ring = self.common_ring(operation.symbol(), other)?;
        if operation == Operation::Divide
            && ring.tower().any(Ring::is::<Integers>)
            && other.lowest().ring.is::<Integers>()
        {
            ring = ring.common(&Ring::rationals())?.unwrap_or(ring);
        }
        let mut result = operation.within(&ring, &self.to(&ring)?, &other.to(&ring)?);
        if let (Operation::Divide, Err(Error::NotImplemented(_))) = (operation, &result)
            && let Some(field) = ring.rational_functions()?
        {
            result = field.divide(&self.to(&field)?, &other.to(&field)?);
            ring = field;
        }
        Ok(Member { ring, element: result? })
    }

    /// A negative power of a polynomial is a rational function.
    pub fn power(&self, exponent: &IBig) -> Result<Member> {
        if *exponent < IBig::ZERO
            && let Some(field) = self.ring.rational_functions()?
            && self.ring.try_invert(&self.element)?.is_none()
        {
            return field.member(self.to(&field)?).power(exponent);
        }
        Ok(self.ring.member(self.ring.signed_power(&self.element, exponent)?))
    }

    /// Elements of rings that do not meet are unequal.
    pub fn equals(&self, other: &Member) -> Result<bool> {
        let Some(ring) = self.ring.common(&other.ring)? else { return Ok(false) };
        Ok(self.to(&ring)? == other.to(&ring)?)
    }

    pub fn compare(&self, other: &Member) -> Result<Ordering> {
        let ring = self.common_ring("comparison", other)?;
        Ok(ring.compare(&self.to(&ring)?, &other.to(&ring)?))
    }

    /// Sage's `self in ring`: the conversion exists and gives something equal.
    pub fn lies_in(&self, ring: &Ring) -> Result<bool> {
        if_defined(self.to(ring))?.map_or(Ok(false), |converted| self.equals(&ring.member(converted)))
    }
}
