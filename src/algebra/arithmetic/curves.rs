//! Lenstra's elliptic curve method, on Montgomery curves in Suyama's parametrisation.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::modular::Reduced;

use super::factoring::proper_divisor;
use super::primes_between;
use crate::control::{self, Stop};

/// The distance between giant steps in the second stage.
const STRIDE: u64 = 420;
/// How much further the second stage looks than the first.
const SECOND_STAGE_REACH: u64 = 60;
const CURVES_PER_BOUND: u64 = 16;
const LARGEST_BOUND: u64 = 1 << 20;

/// A point up to its sign, in projective coordinates.
#[derive(Clone)]
struct Point<'a> {
    x: Reduced<'a>,
    z: Reduced<'a>,
}

/// `y^2 = x^3 + A x^2 + x`, held as `(A + 2)/4`.
struct Curve<'a>(Reduced<'a>);

impl<'a> Point<'a> {
    fn plus(&self, other: &Point<'a>, difference: &Point<'a>) -> Point<'a> {
        let first = (&self.x - &self.z) * (&other.x + &other.z);
        let second = (&self.x + &self.z) * (&other.x - &other.z);
        Point { x: (&first + &second).sqr() * &difference.z, z: (first - second).sqr() * &difference.x }
    }
}

impl<'a> Curve<'a> {
    fn double(&self, point: &Point<'a>) -> Point<'a> {
        let (sum, difference) = ((&point.x + &point.z).sqr(), (&point.x - &point.z).sqr());
        let cross = &sum - &difference;
        Point { x: sum * &difference, z: (&self.0 * &cross + difference) * cross }
    }

    /// Montgomery's ladder, for a positive count.
    fn multiple(&self, point: &Point<'a>, count: u64) -> Point<'a> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let sum = low.plus(&high, point);
            (low, high) = if count >> bit & 1 == 1 { (sum, self.double(&high)) } else { (self.double(&low), sum) };
        }
        low
    }

    /// A residue that vanishes modulo each prime where the point's order is among `primes`, which exceed `2 * STRIDE`.
    fn second_stage(&self, point: &Point<'a>, primes: &[u64]) -> Result<UBig, Stop> {
        let double = self.double(point);
        let mut odd_multiples = vec![point.clone(), double.plus(point, point)];
        for index in 1..STRIDE as usize / 4 {
            odd_multiples.push(odd_multiples[index].plus(&double, &odd_multiples[index - 1]));
        }
        let stride = self.multiple(point, STRIDE);
        let (mut previous, mut giant, mut centre) = (stride.clone(), self.double(&stride), 2 * STRIDE);
        let mut product = point.z.clone();
        for &prime in primes {
            control::check()?;
            while prime > centre + STRIDE / 2 {
                (giant, previous, centre) = (giant.plus(&stride, &previous), giant, centre + STRIDE);
            }
            let baby = &odd_multiples[prime.abs_diff(centre) as usize / 2];
            product *= &giant.x * &baby.z - &baby.x * &giant.z;
        }
        Ok(product.residue())
    }
}

fn try_curve(number: &UBig, seed: u64, bound: u64, primes: &[u64]) -> Result<Option<UBig>, Stop> {
    let residues = ConstDivisor::new(number.clone());
    let (u, v) = (residues.reduce(seed * seed - 5), residues.reduce(4 * seed));
    let mut point = Point { x: u.sqr() * &u, z: v.sqr() * &v };
    let denominator = residues.reduce(16u8) * &point.x * &v;
    let Some(inverse) = denominator.inv() else { return Ok(proper_divisor(number, &denominator.residue())) };
    let gap = &v - &u;
    let curve = Curve(gap.sqr() * gap * (residues.reduce(3u8) * u + v) * inverse);
    let (small, large) = primes.split_at(primes.partition_point(|&prime| prime <= bound));
    for (index, &prime) in small.iter().enumerate() {
        control::check()?;
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)));
        // Looking early parts small primes, which would all vanish together by the end.
        if (index.is_power_of_two() || index + 1 == small.len())
            && let Some(divisor) = proper_divisor(number, &point.z.residue())
        {
            return Ok(Some(divisor));
        }
    }
    Ok(proper_divisor(number, &curve.second_stage(&point, large)?))
}

/// A proper divisor of an odd number with at least two different primes. It searches until it is interrupted.
pub(super) fn find_divisor(number: &UBig) -> Result<UBig, Stop> {
    let (mut bound, mut first_seed) = (2 * STRIDE, 6);
    loop {
        let primes = primes_between(2, bound * SECOND_STAGE_REACH)?;
        for seed in first_seed..first_seed + CURVES_PER_BOUND {
            if let Some(divisor) = try_curve(number, seed, bound, &primes)? {
                return Ok(divisor);
            }
        }
        (bound, first_seed) = ((bound + bound / 2).min(LARGEST_BOUND), first_seed + CURVES_PER_BOUND);
    }
}
