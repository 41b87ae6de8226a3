//! The process's standard streams.
//!
//! Output is buffered, for scripts that print a million lines, and a thread flushes it soon after, so that what was
//! printed before a long computation is seen during it.

use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Stdout, Write};
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::progress;
use crate::session::ending::{self, Cause};
use crate::session::{await_input, await_input_or_signal};
use crate::syntax::LineDecoder;
use crate::{Console, Interrupter, Stream};

const BUFFER_BYTES: usize = 64 << 10;
const FLUSH_DELAY: Duration = Duration::from_millis(15);
/// What a shell reports for a process that a closed pipe has ended.
const CLOSED_PIPE: i32 = 128 + libc::SIGPIPE;

static OUTPUT: LazyLock<Mutex<BufWriter<Stdout>>> = LazyLock::new(|| {
    // Without the thread, output still appears when the buffer is full and when a run ends.
    let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(keep_flushing);
    Mutex::new(BufWriter::with_capacity(BUFFER_BYTES, io::stdout()))
});
static WRITTEN: Condvar = Condvar::new();
static IS_CLOSED: AtomicBool = AtomicBool::new(false);
static IS_READING: AtomicBool = AtomicBool::new(false);

/// Shows the progress of this session's long runs, if there is a terminal for it.
pub fn attach(interrupter: Interrupter, has_prompt: bool) {
    progress::start(interrupter, has_prompt);
}

fn output() -> MutexGuard<'static, BufWriter<Stdout>> {
    OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn keep_flushing() {
    loop {
        drop(WRITTEN.wait_while(output(), |output| output.buffer().is_empty()));
        std::thread::sleep(FLUSH_DELAY);
        // After an error the text stays in the buffer, and the script's own flush meets the error again.
        let _ = flush();
    }
}

/// Nobody is listening any more, so there is nothing to go on for and nothing to say.
fn end_if_closed(outcome: io::Result<()>) -> io::Result<()> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            IS_CLOSED.store(true, Relaxed);
            ending::end(Cause::Status(CLOSED_PIPE))
        }
        _ => outcome,
    }
}

pub fn flush() -> io::Result<()> {
    end_if_closed(output().flush())
}

/// Writes out the last output, as the process ends.
pub fn close() {
    if !IS_CLOSED.load(Relaxed) {
        let mut output = output();
        let _ = output.flush();
        std::mem::forget(output);
    }
}

pub fn is_flushed() -> bool {
    OUTPUT.try_lock().is_ok_and(|output| output.buffer().is_empty())
}

pub fn write_output(text: &str) -> io::Result<()> {
    write_output_bytes(text.as_bytes())
}

fn write_output_bytes(data: &[u8]) -> io::Result<()> {
    // What goes into a pipe may well come out on the terminal, as with `tee`.
    static MAY_BE_SEEN: LazyLock<bool> =
        LazyLock::new(|| !std::fs::metadata("/dev/stdout").is_ok_and(|it| it.is_file()));
    let mut row = progress::hide_if(|| *MAY_BE_SEEN);
    row.iter_mut().for_each(|row| row.note(data));
    let mut output = output();
    if output.buffer().is_empty() {
        WRITTEN.notify_one();
    }
    end_if_closed(output.write_all(data))
}

/// Writes to standard error, after all earlier output.
pub fn write_error(text: &str) -> io::Result<()> {
    write_error_bytes(text.as_bytes())
}

fn write_error_bytes(data: &[u8]) -> io::Result<()> {
    let mut row = progress::hide();
    row.iter_mut().for_each(|row| row.note(data));
    let flushed = flush();
    end_if_closed(io::stderr().write_all(data)).and(flushed)
}

fn given_up<T>(_: T) -> io::Error {
    io::Error::other("the wait for input was given up")
}

/// Standard input, for which a run waits only until it has to stop.
struct Input;

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let input = io::stdin();
        await_input(input.as_fd()).map_err(given_up)?;
        // The buffer is larger than the standard library's, which therefore keeps nothing back.
        input.lock().read(buffer)
    }
}

fn read<T: AsRef<[u8]>>(line_of: impl FnOnce(&mut BufReader<Input>) -> io::Result<T>) -> io::Result<T> {
    static INPUT: LazyLock<Mutex<BufReader<Input>>> =
        LazyLock::new(|| Mutex::new(BufReader::with_capacity(BUFFER_BYTES, Input)));
    static IS_ECHOED: LazyLock<bool> = LazyLock::new(|| io::stdin().is_terminal());
    let row = progress::hide_if(|| *IS_ECHOED);
    let mut input = INPUT.lock().unwrap_or_else(PoisonError::into_inner);
    // A signal's handler gets its turn only between lines, where giving up loses nothing.
    if input.buffer().is_empty() {
        await_input_or_signal(io::stdin().as_fd()).map_err(given_up)?;
    }
    let line = line_of(&mut input)?;
    if let Some(mut row) = row {
        row.note(line.as_ref());
    }
    Ok(line)
}

fn read_text() -> io::Result<String> {
    static DECODER: Mutex<LineDecoder> = Mutex::new(LineDecoder::NEW);
    read(|input| DECODER.lock().unwrap_or_else(PoisonError::into_inner).read(input))
}

/// Between runs: the next line with its ending, or nothing at the end of the input.
pub fn read_line() -> io::Result<String> {
    IS_READING.store(true, Relaxed);
    let outcome = read_text();
    IS_READING.store(false, Relaxed);
    outcome
}

/// Whether [`read_line`] is waiting.
pub fn is_reading() -> bool {
    IS_READING.load(Relaxed)
}

pub fn errors_have_colour() -> bool {
    io::stderr().is_terminal() && is_colour_wanted()
}

pub fn is_colour_wanted() -> bool {
    let is_set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    is_set("NO_COLOR").is_none() && is_set("TERM").is_none_or(|name| name != "dumb")
}

pub struct StandardStreams;

impl Console for StandardStreams {
    fn write(&mut self, stream: Stream, text: &str) -> io::Result<()> {
        self.write_bytes(stream, text.as_bytes())
    }

    fn write_bytes(&mut self, stream: Stream, data: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output => write_output_bytes(data),
            Stream::Errors => write_error_bytes(data),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let _row = progress::hide();
        flush()
    }

    fn read_line(&mut self) -> io::Result<String> {
        read_text()
    }

    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        read(|input| input.read_until(b'\n', &mut line).map(|_| line))
    }
}
