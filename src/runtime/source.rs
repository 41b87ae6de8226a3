//! A named program text.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::{Error, Result};
use crate::syntax::{self, Dialect};

#[derive(Debug)]
pub struct Source {
    /// A path, or a label such as `<input>`.
    pub name: String,
    pub text: Arc<str>,
    pub dialect: Dialect,
    /// How many lines of the same input came before this text.
    pub lines_before: usize,
}

impl Source {
    /// How the names of the library's own texts begin. Reports leave their frames out.
    pub const LIBRARY_PREFIX: &str = "<library ";

    pub fn new(name: &str, text: &str, dialect: Dialect) -> Rc<Source> {
        Rc::new(Source { name: name.into(), text: text.into(), dialect, lines_before: 0 })
    }

    pub fn is_library(&self) -> bool {
        self.name.starts_with(Source::LIBRARY_PREFIX)
    }

    /// A `.py` file is Python, and any other is Sage.
    pub fn read(path: &Path) -> Result<Rc<Source>> {
        let name = path.to_string_lossy();
        let bytes = std::fs::read(path).map_err(|error| Error::about_file(error, &name))?;
        let dialect = if path.extension().is_some_and(|it| it == "py") { Dialect::Python } else { Dialect::Sage };
        Ok(Source::new(&name, &syntax::decode(&bytes), dialect))
    }
}
