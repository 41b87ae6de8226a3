//! Arithmetic modulo a polynomial over a prime field, digit by digit.

use dashu_base::DivRem;
use dashu_int::UBig;

use crate::control::{self, Stop};

/// The lowest `count` digits, from the units up.
pub fn digits(number: &UBig, base: &UBig, count: usize) -> Vec<UBig> {
    let mut rest = number.clone();
    let next = |_| {
        let digit;
        (rest, digit) = (&rest).div_rem(base);
        digit
    };
    (0..count).map(next).collect()
}

/// Each digit is first reduced modulo the base.
pub fn from_digits(digits: &[UBig], base: &UBig) -> UBig {
    digits.iter().rev().fold(UBig::ZERO, |number, digit| number * base + digit % base)
}

pub struct OddModulus {
    prime: UBig,
    /// The coefficients of the remainder of `x^n`.
    overflow: Vec<UBig>,
}

impl OddModulus {
    pub fn new(prime: &UBig, degree: usize, tail: &UBig) -> OddModulus {
        let overflow = digits(tail, prime, degree).iter().map(|digit| (prime - digit) % prime).collect();
        OddModulus { prime: prime.clone(), overflow }
    }

    fn digits(&self, element: &UBig) -> Vec<UBig> {
        digits(element, &self.prime, self.overflow.len())
    }

    pub fn add(&self, left: &UBig, right: &UBig) -> UBig {
        let sums: Vec<UBig> = self.digits(left).into_iter().zip(self.digits(right)).map(|(a, b)| a + b).collect();
        from_digits(&sums, &self.prime)
    }

    pub fn negate(&self, element: &UBig) -> UBig {
        from_digits(&self.digits(element).iter().map(|digit| &self.prime - digit).collect::<Vec<_>>(), &self.prime)
    }

    pub fn multiply(&self, left: &UBig, right: &UBig) -> Result<UBig, Stop> {
        let degree = self.overflow.len();
        let (left, mut product) = (self.digits(left), vec![UBig::ZERO; 2 * degree - 1]);
        for (place, factor) in self.digits(right).iter().enumerate() {
            add_multiple(&mut product[place..], &left, factor)?;
        }
        for place in (0..degree - 1).rev() {
            let factor = &product[place + degree] % &self.prime;
            add_multiple(&mut product[place..], &self.overflow, &factor)?;
        }
        Ok(from_digits(&product[..degree], &self.prime))
    }
}

fn add_multiple(totals: &mut [UBig], terms: &[UBig], factor: &UBig) -> Result<(), Stop> {
    if !factor.is_zero() {
        control::check()?;
        totals.iter_mut().zip(terms).filter(|(_, term)| !term.is_zero()).for_each(|(sum, term)| *sum += term * factor);
    }
    Ok(())
}
