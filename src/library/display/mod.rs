//! LaTeX, plots and rich output. They are scripts, and this joins them to the console.

use std::cell::RefCell;

use super::{Exports, modules};
use crate::runtime::console::{self, Display};
use crate::runtime::{Result, Value, builtins};

pub static MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

thread_local! {
    /// The list that takes what is shown, under `%%capture`.
    static COLLECTOR: RefCell<Value> = const { RefCell::new(Value::None) };
}

/// Shows the value of a bare expression as `plain`, and in its richer forms if the console can use them.
pub fn show_result(value: &Value, plain: String) -> Result<()> {
    send(value, plain, true)
}

fn send(value: &Value, plain: String, is_result: bool) -> Result<()> {
    if let Value::List(shown) = &COLLECTOR.with_borrow(Value::clone) {
        return shown.push(value.clone());
    }
    let mut forms = vec![("text/plain".to_string(), plain)];
    if console::shows_rich_output()? {
        let others = modules::import("_display")?.call_method("rich_forms", std::slice::from_ref(value))?;
        for form in others.to_vec()? {
            let (kind, text) = (form.item(&Value::int(0))?.str()?, form.item(&Value::int(1))?.str()?);
            forms.retain(|(earlier, _)| *earlier != kind);
            forms.push((kind, text));
        }
    }
    console::display(&Display { forms, is_result })
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Whether the output goes to a notebook, or to another console that shows more than plain text.
    ///
    /// sbx: import _display; _display.is_rich()
    /// False
    fn is_rich() -> Result<bool> {
        console::shows_rich_output()
    }

    /// Shows a value in passing, in the forms that it would have as the result of a cell.
    ///
    /// sbx: import _display; _display.publish([1, 'a'])
    /// [1, 'a']
    pub fn publish(value: &Value) -> Result<()> {
        send(value, super::text::pretty::pretty(value)?, false)
    }

    /// Has what is shown appended to a list instead, or with `None` no longer. Gives the list before.
    ///
    /// sbx: import _display; _display.collect_in(None)
    fn collect_in(list: Value) -> Value {
        COLLECTOR.replace(list)
    }

    /// Takes back what the running cell of a notebook has shown; with `wait`, only when it next shows something.
    /// Elsewhere it does nothing.
    ///
    /// sbx: from IPython.display import clear_output; clear_output(wait=True)
    fn clear_output(#[default(false)] wait: bool) -> Result<()> {
        console::clear_output(wait)
    }
);
