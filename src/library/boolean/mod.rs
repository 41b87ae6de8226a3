//! Boolean rings as scripts see them: polynomials, monomials, sequences and ideals.

mod coefficients;
mod door;
mod equations;
mod handles;
mod ideal;
mod monomial;
mod polybori;
mod polynomial;
mod polynomial_sequence;
mod ring;
pub mod sequence;
mod simplification;
mod substitution;
mod term_order;

pub use door::{Entries, SYSTEMS_MODULE, Variables, polynomials_of};
pub use equations::{Equations, GivenSystem};
pub use handles::{Parent, Polynomial};
pub use ideal::Ideal;
pub use monomial::{MONOMIAL, monomial_value};
pub use polybori::POLYBORI_MODULE;
pub use polynomial::Polynomials;
pub use polynomial_sequence::{PARTS, is_summarised};
pub use term_order::Order;

use super::Exports;

pub static EXPORTS: Exports = Exports {
    functions: &[ideal::FUNCTIONS, sequence::FUNCTIONS, polynomial_sequence::FUNCTIONS],
    types: &[&ring::RING, &polynomial::POLYNOMIAL, &monomial::MONOMIAL, &ideal::IDEAL, &term_order::TERM_ORDER],
};
