//! Library code written in the language itself. It is compiled when a script first names it.

use std::rc::Rc;

use crate::runtime::{Dict, Mode, Result, Source, compile, run};
use crate::syntax::Dialect;

/// A module's text. The module may also have builtins, which the text can import from it.
pub struct Script {
    pub path: &'static str,
    /// Which of its names are predefined.
    pub globals: &'static [&'static str],
    dialect: Dialect,
    text: &'static str,
}

#[rustfmt::skip]
pub static SCRIPTS: &[Script] = &[
    Script::new("__future__", Dialect::Python, include_str!("modules/future.sbx"), &[]),
];

impl Script {
    const fn new(path: &'static str, dialect: Dialect, text: &'static str, globals: &'static [&'static str]) -> Script {
        Script { path, globals, dialect, text }
    }

    pub fn run(&self, globals: Rc<Dict>) -> Result<()> {
        let source = Source::new(&format!("{}{}>", Source::LIBRARY_PREFIX, self.path), self.text, self.dialect);
        run(compile(&source, Mode::Script, false)?, globals, None).map(drop)
    }
}
