//! `sbx report`, heat maps and the reader of tables. They are scripts, and this is the little that they need from Rust.

use super::Exports;
use crate::runtime::{Bytes, Result, Value, builtins};

pub static MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

builtins!(
    static FUNCTIONS: Builtins;

    /// The text of a file, in whichever encoding a script may have.
    ///
    /// sbx: import _report; _report.decode(b'\xff\xfe7\x00')
    /// '7'
    fn decode(content: &Bytes) -> Result<Value> {
        Ok(crate::syntax::decode(&content.data.borrow()).into())
    }

    /// The bytes as a zlib stream.
    ///
    /// sbx: import _report; len(_report.deflate(bytes(1000))) < 30
    /// True
    fn deflate(content: &Bytes) -> Result<Value> {
        Ok(Value::bytes(miniz_oxide::deflate::compress_to_vec_zlib(&content.data.borrow(), 6)))
    }

    /// How many slips of the hand lie between two names.
    ///
    /// sbx: import _report; _report.edit_distance('present', 'persent')
    /// 1
    fn edit_distance(one: &str, other: &str) -> Result<Value> {
        Ok(Value::int(strsim::osa_distance(one, other) as i64))
    }
);
