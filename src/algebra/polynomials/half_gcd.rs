//! Euclid's algorithm on long polynomials in less than quadratic time: the first half of its quotients depends on the
//! upper halves of the polynomials only.

use super::remainder;
use crate::algebra::{Element, Result, Ring};
use crate::control;

/// With fewer coefficients, one division at a time wins.
const SHORTEST: usize = 96;

type Pair = [Element; 2];
/// The columns of the matrix that takes a pair of remainders to a later one.
type Steps = [Pair; 2];

/// A pair with the same common divisors, of which the second is short.
pub fn shorten(ring: &Ring, mut pair: Pair) -> Result<Pair> {
    while pair[1].length() >= SHORTEST {
        pair = [pair[1].clone(), remainder(ring, &pair[0], &pair[1])?];
        pair = apply(ring, &halve(ring, pair.clone())?, &pair)?;
    }
    Ok(pair)
}

fn apply(ring: &Ring, [left, right]: &Steps, [first, second]: &Pair) -> Result<Pair> {
    let row = |index: usize| ring.add(&ring.multiply(&left[index], first)?, &ring.multiply(&right[index], second)?);
    Ok([row(0)?, row(1)?])
}

fn upper(pair: &Pair, dropped: usize) -> Pair {
    pair.each_ref().map(|it| Element::dense(it.coefficients().get(dropped..).unwrap_or_default().to_vec()))
}

/// The steps after which the second remainder has less than half the degree of the first, and longer, polynomial.
fn halve(ring: &Ring, mut pair: Pair) -> Result<Steps> {
    let (half, is_long) = (pair[0].length() / 2, pair[0].length() >= SHORTEST);
    let mut steps = [[ring.one(), ring.zero()], [ring.zero(), ring.one()]];
    if is_long && pair[1].length() > half {
        steps = halve(ring, upper(&pair, half))?;
        pair = apply(ring, &steps, &pair)?;
    }
    while pair[1].length() > half {
        control::check()?;
        let (quotient, rest) = ring.divide_with_remainder(&pair[0], &pair[1])?;
        pair = [pair[1].clone(), rest];
        for column in &mut steps {
            *column = [column[1].clone(), ring.subtract(&column[0], &ring.multiply(&quotient, &column[1])?)?];
        }
        if is_long && pair[1].length() > half {
            let later = halve(ring, upper(&pair, (2 * half + 1).saturating_sub(pair[0].length())))?;
            return Ok([apply(ring, &later, &steps[0])?, apply(ring, &later, &steps[1])?]);
        }
    }
    Ok(steps)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::power_mod;
    use super::*;
    use crate::algebra::laws::galois;

    fn random(ring: &Ring, length: usize, generator: &mut Rng) -> Result<Element> {
        let base = super::super::base_of(ring);
        (1..length).map(|_| base.random(generator)).chain([Ok(base.one())]).collect::<Result<_>>().map(Element::dense)
    }

    #[test]
    fn halving_reaches_the_remainders_that_single_divisions_do() -> Result<()> {
        let mut generator = Rng::with_seed(5);
        for base in [Ring::residues(3u8.into()), Ring::residues(65537u32.into()), galois(2, 8)?] {
            let ring = base.polynomials("x")?;
            for (long, short) in [(97, 96), (230, 229), (301, 200), (200, 60)] {
                let pair = [random(&ring, long, &mut generator)?, random(&ring, short, &mut generator)?];
                let mut plain = pair.clone();
                while plain[1].length() > long / 2 {
                    plain = [plain[1].clone(), remainder(&ring, &plain[0], &plain[1])?];
                }
                assert_eq!(apply(&ring, &halve(&ring, pair.clone())?, &pair)?, plain, "{ring}");
            }
        }
        Ok(())
    }

    #[test]
    fn powers_modulo_a_long_polynomial_are_remainders_of_powers() -> Result<()> {
        let (ring, mut generator) = (Ring::residues(65537u32.into()).polynomials("x")?, Rng::with_seed(6));
        for length in [2, 30, 70] {
            let (base, modulus) = (random(&ring, length, &mut generator)?, random(&ring, 50, &mut generator)?);
            let plain = remainder(&ring, &ring.power(&base, &53u8.into())?, &modulus)?;
            assert_eq!(power_mod(&ring, &base, &53u8.into(), &modulus)?, plain);
        }
        Ok(())
    }
}
