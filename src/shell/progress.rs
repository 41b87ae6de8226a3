//! The line on which a terminal shows the progress of a long run.
//!
//! It is drawn only on an empty row. The cursor stays on that row, short of the edge, so that the line can still be
//! erased after the terminal has echoed `^C`.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::streams;
use crate::Interrupter;
use crate::session::{Progress, ending};

const REDRAW_PERIOD: Duration = Duration::from_millis(100);
/// Output that comes more often shows well enough that the run is alive.
const QUIET_TIME: Duration = Duration::from_millis(700);
const ERASE: &str = "\r\x1b[K";
const BAR_COLUMNS: usize = 12;
const SPARE_COLUMNS: usize = 4;

/// The row that the cursor is on.
pub struct Row {
    /// The progress line, or nothing.
    drawn: String,
    /// When the script last wrote or read.
    last_used: Instant,
    is_half_written: bool,
}

/// Set only where progress is shown.
static ROW: OnceLock<Mutex<Row>> = OnceLock::new();

/// A prompt begins each run on an empty row.
pub fn start(interrupter: Interrupter, has_prompt: bool) {
    let is = |name, value: &str| std::env::var_os(name).is_some_and(|it| it == value);
    if !io::stderr().is_terminal() || is("TERM", "dumb") || is("SBX_PROGRESS", "0") {
        return;
    }
    let _ = ROW.set(Mutex::new(Row { drawn: String::new(), last_used: Instant::now(), is_half_written: false }));
    // Without the thread there is no progress, and no other harm.
    let _ = std::thread::Builder::new().stack_size(128 << 10).spawn(move || {
        loop {
            std::thread::sleep(REDRAW_PERIOD);
            // The progress is read under the lock, so none is drawn after the erasure that ends a run.
            let Some(mut row) = row() else { return };
            match interrupter.progress().filter(|progress| row.is_free(progress, has_prompt)) {
                Some(progress) if !interrupter.is_pending() => row.show(line(&progress)),
                _ => row.show(String::new()),
            }
        }
    });
}

fn row() -> Option<MutexGuard<'static, Row>> {
    ROW.get().map(|row| row.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Erases the line, which stays away while the result is held.
pub fn hide() -> Option<MutexGuard<'static, Row>> {
    hide_if(|| true)
}

/// Erases the line for good, as the process ends.
pub fn close() {
    ROW.get().inspect(|row| ending::seize(row, |row| row.show(String::new())));
}

/// The condition is looked at only where progress is shown.
pub fn hide_if(is_in_the_way: fn() -> bool) -> Option<MutexGuard<'static, Row>> {
    ROW.get().filter(|_| is_in_the_way())?;
    let mut row = row()?;
    row.show(String::new());
    Some(row)
}

impl Row {
    /// Takes note of what the script, or its user, has put on the terminal.
    pub fn note(&mut self, data: &[u8]) {
        if let Some(&last) = data.last() {
            (self.last_used, self.is_half_written) = (Instant::now(), last != b'\n');
        }
    }

    fn is_free(&self, progress: &Progress, has_prompt: bool) -> bool {
        let quiet = self.last_used.elapsed();
        let is_empty = !self.is_half_written || has_prompt && quiet > progress.elapsed;
        is_empty && quiet >= QUIET_TIME && streams::is_flushed()
    }

    fn show(&mut self, line: String) {
        if line == self.drawn {
            return;
        }
        self.drawn.clear();
        if terminal_is_ours() {
            let (dim, plain) =
                if streams::errors_have_colour() && !line.is_empty() { ("\x1b[2m", "\x1b[0m") } else { ("", "") };
            // A terminal that has gone away will fail the script's own output too.
            let _ = io::stderr().write_all(format!("{ERASE}{dim}{line}{plain}").as_bytes());
            self.drawn = line;
        }
    }
}

/// It is not in a background job, nor while a pager has it.
fn terminal_is_ours() -> bool {
    // SAFETY: system calls on plain integers and one live `termios`, for which all zeros are a valid value.
    unsafe {
        let (foreground, mut modes) = (libc::tcgetpgrp(libc::STDERR_FILENO), std::mem::zeroed::<libc::termios>());
        (foreground == -1 || foreground == libc::getpgrp())
            && libc::tcgetattr(libc::STDERR_FILENO, &mut modes) == 0
            && modes.c_lflag & libc::ICANON != 0
    }
}

fn columns() -> usize {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: a system call that writes one `winsize`, through a pointer to a live one.
    unsafe { libc::ioctl(libc::STDERR_FILENO, libc::TIOCGWINSZ, &mut size) };
    if size.ws_col == 0 { 80 } else { size.ws_col.into() }
}

fn line(progress: &Progress) -> String {
    let (mut line, room) = (progress.to_string(), columns().saturating_sub(SPARE_COLUMNS));
    if let Some(fraction) = progress.fraction {
        let bar = format!(" [{:<BAR_COLUMNS$}]", "#".repeat((fraction * BAR_COLUMNS as f64) as usize));
        if line.len() + bar.len() <= room {
            line += &bar;
        }
    }
    line.chars().take(room).collect()
}
