//! Iteration.

use crate::control;
use crate::runtime::value::cloned;
use crate::runtime::{Exception, Iter, Result, Text, Value, error, fail};

impl Value {
    #[inline]
    pub fn iterate(&self) -> Result<Iter> {
        self.try_iterate()?.ok_or_else(|| error!(TypeError, "'{}' object is not iterable", self.type_name()))
    }

    /// All the items of an iterable.
    pub fn to_vec(&self) -> Result<Vec<Value>> {
        let copy = |items: &[Value]| Ok(control::reserve::<Value>(items.len()).map(|()| cloned(items))?);
        match self {
            Value::List(list) => copy(&list.borrow()),
            Value::Tuple(tuple) => copy(tuple),
            _ => self.iterate()?.into_vec(),
        }
    }

    /// `None` if the value is not iterable.
    pub fn try_iterate(&self) -> Result<Option<Iter>> {
        Ok(Some(match self {
            Value::Range(range) => range.iter(),
            Value::List(list) => Iter::List(list.clone(), 0),
            Value::Tuple(tuple) => Iter::Tuple(tuple.clone(), 0),
            Value::Iterator(_) | Value::Generator(_) => Iter::Shared(self.clone()),
            Value::Dict(dict) => Iter::new(dict.iter().map(|entry| Ok(entry?.0))),
            Value::Set(set) => Iter::new(set.iter()),
            Value::Str(text) => Iter::new(characters(text.clone())),
            Value::Bytes(bytes) => {
                let bytes = bytes.clone();
                let byte_at = move |index: usize| bytes.data.borrow().get(index).map(|&it| Ok(Value::int(it.into())));
                Iter::new((0..).map_while(byte_at))
            }
            Value::Native(object) => return object.iterate(self),
            Value::Class(class) => return class.members().map(|members| members.iterate()).transpose(),
            Value::Instance(instance) => match (self.call_special("__iter__", &[])?, instance.payload()) {
                (Some(iterator), _) => Iter::Shared(iterator),
                (None, Some(payload)) => return payload.try_iterate(),
                (None, None) if instance.class.special("__getitem__").is_some() => Iter::new(by_index(self.clone())),
                (None, None) => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// `next(self)`, with `None` for the end. A native object is an iterator by having a method `__next__`.
    pub fn next_item(&self) -> Result<Option<Value>> {
        match self {
            Value::Iterator(iterator) => iterator.advance(),
            Value::Generator(generator) => {
                let mut item = Value::None;
                Ok(generator.exchange(&mut item, None)?.then_some(item))
            }
            _ => match self
                .call_special("__next__", &[])
                .transpose()
                .or_else(|| self.find_attribute(&"__next__".into()).transpose().map(|method| method?.call(&[])))
            {
                Some(Err(error)) if error.is(Exception::StopIteration) => Ok(None),
                Some(result) => result.map(Some),
                None => fail!(TypeError, "'{}' object is not an iterator", self.type_name()),
            },
        }
    }
}

fn characters(text: Text) -> impl Iterator<Item = Result<Value>> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let character = text[offset..].chars().next()?;
        offset += character.len_utf8();
        Some(Ok(Value::Str(character.into())))
    })
}

fn by_index(sequence: Value) -> impl Iterator<Item = Result<Value>> {
    (0..).map_while(move |index| match sequence.item(&Value::int(index)) {
        Err(error) if error.is(Exception::IndexError) || error.is(Exception::StopIteration) => None,
        item => Some(item),
    })
}
