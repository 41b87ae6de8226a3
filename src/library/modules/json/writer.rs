//! From values to JSON.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::control;
use crate::runtime::number::float_repr;
use crate::runtime::{Kind, Result, Value, context, fail};

struct Writer<'a> {
    encoder: &'a Value,
    text: String,
    skips_keys: bool,
    is_ascii: bool,
    allows_nan: bool,
    sorts_keys: bool,
    indent: Option<String>,
    separators: [String; 2],
    /// The addresses of the containers that are being written, unless nobody asked for that check.
    open: Option<FxHashSet<usize>>,
}

pub fn write(encoder: &Value, value: &Value) -> Result<String> {
    let option = |name: &str| encoder.attribute(&name.into());
    let indent = match option("indent")? {
        Value::None => None,
        Value::Str(step) => Some(step.to_string()),
        count => {
            let count = count.extract::<i64>("indent")?.max(0) as usize;
            Some(control::reserve::<u8>(count).map(|()| " ".repeat(count))?)
        }
    };
    let mut writer = Writer {
        encoder,
        text: String::new(),
        skips_keys: option("skipkeys")?.truth()?,
        is_ascii: option("ensure_ascii")?.truth()?,
        allows_nan: option("allow_nan")?.truth()?,
        sorts_keys: option("sort_keys")?.truth()?,
        indent,
        separators: [option("item_separator")?.str()?, option("key_separator")?.str()?],
        open: option("check_circular")?.truth()?.then(FxHashSet::default),
    };
    writer.value(value, 0, 0).map(|()| writer.text)
}

impl Writer<'_> {
    /// `depth` counts the brackets around it, and `calls` the conversions by `default` as well.
    fn value(&mut self, value: &Value, depth: usize, calls: usize) -> Result<()> {
        if self.scalar(value.plain())? {
            return Ok(());
        }
        control::check_stack()?;
        if calls > context::recursion_limit() {
            return Err(control::Stop::TooDeep.into());
        }
        let address = value.address().unwrap_or_default();
        if self.open.as_mut().is_some_and(|open| !open.insert(address)) {
            fail!(ValueError, "Circular reference detected");
        }
        match value.plain() {
            Value::List(_) | Value::Tuple(_) => {
                self.enclose(['[', ']'], depth, value.iterate()?, |this, item| this.value(&item, depth + 1, calls + 1))?
            }
            Value::Dict(dict) => {
                let mut entries = dict.items();
                if self.sorts_keys {
                    let pairs = Value::from(entries);
                    pairs.call_method("sort", &[])?;
                    entries = pairs
                        .iterate()?
                        .map(|pair| pair.and_then(|it| Ok((it.item(&Value::int(0))?, it.item(&Value::int(1))?))))
                        .collect::<Result<_>>()?;
                }
                let skips_keys = self.skips_keys;
                let entries = entries.into_iter().filter(|(key, _)| !skips_keys || is_scalar(key.plain())).map(Ok);
                self.enclose(['{', '}'], depth, entries, |this, (key, item)| {
                    this.key(&key)?;
                    this.value(&item, depth + 1, calls + 1)
                })?
            }
            _ => self.value(&self.encoder.call_method("default", std::slice::from_ref(value))?, depth, calls + 1)?,
        }
        self.open.as_mut().map(|open| open.remove(&address));
        Ok(())
    }

    fn enclose<T>(
        &mut self,
        [opening, closing]: [char; 2],
        depth: usize,
        items: impl Iterator<Item = Result<T>>,
        write: impl Fn(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.text.push(opening);
        let mut is_empty = true;
        for item in items {
            control::check()?;
            if !std::mem::take(&mut is_empty) {
                self.text += &self.separators[0];
            }
            self.break_line(depth + 1);
            write(self, item?)?;
        }
        if !is_empty {
            self.break_line(depth);
        }
        self.text.push(closing);
        Ok(())
    }

    fn break_line(&mut self, depth: usize) {
        if let Some(step) = &self.indent {
            self.text.push('\n');
            self.text.extend(std::iter::repeat_n(step.as_str(), depth));
        }
    }

    fn key(&mut self, key: &Value) -> Result<()> {
        let quote = if key.as_str().is_some() { "" } else { "\"" };
        self.text += quote;
        if !self.scalar(key.plain())? {
            fail!(TypeError, "keys must be str, int, float, bool or None, not {}", key.type_name());
        }
        self.text += quote;
        self.text += &self.separators[1];
        Ok(())
    }

    /// `false` for anything else.
    fn scalar(&mut self, value: &Value) -> Result<bool> {
        match *value {
            Value::None => self.text += "null",
            Value::Bool(truth) => self.text += if truth { "true" } else { "false" },
            Value::Int(small, _) => _ = write!(self.text, "{small}"),
            Value::Wide(..) | Value::Big(..) => self.text += &value.clone().with_kind(Kind::Python).str()?,
            Value::Str(ref text) => self.string(text),
            Value::Float(number, _) if number.is_finite() => self.text += &float_repr(number),
            Value::Float(..) if !self.allows_nan => {
                fail!(ValueError, "Out of range float values are not JSON compliant")
            }
            Value::Float(number, _) if number.is_nan() => self.text += "NaN",
            Value::Float(number, _) => self.text += if number > 0.0 { "Infinity" } else { "-Infinity" },
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn string(&mut self, text: &str) {
        self.text.push('"');
        for character in text.chars() {
            match character {
                '"' | '\\' => self.text.extend(['\\', character]),
                ' '..='~' => self.text.push(character),
                '\u{8}' => self.text += "\\b",
                '\u{c}' => self.text += "\\f",
                '\n' => self.text += "\\n",
                '\r' => self.text += "\\r",
                '\t' => self.text += "\\t",
                '\u{7f}'.. if !self.is_ascii => self.text.push(character),
                _ => character.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(self.text, "\\u{unit:04x}")),
            }
        }
        self.text.push('"');
    }
}

fn is_scalar(value: &Value) -> bool {
    value.is_integer() || matches!(value, Value::None | Value::Str(_) | Value::Float(..))
}
