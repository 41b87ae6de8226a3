//! Ending the process in order, from any thread: files are written out, and no temporary file or child is left.
//!
//! All that is listed here carries the number of the process that listed it, so a forked child tidies only its own.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, Once, TryLockError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use super::{HELPER_STACK_BYTES, family, lock};

/// How long a lock that another thread holds is waited for.
const TIME_FOR_A_LOCK: Duration = Duration::from_millis(500);
/// After this the process ends, even if a write is stuck.
const TIME_TO_TIDY: Duration = Duration::from_secs(10);
/// The reader of the output may never take it.
const TIME_FOR_THE_CONSOLE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub enum Cause {
    Signal(libc::c_int),
    Status(i32),
}

#[derive(Clone, PartialEq)]
enum Leftover {
    Path(PathBuf),
    Child(u32),
}

static LEFTOVERS: Mutex<Vec<(u32, Leftover)>> = Mutex::new(Vec::new());
static WRITE_FILES: Mutex<Option<fn()>> = Mutex::new(None);
static CLOSE_CONSOLE: Mutex<Option<fn()>> = Mutex::new(None);

/// Something that the end of the process removes, unless this is dropped first.
pub struct Claim(Leftover);

impl Claim {
    /// A temporary file or folder, which goes however the process ends.
    pub fn path(path: &Path) -> Claim {
        Claim::new(Leftover::Path(path.to_owned()))
    }

    /// A child that has not been waited for. It goes, with its descendants, if the process ends through [`end`].
    pub fn child(process: u32) -> Claim {
        Claim::new(Leftover::Child(process))
    }

    fn new(leftover: Leftover) -> Claim {
        watch_exit();
        lock(&LEFTOVERS).push((std::process::id(), leftover.clone()));
        Claim(leftover)
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let mut leftovers = lock(&LEFTOVERS);
        if let Some(place) = leftovers.iter().rposition(|entry| entry.1 == self.0) {
            leftovers.remove(place);
        }
    }
}

/// Sets what writes out the open files, however the process ends.
pub fn write_files_with(write: fn()) {
    watch_exit();
    *lock(&WRITE_FILES) = Some(write);
}

/// Sets what writes out the last output and restores the terminal, if the process ends through [`end`].
pub fn close_console_with(close: fn()) {
    *lock(&CLOSE_CONSOLE) = Some(close);
}

fn watch_exit() {
    static WATCH: Once = Once::new();
    // SAFETY: the handler is a plain function, which lives as long as the process.
    WATCH.call_once(|| _ = unsafe { libc::atexit(tidy_files) });
}

fn own_leftovers() -> Vec<Leftover> {
    let process = std::process::id();
    lock(&LEFTOVERS).iter().filter(|entry| entry.0 == process).map(|entry| entry.1.clone()).collect()
}

extern "C" fn tidy_files() {
    let write = *lock(&WRITE_FILES);
    write.inspect(|write| write());
    for leftover in own_leftovers() {
        if let Leftover::Path(path) = leftover {
            let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        }
    }
}

/// Ends the process. No script code runs.
pub fn end(cause: Cause) -> ! {
    static ENDED: AtomicU32 = AtomicU32::new(0);
    if ENDED.swap(std::process::id(), SeqCst) == std::process::id() {
        loop {
            thread::park();
        }
    }
    let helper = || thread::Builder::new().stack_size(HELPER_STACK_BYTES);
    let _ = helper().spawn(move || {
        thread::sleep(TIME_TO_TIDY);
        die(cause)
    });
    // Children go first, because they may be writing to a temporary folder or holding up a pipe.
    let children =
        own_leftovers().into_iter().filter_map(|it| if let Leftover::Child(id) = it { Some(id) } else { None });
    family::dismiss(children.collect());
    tidy_files();
    let close = *lock(&CLOSE_CONSOLE);
    if let Some(Ok(closing)) = close.map(|close| helper().spawn(close)) {
        wait_until(TIME_FOR_THE_CONSOLE, || closing.is_finished());
    }
    die(cause)
}

fn die(cause: Cause) -> ! {
    // SAFETY: system calls that take plain integers.
    unsafe {
        match cause {
            Cause::Status(status) => libc::_exit(status),
            Cause::Signal(signal) => {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
                // The first process of a container survives its own signals.
                libc::_exit(128 + signal)
            }
        }
    }
}

pub(super) fn wait_until(limit: Duration, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() && start.elapsed() < limit {
        thread::sleep(Duration::from_millis(1));
    }
}

/// Does the last work on what a lock guards, and never gives it back. A holder that is stuck is not waited for.
pub fn seize<T>(shared: &Mutex<T>, work: impl FnOnce(&mut T)) {
    let mut guard: Option<MutexGuard<T>> = None;
    wait_until(TIME_FOR_A_LOCK, || {
        guard = match shared.try_lock() {
            Ok(guard) => Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        };
        guard.is_some()
    });
    if let Some(mut guard) = guard {
        work(&mut guard);
        std::mem::forget(guard);
    }
}
