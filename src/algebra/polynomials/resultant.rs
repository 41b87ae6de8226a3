//! Resultants over any ring.

use super::{base_of, remainder};
use crate::algebra::matrix::is_domain;
use crate::algebra::{Element, Error, Result, Ring, dense};
use crate::control;

/// Euclid's algorithm while the leading coefficients are units, and for what is left subresultants or a determinant.
pub fn resultant(ring: &Ring, left: &Element, right: &Element) -> Result<Element> {
    let base = base_of(ring);
    let (mut left, mut right, mut factor) = (left.clone(), right.clone(), base.one());
    while !left.is_zero() && !right.is_zero() {
        let (left_degree, right_degree) = (left.length() - 1, right.length() - 1);
        let leading = right.leading();
        if right_degree == 0 {
            return base.multiply(&factor, &base.power(&leading, &left_degree.into())?);
        }
        if base.try_invert(&leading)?.is_none() {
            let rest = match is_domain(base) {
                Ok(true) => by_subresultants(base, left, right)?,
                Ok(false) | Err(Error::NotImplemented(_)) => {
                    by_determinant(base, left.coefficients(), right.coefficients())?
                }
                Err(error) => return Err(error),
            };
            return base.multiply(&factor, &rest);
        }
        let rest = remainder(ring, &left, &right)?;
        factor = base.multiply(&factor, &base.power(&leading, &(left.length() - rest.length()).into())?)?;
        if left_degree % 2 == 1 && right_degree % 2 == 1 {
            factor = base.negate(&factor)?;
        }
        (left, right) = (right, rest);
    }
    Ok(base.zero())
}

/// Collins's remainder sequence, whose divisions are exact in a domain. Neither polynomial is zero.
fn by_subresultants(base: &Ring, mut left: Element, mut right: Element) -> Result<Element> {
    let power = |element: &Element, exponent: usize| base.power(element, &exponent.into());
    let are_odd = |left: &Element, right: &Element| left.length().is_multiple_of(2) && right.length().is_multiple_of(2);
    let (mut is_negative, mut leading, mut minor) = (false, base.one(), base.one());
    if left.length() < right.length() {
        (is_negative, left, right) = (are_odd(&left, &right), right, left);
    }
    let next_minor = |minor: &Element, leading: &Element, gap: usize| match gap {
        0 => Ok(minor.clone()),
        _ => base.divide(&power(leading, gap)?, &power(minor, gap - 1)?),
    };
    while right.length() > 1 {
        is_negative ^= are_odd(&left, &right);
        let (gap, top) = (left.length() - right.length(), right.leading());
        let scaled = dense::scale(base, left.coefficients(), &power(&top, gap + 1)?)?.coefficients().to_vec();
        let (_, rest) = dense::divide_by(base, scaled, right.coefficients(), |it| base.divide(it, &top))?;
        let divisor = base.multiply(&leading, &power(&minor, gap)?)?;
        (left, right) = (right, dense::map(rest.coefficients(), |it| base.divide(it, &divisor))?);
        (minor, leading) = (next_minor(&minor, &top, gap)?, top);
    }
    if right.is_zero() {
        return Ok(base.zero());
    }
    let magnitude = next_minor(&minor, &right.leading(), left.length() - 1)?;
    if is_negative { base.negate(&magnitude) } else { Ok(magnitude) }
}

/// The determinant of Sylvester's matrix, by Bird's algorithm, which never divides.
pub(super) fn by_determinant(base: &Ring, left: &[Element], right: &[Element]) -> Result<Element> {
    let size = left.len() + right.len() - 2;
    control::reserve::<Element>(size.saturating_mul(3 * size))?;
    let mut matrix = Vec::new();
    for (coefficients, rows) in [(left, right.len() - 1), (right, left.len() - 1)] {
        for shift in 0..rows {
            let mut row = dense::zeros(base, shift)?;
            row.extend(coefficients.iter().rev().cloned());
            row.resize(size, base.zero());
            matrix.push(row);
        }
    }
    let mut stage = matrix.clone();
    for _ in 1..size {
        let mut diagonal = base.zero();
        for (index, row) in stage.iter_mut().enumerate().rev() {
            control::check()?;
            let next = base.subtract(&diagonal, &row[index])?;
            row[index] = std::mem::replace(&mut diagonal, next);
            let entry = |column: usize| {
                base.sum_of_products(&(index..size).map(|at| (&row[at], &matrix[at][column])).collect::<Vec<_>>())
            };
            *row = (0..size).map(entry).collect::<Result<_>>()?;
        }
    }
    match stage.first() {
        None => Ok(base.one()),
        Some(row) if size % 2 == 1 => Ok(row[0].clone()),
        Some(row) => base.negate(&row[0]),
    }
}
