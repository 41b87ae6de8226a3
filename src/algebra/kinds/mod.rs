//! One file for each kind of ring, with its constructor on [`Ring`](super::Ring).

mod boolean;
mod fractions;
mod galois;
mod integers;
mod quotient;
mod rationals;
mod residues;
mod univariate;

pub use fractions::Fractions;
pub use galois::{Galois, Notation};
pub use integers::Integers;
pub use quotient::Quotient;
pub use rationals::Rationals;
pub use residues::Residues;
pub use univariate::Univariate;
