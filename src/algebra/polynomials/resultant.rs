//! Resultants over any ring.

use super::{base_of, remainder};
use crate::algebra::kinds::Integers;
use crate::algebra::{Element, Result, Ring, dense};
use crate::control;

/// Euclid's algorithm while the leading coefficients are units, and a determinant for what is left.
pub fn resultant(ring: &Ring, left: &Element, right: &Element) -> Result<Element> {
    let base = base_of(ring);
    if base.is::<Integers>() {
        let rational = Ring::rationals().polynomials(&ring.names()[0])?;
        let value = resultant(&rational, &rational.convert(ring, left)?, &rational.convert(ring, right)?)?;
        return base.convert(&Ring::rationals(), &value);
    }
    let (mut left, mut right, mut factor) = (left.clone(), right.clone(), base.one());
    while !left.is_zero() && !right.is_zero() {
        let (left_degree, right_degree) = (left.length() - 1, right.length() - 1);
        let leading = right.leading();
        if right_degree == 0 {
            return base.multiply(&factor, &base.power(&leading, &left_degree.into())?);
        }
        if base.try_invert(&leading)?.is_none() {
            return base.multiply(&factor, &by_determinant(base, left.coefficients(), right.coefficients())?);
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
