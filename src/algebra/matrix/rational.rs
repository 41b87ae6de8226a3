//! Matrices of integers and rationals, worked on modulo many primes and put together by Chinese remainders.
//!
//! Every result is proved by a bound on its size, so an unlucky prime costs only time.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::arithmetic::METERED_SIDE;
use super::small_prime::SmallModulus;
use super::{Matrix, filled};
use crate::algebra::kinds::{Integers, Rationals};
use crate::algebra::primes::is_prime;
use crate::algebra::{Element, Result, Ring};
use crate::control::{self, Measure, Meter, integers};

/// With fewer rows or columns, exact elimination is faster.
const LEAST_SIDE: usize = if cfg!(test) { 2 } else { 8 };
/// So it is with entries that have more bits than this for each row.
const MOST_BITS_A_ROW: usize = 64;
/// The tests begin with tiny primes, most of which are unlucky.
const LEAST_PRIME: u64 = if cfg!(test) { 2 } else { SmallModulus::GREATEST / 2 };

/// A matrix with each row multiplied by its common denominator.
pub(super) struct Cleared {
    pub entries: Vec<IBig>,
    columns: usize,
    pub factors: Vec<UBig>,
}

/// Numbers from zero up to a product of primes.
struct Remainders {
    numbers: Vec<UBig>,
    modulus: UBig,
}

fn prime_after(last: &mut u64) -> Result<SmallModulus> {
    loop {
        *last += 1;
        if is_prime(&(*last).into())? {
            return Ok(SmallModulus::new(*last));
        }
    }
}

impl Cleared {
    pub fn of(matrix: &Matrix) -> Result<Cleared> {
        let mut cleared = Cleared { entries: Vec::new(), columns: matrix.columns, factors: Vec::new() };
        let rationals = matrix.ring.is::<Rationals>();
        for row in 0..matrix.rows {
            let row: Vec<Element> = (0..matrix.columns).map(|column| matrix.get(row, column)).collect();
            let mut common = UBig::ONE;
            for denominator in row.iter().filter(|_| rationals).map(|entry| entry.rational().denominator()) {
                control::check()?;
                common *= denominator / integers::gcd(&common, denominator)?;
            }
            control::reserve::<u64>(row.len() * (6 + common.as_words().len()))?;
            cleared.entries.extend(row.iter().map(|entry| match entry {
                Element::Rational(entry) => entry.numerator() * (&common / entry.denominator()),
                _ => entry.integer().clone(),
            }));
            cleared.factors.push(common);
        }
        Ok(cleared)
    }

    fn row(&self, row: usize) -> &[IBig] {
        &self.entries[row * self.columns..][..self.columns]
    }

    /// The entries after elimination modulo a prime, the pivots and the determinant.
    fn eliminate(&self, prime: SmallModulus, reduced: bool) -> Result<(Vec<u64>, Vec<usize>, u64)> {
        control::reserve::<u64>(self.entries.len())?;
        let modulus = prime.modulus as i64;
        let mut words: Vec<u64> = self.entries.iter().map(|it| (it % modulus).rem_euclid(modulus) as u64).collect();
        let silent = Meter::start_if(false, "elimination", Measure::Unknown);
        let (pivots, determinant) = prime.gauss(&mut words, self.columns, reduced, &silent)?;
        Ok((words, pivots, determinant))
    }
}

impl Remainders {
    fn new(count: usize) -> Result<Remainders> {
        Ok(Remainders { numbers: filled(UBig::ZERO, count)?, modulus: UBig::ONE })
    }

    fn include(&mut self, prime: SmallModulus, residues: impl Iterator<Item = u64>) -> Result<()> {
        control::reserve::<u64>(2 * self.numbers.len())?;
        let (modulus, inverse) = (prime.modulus, prime.invert(&self.modulus % prime.modulus));
        for (number, residue) in self.numbers.iter_mut().zip(residues) {
            control::check()?;
            *number += &self.modulus * ((residue + modulus - &*number % modulus) * inverse % modulus);
        }
        self.modulus *= modulus;
        Ok(())
    }

    /// The integer nearest to zero that has this remainder.
    fn centred(&self, number: UBig) -> IBig {
        let number = number % &self.modulus;
        if &number << 1 > self.modulus { IBig::from(number) - &self.modulus } else { number.into() }
    }

    /// Numerators and their one denominator, all of at most `most_bits` bits, if Euclid's algorithm finds such.
    fn as_fractions(&self, most_bits: usize) -> Result<Option<(Vec<IBig>, UBig)>> {
        let (half, mut common) = (most_bits.min(self.modulus.bit_len() / 2), UBig::ONE);
        for number in &self.numbers {
            control::check()?;
            let mut remainders = (self.modulus.clone(), self.centred(number * &common).unsigned_abs());
            let mut factors = (UBig::ZERO, UBig::ONE);
            while remainders.1.bit_len() > half {
                control::check()?;
                let (quotient, rest) = remainders.0.div_rem(&remainders.1);
                (remainders, factors) = ((remainders.1, rest), (factors.1.clone(), factors.0 + quotient * factors.1));
            }
            common *= factors.1;
            if common.bit_len() > half {
                return Ok(None);
            }
        }
        let mut numerators = Vec::new();
        for number in &self.numbers {
            control::check()?;
            control::push(&mut numerators, self.centred(number * &common))?;
        }
        Ok(numerators.iter().all(|it| it.unsigned_abs().bit_len() <= most_bits).then_some((numerators, common)))
    }
}

impl Matrix {
    pub(super) fn suits_primes(&self) -> bool {
        let side = self.rows.min(self.columns);
        let bits = |entry: Element| match entry {
            Element::Rational(entry) => entry.numerator().bit_len() + entry.denominator().bit_len(),
            _ => entry.integer().bit_len(),
        };
        side >= LEAST_SIDE
            && (self.ring.is::<Integers>() || self.ring.is::<Rationals>())
            && self.entries().all(|entry| bits(entry) <= MOST_BITS_A_ROW * side)
    }

    /// The reduced echelon form over the rationals, and its pivots.
    ///
    /// Let `E / d` be that form modulo each prime, and `P` its pivots. Then `d A = A[P] E` holds modulo their product,
    /// and so over the integers once both sides are smaller. So `E` spans the rows of `A`, whose rank is no less.
    pub(super) fn echelon_by_primes(&self, cleared: &Cleared) -> Result<(Matrix, Vec<usize>)> {
        let columns = self.columns;
        let entry_bits = cleared.entries.iter().map(|it| it.unsigned_abs().bit_len()).max().unwrap_or(0);
        let spare_bits = entry_bits + columns.bit_len() + 2;
        let (mut last, mut next_try, mut best) = (LEAST_PRIME - 1, 0, None::<(Vec<usize>, Vec<usize>, Remainders)>);
        let meter = Meter::start_if(self.rows >= METERED_SIDE, "elimination", Measure::Count("primes"));
        loop {
            meter.add(1);
            let prime = prime_after(&mut last)?;
            let (words, found, _) = cleared.eliminate(prime, true)?;
            // An unlucky prime has fewer pivots, or later ones.
            if best.as_ref().is_none_or(|(pivots, ..)| (found.len(), pivots) > (pivots.len(), &found)) {
                let free: Vec<usize> = (0..columns).filter(|column| found.binary_search(column).is_err()).collect();
                let remainders = Remainders::new(found.len() * free.len())?;
                (best, next_try) = (Some((found.clone(), free, remainders)), 0);
            }
            let Some((pivots, free, remainders)) = best.as_mut().filter(|best| best.0 == found) else { continue };
            let rows = words.chunks(columns).take(pivots.len());
            remainders.include(prime, rows.flat_map(|row| free.iter().map(|&column| row[column])))?;
            let bits = remainders.modulus.bit_len();
            if bits <= next_try.max(spare_bits) {
                continue;
            }
            next_try = bits + bits / 8;
            if let Some((numerators, denominator)) = remainders.as_fractions(bits - spare_bits)? {
                let (ring, mut numerators) = (Ring::rationals(), numerators.into_iter());
                let mut form = Matrix::zero(&ring, self.rows, columns)?;
                for (row, &pivot) in pivots.iter().enumerate() {
                    form.set(row, pivot, ring.one())?;
                    for (&column, numerator) in free.iter().zip(&mut numerators) {
                        control::check()?;
                        form.set(row, column, RBig::from_parts(numerator, denominator.clone()).into())?;
                    }
                }
                return Ok((form, found));
            }
        }
    }

    pub(super) fn pivots_by_primes(&self) -> Result<Vec<usize>> {
        let cleared = Cleared::of(self)?;
        let (_, pivots, _) = cleared.eliminate(prime_after(&mut (LEAST_PRIME - 1))?, false)?;
        // The true pivots are no fewer and no later.
        let are_first = pivots.iter().copied().eq(0..self.rows.min(self.columns));
        if are_first { Ok(pivots) } else { Ok(self.echelon_by_primes(&cleared)?.1) }
    }

    /// With enough primes for Hadamard's bound.
    pub(super) fn determinant_by_primes(&self) -> Result<Element> {
        let cleared = Cleared::of(self)?;
        let squared_length = |row| cleared.row(row).iter().map(IBig::sqr).sum::<UBig>();
        let most_bits = (0..self.rows).map(|row| squared_length(row).bit_len()).sum::<usize>().div_ceil(2);
        let (mut last, mut remainders) = (LEAST_PRIME - 1, Remainders::new(1)?);
        let meter = Meter::start_if(self.rows >= METERED_SIDE, "determinant", Measure::Total(most_bits as f64));
        while remainders.modulus.bit_len() <= most_bits + 1 {
            meter.set(remainders.modulus.bit_len() as u64);
            let prime = prime_after(&mut last)?;
            let (_, pivots, determinant) = cleared.eliminate(prime, false)?;
            remainders.include(prime, [if pivots.len() == self.rows { determinant } else { 0 }].into_iter())?;
        }
        let determinant = remainders.centred(remainders.numbers[0].clone());
        Ok(match self.ring.is::<Rationals>() {
            true => RBig::from_parts(determinant, cleared.factors.into_iter().product()).into(),
            false => Element::Integer(determinant),
        })
    }
}
