//! Sage-style sessions for S-box and Boolean polynomial experiments.

mod algebra;
mod control;
mod crypto;
mod library;
mod runtime;
mod session;
pub mod shell;
mod solve;
mod syntax;

pub use session::{
    Allocator, Candidate, CandidateKind, Completions, Console, Display, Echo, Failure, Frame, Interrupter, Session,
    Settings, Stream,
};
