//! Matrices as scripts see them. What scripts call in inner loops is here; the rest is in the `.sbx` files.

mod construction;
mod editing;
mod indexing;
mod linear_algebra;
mod methods;
mod object;
mod operators;
mod printing;
mod vectors;

pub use object::MatrixObject;

use super::{Exports, modules};
use crate::runtime::{Result, Value};

pub static EXPORTS: Exports = Exports { functions: &[construction::GLOBALS], types: &[] };
/// For the paths from which scripts import the class of all matrices.
pub static CLASS_MODULE: Exports = Exports { functions: &[construction::CLASS_TESTS], types: &[&object::MATRIX] };

fn scripted(module: &str, name: &str) -> Result<Value> {
    modules::import(module)?.attribute(&name.into())
}
