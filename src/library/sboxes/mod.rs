//! S-boxes as scripts see them.

mod bits;
pub mod catalogue;
mod clauses;
mod construction;
mod equivalence;
mod methods;
mod object;
mod relations;
mod statistics;

pub use object::SBoxObject;

use super::Exports;
use crate::runtime::NativeType;

pub static EXPORTS: Exports = Exports { functions: &[construction::GLOBALS], types: &[&SBOX] };

static SBOX: NativeType = NativeType::new("SBox").constructor(construction::CONSTRUCTOR).methods(&[
    methods::METHODS,
    clauses::METHODS,
    equivalence::METHODS,
    relations::METHODS,
    bits::METHODS,
    statistics::METHODS,
    super::saving::METHODS,
    // Each table of methods has a line.
]);

/// The modules whose class `Methods` has further methods. They are compiled when a script asks for one.
static SCRIPTED_METHODS: &[&str] = &[
    "sage.crypto.sbox",
    "_sbox_systems",
    "_report_plot",
    // Each module has a line.
];
