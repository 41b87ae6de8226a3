//! Polynomials in one variable as slices of coefficients in a base ring, from the constant one up.
//! Arguments have no zeros at the high end; [`Element::dense`] drops those of a result.

use std::cmp::Ordering;

use dashu_int::UBig;

use super::polynomials::products;
use super::{Element, Error, Result, Ring};
use crate::control;

pub fn zeros(base: &Ring, count: usize) -> Result<Vec<Element>> {
    control::reserve::<Element>(count)?;
    Ok(vec![base.zero(); count])
}

pub fn map(coefficients: &[Element], mut change: impl FnMut(&Element) -> Result<Element>) -> Result<Element> {
    let mut changed = Vec::with_capacity(coefficients.len());
    for coefficient in coefficients {
        control::check()?;
        changed.push(change(coefficient)?);
    }
    Ok(Element::dense(changed))
}

pub fn add(base: &Ring, left: &[Element], right: &[Element]) -> Result<Element> {
    let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
    let mut short = short.iter();
    map(long, |coefficient| match short.next() {
        Some(other) if coefficient.is_zero() => Ok(other.clone()),
        Some(other) if !other.is_zero() => base.add(coefficient, other),
        _ => Ok(coefficient.clone()),
    })
}

/// Adds up each coefficient once, so that the base's own fast sum applies.
pub fn sum(base: &Ring, terms: &[&Element]) -> Result<Element> {
    let mut remaining: Vec<&[Element]> = terms.iter().map(|term| term.coefficients()).collect();
    let mut total = Vec::new();
    while !remaining.is_empty() {
        control::check()?;
        remaining.retain(|term| term.len() > total.len());
        let column: Vec<&Element> = remaining.iter().map(|term| &term[total.len()]).collect();
        total.push(base.sum(&column)?);
    }
    Ok(Element::dense(total))
}

pub fn scale(base: &Ring, coefficients: &[Element], factor: &Element) -> Result<Element> {
    map(coefficients, |coefficient| base.multiply(coefficient, factor))
}

/// The terms that are not zero, each with its degree.
pub fn terms(coefficients: &[Element]) -> Vec<(usize, &Element)> {
    coefficients.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).collect()
}

/// One sum of products for each coefficient. The cost grows with the terms of the sparser factor.
pub fn multiply(base: &Ring, left: &[Element], right: &[Element]) -> Result<Vec<Element>> {
    if left.is_empty() || right.is_empty() {
        return Ok(Vec::new());
    }
    let (left_terms, right_terms) = (terms(left), terms(right));
    let (sparse, other) = if left_terms.len() < right_terms.len() { (left_terms, right) } else { (right_terms, left) };
    let mut product = zeros(base, left.len() + right.len() - 1)?;
    let mut pairs = Vec::with_capacity(sparse.len());
    for (degree, slot) in product.iter_mut().enumerate() {
        control::check()?;
        let first = sparse.partition_point(|&(low, _)| low + other.len() <= degree);
        let window = sparse[first..].iter().take_while(|&&(low, _)| low <= degree);
        pairs.clear();
        pairs.extend(window.map(|&(low, factor)| (factor, &other[degree - low])).filter(|pair| !pair.1.is_zero()));
        if !pairs.is_empty() {
            *slot = base.sum_of_products(&pairs)?;
        }
    }
    Ok(product)
}

/// In characteristic 2 the mixed products cancel in pairs.
pub fn square(base: &Ring, coefficients: &[Element]) -> Result<Vec<Element>> {
    if base.characteristic() != UBig::from(2u8) {
        return products::multiply(base, coefficients, coefficients);
    }
    let mut square = zeros(base, (2 * coefficients.len()).saturating_sub(1))?;
    for (slot, coefficient) in square.iter_mut().step_by(2).zip(coefficients) {
        control::check()?;
        *slot = base.square(coefficient)?;
    }
    Ok(square)
}

/// Long division. `divide_leading` gives each coefficient of the quotient from the leading one of what is left.
pub fn divide_by(
    base: &Ring,
    mut remainder: Vec<Element>,
    divisor: &[Element],
    divide_leading: impl Fn(&Element) -> Result<Element>,
) -> Result<(Element, Element)> {
    let divisor_terms = terms(divisor);
    let mut quotient = zeros(base, (remainder.len() + 1).saturating_sub(divisor.len()))?;
    for (shift, slot) in quotient.iter_mut().enumerate().rev() {
        control::check()?;
        *slot = divide_leading(&remainder[shift + divisor.len() - 1])?;
        if !slot.is_zero() {
            for &(degree, coefficient) in &divisor_terms {
                let place = &mut remainder[shift + degree];
                *place = base.subtract(place, &base.multiply(slot, coefficient)?)?;
            }
        }
    }
    Ok((Element::dense(quotient), Element::dense(remainder)))
}

/// The quotient and the remainder, for a divisor whose leading coefficient is a unit.
pub fn divide(base: &Ring, dividend: &[Element], divisor: &[Element]) -> Result<(Element, Element)> {
    let leading = divisor.last().ok_or_else(|| Error::ZeroDivision("division by zero polynomial".into()))?;
    let Some(inverse) = base.try_invert(leading)? else {
        let leading = base.format(leading)?;
        return Err(Error::Arithmetic(format!("the divisor's leading coefficient {leading} is not a unit of {base}")));
    };
    divide_by(base, dividend.to_vec(), divisor, |top| base.multiply(top, &inverse))
}

/// By degree, then by coefficients from the top. All constants count as of one degree.
pub fn compare(base: &Ring, left: &[Element], right: &[Element]) -> Ordering {
    if left.len() <= 1 && right.len() <= 1 {
        let zero = base.zero();
        return base.compare(left.first().unwrap_or(&zero), right.first().unwrap_or(&zero));
    }
    left.len().cmp(&right.len()).then_with(|| {
        let difference = left.iter().zip(right).rfind(|(left, right)| left != right);
        difference.map_or(Ordering::Equal, |(left, right)| base.compare(left, right))
    })
}

pub fn format(base: &Ring, coefficients: &[Element], name: &str) -> Result<String> {
    let mut text = String::new();
    for (degree, coefficient) in terms(coefficients).into_iter().rev() {
        control::check()?;
        let monomial = match degree {
            0 => String::new(),
            1 => name.to_string(),
            _ => format!("{name}^{degree}"),
        };
        push_term(&mut text, &base.format(coefficient)?, &monomial);
    }
    Ok(if text.is_empty() { "0".into() } else { text })
}

/// Appends a term to a printed sum, with Sage's signs and brackets. The constant term's monomial is empty.
pub fn push_term(sum: &mut String, coefficient: &str, monomial: &str) {
    let term = match coefficient {
        _ if monomial.is_empty() => coefficient.to_string(),
        "1" => monomial.to_string(),
        "-1" => format!("-{monomial}"),
        _ if coefficient.contains(" + ") || coefficient.contains(" - ") => format!("({coefficient})*{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    };
    match term.strip_prefix('-') {
        _ if sum.is_empty() => *sum = term,
        Some(magnitude) => sum.extend([" - ", magnitude]),
        None => sum.extend([" + ", &term]),
    }
}
