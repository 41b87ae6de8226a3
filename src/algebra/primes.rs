//! Primality.

use std::hash::{BuildHasher, RandomState};

use dashu_base::BitTest;
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;

use crate::control::{self, Stop};

/// No composite of up to `DECIDED_BITS` bits is a strong probable prime to all of these bases.
const SMALL_PRIMES: [u64; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
const DECIDED_BITS: usize = 81;
const RANDOM_BASES: usize = 40;

/// The test of Miller and Rabin. It is exact below 2^81; above, a composite passes with probability under 2^-80.
pub fn is_prime(candidate: &UBig) -> Result<bool, Stop> {
    if let Some(&factor) = SMALL_PRIMES.iter().find(|&&prime| candidate % prime == 0) {
        return Ok(*candidate == UBig::from(factor));
    }
    if let Ok(word) = u64::try_from(candidate) {
        return Ok(word > 1 && is_odd_word_prime(word));
    }
    let even = candidate - UBig::ONE;
    let Some(twos) = even.trailing_zeros() else { return Ok(false) };
    let odd = even >> twos;
    let residues = ConstDivisor::new(candidate.clone());
    let one = residues.reduce(1u8);
    let minus_one = -one.clone();
    let random_count = if candidate.bit_len() > DECIDED_BITS { RANDOM_BASES } else { 0 };
    // A generator of its own leaves the script's seeded stream alone.
    let mut generator = fastrand::Rng::with_seed(RandomState::new().hash_one(0));
    let random_bases = std::iter::repeat_with(|| generator.u64(2..)).take(random_count);
    'bases: for base in SMALL_PRIMES.into_iter().chain(random_bases) {
        let base = residues.reduce(base);
        let mut power = one.clone();
        for bit in (0..odd.bit_len()).rev() {
            control::check()?;
            power = if odd.bit(bit) { power.sqr() * &base } else { power.sqr() };
        }
        if power == one {
            continue;
        }
        for _ in 0..twos {
            control::check()?;
            if power == minus_one {
                continue 'bases;
            }
            power = power.sqr();
        }
        return Ok(false);
    }
    Ok(true)
}

fn is_odd_word_prime(candidate: u64) -> bool {
    /// The least strong pseudoprime to the first four prime bases.
    const FOOLS_FOUR_BASES: u64 = 3_215_031_751;
    let product = |left: u64, right: u64| (u128::from(left) * u128::from(right) % u128::from(candidate)) as u64;
    let twos = (candidate - 1).trailing_zeros();
    let odd = (candidate - 1) >> twos;
    SMALL_PRIMES[..if candidate < FOOLS_FOUR_BASES { 4 } else { 12 }].iter().all(|&base| {
        let power = (0..odd.ilog2()).rev().fold(base, |power, bit| {
            let square = product(power, power);
            if odd >> bit & 1 == 1 { product(square, base) } else { square }
        });
        let squares = std::iter::successors(Some(power), |&it| Some(product(it, it)));
        power == 1 || squares.take(twos as usize).any(|it| it == candidate - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trial_division() {
        for n in 0..5000u32 {
            assert_eq!(is_prime(&n.into()), Ok(n > 1 && (2..n).all(|divisor| n % divisor != 0)), "{n}");
        }
    }

    #[test]
    fn tells_large_primes_from_strong_pseudoprimes() {
        assert_eq!(is_prime(&((UBig::ONE << 521) - UBig::ONE)), Ok(true));
        for composite in [3_215_031_751u128, 318_665_857_834_031_151_167_461, 3_317_044_064_679_887_385_961_981] {
            assert_eq!(is_prime(&composite.into()), Ok(false));
        }
    }
}
