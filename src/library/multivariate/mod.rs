//! Polynomials in several variables as scripts see them. Ideals, sequences and the rarer methods are scripts.

mod ideals;
mod polynomial;
mod ring;
mod scripted;
mod substitution;

pub use ring::{Polynomials, Quotients, array_of_names, polynomial_ring};
pub use scripted::{BOOLEAN_RING_METHODS, SEQUENCE_METHODS};

use super::Exports;

/// What the scripts of this folder are built on.
pub static MODULE: Exports = Exports { functions: &[ideals::FUNCTIONS, substitution::FUNCTIONS], types: &[] };
