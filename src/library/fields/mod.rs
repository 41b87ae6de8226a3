//! Finite fields as scripts see them. What inner loops call is here in Rust; the rest, for `Zmod` too, is in the
//! scripts of this folder.

mod construction;
mod methods;
mod symbols;

pub use methods::{COMMON_METHODS, Fields};

use super::Exports;

pub static EXPORTS: Exports = Exports { functions: &[construction::GLOBALS, symbols::GLOBALS], types: &[] };
pub static MODULE: Exports = Exports { functions: &[methods::HELPERS], types: &[] };
