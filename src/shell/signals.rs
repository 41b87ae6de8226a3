//! What signals do to a run from the command line, and how that run ends.

use std::time::{Duration, Instant};

use super::{INTERRUPTED, Outcome, progress, prompt, streams};
use crate::Session;
use crate::session::ending::{self, Cause};
use crate::session::signals::Event;

/// Away from the prompt, a second Ctrl-C within this time ends the process, whatever the script catches.
const IMPATIENCE: Duration = Duration::from_millis(500);

/// Without this, a signal ends the process at once.
pub fn listen(session: &Session, has_prompt: bool) {
    ending::close_console_with(close_console);
    let (interrupter, attendant) = (session.interrupter(), session.attendant());
    let mut last: Option<Instant> = None;
    let _ = session.take_signals(move |event| match event {
        Event::Interrupt => {
            let is_repeated = last.replace(Instant::now()).is_some_and(|last| last.elapsed() < IMPATIENCE);
            if !has_prompt && is_repeated {
                ending::end(Cause::Status(INTERRUPTED.into()));
            } else if !has_prompt && streams::is_reading() {
                between_runs(&attendant, |_| Outcome::Exit(INTERRUPTED));
            } else {
                interrupter.interrupt();
            }
        }
        Event::Unattended => attend(&attendant),
    });
}

/// For a command that has no one session.
pub fn listen_without_session() {
    ending::close_console_with(close_console);
    let _ = crate::session::end_in_order_on_signals(INTERRUPTED);
}

/// Calls the handlers that are due while the session waits for its next input.
pub fn attend(session: &Session) {
    between_runs(session, |session| Outcome::report(session.call_handlers()));
}

/// The work has a thread of its own, so that further signals are heard.
fn between_runs(session: &Session, work: fn(&mut Session) -> Outcome) {
    let mut session = session.attendant();
    let _ = std::thread::Builder::new().spawn(move || {
        if let Outcome::Exit(status) = work(&mut session) {
            ending::end(Cause::Status(super::finish(&mut session, status).into()));
        }
    });
}

fn close_console() {
    progress::close();
    streams::close();
    prompt::restore_terminal();
}
