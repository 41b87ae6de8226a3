//! Waiting for files, either in the session's thread or while that thread does something else.

use std::io;
use std::os::fd::RawFd;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::{Control, HELPER_STACK_BYTES, signals};

/// The longest that one wait lasts, and the time after which a nudge that had no effect is repeated.
const PERIOD: Duration = Duration::from_millis(20);

/// Waits a moment at most, and tells of each reader and then each writer whether it can be used without waiting.
pub fn poll(readers: &[RawFd], writers: &[RawFd], patience: Duration) -> Vec<bool> {
    let wanted = readers.iter().map(|&fd| (fd, libc::POLLIN)).chain(writers.iter().map(|&fd| (fd, libc::POLLOUT)));
    let mut requests: Vec<_> = wanted.map(|(fd, events)| libc::pollfd { fd, events, revents: 0 }).collect();
    let milliseconds = patience.min(PERIOD).as_millis() as libc::c_int;
    // SAFETY: the pointer and the length are those of the vector. After a failure no file counts as ready.
    unsafe { libc::poll(requests.as_mut_ptr(), requests.len() as libc::nfds_t, milliseconds) };
    let ready: Vec<_> = requests.iter().map(|request| request.revents != 0).collect();
    if milliseconds == 0 && !ready.contains(&true) {
        std::thread::sleep(patience);
    }
    ready
}

/// A thread that nudges the session that made it whenever one of some files can be read.
pub struct Lookout(Sender<Vec<RawFd>>);

impl Lookout {
    pub fn start() -> io::Result<Lookout> {
        let (orders, inbox) = mpsc::channel();
        let (control, session) = (Control::current(), std::thread::current());
        let nudge = move || {
            signals::nudge(&control);
            session.unpark();
        };
        std::thread::Builder::new().stack_size(HELPER_STACK_BYTES).spawn(move || keep_watch(&inbox, nudge))?;
        Ok(Lookout(orders))
    }

    /// These take the place of the files before.
    pub fn watch(&self, files: Vec<RawFd>) {
        let _ = self.0.send(files);
    }
}

fn keep_watch(inbox: &Receiver<Vec<RawFd>>, nudge: impl Fn()) {
    let (mut files, mut rest) = (Vec::new(), Duration::ZERO);
    loop {
        match inbox.recv_timeout(if files.is_empty() { Duration::MAX } else { rest }) {
            Ok(latest) => (files, rest) = (latest, Duration::ZERO),
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) if poll(&files, &[], PERIOD).contains(&true) => {
                nudge();
                rest = PERIOD;
            }
            Err(RecvTimeoutError::Timeout) => rest = Duration::ZERO,
        }
    }
}
