//! The bytes under a file: where they go, and what has been read ahead.

use std::io::{Read, Seek, SeekFrom};
use std::os::fd::AsFd;
use std::sync::{Arc, Mutex};

use super::disk::{BUFFER_BYTES, Disk, lock};
use super::unsupported;
use crate::control;
use crate::library::text::codec::Codec;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Result, fail};

pub enum Device {
    Disk(Arc<Mutex<Disk>>),
    /// The channel's buffer is all there is.
    Memory,
    Console(Stream),
    Input,
    Closed,
}

pub struct Channel {
    pub device: Device,
    pub buffer: Vec<u8>,
    /// How much of the buffer has been read. In memory it may lie past the end.
    pub at: usize,
    /// A UTF-16 codec. Such text is turned into UTF-8 as it is read, so that lines end in single bytes.
    pub wide_codec: Option<Codec>,
}

impl Channel {
    pub fn new(device: Device) -> Channel {
        Channel { device, buffer: Vec::new(), at: 0, wide_codec: None }
    }

    pub fn unread(&self) -> &[u8] {
        self.buffer.get(self.at..).unwrap_or_default()
    }

    /// Reads further ahead; `false` at the end.
    pub fn fill(&mut self) -> Result<bool> {
        control::check()?;
        let more = match &self.device {
            Device::Disk(disk) => {
                let mut disk = lock(disk);
                let file = disk.flushed()?;
                let mut more = vec![0; BUFFER_BYTES];
                control::await_input(file.as_fd())?;
                let count = file.read(&mut more)?;
                more.truncate(count);
                if let Some(codec) = self.wide_codec {
                    let size = file.metadata()?.len();
                    control::reserve::<u16>(size as usize)?;
                    file.take(size).read_to_end(&mut more)?;
                    more = codec.decode(&more, "strict")?.into_bytes();
                }
                more
            }
            Device::Input => console::read_bytes()?,
            _ => return Ok(false),
        };
        self.buffer.drain(..std::mem::take(&mut self.at));
        if self.buffer.len() + more.len() > self.buffer.capacity() {
            control::reserve::<u16>(self.buffer.len() + more.len())?;
        }
        self.buffer.extend_from_slice(&more);
        Ok(!more.is_empty())
    }

    /// Reads ahead by `wanted` bytes, and gives how many of them there are.
    pub fn available(&mut self, wanted: usize) -> Result<usize> {
        while self.unread().len() < wanted && self.fill()? {}
        Ok(self.unread().len().min(wanted))
    }

    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>> {
        self.available(offset + 1)?;
        Ok(self.unread().get(offset).copied())
    }

    /// The offset of the next of these two bytes, from `start` on.
    pub fn find(&mut self, [one, other]: [u8; 2], mut start: usize) -> Result<Option<usize>> {
        loop {
            if let Some(offset) = memchr::memchr2(one, other, &self.unread()[start..]) {
                return Ok(Some(start + offset));
            }
            start = self.unread().len();
            if !self.fill()? {
                return Ok(None);
            }
        }
    }

    /// Takes bytes that are available.
    pub fn take(&mut self, count: usize) -> &[u8] {
        self.at += count;
        self.buffer.get(self.at - count..self.at).unwrap_or_default()
    }

    pub fn write(&mut self, data: &[u8]) -> Result<()> {
        if matches!(self.device, Device::Disk(_)) && !self.unread().is_empty() {
            let position = self.position()?;
            self.seek(SeekFrom::Start(position))?;
        }
        match &self.device {
            Device::Disk(disk) => Ok(lock(disk).write(data)?),
            Device::Console(stream) => console::write_bytes(*stream, data),
            _ => self.replace(data.len().min(self.unread().len()), data),
        }
    }

    /// In memory, puts `data` in the place of the next `count` bytes.
    pub fn replace(&mut self, count: usize, data: &[u8]) -> Result<()> {
        let end = self.at.saturating_add(data.len());
        if end > self.buffer.capacity() {
            control::reserve::<u16>(end)?;
        }
        self.buffer.resize(self.buffer.len().max(self.at), 0);
        self.buffer.splice(self.at..self.at + count, data.iter().copied());
        self.at = end;
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        match &self.device {
            Device::Disk(disk) => Ok(lock(disk).flushed().map(drop)?),
            Device::Console(_) => console::flush(),
            _ => Ok(()),
        }
    }

    pub fn position(&mut self) -> Result<u64> {
        let ahead = match self.wide_codec {
            Some(_) => 2 * String::from_utf8_lossy(self.unread()).encode_utf16().count(),
            None => self.unread().len(),
        };
        match &self.device {
            Device::Disk(disk) => Ok(lock(disk).flushed()?.stream_position()?.saturating_sub(ahead as u64)),
            Device::Memory => Ok(self.at as u64),
            _ => Err(unsupported("underlying stream is not seekable")),
        }
    }

    pub fn seek(&mut self, target: SeekFrom) -> Result<()> {
        let position = self.position()?;
        if let Device::Disk(disk) = &self.device {
            let mut disk = lock(disk);
            disk.flushed()?.seek(SeekFrom::Start(position))?;
            self.buffer.clear();
            self.at = 0;
            disk.flushed()?.seek(target)?;
            return Ok(());
        }
        self.at = match target {
            SeekFrom::Start(offset) => offset as usize,
            SeekFrom::Current(offset) => self.at.saturating_add_signed(offset as isize),
            SeekFrom::End(offset) => self.buffer.len().saturating_add_signed(offset as isize),
        };
        Ok(())
    }

    pub fn truncate(&mut self, size: usize) -> Result<()> {
        self.seek(SeekFrom::Current(0))?;
        match &self.device {
            Device::Disk(disk) => lock(disk).flushed()?.set_len(size as u64)?,
            _ => self.buffer.truncate(size),
        }
        Ok(())
    }

    pub fn check_open(&self) -> Result<()> {
        if matches!(self.device, Device::Closed) {
            fail!(ValueError, "I/O operation on closed file.");
        }
        Ok(())
    }
}
