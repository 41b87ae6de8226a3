//! Strings.

use std::cell::{Cell, OnceCell};
use std::fmt;
use std::hash::Hasher;
use std::ops::Deref;
use std::rc::Rc;

/// A shared, immutable string. Scripts count its characters, not its bytes.
#[derive(Clone)]
pub struct Text(Rc<Contents>);

struct Contents {
    text: String,
    /// Zero until asked for.
    hash: Cell<i64>,
    ascii: bool,
    /// The characters of a string beyond ASCII, once it has been indexed.
    characters: OnceCell<Box<[char]>>,
}

thread_local! {
    static ASCII: [OnceCell<Text>; 128] = const { [const { OnceCell::new() }; 128] };
}

pub(super) fn hash_str(text: &str) -> i64 {
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(text.as_bytes());
    hasher.finish() as i64
}

impl Text {
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    #[inline]
    pub fn hash(&self) -> i64 {
        if self.0.hash.get() == 0 {
            self.0.hash.set(hash_str(self));
        }
        self.0.hash.get()
    }

    /// Takes constant time.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.0.ascii
    }

    pub fn char_count(&self) -> usize {
        if self.is_ascii() { self.len() } else { self.characters().len() }
    }

    pub fn char_at(&self, index: usize) -> char {
        if self.is_ascii() { self.as_bytes()[index].into() } else { self.characters()[index] }
    }

    fn characters(&self) -> &[char] {
        self.0.characters.get_or_init(|| self.chars().collect())
    }

    /// Appends in place, if nobody else holds the string.
    pub(in crate::runtime) fn append_if_unshared(&mut self, tail: &Text) -> bool {
        let Some(contents) = Rc::get_mut(&mut self.0) else { return false };
        if let &[byte] = tail.as_bytes() {
            contents.text.push(char::from(byte & 127))
        } else {
            contents.text.push_str(tail)
        }
        contents.hash.set(0);
        contents.ascii &= tail.is_ascii();
        contents.characters.take();
        true
    }

    /// What machine code reads: the string, and whether it is ASCII.
    pub(in crate::runtime) fn parts(&self) -> (&String, &bool) {
        (&self.0.text, &self.0.ascii)
    }

    pub(super) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text(Rc::new(Contents { ascii: text.is_ascii(), text, hash: Cell::new(0), characters: OnceCell::new() }))
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        if let [byte] = text.as_bytes() { char::from(*byte).into() } else { text.to_owned().into() }
    }
}

impl From<char> for Text {
    fn from(character: char) -> Text {
        let make = || Text::from(character.to_string());
        ASCII.with(|table| table.get(character as usize).map_or_else(make, |slot| slot.get_or_init(make).clone()))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Text) -> bool {
        // Most strings that differ do so at once, which spares a call.
        Rc::ptr_eq(&self.0, &other.0) || self.bytes().next() == other.bytes().next() && self.as_str() == other.as_str()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(formatter)
    }
}
