//! Buffered writing that loses nothing.
//!
//! Scripts leave files unclosed, and a value may outlive its last use. So every writer is listed, and is flushed before
//! anything looks at the file system, when a run ends, and when the process does.

use std::cell::Cell;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError, Weak};
use std::thread::{self, ThreadId};

use crate::control::ending;
use crate::runtime::{Error, Result};

pub const BUFFER_BYTES: usize = 64 << 10;

pub struct Disk {
    file: std::fs::File,
    pending: Vec<u8>,
    name: String,
}

struct Writer {
    /// A forked child must not write its parent's buffers again.
    process: u32,
    session: ThreadId,
    disk: Weak<Mutex<Disk>>,
}

static WRITERS: Mutex<Vec<Writer>> = Mutex::new(Vec::new());

thread_local! {
    /// The failed write of a dropped file, until there is someone to tell.
    static UNREPORTED: Cell<Option<(io::Error, String)>> = const { Cell::new(None) };
}

pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Disk {
    pub fn share(file: std::fs::File, name: String, is_written: bool) -> Arc<Mutex<Disk>> {
        let disk = Arc::new(Mutex::new(Disk { file, pending: Vec::new(), name }));
        if is_written {
            ending::write_files_with(write_last);
            let mut writers = lock(&WRITERS);
            writers.retain(|writer| writer.disk.strong_count() > 0);
            writers.push(Writer {
                process: std::process::id(),
                session: thread::current().id(),
                disk: Arc::downgrade(&disk),
            });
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
    let own: Vec<_> =
        lock(&WRITERS).iter().filter(|it| it.session == session).filter_map(|it| it.disk.upgrade()).collect();
    for disk in &own {
        match disk.try_lock() {
            Ok(mut disk) => disk.flush_unattended(),
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner().flush_unattended(),
            // A signal's handler has interrupted a read, before which the file was written out.
            Err(TryLockError::WouldBlock) => {}
        }
    }
    UNREPORTED.take().map_or(Ok(()), |(error, name)| {
        Err(Error::about_file(error, &name).with_hint("an earlier write to this file, which was not closed, failed"))
    })
}

/// Writes out every session's files as the process ends, perhaps from another thread. They take no more after that.
fn write_last() {
    let process = std::process::id();
    let own: Vec<_> =
        lock(&WRITERS).iter().filter(|it| it.process == process).filter_map(|it| it.disk.upgrade()).collect();
    own.iter().for_each(|disk| ending::seize(disk, |disk| drop(disk.flushed())));
}
