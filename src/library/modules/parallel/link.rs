//! One end of a connection that carries whole messages. Nothing here waits, so an interrupt never cuts one in two.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;

use crate::control;
use crate::runtime::{Bytes, NativeType, Object, Result, Value, builtins, error, fail};

/// A message follows its length.
const HEADER_BYTES: usize = 8;

struct Open {
    socket: UnixStream,
    /// The part of the next message that has come. Nothing beyond it is read, for that may be another process's.
    received: Vec<u8>,
    unsent: VecDeque<u8>,
}

struct Link(RefCell<Option<Open>>);

static LINK: NativeType = NativeType::new("link").methods(&[METHODS]);

impl Object for Link {
    fn native_type(&self) -> &'static NativeType {
        &LINK
    }
}

impl Link {
    fn new(socket: UnixStream) -> io::Result<Link> {
        socket.set_nonblocking(true)?;
        Ok(Link(Some(Open { socket, received: Vec::new(), unsent: VecDeque::new() }).into()))
    }

    fn with<T>(&self, action: impl FnOnce(&mut Open) -> Result<T>) -> Result<T> {
        action(self.0.borrow_mut().as_mut().ok_or_else(|| error!(OSError, "handle is closed"))?)
    }
}

impl Open {
    fn receive(&mut self) -> Result<Option<Value>> {
        loop {
            let length = self.received.first_chunk().map(|header| u64::from_le_bytes(*header) as usize);
            let lacking = length.unwrap_or(0).saturating_add(HEADER_BYTES) - self.received.len();
            if lacking == 0 {
                self.received.drain(..HEADER_BYTES);
                return Ok(Some(Value::bytes(std::mem::take(&mut self.received))));
            }
            if lacking > self.received.capacity() - self.received.len() {
                control::reserve::<u8>(lacking)?;
                self.received.reserve(lacking);
            }
            match (&self.socket).take(lacking as u64).read_to_end(&mut self.received) {
                Ok(count) if count == lacking => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(None),
                Err(error) if error.kind() != ErrorKind::ConnectionReset => return Err(error.into()),
                _ => fail!(EOFError, "the other end is closed"),
            }
        }
    }
}

builtins!(
    static METHODS: Builtins;

    /// The number of its socket.
    fn fileno(this: &Link) -> Result<Value> {
        this.with(|open| Ok(Value::int(open.socket.as_raw_fd().into())))
    }

    /// Sends as much as can go at once, after adding this message. Tells whether all has gone.
    fn send(this: &Link, message: Option<&Bytes>) -> Result<bool> {
        this.with(|open| {
            if let Some(message) = message.map(|it| it.data.borrow()) {
                control::reserve::<u8>(message.len())?;
                open.unsent.extend((message.len() as u64).to_le_bytes());
                open.unsent.extend(&message[..]);
            }
            while !open.unsent.is_empty() {
                match open.socket.write(open.unsent.as_slices().0) {
                    Ok(count) => drop(open.unsent.drain(..count)),
                    Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(false),
                    Err(error) => return Err(error.into()),
                }
            }
            open.unsent = VecDeque::new();
            Ok(true)
        })
    }

    /// The next message, or `None` until all of it has come.
    fn receive(this: &Link) -> Result<Option<Value>> {
        this.with(Open::receive)
    }

    /// Closes this process's copy of the end.
    fn close(this: &Link) {
        this.0.take();
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The two ends of a new connection.
    fn _links() -> Result<(Value, Value)> {
        let (one, other) = UnixStream::pair()?;
        Ok((Link::new(one)?.into(), Link::new(other)?.into()))
    }
);
