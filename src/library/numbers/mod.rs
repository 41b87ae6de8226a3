//! Integers, rationals and floats, and the functions on them.

mod common;
pub mod convert;
pub mod counting;
mod digits;
pub mod exact_logarithm;
pub mod float;
mod functions;
mod hexadecimal;
pub mod infinity;
pub mod integer;
pub mod logarithm;
mod modular;
mod precision;
pub mod primes;
pub mod rational;
mod real_field;
pub mod roots;
pub mod rounding;
mod theory;
mod trigonometry;

pub use precision::beyond_doubles;

use super::Exports;

pub static EXPORTS: Exports = Exports {
    functions: &[
        functions::FUNCTIONS,
        infinity::CONSTANTS,
        real_field::FUNCTIONS,
        theory::FUNCTIONS,
        primes::FUNCTIONS,
        counting::FUNCTIONS,
        trigonometry::FUNCTIONS,
    ],
    types: &[&integer::BOOL, &integer::INT, &integer::INTEGER, &rational::RATIONAL, &float::FLOAT, &float::REAL],
};
