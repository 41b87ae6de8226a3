//! Work in a forked process, for code that cannot be interrupted or held to a budget from within.

use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read};
use std::os::fd::{AsFd, AsRawFd};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use super::ending::Claim;
use super::{Control, HELPER_STACK_BYTES, Stop, is_readable, memory, signals};

const GAVE_UP: libc::c_int = 1;
const OVER_BUDGET: libc::c_int = 2;
const PANICKED: libc::c_int = 101;
const MEASURING_PERIOD: Duration = Duration::from_millis(10);

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    Stopped(Stop),
    /// What became of the process, as the rest of a sentence about it.
    Failed(String),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        Fault::Stopped(stop)
    }
}

/// A process that sends messages through a pipe. Dropping this ends it.
pub struct Child {
    /// `None` once the process has been waited for, when its number may go to another.
    process: Option<libc::pid_t>,
    claim: Option<Claim>,
    pipe: PipeReader,
    received: Vec<u8>,
    last_measured: Instant,
}

impl Child {
    /// Only the calling thread lives on in the child, so `work` must take no lock that other threads use.
    pub fn spawn(work: impl FnOnce(&mut PipeWriter) -> io::Result<()>) -> Result<Child, Fault> {
        let (pipe, mut writer) = io::pipe().map_err(cannot_start)?;
        let (parent, budget) = (std::process::id(), Control::current().budget());
        // SAFETY: the child runs only `work`, which shares no lock but the allocator's, and `fork` keeps that usable.
        // It leaves through `_exit`, so it never returns into the caller nor flushes the parent's buffers.
        match unsafe { libc::fork() } {
            -1 => Err(cannot_start(io::Error::last_os_error())),
            0 => {
                drop(pipe);
                let live =
                    || detach(parent, &writer).and_then(|()| keep_within(budget)).and_then(|()| work(&mut writer));
                let outcome = catch_unwind(AssertUnwindSafe(|| signals::hold(live)));
                // SAFETY: a system call that takes a plain integer.
                unsafe { libc::_exit(outcome.map_or(PANICKED, |result| result.map_or(GAVE_UP, |()| 0))) }
            }
            process => Ok(Child {
                process: Some(process),
                claim: Some(Claim::child(process as u32)),
                pipe,
                received: Vec::new(),
                last_measured: Instant::now(),
            }),
        }
    }

    /// The next `length` bytes, or `None` if they take longer than `patience`. It is an error if they never can come.
    pub fn receive(&mut self, length: usize, patience: Duration) -> Result<Option<Vec<u8>>, Fault> {
        self.check_limits()?;
        while self.received.len() < length {
            if !is_readable(self.pipe.as_fd(), patience) {
                return Ok(None);
            }
            let mut buffer = [0; 4096];
            match self.pipe.read(&mut buffer) {
                Ok(0) => return Err(self.end()),
                Ok(count) => self.received.extend_from_slice(&buffer[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Fault::Failed(format!("cannot be read from: {error}"))),
            }
        }
        Ok(Some(self.received.drain(..length).collect()))
    }

    fn check_limits(&mut self) -> Result<(), Fault> {
        let control = Control::current();
        control.check()?;
        if let Some(process) = self.process.filter(|_| self.last_measured.elapsed() >= MEASURING_PERIOD) {
            self.last_measured = Instant::now();
            control.check_child(process as u32)?;
        }
        Ok(())
    }

    /// Kills the process unless it has ended, waits for it, and says how it ended.
    fn end(&mut self) -> Fault {
        let mut status = 0;
        self.claim = None;
        if let Some(process) = self.process.take() {
            // SAFETY: system calls on our own child, which has not been waited for; `status` is live.
            unsafe {
                libc::kill(process, libc::SIGKILL);
                while libc::waitpid(process, &mut status, 0) == -1
                    && io::Error::last_os_error().kind() == ErrorKind::Interrupted
                {}
            }
        }
        Fault::Failed(match libc::WEXITSTATUS(status) {
            _ if libc::WIFSIGNALED(status) => format!("was ended by signal {}", libc::WTERMSIG(status)),
            OVER_BUDGET => return Stop::OutOfMemory(Control::current().budget()).into(),
            PANICKED => "panicked".to_string(),
            GAVE_UP => "gave up on an internal error".to_string(),
            _ => "ended without an answer".to_string(),
        })
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end();
    }
}

fn cannot_start(error: io::Error) -> Fault {
    Fault::Failed(format!("cannot be started: {error}"))
}

/// Where the parent cannot measure the child, the child measures itself.
fn keep_within(budget: usize) -> io::Result<()> {
    if memory::resident(None).is_none() {
        std::thread::Builder::new().stack_size(HELPER_STACK_BYTES).spawn(move || {
            while !memory::exceeds(budget) {
                std::thread::sleep(MEASURING_PERIOD);
            }
            // SAFETY: a system call that takes a plain integer.
            unsafe { libc::_exit(OVER_BUDGET) }
        })?;
    }
    Ok(())
}

/// Makes the child die with its parent, leave Ctrl-C to it, and let go of its terminal and files.
fn detach(parent: u32, pipe: &PipeWriter) -> io::Result<()> {
    let kept = pipe.as_raw_fd();
    // SAFETY: system calls that take plain integers. The owners of the closed descriptors never run in this process.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_IGN);
        for standard_stream in (0..3).filter(|&stream| stream != kept) {
            libc::close(standard_stream);
        }
        #[cfg(target_os = "linux")]
        {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            libc::syscall(libc::SYS_close_range, 3, kept.max(1) - 1, 0);
            libc::syscall(libc::SYS_close_range, kept + 1, libc::c_uint::MAX, 0);
        }
    }
    // The parent may have died before the request to follow it.
    if std::os::unix::process::parent_id() == parent { Ok(()) } else { Err(ErrorKind::BrokenPipe.into()) }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn await_byte(child: &mut Child) -> Result<u8, Fault> {
        loop {
            if let Some(bytes) = child.receive(1, MEASURING_PERIOD)? {
                return Ok(bytes[0]);
            }
        }
    }

    fn idle() -> io::Result<()> {
        std::thread::sleep(Duration::from_secs(60));
        Ok(())
    }

    #[test]
    fn every_early_end_is_an_error() {
        let failure = |work: fn() -> io::Result<()>| {
            let mut child = Child::spawn(|pipe| pipe.write_all(&[7]).and_then(|()| work())).unwrap();
            assert_eq!(await_byte(&mut child), Ok(7));
            await_byte(&mut child).unwrap_err()
        };
        let failed = |how: &str| Fault::Failed(how.into());
        assert_eq!(failure(|| Ok(())), failed("ended without an answer"));
        assert_eq!(failure(|| Err(ErrorKind::Other.into())), failed("gave up on an internal error"));
        assert_eq!(failure(|| std::panic::resume_unwind(Box::new(()))), failed("panicked"));
        // SAFETY: a system call that takes a plain integer.
        let crash = || Err(io::Error::from_raw_os_error(unsafe { libc::raise(libc::SIGKILL) }));
        assert_eq!(failure(crash), failed("was ended by signal 9"));
    }

    #[test]
    fn an_interrupt_ends_the_wait_and_dropping_ends_the_process() {
        let mut child = Child::spawn(|_| idle()).unwrap();
        let process = child.process.unwrap();
        let control = Control::new(None);
        control.interrupt();
        assert_eq!(control.enter(|| await_byte(&mut child)), Err(Fault::Stopped(Stop::Interrupted)));
        drop(child);
        // SAFETY: a system call that takes plain integers; signal zero only asks whether the process exists.
        assert_eq!(unsafe { libc::kill(process, 0) }, -1);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn the_child_is_held_to_the_budget() {
        let budget = 32 << 20;
        let mut child = Child::spawn(|_| {
            let _held = std::hint::black_box(vec![1u8; 2 * budget]);
            idle()
        });
        let outcome = Control::new(Some(budget)).enter(|| await_byte(child.as_mut().unwrap()));
        assert_eq!(outcome, Err(Fault::Stopped(Stop::OutOfMemory(budget))));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn the_child_dies_with_the_thread_that_started_it() {
        let start = || {
            let mut child = Child::spawn(|pipe| pipe.write_all(&[7]).and_then(|()| idle())).unwrap();
            assert_eq!(await_byte(&mut child), Ok(7));
            child
        };
        let mut orphan = std::thread::spawn(start).join().unwrap();
        assert_eq!(await_byte(&mut orphan), Err(Fault::Failed("was ended by signal 9".into())));
    }
}
