//! What the modules for tasks need of the system: processes, links between them, and storage that they share.

mod link;
mod process;
mod storage;

use std::cell::RefCell;
use std::os::fd::RawFd;
use std::time::Duration;

use super::importing;
use crate::control::lookout::{self, Lookout};
use crate::control::{self, signals};
use crate::library::files::flush_files;
use crate::library::{Exports, saving};
use crate::runtime::{Result, Value, builtins, console};

pub static EXPORTS: Exports = Exports {
    functions: &[FUNCTIONS, link::FUNCTIONS, process::FUNCTIONS, storage::FUNCTIONS, saving::MESSAGE_FUNCTIONS],
    types: &[],
};

thread_local! {
    static LOOKOUT: RefCell<Option<Lookout>> = const { RefCell::new(None) };
}

/// Serves the pools in the midst of other code, as a thread does in Python.
pub(super) fn attend() -> Result<Value> {
    importing::if_imported("_workers").map_or(Ok(Value::None), |module| module.call_method("attend", &[]))
}

fn descriptors(numbers: &[Value]) -> Result<Vec<RawFd>> {
    numbers.iter().map(|number| number.extract::<i64>("a file's number").map(|it| it as RawFd)).collect()
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Waits a moment at most, and tells of each reader and then each writer whether it can be used without waiting.
    fn _poll(readers: Vec<Value>, writers: Vec<Value>, seconds: f64) -> Result<Vec<bool>> {
        let patience = Duration::try_from_secs_f64(seconds.min(1.0)).unwrap_or_default();
        let ready = lookout::poll(&descriptors(&readers)?, &descriptors(&writers)?, patience);
        control::check()?;
        Ok(ready)
    }

    /// Has `_workers.attend` called whenever one of these files can be read.
    fn _watch(readers: Vec<Value>) -> Result<()> {
        let files = descriptors(&readers)?;
        LOOKOUT.with_borrow_mut(|lookout| {
            if lookout.is_none() {
                *lookout = Some(Lookout::start()?);
            }
            lookout.iter().for_each(|lookout| lookout.watch(files.clone()));
            Ok(())
        })
    }

    /// Writes out files and output, before another process acts on what this one has done.
    fn _flush() -> Result<()> {
        flush_files().and_then(|()| console::flush())
    }

    /// Whether what the process writes to its standard streams reaches the session's user.
    fn _owns_streams() -> bool {
        signals::are_ours()
    }

    /// Whether anything has asked for this module of the library yet.
    fn _is_loaded(path: &str) -> bool {
        importing::if_imported(path).is_some()
    }

    /// How many threads the algorithms use.
    fn _threads() -> Value {
        Value::size(rayon::current_num_threads())
    }
);
