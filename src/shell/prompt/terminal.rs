//! What the prompt asks of the terminal device itself.

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use crate::shell::streams;

/// The terminals that cannot move the cursor. The line editor has the same list.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];
const USUAL_COLUMNS: u16 = 80;
const FLOOD_BYTES: libc::c_int = 64;
const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l";

static FIRST_SETTINGS: OnceLock<libc::termios> = OnceLock::new();

pub fn remember_settings() {
    change_settings(|settings| _ = FIRST_SETTINGS.set(*settings));
}

/// Undoes what the line editor has done, if the process ends in the middle of an entry.
pub fn restore() {
    if let Some(first) = FIRST_SETTINGS.get() {
        change_settings(|settings| *settings = *first);
        if can_edit() {
            let _ = io::stdout().write_all(&[END_BRACKETED_PASTE, b"\n"].concat());
        }
    }
}

pub fn can_edit() -> bool {
    let name = std::env::var("TERM").unwrap_or_default();
    io::stdout().is_terminal() && !PLAIN_TERMINALS.iter().any(|plain| plain.eq_ignore_ascii_case(&name))
}

/// Moves to a new row unless the cursor is at the start of one, whoever wrote last: a child process, or the echo of
/// Ctrl-C. A row's worth of spaces wraps only if it did not begin in the first column.
pub fn start_row() -> io::Result<()> {
    if can_edit() {
        streams::write_output(&format!("{}\r\x1b[K", " ".repeat(columns().into())))?;
    }
    streams::flush()
}

fn columns() -> u16 {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the request fills in a `winsize`, or leaves it alone.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    if size.ws_col == 0 { USUAL_COLUMNS } else { size.ws_col }
}

/// Whether more input is waiting than anyone could have typed.
pub fn is_flooded() -> bool {
    let mut count: libc::c_int = 0;
    // SAFETY: the request fills in an `int`, or leaves it alone.
    unsafe { libc::ioctl(libc::STDIN_FILENO, libc::FIONREAD, &mut count) };
    count > FLOOD_BYTES
}

/// Whether there is input within that time. A signal ends the wait with an error.
pub fn await_input(milliseconds: Option<i32>) -> io::Result<bool> {
    let mut input = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
    // SAFETY: the list has the one entry that the call is told of.
    match unsafe { libc::poll(&mut input, 1, milliseconds.unwrap_or(-1)) } {
        ..0 => Err(io::Error::last_os_error()),
        ready => Ok(ready > 0),
    }
}

/// Makes that many tenths of a second without a key read as the end of the input. The line editor reads ahead into a
/// buffer of its own, so there is no other way to learn that a paste is over. It undoes this when it returns.
pub fn end_input_after(tenths: Option<u8>) {
    change_settings(|settings| {
        (settings.c_cc[libc::VMIN], settings.c_cc[libc::VTIME]) = tenths.map_or((1, 0), |tenths| (0, tenths));
    });
}

/// Keeps the device from gathering lines, which cuts long ones short, between two calls of the line editor.
pub fn without_device_editing<T>(work: impl FnOnce() -> T) -> T {
    let mut flags = 0;
    change_settings(|settings| {
        flags = settings.c_lflag;
        settings.c_lflag &= !(libc::ICANON | libc::ECHO);
    });
    let outcome = work();
    change_settings(|settings| settings.c_lflag = flags);
    outcome
}

fn change_settings(change: impl FnOnce(&mut libc::termios)) {
    // SAFETY: `termios` is plain numbers, and is given back only after the terminal has filled it in.
    unsafe {
        let mut settings: libc::termios = std::mem::zeroed();
        if libc::tcgetattr(libc::STDIN_FILENO, &mut settings) == 0 {
            change(&mut settings);
            libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &settings);
        }
    }
}
