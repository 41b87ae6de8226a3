//! Completion and help. Both read values without running any of the user's code.

#[cfg(test)]
mod catalogue;
mod completion;
mod entry;
mod help;
mod importable;
mod page;
mod paths;
mod peek;
mod reading;
#[cfg(test)]
mod reference;
mod scope;
mod signature;
mod source;
mod specimens;
#[cfg(test)]
mod tests;

pub use completion::{Candidate, CandidateKind, Completions, complete};
pub use help::{inspect, query};

use super::Exports;

pub static EXPORTS: Exports = Exports { functions: &[help::GLOBALS], types: &[] };
