//! Sage-style sessions for S-box and Boolean polynomial experiments.

mod algebra;
mod control;
mod library;
mod runtime;
mod shell;
mod solve;
mod syntax;
