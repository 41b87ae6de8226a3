//! The public interface: a session that runs source text.

mod cell;
#[cfg(test)]
mod cell_tests;
mod failure;
mod inspection;
pub(crate) mod transcript;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::rc::Rc;
use std::sync::mpsc;

pub use cell::Echo;
pub use failure::{Failure, Frame};

pub use crate::control::heap::Allocator;
use crate::control::{self, Control, heap};
pub(crate) use crate::control::{Progress, await_input, await_input_or_signal, ending, signals};
use crate::library;
pub use crate::library::inspection::{Candidate, CandidateKind, Completions};
pub use crate::runtime::console::{Console, Display, Stream};
use crate::runtime::jit::{self, Policy};
use crate::runtime::{self, Dict, Mode, Source, console, error};
use crate::syntax::{self, Dialect};

/// How a session starts. Make one with `Settings::default()`, and set its fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// What scripts find in `sys.argv`.
    pub arguments: Vec<String>,
    /// The memory budget of the process in bytes. By default, a share of what the machine allows.
    pub memory: Option<usize>,
    /// Which values [`Session::run_cell`] echoes.
    pub echo: Echo,
    /// Whether a huge value is echoed in short, with its size.
    pub shorten_echo: bool,
    /// Whether hot functions and loops run as instructions too, and never as machine code.
    pub no_jit: bool,
    /// Whether code is compiled after its first few runs, which serves to test the compiler.
    pub(crate) compiles_eagerly: bool,
}

type Job = Box<dyn FnOnce(&Rc<Dict>) + Send>;

/// An interpreter with its variables, which outlive any error.
///
/// It works on a thread of its own, whose stack is large enough for deeply nested programs and data.
pub struct Session {
    jobs: mpsc::Sender<Job>,
    control: Control,
    echo: Echo,
    cell_count: usize,
}

/// Stops what a session is running, from any thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Control);

impl Interrupter {
    /// The running code raises `KeyboardInterrupt`.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }

    /// Whether the running code has been told to stop or been sent a signal, and has yet to notice.
    pub(crate) fn is_pending(&self) -> bool {
        self.0.is_signalled() || self.0.check().is_err()
    }

    /// How far the run has come, once it has lasted a second.
    pub(crate) fn progress(&self) -> Option<Progress> {
        self.0.progress()
    }
}

/// For a process in which no session has the signals. Ctrl-C ends it too, with this status.
pub(crate) fn end_in_order_on_signals(status: u8) -> io::Result<()> {
    signals::listen(Control::new(None), move |_| ending::end(ending::Cause::Status(status.into())))
}

impl Session {
    pub fn new(settings: Settings, console: Box<dyn Console>) -> Session {
        let (jobs, queue) = mpsc::channel::<Job>();
        let control = Control::new(settings.memory);
        let own_control = control.clone();
        let serve = move || {
            control::mark_stack_base();
            runtime::install_host(&library::HOST);
            jit::set_policy(match settings {
                Settings { no_jit: true, .. } => Policy::Never,
                Settings { compiles_eagerly: true, .. } => Policy::Eagerly,
                _ => Policy::WhenHot,
            });
            console::install(console);
            library::interactive::shorten_echo(settings.shorten_echo);
            let globals = library::start_session(settings.arguments);
            control::reclaim_with(runtime::memory::reclaim);
            let work = || {
                queue.iter().for_each(|job| job(&globals));
                // Nobody is left to hear of a failure.
                let _ = library::run_exit_functions().and_then(|()| library::flush_files()).and(console::flush());
            };
            heap::keeping_blocks(|| own_control.enter(work));
            jit::discard_all();
            // Functions and their globals hold each other.
            let _ = globals.clear();
            runtime::empty_graveyard();
        };
        // If there is no thread, every run says so.
        let _ = std::thread::Builder::new().name("session".into()).stack_size(control::STACK_BYTES).spawn(serve);
        Session { jobs, control, echo: settings.echo, cell_count: 0 }
    }

    /// Runs a script file. A `.py` file has Python's operators, and a `.ipynb` file runs cell by cell.
    pub fn run_file(&mut self, path: &Path) -> Result<(), Failure> {
        let (given, whole) = (path.to_owned(), library::interactive::files::anchored(path));
        let outcome = self.perform(move |globals| library::run_main_file(&given, globals.clone()));
        outcome.map_err(|mut failure| {
            failure.rename(&whole.to_string_lossy(), &path.to_string_lossy());
            failure
        })
    }

    /// Runs a text as a script. Reports call it `name`.
    pub fn run(&mut self, name: &str, text: &str) -> Result<(), Failure> {
        self.run_text(name, text, 0, Mode::Script)
    }

    /// Runs a text as if typed at the prompt: the values of bare expressions are echoed. Reports call it `name`, and
    /// count its lines on from `lines_before`.
    pub fn enter(&mut self, name: &str, text: &str, lines_before: usize) -> Result<(), Failure> {
        self.run_text(name, text, lines_before, Mode::Interactive)
    }

    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.control.clone())
    }

    /// Gives this session the process's signals.
    pub(crate) fn take_signals(&self, tell: impl FnMut(signals::Event) + Send + 'static) -> io::Result<()> {
        signals::listen(self.control.clone(), tell)
    }

    /// A second handle, for another thread. Its work takes turns with this one's.
    pub(crate) fn attendant(&self) -> Session {
        Session { jobs: self.jobs.clone(), control: self.control.clone(), ..*self }
    }

    /// Calls the handlers of the signals that have come since the last run.
    pub(crate) fn call_handlers(&mut self) -> Result<(), Failure> {
        self.perform(|_| Ok(control::check()?))
    }

    /// Calls the functions that were given to `atexit`, which otherwise happens after the session is dropped.
    pub(crate) fn finish(&mut self) -> Result<(), Failure> {
        self.perform(|_| library::run_exit_functions())
    }

    fn run_text(&mut self, name: &str, text: &str, lines_before: usize, mode: Mode) -> Result<(), Failure> {
        let source = Source { name: name.into(), text: text.into(), dialect: Dialect::Sage, lines_before };
        self.perform(move |globals| {
            let source = Rc::new(source);
            let run = || runtime::run(runtime::compile(&source, mode, false)?, globals.clone(), None).map(drop);
            if mode == Mode::Script {
                return run();
            }
            // Nearly every piped statement is without a prompt, and some are megabytes long.
            let code = syntax::first_prompt(&source.text).map(|_| syntax::cell_code(&source.text));
            library::interactive::run_input(code.as_deref().unwrap_or(&source.text), false, globals, run)
        })
    }

    fn perform<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Rc<Dict>) -> runtime::Result<T> + Send + 'static,
    ) -> Result<T, Failure> {
        let (reply, outcome) = mpsc::sync_channel(1);
        // An interrupt that came while nothing ran is not meant for this work.
        self.control.resume();
        let job = move |globals: &Rc<Dict>| {
            let result = Control::current().watch(|| catch_unwind(AssertUnwindSafe(|| work(globals))));
            let result =
                result.unwrap_or_else(|_| Err(error!(SystemError, "sbx has a bug here; your variables are safe")));
            let result = runtime::Error::take_interrupting().map_or(result, Err);
            runtime::empty_graveyard();
            control::release_stack();
            let result = match (result, library::flush_files()) {
                (Err(error), Err(lost)) if !error.is(runtime::Exception::SystemExit) => {
                    Err(error.with_hint(format!("a write failed too: {}", lost.message())))
                }
                (result, flushed) => flushed.and(result),
            };
            let flushed = console::flush();
            let _ = reply
                .send(result.and_then(|value| flushed.map(|()| value)).map_err(|error| Failure::from_error(&error)));
        };
        let _ = self.jobs.send(Box::new(job));
        outcome.recv().unwrap_or_else(|_| Err(Failure::new("MemoryError", "no room for the session's thread".into())))
    }
}
