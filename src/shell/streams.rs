//! The process's standard streams.
//!
//! Output is buffered, for scripts that print a million lines, and a thread flushes it soon after, so that what was
//! printed before a long computation is seen during it.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::syntax::LineDecoder;
use crate::{Console, Stream};

const FLUSH_DELAY: Duration = Duration::from_millis(15);
/// What a shell reports for a process that a closed pipe has ended.
const CLOSED_PIPE: i32 = 128 + libc::SIGPIPE;

static OUTPUT: LazyLock<Mutex<BufWriter<Stdout>>> = LazyLock::new(|| {
    // Without the thread, output still appears when the buffer is full and when a run ends.
    let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(keep_flushing);
    Mutex::new(BufWriter::with_capacity(64 << 10, io::stdout()))
});
static WRITTEN: Condvar = Condvar::new();
static IS_READING: AtomicBool = AtomicBool::new(false);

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
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(CLOSED_PIPE),
        _ => outcome,
    }
}

pub fn flush() -> io::Result<()> {
    end_if_closed(output().flush())
}

pub fn write_output(text: &str) -> io::Result<()> {
    write_output_bytes(text.as_bytes())
}

fn write_output_bytes(data: &[u8]) -> io::Result<()> {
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
    let flushed = flush();
    end_if_closed(io::stderr().write_all(data)).and(flushed)
}

/// The next line with its ending, or nothing at the end of the input.
pub fn read_line() -> io::Result<String> {
    static DECODER: Mutex<LineDecoder> = Mutex::new(LineDecoder::NEW);
    reading(|| DECODER.lock().unwrap_or_else(PoisonError::into_inner).read(&mut io::stdin().lock()))
}

fn read_line_bytes() -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    reading(|| io::BufRead::read_until(&mut io::stdin().lock(), b'\n', &mut line)).map(|_| line)
}

fn reading<T>(read: impl FnOnce() -> T) -> T {
    IS_READING.store(true, Relaxed);
    let outcome = read();
    IS_READING.store(false, Relaxed);
    outcome
}

pub fn is_reading() -> bool {
    IS_READING.load(Relaxed)
}

pub fn errors_have_colour() -> bool {
    let is_set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    io::stderr().is_terminal() && is_set("NO_COLOR").is_none() && is_set("TERM").is_none_or(|name| name != "dumb")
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
        flush()
    }

    fn read_line(&mut self) -> io::Result<String> {
        read_line()
    }

    fn read_bytes(&mut self) -> io::Result<Vec<u8>> {
        read_line_bytes()
    }
}
