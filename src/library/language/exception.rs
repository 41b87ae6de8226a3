//! The methods of exceptions.

use crate::runtime::{Error, Exception, NativeType, Rest, Result, Value, builtins, help};

pub static BASE_EXCEPTION: NativeType = NativeType::new("BaseException").methods(&[METHODS]).help(help! {
    /// The base of all exceptions.
});

fn arguments(exception: &Value) -> Result<Vec<Value>> {
    exception.attribute(&"args".into())?.to_vec()
}

/// An attribute that one class reads from its arguments, if there are at least `fewest`.
fn field(exception: &Value, name: &str, class: Exception, index: usize, fewest: usize) -> Result<Value> {
    if !Error::raised(exception).is(class) {
        return Err(exception.no_attribute(&name.into()));
    }
    let arguments = arguments(exception)?;
    Ok(arguments.get(index).filter(|_| arguments.len() >= fewest).cloned().into())
}

builtins!(
    static METHODS: Builtins;

    /// Keeps the arguments as `args`.
    #[name("__init__")]
    fn initialise(this: &Value, args: Rest) -> Result<()> {
        this.set_ordinary_attribute(&"args".into(), Some(Value::tuple(args.0)))
    }

    /// The message.
    #[name("__str__")]
    fn message(this: &Value) -> Result<String> {
        match arguments(this)?.as_slice() {
            [number, reason, file @ ..] if Error::raised(this).is(Exception::OSError) => {
                let file = file.first().map(Value::repr).transpose()?.map(|file| format!(": {file}"));
                Ok(format!("[Errno {}] {}{}", number.str()?, reason.str()?, file.unwrap_or_default()))
            }
            [] => Ok(String::new()),
            [key] if Error::raised(this).is(Exception::KeyError) => key.repr(),
            [message] => message.str(),
            several => Value::tuple(several).repr(),
        }
    }

    /// The call that would make the exception.
    #[name("__repr__")]
    fn call_form(this: &Value) -> Result<String> {
        crate::control::check_stack()?;
        let arguments = arguments(this)?.iter().map(Value::repr).collect::<Result<Vec<_>>>()?;
        Ok(format!("{}({})", this.type_name(), arguments.join(", ")))
    }

    /// The status of a `SystemExit`.
    ///
    /// sbx: SystemExit(3).code
    /// 3
    #[kind(Property)]
    fn code(this: &Value) -> Result<Value> {
        field(this, "code", Exception::SystemExit, 0, 1)
    }

    /// The number of an `OSError`.
    ///
    /// sbx: OSError(2, 'No such file', 'key.txt').errno
    /// 2
    #[kind(Property)]
    fn errno(this: &Value) -> Result<Value> {
        field(this, "errno", Exception::OSError, 0, 2)
    }

    /// The reason for an `OSError`.
    ///
    /// sbx: OSError(2, 'No such file', 'key.txt').strerror
    /// 'No such file'
    #[kind(Property)]
    fn strerror(this: &Value) -> Result<Value> {
        field(this, "strerror", Exception::OSError, 1, 2)
    }

    /// The file of an `OSError`.
    ///
    /// sbx: OSError(2, 'No such file', 'key.txt').filename
    /// 'key.txt'
    #[kind(Property)]
    fn filename(this: &Value) -> Result<Value> {
        field(this, "filename", Exception::OSError, 2, 3)
    }

    /// Adds a line of advice to the error's report.
    ///
    /// sbx: error = ValueError('no key'); error.add_note('try more pairs'); error.__notes__
    /// ['try more pairs']
    fn add_note(this: &Value, note: &str) {
        Error::raised(this).with_hint(note);
    }

    /// Replaces the traceback, and gives the exception.
    ///
    /// sbx: ValueError('bad').with_traceback(None)
    /// ValueError('bad')
    fn with_traceback(this: &Value, traceback: Value) -> Value {
        Error::raised(this).with_attribute("__traceback__", traceback).value()
    }
);
