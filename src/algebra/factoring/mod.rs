//! Divisors of polynomials in one variable. Each function takes the polynomial ring first.

mod finite;
mod rational;
#[cfg(test)]
mod tests;

use dashu_int::UBig;
pub use rational::content;

use super::kinds::{Galois, Integers, Rationals, Residues};
use super::polynomials::{base_of, derivative, half_gcd, is_binary, power_mod, remainder};
use super::{Element, Error, Result, Ring, arithmetic, dense};

/// Polynomials or roots, each with its multiplicity.
pub type Powers = Vec<(Element, usize)>;

/// Over a ring that is not a field, the leading coefficient may have no inverse.
pub fn monic(ring: &Ring, polynomial: &Element) -> Result<Element> {
    let base = base_of(ring);
    if polynomial.is_zero() || base.is_one(&polynomial.leading()) {
        return Ok(polynomial.clone());
    }
    dense::scale(base, polynomial.coefficients(), &base.invert(&polynomial.leading())?)
}

/// Monic, or over the integers with a positive leading coefficient.
pub fn gcd(ring: &Ring, left: &Element, right: &Element) -> Result<Element> {
    if is_binary(base_of(ring)) {
        return Ok(left.bits().gcd(right.bits())?.into());
    }
    if base_of(ring).is::<Integers>() {
        return rational::integer_gcd(ring, left, right);
    }
    let pair = [left.clone(), right.clone()];
    let has_fast_products = base_of(ring).is::<Residues>() || base_of(ring).is::<Galois>();
    let [mut previous, mut current] = if has_fast_products { half_gcd::shorten(ring, pair)? } else { pair };
    while !current.is_zero() {
        current = monic(ring, &current)?;
        let rest = remainder(ring, &previous, &current)?;
        previous = std::mem::replace(&mut current, rest);
    }
    monic(ring, &previous)
}

fn exact_quotient(ring: &Ring, dividend: &Element, divisor: &Element) -> Result<Element> {
    Ok(ring.divide_with_remainder(dividend, divisor)?.0)
}

/// The size of the field of coefficients, or `None` for the integers and the rationals. Other rings are refused.
fn field_size(ring: &Ring, polynomial: &Element) -> Result<Option<UBig>> {
    let base = base_of(ring);
    if polynomial.is_zero() {
        Err(Error::Arithmetic("factorization of 0 is not defined".into()))
    } else if base.is::<Integers>() || base.is::<Rationals>() {
        Ok(None)
    } else if base.is_finite()? && base.is_field()? {
        base.order()
    } else {
        Err(Error::NotImplemented(format!("factorization of polynomials over {base} is not implemented")))
    }
}

/// Runs an algorithm for fields on an integer polynomial, and clears the denominators of what it finds.
fn through_rationals(
    ring: &Ring,
    polynomial: &Element,
    split: fn(&Ring, &Element) -> Result<Powers>,
) -> Result<Powers> {
    let over_rationals = rational::over(&Ring::rationals(), ring)?;
    let powers = split(&over_rationals, &over_rationals.convert(ring, polynomial)?)?;
    Ok(powers.into_iter().map(|(factor, count)| (rational::cleared(&factor), count)).collect())
}

/// Coprime squarefree polynomials that are not constant, by rising multiplicity.
pub fn squarefree_parts(ring: &Ring, polynomial: &Element) -> Result<Powers> {
    let (base, size) = (base_of(ring), field_size(ring, polynomial)?);
    if base.is::<Integers>() {
        return through_rationals(ring, polynomial, squarefree_parts);
    }
    let (mut parts, mut rest, mut scale) = (Vec::new(), monic(ring, polynomial)?, 1);
    while rest.length() > 1 {
        let mut repeated = gcd(ring, &rest, &derivative(base, &rest)?)?;
        let (mut distinct, mut count) = (exact_quotient(ring, &rest, &repeated)?, 0);
        while distinct.length() > 1 {
            count += 1;
            let staying = gcd(ring, &distinct, &repeated)?;
            if staying.length() < distinct.length() {
                parts.push((exact_quotient(ring, &distinct, &staying)?, count * scale));
            }
            repeated = exact_quotient(ring, &repeated, &staying)?;
            distinct = staying;
        }
        // What is left is a power by the characteristic.
        let (Some(size), Ok(prime), true) = (&size, usize::try_from(base.characteristic()), repeated.length() > 1)
        else {
            break;
        };
        let roots = repeated.coefficients().iter().step_by(prime).map(|it| base.power(it, &(size / prime)));
        rest = Element::dense(roots.collect::<Result<_>>()?);
        scale *= prime;
    }
    parts.sort_by_key(|part| part.1);
    Ok(parts)
}

/// The irreducible factors that are not constant, in Sage's order. They are monic, or over the integers primitive.
pub fn factor(ring: &Ring, polynomial: &Element) -> Result<Powers> {
    let (size, mut factors) = (field_size(ring, polynomial)?, Vec::new());
    if base_of(ring).is::<Integers>() {
        factors = through_rationals(ring, polynomial, factor)?;
    } else {
        for (part, count) in squarefree_parts(ring, polynomial)? {
            let found = match &size {
                Some(size) => finite::factor(ring, size, &part)?,
                None => rational::factor(ring, &part)?,
            };
            factors.extend(found.into_iter().map(|factor| (factor, count)));
        }
    }
    factors.sort_by(|(left, left_count), (right, right_count)| {
        (left.length(), left_count).cmp(&(right.length(), right_count)).then_with(|| ring.compare(left, right))
    });
    Ok(factors)
}

/// The roots in the ring of coefficients, in the order of their factors.
pub fn roots(ring: &Ring, polynomial: &Element) -> Result<Powers> {
    let (base, size) = (base_of(ring), field_size(ring, polynomial)?);
    let mut roots = Vec::new();
    if base.is::<Integers>() {
        let over_rationals = rational::over(&Ring::rationals(), ring)?;
        for (root, count) in self::roots(&over_rationals, &over_rationals.convert(ring, polynomial)?)? {
            roots.extend(root.rational().is_int().then(|| (Element::Integer(root.rational().trunc()), count)));
        }
        return Ok(roots);
    }
    for (part, count) in squarefree_parts(ring, polynomial)? {
        let mut linear = match &size {
            Some(size) => finite::linear_factors(ring, size, &part)?,
            None => rational::linear_factors(ring, &part)?,
        };
        linear.sort_by(|left, right| ring.compare(left, right));
        for factor in linear {
            roots.push((base.negate(&factor.coefficients()[0])?, count));
        }
    }
    Ok(roots)
}

pub fn is_irreducible(ring: &Ring, polynomial: &Element) -> Result<bool> {
    if base_of(ring).is::<Integers>() && polynomial.length() == 1 {
        return Ok(super::is_prime(&content(polynomial))?);
    }
    if polynomial.length() <= 1 {
        return Ok(false);
    }
    match field_size(ring, polynomial)? {
        Some(size) => finite::is_irreducible(ring, &size, &monic(ring, polynomial)?),
        None if base_of(ring).is::<Integers>() && !content(polynomial).is_one() => Ok(false),
        None => Ok(matches!(factor(ring, polynomial)?[..], [(_, 1)])),
    }
}

/// Over a finite field, whether the roots generate the units of their field. Over the integers, whether the
/// coefficients are coprime.
pub fn is_primitive(ring: &Ring, polynomial: &Element) -> Result<bool> {
    if base_of(ring).is::<Integers>() {
        return Ok(content(polynomial).is_one());
    }
    let Some(size) = field_size(ring, &ring.one())? else {
        return Err(Error::NotImplemented("is_primitive() is not defined for polynomials over infinite fields".into()));
    };
    if !is_irreducible(ring, polynomial)? || polynomial.coefficients()[0].is_zero() {
        return Ok(false);
    }
    let degree = polynomial.length() - 1;
    let order = size.pow(degree) - UBig::ONE;
    // The order is a product of values of cyclotomic polynomials, which are far easier to factor one by one.
    let mut pieces: Vec<(usize, UBig)> = Vec::new();
    for divisor in (1..=degree).filter(|divisor| degree.is_multiple_of(*divisor)) {
        let lower: UBig = pieces.iter().filter(|piece| divisor.is_multiple_of(piece.0)).map(|piece| &piece.1).product();
        let piece = (size.pow(divisor) - UBig::ONE) / lower;
        for (prime, _) in arithmetic::factor(&piece)? {
            if ring.is_one(&power_mod(ring, &ring.generator(0)?, &(&order / prime), polynomial)?) {
                return Ok(false);
            }
        }
        pieces.push((divisor, piece));
    }
    Ok(true)
}
