//! A forked worker as a value, and its console.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, LineWriter, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{FromRawFd, RawFd};
use std::rc::{Rc, Weak};

use super::{_flush, LOOKOUT, descriptors};
use crate::control::ending::{self, Cause};
use crate::control::worker::{self, Worker};
use crate::library::files::flush_files;
use crate::runtime::console::{self, Console, Stream};
use crate::runtime::{NativeType, Object, Result, Value, builtins};

const STANDARD: [RawFd; 2] = [libc::STDOUT_FILENO, libc::STDERR_FILENO];
const LONGEST_LINE: usize = 64 << 10;

struct Named {
    worker: RefCell<Worker>,
    name: String,
}

struct Forked(Rc<Named>);

static FORKED: NativeType = NativeType::new("worker").methods(&[METHODS]);

impl Object for Forked {
    fn native_type(&self) -> &'static NativeType {
        &FORKED
    }
}

thread_local! {
    static STARTED: RefCell<Vec<Weak<Named>>> = const { RefCell::new(Vec::new()) };
}

/// Writes whole lines, so that those of several workers do not mix. It has no input. The standard library's streams
/// will not do, because they hold the parent's buffers and locks.
struct Lines(ManuallyDrop<[LineWriter<File>; 2]>);

impl Console for Lines {
    fn write(&mut self, stream: Stream, text: &str) -> io::Result<()> {
        self.write_bytes(stream, text.as_bytes())
    }

    fn write_bytes(&mut self, stream: Stream, data: &[u8]) -> io::Result<()> {
        self.0[usize::from(stream == Stream::Errors)].write_all(data)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.iter_mut().try_for_each(Write::flush)
    }
}

/// Lets go of what belongs to the parent's threads.
fn prepare(streams: &[RawFd]) {
    std::mem::forget(LOOKOUT.take());
    for (&stream, standard) in streams.iter().zip(STANDARD) {
        // SAFETY: a system call that takes plain integers. The standard descriptor stays open, with a new destination.
        unsafe { libc::dup2(stream, standard) };
    }
    // SAFETY: the standard descriptors are open, and these files are never dropped.
    let files = STANDARD.map(|standard| unsafe { File::from_raw_fd(standard) });
    let lines = files.map(|file| LineWriter::with_capacity(LONGEST_LINE, file));
    console::take_over(Box::new(Lines(ManuallyDrop::new(lines))));
    // This takes the lock on the list of files, while the start can still be repeated.
    let _ = flush_files();
}

builtins!(
    static METHODS: Builtins;

    /// The process's number.
    fn pid(this: &Forked) -> Value {
        Value::int(this.0.worker.borrow().id().into())
    }

    /// The name that it was started with.
    fn name(this: &Forked) -> String {
        this.0.name.clone()
    }

    /// The exit status, minus the signal that ended it, or `None` while it runs.
    fn status(this: &Forked) -> Option<Value> {
        this.0.worker.borrow_mut().status().map(|status| Value::int(status.into()))
    }

    /// Asks it to end in order.
    fn terminate(this: &Forked) -> Result<()> {
        Ok(this.0.worker.borrow_mut().terminate()?)
    }

    /// Kills it with all that it has started, and waits for it.
    fn kill(this: &Forked) {
        this.0.worker.borrow_mut().kill();
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Calls a function in a copy of this process, whose exit status it gives. `streams` is empty, or has the numbers
    /// of the files for its output and errors.
    fn _fork(function: &Value, name: &str, threads: usize, streams: Vec<Value>) -> Result<Forked> {
        let streams = descriptors(&streams)?;
        let work = || {
            let status = function.call(&[]).and_then(|status| status.extract::<i64>("a status"));
            _flush().and(status).map_or(1, |status| status as i32)
        };
        _flush()?;
        let worker = Worker::spawn(threads, || prepare(&streams), work)?;
        let named = Rc::new(Named { worker: worker.into(), name: name.into() });
        STARTED.with_borrow_mut(|started| {
            started.retain(|it| it.strong_count() > 0);
            started.push(Rc::downgrade(&named));
        });
        Ok(Forked(named))
    }

    /// This process's workers that still run.
    fn _living() -> Vec<Forked> {
        let is_living = |worker: &mut Worker| worker.is_ours() && worker.status().is_none();
        let started: Vec<_> = STARTED.with_borrow(|started| started.iter().filter_map(Weak::upgrade).collect());
        started.into_iter().filter(|it| is_living(&mut it.worker.borrow_mut())).map(Forked).collect()
    }

    /// Ends the process at once, if it is a worker.
    fn _leave(status: i64) {
        if worker::is_worker() {
            let _ = _flush();
            ending::end(Cause::Status(status as i32));
        }
    }
);
