//! Strings, bytes and formatting.

pub mod bytes;
pub mod string;

use super::Exports;
use crate::runtime::{Result, Value, fail};

pub static EXPORTS: Exports = Exports { functions: &[], types: &[] };

pub fn format(value: &Value, _spec: &str) -> Result<String> {
    value.str()
}

pub fn interpolate(_template: &Value, _values: &Value) -> Result<Value> {
    fail!(NotImplementedError, "formatting")
}
