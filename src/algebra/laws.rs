//! One randomised suite of laws for every kind of ring. It also holds each override of a [`Kind`](super::Kind)
//! method against its definition.

use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::boolean::{BooleanRing, TermOrder};
use super::kinds::Quotient;
use super::multivariate::{Comparison, MonomialOrder};
use super::{Element, Error, Result, Ring, dense};

const ROUNDS: usize = 12;

pub fn booleans(count: usize) -> Ring {
    Ring::boolean(&BooleanRing::numbered("v", count, TermOrder::Lex))
}

pub fn polynomial(ring: &Ring, coefficients: &[i64]) -> Result<Element> {
    let base = ring.base().expect("a polynomial ring");
    coefficients.iter().map(|&value| base.integer(&value.into())).collect::<Result<_>>().map(Element::dense)
}

/// `base[p] / modulus`, with generator `t`.
pub fn quotient(base: &Ring, modulus: &[i64]) -> Result<Ring> {
    let cover = base.polynomials("p")?;
    cover.quotient(&polynomial(&cover, modulus)?, "t")
}

/// `GF(prime^degree, 'g')`.
pub fn galois(prime: u128, degree: usize) -> Result<Ring> {
    let prime = Ring::prime_field(prime.into())?.expect("a prime");
    let tail = super::galois::default_modulus(&prime, degree)?;
    prime.galois_field(degree, tail, "g", super::kinds::Notation::Polynomial)
}

/// Every kind of ring belongs here. The tests also run over polynomials and quotients on each of these.
fn ground_rings() -> Result<Vec<Ring>> {
    let mut rings = vec![Ring::integers(), Ring::rationals(), Ring::gf2()];
    rings.extend([1, 7, 8, 12, u128::from(u64::MAX), 1 << 64, 3 << 90].map(|modulus| Ring::residues(modulus.into())));
    for prime in [7u128, (1 << 64) - 59, (1 << 89) - 1] {
        rings.extend(Ring::prime_field(prime.into())?);
    }
    for (prime, degree) in [(2, 2), (2, 8), (2, 64), (2, 65), (3, 3), (257, 2), ((1 << 89) - 1, 2)] {
        rings.push(galois(prime, degree)?);
    }
    rings.extend([1, 3, 63, 64, 65, 3000].map(booleans));
    Ok(rings)
}

fn multivariate_rings() -> Result<Vec<Ring>> {
    let names: Vec<String> = (0..2000).map(|index| format!("m{index}")).collect();
    let seven = Ring::prime_field(7u8.into())?.expect("7 is a prime");
    let blocks = MonomialOrder(vec![(Comparison::DegLex, 1), (Comparison::DegRevLex, 1999)]);
    let mut rings = vec![Ring::gf2().multivariate(&names, blocks)?];
    let bases = [seven, Ring::integers(), Ring::rationals(), Ring::residues(8u8.into()), booleans(3)];
    for (base, (comparison, _)) in bases.iter().zip(Comparison::ALL) {
        rings.push(base.multivariate(&names[..3], MonomialOrder::plain(comparison, 3))?);
    }
    let basis =
        ["m0^2 - m1", "m1^2 - 2", "m2^2"].map(|text| rings[1].parse(text)).into_iter().collect::<Result<Vec<_>>>()?;
    rings.push(rings[1].modulo_ideal(basis.clone(), basis, names[3..6].to_vec()));
    for relation in ["m0^2 + 1", "m0^2 - 1", "m0^2"] {
        let basis = [relation, "m1", "m2"].map(|text| rings[1].parse(text)).into_iter().collect::<Result<Vec<_>>>()?;
        rings.push(rings[1].modulo_ideal(basis.clone(), basis, names[3..6].to_vec()));
    }
    Ok(rings)
}

fn all_rings() -> Result<Vec<Ring>> {
    let mut rings = Vec::new();
    for ground in ground_rings()? {
        let polynomials = ground.polynomials("p")?;
        let mut random_modulus = polynomials.random(&mut Rng::with_seed(1))?.coefficients().to_vec();
        random_modulus.push(ground.negate(&ground.one())?);
        rings.push(polynomials.quotient(&Element::dense(random_modulus), "t")?);
        for modulus in [&[1][..], &[1, 1], &[0, 0, 1], &[1, 1, 0, 1]] {
            rings.push(quotient(&ground, modulus)?);
        }
        rings.extend([polynomials, ground]);
    }
    rings.extend(multivariate_rings()?);
    for base in [Ring::integers(), Ring::gf2(), galois(3, 2)?] {
        let plane = base.multivariate(&["p".into(), "q".into()], MonomialOrder::plain(Comparison::DegRevLex, 2))?;
        rings.extend(base.polynomials("p")?.rational_functions()?.into_iter().chain(plane.rational_functions()?));
    }
    rings.push(Ring::integers().polynomials("p")?.polynomials("q")?);
    rings.push(quotient(&booleans(4), &[1, 1, 0, 1, 1, 0, 0, 0, 1])?.polynomials("q")?);
    Ok(rings)
}

fn for_every_ring(law: impl Fn(&Ring, [&Element; 3]) -> Result<()>) -> Result<()> {
    let mut generator = Rng::with_seed(2017);
    for ring in all_rings()? {
        for _ in 0..ROUNDS {
            let mut draw = || match generator.u8(..8) {
                0 => ring.integer(&generator.i8(-1..3).into()),
                _ => ring.random(&mut generator),
            };
            law(&ring, [&draw()?, &draw()?, &draw()?])?;
        }
    }
    Ok(())
}

#[test]
fn addition_is_a_commutative_group() -> Result<()> {
    for_every_ring(|ring, [a, b, c]| {
        assert_eq!(ring.add(a, b)?, ring.add(b, a)?, "{ring}");
        assert_eq!(ring.add(&ring.add(a, b)?, c)?, ring.add(a, &ring.add(b, c)?)?, "{ring}");
        assert_eq!(ring.add(a, &ring.zero())?, *a, "{ring}");
        assert!(ring.add(a, &ring.negate(a)?)?.is_zero(), "{ring}");
        assert_eq!(ring.add(&ring.subtract(a, b)?, b)?, *a, "{ring}");
        assert!(ring.integer(&ring.characteristic().into())?.is_zero(), "{ring}");
        Ok(())
    })
}

#[test]
fn multiplication_is_commutative_associative_and_distributive() -> Result<()> {
    for_every_ring(|ring, [a, b, c]| {
        let (ab, ac) = (ring.multiply(a, b)?, ring.multiply(a, c)?);
        assert_eq!(ab, ring.multiply(b, a)?, "{ring}");
        assert_eq!(ring.multiply(&ab, c)?, ring.multiply(a, &ring.multiply(b, c)?)?, "{ring}");
        assert_eq!(ring.multiply(a, &ring.one())?, *a, "{ring}");
        assert_eq!(ring.multiply(a, &ring.add(b, c)?)?, ring.add(&ab, &ac)?, "{ring}");
        Ok(())
    })
}

#[test]
fn shortcuts_agree_with_their_definitions() -> Result<()> {
    for_every_ring(|ring, [a, b, c]| {
        let (one, ab) = (ring.one(), ring.multiply(a, b)?);
        assert_eq!(ring.square(a)?, ring.multiply(a, a)?, "{ring}");
        assert_eq!(ring.sum(&[])?, ring.zero(), "{ring}");
        assert_eq!(ring.sum(&[a, b, c])?, ring.add(&ring.add(a, b)?, c)?, "{ring}");
        assert_eq!(ring.sum_of_products(&[(a, b), (c, &one), (b, a)])?, ring.sum(&[&ab, c, &ab])?, "{ring}");
        assert_eq!(ring.sum_of_products(&[(a, &one), (&one, b)])?, ring.add(a, b)?, "{ring}");
        let mut power = one;
        for exponent in 0..4u8 {
            assert_eq!(ring.power(a, &exponent.into())?, power, "{ring}");
            power = ring.multiply(&power, a)?;
        }
        Ok(())
    })
}

#[test]
fn inverses_and_quotients_multiply_back() -> Result<()> {
    for_every_ring(|ring, [a, b, _]| {
        match ring.try_invert(a) {
            Ok(Some(inverse)) => {
                assert!(ring.is_one(&ring.multiply(a, &inverse)?), "{ring}");
                assert_eq!(ring.divide(&ring.multiply(a, b)?, a)?, *b, "{ring}");
                assert_eq!(ring.signed_power(a, &IBig::from(-2))?, ring.square(&inverse)?, "{ring}");
            }
            Ok(None) => assert!(a.is_zero() || ring.is_field() != Ok(true), "{ring}"),
            Err(error) => {
                assert!(matches!(error, Error::NotImplemented(_)) && ring.tower().any(Ring::is::<Quotient>), "{ring}")
            }
        }
        if let Ok((quotient, remainder)) = ring.divide_with_remainder(a, b) {
            assert_eq!(ring.add(&ring.multiply(&quotient, b)?, &remainder)?, *a, "{ring}");
        }
        Ok(())
    })
}

#[test]
fn the_order_is_total_and_printed_forms_parse_back() -> Result<()> {
    for_every_ring(|ring, [a, b, _]| {
        assert_eq!(ring.compare(a, b), ring.compare(b, a).reverse(), "{ring}");
        assert_eq!(ring.compare(a, b).is_eq(), a == b, "{ring}");
        assert_eq!(ring.parse(&ring.format(a)?)?, *a, "{ring}");
        Ok(())
    })
}

#[test]
fn small_rings_list_each_element_once_and_know_their_units() -> Result<()> {
    for ring in all_rings()? {
        let small = |ring: &Ring| ring.names().len() < 4;
        let order = if ring.tower().all(small) { ring.order()? } else { None };
        let Some(order) = order.and_then(|order| u8::try_from(order).ok()) else { continue };
        let elements = (0..order).map(|place| ring.element_at(&UBig::from(place))).collect::<Result<Vec<_>>>()?;
        let mut units = 0;
        for (place, a) in elements.iter().enumerate() {
            assert!(!elements[..place].contains(a), "{ring}");
            let is_unit = elements.iter().any(|b| ring.multiply(a, b) == Ok(ring.one()));
            assert!(ring.try_invert(a).ok().is_none_or(|inverse| inverse.is_some() == is_unit), "{ring}");
            assert_eq!(ring.is_nilpotent(a)?, ring.power(a, &order.into())?.is_zero(), "{ring}");
            units += u8::from(is_unit);
        }
        assert_eq!(ring.is_field()?, units == order - 1, "{ring}");
    }
    Ok(())
}

#[test]
fn coercions_are_homomorphisms_and_common_rings_hold_both_sides() -> Result<()> {
    let (rings, mut generator) = (all_rings()?, Rng::with_seed(7));
    for source in &rings {
        let (a, b) = (source.random(&mut generator)?, source.random(&mut generator)?);
        let (sum, product) = (source.add(&a, &b)?, source.multiply(&a, &b)?);
        for other in rings.iter().filter(|_| generator.u8(..4) == 0) {
            let Some(target) = source.common(other)? else { continue };
            assert!(target.coerces_from(source)? && target.coerces_from(other)?, "{source} and {other}");
            let image = |element| target.convert(source, element);
            assert_eq!(image(&sum)?, target.add(&image(&a)?, &image(&b)?)?, "{source} to {target}");
            assert_eq!(image(&product)?, target.multiply(&image(&a)?, &image(&b)?)?, "{source} to {target}");
            assert_eq!(target.convert(source, &source.one())?, target.one(), "{source} to {target}");
        }
    }
    Ok(())
}

#[test]
fn quotient_products_agree_with_schoolbook_products_and_long_division() -> Result<()> {
    for_every_ring(|ring, [a, b, _]| {
        let (Some(quotient), Some(base)) = (ring.downcast::<Quotient>(), ring.base()) else { return Ok(()) };
        let mut product = dense::zeros(base, 2 * quotient.degree())?;
        for (i, left) in a.coefficients().iter().enumerate() {
            for (j, right) in b.coefficients().iter().enumerate() {
                product[i + j] = base.add(&product[i + j], &base.multiply(left, right)?)?;
            }
        }
        let (_, remainder) = dense::divide(base, &product, quotient.modulus().coefficients())?;
        assert_eq!(ring.multiply(a, b)?, remainder, "{ring}");
        Ok(())
    })
}
