//! Boolean rings, GF(2)[x0, x1, …] with x² = x, and their polynomials.
//!
//! A polynomial is a sorted vector of packed monomials; `key` describes the packings. Operations that take several
//! polynomials require them to share a ring, and panic otherwise: coercion is the caller's job.

mod builder;
mod dense_product;
mod key;
mod linear;
mod local;
mod monomial;
mod order;
mod polynomial;
mod product;
mod random;
mod ranked_product;
mod ring;
mod sparse_product;
mod substitute;
mod sum;
#[cfg(test)]
mod tests;
mod truth_table;

pub use builder::PolynomialBuilder;
pub use monomial::Monomial;
pub use order::{BlockOrder, TermOrder};
pub use polynomial::BooleanPolynomial;
pub use random::RandomShape;
pub use ring::BooleanRing;
pub use truth_table::moebius_transform;

/// A variable's position in its ring.
pub type Variable = u32;
