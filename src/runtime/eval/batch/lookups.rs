//! Reading containers in a batch: items, membership, and the items of a loop.

use std::rc::Rc;

use super::super::items::{offset, plain_item};
use super::buffer::Buffer;
use super::column::{Column, Numbers, as_member};
use super::effects::Effects;
use super::lanes::{Group, Lanes, all_if};
use crate::runtime::{Iter, Kind, Value};

/// Whether hashing the value runs no script code, and it names no variable or attribute.
pub fn is_key(value: &Value) -> bool {
    let is_number = |value: &Value| value.is_integer() || as_member(value).is_some();
    if let Value::Tuple(items) = value { items.iter().all(is_number) } else { is_number(value) }
}

fn with_items<T>(sequence: &Value, read: impl FnOnce(&[Value]) -> Option<T>) -> Option<T> {
    match sequence {
        Value::List(list) => read(&list.borrow()),
        Value::Tuple(tuple) => read(tuple),
        _ => None,
    }
}

pub fn item_in(container: &Value, key: &Value) -> Option<Value> {
    match container {
        Value::Dict(dict) if is_key(key) => dict.get(key).ok()?,
        _ => plain_item(container, key),
    }
}

pub fn item(object: &Column, key: &Column, group: &mut Group, effects: &mut Effects) -> Option<Column> {
    match (object, key) {
        (Column::Same(object), Column::Same(key)) => {
            effects.note_read(object);
            item_in(object, key).map(Column::Same)
        }
        (Column::Same(object @ (Value::List(_) | Value::Tuple(_))), Column::Narrow(keys)) => {
            effects.note_read(object);
            with_items(object, |items| Column::pick(items, keys.words.iter().copied(), group))
        }
        (Column::Same(Value::Native(object)), Column::Narrow(keys)) => {
            let (table, kind) = object.table()?;
            group.keep_while(|lane| (keys.words[lane] as usize) < table.len());
            let words = keys.map(|key| table.get(key as usize).map_or(0, |&entry| entry.into())).words;
            Some(Column::Narrow(Numbers { words, sage: all_if(kind == Kind::Sage) }))
        }
        (Column::Tuples(tuples), &Column::Same(Value::Int(index, _))) => {
            tuples.items.get(offset(index, tuples.items.len())).cloned()
        }
        _ => Column::collect(group, &mut |lane| {
            let object = object.value(lane)?;
            effects.note_read(&object);
            item_in(&object, &key.value(lane)?)
        }),
    }
}

/// The lanes whose value is in a set or a dict, or in a list or tuple of numbers.
pub fn contains(container: &Column, values: &Column, group: &mut Group, effects: &mut Effects) -> Option<Lanes> {
    let container = container.same()?;
    let is_plain = with_items(container, |items| Some(items.iter().all(is_key)));
    is_plain.unwrap_or(matches!(container, Value::Set(_) | Value::Dict(_))).then(|| effects.note_read(container))?;
    let mut found = 0;
    group.keep_while(|lane| {
        let answer = values.value(lane).filter(is_key).and_then(|value| container.contains(&value).ok());
        found |= Lanes::from(answer == Some(true)) << lane;
        answer.is_some()
    });
    Some(found)
}

/// The columns of tuples or lists that have `count` items.
pub fn unpack(column: &Column, count: usize, group: &mut Group, effects: &mut Effects) -> Option<Rc<[Column]>> {
    match column {
        Column::Tuples(tuples) => (tuples.items.len() == count).then(|| tuples.items.clone()),
        _ => {
            let has_count = |value: Value| with_items(&value, |items| Some(items.len() == count)) == Some(true);
            match column.same() {
                Some(value) => has_count(value.clone()).then_some(())?,
                None => group.keep_while(|lane| column.value(lane).is_some_and(has_count)),
            }
            let part = |index| item(column, &Column::Same(Value::size(index)), group, effects);
            (0..count).map(part).collect()
        }
    }
}

impl Iter {
    /// How many rounds are left, if the walk runs no code.
    pub(super) fn plain_rounds(&self) -> Option<u64> {
        match self {
            Iter::Pairs(walks) => Some(walks[0].plain_items()?.min(walks[1].plain_items()?)),
            _ => self.plain_items(),
        }
    }

    /// The next items, one for each lane.
    pub(super) fn preview(&self, group: &mut Group, effects: &mut Effects) -> Option<Column> {
        let (sequence, index) = match self {
            &Iter::Count { next, step, .. } => {
                let words =
                    Buffer::of((0..group.width).map(|lane| next.wrapping_add(step.wrapping_mul(lane as i64))), 0);
                return Some(Column::Narrow(Numbers { words, sage: 0 }));
            }
            Iter::Pairs(walks) => {
                return Some(Column::tuples(
                    [walks[0].preview(group, effects)?, walks[1].preview(group, effects)?].into(),
                ));
            }
            Iter::List(list, index) => (Value::List(list.clone()), *index),
            Iter::Tuple(tuple, index) => (Value::Tuple(tuple.clone()), *index),
            _ => return None,
        };
        effects.note_read(&sequence);
        with_items(&sequence, |items| Column::pick_first(items.get(index..)?, group))
    }

    pub(super) fn skip_rounds(&mut self, count: usize) {
        match self {
            Iter::Count { next, step, remaining } => {
                (*next, *remaining) = (next.wrapping_add(step.wrapping_mul(count as i64)), *remaining - count as u64);
            }
            Iter::List(_, index) | Iter::Tuple(_, index) => *index += count,
            Iter::Pairs(walks) => walks.iter_mut().for_each(|walk| walk.skip_rounds(count)),
            _ => {}
        }
    }
}
