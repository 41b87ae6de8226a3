//! Solving systems of Boolean polynomials, as scripts see it.

pub mod groebner;
