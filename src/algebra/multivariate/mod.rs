//! Polynomials in several variables. Monomials are sparse, so no operation pays for variables that it does not touch.

mod arithmetic;
mod conversion;
mod f4;
mod fglm;
mod gcd;
mod groebner;
mod macaulay;
mod monomial;
mod order;
mod packed_product;
mod printing;
mod quotient;
mod ring;
mod scalars;
mod staircase;
#[cfg(test)]
mod tests;

pub use monomial::{Monomial, Power, Variable};
pub use order::{Comparison, MonomialOrder};
pub use quotient::IdealQuotient;
pub use ring::Multivariate;
pub use staircase::{independent_variables, standard_monomials};

use super::Element;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub monomial: Monomial,
    pub coefficient: Element,
}

/// The variables that occur, ascending.
pub fn variables_of(terms: &[Term]) -> Vec<Variable> {
    let mut variables: Vec<Variable> = terms.iter().flat_map(|term| term.monomial.variables()).collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}
