//! Vectors as scripts see them. Vector spaces and linear codes are in the `.sbx` files beside this one.

mod arithmetic;
mod construction;
mod methods;
mod object;
mod spans;

pub use construction::{common_ring, entry_from};
pub use object::VectorObject;
pub use spans::{MODULE, free_module};

use super::Exports;

pub static EXPORTS: Exports = Exports { functions: &[construction::GLOBALS], types: &[] };
