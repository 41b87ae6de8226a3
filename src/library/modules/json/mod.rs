//! `_json`: the loops of `json`. They are our own because of Python's hooks, its messages and its unbounded integers.

mod reader;
mod writer;

use crate::library::Exports;
use crate::runtime::{Result, Text, Value, builtins};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

builtins!(
    static FUNCTIONS: Builtins;

    /// The value as text, with the options of a `JSONEncoder`.
    fn write(encoder: &Value, value: &Value) -> Result<String> {
        writer::write(encoder, value)
    }

    /// The value that starts at a position and where it ends, with the options of a `JSONDecoder`. `error` is the class
    /// of the errors.
    fn read(decoder: &Value, text: &Text, position: usize, error: &Value) -> Result<(Value, Value)> {
        reader::read(decoder, text, position, error)
    }
);
