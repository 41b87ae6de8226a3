use fastrand::Rng;

use super::*;
use crate::algebra::kinds::Univariate;
use crate::algebra::laws::{booleans, galois, quotient};
use crate::algebra::{Member, dense};

/// Small and large prime fields, GF(8) and GF(9).
pub fn fields() -> Result<Vec<Ring>> {
    let [three, small, large] = [3, 61, (1u128 << 89) - 1].map(|prime| Ring::residues(prime.into()));
    Ok(vec![Ring::gf2(), quotient(&Ring::gf2(), &[1, 1, 0, 1])?, quotient(&three, &[1, 0, 1])?, three, small, large])
}

pub fn random_monic(base: &Ring, degree: usize, generator: &mut Rng) -> Result<Element> {
    let lower = (0..degree).map(|_| base.random(generator));
    lower.chain([Ok(base.one())]).collect::<Result<_>>().map(Element::dense)
}

pub fn value_at(ring: &Ring, polynomial: &Element, point: &Element) -> Result<Element> {
    let point: Member = base_of(ring).member(point.clone());
    Ok(ring.downcast::<Univariate>().expect("a polynomial ring").evaluate(polynomial, &point)?.element)
}

#[test]
fn fast_products_and_quotients_agree_with_the_schoolbook() -> Result<()> {
    let mut generator = Rng::with_seed(1);
    let words =
        [Ring::residues(u64::MAX.into()), Ring::residues(12u8.into()), galois(2, 5)?, galois(2, 64)?, galois(3, 3)?];
    for base in fields()?.into_iter().chain(words) {
        let ring = base.polynomials("x")?;
        let longest = if is_binary(&base) { [5000, 2000, 300, 130, 70, 10, 2].as_slice() } else { &[400, 90] };
        for &longest in longest {
            let mut draw = || random_monic(&base, generator.usize(longest / 3..longest), &mut generator);
            let (left, right, extra) = (draw()?, draw()?, draw()?);
            let product = ring.multiply(&left, &right)?;
            assert_eq!(product, Element::dense(dense::multiply(&base, left.coefficients(), right.coefficients())?));
            assert_eq!(ring.square(&left)?, ring.multiply(&left, &left)?);
            let dividend = ring.add(&product, &extra)?;
            let expected = dense::divide(&base, dividend.coefficients(), right.coefficients())?;
            assert_eq!(ring.divide_with_remainder(&dividend, &right)?, expected, "{ring}");
        }
    }
    Ok(())
}

#[test]
fn packed_products_of_integers_agree_with_the_schoolbook() -> Result<()> {
    let (base, mut generator) = (Ring::integers(), Rng::with_seed(2));
    for bits in 0..140 {
        let lowest_sign = [-1, 1, -1][bits % 3];
        let mut draw = || -> Vec<Element> {
            let largest = (dashu_int::IBig::from(2) << bits) - 1;
            let length = generator.usize(60..70);
            (0..length).map(|_| Element::Integer(&largest * generator.i8(lowest_sign..=1))).collect()
        };
        let (left, right) = (draw(), draw());
        assert_eq!(products::multiply(&base, &left, &right)?, dense::multiply(&base, &left, &right)?);
    }
    Ok(())
}

#[test]
fn sparse_binary_divisors_of_every_alignment_divide() -> Result<()> {
    let (base, mut generator) = (Ring::gf2(), Rng::with_seed(2));
    let (ring, dividend) = (base.polynomials("x")?, random_monic(&base, 700, &mut generator)?);
    for degree in 0..330 {
        let mut divisor = dense::zeros(&base, degree + 1)?;
        [0, generator.usize(..=degree), degree].into_iter().for_each(|place| divisor[place] = base.one());
        let expected = dense::divide(&base, dividend.coefficients(), &divisor)?;
        assert_eq!(ring.divide_with_remainder(&dividend, &Element::dense(divisor))?, expected);
    }
    Ok(())
}

#[test]
fn the_carryless_kernel_agrees_with_its_portable_twin() {
    let mut generator = Rng::with_seed(3);
    for length in 0..9 {
        let (source, factor): (Vec<u64>, _) = ((0..length).map(|_| generator.u64(..)).collect(), generator.u64(..));
        let (mut fast, mut portable) = (vec![5; length + 1], vec![5; length + 1]);
        carryless::add_multiple(&mut fast, &source, factor);
        carryless::add_multiple_portably(&mut portable, &source, factor);
        assert_eq!(fast, portable);
    }
}

#[test]
fn interpolants_pass_through_their_points() -> Result<()> {
    let mut generator = Rng::with_seed(4);
    for field in fields()? {
        let ring = field.polynomials("x")?;
        let most = usize::try_from(field.order()?.expect("finite")).unwrap_or(70);
        for count in [0, 1, most - 1, most] {
            let point = |place: usize| Ok((field.element_at(&place.into())?, field.random(&mut generator)?));
            let points = (0..count).map(point).collect::<Result<Vec<_>>>()?;
            let polynomial = interpolate(&ring, &points)?;
            assert!(polynomial.length() <= count);
            for (abscissa, value) in &points {
                assert_eq!(value_at(&ring, &polynomial, abscissa)?, *value, "{ring}");
            }
        }
    }
    Ok(())
}

#[test]
fn recurrences_generate_their_sequences_and_are_no_longer_than_the_source() -> Result<()> {
    let mut generator = Rng::with_seed(5);
    for field in fields()? {
        for order in [0, 1, 2, 5, 64, 70] {
            let next = |taps: &Element, window: &[Element]| {
                field.sum_of_products(&taps.coefficients().iter().zip(window).collect::<Vec<_>>())
            };
            let source = random_monic(&field, order, &mut generator)?;
            let mut sequence = (0..order).map(|_| field.random(&mut generator)).collect::<Result<Vec<_>>>()?;
            for start in 0..order + 2 {
                sequence.push(field.negate(&next(&source, &sequence[start..])?)?);
            }
            let found = shortest_recurrence(&field, &sequence)?;
            assert!(remainder(&field.polynomials("x")?, &source, &found)?.is_zero(), "{field}");
            assert!(sequence.windows(found.length()).all(|window| next(&found, window) == Ok(field.zero())));
        }
    }
    Ok(())
}

#[test]
fn resultants_are_sylvester_determinants() -> Result<()> {
    let mut generator = Rng::with_seed(6);
    let domains = [Ring::integers(), Ring::gf2().polynomials("y")?, Ring::residues(3u8.into()).polynomials("y")?];
    for base in fields()?.into_iter().chain(domains).chain([Ring::residues(12u8.into()), booleans(3)]) {
        let ring = base.polynomials("x")?;
        for _ in 0..40 {
            let mut draw = || ring.multiply(&ring.random(&mut generator)?, &ring.random(&mut generator)?);
            let (left, right) = (draw()?, draw()?);
            if !left.is_zero() && !right.is_zero() {
                let expected = resultant::by_determinant(&base, left.coefficients(), right.coefficients())?;
                assert_eq!(resultant(&ring, &left, &right)?, expected, "{ring}");
            }
        }
    }
    Ok(())
}
