//! From JSON to values.

use rustc_hash::FxHashMap;

use crate::control;
use crate::library::numbers::{float::FLOAT, integer::INT};
use crate::runtime::{Dict, Error, Result, Text, Value, context, error};

struct Reader<'a> {
    text: &'a Text,
    /// In bytes.
    at: usize,
    error: &'a Value,
    is_strict: bool,
    parse_int: Option<Value>,
    parse_float: Option<Value>,
    parse_constant: Option<Value>,
    object_hook: Option<Value>,
    pairs_hook: Option<Value>,
    /// Records repeat their keys, which then share one string.
    keys: FxHashMap<&'a str, Value>,
}

pub fn read(decoder: &Value, text: &Text, position: usize, error: &Value) -> Result<(Value, Value)> {
    let hook =
        |name: &str, usual: Value| decoder.attribute(&name.into()).map(|it| Some(it).filter(|it| !it.is(&usual)));
    let mut reader = Reader {
        text,
        at: if text.is_ascii() {
            position.min(text.len())
        } else {
            text.chars().take(position).map(char::len_utf8).sum()
        },
        error,
        is_strict: decoder.attribute(&"strict".into())?.truth()?,
        parse_int: hook("parse_int", INT.class().into())?,
        parse_float: hook("parse_float", FLOAT.class().into())?,
        parse_constant: hook("parse_constant", Value::None)?,
        object_hook: hook("object_hook", Value::None)?,
        pairs_hook: hook("object_pairs_hook", Value::None)?,
        keys: FxHashMap::default(),
    };
    let value = reader.value(0)?;
    Ok((value, reader.position(reader.at)))
}

impl<'a> Reader<'a> {
    /// Scripts count characters.
    fn position(&self, at: usize) -> Value {
        Value::size(if self.text.is_ascii() { at } else { self.text[..at].chars().count() })
    }

    fn refuse<T>(&self, message: &str, at: usize) -> Result<T> {
        Err(Error::raised(&self.error.call(&[message.into(), self.text.clone().into(), self.position(at)])?))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Skips white space, and gives the byte after it.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.rest().iter().take_while(|byte| b" \t\n\r".contains(byte)).count();
        self.rest().first().copied()
    }

    fn take(&mut self, wanted: u8) -> bool {
        let is_there = self.peek() == Some(wanted);
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, delimiter: u8) -> Result<()> {
        if self.take(delimiter) {
            Ok(())
        } else {
            self.refuse(&format!("Expecting '{}' delimiter", char::from(delimiter)), self.at)
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value> {
        control::check_stack()?;
        if depth > context::recursion_limit() {
            return Err(control::Stop::TooDeep.into());
        }
        match self.peek() {
            Some(b'"') => self.string(false),
            Some(b'[') => self.items(b']', |this| this.value(depth + 1)).map(Value::list),
            Some(b'{') => self.object(depth),
            _ => self.number().unwrap_or_else(|| self.word()),
        }
    }

    fn items<T>(&mut self, closing: u8, read: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.at += 1;
        while !self.take(closing) {
            control::check()?;
            if !items.is_empty() {
                self.expect(b',')?;
            }
            control::push(&mut items, read(self)?)?;
        }
        Ok(items)
    }

    fn object(&mut self, depth: usize) -> Result<Value> {
        let pairs = self.items(b'}', |this| {
            if this.peek() != Some(b'"') {
                return this.refuse("Expecting property name enclosed in double quotes", this.at);
            }
            let key = this.string(true)?;
            this.expect(b':')?;
            Ok((key, this.value(depth + 1)?))
        })?;
        if let Some(hook) = &self.pairs_hook {
            return hook.call(&[pairs.into()]);
        }
        let dict = Dict::with_capacity(pairs.len());
        pairs.into_iter().try_for_each(|(key, value)| dict.set(key, value))?;
        match &self.object_hook {
            Some(hook) => hook.call(&[dict.into()]),
            None => Ok(dict.into()),
        }
    }

    fn word(&mut self) -> Result<Value> {
        let [nan, infinity] = [f64::NAN, f64::INFINITY].map(Value::float);
        let words = [("null", Value::None), ("true", true.into()), ("false", false.into())];
        let constants = [("NaN", nan), ("Infinity", infinity), ("-Infinity", Value::float(f64::NEG_INFINITY))];
        let found = words.into_iter().chain(constants).find(|(word, _)| self.rest().starts_with(word.as_bytes()));
        let Some((word, value)) = found else { return self.refuse("Expecting value", self.at) };
        self.at += word.len();
        match (&self.parse_constant, &value) {
            (Some(parse), Value::Float(..)) => parse.call(&[word.into()]),
            _ => Ok(value),
        }
    }

    fn number(&mut self) -> Option<Result<Value>> {
        let rest = self.rest();
        let digits_from = |start: usize| {
            Some(start + rest.get(start..)?.iter().take_while(|it| it.is_ascii_digit()).count())
                .filter(|&end| end > start)
        };
        let has = |at: usize, bytes: &[u8]| rest.get(at).is_some_and(|byte| bytes.contains(byte));
        let sign = usize::from(has(0, b"-"));
        let whole = if has(sign, b"0") { sign + 1 } else { digits_from(sign)? };
        let fraction = has(whole, b".").then(|| digits_from(whole + 1)).flatten().unwrap_or(whole);
        let exponent = has(fraction, b"eE").then(|| digits_from(fraction + 1 + usize::from(has(fraction + 1, b"+-"))));
        let end = exponent.flatten().unwrap_or(fraction);
        let text = &self.text[self.at..self.at + end];
        self.at += end;
        Some(match if end == whole { &self.parse_int } else { &self.parse_float } {
            Some(parse) => parse.call(&[text.into()]),
            None if end > whole => Ok(Value::float(text.parse().ok()?)),
            None => text.parse().map(Value::int).or_else(|_| Value::from(INT.class()).call(&[text.into()])),
        })
    }

    fn string(&mut self, is_key: bool) -> Result<Value> {
        let (start, text, mut unescaped) = (self.at, self.text.as_str(), String::new());
        self.at += 1;
        loop {
            let is_special = |&byte: &u8| byte == b'"' || byte == b'\\' || byte < b' ' && self.is_strict;
            let Some(length) = self.rest().iter().position(is_special) else {
                return self.refuse("Unterminated string starting at", start);
            };
            let plain = &text[self.at..self.at + length];
            self.at += length + 1;
            match text.as_bytes()[self.at - 1] {
                b'"' if !unescaped.is_empty() => return Ok((unescaped + plain).into()),
                b'"' if is_key => return Ok(self.keys.entry(plain).or_insert_with(|| plain.into()).clone()),
                b'"' => return Ok(plain.into()),
                b'\\' if self.rest().is_empty() => return self.refuse("Unterminated string starting at", start),
                b'\\' => unescaped += plain,
                _ => return self.refuse("Invalid control character at", self.at - 1),
            }
            unescaped.push(self.escape()?);
        }
    }

    /// After a backslash.
    fn escape(&mut self) -> Result<char> {
        let rest = self.rest();
        if let Some(index) = b"\"\\/bfnrt".iter().position(|&letter| letter == rest[0]) {
            self.at += 1;
            return Ok(char::from(b"\"\\/\x08\x0c\n\r\t"[index]));
        } else if rest[0] != b'u' {
            return self.refuse("Invalid \\escape", self.at - 1);
        }
        let unit_at = |start: usize| {
            rest.get(start..start + 4)?
                .iter()
                .try_fold(0, |unit, &it| Some(unit << 4 | char::from(it).to_digit(16)? as u16))
        };
        let Some(first) = unit_at(1) else { return self.refuse("Invalid \\uXXXX escape", self.at) };
        let second = unit_at(7).filter(|_| rest[5..].starts_with(b"\\u"));
        let character = char::decode_utf16([first].into_iter().chain(second)).next().and_then(std::result::Result::ok);
        let character =
            character.ok_or_else(|| error!(ValueError, "sbx has no strings with the lone surrogate {first:#x}"))?;
        self.at += 6 * character.len_utf16() - 1;
        Ok(character)
    }
}
