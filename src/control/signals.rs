//! The process's signals, which belong to one session.
//!
//! The system's handler only writes the signal's number to a socket. A thread reads it there, and ends the process or
//! rings the session's alarm. The session's thread then runs the script's handler from its next [`check`](super::check),
//! and whatever was being computed goes on unless that handler raises.

use std::cell::Cell;
use std::io::{self, Read};
use std::os::fd::IntoRawFd;
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU8, AtomicU32, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use libc::c_int;

use super::ending::{self, Cause};
use super::{Control, SIGNALLED, lock};

/// By default these end a process, and do not mean that it is broken.
const ENDING: [c_int; 10] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGTERM,
    libc::SIGALRM,
    libc::SIGVTALRM,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGXCPU,
    libc::SIGXFSZ,
    libc::SIGPIPE,
];
/// A handler that returned from one of these would meet the same fault again.
const FAULTS: [c_int; 4] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL];
/// How long the session has to reach a `check` before the process ends without it.
const TIME_TO_HALT: Duration = Duration::from_millis(250);
/// `timeout` signals a process and then its group, and a shell passes on its terminal's hang-up. The second signal would
/// cut short the tidying that the first has begun, so within this time it counts as the same.
const ECHO_TIME: Duration = Duration::from_millis(500);
const COUNT: usize = 64;
/// No signal has this number. The handler gets it after a [`nudge`].
pub const NUDGE: c_int = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// What the system would do, but in order if that is to end the process.
    Default,
    Ignore,
    /// The running code is interrupted.
    Interrupt,
    /// The script's handler is called.
    Handle,
}

/// What the owner of the terminal has to see to.
pub enum Event {
    Interrupt,
    /// A signal awaits its handler, and the session has no run from which to call it.
    Unattended,
}

static ACTIONS: [AtomicU8; COUNT] = [const { AtomicU8::new(Action::Default as u8) }; COUNT];
/// A bit for each signal whose handler is due.
static PENDING: AtomicU64 = AtomicU64::new(0);
static IS_ENDING: AtomicBool = AtomicBool::new(false);
static HAS_HALTED: AtomicBool = AtomicBool::new(false);
/// The process that listens, its end of the socket, and its session.
static PROCESS: AtomicU32 = AtomicU32::new(0);
static SOCKET: AtomicI32 = AtomicI32::new(-1);
static OWNER: Mutex<Option<Control>> = Mutex::new(None);

thread_local! {
    static HANDLER: Cell<Option<fn(c_int)>> = const { Cell::new(None) };
    static IS_HELD: Cell<bool> = const { Cell::new(false) };
}

/// Gives the signals to the session of this control.
///
/// A forked child inherits the actions but not the thread, and drops every caught signal, which leaves its fate to its
/// parent. To have signals of its own it calls this again, with a new control.
pub fn listen(control: Control, mut tell: impl FnMut(Event) + Send + 'static) -> io::Result<()> {
    let (mut reader, writer) = UnixStream::pair()?;
    writer.set_nonblocking(true)?;
    *lock(&OWNER) = Some(control.clone());
    PENDING.store(0, SeqCst);
    IS_ENDING.store(false, SeqCst);
    std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        let (mut number, mut last_handled) = ([0], None::<(c_int, Instant)>);
        while reader.read_exact(&mut number).is_ok() {
            let signal = c_int::from(number[0]);
            if last_handled.is_some_and(|(last, time)| last == signal && time.elapsed() < ECHO_TIME) {
                // The handler may have put the default action back.
                IS_ENDING.store(false, SeqCst);
                continue;
            }
            if matches!(signal, libc::SIGTERM | libc::SIGHUP) {
                last_handled = Some((signal, Instant::now()));
            }
            match act_on(signal, &control) {
                Action::Interrupt => tell(Event::Interrupt),
                Action::Handle if !control.is_running() => tell(Event::Unattended),
                _ if signal == NUDGE => tell(Event::Unattended),
                _ => {}
            }
        }
    })?;
    SOCKET.store(writer.into_raw_fd(), SeqCst);
    if PROCESS.swap(std::process::id(), SeqCst) != 0 {
        return Ok(());
    }
    ENDING.into_iter().try_for_each(|signal| match signal {
        libc::SIGINT => set_action(signal, Action::Interrupt),
        // A write beyond the limit on file sizes then fails like any other. Child programs get the default back.
        libc::SIGXFSZ if !is_ignored(signal) => install(signal, Action::Ignore, catcher()),
        // As under `nohup`.
        _ if is_ignored(signal) => set_action(signal, Action::Ignore),
        _ => set_action(signal, Action::Default),
    })
}

fn catcher() -> libc::sighandler_t {
    extern "C" fn catch(signal: c_int) {
        if std::process::id() == PROCESS.load(SeqCst) {
            IS_ENDING.fetch_or(action(signal) == Action::Default, SeqCst);
            // SAFETY: a system call that a handler may make, which reads one live byte. The socket is never closed.
            unsafe { libc::write(SOCKET.load(SeqCst), [signal as u8].as_ptr().cast(), 1) };
        }
    }
    catch as extern "C" fn(c_int) as libc::sighandler_t
}

/// Does all that needs no terminal.
fn act_on(signal: c_int, control: &Control) -> Action {
    let action = action(signal);
    if action == Action::Default && ENDING.contains(&signal) {
        halt_session(control);
        ending::end(Cause::Signal(signal));
    }
    // The script may have chosen another action since the signal was caught.
    IS_ENDING.store(false, SeqCst);
    if action == Action::Handle {
        ring(signal, control);
    }
    action
}

fn ring(signal: c_int, control: &Control) {
    PENDING.fetch_or(1 << signal, SeqCst);
    control.0.alarm.raise(SIGNALLED);
}

/// Has a session call its handler for no signal, even between runs. A true signal at the same time takes its place.
pub fn nudge(control: &Control) {
    control.0.alarm.raise(SIGNALLED);
    if !control.is_running() && control.enter(are_ours) {
        // SAFETY: a system call that reads one live byte. The socket is never closed.
        unsafe { libc::write(SOCKET.load(SeqCst), [NUDGE as u8].as_ptr().cast(), 1) };
    }
}

/// Stops the script between two of its steps, so that it is not in the middle of a line or of making a file.
fn halt_session(control: &Control) {
    IS_ENDING.store(true, SeqCst);
    control.0.alarm.raise(SIGNALLED);
    ending::wait_until(TIME_TO_HALT, || HAS_HALTED.load(SeqCst) || !control.is_running());
}

/// Never returns if a signal is ending the process, so that its status is that of the signal.
pub fn yield_to_ending() {
    while IS_ENDING.load(SeqCst) {
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Whether the current session has the process's signals. One that is embedded in another program has not.
pub fn are_ours() -> bool {
    PROCESS.load(SeqCst) == std::process::id()
        && lock(&OWNER).as_ref().is_some_and(|owner| Arc::ptr_eq(&owner.0, &Control::current().0))
}

pub fn action(signal: c_int) -> Action {
    let code = ACTIONS.get(signal as usize).map_or(0, |code| code.load(SeqCst));
    [Action::Default, Action::Ignore, Action::Interrupt, Action::Handle][usize::from(code)]
}

pub fn set_action(signal: c_int, action: Action) -> io::Result<()> {
    match action {
        _ if !(1..COUNT as c_int).contains(&signal) || FAULTS.contains(&signal) => {
            Err(io::Error::from_raw_os_error(libc::EINVAL))
        }
        Action::Ignore => install(signal, action, libc::SIG_IGN),
        Action::Default if !ENDING.contains(&signal) => install(signal, action, libc::SIG_DFL),
        _ => install(signal, action, catcher()),
    }
}

fn install(signal: c_int, action: Action, handler: libc::sighandler_t) -> io::Result<()> {
    // SAFETY: zeros are a valid `sigaction` with an empty mask, and the handler is a constant or `catcher`'s.
    let status = unsafe {
        let mut request: libc::sigaction = std::mem::zeroed();
        (request.sa_sigaction, request.sa_flags) = (handler, libc::SA_RESTART);
        libc::sigaction(signal, &request, std::ptr::null_mut())
    };
    if status != 0 {
        return Err(io::Error::last_os_error());
    }
    ACTIONS[signal as usize].store(action as u8, SeqCst);
    Ok(())
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: a system call that writes one `sigaction`, for which zeros are valid.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut present) == 0 && present.sa_sigaction == libc::SIG_IGN
    }
}

/// Sends a signal. One that the session sends itself is acted on by its very next `check`.
pub fn send(process: libc::pid_t, signal: c_int) -> io::Result<()> {
    let is_own = process == std::process::id() as libc::pid_t;
    match action(signal) {
        Action::Interrupt if is_own => Control::current().interrupt(),
        Action::Handle if is_own => ring(signal, &Control::current()),
        Action::Default if is_own && ENDING.contains(&signal) => ending::end(Cause::Signal(signal)),
        // SAFETY: a system call that takes plain integers.
        _ if unsafe { libc::kill(process, signal) } != 0 => return Err(io::Error::last_os_error()),
        _ => {}
    }
    Ok(())
}

/// Makes this the thread that calls handlers. One that fails interrupts the current control.
pub fn handle_with(handler: fn(c_int)) {
    HANDLER.set(Some(handler));
}

/// Runs `work`, during which this thread neither calls a handler nor halts.
#[inline]
pub fn hold<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_HELD.set(self.0);
        }
    }
    let _restore = Restore(IS_HELD.replace(true));
    work()
}

/// Calls the handlers that are due, if this is the thread and the moment for it.
pub(super) fn attend(control: &Control) {
    let Some(handler) = HANDLER.get().filter(|_| !IS_HELD.get()) else { return };
    if IS_ENDING.load(SeqCst) {
        HAS_HALTED.store(true, SeqCst);
        yield_to_ending();
    }
    while control.0.alarm.reasons() == SIGNALLED {
        control.0.alarm.clear(SIGNALLED);
        let signal = (1..COUNT as c_int).find(|signal| PENDING.load(SeqCst) >> signal & 1 == 1).unwrap_or(NUDGE);
        PENDING.fetch_and(!(1 << signal), SeqCst);
        handler(signal);
        if PENDING.load(SeqCst) != 0 {
            control.0.alarm.raise(SIGNALLED);
        }
    }
}
