//! Reduced Gröbner bases of Boolean ideals, and normal forms.
//!
//! An ideal of a Boolean ring is fixed by its zeros, and its reduced basis is unique. So the routes, interpolation from
//! the zeros, F4 and Buchberger's algorithm, differ only in their cost.

mod bits;
mod buchberger;
mod completion;
mod definitions;
mod engine;
mod f4;
mod lex_game;
mod listing;
mod moeller;
mod monomial;
mod numbering;
mod pairs;
mod part;
mod reduce;
mod route;
#[cfg(test)]
mod tests;
mod zeros;

use self::definitions::Definitions;
pub use self::engine::{GroebnerEngine, solving_degree};
pub use self::f4::Round;
use self::reduce::Reducer;
use super::engine::{Counters, Halt};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing};
use crate::control;

type Basis = Vec<BooleanPolynomial>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// Tries the routes in turn, with ever more time for each.
    Automatic,
    Points,
    Buchberger,
    F4,
}

/// Where the work is recorded.
pub struct Log<'a> {
    pub counters: &'a mut Counters,
    /// Is told of each round of F4 as it ends.
    pub observer: Option<&'a mut dyn FnMut(Round)>,
}

impl<'a> Log<'a> {
    pub fn quiet(counters: &'a mut Counters) -> Log<'a> {
        Log { counters, observer: None }
    }

    fn round(&mut self, round: Round) {
        const DEGREE: &str = "degree reached";
        let reached = self.counters.iter().find(|(name, _)| *name == DEGREE).map_or(0, |(_, degree)| degree);
        self.counters.add(DEGREE, (round.degree as u64).saturating_sub(reached));
        self.counters.add("matrix rows", round.rows as u64);
        if let Some(observer) = &mut self.observer {
            observer(round);
        }
    }
}

/// The reduced basis in the ring's order, from the greatest leading monomial to the least. That of the zero ideal is
/// empty. With a `degree_bound`, pairs of a higher degree are left out: the result generates the ideal, but may be no basis.
pub fn groebner_basis(
    ring: &BooleanRing,
    generators: &[BooleanPolynomial],
    algorithm: Algorithm,
    degree_bound: Option<usize>,
    log: &mut Log,
) -> Result<Vec<BooleanPolynomial>, Halt> {
    let basis = match degree_bound {
        Some(bound) => route::bounded_basis(ring, generators, algorithm, bound, log)?,
        None => route::unsorted_basis(ring, generators, algorithm, log)?,
    };
    let mut by_lead: Vec<_> = basis.iter().filter_map(|element| Some((element.leading_monomial()?, element))).collect();
    by_lead.sort_by(|left, right| ring.order().compare(right.0, left.0));
    Ok(by_lead.into_iter().map(|(_, element)| element.clone()).collect())
}

/// The remainder of each dividend on division by `divisors`. If those are a Gröbner basis it is the normal form, which
/// is zero just for the members of their ideal.
pub fn remainders(
    ring: &BooleanRing,
    dividends: &[BooleanPolynomial],
    divisors: &[BooleanPolynomial],
) -> Result<Vec<BooleanPolynomial>, Halt> {
    match Definitions::new(ring, divisors) {
        Some(definitions) => dividends.iter().map(|dividend| Ok(definitions.normal_form(dividend)?)).collect(),
        None => divide(ring, dividends, divisors),
    }
}

fn divide(ring: &BooleanRing, dividends: &[BooleanPolynomial], divisors: &[BooleanPolynomial]) -> Result<Basis, Halt> {
    let mut reducer = Reducer::new(ring.order());
    for divisor in divisors.iter().filter(|divisor| !divisor.is_zero()) {
        let terms = reducer.import(divisor)?;
        reducer.add_divisor(terms);
    }
    let dividends = dividends.iter().map(|dividend| reducer.import(dividend)).collect::<Result<Vec<_>, _>>()?;
    let remainders =
        reducer.remainders(&dividends.iter().map(|terms| &terms[..]).collect::<Vec<_>>(), &mut |_| Ok(()))?;
    remainders.iter().map(|terms| Ok(control::check().map(|()| reducer.export(ring, terms))?)).collect()
}
