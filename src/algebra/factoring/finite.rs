//! Factoring over a finite field, after Cantor and Zassenhaus. Polynomials are monic, and `size` is that of the field.

use dashu_base::BitTest;
use dashu_int::UBig;
use fastrand::Rng;

use super::{exact_quotient, gcd};
use crate::algebra::polynomials::{base_of, power_mod, remainder};
use crate::algebra::{Element, Result, Ring, dense};
use crate::control;

/// The table of the Frobenius map is quadratic in the degree.
const LARGEST_TABULATED_DEGREE: usize = 1500;
/// How many degrees share one gcd.
const BLOCK: usize = 16;

/// The map `f -> f^size` modulo a polynomial. It is linear, so over all but the smallest fields it is a table.
struct Frobenius<'a> {
    ring: &'a Ring,
    size: &'a UBig,
    modulus: Element,
    images: Vec<Element>,
}

impl<'a> Frobenius<'a> {
    fn new(ring: &'a Ring, size: &'a UBig, modulus: &Element) -> Result<Frobenius<'a>> {
        let (degree, mut images) = (modulus.length() - 1, Vec::new());
        if size.bit_len() > 3 && degree <= LARGEST_TABULATED_DEGREE {
            control::reserve::<Element>(degree * degree)?;
            let step = power_mod(ring, &ring.generator(0)?, size, modulus)?;
            images.push(ring.one());
            for previous in 0..degree - 1 {
                images.push(remainder(ring, &ring.multiply(&images[previous], &step)?, modulus)?);
            }
        }
        Ok(Frobenius { ring, size, modulus: modulus.clone(), images })
    }

    /// The image modulo a divisor of the modulus.
    fn apply(&self, polynomial: &Element, divisor: &Element) -> Result<Element> {
        if self.images.is_empty() {
            return power_mod(self.ring, polynomial, self.size, divisor);
        }
        let mut image = Vec::new();
        for degree in 0..self.modulus.length() - 1 {
            control::check()?;
            let column = self.images.iter().map(|image| image.coefficients().get(degree));
            let pairs = polynomial.coefficients().iter().zip(column).filter_map(|(own, entry)| Some((own, entry?)));
            image.push(base_of(self.ring).sum_of_products(&pairs.collect::<Vec<_>>())?);
        }
        remainder(self.ring, &Element::dense(image), divisor)
    }

    /// For each degree that occurs, the product of the modulus's factors of that degree.
    fn split_by_degree(&self) -> Result<Vec<(Element, usize)>> {
        let (ring, variable) = (self.ring, self.ring.generator(0)?);
        let (mut groups, mut rest, mut conjugate, mut degree) = (Vec::new(), self.modulus.clone(), variable.clone(), 0);
        while 2 * (degree + 1) < rest.length() {
            let (mut differences, mut product) = (Vec::new(), ring.one());
            while differences.len() < BLOCK && 2 * (degree + 1) < rest.length() {
                degree += 1;
                conjugate = self.apply(&conjugate, &rest)?;
                let difference = ring.subtract(&conjugate, &variable)?;
                product = remainder(ring, &ring.multiply(&product, &difference)?, &rest)?;
                differences.push((difference, degree));
            }
            let mut found = gcd(ring, &rest, &product)?;
            rest = exact_quotient(ring, &rest, &found)?;
            for (difference, degree) in differences {
                let group = gcd(ring, &difference, &found)?;
                if group.length() > 1 {
                    found = exact_quotient(ring, &found, &group)?;
                    groups.push((group, degree));
                }
            }
        }
        groups.extend((rest.length() > 1).then(|| (rest.clone(), rest.length() - 1)));
        Ok(groups)
    }

    /// The factors of a product of different irreducibles of one degree. The trace of a random polynomial is a
    /// constant modulo each, and a character of that constant parts them.
    fn split_equal_degrees(&self, product: Element, degree: usize) -> Result<Vec<Element>> {
        let (ring, base) = (self.ring, base_of(self.ring));
        let (mut factors, mut pending, mut generator) = (Vec::new(), vec![product], Rng::with_seed(1));
        while let Some(product) = pending.pop() {
            if product.length() <= degree + 1 {
                factors.extend((product.length() > 1).then_some(product));
                continue;
            }
            let random = dense::map(&product.coefficients()[1..], |_| base.random(&mut generator))?;
            let mut trace = random.clone();
            for _ in 1..degree {
                trace = ring.add(&self.apply(&trace, &product)?, &random)?;
            }
            let character = if self.size.bit(0) {
                ring.subtract(&power_mod(ring, &trace, &(self.size >> 1), &product)?, &ring.one())?
            } else {
                let step = |sum: Element, _| ring.add(&remainder(ring, &ring.square(&sum)?, &product)?, &trace);
                (2..self.size.bit_len()).try_fold(trace.clone(), step)?
            };
            let part = gcd(ring, &product, &character)?;
            pending.extend([exact_quotient(ring, &product, &part)?, part]);
        }
        Ok(factors)
    }
}

pub fn factor(ring: &Ring, size: &UBig, squarefree: &Element) -> Result<Vec<Element>> {
    let (frobenius, mut factors) = (Frobenius::new(ring, size, squarefree)?, Vec::new());
    for (group, degree) in frobenius.split_by_degree()? {
        factors.extend(frobenius.split_equal_degrees(group, degree)?);
    }
    Ok(factors)
}

pub fn linear_factors(ring: &Ring, size: &UBig, polynomial: &Element) -> Result<Vec<Element>> {
    let (frobenius, variable) =
        (Frobenius { ring, size, modulus: polynomial.clone(), images: Vec::new() }, ring.generator(0)?);
    let vanishing = ring.subtract(&frobenius.apply(&variable, polynomial)?, &variable)?;
    frobenius.split_equal_degrees(gcd(ring, polynomial, &vanishing)?, 1)
}

/// Rabin's test, which also looks for small factors, since most polynomials have one.
pub fn is_irreducible(ring: &Ring, size: &UBig, polynomial: &Element) -> Result<bool> {
    let (degree, frobenius) = (polynomial.length() - 1, Frobenius::new(ring, size, polynomial)?);
    let variable = remainder(ring, &ring.generator(0)?, polynomial)?;
    let mut conjugate = variable.clone();
    for step in 1..=degree {
        conjugate = frobenius.apply(&conjugate, polynomial)?;
        if 2 * step <= degree
            && (step <= BLOCK || degree.is_multiple_of(step))
            && gcd(ring, polynomial, &ring.subtract(&conjugate, &variable)?)?.length() > 1
        {
            return Ok(false);
        }
    }
    Ok(conjugate == variable)
}
