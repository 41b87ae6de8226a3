//! Walking a value to write it. The walk keeps its own stack, so no nesting is too deep.

use std::collections::VecDeque;
use std::iter::{Enumerate, successors};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::classes::tag_of;
use super::compounds::{SEQUENCE_SETTINGS, parts_of};
use super::containers::contents;
use super::instances::{TUPLE_SETTINGS, is_listed_member};
use super::scripted::{form_to_save, is_scripts};
use super::tags::{Layout, Tag};
use super::wire::Output;
use super::{envelope, messages};
use crate::control;
use crate::library::numbers::exact_logarithm::estimated;
use crate::runtime::{Error, Result, Value, error};

/// How much of a place a refusal spells out.
const STEPS_SHOWN: usize = 12;
const KEY_CHARACTERS_SHOWN: usize = 40;

/// The number of the value that holds another, and the position in it. The root has none.
type Place = Option<(usize, usize)>;

struct Numbered {
    /// Held so that no other value gets its address.
    value: Value,
    place: Place,
    /// Whether it is a compound whose parts are still being written.
    is_open: bool,
}

#[derive(Default)]
struct Writer {
    output: Output,
    numbered: Vec<Numbered>,
    numbers_by_address: FxHashMap<usize, usize>,
    /// By the address of the class, which a numbered value holds. Finding the tag of a script's class is slow.
    tags: FxHashMap<usize, Option<Tag>>,
    /// The values whose parts or contents are being written, innermost last.
    open: Vec<(usize, Enumerate<std::vec::IntoIter<Value>>)>,
    /// Each with its contents, if they are known already.
    unfilled: VecDeque<(usize, Option<Vec<Value>>)>,
    /// Only a message has one.
    courier: Option<Value>,
}

/// The whole file for a value.
pub fn encode(value: &Value) -> Result<Vec<u8>> {
    let mut writer = Writer::default();
    writer.output.bytes.resize(envelope::HEADER_BYTES, 0);
    walk(writer, value).map(envelope::seal)
}

pub fn encode_message(value: &Value, courier: &Value) -> Result<Vec<u8>> {
    walk(Writer { courier: Some(courier.clone()), ..Writer::default() }, value)
}

fn walk(mut writer: Writer, value: &Value) -> Result<Vec<u8>> {
    writer.value(value.clone(), None)?;
    loop {
        control::check()?;
        if let Some((holder, rest)) = writer.open.last_mut() {
            let holder = *holder;
            if let Some((position, part)) = rest.next() {
                writer.value(part, Some((holder, position)))?;
            } else {
                writer.numbered[holder].is_open = false;
                writer.open.pop();
            }
        } else if let Some((container, known)) = writer.unfilled.pop_front() {
            writer.begin(container, known.map_or_else(|| contents(&writer.numbered[container].value), Ok)?);
        } else {
            return Ok(writer.output.bytes);
        }
    }
}

impl Writer {
    fn begin(&mut self, holder: usize, values: Vec<Value>) {
        self.output.size(values.len());
        self.open.push((holder, values.into_iter().enumerate()));
    }

    fn value(&mut self, value: Value, place: Place) -> Result<()> {
        if self.output.immediate(&estimated(&value)) {
            return Ok(());
        }
        let number = self.numbered.len();
        let known = value.address().map_or(number, |it| *self.numbers_by_address.entry(it).or_insert(number));
        if known != number {
            if self.numbered[known].is_open {
                return Err(self.refusal(&value, place, "")?.with_hint("it contains itself"));
            }
            self.output.tag(Tag::Reference).size(known);
            return Ok(());
        }
        control::push(&mut self.numbered, Numbered { value: value.clone(), place, is_open: false })?;
        if self.output.leaf(&value)? {
            return Ok(());
        }
        let Some(tag) = self.tag_of(&value)? else { return Err(self.refusal(&value, place, "")?) };
        if tag.layout() == Layout::Compound {
            self.output.tag(tag);
            self.numbered[number].is_open = true;
            let parts = match &self.courier {
                Some(courier) if tag.is_for_messages() => {
                    let (parts, contents) = messages::take_apart(courier, tag, &value)?;
                    self.unfilled.push_back((number, Some(contents)));
                    parts
                }
                _ => parts_of(tag, &value)?,
            };
            self.begin(number, parts);
        } else if let Some((name, setting)) = self.output.container(tag, &value)? {
            return Err(self.refusal(&setting, place, &format!(".{name}"))?);
        } else {
            self.unfilled.push_back((number, None));
        }
        Ok(())
    }

    fn tag_of(&mut self, value: &Value) -> Result<Option<Tag>> {
        let Value::Instance(instance) = value else {
            return Ok(tag_of(value)?.or(self.courier.as_ref().map(|_| Tag::Reduced)));
        };
        let class = Rc::as_ptr(&instance.class).addr();
        let tag = match (self.tags.get(&class), &self.courier) {
            (Some(&known), _) => known,
            (None, Some(courier)) => Some(messages::tag_of_instance(courier, value)?),
            (None, None) => tag_of(value)?,
        };
        self.tags.insert(class, tag);
        Ok(tag.filter(|&tag| match tag {
            Tag::Member => is_listed_member(value),
            Tag::NamedTuple => instance.attributes.is_empty(),
            _ => true,
        }))
    }

    #[cold]
    fn refusal(&self, value: &Value, place: Place, attribute: &str) -> Result<Error> {
        let mut outwards = successors(place, |&(holder, _)| self.numbered[holder].place);
        let mut path = attribute.to_owned();
        for (holder, position) in outwards.by_ref().take(STEPS_SHOWN) {
            path.insert_str(0, &step(&self.numbered[holder].value, position)?);
        }
        let gap = if outwards.next().is_some() { "[...]" } else { "" };
        let location = if path.is_empty() { path } else { format!(", found at value{gap}{path}") };
        let is_precise = matches!(value, Value::Native(_)) && value.type_name() == "RealNumber";
        let detail = if is_precise { " whose precision is not 53 bits" } else { "" };
        let error = error!(TypeError, "cannot save a value of type '{}'{detail}{location}", value.type_name());
        let class = value.class();
        Ok(error.with_hint(match is_scripts(&class).then(|| form_to_save(&class)).transpose()? {
            Some(Err(reason)) => reason,
            Some(Ok(_)) => "it is a combination of flags, or a named tuple with further attributes".into(),
            None => "saved files hold data: numbers, texts, containers, rings, polynomials, matrices, S-boxes".into(),
        }))
    }
}

/// How a script would reach what is at this position of the holder.
fn step(holder: &Value, position: usize) -> Result<String> {
    Ok(match (holder.plain(), tag_of(holder)?) {
        (Value::Dict(_), _) if position.is_multiple_of(2) => format!(".keys()[{}]", position / 2),
        (Value::Dict(_), _) => {
            let key = contents(holder)?[position - 1].repr()?;
            let shown: String = key.chars().take(KEY_CHARACTERS_SHOWN).collect();
            format!("[{shown}{}]", if shown.len() < key.len() { "..." } else { "" })
        }
        (_, Some(Tag::Instance | Tag::Record)) => format!(".{}", contents(holder)?[position & !1].str()?),
        (_, Some(Tag::NamedTuple)) => format!("[{}]", position.saturating_sub(TUPLE_SETTINGS)),
        (Value::Set(_), _) => "{a member}".into(),
        (_, Some(Tag::Sequence)) => format!("[{}]", position.saturating_sub(SEQUENCE_SETTINGS)),
        (_, Some(Tag::Factorization)) if position < 2 => ".unit()".into(),
        (_, Some(Tag::Factorization)) => format!("[{}][{}]", position / 2 - 1, position % 2),
        _ => format!("[{position}]"),
    })
}
