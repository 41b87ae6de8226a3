use fastrand::Rng;

use super::*;
use crate::algebra::laws::polynomial;
use crate::algebra::polynomials::tests::{fields, random_monic, value_at};

fn product(ring: &Ring, powers: &Powers) -> Result<Element> {
    powers.iter().try_fold(ring.one(), |total, (it, count)| ring.multiply(&total, &ring.power(it, &(*count).into())?))
}

#[test]
fn factors_multiply_back_and_roots_are_the_linear_ones() -> Result<()> {
    let mut generator = Rng::with_seed(1);
    for base in fields()?.into_iter().chain([Ring::integers(), Ring::rationals()]) {
        let ring = base.polynomials("x")?;
        for _ in 0..6 {
            let mut draw = |_| Ok((random_monic(&base, generator.usize(1..5), &mut generator)?, generator.usize(1..4)));
            let planted: Powers = (0..3).map(&mut draw).collect::<Result<_>>()?;
            let whole = product(&ring, &planted)?;
            let factors = factor(&ring, &whole)?;
            assert_eq!(product(&ring, &factors)?, whole, "{ring}");
            assert_eq!(product(&ring, &squarefree_parts(&ring, &whole)?)?, whole, "{ring}");
            for (factor, _) in &factors {
                assert!(is_irreducible(&ring, factor)?, "{ring}");
                assert!(planted.iter().any(|(it, _)| remainder(&ring, it, factor) == Ok(ring.zero())), "{ring}");
            }
            let roots = roots(&ring, &whole)?;
            assert_eq!(roots.len(), factors.iter().filter(|(factor, _)| factor.length() == 2).count(), "{ring}");
            assert!(roots.iter().all(|(root, _)| value_at(&ring, &whole, root) == Ok(base.zero())), "{ring}");
        }
    }
    Ok(())
}

#[test]
fn irreducible_and_primitive_polynomials_are_as_many_as_theory_says() -> Result<()> {
    for (prime, degree, irreducible, primitive) in [(2u32, 8, 30, 16), (2, 1, 2, 1), (3, 4, 18, 8), (11, 2, 55, 16)] {
        let (ring, mut counts) = (Ring::residues(prime.into()).polynomials("x")?, (0, 0));
        for number in prime.pow(degree)..2 * prime.pow(degree) {
            let digits: Vec<i64> = (0..=degree).map(|place| (number / prime.pow(place) % prime).into()).collect();
            let candidate = polynomial(&ring, &digits)?;
            counts.0 += u32::from(is_irreducible(&ring, &candidate)?);
            counts.1 += u32::from(is_primitive(&ring, &candidate)?);
        }
        assert_eq!(counts, (irreducible, primitive));
    }
    Ok(())
}

#[test]
fn modular_factors_are_recombined() -> Result<()> {
    let ring = Ring::integers().polynomials("x")?;
    // The last two split modulo every prime.
    let factors = [&[-7, 6][..], &[1, 0, -10, 0, 1], &[1, 0, 0, 0, 81]].map(|it| Ok((polynomial(&ring, it)?, 1)));
    let factors: Powers = factors.into_iter().collect::<Result<_>>()?;
    assert_eq!(factor(&ring, &product(&ring, &factors)?)?, factors);
    Ok(())
}
