//! What a kind of ring provides. To add one, implement [`Kind`] in a file under `kinds/`, give it a constructor that
//! calls [`Ring::unique`], and add a sample to the list in `laws.rs`.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt::Display;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::{Element, Error, Result, Ring};
use crate::control;

/// A commutative ring with one. `Display` gives Sage's description of it. All elements passed in are its own, unless
/// another ring is passed with them.
pub trait Kind: Any + Display {
    fn characteristic(&self) -> UBig;
    fn zero(&self) -> Element;
    fn one(&self) -> Element;
    /// The image of an integer.
    fn integer(&self, value: &IBig) -> Result<Element>;
    fn add(&self, left: &Element, right: &Element) -> Result<Element>;
    fn negate(&self, element: &Element) -> Result<Element>;
    fn multiply(&self, left: &Element, right: &Element) -> Result<Element>;
    /// `None` for an element that is not a unit.
    fn try_invert(&self, element: &Element) -> Result<Option<Element>>;
    /// The total order by which Sage sorts.
    fn compare(&self, left: &Element, right: &Element) -> Ordering;
    /// The element as Sage prints it.
    fn format(&self, element: &Element) -> Result<String>;
    fn random(&self, generator: &mut Rng) -> Result<Element>;

    // Arithmetic that follows from the above. A kind overrides what it can do faster.

    fn is_one(&self, element: &Element) -> bool {
        *element == self.one()
    }

    /// A kind whose rings may have nilpotents other than zero must override this.
    fn is_nilpotent(&self, element: &Element) -> Result<bool> {
        Ok(element.is_zero())
    }

    fn subtract(&self, left: &Element, right: &Element) -> Result<Element> {
        self.add(left, &self.negate(right)?)
    }

    /// `total += term` without new memory; `false` leaves `total` as it was.
    fn add_in_place(&self, _total: &mut Element, _term: &Element) -> bool {
        false
    }

    fn square(&self, element: &Element) -> Result<Element> {
        self.multiply(element, element)
    }

    fn sum(&self, terms: &[&Element]) -> Result<Element> {
        terms.iter().try_fold(self.zero(), |total, term| self.add(&total, term))
    }

    /// The inner loop of polynomial and matrix products.
    fn sum_of_products(&self, pairs: &[(&Element, &Element)]) -> Result<Element> {
        pairs.iter().try_fold(self.zero(), |total, (left, right)| self.add(&total, &self.multiply(left, right)?))
    }

    fn power(&self, base: &Element, exponent: &UBig) -> Result<Element> {
        power_by_squaring(self, base, exponent)
    }

    fn invert(&self, element: &Element) -> Result<Element> {
        let Some(inverse) = self.try_invert(element)? else {
            return Err(Error::ZeroDivision(format!("{} has no inverse in {self}", self.format(element)?)));
        };
        Ok(inverse)
    }

    /// A kind may also divide by elements that are not units, where that is exact.
    fn divide(&self, dividend: &Element, divisor: &Element) -> Result<Element> {
        self.multiply(dividend, &self.invert(divisor)?)
    }

    /// Euclidean division: the quotient and the remainder.
    fn divide_with_remainder(&self, dividend: &Element, divisor: &Element) -> Result<(Element, Element)> {
        Ok((self.divide(dividend, divisor)?, self.zero()))
    }

    // Structure.

    fn is_field(&self) -> Result<bool> {
        Ok(false)
    }

    /// A kind whose order may be too large to write down overrides this.
    fn is_finite(&self) -> Result<bool> {
        Ok(self.order()?.is_some())
    }

    /// The number of elements, or `None` for infinitely many.
    fn order(&self) -> Result<Option<UBig>> {
        Ok(None)
    }

    /// The element at a place, below the order, of Sage's enumeration.
    fn element_at(&self, _place: &UBig) -> Result<Element> {
        Err(Error::NotImplemented(format!("cannot list the elements of {self}")))
    }

    /// The names of the generators over the base.
    fn names(&self) -> &[String] {
        &[]
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        self.names().iter().position(|known| known == name)
    }

    /// The generator for one of the names.
    fn generator(&self, _index: usize) -> Result<Element> {
        Ok(self.one())
    }

    // The place in the tower, from which `coercion.rs` derives all maps between rings.

    /// The ring of constants that this one is built on. A kind that has one also overrides `embed` and `constant`.
    fn base(&self) -> Option<&Ring> {
        None
    }

    /// The image of an element of the base.
    fn embed(&self, constant: Element) -> Result<Element> {
        Ok(constant)
    }

    /// The element of the base that this one is the image of, if any.
    fn constant(&self, _element: &Element) -> Option<Element> {
        None
    }

    /// The same construction on a base into which the present one coerces, if the kind has such a thing.
    fn over(&self, _base: &Ring) -> Result<Option<Ring>> {
        Ok(None)
    }

    /// A third ring that both coerce into, where neither coerces into the other and `over` does not lead to one.
    fn meet(&self, _other: &Ring) -> Option<Ring> {
        None
    }

    /// Whether `convert_from` is a canonical homomorphism on all of `source`, so that it may apply implicitly.
    /// The integers, and whatever coerces into the base, need no mention.
    fn accepts(&self, _source: &Ring) -> Result<bool> {
        Ok(false)
    }

    /// This kind's own conversions. `None` leaves it to the general rules, which go through constants.
    fn convert_from(&self, _source: &Ring, _element: &Element) -> Result<Option<Element>> {
        Ok(None)
    }

    /// `accepts` from the source's side, for a kind that the target need not know.
    fn coerces_into(&self, _target: &Ring) -> Result<bool> {
        Ok(false)
    }

    /// `convert_from` from the source's side. It is asked when the target has no conversion of its own.
    fn convert_into(&self, _target: &Ring, _element: &Element) -> Result<Option<Element>> {
        Ok(None)
    }

    /// The integer that stands for an element of a ring without a base, if there is one.
    fn lift_to_integer(&self, _element: &Element) -> Option<IBig> {
        None
    }
}

/// From the top bit down, so that one factor of each product is the base, which is often small.
pub fn power_by_squaring(ring: &(impl Kind + ?Sized), base: &Element, exponent: &UBig) -> Result<Element> {
    let Some(top_bit) = exponent.bit_len().checked_sub(1) else { return Ok(ring.one()) };
    let mut power = base.clone();
    for bit in (0..top_bit).rev() {
        control::check()?;
        power = ring.square(&power)?;
        if exponent.bit(bit) {
            power = ring.multiply(&power, base)?;
        }
    }
    Ok(power)
}
