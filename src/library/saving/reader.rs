//! Building the value that a file holds. Nothing in the file is trusted, even when its checksum is right.

use std::collections::VecDeque;
use std::time::Duration;

use super::compounds::assemble;
use super::envelope;
use super::hashing::Postponed;
use super::scripted::{Classes, MISSING_CLASS};
use super::tags::{Layout, Tag};
use super::wire::{Input, require};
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
    unfilled: VecDeque<Value>,
    postponed: Postponed,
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
    let input = Input { rest: body, rings: Vec::new(), classes: Classes::new(allows_stand_ins) };
    let mut reader = Reader { input, numbered: Vec::new(), unfilled: VecDeque::new(), postponed: Postponed::default() };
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

impl Reader<'_> {
    fn body(&mut self) -> Result<Value> {
        let root = self.value()?;
        while let Some(container) = self.unfilled.pop_front() {
            let count = self.input.count::<Value>()?;
            let items = (0..count).map(|_| self.value()).collect::<Result<_>>()?;
            self.postponed.fill(&container, items)?;
        }
        require(self.input.rest.is_empty(), "more data follows the value")?;
        self.postponed.finish().map(|()| root)
    }

    /// Keeps its own stack, so no nesting is too deep.
    fn value(&mut self) -> Result<Value> {
        let mut open: Vec<Open> = Vec::new();
        loop {
            control::check()?;
            let finished = match open.pop_if(|compound| compound.parts.len() == compound.count) {
                Some(Open { tag, number, parts, .. }) => {
                    let compound = assemble(tag, parts, &mut self.input.classes, &mut self.postponed)?;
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
        self.postponed.is_needed |= matches!(tag, Tag::Instance | Tag::NamedTuple);
        let value = match tag.layout() {
            Layout::Immediate if tag == Tag::Reference => {
                let known = &self.numbered[self.input.below(number, "a reference")?];
                let Some(value) = known else { fail!(ValueError, "a value is a part of itself") };
                return Ok(Some(value.clone()));
            }
            Layout::Immediate => return self.input.leaf(tag).map(Some),
            Layout::Leaf => Some(self.input.leaf(tag)?),
            Layout::Container => {
                let container = self.input.container(tag)?;
                self.unfilled.push_back(container.clone());
                Some(container)
            }
            Layout::Compound => {
                control::push(open, Open { tag, number, count: self.input.count::<Value>()?, parts: Vec::new() })?;
                None
            }
        };
        control::push(&mut self.numbered, value.clone())?;
        Ok(value)
    }
}
