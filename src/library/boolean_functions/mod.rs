//! `BooleanFunction` as scripts see it. Its rarely used parts are in `functions.sbx`.

mod construction;
mod methods;
mod object;

pub use object::FunctionObject;

use super::Exports;
use super::modules::import;
use crate::runtime::{Result, Value};

pub static EXPORTS: Exports = Exports { functions: &[], types: &[&object::BOOLEAN_FUNCTION] };

fn call_script(function: &str, arguments: &[Value]) -> Result<Value> {
    import("sage.crypto.boolean_function")?.attribute(&function.into())?.call(arguments)
}
