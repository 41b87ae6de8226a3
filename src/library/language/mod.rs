//! Objects, classes, functions and exceptions as scripts see them, and the builtins that belong to no other topic.

pub mod class;
mod evaluation;
pub mod exception;
pub mod function;
pub mod iterator;
mod members;
pub mod object;
pub mod printing;
pub mod programs;
pub mod special;
mod statements;
pub mod timing;

use super::Exports;

pub static EXPORTS: Exports = Exports {
    functions: &[
        class::FUNCTIONS,
        evaluation::FUNCTIONS,
        super::modules::importing::GLOBALS,
        object::FUNCTIONS,
        printing::FUNCTIONS,
        printing::EXIT,
        statements::FUNCTIONS,
        timing::FUNCTIONS,
    ],
    types: &[&object::OBJECT, &class::TYPE, &members::PROPERTY, &members::STATIC_METHOD, &members::CLASS_METHOD],
};
