//! Raising and catching.

use super::context;
use super::frame::Frame;
use crate::runtime::compile::code::Instruction;
use crate::runtime::{Error, Exception, Location, Result, Value, error, fail};

/// Scripts can assign `__context__`, so a chain may be endless.
const LONGEST_CHAIN: usize = 100;

impl Frame {
    /// Sends the frame to its handler for the running instruction, or gives the error back if it has none.
    #[cold]
    pub fn catch(&mut self, error: Error) -> Result<()> {
        let (code, running) = (&self.function().code.clone(), self.next.saturating_sub(1));
        let (span, catch) = code.origins[running];
        let already_recorded = match code.instructions[running] {
            Instruction::Reraise { .. } => true,
            Instruction::ExitWith { exception, .. } => {
                self.registers.get(exception.register() as usize).is_some_and(|it| it.is(&error.value()))
            }
            _ => false,
        };
        if !already_recorded {
            error.passed_through(Location {
                source: code.source.clone(),
                function: code.name.clone(),
                span,
                running: self.running.clone(),
            });
        }
        let Some(catch) = catch else { return Err(error) };
        self.registers[catch.register as usize] = during(error, &context::handled_exception()).value();
        self.next = catch.target as usize;
        Ok(())
    }
}

pub fn raise(exception: &Value, cause: &Value) -> Error {
    let error = match (exception, context::handled_exception()) {
        (Value::Unbound, Value::None) => error!(RuntimeError, "No active exception to reraise"),
        (Value::Unbound, handled) => Error::raised(&handled),
        _ => Error::raised(exception),
    };
    match cause {
        Value::Unbound => error,
        _ => {
            let cause = if cause.is_none() { Value::None } else { Error::raised(cause).value() };
            error.with_attribute("__cause__", cause).with_attribute("__suppress_context__", true.into())
        }
    }
}

pub fn reraise(exception: &Value, context: &Value) -> Error {
    during(Error::raised(exception), context)
}

/// Records the exception that was being handled when `error` arose, unless that would close a loop.
fn during(error: Error, handled: &Value) -> Error {
    if handled.is_none() || error.attribute("__context__").is_some() {
        return error;
    }
    let earlier = |exception: &Value| exception.own_attribute("__context__");
    let mut chain = std::iter::successors(Some(handled.clone()), earlier).take(LONGEST_CHAIN);
    let value = error.value();
    if chain.any(|exception| exception.is(&value)) {
        error
    } else {
        error.with_attribute("__context__", handled.clone())
    }
}

/// Gives the exception that was being handled before. That one stays for a `finally` block that has none of its own.
pub fn enter_handler(exception: &Value) -> Value {
    if exception.is_none() { context::handled_exception() } else { context::replace_handled(exception.clone()) }
}

pub fn matches(exception: &Value, wanted: &Value) -> Result<bool> {
    crate::control::check_stack()?;
    match wanted {
        Value::Class(class) if class.is_subclass(&Exception::BaseException.class()) => {
            Ok(exception.class().is_subclass(class))
        }
        Value::Tuple(classes) => classes.iter().try_fold(false, |found, class| Ok(found || matches(exception, class)?)),
        _ => fail!(TypeError, "catching classes that do not inherit from BaseException is not allowed"),
    }
}

/// Gives the manager's `__exit__`, and what its `__enter__` returns.
pub fn enter_with(manager: &Value) -> Result<(Value, Value)> {
    let (enter, exit) = (manager.find_attribute(&"__enter__".into())?, manager.find_attribute(&"__exit__".into())?);
    let (Some(enter), Some(exit)) = (enter, exit) else {
        fail!(TypeError, "'{}' object does not support the context manager protocol", manager.type_name());
    };
    Ok((exit, enter.call(&[])?))
}

pub fn exit_with(exit: &Value, exception: &Value) -> Result<()> {
    if exception.is_none() {
        return exit.call(&[Value::None, Value::None, Value::None]).map(drop);
    }
    let error = Error::raised(exception);
    let details = [exception.class().into(), exception.clone(), error.attribute("__traceback__").into()];
    let saved = enter_handler(exception);
    let outcome = exit.call(&details);
    context::replace_handled(saved);
    if outcome.map_err(|failure| during(failure, exception))?.truth()? { Ok(()) } else { Err(error) }
}
