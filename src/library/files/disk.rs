//! Buffered writing that loses nothing.
//!
//! Scripts leave files unclosed, and a value may outlive its last use. So every writer is listed, and is flushed before
//! anything looks at the file system, when a run ends, and when the process does.

use std::cell::Cell;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, TryLockError, Weak};
use std::thread::{self, ThreadId};
use std::time::Duration;

use crate::runtime::{Error, Result};

pub const BUFFER_BYTES: usize = 64 << 10;

pub struct Disk {
    file: std::fs::File,
    pending: Vec<u8>,
    name: String,
}

static WRITERS: Mutex<Vec<(ThreadId, Weak<Mutex<Disk>>)>> = Mutex::new(Vec::new());
static TEMPORARY: Mutex<Vec<String>> = Mutex::new(Vec::new());
/// A forked child must not write its parent's buffers again.
static OWNER: OnceLock<u32> = OnceLock::new();

thread_local! {
    /// The failed write of a dropped file, until there is someone to tell.
    static UNREPORTED: Cell<Option<(io::Error, String)>> = const { Cell::new(None) };
}

pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch_exit() {
    OWNER.get_or_init(|| {
        // SAFETY: the handler is a plain function, which lives as long as the process.
        unsafe { libc::atexit(tidy_at_exit) };
        std::process::id()
    });
}

/// Takes a temporary file or folder that this process has made.
pub fn remove_at_exit(path: String) {
    watch_exit();
    lock(&TEMPORARY).push(path);
}

impl Disk {
    pub fn share(file: std::fs::File, name: String, is_written: bool) -> Arc<Mutex<Disk>> {
        let disk = Arc::new(Mutex::new(Disk { file, pending: Vec::new(), name }));
        if is_written {
            watch_exit();
            let mut writers = lock(&WRITERS);
            writers.retain(|(_, writer)| writer.strong_count() > 0);
            writers.push((thread::current().id(), Arc::downgrade(&disk)));
        }
        disk
    }

    pub fn write(&mut self, data: &[u8]) -> io::Result<()> {
        if self.pending.len() + data.len() > BUFFER_BYTES {
            self.flushed()?;
        }
        if data.len() > BUFFER_BYTES {
            return self.file.write_all(data);
        }
        self.pending.extend_from_slice(data);
        Ok(())
    }

    /// The file, with everything written so far in it.
    pub fn flushed(&mut self) -> io::Result<&mut std::fs::File> {
        let outcome = self.file.write_all(&self.pending);
        self.pending.clear();
        outcome.map(|()| &mut self.file)
    }

    fn flush_unattended(&mut self) {
        if let Err(error) = self.flushed() {
            let _ = UNREPORTED.try_with(|unreported| unreported.set(Some((error, self.name.clone()))));
        }
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        self.flush_unattended();
    }
}

/// Writes out all of this session's files, and reports a write that has failed unseen.
pub fn flush_files() -> Result<()> {
    let session = thread::current().id();
    let own: Vec<_> = lock(&WRITERS).iter().filter(|it| it.0 == session).filter_map(|it| it.1.upgrade()).collect();
    own.iter().for_each(|disk| lock(disk).flush_unattended());
    UNREPORTED.take().map_or(Ok(()), |(error, name)| {
        Err(Error::about_file(error, &name).with_hint("an earlier write to this file, which was not closed, failed"))
    })
}

/// Also covers a closed pipe and Ctrl-C, which end the process from another thread.
extern "C" fn tidy_at_exit() {
    if OWNER.get() != Some(&std::process::id()) {
        return;
    }
    for disk in lock(&WRITERS).iter().filter_map(|(_, writer)| writer.upgrade()) {
        // A writer that is stuck must not keep the process alive.
        for _ in 0..100 {
            match disk.try_lock() {
                Ok(mut disk) => drop(disk.flushed()),
                Err(TryLockError::Poisoned(_)) => {}
                Err(TryLockError::WouldBlock) => {
                    thread::sleep(Duration::from_millis(5));
                    continue;
                }
            }
            break;
        }
    }
    for path in lock(&TEMPORARY).iter() {
        let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
    }
}
