//! Factoring integers: trial division, algebraic factors, Pollard's rho, and then elliptic curves.

use std::collections::BTreeMap;

use dashu_base::{BitTest, Gcd, PowerOfTwo};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;

use super::{curves, primes_between};
use crate::algebra::is_prime;
use crate::control::{self, Measure, Meter, Stop};

const TRIAL_BOUND: u64 = 1 << 10;
/// Beyond this many steps of rho, curves find a factor sooner.
const RHO_STEPS: usize = 1 << 14;
const STEPS_BETWEEN_GCDS: usize = 64;

/// The primes, in increasing order, with their exponents; none for 0 and 1.
pub fn factor(number: &UBig) -> Result<Vec<(UBig, usize)>, Stop> {
    let mut found = BTreeMap::new();
    let mut rest = number.clone();
    for divisor in std::iter::once(2).chain((3..TRIAL_BOUND).step_by(2)) {
        control::check()?;
        if rest < UBig::from(divisor * divisor) {
            break;
        } else if &rest % divisor == 0 {
            found.insert(UBig::from(divisor), rest.remove(&divisor.into()).unwrap_or(0));
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((part, exponent)) = pending.pop() {
        if part <= UBig::ONE {
            continue;
        } else if part < UBig::from(TRIAL_BOUND * TRIAL_BOUND) || is_prime(&part)? {
            *found.entry(part).or_default() += exponent;
        } else if let Some(divisor) = algebraic_divisor(number, &part)?.map_or_else(|| rho(&part), |it| Ok(Some(it)))? {
            let mut rest = part;
            let count = rest.remove(&divisor).unwrap_or(0);
            pending.extend([(rest, exponent), (divisor, exponent * count)]);
        } else if let (root, degree @ 2..) = perfect_power(&part)? {
            pending.push((root, exponent * degree));
        } else {
            let meter = Meter::start("factoring", Measure::Unknown);
            meter.describe(format_args!("elliptic curves on {} bits", part.bit_len()));
            let divisor = curves::find_divisor(&part)?;
            pending.extend([(part / &divisor, exponent), (divisor, exponent)]);
        }
    }
    Ok(found.into_iter().collect())
}

/// The least base of which the number is a power, and the exponent.
pub fn perfect_power(number: &UBig) -> Result<(UBig, usize), Stop> {
    let (mut base, mut exponent) = (number.clone(), 1);
    for degree in primes_between(2, number.bit_len() as u64)?.into_iter().map(|prime| prime as usize) {
        while degree < base.bit_len() {
            control::check()?;
            let root = base.nth_root(degree);
            if root.pow(degree) != base {
                break;
            }
            (base, exponent) = (root, exponent * degree);
        }
    }
    Ok((base, exponent))
}

/// The common divisor with `number`, unless it is 1 or all of it.
pub(super) fn proper_divisor(number: &UBig, other: &UBig) -> Option<UBig> {
    Some(number.gcd(other)).filter(|divisor| !divisor.is_one() && divisor != number)
}

/// Where `whole` is `2^n ± 1`, its primes fall apart by the order of 2, which divides `2n`.
fn algebraic_divisor(whole: &UBig, part: &UBig) -> Result<Option<UBig>, Stop> {
    let power = [whole + 1u8, whole - 1u8].into_iter().find(UBig::is_power_of_two);
    let period = power.map_or(0, |power| 2 * (power.bit_len() - 1));
    for order in (2..period).filter(|order| period.is_multiple_of(*order)) {
        control::check()?;
        let mut candidates = vec![(UBig::ONE << order) - 1u8];
        if order % 4 == 2 {
            // Aurifeuille's factor of 2^order + 1.
            candidates.push((UBig::ONE << (order / 2)) + (UBig::ONE << order.div_ceil(4)) + 1u8);
        }
        if let Some(divisor) = candidates.iter().find_map(|candidate| proper_divisor(part, candidate)) {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

/// Pollard's rho with Brent's cycle search, for a limited number of steps.
fn rho(number: &UBig) -> Result<Option<UBig>, Stop> {
    let residues = ConstDivisor::new(number.clone());
    // A walk that meets all primes within one batch is repeated with a gcd at every step.
    for (shift, batch) in [(1u8, STEPS_BETWEEN_GCDS), (1, 1), (2, 1), (3, 1)] {
        let (shift, mut runner) = (residues.reduce(shift), residues.reduce(2u8));
        let (mut anchor, mut product) = (runner.clone(), residues.reduce(1u8));
        for step in 1.. {
            control::check()?;
            runner = runner.sqr() + &shift;
            product *= &runner - &anchor;
            if step % batch == 0 {
                let residue = product.residue();
                if residue.is_zero() {
                    break;
                }
                let divisor = proper_divisor(number, &residue);
                if divisor.is_some() || step >= RHO_STEPS {
                    return Ok(divisor);
                }
            }
            if usize::is_power_of_two(step) {
                anchor = runner.clone();
            }
        }
    }
    Ok(None)
}
