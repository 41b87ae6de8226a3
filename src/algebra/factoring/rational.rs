//! Factoring over the rationals, modulo one prime that is larger than any coefficient of a factor can be.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{finite, gcd, monic};
use crate::algebra::polynomials::{base_of, derivative};
use crate::algebra::{Element, Result, Ring, dense};
use crate::control;

/// With more modular factors than this, other primes are tried, because the search among them is exponential.
const FEW_FACTORS: usize = 12;
const MOST_PRIMES: usize = 6;

/// The polynomials in the variable of `ring` over another base.
pub fn over(base: &Ring, ring: &Ring) -> Result<Ring> {
    base.polynomials(&ring.names()[0])
}

/// The greatest common divisor of the coefficients of an integer polynomial.
pub fn content(polynomial: &Element) -> UBig {
    dense::terms(polynomial.coefficients()).iter().fold(UBig::ZERO, |divisor, (_, it)| divisor.gcd(it.integer()))
}

/// The primitive integer multiple of a monic rational polynomial.
pub fn cleared(monic: &Element) -> Element {
    let fractions = || monic.coefficients().iter().map(Element::rational);
    let scale = fractions().fold(UBig::ONE, |scale, it| it.denominator() / (&scale).gcd(it.denominator()) * scale);
    Element::dense(fractions().map(|it| Element::Integer(it.numerator() * (&scale / it.denominator()))).collect())
}

pub fn integer_gcd(ring: &Ring, left: &Element, right: &Element) -> Result<Element> {
    let rational = over(&Ring::rationals(), ring)?;
    let divisor = gcd(&rational, &rational.convert(ring, left)?, &rational.convert(ring, right)?)?;
    if divisor.is_zero() {
        return Ok(divisor);
    }
    ring.multiply(&cleared(&divisor), &ring.integer(&content(left).gcd(content(right)).into())?)
}

/// A squarefree rational polynomial modulo a prime that keeps it squarefree.
struct Image {
    ring: Ring,
    prime: UBig,
    polynomial: Element,
    /// Of the primitive integer multiple. It clears the denominators of every monic factor.
    leading: IBig,
}

impl Image {
    /// Mignotte's bound gives the least prime that serves for factors up to `degree`.
    fn new(ring: &Ring, squarefree: &Element, degree: usize, after: &UBig) -> Result<Image> {
        let integral = cleared(squarefree);
        let norm: UBig = integral.coefficients().iter().map(|it| it.integer().unsigned_abs()).sum();
        let mut prime = (UBig::ONE << (norm.bit_len() + degree + 2)).max(after.clone());
        loop {
            control::check()?;
            prime += UBig::ONE;
            let Some(field) = Ring::prime_field(prime.clone())? else { continue };
            let modular = over(&field, ring)?;
            let polynomial = modular.convert(ring, squarefree)?;
            if gcd(&modular, &polynomial, &derivative(&field, &polynomial)?)?.length() == 1 {
                return Ok(Image { ring: modular, prime, polynomial, leading: integral.leading().integer().clone() });
            }
        }
    }

    /// The integer nearest zero that is `leading * residue`.
    fn balanced(&self, residue: &Element) -> Result<IBig> {
        let field = base_of(&self.ring);
        let scaled = field.multiply(residue, &field.integer(&self.leading)?)?;
        let value = field.lift_to_integer(&scaled).unwrap_or_default();
        Ok(if &value * 2u8 > *self.prime.as_ibig() { value - self.prime.as_ibig() } else { value })
    }

    /// The monic rational factor of `whole` that is this product modulo the prime, if there is one.
    fn lift(&self, ring: &Ring, factors: &[&Element], whole: &Element) -> Result<Option<Element>> {
        let field = base_of(&self.ring);
        let constant =
            factors.iter().try_fold(field.one(), |product, it| field.multiply(&product, &it.coefficients()[0]))?;
        let constant = self.balanced(&constant)?;
        let whole_constant = whole.coefficients()[0].rational().numerator() * self.leading.sqr();
        if !whole_constant.is_zero() && (constant.is_zero() || !(whole_constant % constant).is_zero()) {
            return Ok(None);
        }
        let product = factors.iter().try_fold(self.ring.one(), |product, it| self.ring.multiply(&product, it))?;
        let candidate =
            monic(ring, &dense::map(product.coefficients(), |it| base_of(ring).integer(&self.balanced(it)?))?)?;
        Ok(ring.divide_with_remainder(whole, &candidate)?.1.is_zero().then_some(candidate))
    }
}

pub fn linear_factors(ring: &Ring, squarefree: &Element) -> Result<Vec<Element>> {
    let image = Image::new(ring, squarefree, 1, &UBig::ZERO)?;
    let modular = finite::linear_factors(&image.ring, &image.prime, &image.polynomial)?;
    modular.iter().filter_map(|factor| image.lift(ring, &[factor], squarefree).transpose()).collect()
}

/// Moves to the next subset of `0..count` of the same size, if there is one.
fn advance(subset: &mut [usize], count: usize) -> bool {
    let Some(place) = (0..subset.len()).rfind(|&place| subset[place] + subset.len() - place < count) else {
        return false;
    };
    let first = subset[place] + 1;
    subset[place..].iter_mut().zip(first..).for_each(|(slot, index)| *slot = index);
    true
}

/// Zassenhaus's search among the products of modular factors, the shortest first.
pub fn factor(ring: &Ring, squarefree: &Element) -> Result<Vec<Element>> {
    let attempt = |after: &UBig| -> Result<(Vec<Element>, Image)> {
        let image = Image::new(ring, squarefree, squarefree.length(), after)?;
        Ok((finite::factor(&image.ring, &image.prime, &image.polynomial)?, image))
    };
    let (mut modular, mut image) = attempt(&UBig::ZERO)?;
    let mut last_prime = image.prime.clone();
    for _ in 1..MOST_PRIMES {
        if modular.len() > FEW_FACTORS {
            let other = attempt(&last_prime)?;
            last_prime = other.1.prime.clone();
            if other.0.len() < modular.len() {
                (modular, image) = other;
            }
        }
    }
    let (mut factors, mut rest, mut subset) = (Vec::new(), squarefree.clone(), vec![0]);
    while 2 * subset.len() <= modular.len() {
        control::check()?;
        let chosen: Vec<&Element> = subset.iter().map(|&index| &modular[index]).collect();
        if let Some(factor) = image.lift(ring, &chosen, &rest)? {
            rest = ring.divide_with_remainder(&rest, &factor)?.0;
            factors.push(factor);
            subset.iter().rev().for_each(|&index| drop(modular.remove(index)));
            subset = (0..subset.len()).collect();
        } else if !advance(&mut subset, modular.len()) {
            subset = (0..=subset.len()).collect();
        }
    }
    factors.push(rest);
    Ok(factors)
}
