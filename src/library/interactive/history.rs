//! The session's inputs and results: `In`, `Out`, `_` and `_7`.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::attached;
use crate::runtime::{Dict, List, Result, Value, builtins};

/// Results can be large, and `del` does not free one that is kept.
const MOST_RESULTS: usize = 100;
const LATEST: [&str; 3] = ["_", "__", "___"];

struct Input {
    code: Value,
    /// How many of its lines ran without an error.
    good_lines: usize,
}

#[derive(Default)]
struct History {
    inputs: Vec<Input>,
    /// Whether the last input is still running.
    is_running: bool,
    /// Whether someone is there to answer a question.
    is_attended: bool,
    /// The keys of `Out`, oldest first.
    kept: VecDeque<usize>,
    /// Newest first.
    latest: [Option<Value>; 3],
}

thread_local! {
    static HISTORY: RefCell<History> = RefCell::default();
    /// Inputs are counted from 1.
    static IN: Rc<List> = Rc::new(List::new(vec!["".into()]));
    static OUT: Rc<Dict> = Rc::default();
}

/// Records an input, reloads the attached files that have changed, and runs it.
pub fn run_input(code: &str, is_attended: bool, globals: &Rc<Dict>, run: impl FnOnce() -> Result<()>) -> Result<()> {
    let code = Value::from(code.trim_end());
    HISTORY.with_borrow_mut(|history| {
        history.inputs.push(Input { code: code.clone(), good_lines: 0 });
        (history.is_running, history.is_attended) = (true, is_attended);
    });
    // Even when memory is short the input must run, for it may be the one that frees some.
    let _ = IN.with(|inputs| inputs.push(code));
    let result = attached::reload_changed(globals).and_then(|()| run()).inspect(|()| reach_line(usize::MAX));
    HISTORY.with_borrow_mut(|history| (history.is_running, history.is_attended) = (false, false));
    result
}

/// Notes that the lines before this one of the running input went well.
pub fn reach_line(line: usize) {
    HISTORY.with_borrow_mut(|history| {
        if let Some(input) = history.inputs.last_mut().filter(|_| history.is_running) {
            input.good_lines = line;
        }
    });
}

/// Keeps an echoed value. As in Sage, a variable of the user's that is named `_` is left alone.
pub fn keep_result(value: &Value, globals: &Dict) -> Result<()> {
    let before = HISTORY.with_borrow(|history| history.latest.clone());
    let latest = [Some(value.clone()), before[0].clone(), before[1].clone()];
    let is_ours = |(name, ours): (&&str, &Option<Value>)| {
        globals.get_str(name).is_none_or(|held| ours.as_ref().is_some_and(|ours| ours.is(&held)))
    };
    if LATEST.iter().zip(&before).all(is_ours) {
        LATEST.iter().zip(latest.iter().flatten()).for_each(|(name, value)| globals.set_str(name, value.clone()));
        HISTORY.with_borrow_mut(|history| history.latest = latest);
    }
    let Some(number) = HISTORY.with_borrow(|history| history.is_running.then_some(history.inputs.len())) else {
        return Ok(());
    };
    let expired = HISTORY.with_borrow_mut(|History { kept, .. }| {
        kept.extend((kept.back() != Some(&number)).then_some(number));
        (kept.len() > MOST_RESULTS).then(|| kept.pop_front()).flatten()
    });
    let results = OUT.with(Rc::clone);
    expired.map(|number| results.remove(&Value::size(number))).transpose()?;
    // A result that holds `Out` is no use in it.
    if value.is(&Value::Dict(results.clone())) { Ok(()) } else { results.set(Value::size(number), value.clone()) }
}

/// `In`, `Out`, or the result that a name such as `_7` stands for. Scripts have none of them.
pub fn recalled(name: &str) -> Option<Value> {
    let value = match name {
        "In" => Value::List(IN.with(Rc::clone)),
        "Out" => Value::Dict(OUT.with(Rc::clone)),
        _ => {
            let number = Value::size(name.strip_prefix('_')?.parse().ok()?);
            OUT.with(|results| results.get(&number)).ok()??
        }
    };
    HISTORY.with_borrow(|history| !history.inputs.is_empty()).then_some(value)
}

builtins!(
    pub static HELPERS: Builtins;

    /// The text of each input, and how many of its lines ran without an error.
    fn inputs() -> Vec<Value> {
        let described = |input: &Input| Value::tuple([input.code.clone(), Value::size(input.good_lines.min(1 << 31))]);
        HISTORY.with_borrow(|history| history.inputs.iter().map(described).collect())
    }

    /// Whether someone is there to answer a question.
    fn is_attended() -> bool {
        HISTORY.with_borrow(|history| history.is_attended)
    }

    /// Whether the running code is that of a cell or of the prompt, and not only of a script.
    fn is_input_running() -> bool {
        HISTORY.with_borrow(|history| history.is_running)
    }

    /// Empties `Out`, and deletes `_`, `__` and `___`.
    pub fn forget_results(globals: &Dict) -> Result<()> {
        drop(HISTORY.with_borrow_mut(|history| std::mem::take(&mut history.latest)));
        LATEST.iter().try_for_each(|&name| globals.remove(&name.into()).map(drop))?;
        OUT.with(|results| results.clear())
    }
);
