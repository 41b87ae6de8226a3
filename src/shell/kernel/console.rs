//! The session's console: what a cell prints, shows and asks for, as messages about its request.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use super::capture::{Capture, Decoder};
use super::outbox::{Channel, Letter, Outbox};
use super::wire::Request;
use crate::{Console, Display, Interrupter, Stream};

const INTERRUPT_PERIOD: Duration = Duration::from_millis(20);
/// What consoles answer when the user ends the input.
const END_OF_INPUT: &str = "\x04";

/// The request that output belongs to. It stays after its end, for child processes that go on.
#[derive(Default)]
pub struct Execution {
    pub request: Arc<Request>,
    pub count: usize,
    pub is_silent: bool,
    pub allows_input: bool,
    /// The plain text of the last value that was echoed.
    pub result: Option<String>,
    pub decoders: [Decoder; 2],
}

/// What the console shares with the threads around it.
pub struct Output {
    pub outbox: Arc<Outbox>,
    pub interrupter: OnceLock<Interrupter>,
    /// Whether the cell is waiting for the user.
    pub is_asking: AtomicBool,
    capture: Capture,
    execution: Mutex<Execution>,
}

impl Output {
    /// Takes over the standard streams of the process.
    pub fn start(outbox: Arc<Outbox>) -> io::Result<Arc<Output>> {
        let (capture, execution) = (Capture::start()?, Mutex::default());
        let output =
            Arc::new(Output { outbox, interrupter: OnceLock::new(), is_asking: false.into(), capture, execution });
        let watcher = output.clone();
        std::thread::Builder::new().spawn(move || {
            loop {
                watcher.capture.ready(true);
                drop(watcher.catch_up());
            }
        })?;
        Ok(output)
    }

    /// Passes on what child processes have written, so that it comes before whatever follows.
    pub fn catch_up(&self) -> MutexGuard<'_, Execution> {
        let mut execution = self.execution.lock().unwrap_or_else(PoisonError::into_inner);
        self.capture.drain(|stream, data| self.print(&mut execution, stream, data));
        execution
    }

    pub fn print(&self, execution: &mut Execution, stream: Stream, data: &[u8]) {
        if !execution.is_silent {
            let text = execution.decoders[usize::from(stream == Stream::Errors)].decode(data);
            self.outbox.print(stream, &execution.request, &text);
        }
    }
}

pub struct NotebookConsole {
    pub output: Arc<Output>,
    /// The messages of the stdin channel.
    pub answers: Receiver<Arc<Request>>,
}

impl NotebookConsole {
    fn await_answer(&self, question: &str) -> io::Result<String> {
        while !self.output.interrupter.get().is_some_and(Interrupter::is_pending) {
            match self.answers.recv_timeout(INTERRUPT_PERIOD) {
                // Not every client says which question it answers.
                Ok(answer) if answer.parent_header["msg_id"].as_str().is_none_or(|id| id == question) => {
                    match answer.content["value"].as_str() {
                        Some(END_OF_INPUT) => return Ok(String::new()),
                        Some(line) => return Ok(format!("{line}\n")),
                        None => {}
                    }
                }
                Ok(_) | Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Err(io::Error::other("the wait for input was cut short"))
    }
}

impl Console for NotebookConsole {
    fn write(&mut self, stream: Stream, text: &str) -> io::Result<()> {
        self.write_bytes(stream, text.as_bytes())
    }

    fn write_bytes(&mut self, stream: Stream, data: &[u8]) -> io::Result<()> {
        self.output.print(&mut self.output.catch_up(), stream, data);
        Ok(())
    }

    /// This precedes each child process, whose output would otherwise mix with that of the one before.
    fn flush(&mut self) -> io::Result<()> {
        drop(self.output.catch_up());
        Ok(())
    }

    fn shows_rich_output(&self) -> bool {
        true
    }

    fn display(&mut self, display: &Display) -> io::Result<()> {
        let mut execution = self.output.catch_up();
        if execution.is_silent {
            return Ok(());
        }
        let forms = display.forms.iter().map(|(kind, text)| {
            // JSON travels as itself, and all else as a string.
            let is_json = kind == "application/json" || kind.ends_with("+json");
            let structure = is_json.then(|| serde_json::from_str(text).ok()).flatten();
            (kind.clone(), structure.unwrap_or_else(|| json!(text)))
        });
        let mut content = json!({"data": Value::Object(forms.collect()), "metadata": {}});
        if display.is_result {
            content["execution_count"] = json!(execution.count);
            execution.result = Some(display.plain_text().into());
        }
        let kind = if display.is_result { "execute_result" } else { "display_data" };
        self.output.outbox.show(kind, &execution.request, content);
        Ok(())
    }

    fn clear_output(&mut self, wait: bool) -> io::Result<()> {
        let execution = self.output.catch_up();
        if !execution.is_silent {
            self.output.outbox.show("clear_output", &execution.request, json!({"wait": wait}));
        }
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<String> {
        let execution = self.output.catch_up();
        if !execution.allows_input {
            return Ok(String::new());
        }
        // These are late answers to questions that were interrupted.
        self.answers.try_iter().for_each(drop);
        let content = json!({"prompt": self.output.outbox.take_prompt(&execution.request), "password": false});
        let question = Letter::new(Channel::Stdin, "input_request", &execution.request, content);
        let id = question.id.clone();
        self.output.outbox.send(question);
        drop(execution);
        self.output.is_asking.store(true, Relaxed);
        let answer = self.await_answer(&id);
        self.output.is_asking.store(false, Relaxed);
        answer
    }
}
