//! Integers, rationals and floats, and the functions on them.

pub mod float;
pub mod integer;
pub mod rational;

use super::Exports;

pub static EXPORTS: Exports = Exports { functions: &[], types: &[] };
