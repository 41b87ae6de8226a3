//! The computations behind ideals, for the scripts of this folder.

use super::ring::PolynomialRing;
use crate::algebra::multivariate::{self, Monomial, Power, Term, Variable};
use crate::algebra::{Element, Member, Ring};
use crate::library::boolean::polynomials_of;
use crate::library::rings::{convert, names_from};
use crate::runtime::{Result, Value, builtins, error, fail};

fn elements(ring: &Ring, polynomials: &Value) -> Result<Vec<Element>> {
    polynomials_of(polynomials)?.iter().map(|polynomial| convert(ring, polynomial)).collect()
}

pub fn members(ring: &Ring, elements: Vec<Element>) -> Vec<Member> {
    elements.into_iter().map(|element| ring.member(element)).collect()
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The reduced Gröbner basis, which is empty for the zero ideal.
    fn reduced_basis(ring: PolynomialRing, generators: &Value) -> Result<Vec<Member>> {
        Ok(members(&ring, ring.kind().groebner_basis(&elements(&ring, generators)?)?))
    }

    /// The generators, each reduced by the others and monic.
    fn interreduced(ring: PolynomialRing, generators: &Value) -> Result<Vec<Member>> {
        Ok(members(&ring, ring.kind().interreduced(&elements(&ring, generators)?)?))
    }

    /// What division by the divisors leaves.
    fn remainder(ring: PolynomialRing, dividend: &Value, divisors: &Value) -> Result<Member> {
        Ok(ring.member(ring.kind().remainder(&convert(&ring, dividend)?, &elements(&ring, divisors)?)?))
    }

    /// The monomials in normal form, all or those of one degree. `None` for infinitely many.
    fn standard_monomials(ring: PolynomialRing, basis: &Value, degree: Option<usize>) -> Result<Option<Vec<Member>>> {
        let degree = degree.map(|degree| u32::try_from(degree).unwrap_or(u32::MAX));
        let monomials = multivariate::standard_monomials(&elements(&ring, basis)?, ring.names().len(), degree)?;
        Ok(monomials.map(|all| all.into_iter().map(|it| ring.member(ring.kind().monomial(it))).collect()))
    }

    /// A largest set of variables with no relation among them. `None` for the whole ring.
    fn independent_variables(ring: PolynomialRing, basis: &Value) -> Result<Option<Vec<Member>>> {
        let variables = multivariate::independent_variables(&elements(&ring, basis)?, ring.names().len())?;
        Ok(variables
            .map(|all| all.into_iter().map(|it| ring.member(ring.kind().monomial(Monomial::variable(it)))).collect()))
    }

    /// The polynomials in a ring with the same coefficients, where variable `i` has become `places[i]`. Unlike a
    /// conversion this looks at no name, so a variable may be called like a generator of the coefficients.
    fn renumbered(
        source: PolynomialRing,
        polynomials: &Value,
        target: PolynomialRing,
        places: Vec<Value>,
    ) -> Result<Vec<Member>> {
        if source.kind().base != target.kind().base {
            fail!(TypeError, "the rings have different coefficients");
        }
        let places = places.iter().map(|place| place.extract("a place")).collect::<Result<Vec<Option<usize>>>>()?;
        let power = |old: &Power| {
            let place = places.get(old.variable as usize).copied().flatten().filter(|&it| it < target.names().len());
            let place = place.ok_or_else(|| error!(ValueError, "a variable has no place in {}", *target))?;
            Ok(Power { variable: place as Variable, ..*old })
        };
        let term = |old: &Term| {
            let powers = old.monomial.powers().iter().map(power).collect::<Result<Vec<_>>>()?;
            Ok(Term { monomial: Monomial::new(powers)?, coefficient: old.coefficient.clone() })
        };
        let image = |old: &Element| {
            Ok(target.member(target.kind().collect(old.terms().iter().map(term).collect::<Result<_>>()?)?))
        };
        elements(&source, polynomials)?.iter().map(image).collect()
    }

    /// The ring modulo the ideal that has these generators and this reduced basis.
    fn quotient_ring(ring: PolynomialRing, generators: &Value, basis: &Value, names: &Value) -> Result<Ring> {
        let names = names_from(names, Some(ring.names().len()))?;
        Ok(ring.modulo_ideal(elements(&ring, generators)?, elements(&ring, basis)?, names))
    }
);
