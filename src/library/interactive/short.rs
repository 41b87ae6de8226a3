//! The echo of a huge value: its ends and its size, found without building its whole text.

use std::cell::Cell;

use dashu_base::BitTest;

use super::short_numbers::{self, Short};
use crate::control;
use crate::library::boolean::is_summarised;
use crate::library::rings::ElementObject;
use crate::library::text::pretty::pretty;
use crate::library::vectors::VectorObject;
use crate::runtime::{Result, Source, Value, repr_guarded};

/// A value is echoed whole up to about this many characters.
const WHOLE: usize = 40_000;
/// What an item counts beyond its text, because it takes a line of its own.
const ITEM_COST: usize = 16;
/// By depth: about how many characters of one part are shown, and how many items from a container's start and end.
const LEVELS: [(usize, usize, usize); 4] = [(600, 10, 3), (120, 5, 1), (60, 3, 1), (40, 0, 0)];
const LINE_WIDTH: usize = 79;

thread_local! {
    static SHORTENS: Cell<bool> = const { Cell::new(false) };
}

pub fn shorten_echo(shortens: bool) {
    SHORTENS.set(shortens);
}

pub fn echo_text(value: &Value) -> Result<String> {
    if !SHORTENS.get() {
        return pretty(value);
    }
    let mut whole = None;
    if may_fit(value, &mut { WHOLE })? {
        let text = pretty(value)?;
        if text.len() <= 2 * WHOLE {
            return Ok(text);
        }
        whole = Container::of(value)?.is_none().then_some(text);
    }
    let Short { text, size } = whole.map_or_else(|| shortened(value, 0), |text| Ok(clipped(&text, LEVELS[0].0)))?;
    Ok(format!("{text}\n({} of {size}; print() shows all of it)", value.type_name()))
}

pub fn glimpse(value: &Value) -> Result<String> {
    part(value, 2)
}

/// What prints as its items between brackets.
struct Container {
    open: String,
    close: &'static str,
    /// A dict stands for its entries.
    items: Value,
}

impl Container {
    fn of(value: &Value) -> Result<Option<Container>> {
        let (name, mut items) = (value.type_name(), value.plain().clone());
        let has = |method: &str| value.class().lookup(&method.into());
        let is_users =
            |method| matches!(method, Value::Function(it) if !it.code.source.name.starts_with(Source::LIBRARY_PREFIX));
        if matches!(value, Value::Instance(_)) && (is_summarised(value) || has("__repr__").is_some_and(is_users)) {
            return Ok(None);
        }
        let (open, close) = match value.plain() {
            Value::List(_) => ("[".into(), "]"),
            Value::Tuple(tuple) => ("(".into(), if tuple.len() == 1 { ",)" } else { ")" }),
            Value::Dict(_) | Value::Set(_) => ("{".into(), "}"),
            Value::Native(_) if value.downcast::<VectorObject>().is_some() => ("(".into(), ")"),
            Value::Native(_) if name == "deque" || name.starts_with("dict_") => (format!("{name}(["), "])"),
            Value::Native(_) | Value::Instance(_) if name.contains("Ideal") && has("gens").is_some() => {
                items = value.call_method("gens", &[])?.plain().clone();
                ("Ideal (".into(), ")")
            }
            _ => return Ok(None),
        };
        Ok(Some(Container { open, close, items }))
    }

    /// Each is one value, or a key and its value.
    fn entries(&self) -> Result<Box<dyn Iterator<Item = Result<Vec<Value>>>>> {
        Ok(match &self.items {
            Value::Dict(dict) => Box::new(dict.iter().map(|entry| entry.map(|(key, value)| vec![key, value]))),
            items => Box::new(items.iterate()?.map(|item| item.map(|item| vec![item]))),
        })
    }

    fn shortened(&self, depth: usize) -> Result<Short> {
        let (length, (_, first, last)) = (self.items.length()?, LEVELS[depth]);
        let last = if matches!(self.items, Value::List(_) | Value::Tuple(_)) { last } else { 0 };
        let first = if length <= first + last + 1 && first > 0 { length } else { first };
        let mut texts = Vec::new();
        for entry in self.entries()?.take(first) {
            texts.push(entry?.iter().map(|it| part(it, depth + 1)).collect::<Result<Vec<_>>>()?.join(": "));
        }
        if first < length {
            texts.push(format!("... {} more ...", length - first - last));
            for index in length - last..length {
                texts.push(part(&self.items.item(&Value::size(index))?, depth + 1)?);
            }
        }
        let is_tall = depth == 0 && texts.iter().map(|text| text.len() + 2).sum::<usize>() > LINE_WIDTH;
        let margin = format!("\n{}", " ".repeat(self.open.len()));
        let text = if is_tall { texts.join(",\n").replace('\n', &margin) } else { texts.join(", ") };
        let size = format!("{length} item{}", if length == 1 { "" } else { "s" });
        Ok(Short { text: [&self.open, &text, self.close].concat(), size })
    }
}

/// Takes a low guess at the length of the value's text from `room`, and says whether some is left.
fn may_fit(value: &Value, room: &mut usize) -> Result<bool> {
    control::check()?;
    let cost = match (value, Container::of(value)?) {
        (_, Some(container)) => {
            let all_fit = || {
                for entry in container.entries()? {
                    *room = room.saturating_sub(ITEM_COST);
                    for part in entry? {
                        if !may_fit(&part, room)? {
                            return Ok(false);
                        }
                    }
                }
                Ok(true)
            };
            return Ok(repr_guarded(value.address().unwrap_or(0), all_fit)?.unwrap_or(true));
        }
        (Value::Str(text), _) => text.len(),
        (Value::Bytes(bytes), _) => bytes.data.borrow().len(),
        (Value::Big(integer, _), _) => integer.bit_len() / 3,
        (Value::Rational(it), _) => (it.numerator().bit_len() + it.denominator().bit_len()) / 3,
        _ => value.downcast::<ElementObject>().map_or(Ok(1), |it| it.element().map(short_numbers::least_length))?,
    };
    *room = room.saturating_sub(cost);
    Ok(*room > 0)
}

/// A value inside another.
fn part(value: &Value, depth: usize) -> Result<String> {
    let room = LEVELS[depth].0;
    if may_fit(value, &mut (2 * room))? {
        return Ok(clipped(&value.repr()?, 4 * room).text);
    }
    Ok(shortened(value, depth)?.text)
}

fn shortened(value: &Value, depth: usize) -> Result<Short> {
    let room = LEVELS[depth].0;
    if let Some(container) = Container::of(value)? {
        return container.shortened(depth);
    }
    if let Some(element) = value.downcast::<ElementObject>()
        && let Some(short) = short_numbers::polynomial(&element.ring, element.element()?, room / 20)?
    {
        return Ok(short);
    }
    Ok(match value {
        Value::Big(integer, _) => short_numbers::integer(integer),
        Value::Rational(rational) => {
            let [above, below] =
                [rational.numerator(), &rational.denominator().clone().into()].map(short_numbers::integer);
            Short {
                text: format!("{}/{}", above.text, below.text),
                size: format!("{} over {}", above.size, below.size),
            }
        }
        Value::Str(text) if text.char_count() > room => {
            let head = Value::from(text.chars().take(room).collect::<String>()).repr()?;
            let count = text.char_count();
            Short { text: format!("{head} ... {} more", count - room), size: format!("{count} characters") }
        }
        Value::Bytes(bytes) if value.length()? > room => {
            let (head, count) = (bytes.like(bytes.data.borrow()[..room / 4].to_vec()), value.length()?);
            Short { text: format!("{} ... {} more", head.repr()?, count - room / 4), size: format!("{count} bytes") }
        }
        _ => clipped(&value.repr()?, room),
    })
}

fn clipped(text: &str, room: usize) -> Short {
    let size = format!("{} characters", text.chars().count());
    if text.len() <= room + room / 2 {
        return Short { text: text.into(), size };
    }
    let (head, tail) = (text.floor_char_boundary(room), text.floor_char_boundary(text.len() - room / 4));
    Short { text: format!("{} ... {}", &text[..head], &text[tail..]), size }
}
