//! Products and quotients of long polynomials, in less than quadratic time.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{carryless, is_binary, is_known_field, words};
use crate::algebra::kinds::{Galois, Integers, Residues};
use crate::algebra::{Element, Result, Ring, dense};
use crate::control::{self, integers};

/// With fewer terms in either factor, the schoolbook product wins.
const FEWEST_TERMS: usize = 32;
/// With fewer terms in the quotient or the divisor, long division wins.
const FEWEST_TERMS_TO_DIVIDE: usize = 128;

fn has_terms(coefficients: &[Element], count: usize) -> bool {
    coefficients.len() >= count && coefficients.iter().filter(|it| !it.is_zero()).nth(count - 1).is_some()
}

/// Trading products for sums only pays where a sum is no larger than its terms.
fn has_flat_elements(base: &Ring) -> Result<bool> {
    Ok(matches!(base.zero(), Element::Word(_) | Element::Integer(_)) || base.is_finite()? && is_known_field(base)?)
}

/// The factors may have zeros at the high end, and so may the product.
pub fn multiply(base: &Ring, left: &[Element], right: &[Element]) -> Result<Vec<Element>> {
    if !has_terms(left, FEWEST_TERMS) || !has_terms(right, FEWEST_TERMS) || !has_flat_elements(base)? {
        let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
        let suits_words = !short.is_empty() && words::suit(long);
        return if suits_words { words::multiply(base, short, long) } else { dense::multiply(base, left, right) };
    }
    if let Some(bits) = base.downcast().and_then(Galois::bits_in_word) {
        return carryless_kronecker(base, bits, left, right);
    }
    match base.downcast::<Residues>() {
        Some(residues) => kronecker(base, residues, left, right),
        None if base.is::<Integers>() && are_even_in_size(left) && are_even_in_size(right) => {
            signed_kronecker(left, right)
        }
        None if left.len() < right.len() => karatsuba(base, left, right),
        None => karatsuba(base, right, left),
    }
}

/// The integer that has `width` bytes for each coefficient, as `write` fills them.
fn side_by_side(coefficients: &[Element], width: usize, write: impl Fn(&mut [u8], &Element)) -> Result<IBig> {
    let mut bytes = vec![0; width * coefficients.len()];
    for (slot, coefficient) in bytes.chunks_mut(width).zip(coefficients) {
        control::check()?;
        write(slot, coefficient);
    }
    Ok(UBig::from_le_bytes(&bytes).into())
}

/// A word's high zeros may go beyond the slot.
fn fill(slot: &mut [u8], digits: &[u8]) {
    slot.iter_mut().zip(digits).for_each(|(slot, digit)| *slot = *digit);
}

/// One product of integers, in which each coefficient has room for all that is added to it.
fn kronecker(base: &Ring, residues: &Residues, left: &[Element], right: &[Element]) -> Result<Vec<Element>> {
    let width = (2 * residues.modulus().bit_len() + left.len().min(right.len()).bit_len()).div_ceil(8);
    let mut product = dense::zeros(base, left.len() + right.len() - 1)?;
    control::reserve::<u8>(4 * width * product.len())?;
    let pack = |coefficients: &[Element]| {
        side_by_side(coefficients, width, |slot, coefficient| match coefficient {
            Element::Word(word) => fill(slot, &word.to_le_bytes()),
            _ => fill(slot, &coefficient.integer().unsigned_abs().to_le_bytes()),
        })
    };
    let packed = integers::product(&pack(left)?, &pack(right)?)?.unsigned_abs();
    for (slot, digits) in product.iter_mut().zip(packed.to_le_bytes().chunks(width)) {
        control::check()?;
        *slot = base.integer(&IBig::from(UBig::from_le_bytes(digits)))?;
    }
    Ok(product)
}

fn most_bits(integers: &[Element]) -> usize {
    integers.iter().map(|it| it.integer().bit_len() + 1).max().unwrap_or(0)
}

/// Whether giving each integer the room of the longest wastes little.
fn are_even_in_size(integers: &[Element]) -> bool {
    most_bits(integers) <= 64 + 4 * integers.iter().map(|it| it.integer().bit_len()).sum::<usize>() / integers.len()
}

/// The same over the integers. Half of its room is added to each coefficient of the product, so that none borrows.
fn signed_kronecker(left: &[Element], right: &[Element]) -> Result<Vec<Element>> {
    let width = (most_bits(left) + most_bits(right) + left.len().min(right.len()).bit_len() + 1).div_ceil(8);
    let (length, half) = (left.len() + right.len() - 1, IBig::ONE << (8 * width - 1));
    control::reserve::<u8>((6 * width + size_of::<Element>()).saturating_mul(length))?;
    let halves = |count: usize| UBig::from_le_bytes(&half.clone().unsigned_abs().to_le_bytes().repeat(count));
    let pack = |coefficients: &[Element]| -> Result<IBig> {
        let raised = |slot: &mut [u8], it: &Element| fill(slot, &(it.integer() + &half).unsigned_abs().to_le_bytes());
        Ok(side_by_side(coefficients, width, raised)? - halves(coefficients.len()))
    };
    let packed = (integers::product(&pack(left)?, &pack(right)?)? + halves(length)).unsigned_abs().to_le_bytes();
    let unpack = |digits: &[u8]| {
        control::check()?;
        Ok(Element::Integer(IBig::from(UBig::from_le_bytes(digits)) - &half))
    };
    packed.chunks(width).map(unpack).collect()
}

/// The same over a binary field whose elements are words of `bits` bits, by one carry-less product.
fn carryless_kronecker(field: &Ring, bits: usize, left: &[Element], right: &[Element]) -> Result<Vec<Element>> {
    let (width, mut product) = (2 * bits, dense::zeros(field, left.len() + right.len() - 1)?);
    let pack = |coefficients: &[Element]| {
        let mut words = vec![0; (width * coefficients.len()).div_ceil(64)];
        for (degree, coefficient) in coefficients.iter().enumerate() {
            carryless::add_shifted(&mut words, &[coefficient.word()], degree * width);
        }
        words
    };
    let (left, right) = (pack(left), pack(right));
    let mut words = vec![0; left.len() + right.len()];
    carryless::add_product(&mut words, &left, &right)?;
    let digit = |place: usize| Element::Word(carryless::window(&words, place) & (u64::MAX >> (64 - bits)));
    let overflow = field.power(&field.generator(0)?, &bits.into())?;
    for (degree, slot) in product.iter_mut().enumerate() {
        control::check()?;
        *slot = field.add(&digit(degree * width), &field.multiply(&digit(degree * width + bits), &overflow)?)?;
    }
    Ok(product)
}

fn add_into(base: &Ring, target: &mut [Element], source: &[Element]) -> Result<()> {
    target.iter_mut().zip(source).try_for_each(|(slot, term)| base.add(slot, term).map(|sum| *slot = sum))
}

fn karatsuba(base: &Ring, short: &[Element], long: &[Element]) -> Result<Vec<Element>> {
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    let (short_low, short_high) = short.split_at(half.min(short.len()));
    let (low, high) = (multiply(base, short_low, long_low)?, multiply(base, short_high, long_high)?);
    let middle = if short_high.is_empty() {
        multiply(base, short, long_high)?
    } else {
        let (mut short_sum, mut long_sum) = (short_low.to_vec(), long_low.to_vec());
        add_into(base, &mut short_sum, short_high)?;
        add_into(base, &mut long_sum, long_high)?;
        let mut middle = multiply(base, &short_sum, &long_sum)?;
        for outer in [&low, &high] {
            for (slot, term) in middle.iter_mut().zip(outer) {
                *slot = base.subtract(slot, term)?;
            }
        }
        middle
    };
    let mut product = low;
    product.resize(short.len() + long.len() - 1 - high.len(), base.zero());
    product.extend(high);
    add_into(base, &mut product[half..], &middle)?;
    Ok(product)
}

/// The first `length` coefficients of a product, zeros included.
fn low_product(base: &Ring, left: &[Element], right: &[Element], length: usize) -> Result<Vec<Element>> {
    let mut product = multiply(base, &left[..length.min(left.len())], &right[..length.min(right.len())])?;
    product.resize(length, base.zero());
    Ok(product)
}

/// The first `length` coefficients of `1 / series`, by Newton's iteration.
pub fn invert_series(base: &Ring, series: &[Element], length: usize) -> Result<Vec<Element>> {
    control::reserve::<Element>(length)?;
    if length <= 1 {
        return Ok(vec![base.invert(series.first().unwrap_or(&base.zero()))?; length]);
    }
    let mut inverse = invert_series(base, series, length.div_ceil(2))?;
    let known = inverse.len();
    let error = low_product(base, series, &inverse, length)?;
    for term in low_product(base, &error[known..], &inverse, length - known)? {
        inverse.push(base.negate(&term)?);
    }
    Ok(inverse)
}

/// As [`dense::divide`]. The reversed quotient is a quotient of power series.
pub fn divide(base: &Ring, dividend: &[Element], divisor: &[Element]) -> Result<(Element, Element)> {
    let length = (dividend.len() + 1).saturating_sub(divisor.len());
    if length < FEWEST_TERMS_TO_DIVIDE
        || !has_terms(divisor, FEWEST_TERMS_TO_DIVIDE)
        || !(base.is_finite()? && has_flat_elements(base)?)
        || base.try_invert(&divisor[divisor.len() - 1])?.is_none()
    {
        if words::suit(divisor)
            && let Some(inverse) = base.try_invert(&divisor[divisor.len() - 1])?
        {
            return words::divide(base, dividend, divisor, &inverse);
        }
        return dense::divide(base, dividend, divisor);
    }
    divide_by_reciprocal(base, dividend, divisor, &invert_series(base, &top(divisor, length), length)?)
}

fn top(coefficients: &[Element], length: usize) -> Vec<Element> {
    coefficients.iter().rev().take(length).cloned().collect()
}

/// What [`divide_by_reciprocal`] needs to reduce any product of two remainders, where that beats long division.
pub fn reusable_reciprocal(base: &Ring, modulus: &Element) -> Result<Option<Vec<Element>>> {
    let pays = base.is::<Residues>()
        && !is_binary(base)
        && has_terms(modulus.coefficients(), FEWEST_TERMS + 1)
        && base.try_invert(&modulus.leading())?.is_some();
    pays.then(|| invert_series(base, &top(modulus.coefficients(), modulus.length()), modulus.length())).transpose()
}

/// `reciprocal` is the inverse series of the reversed divisor, with at least as many coefficients as the quotient.
pub fn divide_by_reciprocal(
    base: &Ring,
    dividend: &[Element],
    divisor: &[Element],
    reciprocal: &[Element],
) -> Result<(Element, Element)> {
    let length = dividend.len() + 1 - divisor.len();
    let mut quotient = low_product(base, &top(dividend, length), reciprocal, length)?;
    quotient.reverse();
    let mut remainder = low_product(base, &quotient, divisor, divisor.len() - 1)?;
    for (slot, term) in remainder.iter_mut().zip(dividend) {
        *slot = base.subtract(term, slot)?;
    }
    Ok((Element::dense(quotient), Element::dense(remainder)))
}
