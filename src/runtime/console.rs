//! Where a session's output goes and its input comes from.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use super::{Dict, Result, Value};
use crate::control::{self, Control, signals};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Errors,
}

/// One thing to show, in several forms of which the console picks the best that it can.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Display {
    /// Pairs of a MIME type and a text. `text/plain` is always among them, and binary images are in base64.
    pub forms: Vec<(String, String)>,
    /// Whether this is the value of a bare expression, and not something shown in passing, as by `show`.
    pub is_result: bool,
}

impl Display {
    /// The `text/plain` form, which has no final line ending.
    pub fn plain_text(&self) -> &str {
        self.forms.iter().find(|(kind, _)| kind == "text/plain").map_or("", |(_, text)| text)
    }
}

/// A session's connection to its user.
pub trait Console: Send {
    fn write(&mut self, stream: Stream, text: &str) -> io::Result<()>;

    /// Output that need not be text.
    fn write_bytes(&mut self, stream: Stream, data: &[u8]) -> io::Result<()> {
        self.write(stream, &String::from_utf8_lossy(data))
    }

    /// Whether `display` can use more than plain text. If not, no other form is computed.
    fn shows_rich_output(&self) -> bool {
        false
    }

    /// Shows the value of a bare expression, or what a script gives to `show` or `display`.
    fn display(&mut self, display: &Display) -> io::Result<()> {
        self.write(Stream::Output, &format!("{}\n", display.plain_text()))
    }

    /// Takes back what the running cell has shown, at once or, with `wait`, when it next shows something.
    fn clear_output(&mut self, _wait: bool) -> io::Result<()> {
        Ok(())
    }

    /// Called when a run ends, and when the script asks for it.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// The next line of input with its line ending, or an empty string at the end.
    fn read_line(&mut self) -> io::Result<String> {
        Ok(String::new())
    }

    /// `read_line`, for input that need not be text.
    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        self.read_line().map(String::into_bytes)
    }
}

thread_local! {
    static CONSOLE: RefCell<Option<Box<dyn Console>>> = const { RefCell::new(None) };
    static FOLLOWED: RefCell<Option<Rc<Dict>>> = const { RefCell::new(None) };
}

pub fn install(console: Box<dyn Console>) {
    CONSOLE.set(Some(console));
}

/// For a forked process, which must not even drop its parent's console.
pub fn take_over(console: Box<dyn Console>) {
    std::mem::forget(CONSOLE.replace(Some(console)));
}

fn with_console<T: Default>(action: impl FnOnce(&mut dyn Console) -> io::Result<T>) -> Result<T> {
    // A value may write as it is dropped, after the console has gone with its thread.
    let act = || CONSOLE.try_with(|console| console.borrow_mut().as_mut().map(|it| action(it.as_mut())));
    // A signal's handler may want the console too.
    let outcome = signals::hold(act);
    Ok(outcome.ok().flatten().transpose()?.unwrap_or_default())
}

/// From now on, output goes to the `stdout` and `stderr` of these globals, which are those of `sys`.
pub fn follow(globals: Rc<Dict>) {
    FOLLOWED.set(Some(globals));
}

/// The file that a script has assigned to `sys.stdout` or `sys.stderr`.
pub fn redirection(stream: Stream) -> Option<Value> {
    let (name, original) = if stream == Stream::Output { ("stdout", "__stdout__") } else { ("stderr", "__stderr__") };
    FOLLOWED.with_borrow(|globals| {
        let globals = globals.as_ref()?;
        globals.get_str(name).filter(|file| !globals.get_str(original).is_some_and(|original| original.is(file)))
    })
}

/// Writes to the stream, or to the file that has taken its place.
pub fn write(stream: Stream, text: &str) -> Result<()> {
    match redirection(stream) {
        None => signals::hold(|| write_in_pieces(stream, text)),
        Some(Value::None) => Ok(()),
        Some(file) => file.call_method("write", &[text.into()]).map(drop),
    }
}

/// Whether forms other than plain text would reach the user.
pub fn shows_rich_output() -> Result<bool> {
    Ok(redirection(Stream::Output).is_none() && with_console(|console| Ok(console.shows_rich_output()))?)
}

/// Shows this on the console, or writes its plain text to the file that has taken the place of the output.
pub fn display(display: &Display) -> Result<()> {
    match redirection(Stream::Output) {
        None => with_console(|console| console.display(display)),
        Some(_) => write(Stream::Output, &format!("{}\n", display.plain_text())),
    }
}

pub fn clear_output(wait: bool) -> Result<()> {
    if redirection(Stream::Output).is_some() { Ok(()) } else { with_console(|console| console.clear_output(wait)) }
}

/// A terminal takes minutes over a huge text, so that can be interrupted.
fn write_in_pieces(stream: Stream, mut text: &str) -> Result<()> {
    const PIECE_BYTES: usize = 64 << 10;
    while text.len() > PIECE_BYTES {
        let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE_BYTES));
        with_console(|console| console.write(stream, piece))?;
        control::check()?;
        text = rest;
    }
    with_console(|console| console.write(stream, text))
}

/// Writes to the console itself.
pub fn write_bytes(stream: Stream, data: &[u8]) -> Result<()> {
    with_console(|console| console.write_bytes(stream, data))
}

pub fn flush() -> Result<()> {
    with_console(|console| console.flush())
}

/// A console gives up the wait for input with any error, once the run has to stop or a signal has come.
fn read<T: Default>(action: fn(&mut dyn Console) -> io::Result<T>) -> Result<T> {
    loop {
        let outcome = with_console(action);
        let is_signalled = Control::current().is_signalled();
        if outcome.is_ok() || control::check().map(|()| !is_signalled)? {
            return outcome;
        }
    }
}

pub fn read_bytes() -> Result<Vec<u8>> {
    read(|console| console.read_bytes())
}

/// The next line of `sys.stdin`, with its ending.
pub fn read_line() -> Result<String> {
    match FOLLOWED.with_borrow(|globals| globals.as_ref()?.get_str("stdin")) {
        Some(file) => file.call_method("readline", &[])?.str(),
        None => read(|console| console.read_line()),
    }
}
