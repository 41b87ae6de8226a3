//! `sys`

use std::cell::RefCell;

use crate::library::Exports;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Error, Exception, NativeType, Object, Rest, Result, Text, Value, builtins, context};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

thread_local! {
    static ARGUMENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn set_arguments(arguments: Vec<String>) {
    ARGUMENTS.set(arguments);
}

static STREAM: NativeType = NativeType::new("TextIOWrapper").methods(&[STREAM_METHODS]);

impl Object for Stream {
    fn native_type(&self) -> &'static NativeType {
        &STREAM
    }
}

builtins!(
    static STREAM_METHODS: Builtins;

    /// Writes the text, and gives its length.
    fn write(this: &Stream, text: &Text) -> Result<Value> {
        console::write(*this, text).map(|()| Value::size(text.char_count()))
    }

    /// Sends on what has been written.
    fn flush(_this: &Stream) -> Result<()> {
        console::flush()
    }
);

builtins!(
    static FUNCTIONS: Builtins;

    /// The script's name and its arguments.
    #[kind(Property)]
    fn argv() -> Vec<String> {
        ARGUMENTS.with_borrow(Vec::clone)
    }

    /// Standard output.
    #[kind(Property)]
    fn stdout() -> Stream {
        Stream::Output
    }

    /// Standard error.
    #[kind(Property)]
    fn stderr() -> Stream {
        Stream::Errors
    }

    /// Ends the program with this status, or with a message and status 1.
    fn exit(status: Rest) -> Result<()> {
        Err(Error::with_arguments(Exception::SystemExit.class(), status.to_vec()))
    }

    /// How deep calls may nest.
    fn getrecursionlimit() -> Value {
        Value::size(context::recursion_limit())
    }

    /// Sets how deep calls may nest.
    fn setrecursionlimit(limit: usize) {
        context::set_recursion_limit(limit.max(50));
    }
);
