//! Numbers, rings and their elements. Knows no interpreter and does no I/O.
//!
//! Rings are built at run time, one on another. A [`Ring`] is a handle on a [`Kind`], which does all arithmetic on
//! bare [`Element`]s. A [`Member`] is an element with its ring, and mixes with others by the rules in `coercion`.

pub mod arithmetic;
pub mod bits;
pub mod boolean;
pub mod code;
mod coercion;
pub mod dense;
mod element;
mod error;
pub mod factoring;
pub mod galois;
mod kind;
pub mod kinds;
#[cfg(test)]
mod laws;
mod lazy_sum;
pub mod matrix;
mod member;
pub mod multivariate;
mod parse;
pub mod polynomials;
mod primes;
pub mod processor;
mod reduction;
mod ring;
pub mod vector;
mod words;

pub use element::Element;
pub use error::{Error, Result, if_defined};
pub use kind::Kind;
pub use lazy_sum::LazySum;
pub use member::{Member, Operation};
pub use primes::is_prime;
pub use ring::{Ring, check_name};
