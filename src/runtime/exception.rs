//! Python's hierarchy of exception classes.

use std::cell::RefCell;
use std::rc::Rc;

use super::host::host;
use super::{Class, Dict, Value};

macro_rules! hierarchy {
    ($(#[doc = $help:literal] $name:ident: $base:ident;)+) => {
        /// A predefined exception class.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::enum_variant_names, reason = "the names are Python's")]
        pub enum Exception {
            BaseException,
            $($name,)+
        }

        /// Each class's name, base and help, in the order of the variants.
        const CLASSES: &[(Exception, &str, Exception, &str)] = &[
            (Exception::BaseException, "BaseException", Exception::BaseException, ""),
            $((Exception::$name, stringify!($name), Exception::$base, $help),)+
        ];
    };
}

hierarchy! {
    /// The base of the exceptions that a script would normally catch.
    Exception: BaseException;
    /// Raised inside a generator when it is closed.
    GeneratorExit: BaseException;
    /// The user pressed Ctrl-C.
    KeyboardInterrupt: BaseException;
    /// Raised by `exit`, to end the program.
    SystemExit: BaseException;
    /// The base of the errors of arithmetic.
    ArithmeticError: Exception;
    /// An `assert` found its condition false.
    AssertionError: Exception;
    /// A value has no attribute of that name.
    AttributeError: Exception;
    /// An operation on a buffer is not possible.
    BufferError: Exception;
    /// The input ended before anything was read.
    EOFError: Exception;
    /// A module, or a name in it, cannot be imported.
    ImportError: Exception;
    /// The base of `IndexError` and `KeyError`.
    LookupError: Exception;
    /// The work needs more memory than its budget allows.
    MemoryError: Exception;
    /// A name has no value.
    NameError: Exception;
    /// The operating system refused something.
    OSError: Exception;
    /// The object behind a weak proxy has gone.
    ReferenceError: Exception;
    /// An error that fits no other class.
    RuntimeError: Exception;
    /// An iterator has no more values.
    StopIteration: Exception;
    /// A text is not a valid program.
    SyntaxError: Exception;
    /// A fault in sbx itself.
    SystemError: Exception;
    /// A value has the wrong type for an operation.
    TypeError: Exception;
    /// A value has the right type, but cannot be used.
    ValueError: Exception;
    /// The base of all warnings.
    Warning: Exception;
    /// An operation on floats failed.
    FloatingPointError: ArithmeticError;
    /// A number is too large for its use.
    OverflowError: ArithmeticError;
    /// A division by zero, or by something with no inverse.
    ZeroDivisionError: ArithmeticError;
    /// There is no module of that name.
    ModuleNotFoundError: ImportError;
    /// A position lies outside a sequence.
    IndexError: LookupError;
    /// A dict or set has no such key.
    KeyError: LookupError;
    /// A local variable was read before it had a value.
    UnboundLocalError: NameError;
    /// The base of the errors of pipes and connections.
    ConnectionError: OSError;
    /// The file or directory is there already.
    FileExistsError: OSError;
    /// There is no such file or directory.
    FileNotFoundError: OSError;
    /// A file was wanted, and a directory found.
    IsADirectoryError: OSError;
    /// A directory was wanted, and something else found.
    NotADirectoryError: OSError;
    /// The operating system denied access.
    PermissionError: OSError;
    /// There is no such process.
    ProcessLookupError: OSError;
    /// The time that was allowed has run out.
    TimeoutError: OSError;
    /// The reader of a pipe has gone.
    BrokenPipeError: ConnectionError;
    /// The operation is not available for these arguments.
    NotImplementedError: RuntimeError;
    /// Calls or data are nested too deeply.
    RecursionError: RuntimeError;
    /// A line is indented wrongly.
    IndentationError: SyntaxError;
    /// Tabs and spaces are mixed in a way that is ambiguous.
    TabError: IndentationError;
    /// The base of the errors of encodings.
    UnicodeError: ValueError;
    /// Bytes are not valid in an encoding.
    UnicodeDecodeError: UnicodeError;
    /// A text cannot be written in an encoding.
    UnicodeEncodeError: UnicodeError;
    /// The warning that a feature is on its way out.
    DeprecationWarning: Warning;
    /// The warning that some behaviour is going to change.
    FutureWarning: Warning;
    /// The warning about doubtful behaviour at run time.
    RuntimeWarning: Warning;
    /// The warning about doubtful syntax.
    SyntaxWarning: Warning;
    /// The warning that `warnings.warn` gives by default.
    UserWarning: Warning;
}

thread_local! {
    static MADE: RefCell<Vec<Option<Rc<Class>>>> = RefCell::new(vec![None; CLASSES.len()]);
}

impl Exception {
    pub fn named(name: &str) -> Option<Exception> {
        let name = if matches!(name, "IOError" | "EnvironmentError") { "OSError" } else { name };
        CLASSES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        CLASSES.iter().map(|entry| entry.1)
    }

    pub fn class(self) -> Rc<Class> {
        if let Some(class) = MADE.with_borrow(|made| made[self as usize].clone()) {
            return class;
        }
        let class = if self == Exception::BaseException {
            let root = host().types.exception.class();
            for name in ["__cause__", "__context__", "__traceback__"] {
                root.attributes.set_str(name, Value::None);
            }
            root.attributes.set_str("__suppress_context__", false.into());
            root
        } else {
            let (_, name, base, help) = CLASSES[self as usize];
            let attributes = Dict::new();
            attributes.set_str("__doc__", help.trim_start().into());
            Class::derive(name, &base.class(), attributes)
        };
        MADE.with_borrow_mut(|made| made[self as usize] = Some(class.clone()));
        class
    }
}
