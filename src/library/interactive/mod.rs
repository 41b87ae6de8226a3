//! What a session has beyond a script: numbered inputs and results, attached files, magics and a short echo.

mod attached;
mod cells;
pub mod files;
mod history;
mod magics;
mod short;
mod short_numbers;

pub use cells::run_statements;
pub use history::{keep_result, recalled, run_input};
pub use short::{echo_text, shorten_echo};

use super::Exports;

pub static EXPORTS: Exports = Exports { functions: &[attached::FUNCTIONS, magics::FUNCTIONS], types: &[] };

/// `_interactive`, which `magics.sbx` is built on.
pub static MODULE: Exports = Exports { functions: &[history::HELPERS, magics::HELPERS], types: &[] };
