//! Running one input of the prompt or of a notebook.

use std::rc::Rc;

use super::{Failure, Session};
use crate::library::interactive;
use crate::runtime::{self, Dict, Mode, Source};
use crate::syntax::{self, Dialect};

/// Which bare expressions of a cell are echoed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Echo {
    /// All outside functions, as at the prompt.
    #[default]
    Every,
    /// Only the cell's last statement, as in a notebook.
    Last,
}

impl Session {
    /// Runs what a user has typed or pasted, a statement at a time until one fails. A margin, prompts and the outputs
    /// between them are left out, and a `;` at the end silences the last statement. The input gets the next number,
    /// unless it is blank, and reports call it `<input N>`.
    pub fn run_cell(&mut self, text: &str) -> Result<(), Failure> {
        let (code, echo) = (syntax::cell_code(text), self.echo);
        if text.trim().is_empty() {
            return Ok(());
        }
        self.cell_count += 1;
        let name = format!("<input {}>", self.cell_count);
        self.perform(move |globals| {
            interactive::run_input(&code, true, globals, || run_statements(&name, &code, Some(echo), globals))
        })
    }

    /// Runs a cell that gets no number and stays out of the history. A silent one echoes nothing.
    pub(crate) fn run_unrecorded(&mut self, text: &str, is_silent: bool) -> Result<(), Failure> {
        let (code, echo) = (syntax::cell_code(text), (!is_silent).then_some(self.echo));
        self.perform(move |globals| run_statements("<input>", &code, echo, globals))
    }

    /// The text that would be echoed for an expression. Nothing is kept.
    pub(crate) fn evaluate(&mut self, expression: &str) -> Result<String, Failure> {
        let expression = expression.trim().to_owned();
        self.perform(move |globals| {
            let code = runtime::compile(&Source::new("<input>", &expression, Dialect::Sage), Mode::Expression, false)?;
            interactive::echo_text(&runtime::run(code, globals.clone(), None)?)
        })
    }

    /// [`syntax::completeness`], on the session's stack, which has room for the deepest nesting.
    pub(crate) fn completeness(&mut self, text: &str) -> syntax::Completeness {
        let text = text.to_owned();
        self.perform(move |_| Ok(syntax::completeness(&text))).unwrap_or(syntax::Completeness::Invalid)
    }

    /// The number of the latest cell.
    pub(crate) fn cell_count(&self) -> usize {
        self.cell_count
    }
}

fn run_statements(name: &str, code: &str, echo: Option<Echo>, globals: &Rc<Dict>) -> runtime::Result<()> {
    let mode = match echo {
        Some(Echo::Every) => Mode::Interactive,
        Some(Echo::Last) => Mode::LastValue,
        None => Mode::Script,
    };
    interactive::run_statements(name, code, Dialect::Sage, mode, globals)
}
