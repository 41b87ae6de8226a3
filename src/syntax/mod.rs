//! From source text to a tree. Knows no values.
//!
//! The lexer cuts the text into tokens, a pass of its own turns indentation into tokens too, and the parser builds
//! the tree. `grammar/sbx.ebnf` describes the language.

mod cell;
mod decode;
mod draft;
mod error;
mod indentation;
mod lexer;
mod literal;
mod magics;
mod notebook;
mod parser;
mod prompts;
mod roles;
mod splitter;
mod token;
pub mod tree;

pub use cell::{Completeness, cell_code, cell_entries, completeness, ends_with_semicolon};
pub use decode::{LineDecoder, decode};
pub use draft::{Draft, Ending, Word};
pub use error::SyntaxError;
pub use magics::{Magic, magic_names};
pub use notebook::Notebook;
pub use parser::{parse, parse_expression};
pub use prompts::{first_prompt, further_prompt};
pub use roles::{Role, roles};
pub use splitter::{Entry, Splitter, transcript_inputs};
pub use token::Token;
pub use tree::{Dialect, Span};

#[cfg(test)]
mod tests;
