//! The progress of a long cell, as one display that is updated and then emptied.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use serde_json::json;

use super::console::Output;
use super::wire::{self, Request};
use crate::Interrupter;

const PERIOD: Duration = Duration::from_millis(250);

pub fn show_during<T>(output: &Output, request: &Arc<Request>, work: impl FnOnce() -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    let follow = move || {
        let (id, mut shown) = (wire::new_id(), None);
        let mut show = |line: String| {
            if line != shown.as_deref().unwrap_or_default() {
                let content = json!({"data": {"text/plain": line}, "metadata": {}, "transient": {"display_id": id}});
                let kind = if shown.replace(line).is_some() { "update_display_data" } else { "display_data" };
                output.outbox.publish(kind, request, content);
            }
        };
        while ended.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
            let progress = output.interrupter.get().and_then(Interrupter::progress);
            show(
                progress
                    .filter(|_| !output.is_asking.load(Relaxed))
                    .map(|progress| progress.to_string())
                    .unwrap_or_default(),
            );
        }
        show(String::new());
    };
    std::thread::scope(|scope| {
        // Without the thread, the work is done all the same.
        let _ = std::thread::Builder::new().spawn_scoped(scope, follow);
        let result = work();
        drop(running);
        result
    })
}
