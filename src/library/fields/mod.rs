//! Finite fields as scripts see them. What inner loops call is here in Rust; the rest, for `Zmod` too, is in the
//! scripts of this folder.

mod construction;
mod methods;
mod symbols;

pub use methods::{COMMON_METHODS, Fields};

use super::{Exports, modules};
use crate::algebra::Ring;
use crate::algebra::kinds::{Galois, Quotient, Residues};
use crate::runtime::{Result, Text, Value};

pub static EXPORTS: Exports = Exports { functions: &[construction::GLOBALS, symbols::GLOBALS], types: &[] };
pub static MODULE: Exports = Exports { functions: &[methods::HELPERS], types: &[] };

#[derive(Clone, Copy)]
pub enum Receiver {
    Ring,
    Element,
}

/// The scripted class whose methods a finite ring, or each of its elements, also has.
fn scripted_class(ring: &Ring, receiver: Receiver) -> Result<Option<Value>> {
    let is_tower = || ring.tower().all(|it| it.is::<Quotient>() || it.is::<Galois>() || it.is::<Residues>());
    let class = match ring {
        _ if ring.is::<Galois>() => "ExtensionField",
        _ if ring.is::<Residues>() => "Modular",
        _ if is_tower() && crate::algebra::if_defined(ring.is_field()).is_ok_and(|it| it == Some(true)) => "Field",
        _ => return Ok(None),
    };
    let path = match receiver {
        Receiver::Ring => "sage.rings.finite_rings.finite_field_base",
        Receiver::Element => "sage.rings.finite_rings.element_base",
    };
    modules::import(path)?.attribute(&format!("{class}Methods").into()).map(Some)
}

/// A scripted method, bound to `this`.
pub fn scripted_method(ring: &Ring, receiver: Receiver, this: &Value, name: &Text) -> Result<Option<Value>> {
    if name.starts_with("__") {
        return Ok(None);
    }
    let Some(Value::Class(class)) = scripted_class(ring, receiver)? else { return Ok(None) };
    class.lookup(name).map(|method| method.as_member(Some(this), &class)).transpose()
}

pub fn scripted_names(ring: &Ring, receiver: Receiver) -> Vec<String> {
    let Ok(Some(Value::Class(class))) = scripted_class(ring, receiver) else { return Vec::new() };
    let names = class.lineage().flat_map(|class| class.attributes.items());
    names.filter_map(|(name, _)| name.as_str().filter(|name| !name.starts_with('_')).map(String::from)).collect()
}
