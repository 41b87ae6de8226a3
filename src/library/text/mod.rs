//! Strings, bytes and formatting.

mod bytearray;
pub mod bytes;
pub mod codec;
mod format;
mod letters;
pub mod pretty;
mod search;
mod shape;
mod split;
mod strand;
pub mod string;

pub use format::{format, interpolate};

use super::Exports;

pub static EXPORTS: Exports =
    Exports { functions: &[string::FUNCTIONS], types: &[&string::STR, &bytes::BYTES, &bytes::BYTEARRAY] };
