//! Elementary number theory: the sieve, factoring and quadratic symbols.

mod curves;
mod factoring;
mod modular;
mod sieve;
mod symbols;
#[cfg(test)]
mod tests;

pub use factoring::{factor, perfect_power};
pub use sieve::primes_between;
pub use symbols::kronecker;
