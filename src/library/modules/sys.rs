//! The native part of `sys`.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use crate::library::language::printing::EXIT;
use crate::library::{Exports, files};
use crate::runtime::{Error, Exception, NativeType, Object, Result, Source, Value, builtins, console, context};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS, EXIT, files::STANDARD_STREAMS], types: &[] };

thread_local! {
    static ARGUMENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    /// `sys.path`. The empty name is the working directory.
    static PATH: Value = Value::list(vec!["".into()]);
}

pub(super) fn set_arguments(arguments: Vec<String>) {
    ARGUMENTS.set(arguments);
}

/// Puts the folder of the main program first in `sys.path`.
pub fn set_main_folder(folder: &Path) -> Result<()> {
    search_path().call_method("insert", &[Value::int(0), folder.to_string_lossy().as_ref().into()]).map(drop)
}

/// `sys.path`, whether or not `sys` has been imported.
pub(super) fn search_path() -> Value {
    let sys = super::importing::if_imported("sys");
    sys.and_then(|sys| sys.downcast::<super::Module>()?.attributes.get_str("path"))
        .unwrap_or_else(|| PATH.with(Value::clone))
}

/// Ends a progress bar's line when its loop is abandoned, because a dropped generator runs no `finally`.
struct LineGuard(Rc<crate::runtime::Bytes>);

static LINE_GUARD: NativeType = NativeType::new("line_guard");

impl Object for LineGuard {
    fn native_type(&self) -> &'static NativeType {
        &LINE_GUARD
    }
}

impl Drop for LineGuard {
    fn drop(&mut self) {
        let _ = console::write_bytes(console::Stream::Errors, &self.0.data.take());
    }
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The script's name and its arguments.
    #[kind(Property)]
    fn argv() -> Vec<String> {
        ARGUMENTS.with_borrow(Vec::clone)
    }

    /// The folders in which modules are sought.
    #[kind(Property)]
    fn path() -> Value {
        PATH.with(Value::clone)
    }

    /// The imported modules, by name.
    #[kind(Property)]
    fn modules() -> Value {
        Value::Dict(super::IMPORTED.with(Rc::clone))
    }

    /// The path of this program.
    #[kind(Property)]
    fn executable() -> String {
        std::env::current_exe().unwrap_or_default().to_string_lossy().into()
    }

    /// The kind of system: `linux` or `darwin`.
    #[kind(Property)]
    fn platform() -> &'static str {
        if cfg!(target_os = "macos") { "darwin" } else { std::env::consts::OS }
    }

    /// The exception that is being handled, or `None`.
    fn exception() -> Value {
        context::handled_exception()
    }

    /// How deep calls may nest.
    fn getrecursionlimit() -> Value {
        Value::size(context::recursion_limit())
    }

    /// Sets how deep calls may nest.
    fn setrecursionlimit(limit: usize) {
        context::set_recursion_limit(limit.max(50));
    }

    /// Makes all output follow the caller's globals `stdout` and `stderr`.
    fn _follow_streams() {
        console::follow(context::globals());
    }

    /// A value that, when dropped, empties this `bytearray` onto standard error.
    fn _line_guard(ending: &Value) -> Option<LineGuard> {
        if let Value::Bytes(ending) = ending { Some(LineGuard(ending.clone())) } else { None }
    }

    /// The file, line number, function and line of each of the user's frames in a traceback.
    fn _frames(traceback: Value) -> Vec<Value> {
        let carrier = Error::new(Exception::Exception, String::new()).with_attribute("__traceback__", traceback);
        let frames = carrier.traceback().into_iter().filter(|it| !it.source.name.starts_with(Source::LIBRARY_PREFIX));
        let described = frames.map(|frame| {
            let text = &frame.source.text;
            let index = text.bytes().take(frame.span.start as usize).filter(|&byte| byte == b'\n').count();
            Value::tuple([
                frame.source.name.as_str().into(),
                Value::size(frame.source.lines_before + index + 1),
                frame.function.map_or("<module>".into(), Value::from),
                text.lines().nth(index).unwrap_or_default().trim().into(),
            ])
        });
        described.collect()
    }
);
