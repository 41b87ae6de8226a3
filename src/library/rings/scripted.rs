//! The methods of rings and their elements that are written in the language. They are compiled when first asked for.

use crate::algebra::kinds::{Fractions, Galois, Quotient, Residues, Univariate};
use crate::algebra::{Ring, if_defined};
use crate::library::modules;
use crate::runtime::{Result, Text, Value};

#[derive(Clone, Copy)]
pub enum Receiver {
    Ring,
    Element,
}

/// The class whose methods a ring, or each of its elements, also has.
fn class(ring: &Ring, receiver: Receiver) -> Result<Option<Value>> {
    let is_tower = || ring.tower().all(|it| it.is::<Quotient>() || it.is::<Galois>() || it.is::<Residues>());
    let (finite, side) = match receiver {
        Receiver::Ring => ("sage.rings.finite_rings.finite_field_base", "Ring"),
        Receiver::Element => ("sage.rings.finite_rings.element_base", "Element"),
    };
    let (path, class) = match ring {
        _ if ring.is::<Galois>() => (finite, "ExtensionField"),
        _ if ring.is::<Residues>() => (finite, "Modular"),
        _ if ring.is::<Univariate>() => ("_univariate_methods", side),
        _ if ring.is::<Fractions>() => ("_fraction_methods", side),
        _ if is_tower() && if_defined(ring.is_field()).is_ok_and(|it| it == Some(true)) => (finite, "Field"),
        _ => return Ok(None),
    };
    modules::import(path)?.attribute(&format!("{class}Methods").into()).map(Some)
}

/// Bound to `this`.
pub fn method(ring: &Ring, receiver: Receiver, this: &Value, name: &Text) -> Result<Option<Value>> {
    if name.starts_with("__") {
        return Ok(None);
    }
    let Some(Value::Class(class)) = class(ring, receiver)? else { return Ok(None) };
    class.lookup(name).map(|method| method.as_member(Some(this), &class)).transpose()
}

pub fn names(ring: &Ring, receiver: Receiver) -> Vec<String> {
    let Ok(Some(Value::Class(class))) = class(ring, receiver) else { return Vec::new() };
    let names = class.lineage().flat_map(|class| class.attributes.items());
    names.filter_map(|(name, _)| name.as_str().filter(|name| !name.starts_with('_')).map(String::from)).collect()
}
