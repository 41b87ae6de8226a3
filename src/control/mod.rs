//! Interrupts, signals, time limits, progress and the memory budget, for every long loop.
//!
//! A session owns a thread, and that thread has a current [`Control`]. Code on it calls [`check`] and [`reserve`].
//! Code that fans out takes [`Control::current`] along to its workers.

mod alarm;
mod cgroup;
mod child;
pub mod ending;
pub mod family;
pub mod heap;
pub mod integers;
pub mod lookout;
mod memory;
mod progress;
pub mod signals;
mod stack;
pub mod worker;

use std::cell::{Cell, RefCell};
use std::fmt::{self, Write};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once, Weak};
use std::time::{Duration, Instant};

use alarm::Alarm;
pub use alarm::{alarm_address, is_calm};
pub use child::{Child, Fault};
use progress::{Activity, lock};
pub use progress::{Measure, Meter, Progress, credit};
pub use stack::{STACK_BYTES, check_stack, is_stack_shallow, mark_stack_base, release_stack};

/// Why a computation was given up. It never means that there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupted,
    /// The time given to [`Control::within`] is over.
    TimedOut,
    /// Going on would take more than this budget, in bytes.
    OutOfMemory(usize),
    /// The data is nested too deeply for the native stack.
    TooDeep,
}

/// Smaller requests are left to the watchdog, because measuring the process costs a system call.
const MEASURED_REQUEST: usize = 8 << 20;
const WATCH_PERIOD: Duration = Duration::from_millis(10);
const HELPER_STACK_BYTES: usize = 64 << 10;

const INTERRUPTED: u8 = 1;
const OVER_BUDGET: u8 = 2;
const OVERDUE: u8 = 4;
/// No reason to stop: the session's thread is to look at the signals.
const SIGNALLED: u8 = 8;

#[derive(Debug)]
struct State {
    alarm: Alarm,
    /// Zero until first needed, which keeps reading the machine's limits out of start-up.
    budget: AtomicUsize,
    /// What the process held after the last error, where that was over the budget.
    tolerated: AtomicUsize,
    activity: Mutex<Activity>,
    watchdog: Once,
}

/// A handle on one session's limits. It is cheap to clone and can be sent to other threads.
#[derive(Clone, Debug)]
pub struct Control(Arc<State>);

thread_local! {
    static CURRENT: RefCell<Control> = RefCell::new(Control::new(None));
    static RECLAIM: Cell<Option<fn()>> = const { Cell::new(None) };
}

impl Control {
    /// `budget` is in bytes; the default is a share of what the machine allows.
    pub fn new(budget: Option<usize>) -> Control {
        Control(Arc::new(State {
            alarm: Alarm::default(),
            budget: AtomicUsize::new(budget.map_or(0, |bytes| memory::within_address_space(bytes).max(1))),
            tolerated: AtomicUsize::new(0),
            activity: Mutex::default(),
            watchdog: Once::new(),
        }))
    }

    pub fn current() -> Control {
        CURRENT.with_borrow(Control::clone)
    }

    /// Runs `work` with this as the thread's current control.
    pub fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(self.clone());
        let result = work();
        CURRENT.set(outer);
        result
    }

    /// Runs `work` while a watchdog thread holds the process to the memory budget.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> T {
        self.0.watchdog.call_once(|| {
            let state = Arc::downgrade(&self.0);
            // Without the thread, `reserve` still refuses large requests.
            let _ = std::thread::Builder::new().stack_size(HELPER_STACK_BYTES).spawn(move || patrol(&state));
        });
        lock(&self.0.activity).started = Some(Instant::now());
        let result = work();
        lock(&self.0.activity).started = None;
        result
    }

    /// How far the work under [`Control::watch`] has come, once it has lasted a second. Safe to call from any thread.
    pub fn progress(&self) -> Option<Progress> {
        lock(&self.0.activity).progress(Instant::now())
    }

    fn is_running(&self) -> bool {
        lock(&self.0.activity).started.is_some()
    }

    /// Whether a signal waits for the session's thread, which should then give up any wait under [`signals::hold`].
    pub fn is_signalled(&self) -> bool {
        self.0.alarm.reasons() & SIGNALLED != 0
    }

    /// Makes every `check` fail until `resume`. Safe to call from any thread.
    pub fn interrupt(&self) {
        self.0.alarm.raise(INTERRUPTED);
    }

    /// Runs `work`, in which every `check` fails once `limit` has passed.
    pub fn within<T>(&self, limit: Duration, work: impl FnOnce() -> T) -> std::io::Result<T> {
        let (running, ended) = mpsc::channel::<()>();
        let control = self.clone();
        let timer = std::thread::Builder::new().stack_size(HELPER_STACK_BYTES).spawn(move || {
            let is_overdue = ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout);
            if is_overdue {
                control.0.alarm.raise(OVERDUE);
            }
            is_overdue
        })?;
        let result = work();
        drop(running);
        // Inside a signal's handler, the alarm may be that of the work around it.
        if timer.join().unwrap_or(true) {
            self.0.alarm.clear(OVERDUE);
        }
        Ok(result)
    }

    /// Forgets the last stop, once it has become an exception.
    pub fn resume(&self) {
        if self.0.alarm.clear(INTERRUPTED | OVER_BUDGET) & (INTERRUPTED | OVER_BUDGET) != 0 {
            // Variables outlive the error, and the user needs room to look at them and delete them.
            self.0.tolerated.store(memory::in_use() + self.budget() / 16, Relaxed);
        }
    }

    #[inline]
    pub fn check(&self) -> Result<(), Stop> {
        if self.0.alarm.reasons() != 0 { self.answer_alarm() } else { Ok(()) }
    }

    #[cold]
    fn answer_alarm(&self) -> Result<(), Stop> {
        if self.is_signalled() {
            signals::attend(self);
        }
        if self.0.alarm.reasons() & !SIGNALLED == OVER_BUDGET && fits_after_reclaiming(self.budget()) {
            self.0.alarm.clear(OVER_BUDGET);
        }
        match self.0.alarm.reasons() & !SIGNALLED {
            0 => Ok(()),
            alarm if alarm & INTERRUPTED != 0 => Err(Stop::Interrupted),
            OVERDUE => Err(Stop::TimedOut),
            _ => Err(Stop::OutOfMemory(self.budget())),
        }
    }

    /// Asks, before allocating, whether `bytes` more fit the budget.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        let is_tight = |rest| memory::exceeds(rest) && !fits_after_reclaiming(rest);
        if bytes >= MEASURED_REQUEST && self.budget().checked_sub(bytes).is_none_or(is_tight) {
            return Err(Stop::OutOfMemory(self.budget()));
        }
        Ok(())
    }

    /// Holds a forked process to the budget. What it inherited counts as its own, so ours is not added.
    pub fn check_child(&self, process: u32) -> Result<(), Stop> {
        let is_over = memory::resident(Some(process)).is_some_and(|held| held > self.budget());
        if is_over { Err(Stop::OutOfMemory(self.budget())) } else { Ok(()) }
    }

    pub fn budget(&self) -> usize {
        if self.0.budget.load(Relaxed) == 0 {
            self.0.budget.store(memory::default_budget(), Relaxed);
        }
        self.0.budget.load(Relaxed)
    }
}

/// Sets what this thread tries before it reports that memory has run out.
pub fn reclaim_with(reclaim: fn()) {
    RECLAIM.set(Some(reclaim));
}

fn fits_after_reclaiming(ceiling: usize) -> bool {
    // A destructor that it runs may check too.
    let Some(reclaim) = RECLAIM.take() else { return false };
    reclaim();
    RECLAIM.set(Some(reclaim));
    !memory::exceeds(ceiling)
}

fn patrol(state: &Weak<State>) {
    loop {
        std::thread::sleep(WATCH_PERIOD);
        let Some(control) = state.upgrade().map(Control) else { return };
        if control.is_running() {
            let budget = control.budget();
            let ceiling = control.0.tolerated.load(Relaxed).clamp(budget, budget.saturating_add(budget / 4));
            if control.0.alarm.reasons() & !SIGNALLED == 0 && memory::exceeds(ceiling) {
                control.0.alarm.raise(OVER_BUDGET);
            }
        }
    }
}

/// Fails when the current computation has to stop. It usually costs one load, that of [`is_calm`]. On a session's
/// thread it may call a script's signal handler.
#[inline]
pub fn check() -> Result<(), Stop> {
    #[cold]
    fn check_current() -> Result<(), Stop> {
        Control::current().check()
    }
    if is_calm() { Ok(()) } else { check_current() }
}

/// `to_string`, for a text that may be long.
pub fn text_of(value: &dyn fmt::Display) -> Result<String, Stop> {
    struct Watched(String, Result<(), Stop>);
    impl Write for Watched {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0.push_str(piece);
            self.1 = check();
            self.1.map_err(|_| fmt::Error)
        }
    }
    let mut text = Watched(String::new(), Ok(()));
    // The only error is the one that is kept.
    let _ = write!(text, "{value}");
    text.1.map(|()| text.0)
}

/// Waits until reading the file would not block.
pub fn await_input(file: BorrowedFd) -> Result<(), Stop> {
    while !is_readable(file, WATCH_PERIOD) {
        check()?;
    }
    Ok(())
}

/// Waits until reading the file would not block, and gives up for a signal too. For a wait under [`signals::hold`].
pub fn await_input_or_signal(file: BorrowedFd) -> Result<(), Stop> {
    while !is_readable(file, WATCH_PERIOD) {
        check()?;
        if Control::current().is_signalled() {
            return Err(Stop::Interrupted);
        }
    }
    Ok(())
}

fn is_readable(file: BorrowedFd, patience: Duration) -> bool {
    let mut request = libc::pollfd { fd: file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: a system call that updates one `pollfd`, through a pointer to a live one.
    unsafe { libc::poll(&mut request, 1, patience.as_millis() as libc::c_int) > 0 }
}

/// Asks, before allocating, whether `count` more items of type `T` fit the budget.
#[inline]
pub fn reserve<T>(count: usize) -> Result<(), Stop> {
    let bytes = count.saturating_mul(size_of::<T>());
    if bytes < MEASURED_REQUEST { Ok(()) } else { CURRENT.with_borrow(|control| control.reserve(bytes)) }
}

/// `Vec::push`, for a vector that may outgrow the budget.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Stop> {
    if items.len() == items.capacity() {
        reserve::<T>(items.len())?;
    }
    items.push(item);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interrupt_holds_until_resumed() {
        let control = Control::new(None);
        control.interrupt();
        assert_eq!(control.enter(check), Err(Stop::Interrupted));
        assert_eq!(check(), Ok(()));
        control.resume();
        assert_eq!(control.enter(check), Ok(()));
    }

    #[test]
    fn a_time_limit_holds_only_for_its_work() {
        let control = Control::new(None);
        let endless = || std::iter::repeat_with(|| control.check()).find_map(Result::err);
        assert_eq!(control.within(Duration::from_millis(1), endless).unwrap(), Some(Stop::TimedOut));
        assert_eq!(control.check(), Ok(()));
        assert_eq!(control.within(Duration::MAX, || control.check()).unwrap(), Ok(()));
    }

    #[test]
    fn requests_beyond_the_budget_are_refused() {
        let control = Control::new(Some(1 << 40));
        assert_eq!(control.enter(|| reserve::<u64>(1 << 24)), Ok(()));
        assert_eq!(control.enter(|| reserve::<u64>(usize::MAX)), Err(Stop::OutOfMemory(control.budget())));
    }
}
