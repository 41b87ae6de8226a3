//! Values that are made from other values: taking them apart, and checking and joining the parts.

use std::rc::Rc;

use super::classes::{SPACES, class_of, field, instance_of, set_field};
use super::hashing::Postponed;
use super::instances;
use super::scripted::Classes;
use super::tags::Tag;
use super::wire::require;
use crate::algebra::Ring;
use crate::library::boolean::sequence::{self, IMMUTABLE, ONE_A_LINE};
use crate::library::boolean::{Ideal, Order, PARTS};
use crate::library::matrices::MatrixObject;
use crate::library::rings::{RingObject, member_of};
use crate::library::scripts::original;
use crate::library::vectors::VectorObject;
use crate::runtime::{Result, Set, Value, fail};

/// How many parts of a sequence come before its items.
pub const SEQUENCE_SETTINGS: usize = 4;

pub fn parts_of(tag: Tag, value: &Value) -> Result<Vec<Value>> {
    let fields = |names: &[&str]| names.iter().map(|name| field(value, name)).collect();
    let flag = |name| Value::Bool(matches!(field(value, name), Value::Bool(true)));
    Ok(match tag {
        Tag::Sequence => {
            let settings = [sequence::universe_of(value).into(), flag(IMMUTABLE), flag(ONE_A_LINE), part_sizes(value)?];
            settings.into_iter().chain(value.plain().to_vec()?).collect()
        }
        Tag::Ideal => {
            let generators = match value.downcast::<Ideal>() {
                Some(_) => sequence::items_of(value)?,
                None => value.call_method("gens", &[])?.to_vec()?,
            };
            [value.call_method("ring", &[])?].into_iter().chain(generators).collect()
        }
        Tag::FreeModule => fields(&["_ring", "_degree"]),
        Tag::BooleSet => fields(&["_sum_of_terms"]),
        Tag::MatrixSpace => fields(&["_ring", "_nrows", "_ncols"]),
        Tag::Subspace => match field(value, "_user_basis") {
            Value::None => vec![field(value, "_echelon"), false.into()],
            basis => vec![basis, true.into()],
        },
        Tag::Factorization => {
            let pairs = field(value, "_pairs").to_vec()?.iter().map(Value::to_vec).collect::<Result<Vec<_>>>()?;
            [vec![field(value, "_unit"), flag("_on_lines")], pairs.concat()].concat()
        }
        Tag::NamedTuple | Tag::Member => instances::parts_of(tag, value)?,
        Tag::TermOrder => {
            let block = |it: &Value| Ok([it.call_method("name", &[])?, it.call_method("__len__", &[])?]);
            value.call_method("blocks", &[])?.to_vec()?.iter().map(block).collect::<Result<Vec<_>>>()?.concat()
        }
        Tag::Polyhedron => {
            let vertices = field(value, "_vertices").to_vec()?;
            [field(value, "_ring")].into_iter().chain(vertices.iter().map(|it| field(it, "_entries"))).collect()
        }
        Tag::LinearCode => vec![value.call_method("generator_matrix", &[])?],
        Tag::ContinuedFraction => fields(&["_value"]),
        Tag::BinaryString => fields(&["_digits"]),
        Tag::Latex => vec![value.plain().clone()],
        Tag::Fraction => vec![value.attribute(&"numerator".into())?, value.attribute(&"denominator".into())?],
        _ => value.plain().to_vec()?,
    })
}

/// The sizes of the groups in which a system's polynomials were given, if there were any.
fn part_sizes(sequence: &Value) -> Result<Value> {
    if field(sequence, PARTS).is_none() {
        return Ok(Value::None);
    }
    let parts = sequence.call_method("parts", &[])?.to_vec()?;
    Ok(Value::tuple(parts.iter().map(|part| Ok(Value::size(part.to_vec()?.len()))).collect::<Result<Vec<_>>>()?))
}

fn ring_in(value: &Value) -> Option<&Ring> {
    value.downcast::<RingObject>().map(|object| &object.ring)
}

fn are_integers(values: &[Value]) -> bool {
    values.iter().all(|value| matches!(value, Value::Int(..) | Value::Wide(..) | Value::Big(..)))
}

fn are_rationals(values: &[Value]) -> bool {
    values.iter().all(|value| matches!(value, Value::Rational(_)) || are_integers(std::slice::from_ref(value)))
}

/// A block of a term order, as in `deglex(3)`.
fn spell_block(block: &[Value]) -> Option<String> {
    let [Value::Str(name), Value::Int(length @ 0.., _)] = block else { return None };
    name.bytes().all(|letter| letter.is_ascii_lowercase()).then(|| format!("{name}({length})"))
}

fn require_members(ring: &Ring, values: &[Value]) -> Result<()> {
    let belongs = |value| member_of(value).map(|found| found.is_some_and(|member| member.ring == *ring));
    values.iter().try_for_each(|value| require(belongs(value)?, "an item lies outside the ring of its collection"))
}

/// The types of the parts are checked first, so that no constructor gets a text to parse or an unfilled container.
pub fn assemble(tag: Tag, parts: Vec<Value>, classes: &mut Classes, postponed: &mut Postponed) -> Result<Value> {
    match (tag, &parts[..]) {
        (Tag::Tuple, _) => Ok(Value::tuple(parts)),
        (Tag::Frozenset | Tag::SageSet, _) => {
            let set = Value::Set(Rc::new(Set::new(true)));
            postponed.fill(&set, parts)?;
            if tag == Tag::SageSet { instance_of(tag, set) } else { Ok(set) }
        }
        (Tag::Sequence, [universe, Value::Bool(immutable), one_a_line @ Value::Bool(_), sizes, items @ ..])
            if universe.is_none() || ring_in(universe).is_some() =>
        {
            ring_in(universe).map_or(Ok(()), |ring| require_members(ring, items))?;
            let sequence = sequence::new_sequence(items.to_vec(), ring_in(universe), *immutable);
            set_field(&sequence, ONE_A_LINE, one_a_line.clone());
            if !sizes.is_none() {
                set_field(&sequence, PARTS, grouped(items, sizes)?);
            }
            Ok(sequence)
        }
        (Tag::Ideal, [parent, generators @ ..]) if let Some(ring) = ring_in(parent) => {
            require_members(ring, generators)?;
            parent.call_method("ideal", &[Value::list(generators.to_vec())])
        }
        (Tag::FreeModule, [ring, Value::Int(0.., _)]) if ring_in(ring).is_some() => {
            original(SPACES, "FreeModule")?.call(&parts)
        }
        (Tag::MatrixSpace, [ring, Value::Int(0.., _), Value::Int(0.., _)]) if ring_in(ring).is_some() => {
            class_of(tag)?.call(&parts)
        }
        (Tag::Subspace, [rows, Value::Bool(is_chosen)]) if rows.downcast::<MatrixObject>().is_some() => {
            original(SPACES, if *is_chosen { "_space_with_basis" } else { "_row_space" })?.call(&parts[..1])
        }
        (Tag::Basis, _) if parts.iter().all(|part| part.downcast::<VectorObject>().is_some()) => {
            class_of(tag)?.call(&[Value::list(parts)])
        }
        (Tag::Permutation | Tag::Partition, _) if are_integers(&parts) => class_of(tag)?.call(&[Value::list(parts)]),
        (Tag::Arrangement, _) => instance_of(tag, Value::list(parts)),
        (Tag::BooleSet, [sum]) if member_of(sum)?.is_some_and(|it| it.ring.as_boolean().is_some()) => {
            class_of(tag)?.call(&parts)
        }
        (Tag::Fraction, [_, _]) if are_integers(&parts) => class_of(tag)?.call(&parts),
        (Tag::Factorization, [unit, on_lines @ Value::Bool(_), powers @ ..])
            if powers.chunks(2).all(|pair| pair.len() == 2 && are_integers(&pair[1..])) && !unit.is_none() =>
        {
            let pairs = Value::list(powers.chunks(2).map(Value::tuple).collect());
            class_of(tag)?.call(&[pairs, unit.clone(), on_lines.clone(), false.into(), false.into()])
        }
        (Tag::NamedTuple | Tag::Member, _) => instances::assemble(tag, &parts, classes),
        (Tag::TermOrder, _) if let Some(blocks) = parts.chunks(2).map(spell_block).collect::<Option<Vec<_>>>() => {
            Ok(Order::read(&blocks.join(",").into())?.into())
        }
        (Tag::Polyhedron, [ring, vertices @ ..])
            if ring_in(ring).is_some()
                && vertices.iter().all(|it| matches!(it, Value::Tuple(it) if are_rationals(it))) =>
        {
            let none = || Value::None;
            class_of(tag)?.call(&[Value::tuple(vertices), none(), none(), none(), none(), ring.clone()])
        }
        (Tag::LinearCode, [rows]) if rows.downcast::<MatrixObject>().is_some() => class_of(tag)?.call(&parts),
        (Tag::ContinuedFraction, [_]) if are_rationals(&parts) => class_of(tag)?.call(&parts),
        (Tag::BinaryString, [Value::Str(digits)]) if digits.bytes().all(|it| b"01".contains(&it)) => {
            class_of(tag)?.call(&parts)
        }
        (Tag::Latex, [text @ Value::Str(_)]) => instance_of(tag, text.clone()),
        _ => fail!(ValueError, "the parts of a value do not suit its tag {:#04x}", tag as u8),
    }
}

fn grouped(mut items: &[Value], sizes: &Value) -> Result<Value> {
    const FAULT: &str = "the parts of a sequence do not add up to it";
    let Value::Tuple(sizes) = sizes else { fail!(ValueError, "{FAULT}") };
    require(are_integers(sizes), FAULT)?;
    let mut groups = Vec::new();
    for size in sizes.iter() {
        let Some(group) = items.split_off(..size.extract::<usize>("a size")?) else { fail!(ValueError, "{FAULT}") };
        groups.push(Value::tuple(group));
    }
    require(items.is_empty(), FAULT).map(|()| Value::tuple(groups))
}
