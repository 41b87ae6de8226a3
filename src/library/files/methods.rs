//! The methods of files.

use std::io::{IsTerminal, SeekFrom};
use std::os::fd::AsRawFd;

use super::channel::Device;
use super::disk::lock;
use super::file::{File, Flushing, bytes_of_characters, count_characters};
use super::unsupported;
use crate::control;
use crate::runtime::console::Stream;
use crate::runtime::{Bytes, Error, Exception, Iter, Rest, Result, Value, builtins, fail};

/// A negative size is no limit.
fn limit(size: Option<i64>) -> Option<usize> {
    size.and_then(|size| size.try_into().ok())
}

builtins!(
    pub static METHODS: Builtins;

    /// The next `size` characters or bytes, or all the rest.
    fn read(this: &File, size: Option<i64>) -> Result<Value> {
        this.read(limit(size), false)
    }

    /// The next line with its ending; empty at the end of the file.
    fn readline(this: &File, size: Option<i64>) -> Result<Value> {
        this.read(limit(size), true)
    }

    /// The remaining lines, or enough of them to pass a total length of `hint`.
    fn readlines(this: &File, hint: Option<i64>) -> Result<Vec<Value>> {
        let (mut lines, mut total, most) = (Vec::new(), 0, limit(hint).filter(|&hint| hint > 0));
        while most.is_none_or(|most| total <= most)
            && let Some(line) = this.next_line()?
        {
            total += match &line {
                Value::Bytes(bytes) => bytes.data.borrow().len(),
                Value::Str(text) => text.char_count(),
                _ => 0,
            };
            control::push(&mut lines, line)?;
        }
        Ok(lines)
    }

    /// The next line.
    #[name("__next__", "next")]
    fn next(this: &File) -> Result<Value> {
        this.next_line()?.ok_or_else(|| Error::with_arguments(Exception::StopIteration.class(), Vec::new()))
    }

    /// Writes the text or bytes, and gives their length.
    fn write(this: &File, data: &Value) -> Result<Value> {
        this.write(data).map(Value::size)
    }

    /// Writes each item, and adds no line endings.
    fn writelines(this: &File, lines: Iter) -> Result<()> {
        lines.into_iter().try_for_each(|line| this.write(&line?).map(drop))
    }

    /// Sends on what has been written.
    fn flush(this: &File) -> Result<()> {
        this.channel()?.flush()
    }

    /// Flushes the file and lets go of it.
    fn close(this: &File) -> Result<()> {
        let mut channel = this.channel.borrow_mut();
        let outcome = channel.flush();
        *channel = super::channel::Channel::new(Device::Closed);
        outcome
    }

    /// The file itself.
    #[name("__enter__", "__iter__")]
    fn enter(this: &Value) -> Result<Value> {
        this.extract::<&File>("self")?.channel().map(|_| this.clone())
    }

    /// Closes the file.
    #[name("__exit__")]
    fn leave(this: &File, _exception: Rest) -> Result<()> {
        close(this)
    }

    /// The position, for `seek`.
    fn tell(this: &File) -> Result<Value> {
        let mut channel = this.channel()?;
        let position = channel.position()? as usize;
        if !this.counts_characters() {
            return Ok(Value::size(position));
        }
        let inside = position.min(channel.buffer.len());
        Ok(Value::size(count_characters(&channel.buffer[..inside]) + position - inside))
    }

    /// Moves to `offset` from the start (0), the position (1) or the end (2), and gives the new position.
    fn seek(this: &File, offset: i64, #[default(0)] whence: i64) -> Result<Value> {
        let mut channel = this.channel()?;
        let target = match (whence, usize::try_from(offset)) {
            (0, Ok(offset)) if this.counts_characters() => {
                SeekFrom::Start(bytes_of_characters(&channel.buffer, offset) as u64)
            }
            (0, Ok(offset)) => SeekFrom::Start(offset as u64),
            (0, Err(_)) => fail!(ValueError, "negative seek position {offset}"),
            (1 | 2, _) if offset != 0 && this.encoding.is_some() => {
                let origin = if whence == 1 { "cur" } else { "end" };
                return Err(unsupported(&format!("can't do nonzero {origin}-relative seeks")));
            }
            (1, _) => SeekFrom::Current(offset),
            (2, _) => SeekFrom::End(offset),
            _ => fail!(ValueError, "invalid whence ({whence}, should be 0, 1 or 2)"),
        };
        channel.seek(target)?;
        if let Some(encoding) = &this.encoding {
            encoding.is_at_start.set(channel.position()? == 0);
        }
        drop(channel);
        tell(this)
    }

    /// Cuts the file at `size`, or at the position.
    fn truncate(this: &File, size: Option<usize>) -> Result<Value> {
        let position = tell(this)?;
        let size = size.map_or_else(|| position.extract("a position"), Ok)?;
        let mut channel = this.channel_if(this.can_write, "truncate", "writable")?;
        let bytes = if this.counts_characters() { bytes_of_characters(&channel.buffer, size) } else { size };
        channel.truncate(bytes)?;
        drop(channel);
        seek(this, position.extract("a position")?, 0).map(|_| Value::size(size))
    }

    /// Whether the file can be read.
    fn readable(this: &File) -> Result<bool> {
        this.channel().map(|_| this.can_read)
    }

    /// Whether the file can be written.
    fn writable(this: &File) -> Result<bool> {
        this.channel().map(|_| this.can_write)
    }

    /// Whether `seek` works.
    fn seekable(this: &File) -> Result<bool> {
        Ok(this.channel()?.position().is_ok())
    }

    /// Whether the file is a terminal.
    fn isatty(this: &File) -> Result<bool> {
        drop(this.channel()?);
        Ok(this.duplicate().is_ok_and(|handle| handle.is_terminal()))
    }

    /// The system's number for the file.
    fn fileno(this: &File) -> Result<Value> {
        Ok(Value::int(match &this.channel()?.device {
            Device::Input => 0,
            Device::Console(Stream::Output) => 1,
            Device::Console(Stream::Errors) => 2,
            Device::Disk(disk) => lock(disk).flushed()?.as_raw_fd().into(),
            Device::Memory | Device::Closed => return Err(unsupported("fileno")),
        }))
    }

    /// Whether the file has been closed.
    #[kind(Property)]
    fn closed(this: &File) -> bool {
        matches!(this.channel.borrow().device, Device::Closed)
    }

    /// The path that it was opened with.
    #[kind(Property)]
    fn name(this: &File) -> Result<Value> {
        if this.name.is_none() {
            fail!(AttributeError, "'_io.{}' object has no attribute 'name'", this.kind.name);
        }
        Ok(this.name.clone())
    }

    /// The mode that it was opened in.
    #[kind(Property)]
    fn mode(this: &File) -> String {
        this.mode.clone()
    }

    /// The name of a text file's encoding.
    #[kind(Property)]
    fn encoding(this: &File) -> Option<String> {
        this.encoding.as_ref().filter(|_| !this.counts_characters()).map(|encoding| encoding.name.clone())
    }
);

builtins!(
    pub static TEXT_METHODS: Builtins;

    /// The binary file under the text.
    #[kind(Property)]
    fn buffer(this: &File) -> File {
        this.with_encoding(None)
    }

    /// What happens to characters that the encoding lacks.
    #[kind(Property)]
    fn errors(this: &File) -> Option<String> {
        this.encoding.as_ref().map(|encoding| encoding.errors.clone())
    }

    /// Changes when the file is flushed. The encoding cannot change.
    fn reconfigure(
        this: &File,
        encoding: Option<&str>,
        line_buffering: Option<bool>,
        write_through: Option<bool>,
    ) -> Result<()> {
        let codec = encoding.map(crate::library::text::codec::Codec::named).transpose()?;
        if codec.is_some() && codec != this.encoding.as_ref().map(|it| it.codec) {
            return Err(unsupported("the encoding of an open file cannot be changed"));
        }
        match (write_through, line_buffering) {
            (Some(true), _) => this.flushing.set(Flushing::EachWrite),
            (_, Some(true)) => this.flushing.set(Flushing::EachLine),
            (None, None) => {}
            _ => this.flushing.set(Flushing::WhenFull),
        }
        flush(this)
    }
);

builtins!(
    pub static BINARY_METHODS: Builtins;

    /// Up to `size` bytes, with at most one wait for more.
    fn read1(this: &File, size: Option<i64>) -> Result<Value> {
        let mut channel = this.channel_if(this.can_read, "read", "readable")?;
        channel.available(1)?;
        let count = channel.unread().len().min(limit(size).unwrap_or(usize::MAX));
        Ok(Value::bytes(channel.take(count).to_vec()))
    }

    /// Fills a `bytearray`, and gives the number of bytes read.
    fn readinto(this: &File, target: &Bytes) -> Result<Value> {
        if !target.mutable {
            fail!(TypeError, "readinto() argument must be read-write bytes-like object, not bytes");
        }
        let (mut channel, mut target) = (this.channel_if(this.can_read, "read", "readable")?, target.data.borrow_mut());
        let count = channel.available(target.len())?;
        target[..count].copy_from_slice(channel.take(count));
        Ok(Value::size(count))
    }
);

builtins!(
    pub static MEMORY_METHODS: Builtins;

    /// The whole contents.
    fn getvalue(this: &File) -> Result<Value> {
        let data = &this.channel()?.buffer;
        Ok(if this.counts_characters() { (&*String::from_utf8_lossy(data)).into() } else { Value::bytes(data.clone()) })
    }
);
