//! A raised exception on its way up.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::{fmt, io};

use super::{Class, Exception, Instance, NativeType, Object, Source, Text, Value};
use crate::control::{Control, Stop};
use crate::syntax::{Span, SyntaxError};

pub type Result<T> = std::result::Result<T, Error>;

/// `error!(TypeError, "format {}", …)` makes an [`Error`].
macro_rules! error {
    ($class:ident, $($message:tt)+) => {
        $crate::runtime::Error::new($crate::runtime::Exception::$class, format!($($message)+))
    };
}

/// `fail!(TypeError, "format {}", …)` returns an [`Error`] from the enclosing function.
macro_rules! fail {
    ($($arguments:tt)+) => {
        return Err($crate::runtime::error!($($arguments)+))
    };
}

pub(crate) use {error, fail};

/// The exception object that scripts see. Its traceback, notes and cause are its attributes.
#[derive(Clone)]
pub struct Error(Rc<Instance>);

/// One entry of a traceback.
#[derive(Clone)]
pub struct Location {
    pub source: Rc<Source>,
    /// The enclosing function; `None` at the top level of a text.
    pub function: Option<Text>,
    pub span: Span,
    /// The code that was running, and its globals.
    pub running: Option<Rc<super::Function>>,
}

/// Innermost first.
#[derive(Default)]
struct Traceback(RefCell<Vec<Location>>);

static TRACEBACK: NativeType = NativeType::new("traceback");

impl Object for Traceback {
    fn native_type(&self) -> &'static NativeType {
        &TRACEBACK
    }
}

thread_local! {
    /// What the present interrupt raises, if not `KeyboardInterrupt`.
    static INTERRUPTING: Cell<Option<Error>> = const { Cell::new(None) };
}

impl Error {
    /// Stops the running code as Ctrl-C does, with this exception.
    pub fn interrupt(self) {
        INTERRUPTING.set(Some(self));
        Control::current().interrupt();
    }

    /// The exception given to `interrupt`, if it has not been raised yet.
    pub fn take_interrupting() -> Option<Error> {
        INTERRUPTING.take()
    }

    #[cold]
    pub fn new(class: Exception, message: String) -> Error {
        Error::with_arguments(class.class(), vec![message.into()])
    }

    /// `class` derives from `BaseException`.
    #[cold]
    pub fn with_arguments(class: Rc<Class>, arguments: Vec<Value>) -> Error {
        Error(Instance::new(class, None)).with_attribute("args", Value::tuple(arguments))
    }

    #[cold]
    pub fn missing_key(key: &Value) -> Error {
        Error::with_arguments(Exception::KeyError.class(), vec![key.clone()])
    }

    /// What `raise value` raises.
    pub fn raised(value: &Value) -> Error {
        let root = Exception::BaseException.class();
        match value {
            Value::Instance(instance) if instance.class.is_subclass(&root) => Error(instance.clone()),
            Value::Class(class) if class.is_subclass(&root) => {
                value.call(&[]).map_or_else(|error| error, |instance| Error::raised(&instance))
            }
            _ => error!(TypeError, "exceptions must derive from BaseException"),
        }
    }

    pub fn syntax(error: SyntaxError, source: &Rc<Source>) -> Error {
        let class = if error.indentation { Exception::IndentationError } else { Exception::SyntaxError };
        let raised = Error::new(class, error.message);
        raised.passed_through(Location { source: source.clone(), function: None, span: error.span, running: None });
        error.hint.into_iter().fold(raised, Error::with_hint)
    }

    /// A failed operation on the file at `path`.
    pub fn about_file(error: io::Error, path: &str) -> Error {
        let error = Error::from(error);
        let message = format!("{}: '{path}'", error.message());
        error.with_attribute("args", Value::tuple([message.into()])).with_attribute("filename", path.into())
    }

    /// Adds advice, which reports show under the message.
    pub fn with_hint(self, hint: impl Into<String>) -> Error {
        let notes = self.hints().into_iter().chain([hint.into()]).map(Value::from).collect();
        self.with_attribute("__notes__", Value::list(notes))
    }

    pub fn with_attribute(self, name: &str, value: Value) -> Error {
        self.0.attributes.set_str(name, value);
        self
    }

    pub fn attribute(&self, name: &str) -> Option<Value> {
        self.0.attributes.get_str(name)
    }

    pub fn hints(&self) -> Vec<String> {
        let notes = self.attribute("__notes__").and_then(|notes| notes.to_vec().ok()).unwrap_or_default();
        notes.iter().filter_map(|note| note.as_str().map(String::from)).collect()
    }

    pub fn is(&self, class: Exception) -> bool {
        self.0.class.is_subclass(&class.class())
    }

    pub fn class(&self) -> &Rc<Class> {
        &self.0.class
    }

    pub fn value(&self) -> Value {
        Value::Instance(self.0.clone())
    }

    pub fn message(&self) -> String {
        self.value().str().unwrap_or_else(|_| "<the message could not be printed>".into())
    }

    /// The places that the exception has passed, outermost first.
    pub fn traceback(&self) -> Vec<Location> {
        let stored = self.attribute("__traceback__").and_then(|value| value.downcast_rc::<Traceback>());
        stored.map(|it| it.0.borrow().iter().rev().cloned().collect()).unwrap_or_default()
    }

    pub(super) fn passed_through(&self, location: Location) {
        match self.attribute("__traceback__").and_then(|value| value.downcast_rc::<Traceback>()) {
            Some(traceback) => traceback.0.borrow_mut().push(location),
            None => self.0.attributes.set_str("__traceback__", Value::native(Traceback(RefCell::new(vec![location])))),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.0.class.name.as_str(), self.message())
    }
}

impl From<Stop> for Error {
    #[cold]
    fn from(stop: Stop) -> Error {
        if !matches!(stop, Stop::TooDeep | Stop::TimedOut) {
            Control::current().resume();
        }
        match stop {
            Stop::Interrupted => Error::take_interrupting()
                .unwrap_or_else(|| Error::with_arguments(Exception::KeyboardInterrupt.class(), Vec::new())),
            Stop::OutOfMemory(budget) => error!(MemoryError, "this needs more than the budget of {} MB", budget >> 20)
                .with_hint("--memory sets the budget"),
            Stop::TimedOut => error!(TimeoutError, "the time ran out before the answer was complete"),
            Stop::TooDeep => error!(RecursionError, "maximum recursion depth exceeded"),
        }
    }
}

impl From<io::Error> for Error {
    #[cold]
    fn from(error: io::Error) -> Error {
        let class = match error.kind() {
            io::ErrorKind::NotFound => Exception::FileNotFoundError,
            io::ErrorKind::AlreadyExists => Exception::FileExistsError,
            io::ErrorKind::PermissionDenied => Exception::PermissionError,
            io::ErrorKind::IsADirectory => Exception::IsADirectoryError,
            io::ErrorKind::NotADirectory => Exception::NotADirectoryError,
            io::ErrorKind::BrokenPipe => Exception::BrokenPipeError,
            _ if error.raw_os_error() == Some(libc::ESRCH) => Exception::ProcessLookupError,
            _ => Exception::OSError,
        };
        let text = error.to_string();
        let Some(number) = error.raw_os_error() else { return Error::new(class, text) };
        let reason = text.split(" (os error").next().unwrap_or_default();
        Error::new(class, format!("[Errno {number}] {reason}"))
            .with_attribute("errno", Value::int(number.into()))
            .with_attribute("strerror", reason.into())
    }
}
