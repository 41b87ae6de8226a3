//! Files that scripts hold by number. Only numbers given out here can be opened or closed.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::fs::OpenOptionsExt;

use super::disk::BUFFER_BYTES;
use super::file_path;
use crate::control::{self, ending::Claim};
use crate::runtime::console::{self, Stream};
use crate::runtime::{Bytes, Error, Result, Value, builtins};

thread_local! {
    static HELD: RefCell<Vec<std::fs::File>> = const { RefCell::new(Vec::new()) };
}

fn hold(handle: impl Into<OwnedFd>) -> Value {
    let handle = handle.into();
    let number = Value::int(handle.as_raw_fd().into());
    HELD.with_borrow_mut(|held| held.push(handle.into()));
    number
}

pub(super) fn take(number: i64) -> io::Result<std::fs::File> {
    HELD.with_borrow_mut(|held| {
        let place = held.iter().position(|file| i64::from(file.as_raw_fd()) == number);
        place.map(|place| held.swap_remove(place)).ok_or_else(|| io::Error::from_raw_os_error(libc::EBADF))
    })
}

fn borrow<T>(number: i64, action: impl FnOnce(&mut std::fs::File) -> io::Result<T>) -> io::Result<T> {
    let mut file = take(number)?;
    let outcome = action(&mut file);
    hold(file);
    outcome
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Creates a file that only its owner can read, and gives its number.
    fn _create_private(path: &Value) -> Result<Value> {
        let path = file_path(path)?;
        let created = std::fs::File::options().read(true).write(true).create_new(true).mode(0o600).open(&path);
        created.map(hold).map_err(|error| Error::about_file(error, &path))
    }

    /// Marks a temporary file or folder for removal when the program ends.
    fn _remove_at_exit(path: &str) {
        std::mem::forget(Claim::path(path.as_ref()));
    }

    /// The numbers of a new pipe's reading and writing ends.
    fn pipe() -> Result<(Value, Value)> {
        Ok(io::pipe().map(|(reader, writer)| (hold(reader), hold(writer)))?)
    }

    /// Closes the file of this number.
    fn close(fd: i64) -> Result<()> {
        Ok(take(fd).map(drop)?)
    }

    /// Up to `length` bytes from the file of this number.
    fn read(fd: i64, length: usize) -> Result<Value> {
        let mut data = vec![0; length.min(BUFFER_BYTES << 8)];
        // A signal's handler may use the number during the wait.
        let waited_for = borrow(fd, |file| file.try_clone())?;
        control::await_input(waited_for.as_fd())?;
        let count = borrow(fd, |file| file.read(&mut data))?;
        Ok(Value::bytes(data[..count].to_vec()))
    }

    /// Writes to the file of this number, and gives the count of bytes.
    fn write(fd: i64, data: &Bytes) -> Result<Value> {
        let data = data.data.borrow();
        match fd {
            1 => console::write_bytes(Stream::Output, &data)?,
            2 => console::write_bytes(Stream::Errors, &data)?,
            _ => return Ok(Value::size(borrow(fd, |file| file.write(&data))?)),
        }
        Ok(Value::size(data.len()))
    }
);
