//! Lists, tuples, dicts, sets and ranges, and the functions over iterables.

mod adapters;
pub mod dict;
mod folds;
pub mod list;
mod nested;
mod progression;
pub mod range;
pub mod set;
pub mod sort;
mod special;
#[cfg(test)]
mod tests;
pub mod tuple;
mod view;

use super::Exports;
use super::language::iterator;

pub static EXPORTS: Exports = Exports {
    functions: &[
        adapters::FUNCTIONS,
        folds::FUNCTIONS,
        iterator::FUNCTIONS,
        nested::FUNCTIONS,
        progression::FUNCTIONS,
        range::FUNCTIONS,
        sort::FUNCTIONS,
    ],
    types: &[&list::LIST, &tuple::TUPLE, &dict::DICT, &set::SET, &set::FROZENSET, &range::RANGE, &range::SLICE],
};
