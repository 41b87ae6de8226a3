//! The polynomials that define fields. Each function gives the tail: a monic polynomial without its leading term.

use dashu_int::UBig;

use super::{digits, from_digits};
use crate::algebra::arithmetic::factor;
use crate::algebra::kinds::Galois;
use crate::algebra::{Kind, Result, Ring, factoring};
use crate::control::{self, Measure, Meter};

/// Sage's choice, but for odd characteristic without a Conway polynomial.
pub fn default_modulus(prime: &Ring, degree: usize) -> Result<UBig> {
    match conway_polynomial(prime, degree)? {
        Some(tail) => Ok(tail),
        None if *prime == Ring::gf2() => sparsest_irreducible(degree),
        None => first_irreducible(prime, degree, false),
    }
}

/// From the table, or from the definition where that is quick.
pub fn conway_polynomial(prime: &Ring, degree: usize) -> Result<Option<UBig>> {
    let characteristic = prime.characteristic();
    let (line_start, entry_start) = (format!("{characteristic} "), format!("{degree}:"));
    let line = include_str!("conway.txt").lines().find(|line| line.starts_with(&line_start));
    if let Some(tail) = line.and_then(|line| line.split(' ').find_map(|entry| entry.strip_prefix(&entry_start))) {
        return Ok(UBig::from_str_radix(tail, 36).ok());
    }
    let is_quick = (1..=4).contains(&degree) && characteristic < UBig::from(1u32 << 16);
    is_quick.then(|| conway_by_search(prime, degree)).transpose()
}

/// The least primitive polynomial, with signs that alternate, whose root has Conway roots as its norms.
pub(super) fn conway_by_search(prime: &Ring, degree: usize) -> Result<UBig> {
    let characteristic = prime.characteristic();
    let units = |degree| characteristic.pow(degree) - UBig::ONE;
    let mut subfields = Vec::new();
    for divisor in (1..degree).filter(|&divisor| degree.is_multiple_of(divisor)) {
        subfields.push((divisor, digits(&conway_by_search(prime, divisor)?, &characteristic, divisor)));
    }
    // The norm to the prime field fixes the constant term.
    let (mut place, step) = match subfields.first() {
        Some((_, linear)) => (&characteristic - &linear[0], characteristic.clone()),
        None => (UBig::ONE, UBig::ONE),
    };
    let factors = factor(&units(degree))?;
    loop {
        let mut coefficients = digits(&place, &characteristic, degree);
        coefficients.iter_mut().rev().step_by(2).for_each(|digit| *digit = &characteristic - &*digit);
        let tail = from_digits(&coefficients, &characteristic);
        let candidate = Galois::candidate(prime, degree, tail.clone());
        let mut fits = true;
        for (divisor, lower) in subfields.iter().skip(1) {
            let norm = candidate.power(&candidate.generator(0)?, &(units(degree) / units(*divisor)))?;
            let step = |value, digit: &UBig| {
                candidate.add(&candidate.multiply(&value, &norm)?, &candidate.element(digit.clone()))
            };
            fits &= lower.iter().rev().try_fold(candidate.one(), step)?.is_zero();
        }
        if fits && candidate.generates_units(&candidate.generator(0)?, &factors)? {
            return Ok(tail);
        }
        place += &step;
    }
}

/// The least irreducible or primitive polynomial. Over a large prime field it starts after the binomials, all of which
/// may be reducible.
pub fn first_irreducible(prime: &Ring, degree: usize, primitive: bool) -> Result<UBig> {
    let characteristic = prime.characteristic();
    let factors = if primitive { factor(&(characteristic.pow(degree) - UBig::ONE))? } else { Vec::new() };
    let mut tail = if degree > 1 && characteristic > UBig::from(1000u16) { characteristic } else { UBig::ONE };
    let polynomials = prime.polynomials("x")?;
    let meter = Meter::start("finding a modulus", Measure::Count("candidates"));
    loop {
        control::check()?;
        meter.add(1);
        let candidate = Galois::candidate(prime, degree, tail.clone());
        // Most candidates have a small factor, at which the test for polynomials stops early.
        if factoring::is_irreducible(&polynomials, &candidate.modulus())?
            && candidate.generates_units(&candidate.generator(0)?, &factors)?
        {
            return Ok(tail);
        }
        tail += UBig::ONE;
    }
}

/// Over GF(2): the least trinomial, or else the least pentanomial.
pub fn sparsest_irreducible(degree: usize) -> Result<UBig> {
    let term = |exponent: usize| UBig::ONE << exponent;
    // By Swan's theorem no trinomial is irreducible whose degree is a multiple of eight.
    let trinomials = (1..=degree / 2).filter(|_| !degree.is_multiple_of(8)).map(term);
    let pentanomials = (3..degree).flat_map(|high| {
        (2..high).flat_map(move |middle| (1..middle).map(move |low| term(high) | term(middle) | term(low)))
    });
    for tail in trinomials.chain(pentanomials).map(|middle| middle | UBig::ONE) {
        if Galois::candidate(&Ring::gf2(), degree, tail.clone()).has_irreducible_modulus()? {
            return Ok(tail);
        }
    }
    first_irreducible(&Ring::gf2(), degree, false)
}
