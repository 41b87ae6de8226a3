//! Hashes that survive coercion: a constant hashes as its number, and a variable by its name.

use std::hash::BuildHasher;

use dashu_int::UBig;
use rustc_hash::FxBuildHasher;

use crate::algebra::multivariate::{Power, Term};
use crate::algebra::{Element, Ring};
use crate::runtime::{Result, Value, hash_integer};

/// Up to this many coefficients, zeros and ones hash as the element of GF(2^n) that has them as its bits.
const WIDEST_FIELD: usize = 256;

pub fn of(ring: &Ring, element: &Element) -> Result<i64> {
    if let (Some(base), Some(constant)) = (ring.base(), ring.constant(element)) {
        return of(base, &constant);
    }
    if let Some(integer) = ring.lift_to_integer(element) {
        return Ok(hash_integer(&integer));
    }
    Ok(match (element, ring.base()) {
        (Element::Word(word), _) => hash_integer(&(*word).into()),
        (Element::Integer(integer), _) => hash_integer(integer),
        (Element::Rational(rational), _) => Value::Rational(rational.clone()).hash()?,
        (Element::Boolean(polynomial), _) => polynomial.hash_by_names(mix) as i64,
        (Element::Sparse(terms), Some(base)) => {
            // The same as for a Boolean polynomial with these terms.
            let factor = |power: &Power| {
                mix(FxBuildHasher.hash_one(ring.names()[power.variable as usize].as_str()))
                    .wrapping_mul(power.exponent.into())
            };
            let step = |hash: i64, term: &Term| -> Result<i64> {
                let monomial = mix(term.monomial.powers().iter().map(factor).fold(1, u64::wrapping_add)) as i64;
                Ok(hash.wrapping_add(monomial.wrapping_mul(of(base, &term.coefficient)?)))
            };
            terms.iter().try_fold(0, step)?
        }
        (Element::Dense(coefficients), Some(base)) => {
            let (mut hash, mut bits) = (1u64, (coefficients.len() <= WIDEST_FIELD).then_some(UBig::ZERO));
            for (degree, coefficient) in coefficients.iter().enumerate() {
                let next = of(base, coefficient)? as u64;
                hash = mix(hash.wrapping_add(next));
                match (&mut bits, next) {
                    (_, 0) => {}
                    (Some(bits), 1) => bits.set_bit(degree),
                    _ => bits = None,
                }
            }
            bits.map_or(hash as i64, |bits| hash_integer(&bits.into()))
        }
        _ => FxBuildHasher.hash_one(element) as i64,
    })
}

/// Far from linear, so that sums of results seldom collide.
fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}
