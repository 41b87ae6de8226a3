//! Building the value that a file holds. Nothing in the file is trusted, even when its checksum is right.

use std::collections::VecDeque;
use std::time::Duration;

use super::compounds::assemble;
use super::hashing::{Postponed, is_about_data};
use super::scripted::{Classes, MISSING_CLASS};
use super::tags::{Layout, Tag, unknown};
use super::wire::{Input, require};
use super::{envelope, messages};
use crate::control::{self, Control};
use crate::runtime::{Exception, Result, Value, error, fail};

/// A few bytes can ask for any amount of work: a Gröbner basis, a proof that a modulus is irreducible, the hash of a
/// tuple that shares its parts. These allow far more than reading takes.
const SECONDS_FOR_ANY_FILE: f64 = 10.0;
const SECONDS_PER_BYTE: f64 = 5e-6;

/// A compound whose parts are still being read.
struct Open {
    tag: Tag,
    number: usize,
    count: usize,
    parts: Vec<Value>,
}

struct Reader<'a> {
    input: Input<'a>,
    /// `None` for a compound that is still open.
    numbered: Vec<Option<Value>>,
    unfilled: VecDeque<(Tag, usize)>,
    postponed: Postponed,
    /// Only a message has one.
    courier: Option<&'a Value>,
}

/// The value in a whole file. `name` is what messages call the file, and `timeout` is in seconds.
pub fn decode(file: &[u8], name: &str, timeout: Option<f64>) -> Result<Value> {
    decode_with(file, name, timeout, false).map(|(value, _)| value)
}

/// With `allows_stand_ins`, an empty class stands in for each that the session lacks. Their names come second.
pub fn decode_with(
    file: &[u8],
    name: &str,
    timeout: Option<f64>,
    allows_stand_ins: bool,
) -> Result<(Value, Vec<String>)> {
    let seconds = timeout.unwrap_or(SECONDS_FOR_ANY_FILE + SECONDS_PER_BYTE * file.len() as f64);
    require(seconds > 0.0, "the timeout must be a positive number of seconds")?;
    let body = envelope::open(file, name)?;
    let mut reader = Reader::new(body, allows_stand_ins, None);
    let result = match Duration::try_from_secs_f64(seconds) {
        Ok(limit) => Control::current().within(limit, || reader.body())?,
        Err(_) => reader.body(),
    };
    result.map(|value| (value, reader.input.classes.stand_ins())).map_err(|error| {
        if error.is(Exception::TimeoutError) {
            error!(TimeoutError, "{name} asks for more than {seconds:.1} seconds of work to check and rebuild")
                .with_hint("if you trust it, pass timeout=oo")
        } else if error.is(Exception::MemoryError)
            || !error.is(Exception::Exception)
            || error.attribute(MISSING_CLASS).is_some()
        {
            error
        } else {
            let offset = envelope::HEADER_BYTES + body.len() - reader.input.rest.len();
            error!(ValueError, "{name} is not valid before byte {offset}: {}", error.message())
        }
    })
}

pub fn decode_message(message: &[u8], courier: &Value) -> Result<Value> {
    Reader::new(message, false, Some(courier)).body()
}

impl<'a> Reader<'a> {
    fn new(body: &'a [u8], allows_stand_ins: bool, courier: Option<&'a Value>) -> Reader<'a> {
        let input = Input { rest: body, rings: Vec::new(), classes: Classes::new(allows_stand_ins) };
        Reader { input, numbered: Vec::new(), unfilled: VecDeque::new(), postponed: Postponed::default(), courier }
    }

    fn body(&mut self) -> Result<Value> {
        let (root, mut waiting) = (self.value()?, Vec::new());
        while let Some((tag, number)) = self.unfilled.pop_front() {
            let container = self.numbered[number].clone().unwrap_or_default();
            let count = self.input.count::<Value>()?;
            let items = (0..count).map(|_| self.value()).collect::<Result<_>>()?;
            if tag.is_for_messages() {
                messages::fill(tag, container, items, &mut waiting)?;
            } else {
                self.postponed.fill(&container, items)?;
            }
        }
        require(self.input.rest.is_empty(), "more data follows the value")?;
        if let Some(courier) = self.courier.filter(|_| !waiting.is_empty()) {
            // A state may hold sets, and the hash of a key may need its state. So sets are filled before and after.
            self.postponed.finish().or_else(|error| if is_about_data(&error) { Ok(()) } else { Err(error) })?;
            messages::restore(courier, &waiting)?;
        }
        self.postponed.finish().map(|()| root)
    }

    /// Keeps its own stack, so no nesting is too deep.
    fn value(&mut self) -> Result<Value> {
        let mut open: Vec<Open> = Vec::new();
        loop {
            control::check()?;
            let finished = match open.pop_if(|compound| compound.parts.len() == compound.count) {
                Some(Open { tag, number, parts, .. }) => {
                    let compound = match self.courier {
                        Some(courier) if tag.is_for_messages() => messages::assemble(courier, tag, &parts)?,
                        _ => assemble(tag, parts, &mut self.input.classes, &mut self.postponed)?,
                    };
                    Some(self.numbered[number].insert(compound).clone())
                }
                None => self.begin(&mut open)?,
            };
            match (finished, open.last_mut()) {
                (Some(value), Some(compound)) => control::push(&mut compound.parts, value)?,
                (Some(value), None) => return Ok(value),
                (None, _) => {}
            }
        }
    }

    /// Reads a value, or opens a compound.
    fn begin(&mut self, open: &mut Vec<Open>) -> Result<Option<Value>> {
        let (tag, number) = (Tag::from_code(self.input.byte()?)?, self.numbered.len());
        if tag.is_for_messages() && self.courier.is_none() {
            return Err(unknown(tag as u8));
        }
        self.postponed.is_needed |= matches!(tag, Tag::Instance | Tag::NamedTuple) || tag.is_for_messages();
        let value = match tag.layout() {
            Layout::Immediate if tag == Tag::Reference => {
                let known = &self.numbered[self.input.below(number, "a reference")?];
                let Some(value) = known else { fail!(ValueError, "a value is a part of itself") };
                return Ok(Some(value.clone()));
            }
            Layout::Immediate => return self.input.leaf(tag).map(Some),
            Layout::Leaf => Some(self.input.leaf(tag)?),
            Layout::Container => {
                self.unfilled.push_back((tag, number));
                Some(self.input.container(tag)?)
            }
            Layout::Compound => {
                self.unfilled.extend(tag.is_for_messages().then_some((tag, number)));
                control::push(open, Open { tag, number, count: self.input.count::<Value>()?, parts: Vec::new() })?;
                None
            }
        };
        control::push(&mut self.numbered, value.clone())?;
        Ok(value)
    }
}
