//! `itertools`

mod combinatorics;
mod streams;

use crate::library::Exports;
use crate::runtime::{Result, Value};

pub static EXPORTS: Exports =
    Exports { functions: &[combinatorics::FUNCTIONS, streams::FUNCTIONS], types: &[&streams::CHAIN] };

fn lazy(name: &'static str, mut advance: impl FnMut() -> Result<Option<Value>> + 'static) -> Value {
    Value::iterator(name, std::iter::from_fn(move || advance().transpose()))
}
