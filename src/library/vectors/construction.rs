//! `vector`, `zero_vector` and `random_vector`.

use super::VectorObject;
use crate::algebra::vector::Vector;
use crate::algebra::{Element, Ring};
use crate::library::rings::{ElementObject, convert, member_of, random_generator};
use crate::runtime::{Dict, FromValue, Keywords, Rest, Result, Value, builtins, error, fail};

pub fn entry_from(ring: &Ring, value: &Value) -> Result<Element> {
    match value.downcast::<ElementObject>() {
        Some(object) if object.ring == *ring => Ok(object.element()?.clone()),
        _ => convert(ring, value),
    }
}

/// The smallest ring that holds `ring` and all the values.
pub fn common_ring(mut ring: Ring, values: &[Value]) -> Result<Ring> {
    for value in values {
        if value.is_integer() || value.downcast::<ElementObject>().is_some_and(|object| object.ring == ring) {
            continue;
        }
        let Some(member) = member_of(value)? else {
            if let Value::Float(..) = value {
                fail!(NotImplementedError, "vectors of real numbers are not supported; use rationals or a list");
            }
            fail!(TypeError, "unable to find a common ring for all elements: {} is in no ring", value.repr()?)
        };
        let Some(common) = ring.common(&member.ring)? else {
            fail!(TypeError, "unable to find a common ring for all elements: '{ring}' and '{}'", member.ring)
        };
        ring = common;
    }
    Ok(ring)
}

/// Over `ring`, or else over the entries' common ring.
pub fn vector_from(ring: Option<Ring>, entries: &[Value]) -> Result<Vector> {
    let ring = ring.map_or_else(|| common_ring(Ring::integers(), entries), Ok)?;
    let is_binary = ring == Ring::gf2();
    Vector::from_fn(&ring, entries.len(), |position| match &entries[position] {
        Value::Int(small, _) if is_binary => Ok(Element::Word(*small as u64 & 1)),
        entry => entry_from(&ring, entry),
    })
}

fn from_dict(ring: Option<Ring>, degree: Option<usize>, dict: &Dict) -> Result<Vector> {
    let (keys, values): (Vec<Value>, Vec<Value>) = dict.items().into_iter().unzip();
    let positions = keys.iter().map(|key| key.extract("a position in a vector")).collect::<Result<Vec<usize>>>()?;
    let needed = positions.iter().max().map_or(0, |last| last + 1);
    if let Some(degree) = degree.filter(|&degree| degree < needed) {
        fail!(ValueError, "dictionary of entries has a key (index) exceeding the requested degree {degree}");
    }
    let entries = vector_from(ring, &values)?;
    let mut vector = Vector::zero(entries.ring(), degree.unwrap_or(needed))?;
    positions.into_iter().zip(entries.iter()).for_each(|(position, entry)| vector.set(position, entry));
    Ok(vector)
}

/// Gives a vector over the right ring as it is, as Sage does.
fn from_source(ring: Option<Ring>, degree: Option<usize>, source: &Value) -> Result<Value> {
    if let Some(object) = source.downcast::<VectorObject>() {
        return Ok(match ring {
            Some(ring) if ring != object.ring() => object.get().over(&ring)?.into_owned().into(),
            _ => source.clone(),
        });
    }
    let entries = match source {
        Value::Tuple(entries) => return Ok(vector_from(ring, entries)?.into()),
        // Converting plain numbers and elements runs no script code that could change the list.
        Value::List(list) if list.borrow().iter().all(|entry| matches!(entry, Value::Int(..) | Value::Native(_))) => {
            return Ok(vector_from(ring, &list.borrow())?.into());
        }
        Value::Dict(dict) => return Ok(from_dict(ring, degree, dict)?.into()),
        Value::Native(_) | Value::Instance(_) => match source.find_attribute(&"_vector_".into())? {
            Some(method) => method.call(&[])?,
            None if source.downcast::<ElementObject>().is_some() => {
                let base = member_of(source)?.and_then(|member| member.ring.base().cloned());
                let Some(list) = source.find_attribute(&"list".into())? else {
                    fail!(TypeError, "cannot make a vector of the single element {}", source.repr()?)
                };
                return Ok(vector_from(ring.or(base), &list.call(&[])?.to_vec()?)?.into());
            }
            None => source.clone(),
        },
        _ => source.clone(),
    };
    let ring = ring.or_else(|| entries.downcast().map(VectorObject::ring));
    Ok(vector_from(ring, &entries.to_vec()?)?.into())
}

/// The ring and the degree, from `(ring, degree)`, or from a degree alone for the integers.
fn shape(first: Option<&Value>, second: Option<&Value>) -> Result<(Ring, usize)> {
    let (ring, degree) = match (first, second) {
        (Some(ring), Some(degree)) => (ring.extract("the first of two arguments")?, degree),
        (Some(degree), None) | (None, Some(degree)) => (Ring::integers(), degree),
        (None, None) => fail!(TypeError, "a vector needs a degree"),
    };
    Ok((ring, degree_from(degree)?))
}

fn degree_from(value: &Value) -> Result<usize> {
    let degree: i64 = value.extract("the degree")?;
    usize::try_from(degree).map_err(|_| error!(ValueError, "rank (={degree}) must be nonnegative"))
}

builtins!(
    pub static GLOBALS: Builtins;

    /// The module of the classical families of linear codes.
    ///
    /// sbx: codes.HammingCode(GF(2), 3)
    /// [7, 4] Hamming Code over GF(2)
    #[kind(Property)]
    fn codes() -> Result<Value> {
        crate::library::modules::import("sage.coding.codes_catalog")
    }

    /// A vector: `vector(entries)`, `vector(ring, entries)`, `vector(entries, ring)`, `vector(ring, degree, entries)`,
    /// or `vector(ring, degree)` for zero. The entries are any iterable, a dict by position, a polynomial or an element
    /// of an extension field. `sparse` is a hint, and is ignored.
    ///
    /// sbx: vector(GF(2), '1011') + vector([1, 2, 3, 4])
    /// (0, 0, 0, 1)
    #[name("vector", "free_module_element")]
    pub fn vector(
        arg0: &Value,
        arg1: Option<&Value>,
        arg2: Option<&Value>,
        _sparse: Option<bool>,
        #[default(false)] immutable: bool,
    ) -> Result<Value> {
        let made = match (Ring::from_value(arg0)?, arg1, arg2) {
            (Some(ring), Some(degree), None) if degree.is_integer() => {
                Vector::zero(&ring, degree_from(degree)?)?.into()
            }
            (Some(ring), Some(source), None) => from_source(Some(ring), None, source)?,
            (Some(ring), Some(degree), Some(source)) => {
                let degree = degree_from(degree)?;
                let made = from_source(Some(ring), Some(degree), source)?;
                let length = made.length()?;
                if length != degree {
                    fail!(
                        ValueError,
                        "incompatible degrees in vector constructor: {length} entries for degree {degree}"
                    );
                }
                made
            }
            (_, ring, None) => from_source(ring.map(|ring| ring.extract("the base ring")).transpose()?, None, arg0)?,
            _ => fail!(TypeError, "first argument must be base ring of the vector, not {}", arg0.repr()?),
        };
        let Some(object) = made.downcast::<VectorObject>().filter(|_| immutable) else { return Ok(made) };
        let frozen = Value::from(object.get().clone());
        frozen.call_method("set_immutable", &[]).map(|_| frozen)
    }

    /// The zero vector: `zero_vector(ring, degree)`, or `zero_vector(degree)` over the integers.
    ///
    /// sbx: zero_vector(GF(2), 3)
    /// (0, 0, 0)
    fn zero_vector(arg0: &Value, arg1: Option<&Value>) -> Result<Value> {
        let (ring, degree) = shape(Some(arg0), arg1)?;
        Ok(Vector::zero(&ring, degree)?.into())
    }

    /// A vector of random entries. Further arguments go to the ring's `random_element`.
    ///
    /// sbx: random_vector(ZZ, 3, x=5, y=6)
    /// (5, 5, 5)
    fn random_vector(ring: Option<&Value>, degree: Option<&Value>, args: Rest, kwds: Keywords) -> Result<Value> {
        // Without a ring, all that follows the degree is for `random_element`.
        let (degree, shifted) = if ring.is_some_and(Value::is_integer) { (None, degree) } else { (degree, None) };
        let args: Vec<Value> = shifted.into_iter().chain(args.0).cloned().collect();
        let ((ring, degree), mut kwds) = (shape(ring, degree)?, kwds);
        kwds.0.retain(|keyword| keyword.0.as_str() != "sparse");
        if args.is_empty() && kwds.0.is_empty() {
            return Ok(Vector::random(&ring, degree, &mut random_generator())?.into());
        }
        let draw = Value::from(ring.clone()).attribute(&"random_element".into())?;
        let entry = |_| entry_from(&ring, &kwds.pass_on(&args, |args| draw.call_with(args))?);
        Ok(Vector::from_fn(&ring, degree, entry)?.into())
    }
);
