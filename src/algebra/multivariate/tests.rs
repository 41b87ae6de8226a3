//! Gröbner bases against their definition, and against zeros found by trying every point.

use fastrand::Rng;

use super::*;
use crate::algebra::laws::galois;
use crate::algebra::{Kind, Result, Ring};

fn rings() -> Result<Vec<Ring>> {
    let names = ["x", "y", "z"].map(String::from);
    let mut orders: Vec<_> = Comparison::ALL.iter().map(|it| MonomialOrder::plain(it.0, 3)).collect();
    orders.push(MonomialOrder(vec![(Comparison::DegRevLex, 2), (Comparison::Lex, 1)]));
    let mut fields = vec![Ring::gf2(), Ring::rationals(), galois(2, 2)?, galois(2, 8)?, galois(3, 2)?];
    for prime in [3u64, 5, (1 << 31) - 1, (1 << 61) - 1] {
        fields.extend(Ring::prime_field(prime.into())?);
    }
    fields.iter().flat_map(|field| orders.iter().map(|order| field.multivariate(&names, order.clone()))).collect()
}

fn s_polynomial(ring: &Multivariate, left: &Element, right: &Element) -> Result<Element> {
    let lcm = left.terms()[0].monomial.lcm(&right.terms()[0].monomial)?;
    let raised = |it: &Element| {
        let lead = &it.terms()[0];
        ring.times_term(it.terms(), &lcm.over(&lead.monomial), &ring.base.invert(&lead.coefficient)?)
    };
    ring.subtract(&raised(left)?, &raised(right)?)
}

/// Buchberger's algorithm with no criterion at all.
fn slow_basis(ring: &Multivariate, generators: &[Element]) -> Result<Vec<Element>> {
    let mut basis = ring.interreduced(generators)?;
    'grown: loop {
        for (index, left) in basis.iter().enumerate().rev() {
            for right in basis[index + 1..].iter().rev() {
                let remainder = ring.remainder(&s_polynomial(ring, left, right)?, &basis)?;
                if !remainder.is_zero() {
                    basis.push(remainder);
                    basis = ring.interreduced(&basis)?;
                    continue 'grown;
                }
            }
        }
        return Ok(basis);
    }
}

#[test]
fn bases_agree_with_plain_buchberger() -> Result<()> {
    let mut generator = Rng::with_seed(4);
    for ring in rings()? {
        let ring: &Multivariate = ring.downcast().unwrap();
        for count in [0, 1, 2, 2, 2, 3, 3, 3, 4] {
            let system = (0..count).map(|_| ring.random(&mut generator)).collect::<Result<Vec<_>>>()?;
            assert_eq!(ring.groebner_basis(&system)?, slow_basis(ring, &system)?, "{ring} {:?}", ring.order);
        }
    }
    Ok(())
}

#[test]
fn with_the_field_equations_standard_monomials_count_the_zeros() -> Result<()> {
    let mut generator = Rng::with_seed(5);
    for ring in rings()? {
        let ring: &Multivariate = ring.downcast().unwrap();
        let Some(size) = ring.base.order()?.and_then(|it| u32::try_from(it).ok()).filter(|&it| it < 8) else {
            continue;
        };
        for count in [1, 1, 2, 2, 3] {
            let mut system = (0..count).map(|_| ring.random(&mut generator)).collect::<Result<Vec<_>>>()?;
            for index in 0..3 {
                let variable = ring.generator(index)?;
                system.push(ring.subtract(&ring.power(&variable, &size.into())?, &variable)?);
            }
            let is_zero = |point: &u32| {
                let image = |variable| ring.base.element_at(&(point / size.pow(variable) % size).into());
                system.iter().all(|it| ring.evaluate(it, &ring.base, &image).unwrap().is_zero())
            };
            let (zeros, basis) = ((0..size.pow(3)).filter(is_zero).count(), ring.groebner_basis(&system)?);
            assert_eq!(standard_monomials(&basis, 3, None)?.map(|it| it.len()), Some(zeros), "{ring}");
            assert_eq!(independent_variables(&basis, 3)?, (zeros > 0).then(Vec::new), "{ring}");
        }
    }
    Ok(())
}

#[test]
fn packed_products_agree_with_products_term_by_term() -> Result<()> {
    let (mut generator, names) = (Rng::with_seed(6), ["x", "y", "z"].map(String::from));
    let eight = Ring::residues(8u8.into()).multivariate(&names, MonomialOrder::plain(Comparison::Lex, 3))?;
    for ring in rings()?.iter().step_by(5).chain([&eight]) {
        let ring: &Multivariate = ring.downcast().unwrap();
        for bound in [8, 1000] {
            let mut term = |_| {
                let monomial =
                    Monomial::new((0..3).map(|variable| Power { variable, exponent: generator.u32(..bound) }))?;
                Ok(Term { monomial, coefficient: ring.base.random(&mut generator)? })
            };
            let mut draw = || ring.collect((0..220).map(&mut term).collect::<Result<_>>()?);
            let (left, right) = (draw()?, draw()?);
            let slow = ring.accumulate_products(&[(&left, &right)])?;
            assert!(ring.packed_product(left.terms(), right.terms())? == Some(slow), "{ring}");
        }
    }
    Ok(())
}
