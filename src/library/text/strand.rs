//! One view of `str`, `bytes` and `bytearray`, so that their methods are written once.
//!
//! The methods work on bytes. That is right for strings too, as a match of UTF-8 never begins inside a character.

use std::cell::Ref;
use std::ops::{Deref, Range};

use crate::runtime::{Bytes, FromValue, Result, Text, Value, error, fail};

#[derive(Clone, Copy)]
pub enum Strand<'a> {
    Text(&'a Text),
    Bytes(&'a Bytes),
}

/// A strand's contents. No script code may run while they are held: it could change a `bytearray`.
pub enum Data<'a> {
    Fixed(&'a [u8]),
    Borrowed(Ref<'a, Vec<u8>>),
    Byte([u8; 1]),
}

impl Deref for Data<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Data::Fixed(data) => data,
            Data::Borrowed(data) => data,
            Data::Byte(data) => data,
        }
    }
}

impl<'a> FromValue<'a> for Strand<'a> {
    fn expected() -> &'static str {
        "a string or bytes"
    }

    #[inline]
    fn from_value(value: &'a Value) -> Result<Option<Self>> {
        Ok(match value.plain() {
            Value::Str(text) => Some(Strand::Text(text)),
            Value::Bytes(bytes) => Some(Strand::Bytes(bytes)),
            _ => None,
        })
    }
}

/// A slice's bound: an integer of any size, brought within the machine's.
pub struct Bound(i64);

impl FromValue<'_> for Bound {
    fn expected() -> &'static str {
        "an integer"
    }

    fn from_value(value: &Value) -> Result<Option<Bound>> {
        Ok(value.as_index()?.map(|index| match index {
            Value::Int(small, _) => Bound(small),
            _ if index.as_big().is_some_and(|big| big < 0.into()) => Bound(i64::MIN),
            _ => Bound(i64::MAX),
        }))
    }
}

impl<'a> Strand<'a> {
    #[inline]
    pub fn data(self) -> Data<'a> {
        match self {
            Strand::Text(text) => Data::Fixed(text.as_bytes()),
            Strand::Bytes(bytes) => Data::Borrowed(bytes.data.borrow()),
        }
    }

    pub fn is_text(self) -> bool {
        matches!(self, Strand::Text(_))
    }

    /// The string, if some of its characters take several bytes.
    fn wide(self) -> Option<&'a Text> {
        match self {
            Strand::Text(text) if !text.is_ascii() => Some(text),
            _ => None,
        }
    }

    pub fn length(self) -> usize {
        self.wide().map_or_else(|| self.data().len(), Text::char_count)
    }

    /// Other contents in a value of the same type.
    pub fn like(self, data: Vec<u8>) -> Value {
        match self {
            Strand::Text(_) => String::from_utf8(data).expect("strings are cut only between characters").into(),
            Strand::Bytes(bytes) => bytes.like(data),
        }
    }

    pub fn piece(self, range: Range<usize>) -> Value {
        match self {
            Strand::Text(text) => text[range].into(),
            Strand::Bytes(bytes) => bytes.like(self.data()[range].to_vec()),
        }
    }

    /// The contents of an argument, which must be of the same family.
    #[inline]
    pub fn operand(self, value: &Value) -> Result<Data<'_>> {
        match (self, value.plain()) {
            (Strand::Text(_), Value::Str(text)) => Ok(Data::Fixed(text.as_bytes())),
            (Strand::Bytes(_), Value::Bytes(bytes)) => Ok(Data::Borrowed(bytes.data.borrow())),
            (Strand::Text(_), _) => fail!(TypeError, "must be str, not {}", value.type_name()),
            (Strand::Bytes(_), _) => fail!(TypeError, "a bytes-like object is required, not '{}'", value.type_name()),
        }
    }

    /// What to search for: in bytes, that may be a number.
    pub fn needle(self, value: &Value) -> Result<Data<'_>> {
        if !self.is_text() && value.is_integer() { Ok(Data::Byte([value.to_byte()?])) } else { self.operand(value) }
    }

    pub fn separator(self, value: &Value) -> Result<Data<'_>> {
        Some(self.operand(value)?).filter(|data| !data.is_empty()).ok_or_else(|| error!(ValueError, "empty separator"))
    }

    /// Each character with its place. Bytes beyond ASCII are neither letters nor spaces, and come as U+FFFD.
    pub fn characters(self) -> impl DoubleEndedIterator<Item = (Range<usize>, char)> + use<'a> {
        let (wide, data) = (self.wide(), self.data());
        (0..data.len()).filter_map(move |at| match wide {
            Some(text) => text.get(at..)?.chars().next().map(|it| (at..at + it.len_utf8(), it)),
            None if data[at].is_ascii() => Some((at..at + 1, data[at].into())),
            None => Some((at..at + 1, char::REPLACEMENT_CHARACTER)),
        })
    }

    pub fn is_space(self, character: char) -> bool {
        character.is_whitespace() || self.is_text() && matches!(character, '\x1c'..='\x1f')
    }

    /// How many characters these bytes hold.
    pub fn count(self, range: Range<usize>) -> usize {
        self.wide().map_or(range.len(), |text| text[range].chars().count())
    }

    /// The bytes of `self[start:end]`; `None` if it starts after its end.
    pub fn window(self, start: Option<Bound>, end: Option<Bound>) -> Option<Range<usize>> {
        let size = self.data().len();
        if start.is_none() && end.is_none() {
            return Some(0..size);
        }
        let length = self.length();
        let resolve = |Bound(index)| usize::try_from(index).unwrap_or(length.saturating_add_signed(index as isize));
        let (start, end) = (start.map_or(0, resolve), end.map_or(length, resolve).min(length));
        let offset = |index| match self.wide() {
            Some(_) if index == length => size,
            Some(text) => text.char_indices().nth(index).map_or(size, |(at, _)| at),
            None => index,
        };
        (start <= end).then(|| offset(start)..offset(end))
    }
}
