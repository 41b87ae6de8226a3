//! Python's hierarchy of exception classes.

use std::cell::RefCell;
use std::rc::Rc;

use super::host::host;
use super::{Class, Dict, Value};

macro_rules! hierarchy {
    ($($base:ident: $($name:ident)+;)+) => {
        /// A predefined exception class.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(clippy::enum_variant_names, reason = "the names are Python's")]
        pub enum Exception {
            BaseException,
            $($($name,)+)+
        }

        /// Each class's name and base, in the order of the variants.
        const CLASSES: &[(Exception, &str, Exception)] = &[
            (Exception::BaseException, "BaseException", Exception::BaseException),
            $($((Exception::$name, stringify!($name), Exception::$base),)+)+
        ];
    };
}

hierarchy! {
    BaseException: Exception GeneratorExit KeyboardInterrupt SystemExit;
    Exception: ArithmeticError AssertionError AttributeError BufferError EOFError ImportError LookupError MemoryError
        NameError OSError RuntimeError StopIteration SyntaxError SystemError TypeError ValueError Warning;
    ArithmeticError: FloatingPointError OverflowError ZeroDivisionError;
    ImportError: ModuleNotFoundError;
    LookupError: IndexError KeyError;
    NameError: UnboundLocalError;
    OSError: ConnectionError FileExistsError FileNotFoundError IsADirectoryError NotADirectoryError PermissionError
        TimeoutError;
    ConnectionError: BrokenPipeError;
    RuntimeError: NotImplementedError RecursionError;
    SyntaxError: IndentationError;
    IndentationError: TabError;
    ValueError: UnicodeError;
    UnicodeError: UnicodeDecodeError UnicodeEncodeError;
    Warning: DeprecationWarning FutureWarning RuntimeWarning SyntaxWarning UserWarning;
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
            let (_, name, base) = CLASSES[self as usize];
            Class::derive(name, &base.class(), Dict::new())
        };
        MADE.with_borrow_mut(|made| made[self as usize] = Some(class.clone()));
        class
    }
}
