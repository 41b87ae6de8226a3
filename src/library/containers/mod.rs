//! Lists, tuples, dicts, sets and ranges, and the functions over iterables.

pub mod dict;
pub mod list;
pub mod range;
pub mod set;
pub mod tuple;

use super::Exports;

pub static EXPORTS: Exports = Exports { functions: &[], types: &[] };
