//! Reads entries on a terminal that cannot be drawn on, with only the line editing of the device.

use std::io;

use super::draft::Draft;
use super::{CONTINUATION, Input, PROMPT, terminal};
use crate::shell::streams;

/// In milliseconds. The lines of a paste come sooner after one another than this.
const PAUSE: i32 = 50;

pub fn read() -> io::Result<Input> {
    let mut draft = Draft::default();
    loop {
        streams::write_output(if draft.text.is_empty() { PROMPT } else { CONTINUATION })?;
        streams::flush()?;
        if terminal::await_input(None).is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
            return streams::write_output("\n").map(|()| Input::Dropped);
        }
        let line = streams::read_line()?;
        if line.is_empty() {
            streams::write_output("\n")?;
            return streams::flush()
                .map(|()| if draft.text.is_empty() { Input::End } else { Input::Entry(draft.text) });
        }
        draft.insert(line.trim_end_matches(['\r', '\n']));
        let is_pasting = || draft.may_go_on() && terminal::await_input(Some(PAUSE)).unwrap_or(false);
        if draft.is_complete() && !is_pasting() {
            return Ok(Input::Entry(draft.text));
        }
        draft.insert("\n");
    }
}
