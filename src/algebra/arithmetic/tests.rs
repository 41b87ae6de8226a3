use dashu_int::{IBig, UBig};

use super::*;
use crate::algebra::is_prime;

fn assert_factors(number: &UBig) {
    let pairs = factor(number).unwrap();
    assert!(pairs.iter().all(|(prime, exponent)| is_prime(prime).unwrap() && *exponent > 0), "{number}");
    assert!(pairs.is_sorted_by(|left, right| left.0 < right.0), "{number}");
    assert_eq!(pairs.iter().map(|(prime, exponent)| prime.pow(*exponent)).product::<UBig>(), *number);
}

#[test]
fn the_sieve_agrees_with_the_primality_test() {
    for (start, stop) in [(0, 0), (0, 3), (4, 5), (0, 300_000), (25, 50), (1 << 36, (1 << 36) + 5000)] {
        let expected: Vec<u64> = (start..stop).filter(|&it| is_prime(&UBig::from(it)).unwrap()).collect();
        assert_eq!(primes_between(start, stop).unwrap(), expected);
    }
}

#[test]
fn factors_are_prime_and_multiply_back() {
    let mut random = fastrand::Rng::with_seed(1);
    (1..3000u32).for_each(|number| assert_factors(&number.into()));
    for _ in 0..150 {
        let bits = random.u32(8..34);
        let parts = (0..random.usize(1..4)).map(|_| UBig::from(random.u64(1..1 << bits)).pow(random.usize(1..4)));
        assert_factors(&parts.product());
    }
}

#[test]
fn the_group_orders_of_binary_fields_factor() {
    (1..=128).for_each(|degree| assert_factors(&((UBig::ONE << degree) - 1u8)));
}

#[test]
fn curves_part_small_primes_and_large_ones() {
    for (first, second) in [(1031u64, 1033u64), (65_537, 65_539), (1_000_000_000_039, 1_000_000_000_061)] {
        let divisor = curves::find_divisor(&(UBig::from(first) * second)).unwrap();
        assert!(divisor == first.into() || divisor == second.into());
    }
}

#[test]
fn the_symbol_of_a_prime_tells_squares() {
    for prime in primes_between(3, 100).unwrap().into_iter().map(|it| it as i64) {
        for top in -120..120 {
            let roots = (0..prime).filter(|root| (root * root - top) % prime == 0).count() as i8;
            assert_eq!(kronecker(&IBig::from(top), &prime.into()), Ok(roots - 1));
        }
    }
}
