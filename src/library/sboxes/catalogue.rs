//! The tables behind `sage.crypto.sboxes`.

use crate::crypto::catalogue;
use crate::library::Exports;
use crate::runtime::{Value, builtins};

pub static MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

builtins!(
    static FUNCTIONS: Builtins;

    /// The names of the published S-boxes.
    fn names() -> Vec<&'static str> {
        catalogue::entries().map(|entry| entry.name).collect()
    }

    /// The outputs of the S-box of this name, or `None`.
    fn table(name: &str) -> Option<Vec<Value>> {
        Some(catalogue::find(name)?.table().into_iter().map(|entry| Value::int(entry.into())).collect())
    }
);
