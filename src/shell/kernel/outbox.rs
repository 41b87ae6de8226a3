//! All that the kernel sends, in one queue, so that it leaves in the order in which it happened.
//!
//! Printed text is gathered into few messages, and a script that prints faster than they are sent has to wait.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::sync::Notify;

use super::wire::{self, Request};
use crate::Stream;

/// How long output waits for more. With the two limits, it paces a flood to what clients can take.
const GATHERING: Duration = Duration::from_millis(25);
const MOST_BYTES: usize = 512 << 10;
const MOST_LETTERS: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Shell,
    Control,
    Stdin,
    Iopub,
}

pub struct Letter {
    pub channel: Channel,
    pub id: String,
    pub kind: String,
    pub parent: Arc<Request>,
    pub content: Value,
}

impl Letter {
    pub fn new(channel: Channel, kind: &str, parent: &Arc<Request>, content: Value) -> Letter {
        Letter { channel, id: wire::new_id(), kind: kind.into(), parent: parent.clone(), content }
    }

    /// The text, if this is output of that stream and request.
    fn text_of(&mut self, stream: Stream, parent: &Arc<Request>) -> Option<&mut String> {
        if self.kind != "stream" || !Arc::ptr_eq(&self.parent, parent) || self.content["name"] != name_of(stream) {
            return None;
        }
        if let Value::String(text) = &mut self.content["text"] { Some(text) } else { None }
    }
}

fn name_of(stream: Stream) -> &'static str {
    if stream == Stream::Output { "stdout" } else { "stderr" }
}

#[derive(Default)]
struct Queue {
    letters: Vec<Letter>,
    printed_bytes: usize,
}

#[derive(Default)]
pub struct Outbox {
    queue: Mutex<Queue>,
    emptied: Condvar,
    filled: Notify,
    hurried: Notify,
}

impl Outbox {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn queue_with_room(&self) -> MutexGuard<'_, Queue> {
        let is_full = |queue: &mut Queue| queue.printed_bytes >= MOST_BYTES || queue.letters.len() >= MOST_LETTERS;
        self.emptied.wait_while(self.queue(), is_full).unwrap_or_else(PoisonError::into_inner)
    }

    /// Sends a message at once, after all that waits. It never blocks.
    pub fn send(&self, letter: Letter) {
        self.queue().letters.push(letter);
        self.filled.notify_one();
        self.hurried.notify_one();
    }

    pub fn publish(&self, kind: &str, parent: &Arc<Request>, content: Value) {
        self.send(Letter::new(Channel::Iopub, kind, parent, content));
    }

    pub fn status(&self, state: &str, parent: &Arc<Request>) {
        self.publish("status", parent, json!({"execution_state": state}));
    }

    /// Handles a request between a busy and an idle status, and sends the reply if there is one.
    pub fn answer(&self, channel: Channel, request: &Arc<Request>, handle: impl FnOnce() -> Option<Value>) {
        self.status("busy", request);
        if let Some(reply) = handle() {
            self.send(Letter::new(channel, &request.kind().replace("_request", "_reply"), request, reply));
        }
        self.status("idle", request);
    }

    /// Publishes what a script shows, which may have to wait for room.
    pub fn show(&self, kind: &str, parent: &Arc<Request>, content: Value) {
        self.queue_with_room().letters.push(Letter::new(Channel::Iopub, kind, parent, content));
        self.filled.notify_one();
    }

    /// `show`, for text.
    pub fn print(&self, stream: Stream, parent: &Arc<Request>, text: &str) {
        let mut queue = self.queue_with_room();
        queue.printed_bytes += text.len();
        if let Some(earlier) = queue.letters.last_mut().and_then(|last| last.text_of(stream, parent)) {
            earlier.push_str(text);
        } else if !text.is_empty() {
            let content = json!({"name": name_of(stream), "text": text});
            queue.letters.push(Letter::new(Channel::Iopub, "stream", parent, content));
            self.filled.notify_one();
        }
    }

    /// Takes back an unfinished last line of output, if it is still here.
    pub fn take_prompt(&self, parent: &Arc<Request>) -> String {
        let letters = &mut self.queue().letters;
        let Some(text) = letters.last_mut().and_then(|last| last.text_of(Stream::Output, parent)) else {
            return String::new();
        };
        let prompt = text.split_off(text.rfind('\n').map_or(0, |end| end + 1));
        if text.is_empty() {
            letters.pop();
        }
        prompt
    }

    /// Waits for the next messages to send.
    pub async fn collect(&self) -> Vec<Letter> {
        self.filled.notified().await;
        let _ = tokio::time::timeout(GATHERING, self.hurried.notified()).await;
        let queue = std::mem::take(&mut *self.queue());
        self.emptied.notify_all();
        queue.letters
    }
}
