//! The replies to requests that run nothing.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde_json::{Value, json};

use super::wire::{PROTOCOL_VERSION, Request};
use crate::Session;
use crate::syntax::Completeness;

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn kernel_info() -> Value {
    json!({
        "status": "ok",
        "protocol_version": PROTOCOL_VERSION,
        "implementation": "sbx",
        "implementation_version": VERSION,
        "language_info": {
            "name": "sage",
            "version": VERSION,
            "file_extension": ".sbx",
            // Editors know no Sage, and Python's colours suit it.
            "mimetype": "text/x-python",
            "codemirror_mode": {"name": "python", "version": 3},
            "pygments_lexer": "python3",
        },
        "banner": format!("sbx {VERSION}. Tab completes a name, and name? explains it.\n"),
        "help_links": [],
        "debugger": false,
    })
}

/// The cursor in bytes. The protocol counts code points.
fn cursor(code: &str, request: &Value) -> usize {
    let character = request["cursor_pos"].as_u64().and_then(|position| code.char_indices().nth(position as usize));
    character.map_or(code.len(), |(offset, _)| offset)
}

pub fn complete(session: &mut Session, code: &str, request: &Value) -> Value {
    let cursor = cursor(code, request);
    let found = session.complete(code, cursor);
    let [start, end] = [found.start, cursor].map(|offset| code[..offset].chars().count());
    let candidates = || found.candidates.iter();
    let kinds = candidates().map(|it| json!({"start": start, "end": end, "text": it.text, "type": it.kind.name()}));
    json!({
        "status": "ok",
        "matches": Value::from_iter(candidates().map(|it| it.text.as_str())),
        "cursor_start": start,
        "cursor_end": end,
        "metadata": {"_jupyter_types_experimental": Value::from_iter(kinds)},
    })
}

pub fn inspect(session: &mut Session, code: &str, request: &Value) -> Value {
    let text = session.inspect(code, cursor(code, request), request["detail_level"] == 1);
    let data = text.as_ref().map_or(json!({}), |text| json!({"text/plain": text}));
    json!({"status": "ok", "found": text.is_some(), "data": data, "metadata": {}})
}

pub fn is_complete(session: &mut Session, code: &str) -> Value {
    match session.completeness(code) {
        Completeness::Complete => json!({"status": "complete"}),
        Completeness::Incomplete { indent } => json!({"status": "incomplete", "indent": indent}),
        Completeness::Invalid => json!({"status": "invalid"}),
    }
}

/// The reply that carries an error.
pub fn failed(mut error: Value) -> Value {
    error["status"] = json!("error");
    error
}

pub fn refusal(class: &str, message: &str) -> Value {
    failed(json!({"ename": class, "evalue": message, "traceback": [format!("{class}: {message}")]}))
}

/// The reply to what both the shell and the control channel take, and to what neither does.
pub fn on_any_channel(request: &Request, is_ending: &AtomicBool) -> Option<Value> {
    match request.kind() {
        "kernel_info_request" => Some(kernel_info()),
        "shutdown_request" => {
            is_ending.store(true, Relaxed);
            Some(json!({"status": "ok", "restart": request.content["restart"] == true}))
        }
        // The client would wait for ever.
        kind if kind.ends_with("_request") => {
            Some(refusal("NotImplementedError", &format!("sbx takes no '{kind}' on this channel")))
        }
        _ => None,
    }
}
