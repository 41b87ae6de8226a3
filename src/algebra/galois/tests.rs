use dashu_int::UBig;
use fastrand::Rng;

use super::carryless::{portable_product, word_product};
use super::moduli::conway_by_search;
use super::*;
use crate::algebra::kinds::Galois;
use crate::algebra::laws::galois;
use crate::algebra::{Element, Result, Ring};

fn prime_field(prime: u32) -> Ring {
    Ring::prime_field(prime.into()).unwrap().unwrap()
}

#[test]
fn carryless_products_agree_with_shifting() {
    let mut generator = Rng::with_seed(1);
    for _ in 0..2000 {
        let (left, right) = (generator.u64(..), generator.u64(..));
        let expected = (0..64).filter(|bit| right >> bit & 1 == 1).fold(0, |sum, bit| sum ^ u128::from(left) << bit);
        assert_eq!([word_product(left, right), portable_product(left, right)], [expected; 2]);
    }
}

#[test]
fn fields_agree_with_quotients_of_polynomial_rings() -> Result<()> {
    let mut generator = Rng::with_seed(2);
    let binary = [2, 3, 8, 15, 16, 17, 32, 63, 64, 65, 127, 128, 129, 163].map(|degree| (2, degree));
    for (prime, degree) in binary.into_iter().chain([(3, 2), (3, 7), (3, 11), (3, 41), (251, 2), (65537, 5)]) {
        let ring = galois(prime, degree)?;
        let field: &Galois = ring.downcast().unwrap();
        let twin = field.prime_field().polynomials("x")?.quotient(&field.modulus(), "t")?;
        let image = |element: &Element| Element::dense(field.coordinates(element));
        for _ in 0..20 {
            let (left, right) = (ring.random(&mut generator)?, ring.random(&mut generator)?);
            let exponent = UBig::from(generator.u32(..1 << 18));
            assert_eq!(image(&ring.subtract(&left, &right)?), twin.subtract(&image(&left), &image(&right))?);
            assert_eq!(image(&ring.multiply(&left, &right)?), twin.multiply(&image(&left), &image(&right))?);
            assert_eq!(image(&ring.power(&left, &exponent)?), twin.power(&image(&left), &exponent)?);
            assert!(left.is_zero() || ring.is_one(&ring.multiply(&left, &ring.invert(&left)?)?));
        }
    }
    Ok(())
}

#[test]
fn irreducible_polynomials_are_as_many_as_gauss_says() -> Result<()> {
    for (prime, degree, expected) in [(2u32, 6, 9), (2, 8, 30), (3, 4, 18), (5, 3, 40), (7, 1, 7)] {
        let mut count = 0;
        for tail in 0..prime.pow(degree) {
            let candidate = Galois::candidate(&prime_field(prime), degree as usize, tail.into());
            count += u32::from(candidate.has_irreducible_modulus()?);
        }
        assert_eq!(count, expected);
    }
    Ok(())
}

#[test]
fn the_table_of_conway_polynomials_meets_their_definition() -> Result<()> {
    for (prime, degree) in [(2, 6), (2, 8), (2, 12), (3, 6), (5, 4), (7, 3), (101, 4), (997, 2), (997, 3)] {
        let prime = prime_field(prime);
        assert_eq!(conway_polynomial(&prime, degree)?, Some(conway_by_search(&prime, degree)?));
    }
    Ok(())
}
