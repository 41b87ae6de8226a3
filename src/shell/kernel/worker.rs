//! Takes the requests of the shell channel in turn, and runs their cells.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Receiver;
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::console::{Execution, Output};
use super::history::{self, Cell};
use super::outbox::Channel;
use super::wire::Request;
use super::{progress, queries};
use crate::shell::{report, run_startup_file};
use crate::{Failure, Session, Stream, syntax};

/// A cell can fail before those that were sent with it have arrived. They count as queued until there is such a pause.
const STRAGGLERS: Duration = Duration::from_millis(50);
const MOST_STRAGGLERS: usize = 10_000;

pub struct Worker {
    session: Session,
    output: Arc<Output>,
    requests: Receiver<Arc<Request>>,
    is_ending: Arc<AtomicBool>,
    /// What was queued behind a cell that failed.
    doomed: VecDeque<Arc<Request>>,
    cells: Vec<Cell>,
    /// It runs with the first cell, under which its output and its errors can be seen.
    startup_file: Option<PathBuf>,
}

impl Worker {
    pub fn new(
        session: Session,
        output: Arc<Output>,
        requests: Receiver<Arc<Request>>,
        is_ending: Arc<AtomicBool>,
        startup_file: Option<PathBuf>,
    ) -> Worker {
        Worker { session, output, requests, is_ending, doomed: VecDeque::new(), cells: Vec::new(), startup_file }
    }

    /// Returns when the kernel is to end.
    pub fn serve(mut self) {
        self.answer_requests();
        // No cell is left under which to show a failure.
        let _ = self.session.finish();
    }

    fn answer_requests(&mut self) {
        let outbox = self.output.outbox.clone();
        loop {
            let is_doomed = !self.doomed.is_empty();
            let request = self.doomed.pop_front().or_else(|| self.requests.recv().ok());
            let Some(request) = request.filter(|_| !self.is_ending.load(Relaxed)) else { return };
            outbox.answer(Channel::Shell, &request, || self.reply_to(&request, is_doomed));
            if self.is_ending.load(Relaxed) {
                return;
            }
        }
    }

    fn reply_to(&mut self, request: &Arc<Request>, is_doomed: bool) -> Option<Value> {
        let content = &request.content;
        Some(match (request.kind(), content["code"].as_str()) {
            // With a count, JupyterLab would number the cell as if it had run.
            ("execute_request", _) if is_doomed => json!({"status": "aborted"}),
            ("execute_request", Some(code)) => self.execute(request, code),
            ("complete_request", Some(code)) => queries::complete(&mut self.session, code, content),
            ("inspect_request", Some(code)) => queries::inspect(&mut self.session, code, content),
            ("is_complete_request", Some(code)) => queries::is_complete(&mut self.session, code),
            ("execute_request" | "complete_request" | "inspect_request" | "is_complete_request", None) => {
                let mut reply = queries::refusal("TypeError", "the request's 'code' must be a string");
                reply["execution_count"] = json!(self.session.cell_count());
                reply
            }
            ("history_request", _) => json!({"status": "ok", "history": history::select(&self.cells, content)}),
            ("comm_info_request", _) => json!({"status": "ok", "comms": {}}),
            ("comm_open", _) => {
                // There are no targets, and the other side must not think that it has reached one.
                self.output.outbox.publish("comm_close", request, json!({"comm_id": content["comm_id"], "data": {}}));
                return None;
            }
            _ => return queries::on_any_channel(request, &self.is_ending),
        })
    }

    fn execute(&mut self, request: &Arc<Request>, code: &str) -> Value {
        let flag = |name: &str, default| request.content[name].as_bool().unwrap_or(default);
        let (is_silent, allows_input) = (flag("silent", false), flag("allow_stdin", true));
        let is_stored = !is_silent && flag("store_history", true) && !syntax::cell_code(code).trim().is_empty();
        let (count, output) = (self.session.cell_count() + usize::from(is_stored), self.output.clone());
        if !is_silent {
            output.outbox.publish("execute_input", request, json!({"code": code, "execution_count": count}));
        }
        let execution = Execution { request: request.clone(), count, is_silent, allows_input, ..Execution::default() };
        let earlier = std::mem::replace(&mut *output.catch_up(), execution);
        self.start_up();

        let mut run =
            || if is_stored { self.session.run_cell(code) } else { self.session.run_unrecorded(code, is_silent) };
        // A client that takes no input, such as nbconvert, has nobody watching.
        let is_watched = allows_input && !is_silent;
        let outcome = if is_watched { progress::show_during(&output, request, run) } else { run() };
        let result = output.catch_up().result.take();
        if is_stored {
            self.cells.push(Cell { code: code.into(), result });
        }

        let mut reply = match outcome {
            Ok(()) => json!({"status": "ok", "payload": [], "user_expressions": self.evaluate(request)}),
            // A script's `sys.exit()` is no reason to lose the notebook's variables.
            Err(failure) if failure.exit.is_some() && is_farewell(code) => {
                self.is_ending.store(true, Relaxed);
                json!({"status": "ok", "payload": [{"source": "ask_exit", "keepkernel": false}], "user_expressions": {}})
            }
            Err(failure) => {
                if !is_silent && flag("stop_on_error", true) {
                    let queued = std::iter::from_fn(|| self.requests.recv_timeout(STRAGGLERS).ok());
                    self.doomed.extend(queued.take(MOST_STRAGGLERS));
                }
                let error = describe(failure);
                if !is_silent {
                    output.outbox.publish("error", request, error.clone());
                }
                queries::failed(error)
            }
        };
        if is_silent {
            *output.catch_up() = earlier;
        }
        reply["execution_count"] = json!(count);
        reply
    }

    fn start_up(&mut self) {
        let complaint = match self.startup_file.take().map(|path| run_startup_file(&mut self.session, &path)) {
            None | Some(Ok(Ok(()))) => return,
            Some(Ok(Err(failure))) => report::render(&failure, false),
            Some(Err(error)) => format!("sbx: {error}\n"),
        };
        self.output.print(&mut self.output.catch_up(), Stream::Errors, complaint.as_bytes());
    }

    fn evaluate(&mut self, request: &Request) -> Map<String, Value> {
        let expressions = request.content["user_expressions"].as_object().into_iter().flatten();
        let mut value_of = |expression: &Value| match expression.as_str().map(|text| self.session.evaluate(text)) {
            Some(Ok(text)) => json!({"status": "ok", "data": {"text/plain": text}, "metadata": {}}),
            Some(Err(failure)) => queries::failed(describe(failure)),
            None => queries::refusal("TypeError", "an expression must be a string"),
        };
        expressions.map(|(name, expression)| (name.clone(), value_of(expression))).collect()
    }
}

/// Whether the cell is nothing but a call of `exit` or `quit`.
fn is_farewell(code: &str) -> bool {
    !code.trim().contains('\n') && matches!(code.split('(').next().map(str::trim), Some("exit" | "quit"))
}

fn describe(mut failure: Failure) -> Value {
    if let Some(status) = failure.exit {
        failure.message.extend(failure.message.is_empty().then(|| status.to_string()));
        failure.hints.push("the kernel goes on; a cell that is only exit() ends it".into());
    }
    // A terminal's greys and yellows cannot be read on the pink that notebooks put behind an error.
    let report = report::render(&failure, false);
    json!({"ename": failure.class, "evalue": failure.message, "traceback": Value::from_iter(report.lines())})
}
