//! The arithmetic behind [`Galois`](super::kinds::Galois) fields, and the choice of their moduli.
//!
//! A polynomial over `GF(p)` is written as its value at `p`, so that its coefficients are the digits of an integer.

mod binary;
mod carryless;
mod moduli;
mod odd;
mod tables;
#[cfg(test)]
mod tests;

pub use binary::{WideModulus, WordModulus};
pub use moduli::{conway_polynomial, default_modulus, first_irreducible, sparsest_irreducible};
pub use odd::{OddModulus, digits, from_digits};
pub use tables::Tables;
