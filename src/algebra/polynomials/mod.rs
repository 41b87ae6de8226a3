//! Storage and fast algorithms for polynomials in one variable. The plain algorithms are in `dense`.

mod binary;
mod carryless;
mod coefficients;
pub mod half_gcd;
mod interpolation;
pub mod products;
mod recurrence;
mod resultant;
#[cfg(test)]
pub mod tests;
pub mod words;

pub use binary::BinaryPolynomial;
pub use coefficients::Coefficients;
pub use interpolation::interpolate;
pub use recurrence::shortest_recurrence;
pub use resultant::resultant;

use dashu_base::BitTest;
use dashu_int::UBig;

use super::kinds::Residues;
use super::{Element, Error, Result, Ring};
use crate::control;

/// Whether polynomials over this ring are computed with as packed bits.
pub fn is_binary(base: &Ring) -> bool {
    base.downcast::<Residues>().is_some_and(|residues| *residues.modulus() == UBig::from(2u8))
}

/// `false` also where the ring cannot tell.
pub fn is_known_field(ring: &Ring) -> Result<bool> {
    match ring.is_field() {
        Err(Error::NotImplemented(_)) => Ok(false),
        answer => answer,
    }
}

/// For a polynomial ring or a quotient of one.
pub fn base_of(ring: &Ring) -> &Ring {
    ring.base().unwrap_or(ring)
}

pub fn remainder(ring: &Ring, dividend: &Element, divisor: &Element) -> Result<Element> {
    Ok(ring.divide_with_remainder(dividend, divisor)?.1)
}

pub fn power_mod(ring: &Ring, base: &Element, exponent: &UBig, modulus: &Element) -> Result<Element> {
    let base = remainder(ring, base, modulus)?;
    let Some(top_bit) = exponent.bit_len().checked_sub(1) else { return remainder(ring, &ring.one(), modulus) };
    let reciprocal = products::reusable_reciprocal(base_of(ring), modulus)?;
    let reduce = |product: Element| match &reciprocal {
        Some(reciprocal) if product.length() >= modulus.length() => Ok(products::divide_by_reciprocal(
            base_of(ring),
            product.coefficients(),
            modulus.coefficients(),
            reciprocal,
        )?
        .1),
        _ => remainder(ring, &product, modulus),
    };
    let mut power = base.clone();
    for bit in (0..top_bit).rev() {
        control::check()?;
        power = reduce(ring.square(&power)?)?;
        if exponent.bit(bit) {
            power = reduce(ring.multiply(&power, &base)?)?;
        }
    }
    Ok(power)
}

pub fn derivative(base: &Ring, polynomial: &Element) -> Result<Element> {
    let mut degree = base.zero();
    super::dense::map(polynomial.coefficients().get(1..).unwrap_or_default(), |coefficient| {
        degree = base.add(&degree, &base.one())?;
        base.multiply(coefficient, &degree)
    })
}
