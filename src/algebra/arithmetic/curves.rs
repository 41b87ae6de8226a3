//! Lenstra's elliptic curve method, on Montgomery curves in Suyama's parametrisation.

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;

use super::factoring::proper_divisor;
use super::modular::{Modular, Montgomery};
use super::primes_between;
use crate::control::{self, Stop};

/// The distance between giant steps in the second stage.
const STRIDE: u64 = 420;
/// How much further the second stage looks than the first.
const SECOND_STAGE_REACH: u64 = 60;
/// A larger bound suits larger primes, each of which takes more curves.
const FEWEST_CURVES: u64 = 16;
const BOUND_PER_CURVE: u64 = 400;
const LARGEST_BOUND: u64 = 1 << 20;

/// A point up to its sign, in projective coordinates.
#[derive(Clone)]
struct Point<R> {
    x: R,
    z: R,
}

/// `y^2 = x^3 + A x^2 + x`
struct Curve<'a, M: Modular> {
    ring: &'a M,
    /// `(A + 2)/4`
    constant: M::Residue,
}

impl<R: Clone, M: Modular<Residue = R>> Curve<'_, M> {
    fn square(&self, residue: R) -> R {
        self.ring.mul(&residue, &residue)
    }

    fn sum(&self, left: &Point<R>, right: &Point<R>, difference: &Point<R>) -> Point<R> {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&left.x, &left.z), &ring.add(&right.x, &right.z));
        let second = ring.mul(&ring.add(&left.x, &left.z), &ring.sub(&right.x, &right.z));
        let (x, z) = (self.square(ring.add(&first, &second)), self.square(ring.sub(&first, &second)));
        Point { x: ring.mul(&x, &difference.z), z: ring.mul(&z, &difference.x) }
    }

    fn double(&self, Point { x, z }: &Point<R>) -> Point<R> {
        let ring = self.ring;
        let (sum, difference) = (self.square(ring.add(x, z)), self.square(ring.sub(x, z)));
        let cross = ring.sub(&sum, &difference);
        let factor = ring.add(&ring.mul(&self.constant, &cross), &difference);
        Point { x: ring.mul(&sum, &difference), z: ring.mul(&factor, &cross) }
    }

    /// Montgomery's ladder, for a positive count.
    fn multiple(&self, point: &Point<R>, count: u64) -> Point<R> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let sum = self.sum(&low, &high, point);
            (low, high) = if count >> bit & 1 == 1 { (sum, self.double(&high)) } else { (self.double(&low), sum) };
        }
        low
    }

    /// A residue that vanishes modulo each prime where the point's order is among `primes`, which exceed `2 * STRIDE`.
    fn second_stage(&self, point: &Point<R>, primes: &[u64]) -> Result<UBig, Stop> {
        let (ring, double) = (self.ring, self.double(point));
        let mut odd_multiples = vec![point.clone(), self.sum(&double, point, point)];
        for index in 1..STRIDE as usize / 4 {
            odd_multiples.push(self.sum(&odd_multiples[index], &double, &odd_multiples[index - 1]));
        }
        let stride = self.multiple(point, STRIDE);
        let (mut previous, mut giant, mut centre) = (stride.clone(), self.double(&stride), 2 * STRIDE);
        // One factor serves the two primes that are equally far from a centre.
        let (mut product, mut last_centres) = (point.z.clone(), vec![0; odd_multiples.len()]);
        for &prime in primes {
            control::check()?;
            while prime > centre + STRIDE / 2 {
                (giant, previous, centre) = (self.sum(&giant, &stride, &previous), giant, centre + STRIDE);
            }
            let index = prime.abs_diff(centre) as usize / 2;
            if std::mem::replace(&mut last_centres[index], centre) != centre {
                let baby = &odd_multiples[index];
                product = ring.mul(&product, &ring.sub(&ring.mul(&giant.x, &baby.z), &ring.mul(&baby.x, &giant.z)));
            }
        }
        Ok(ring.lift(&product))
    }
}

fn try_curve(ring: &impl Modular, number: &UBig, seed: u64, bound: u64, primes: &[u64]) -> Result<Option<UBig>, Stop> {
    let residues = ConstDivisor::new(number.clone());
    let (u, v) = (residues.reduce(seed * seed - 5), residues.reduce(4 * seed));
    let (x, z) = (u.sqr() * &u, v.sqr() * &v);
    let denominator = residues.reduce(16u8) * &x * &v;
    let Some(inverse) = denominator.inv() else { return Ok(proper_divisor(number, &denominator.residue())) };
    let gap = &v - &u;
    let constant = gap.sqr() * gap * (residues.reduce(3u8) * u + v) * inverse;
    let [x, z, constant] = [x, z, constant].map(|it| ring.residue(it.residue()));
    let (curve, mut point) = (Curve { ring, constant }, Point { x, z });
    let (small, large) = primes.split_at(primes.partition_point(|&prime| prime <= bound));
    for (index, &prime) in small.iter().enumerate() {
        control::check()?;
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)));
        // Looking early parts small primes, which would all vanish together by the end.
        if (index.is_power_of_two() || index + 1 == small.len())
            && let Some(divisor) = proper_divisor(number, &ring.lift(&point.z))
        {
            return Ok(Some(divisor));
        }
    }
    Ok(proper_divisor(number, &curve.second_stage(&point, large)?))
}

/// A proper divisor of an odd number with at least two different primes. It searches until it is interrupted.
pub(super) fn find_divisor(number: &UBig) -> Result<UBig, Stop> {
    match number.bit_len().div_ceil(64) {
        0..=2 => search(&Montgomery::<2>::new(number), number),
        3 => search(&Montgomery::<3>::new(number), number),
        4 => search(&Montgomery::<4>::new(number), number),
        5..=6 => search(&Montgomery::<6>::new(number), number),
        7..=8 => search(&Montgomery::<8>::new(number), number),
        _ => search(&&ConstDivisor::new(number.clone()), number),
    }
}

fn search(ring: &impl Modular, number: &UBig) -> Result<UBig, Stop> {
    let (mut bound, mut first_seed) = (2 * STRIDE, 6);
    loop {
        let primes = primes_between(2, bound * SECOND_STAGE_REACH)?;
        let count = FEWEST_CURVES.max(bound / BOUND_PER_CURVE);
        for seed in first_seed..first_seed + count {
            if let Some(divisor) = try_curve(ring, number, seed, bound, &primes)? {
                return Ok(divisor);
            }
        }
        (bound, first_seed) = ((bound + bound / 2).min(LARGEST_BOUND), first_seed + count);
    }
}
