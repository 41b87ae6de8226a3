//! The schoolbook methods for coefficients that are single words, a whole row of them at a time.

use crate::algebra::words::WordRing;
use crate::algebra::{Element, Result, Ring};
use crate::control;

/// With fewer terms, unpacking costs more than it saves.
const FEWEST_TERMS: usize = 8;

/// Whether the coefficients are words, and mostly not zero.
pub fn suit(coefficients: &[Element]) -> bool {
    let terms = || coefficients.iter().filter(|it| !it.is_zero()).count();
    matches!(coefficients.first(), Some(Element::Word(_))) && terms() >= FEWEST_TERMS.max(coefficients.len() / 4)
}

fn unpacked(coefficients: &[Element]) -> Result<Vec<u64>> {
    control::reserve::<u64>(coefficients.len())?;
    Ok(coefficients.iter().map(Element::word).collect())
}

/// `long` suits, and `short` is not empty.
pub fn multiply(base: &Ring, short: &[Element], long: &[Element]) -> Result<Vec<Element>> {
    control::reserve::<Element>(2 * (short.len() + long.len()))?;
    let (arithmetic, long, mut product) = (WordRing::of(base), unpacked(long)?, vec![0; short.len() + long.len() - 1]);
    for (degree, factor) in short.iter().enumerate() {
        control::check()?;
        arithmetic.add_multiple(&mut product[degree..], &long, factor.word())?;
    }
    Ok(product.into_iter().map(Element::Word).collect())
}

/// The divisor suits, and `inverse` is that of its leading coefficient.
pub fn divide(base: &Ring, dividend: &[Element], divisor: &[Element], inverse: &Element) -> Result<(Element, Element)> {
    let (arithmetic, mut remainder, divisor) = (WordRing::of(base), unpacked(dividend)?, unpacked(divisor)?);
    let mut quotient = crate::algebra::dense::zeros(base, (remainder.len() + 1).saturating_sub(divisor.len()))?;
    for (shift, slot) in quotient.iter_mut().enumerate().rev() {
        control::check()?;
        *slot = base.multiply(&Element::Word(remainder[shift + divisor.len() - 1]), inverse)?;
        arithmetic.add_multiple(&mut remainder[shift..], &divisor, base.negate(slot)?.word())?;
    }
    remainder.truncate(divisor.len());
    Ok((Element::dense(quotient), Element::dense(remainder.into_iter().map(Element::Word).collect())))
}

/// Horner's rule on blocks of coefficients, whose sums of products the ring reduces only once.
pub fn evaluate(base: &Ring, coefficients: &[Element], point: &Element) -> Result<Element> {
    let mut powers = vec![base.one()];
    for _ in 0..coefficients.len().isqrt() {
        powers.push(base.multiply(&powers[powers.len() - 1], point)?);
    }
    let (block, mut value, mut pairs) = (powers.len() - 1, base.zero(), Vec::new());
    for coefficients in coefficients.chunks(block).rev() {
        control::check()?;
        pairs.clear();
        pairs.extend(coefficients.iter().zip(&powers));
        value = base.add(&base.multiply(&value, &powers[block])?, &base.sum_of_products(&pairs)?)?;
    }
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::super::tests::{fields, random_monic};
    use super::*;
    use crate::algebra::dense;

    #[test]
    fn rows_of_words_agree_with_single_elements() -> Result<()> {
        let mut generator = fastrand::Rng::with_seed(9);
        let rings = fields()?.into_iter().chain([Ring::residues(12u8.into()), Ring::residues(u64::MAX.into())]);
        for base in rings.filter(|ring| matches!(ring.zero(), Element::Word(_))) {
            for degrees in [[0, 20], [70, 9], [100, 60], [15, 15]] {
                let (left, right) = (
                    random_monic(&base, degrees[0], &mut generator)?,
                    random_monic(&base, degrees[1], &mut generator)?,
                );
                let (left, right, point) = (left.coefficients(), right.coefficients(), base.random(&mut generator)?);
                assert_eq!(multiply(&base, left, right)?, dense::multiply(&base, left, right)?);
                let plain = dense::divide_by(&base, left.to_vec(), right, |top| Ok(top.clone()))?;
                assert_eq!(divide(&base, left, right, &base.one())?, plain);
                let step = |value: Element, next: &Element| base.add(&base.multiply(&value, &point)?, next);
                assert_eq!(evaluate(&base, left, &point)?, left.iter().rev().try_fold(base.zero(), step)?);
            }
        }
        Ok(())
    }
}
