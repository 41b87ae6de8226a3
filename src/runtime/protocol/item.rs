//! Lengths, membership and subscripts.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;

use super::position;
use crate::control;
use crate::runtime::value::cloned;
use crate::runtime::{BinaryOp, Error, Range, Result, Text, Value, error, fail, memory};

impl Value {
    /// `len(self)`
    pub fn length(&self) -> Result<usize> {
        self.try_length()?.ok_or_else(|| error!(TypeError, "object of type '{}' has no len()", self.type_name()))
    }

    pub fn try_length(&self) -> Result<Option<usize>> {
        Ok(Some(match self {
            Value::List(list) => list.len(),
            Value::Tuple(tuple) => tuple.len(),
            Value::Str(text) => text.char_count(),
            Value::Bytes(bytes) => bytes.data.borrow().len(),
            Value::Dict(dict) => dict.len(),
            Value::Set(set) => set.len(),
            Value::Range(range) => Value::integer(range.count()).extract("a length")?,
            Value::Native(object) => return object.length(),
            Value::Class(class) => return class.members().map(|members| members.length()).transpose(),
            Value::Instance(instance) => match self.call_special("__len__", &[])? {
                Some(length) => length.extract("the result of __len__()")?,
                None => return instance.payload().map_or(Ok(None), Value::try_length),
            },
            _ => return Ok(None),
        }))
    }

    /// `item in self`
    pub fn contains(&self, item: &Value) -> Result<bool> {
        if let Some(result) = self.call_special("__contains__", std::slice::from_ref(item))? {
            return result.truth();
        }
        match (self.plain(), item.plain()) {
            (Value::Dict(dict), _) => return dict.contains(item),
            (Value::Set(set), _) => return set.contains(item),
            (Value::List(list), Value::Int(wanted, _)) => {
                // Scanning under one borrow is safe as long as only small integers are met.
                let items = list.borrow();
                match items.iter().find(|it| !matches!(it, Value::Int(small, _) if small != wanted)) {
                    None => return Ok(false),
                    Some(Value::Int(..)) => return Ok(true),
                    Some(_) => {}
                }
            }
            (Value::Str(text), Value::Str(part)) => return Ok(text.contains(part.as_str())),
            (Value::Str(_), _) => {
                fail!(TypeError, "'in <string>' requires string as left operand, not {}", item.type_name())
            }
            (Value::Bytes(bytes), Value::Bytes(part)) => {
                let (data, part) = (bytes.data.borrow(), part.data.borrow());
                return Ok(part.is_empty() || data.windows(part.len()).any(|window| window == *part));
            }
            (Value::Range(range), number) if number.is_integer() => {
                return Ok(range.position_of(&number.as_big().unwrap_or_default()).is_some());
            }
            (Value::Native(object), _) => {
                if let Some(result) = object.contains(item)? {
                    return Ok(result);
                }
            }
            _ => {}
        }
        let Some(members) = self.try_iterate()? else {
            fail!(TypeError, "argument of type '{}' is not iterable", self.type_name());
        };
        for member in members {
            if member?.is_or_equals(item)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `self[key]`
    pub fn item(&self, key: &Value) -> Result<Value> {
        if let Some(result) = self.call_special("__getitem__", std::slice::from_ref(key))? {
            return Ok(result);
        }
        self.native_item(key)
    }

    /// `self[key]`, past any `__getitem__` that a script's subclass has.
    pub fn native_item(&self, key: &Value) -> Result<Value> {
        let plain = self.plain();
        let result = match (plain, key) {
            (Value::Dict(dict), _) => match dict.get(key)? {
                Some(value) => Some(value),
                None => {
                    let fallback = self.call_special("__missing__", std::slice::from_ref(key))?;
                    Some(fallback.ok_or_else(|| Error::missing_key(key))?)
                }
            },
            (Value::Native(object), _) => object.item(plain, key)?,
            (Value::Class(class), _) => Some(match class.special("__class_getitem__") {
                Some(method) => method.as_member(None, class)?.call(std::slice::from_ref(key))?,
                // `list[int]` in an annotation that gets evaluated
                None => self.clone(),
            }),
            (Value::Range(range), _) => Some(range_item(range, key)?),
            (Value::List(list), _) => {
                let key = &settled(key)?;
                Some(sequence_item(&list.borrow(), key, "list", Value::clone, cloned, Value::list)?)
            }
            (Value::Tuple(tuple), _) => Some(sequence_item(tuple, key, "tuple", Value::clone, cloned, Value::tuple)?),
            (Value::Bytes(bytes), _) => {
                let (key, byte) = (&settled(key)?, |byte: &u8| Value::int((*byte).into()));
                Some(sequence_item(&bytes.data.borrow(), key, "bytes", byte, <[u8]>::to_vec, |data| bytes.like(data))?)
            }
            (Value::Str(text), _) => Some(text_item(text, key)?.into()),
            _ => None,
        };
        result.ok_or_else(|| error!(TypeError, "'{}' object is not subscriptable", self.type_name()))
    }

    /// `self[key] = value`, or `del self[key]` without a value.
    pub fn set_item(&self, key: &Value, value: Option<Value>) -> Result<()> {
        if matches!(self, Value::Instance(_)) {
            let handled = match &value {
                Some(value) => self.call_special("__setitem__", &[key.clone(), value.clone()])?,
                None => self.call_special("__delitem__", std::slice::from_ref(key))?,
            };
            if handled.is_some() {
                return Ok(());
            }
        }
        if let Some(value) = &value {
            [key, value].into_iter().for_each(|stored| memory::note_store(self.plain(), stored));
        }
        let action = if value.is_some() { "assignment" } else { "deletion" };
        let done = match (self.plain(), value) {
            (Value::Dict(dict), Some(value)) => dict.set(key.clone(), value).map(|()| true)?,
            (Value::Dict(dict), None) => dict.remove(key)?.map(|_| true).ok_or_else(|| Error::missing_key(key))?,
            (Value::List(list), value) => change(list, key, value, "list assignment", Ok).map(|()| true)?,
            (Value::Bytes(bytes), value) if bytes.mutable => {
                change(&bytes.data, key, value, "bytearray", |byte| byte.to_byte()).map(|()| true)?
            }
            (Value::Native(object), value) => object.set_item(key, value)?,
            _ => false,
        };
        if done { Ok(()) } else { fail!(TypeError, "'{}' object does not support item {action}", self.type_name()) }
    }
}

/// The key with any `__index__` methods already run, so that using it runs no script code.
fn settled(key: &Value) -> Result<Value> {
    let settle = |part: &Value| -> Result<Value> { Ok(part.as_index()?.unwrap_or_else(|| part.clone())) };
    match key {
        Value::Slice(slice)
            if [&slice.start, &slice.stop, &slice.step].iter().any(|it| matches!(it, Value::Instance(_))) =>
        {
            let (start, stop, step) = (settle(&slice.start)?, settle(&slice.stop)?, settle(&slice.step)?);
            Ok(Value::Slice(Rc::new(crate::runtime::Slice { start, stop, step })))
        }
        Value::Int(..) | Value::Slice(_) => Ok(key.clone()),
        _ => settle(key),
    }
}

fn sequence_item<T: Clone>(
    items: &[T],
    key: &Value,
    noun: &str,
    one: impl FnOnce(&T) -> Value,
    copy: fn(&[T]) -> Vec<T>,
    many: impl FnOnce(Vec<T>) -> Value,
) -> Result<Value> {
    let Value::Slice(slice) = key else { return Ok(one(&items[position(key, items.len(), noun)?])) };
    let positions = slice.positions(items.len())?;
    control::reserve::<T>(positions.count)?;
    Ok(many(positions.contiguous().map_or_else(|| positions.select(items), |range| copy(&items[range]))))
}

fn text_item(text: &Text, key: &Value) -> Result<Text> {
    let Value::Slice(slice) = key else { return Ok(text.char_at(position(key, text.char_count(), "string")?).into()) };
    let positions = slice.positions(text.char_count())?;
    Ok(match positions.contiguous() {
        Some(range) if text.is_ascii() => text[range].into(),
        _ => positions.iter().map(|position| text.char_at(position)).collect::<String>().into(),
    })
}

fn range_item(range: &Range, key: &Value) -> Result<Value> {
    let count = range.count();
    if let Value::Slice(slice) = key {
        let positions = slice.positions(Value::integer(count).extract("a length")?)?;
        let (start, stop) = (range.term(&positions.start.into()), range.term(&positions.stop.into()));
        let step = range.step.binary(BinaryOp::Mul, &Value::int(positions.step))?;
        return Ok(Value::Range(Rc::new(Range::new(&start, &stop, &step)?)));
    }
    let index: IBig = key.extract("a range index")?;
    let index = if index < IBig::ZERO { index + &count } else { index };
    if index < IBig::ZERO || index >= count {
        fail!(IndexError, "range object index out of range");
    }
    Ok(range.term(&index))
}

/// Assigns to, or deletes, an item or a slice of a mutable sequence.
fn change<T>(
    sequence: &RefCell<Vec<T>>,
    key: &Value,
    value: Option<Value>,
    noun: &str,
    convert: impl Fn(Value) -> Result<T>,
) -> Result<()> {
    let key = settled(key)?;
    let Value::Slice(slice) = &key else {
        let new = value.map(convert).transpose()?;
        let mut items = sequence.borrow_mut();
        let position = position(&key, items.len(), noun)?;
        match new {
            Some(new) => items[position] = new,
            None => drop(items.remove(position)),
        }
        return Ok(());
    };
    let new = value.map(|value| value.to_vec()?.into_iter().map(convert).collect::<Result<Vec<T>>>()).transpose()?;
    let mut items = sequence.borrow_mut();
    let positions = slice.positions(items.len())?;
    match (positions.contiguous(), new) {
        (Some(range), new) => drop(items.splice(range, new.unwrap_or_default())),
        (None, Some(new)) if new.len() != positions.count => {
            let (given, wanted) = (new.len(), positions.count);
            fail!(ValueError, "attempt to assign sequence of size {given} to extended slice of size {wanted}");
        }
        (None, Some(new)) => positions.iter().zip(new).for_each(|(position, item)| items[position] = item),
        (None, None) => {
            let mut kept = vec![true; items.len()];
            positions.iter().for_each(|position| kept[position] = false);
            let mut kept = kept.into_iter();
            items.retain(|_| kept.next().unwrap_or(true));
        }
    }
    Ok(())
}
