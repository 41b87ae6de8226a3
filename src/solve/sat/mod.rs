//! Clause learning: systems as clauses and parity constraints, and the solver splr.

mod encode;
mod formula;
mod splr;
mod table;
#[cfg(test)]
mod tests;

pub use self::encode::{TABLE_VARIABLES, encode};
pub use self::formula::{Formula, Literal, Parity, literal};
pub use self::splr::{Enumeration, Progress, Splr};
pub use self::table::Cube;
