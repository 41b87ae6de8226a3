//! Where a session's output goes and its input comes from.

use std::cell::RefCell;
use std::io;

use super::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Errors,
}

/// A session's connection to its user.
pub trait Console: Send {
    fn write(&mut self, stream: Stream, text: &str) -> io::Result<()>;

    /// Called when a run ends, and when the script asks for it.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// The next line of input with its line ending, or an empty string at the end.
    fn read_line(&mut self) -> io::Result<String> {
        Ok(String::new())
    }
}

thread_local! {
    static CONSOLE: RefCell<Option<Box<dyn Console>>> = const { RefCell::new(None) };
}

pub fn install(console: Box<dyn Console>) {
    CONSOLE.set(Some(console));
}

fn with_console<T: Default>(action: impl FnOnce(&mut dyn Console) -> io::Result<T>) -> Result<T> {
    Ok(CONSOLE.with_borrow_mut(|console| console.as_mut().map_or(Ok(T::default()), |it| action(it.as_mut())))?)
}

pub fn write(stream: Stream, text: &str) -> Result<()> {
    with_console(|console| console.write(stream, text))
}

pub fn flush() -> Result<()> {
    with_console(|console| console.flush())
}

pub fn read_line() -> Result<String> {
    with_console(|console| console.read_line())
}
