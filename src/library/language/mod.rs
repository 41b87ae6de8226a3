//! Objects, classes, functions and exceptions as scripts see them, and the builtins that belong to no other topic.

pub mod class;
pub mod exception;
pub mod function;
pub mod iterator;
pub mod object;
mod printing;
pub mod programs;
mod statements;
mod timing;

use super::Exports;

pub static EXPORTS: Exports = Exports {
    functions: &[printing::FUNCTIONS, programs::FUNCTIONS, statements::FUNCTIONS, timing::FUNCTIONS],
    types: &[],
};
