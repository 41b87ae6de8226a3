//! What scripts see: joins the runtime to the mathematics. One folder a topic, one file a type or module.

mod advice;
mod boolean;
mod boolean_functions;
mod combinatorics;
mod containers;
mod display;
mod exchange;
mod exports;
mod fields;
mod files;
pub mod inspection;
pub mod interactive;
mod language;
mod matrices;
mod modules;
mod multivariate;
mod numbers;
mod programs;
mod report;
mod rings;
mod saving;
mod sboxes;
mod scripts;
mod solving;
mod text;
mod vectors;

pub use advice::advice;
pub use exports::Exports;
pub use files::flush_files;
pub use interactive::files::run_main_file;
pub use modules::{run_exit_functions, start_session};

use crate::runtime::{CoreTypes, Host};

/// Everything that is predefined in a script.
static GLOBALS: &[&Exports] = &[
    &language::EXPORTS,
    &containers::EXPORTS,
    &numbers::EXPORTS,
    &text::EXPORTS,
    &files::EXPORTS,
    &rings::EXPORTS,
    &fields::EXPORTS,
    &boolean::EXPORTS,
    &boolean_functions::EXPORTS,
    &solving::EXPORTS,
    &vectors::EXPORTS,
    &matrices::EXPORTS,
    &sboxes::EXPORTS,
    &saving::EXPORTS,
    &inspection::EXPORTS,
    &interactive::EXPORTS,
    // Each topic has a line.
];

pub static HOST: Host = Host {
    global: exports::global,
    format: text::format,
    interpolate: text::interpolate,
    beyond_doubles: numbers::beyond_doubles,
    special_method: language::special::special_method,
    types: CoreTypes {
        object: &language::object::OBJECT,
        none: &language::object::NONE,
        class: &language::class::TYPE,
        function: &language::function::FUNCTION,
        iterator: &language::iterator::ITERATOR,
        generator: &language::iterator::GENERATOR,
        exception: &language::exception::BASE_EXCEPTION,
        boolean: &numbers::integer::BOOL,
        int: &numbers::integer::INT,
        integer: &numbers::integer::INTEGER,
        rational: &numbers::rational::RATIONAL,
        float: &numbers::float::FLOAT,
        real: &numbers::float::REAL,
        text: &text::string::STR,
        bytes: &text::bytes::BYTES,
        bytearray: &text::bytes::BYTEARRAY,
        list: &containers::list::LIST,
        tuple: &containers::tuple::TUPLE,
        dict: &containers::dict::DICT,
        set: &containers::set::SET,
        frozenset: &containers::set::FROZENSET,
        range: &containers::range::RANGE,
        slice: &containers::range::SLICE,
    },
};
