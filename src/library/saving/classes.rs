//! The closed table of the library's classes that have tags. No name in it comes from a file.

use std::rc::Rc;

use super::scripted::{Form, form_to_save, is_scripts};
use super::tags::Tag;
use crate::library::boolean::{Ideal, Order, sequence};
use crate::library::modules::deque::DEQUE;
use crate::library::scripts::original;
use crate::runtime::{Class, Instance, Result, Value};

pub const SPACES: &str = "sage.modules.free_module";
const IDEALS: &str = "sage.rings.polynomial.multi_polynomial_ideal";

/// A tag, a module and a class in it.
const CLASSES: &[(Tag, &str, &str)] = &[
    (Tag::OrderedDict, "collections", "OrderedDict"),
    (Tag::Counter, "collections", "Counter"),
    (Tag::DefaultDict, "collections", "defaultdict"),
    (Tag::Solution, "sage.misc.converting_dict", "KeyConvertingDict"),
    (Tag::SageSet, "sage.combinat.combination", "Set"),
    (Tag::Ideal, IDEALS, "MPolynomialIdeal"),
    (Tag::Ideal, IDEALS, "QuotientRingIdeal"),
    (Tag::Ideal, "sage.rings.polynomial.polynomial_element", "Ideal_1poly_field"),
    (Tag::FreeModule, SPACES, "FreeModule_ambient"),
    (Tag::Subspace, SPACES, "FreeModule_submodule"),
    (Tag::Basis, SPACES, "Basis"),
    (Tag::MatrixSpace, "sage.matrix.matrix_space", "MatrixSpace"),
    (Tag::Permutation, "sage.combinat.permutation", "Permutation"),
    (Tag::Partition, "sage.combinat.partition", "Partition"),
    (Tag::Factorization, "sage.structure.factorization", "Factorization"),
    (Tag::Fraction, "fractions", "Fraction"),
    (Tag::Arrangement, "sage.combinat.permutation", "Arrangement"),
    (Tag::BooleSet, "_boolean_sets", "BooleSet"),
    (Tag::Polyhedron, "sage.geometry.polyhedron.constructor", "Polyhedron"),
    (Tag::LinearCode, "sage.coding.linear_code", "LinearCode"),
    (Tag::ContinuedFraction, "sage.rings.continued_fraction", "ContinuedFraction"),
    (Tag::BinaryString, "_binary_strings", "BinaryString"),
    (Tag::Latex, "sage.misc.latex", "LatexExpr"),
];

/// The results that are kept as their attributes, whose names are therefore part of the format. The position is the code.
pub const RECORDS: &[(&str, &str)] = &[
    ("_resistance", "Resistance"),
    ("_resistance", "Spread"),
    ("_sbox_systems", "EquationProfile"),
    ("_sbox_checking", "EquationCheck"),
    ("_sbox_checking", "Comparison"),
    ("_report_plot", "HeatMap"),
    ("_magics", "TimeitResult"),
];

/// The tag of a container or a compound. A subclass of a listed type has none: it would come back as something else.
pub fn tag_of(value: &Value) -> Result<Option<Tag>> {
    Ok(Some(match value {
        Value::List(_) => Tag::List,
        Value::Dict(_) => Tag::Dict,
        Value::Tuple(_) => Tag::Tuple,
        Value::Set(set) if set.frozen => Tag::Frozenset,
        Value::Set(_) => Tag::Set,
        Value::Native(object) if std::ptr::eq(object.native_type(), &DEQUE) => Tag::Deque,
        Value::Native(_) if value.downcast::<Ideal>().is_some() => Tag::Ideal,
        Value::Native(_) if value.downcast::<Order>().is_some() => Tag::TermOrder,
        Value::Instance(instance) => return tag_of_class(&instance.class),
        _ => return Ok(None),
    }))
}

fn tag_of_class(class: &Rc<Class>) -> Result<Option<Tag>> {
    let sequences = [&sequence::GENERIC, &sequence::OF_POLYNOMIALS, &sequence::OF_MULTIVARIATE];
    if sequences.iter().any(|known| known.with(|known| Rc::ptr_eq(known, class))) {
        return Ok(Some(Tag::Sequence));
    }
    if is_scripts(class) {
        return Ok(form_to_save(class)?.ok().map(|form| match form {
            Form::Plain => Tag::Instance,
            Form::NamedTuple => Tag::NamedTuple,
            Form::Enumeration => Tag::Member,
        }));
    }
    let records = RECORDS.iter().map(|&(module, name)| (Tag::Record, module, name));
    let Some((tag, module, name)) = CLASSES.iter().copied().chain(records).find(|it| it.2 == class.name.as_str())
    else {
        return Ok(None);
    };
    Ok(original(module, name)?.is(&class.clone().into()).then_some(tag))
}

/// The first class that the table has for the tag.
pub fn class_of(tag: Tag) -> Result<Value> {
    let (_, module, name) = CLASSES.iter().find(|entry| entry.0 == tag).expect("the tag is that of a class");
    original(module, name)
}

/// An instance around a native value, made without running any of the class's code.
pub fn instance_of(tag: Tag, payload: Value) -> Result<Value> {
    let class = class_of(tag)?.extract::<&Rc<Class>>("a class")?.clone();
    Ok(Value::Instance(Instance::new(class, Some(payload))))
}

/// An attribute in the instance's own dict, or `None`.
pub fn field(value: &Value, name: &str) -> Value {
    value.own_attributes().and_then(|attributes| attributes.get_str(name)).unwrap_or_default()
}

pub fn set_field(value: &Value, name: &str, field: Value) {
    value.own_attributes().expect("it is an instance").set_str(name, field);
}
