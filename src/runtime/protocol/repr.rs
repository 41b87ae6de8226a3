//! `repr` and `str`.

use std::cell::RefCell;
use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::control::{self, integers};
use crate::runtime::host::host;
use crate::runtime::number::{float_repr, real_repr};
use crate::runtime::{Kind, Result, Value};

thread_local! {
    static BEING_PRINTED: RefCell<FxHashSet<usize>> = RefCell::default();
}

/// Runs `print` for the container at this address; `None` if that is already being printed further out.
pub fn repr_guarded<T>(address: usize, print: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    control::check_stack()?;
    if !BEING_PRINTED.with_borrow_mut(|open| open.insert(address)) {
        return Ok(None);
    }
    let result = print();
    BEING_PRINTED.with_borrow_mut(|open| open.remove(&address));
    result.map(Some)
}

impl Value {
    pub fn repr(&self) -> Result<String> {
        let mut text = String::new();
        self.write_repr(&mut text)?;
        Ok(text)
    }

    pub fn str(&self) -> Result<String> {
        match self {
            Value::Str(text) => Ok(text.to_string()),
            Value::Native(object) => object.str(),
            Value::Instance(instance) => match (self.scripted_text("__str__")?, instance.payload()) {
                (Some(text), _) => Ok(text),
                (None, Some(Value::Str(text))) => Ok(text.to_string()),
                (None, _) => self.repr(),
            },
            _ => self.repr(),
        }
    }

    /// `format(self, spec)`
    pub fn format(&self, spec: &str) -> Result<String> {
        if spec.is_empty() && !matches!(self, Value::Instance(_)) { self.str() } else { (host().format)(self, spec) }
    }

    /// The result of an instance's `__str__` or `__repr__`, unless that is only `object`'s.
    fn scripted_text(&self, name: &str) -> Result<Option<String>> {
        let class = self.class();
        let mut owners = class.lineage().filter(|class| !class.ancestors.is_empty());
        let Some(method) = owners.find_map(|class| class.attributes.get_str(name)) else { return Ok(None) };
        let text = method.as_member(Some(self), &class)?.call(&[])?;
        Ok(Some(text.extract::<&str>(&format!("the result of {name}"))?.to_owned()))
    }

    pub fn write_repr(&self, out: &mut String) -> Result<()> {
        let address = self.address().unwrap_or(0);
        // Writing to a string cannot fail.
        let _ = match self {
            Value::Unbound | Value::Cell(_) | Value::None => write!(out, "None"),
            Value::Ellipsis => write!(out, "Ellipsis"),
            Value::NotImplemented => write!(out, "NotImplemented"),
            Value::Bool(truth) => write!(out, "{}", if *truth { "True" } else { "False" }),
            Value::Int(small, _) => write!(out, "{small}"),
            Value::Wide(wide, _) => write!(out, "{}", wide.get()),
            Value::Big(big, _) => out.write_str(&integers::text(big, 10)?),
            Value::Rational(rational) => out.write_str(&integers::fraction_text(rational)?),
            Value::Float(number, Kind::Python) => out.write_str(&float_repr(*number)),
            Value::Float(number, Kind::Sage) => out.write_str(&real_repr(*number, 15)),
            Value::Str(text) => write_quoted(out, text.chars(), is_printable),
            Value::Bytes(bytes) => {
                let (open, close) = if bytes.mutable { ("bytearray(b", ")") } else { ("b", "") };
                out.push_str(open);
                let data = bytes.data.borrow();
                let _ = write_quoted(out, data.iter().map(|&byte| byte.into()), |it| matches!(it, ' '..='~'));
                out.write_str(close)
            }
            Value::List(list) => return write_items(out, address, "[", (0..).map_while(|at| list.get(at)), "]"),
            Value::Tuple(tuple) => {
                return write_items(
                    out,
                    address,
                    "(",
                    tuple.iter().cloned(),
                    if tuple.len() == 1 { ",)" } else { ")" },
                );
            }
            Value::Set(set) if set.len() == 0 => write!(out, "{}()", self.type_name()),
            Value::Set(set) if set.frozen => return write_items(out, address, "frozenset({", set.to_vec(), "})"),
            Value::Set(set) => return write_items(out, address, "{", set.to_vec(), "}"),
            Value::Dict(dict) => {
                return write_container(out, address, ["{", "}"], dict.items(), |out, (key, value)| {
                    key.write_repr(out)?;
                    out.push_str(": ");
                    value.write_repr(out)
                });
            }
            Value::Range(range) => {
                let shown = if matches!(range.step, Value::Int(1, _)) { 2 } else { 3 };
                let bounds = [&range.start, &range.stop, &range.step].into_iter().take(shown).cloned();
                return write_items(out, address, "range(", bounds, ")");
            }
            Value::Slice(slice) => {
                return write_items(
                    out,
                    address,
                    "slice(",
                    [&slice.start, &slice.stop, &slice.step].map(Value::clone),
                    ")",
                );
            }
            Value::Builtin(builtin) => write!(out, "<built-in function {}>", builtin.name()),
            Value::Function(function) => write!(out, "<function {} at {address:#x}>", function.code.qualified_name),
            Value::Method(method) => match &method.function {
                Value::Builtin(builtin) => {
                    write!(out, "<built-in method {} of {} object>", builtin.name(), method.receiver.type_name())
                }
                Value::Function(function) => {
                    write!(out, "<bound method {} of {}>", function.code.qualified_name, method.receiver.repr()?)
                }
                _ => write!(out, "<bound method>"),
            },
            Value::Class(class) => write!(out, "<class '{}'>", class.full_name()),
            Value::Instance(instance) => match (self.scripted_text("__repr__")?, instance.payload()) {
                (Some(text), _) => out.write_str(&text),
                (None, Some(payload)) => return payload.write_repr(out),
                (None, None) => write!(out, "<{} object at {address:#x}>", instance.class.full_name()),
            },
            Value::Iterator(_) | Value::Generator(_) => write!(out, "<{} object at {address:#x}>", self.type_name()),
            Value::Native(object) => out.write_str(&object.repr()?),
        };
        Ok(())
    }
}

fn write_items(
    out: &mut String,
    address: usize,
    open: &str,
    items: impl IntoIterator<Item = Value>,
    close: &str,
) -> Result<()> {
    write_container(out, address, [open, close], items, |out, item| item.write_repr(out))
}

fn write_container<T>(
    out: &mut String,
    address: usize,
    [open, close]: [&str; 2],
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut String, T) -> Result<()>,
) -> Result<()> {
    out.push_str(open);
    let written = repr_guarded(address, || {
        for (index, item) in items.into_iter().enumerate() {
            control::check()?;
            out.push_str(if index == 0 { "" } else { ", " });
            write_item(out, item)?;
        }
        Ok(())
    })?;
    out.push_str(if written.is_some() { "" } else { "..." });
    out.push_str(close);
    Ok(())
}

/// Whether `repr` shows the character as itself.
pub fn is_printable(character: char) -> bool {
    // Rust escapes the same invisible characters as Python, and also marks at the start of a string.
    matches!(character, ' '..='~') || !character.is_ascii() && format!("a{character}").escape_debug().count() == 2
}

fn write_quoted(
    out: &mut String,
    text: impl Iterator<Item = char> + Clone,
    is_plain: fn(char) -> bool,
) -> std::fmt::Result {
    let has = |wanted: char| text.clone().any(|character| character == wanted);
    let quote = if has('\'') && !has('"') { '"' } else { '\'' };
    out.push(quote);
    for character in text {
        match (character, u32::from(character)) {
            ('\n' | '\r' | '\t' | '\\', _) => write!(out, "{}", character.escape_default())?,
            _ if character == quote => write!(out, "\\{quote}")?,
            _ if is_plain(character) => out.push(character),
            (_, code @ ..0x100) => write!(out, "\\x{code:02x}")?,
            (_, code @ ..0x1_0000) => write!(out, "\\u{code:04x}")?,
            (_, code) => write!(out, "\\U{code:08x}")?,
        }
    }
    out.write_char(quote)
}
