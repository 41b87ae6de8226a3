//! A file as a value: text or bytes over a channel.

use std::borrow::Cow;
use std::cell::{Cell, RefCell, RefMut};
use std::os::fd::{AsFd, OwnedFd};
use std::rc::Rc;

use super::channel::{Channel, Device};
use super::disk::lock;
use super::methods::{BINARY_METHODS, MEMORY_METHODS, METHODS, TEXT_METHODS};
use super::opening::{NEW_BYTES_IN_MEMORY, NEW_TEXT_FILE, NEW_TEXT_IN_MEMORY};
use super::unsupported;
use crate::library::text::codec::Codec;
use crate::runtime::console::Stream;
use crate::runtime::{Iter, NativeType, Object, Result, Value, fail, help};

pub static BASE: NativeType = NativeType::new("IOBase").help(help! {
    /// The base of all files.
});
pub static TEXT_BASE: NativeType = NativeType::new("TextIOBase").base(&BASE).help(help! {
    /// The base of files of text.
});
pub static BINARY_BASE: NativeType = NativeType::new("BufferedIOBase").base(&BASE).help(help! {
    /// The base of files of bytes.
});
pub static TEXT_FILE: NativeType =
    NativeType::new("TextIOWrapper").base(&TEXT_BASE).constructor(NEW_TEXT_FILE).methods(&[METHODS, TEXT_METHODS]);
pub static TEXT_IN_MEMORY: NativeType =
    NativeType::new("StringIO").base(&TEXT_BASE).constructor(NEW_TEXT_IN_MEMORY).methods(&[METHODS, MEMORY_METHODS]);
pub static BYTES_IN_MEMORY: NativeType =
    binary("BytesIO").constructor(NEW_BYTES_IN_MEMORY).methods(&[METHODS, BINARY_METHODS, MEMORY_METHODS]);
pub static READER: NativeType = binary("BufferedReader").help(help! {
    /// A file of bytes that is open for reading.
});
pub static WRITER: NativeType = binary("BufferedWriter").help(help! {
    /// A file of bytes that is open for writing.
});
pub static READER_WRITER: NativeType = binary("BufferedRandom").help(help! {
    /// A file of bytes that is open for reading and writing.
});

static BINARY_TABLES: [crate::runtime::Builtins; 2] = [METHODS, BINARY_METHODS];

const fn binary(name: &'static str) -> NativeType {
    NativeType::new(name).base(&BINARY_BASE).methods(&BINARY_TABLES)
}

/// How a text file's characters are stored.
pub struct Encoding {
    pub name: String,
    pub codec: Codec,
    pub errors: String,
    /// As `open` takes it.
    pub newline: Option<&'static str>,
    /// Whether a byte-order mark belongs here.
    pub is_at_start: Cell<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flushing {
    WhenFull,
    EachLine,
    EachWrite,
}

pub struct File {
    /// Shared with the file's `buffer`.
    pub(super) channel: Rc<RefCell<Channel>>,
    /// `None` for a binary file.
    pub(super) encoding: Option<Encoding>,
    pub(super) kind: &'static NativeType,
    pub(super) name: Value,
    pub(super) mode: String,
    pub(super) can_read: bool,
    pub(super) can_write: bool,
    pub(super) flushing: Cell<Flushing>,
}

fn with_plain_newlines(text: Cow<str>) -> Cow<str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

pub fn count_characters(utf8: &[u8]) -> usize {
    utf8.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// The length of the first `count` characters; those past the end count one byte each.
pub fn bytes_of_characters(utf8: &[u8], count: usize) -> usize {
    let mut starts = (0..utf8.len()).filter(|&at| !is_continuation(utf8[at]));
    starts.nth(count).unwrap_or_else(|| utf8.len() + (count - count_characters(utf8)))
}

impl Encoding {
    /// The codec for the next piece: only the first has a mark.
    fn next_codec(&self) -> Codec {
        match (self.is_at_start.replace(false), self.codec) {
            (false, Codec::Utf8Marked) => Codec::Utf8,
            (false, Codec::Utf16Marked) => Codec::Utf16Little,
            (_, codec) => codec,
        }
    }

    /// How many bytes the next `count` characters take, up to `most`.
    fn measure(&self, channel: &mut Channel, count: usize, most: usize) -> Result<usize> {
        let is_marked = self.codec == Codec::Utf8Marked && self.is_at_start.get() && channel.available(3)? == 3;
        let mut end = if is_marked && channel.unread().starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        for _ in 0..count {
            let Some(byte) = (if end < most { channel.peek(end)? } else { None }) else { break };
            end += 1;
            if byte >= 0xc0 && !matches!(self.codec, Codec::Ascii | Codec::Latin1) {
                while channel.peek(end)?.is_some_and(is_continuation) {
                    end += 1;
                }
            } else if byte == b'\r' && self.newline.is_none() && channel.peek(end)? == Some(b'\n') {
                end += 1;
            }
        }
        Ok(end)
    }
}

impl File {
    pub(super) fn channel(&self) -> Result<RefMut<'_, Channel>> {
        let channel = self.channel.borrow_mut();
        channel.check_open().map(|()| channel)
    }

    pub(super) fn channel_if(&self, is_allowed: bool, action: &str, ability: &str) -> Result<RefMut<'_, Channel>> {
        let channel = self.channel()?;
        match (is_allowed, &self.encoding) {
            (true, _) => Ok(channel),
            (false, Some(_)) => Err(unsupported(&format!("not {ability}"))),
            (false, None) => Err(unsupported(action)),
        }
    }

    /// A `StringIO` counts positions in characters.
    pub(super) fn counts_characters(&self) -> bool {
        std::ptr::eq(self.kind, &TEXT_IN_MEMORY)
    }

    fn line_length(&self, channel: &mut Channel) -> Result<usize> {
        let newline = self.encoding.as_ref().map_or("\n", |encoding| encoding.newline.unwrap_or(""));
        let endings = newline.bytes().last().map_or(*b"\r\n", |last| [last; 2]);
        let mut start = 0;
        while let Some(at) = channel.find(endings, start)? {
            start = at + 1;
            if newline.is_empty() && channel.unread()[at] == b'\r' && channel.peek(start)? == Some(b'\n') {
                return Ok(start + 1);
            }
            if channel.unread()[..start].ends_with(newline.as_bytes()) {
                return Ok(start);
            }
        }
        Ok(channel.unread().len())
    }

    /// At most `limit` characters or bytes, and at most one line if `is_line`.
    pub(super) fn read(&self, limit: Option<usize>, is_line: bool) -> Result<Value> {
        let channel = &mut *self.channel_if(self.can_read, "read", "readable")?;
        let most = if is_line { self.line_length(channel)? } else { usize::MAX };
        let count = match (&self.encoding, limit) {
            (Some(encoding), Some(limit)) => encoding.measure(channel, limit, most)?,
            _ => channel.available(limit.unwrap_or(most).min(most))?,
        };
        let Some(encoding) = &self.encoding else { return Ok(Value::bytes(channel.take(count).to_vec())) };
        let codec = if channel.wide_codec.is_some() || count == 0 { Codec::Utf8 } else { encoding.next_codec() };
        let data = channel.take(count);
        let text = match str::from_utf8(data) {
            Ok(text) if codec == Codec::Utf8 => Cow::from(text),
            _ => codec.decode(data, &encoding.errors)?.into(),
        };
        Ok(Value::from(&*if encoding.newline.is_none() { with_plain_newlines(text) } else { text }))
    }

    pub(super) fn next_line(&self) -> Result<Option<Value>> {
        let line = self.read(None, true)?;
        Ok(line.truth()?.then_some(line))
    }

    /// Gives the number of characters or bytes.
    pub(super) fn write(&self, data: &Value) -> Result<usize> {
        let mut channel = self.channel_if(self.can_write, "write", "writable")?;
        let (count, ends_line) = match (&self.encoding, data.plain()) {
            (Some(encoding), Value::Str(text)) => {
                let stored = match encoding.newline {
                    Some(ending @ ("\r" | "\r\n")) => text.replace('\n', ending).into(),
                    None if self.counts_characters() => with_plain_newlines(text.as_str().into()),
                    _ => Cow::from(text.as_str()),
                };
                match encoding.next_codec() {
                    _ if self.counts_characters() && !channel.unread().is_empty() => {
                        let covered = bytes_of_characters(channel.unread(), stored.chars().count());
                        let covered = covered.min(channel.unread().len());
                        channel.replace(covered, stored.as_bytes())?;
                    }
                    Codec::Utf8 => channel.write(stored.as_bytes())?,
                    codec => channel.write(&codec.encode(&stored, &encoding.errors)?)?,
                }
                (text.char_count(), self.flushing.get() == Flushing::EachLine && text.contains(['\n', '\r']))
            }
            (None, Value::Bytes(bytes)) => {
                channel.write(&bytes.data.borrow())?;
                (bytes.data.borrow().len(), false)
            }
            (None, _) => fail!(TypeError, "a bytes-like object is required, not '{}'", data.type_name()),
            _ if self.counts_characters() => fail!(TypeError, "string argument expected, got '{}'", data.type_name()),
            _ => fail!(TypeError, "write() argument must be str, not {}", data.type_name()),
        };
        if ends_line || self.flushing.get() == Flushing::EachWrite {
            channel.flush()?;
        }
        Ok(count)
    }

    /// Another handle on what is under the file, as for a child process.
    pub fn duplicate(&self) -> Result<OwnedFd> {
        Ok(match &self.channel()?.device {
            Device::Disk(disk) => lock(disk).flushed()?.as_fd().try_clone_to_owned(),
            Device::Console(Stream::Output) => std::io::stdout().as_fd().try_clone_to_owned(),
            Device::Console(Stream::Errors) => std::io::stderr().as_fd().try_clone_to_owned(),
            Device::Input => std::io::stdin().as_fd().try_clone_to_owned(),
            Device::Memory | Device::Closed => return Err(unsupported("fileno")),
        }?)
    }
}

impl Object for File {
    fn native_type(&self) -> &'static NativeType {
        self.kind
    }

    fn description() -> &'static str {
        "a file"
    }

    fn repr(&self) -> Result<String> {
        let (kind, name, mode) = (self.kind.name, self.name.repr()?, &self.mode);
        Ok(match &self.encoding {
            _ if self.name.is_none() => format!("<_io.{kind} object at {:p}>", self),
            Some(encoding) => format!("<_io.{kind} name={name} mode='{mode}' encoding='{}'>", encoding.name),
            None => format!("<_io.{kind} name={name}>"),
        })
    }

    fn iterate(&self, this: &Value) -> Result<Option<Iter>> {
        drop(self.channel()?);
        let file = this.downcast_rc::<File>();
        Ok(file.map(|file| Iter::new(std::iter::from_fn(move || file.next_line().transpose()))))
    }
}
