//! Forked copies of a session, which run a script's tasks with signals, a budget and threads of their own.

use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsFd;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use libc::{c_int, pid_t};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::ending::{self, Cause, Claim};
use super::signals::{self, Event};
use super::{Control, HELPER_STACK_BYTES, Measure, Meter, family, is_readable};

/// A child that takes longer to start is stuck, and is replaced. Each further one gets twice the time.
const TIME_TO_START: Duration = Duration::from_secs(2);
const ATTEMPTS: u32 = 5;
const FAILED: c_int = 70;

/// How many threads the algorithms of a worker use. It is zero in any other process.
static THREADS: AtomicUsize = AtomicUsize::new(0);

/// Dropping this kills the process.
pub struct Worker {
    process: pid_t,
    parent: u32,
    /// The exit status, or minus the signal.
    status: Option<c_int>,
    /// Until it has been waited for. It may write to the terminal, so no progress is shown.
    running: Option<(Claim, Meter)>,
}

impl Worker {
    /// The child calls `prepare` and then `work`, which gives its exit status.
    ///
    /// Only the calling thread lives on in the child, so a lock that another held at that instant stays taken. The
    /// child's start takes each lock that it will need, the standard library's for new threads among them. If that
    /// hangs, no work has been done, and another child is forked.
    pub fn spawn(threads: usize, prepare: impl Fn(), work: impl FnOnce() -> c_int) -> io::Result<Worker> {
        let (parent, budget) = (std::process::id(), Control::current().budget());
        for attempt in 0..ATTEMPTS {
            let (mut started, mut announcer) = io::pipe()?;
            // SAFETY: `fork` keeps the allocator usable, and other locks are seen to as described above. The child
            // ends within this function, so it neither returns into the caller nor flushes the parent's buffers.
            let process = unsafe { libc::fork() };
            if process == 0 {
                let live = || -> io::Result<c_int> {
                    let control = settle(parent, budget, threads)?;
                    prepare();
                    let announce_and_work = move || {
                        announcer.write_all(&[0])?;
                        drop((started, announcer));
                        Ok(work())
                    };
                    control.enter(|| control.watch(announce_and_work))
                };
                let status = catch_unwind(AssertUnwindSafe(live)).ok().and_then(Result::ok);
                signals::yield_to_ending();
                ending::end(Cause::Status(status.unwrap_or(FAILED)));
            } else if process < 0 {
                return Err(io::Error::last_os_error());
            }
            drop(announcer);
            let running = Some((Claim::child(process as u32), Meter::start("workers", Measure::Silence)));
            let worker = Worker { process, parent, status: None, running };
            let deadline = Instant::now() + TIME_TO_START * (1 << attempt);
            while Instant::now() < deadline {
                if is_readable(started.as_fd(), TIME_TO_START / 8) {
                    let failure = |_| io::Error::other("a worker's process ended as it started");
                    return started.read_exact(&mut [0]).map(|()| worker).map_err(failure);
                }
            }
        }
        Err(io::Error::other("a worker's process does not start"))
    }

    pub fn id(&self) -> u32 {
        self.process as u32
    }

    /// A later worker inherits this value, but not the child.
    pub fn is_ours(&self) -> bool {
        self.parent == std::process::id()
    }

    /// The exit status or minus the signal, once the process has ended.
    pub fn status(&mut self) -> Option<c_int> {
        self.collect(libc::WNOHANG);
        self.status
    }

    fn collect(&mut self, options: c_int) {
        let mut status = 0;
        while self.status.is_none() && self.is_ours() {
            // SAFETY: a system call on our own child, which has not been waited for; `status` is live.
            self.status = match unsafe { libc::waitpid(self.process, &mut status, options) } {
                0 => return,
                -1 if io::Error::last_os_error().kind() == ErrorKind::Interrupted => continue,
                // The system keeps no status for a script that ignores `SIGCHLD`.
                -1 => Some(0),
                _ if libc::WIFSIGNALED(status) => Some(-libc::WTERMSIG(status)),
                _ => Some(libc::WEXITSTATUS(status)),
            };
            self.running = None;
        }
    }

    /// Asks the process to end in order.
    pub fn terminate(&mut self) -> io::Result<()> {
        if self.is_ours() && self.status().is_none() { signals::send(self.process, libc::SIGTERM) } else { Ok(()) }
    }

    /// Kills the process with all that it has started, and waits for it.
    pub fn kill(&mut self) {
        if self.is_ours() && self.status().is_none() {
            family::kill(self.id());
            self.collect(0);
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Replaces, in a new child, what depended on the parent's other threads.
fn settle(parent: u32, budget: usize, threads: usize) -> io::Result<Control> {
    ending::close_console_with(|| ());
    follow(parent)?;
    Control::current().0.alarm.clear(u8::MAX);
    let control = Control::new(Some(budget));
    let interrupted = control.clone();
    signals::listen(control.clone(), move |event| {
        if matches!(event, Event::Interrupt) {
            interrupted.interrupt();
        }
    })?;
    THREADS.store(threads.max(1), Relaxed);
    // A worker's own worker is in a pool already. Its other threads are gone, so this one does all of their jobs.
    std::mem::forget(join_own_pool());
    drop(Claim::child(0));
    let _ = std::thread::Builder::new().stack_size(HELPER_STACK_BYTES).spawn(|| ())?.join();
    Ok(control)
}

/// Makes the process die with its parent.
fn follow(parent: u32) -> io::Result<()> {
    let is_orphan = move || std::os::unix::process::parent_id() != parent;
    #[cfg(target_os = "linux")]
    // SAFETY: a system call that takes plain integers.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
    }
    #[cfg(not(target_os = "linux"))]
    std::thread::Builder::new().stack_size(HELPER_STACK_BYTES).spawn(move || {
        while !is_orphan() {
            std::thread::sleep(Duration::from_millis(100));
        }
        ending::end(Cause::Status(FAILED))
    })?;
    if is_orphan() { Err(ErrorKind::BrokenPipe.into()) } else { Ok(()) }
}

pub fn is_worker() -> bool {
    THREADS.load(Relaxed) != 0
}

/// In a worker, rayon's global pool has no threads. So a thread that computes there makes a pool, and keeps the result
/// for as long as it does.
pub fn join_own_pool() -> Option<ThreadPool> {
    let threads = Some(THREADS.load(Relaxed)).filter(|&threads| threads > 0)?;
    ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build().ok()
}
