//! The native part of `signal`, and the calls of a script's handlers and exit functions.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::c_int;

use super::importing;
use crate::control;
use crate::control::signals::{self, Action};
use crate::library::Exports;
use crate::runtime::{Dict, Result, Value, builtins, error, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

/// The position is the code that `signal.py` uses.
const ACTIONS: [Action; 4] = [Action::Default, Action::Ignore, Action::Interrupt, Action::Handle];

macro_rules! numbers {
    ($($name:ident)+) => { [$((stringify!($name), libc::$name)),+] };
}

unsafe extern "C" {
    fn setitimer(which: c_int, new: *const libc::itimerval, old: *mut libc::itimerval) -> c_int;
    fn getitimer(which: c_int, present: *mut libc::itimerval) -> c_int;
}

/// Calls the script's handler. What that raises comes out of the code that the signal has interrupted.
pub(super) fn call_handler(signal: c_int) {
    let call = || match signal {
        signals::NUDGE => super::parallel::attend(),
        _ => importing::import("signal")?.call_method("_dispatch", &[Value::int(signal.into())]),
    };
    // The builtin that is waiting for this call may have borrowed what the handler wants.
    let outcome = catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|_| {
        fail!(RuntimeError, "the handler of signal {signal} used a value that the interrupted operation was using")
    });
    if let Err(error) = outcome {
        error.interrupt();
    }
}

/// Calls what scripts have given to `atexit`, once.
pub fn run_exit_functions() -> Result<()> {
    importing::if_imported("atexit").map_or(Ok(()), |module| module.call_method("_run_exitfuncs", &[]).map(drop))
}

fn require_signals() -> Result<()> {
    if !signals::are_ours() {
        return Err(error!(ValueError, "signals belong to the program that runs this session")
            .with_hint("they can be used in scripts, at the prompt and in notebooks"));
    }
    Ok(())
}

fn narrow(number: i64) -> Result<c_int> {
    c_int::try_from(number).map_err(|_| error!(OverflowError, "{number} is too large for the system"))
}

/// The seconds until a timer rings, and between its later rings, before it is set to `new`.
fn timer(which: i64, new: Option<[f64; 2]>) -> Result<(Value, Value)> {
    let time = |seconds: f64| {
        let microseconds = (seconds.min(1e8) * 1e6).ceil() as i64;
        libc::timeval { tv_sec: (microseconds / 1_000_000) as _, tv_usec: (microseconds % 1_000_000) as _ }
    };
    let setting = |[delay, interval]: [f64; 2]| libc::itimerval { it_value: time(delay), it_interval: time(interval) };
    let (which, mut old) = (narrow(which)?, setting([0.0; 2]));
    // SAFETY: system calls that read and write one `itimerval` each, through pointers to live ones.
    let status = unsafe {
        match new {
            Some(new) => setitimer(which, &setting(new), &mut old),
            None => getitimer(which, &mut old),
        }
    };
    if status != 0 {
        return Err(io::Error::last_os_error().into());
    }
    let seconds = |time: libc::timeval| Value::float(time.tv_sec as f64 + time.tv_usec as f64 / 1e6);
    Ok((seconds(old.it_value), seconds(old.it_interval)))
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The system's number for each name.
    fn _numbers() -> Dict {
        let table = Dict::new();
        let named = numbers!(
            SIGHUP SIGINT SIGQUIT SIGILL SIGTRAP SIGABRT SIGBUS SIGFPE SIGKILL SIGUSR1 SIGSEGV SIGUSR2 SIGPIPE SIGALRM
            SIGTERM SIGCHLD SIGCONT SIGSTOP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGXCPU SIGXFSZ SIGVTALRM SIGPROF SIGWINCH
            SIGIO SIGSYS
        );
        named.into_iter().for_each(|(name, number)| table.set_str(name, Value::int(number.into())));
        table
    }

    /// The code of what a signal does.
    fn _action(signal: i64) -> Result<Value> {
        Ok(Value::size(signals::action(narrow(signal)?) as usize))
    }

    /// Sets what a signal does, by its code.
    fn _set_action(signal: i64, code: usize) -> Result<()> {
        require_signals()?;
        let Some(&action) = ACTIONS.get(code) else { fail!(ValueError, "{code} is not the code of an action") };
        Ok(signals::set_action(narrow(signal)?, action)?)
    }

    /// Sends a signal to a process.
    fn _send(process: i64, signal: i64) -> Result<()> {
        require_signals()?;
        signals::send(narrow(process)?, narrow(signal)?)?;
        Ok(control::check()?)
    }

    /// Makes a timer send its signal after so many `seconds`, and then after each `interval`; zero stops it. Gives
    /// what `getitimer` would have given.
    #[name("setitimer")]
    fn set_timer(which: i64, seconds: f64, #[default(0.0)] interval: f64) -> Result<(Value, Value)> {
        if !(seconds >= 0.0 && interval >= 0.0) {
            fail!(ValueError, "a timer's times must not be negative");
        }
        if seconds == 0.0 && !signals::are_ours() {
            return Ok((Value::float(0.0), Value::float(0.0)));
        }
        require_signals().and_then(|()| timer(which, Some([seconds, interval])))
    }

    /// The seconds until a timer sends its signal, and its interval.
    #[name("getitimer")]
    fn get_timer(which: i64) -> Result<(Value, Value)> {
        timer(which, None)
    }
);
