//! Generators: frames that outlive a call.

use std::cell::RefCell;
use std::rc::Rc;

use super::frame::Frame;
use super::{Resumed, execute};
use crate::control;
use crate::runtime::compile::code::Instruction;
use crate::runtime::{Error, Exception, Result, Value, error, fail};

/// It has no frame once it has ended, and is borrowed while it runs.
pub struct Generator(RefCell<Option<Frame>>);

impl Generator {
    pub(super) fn suspended(frame: Frame) -> Value {
        Value::Generator(Rc::new(Generator(RefCell::new(Some(frame)))))
    }

    /// Goes on with a value sent in, or with an exception raised at the `yield`.
    pub fn resume(&self, input: Result<Value>) -> Result<Resumed> {
        let mut state = self.0.try_borrow_mut().map_err(|_| error!(ValueError, "generator already executing"))?;
        let Some(frame) = state.as_mut() else { return input.map(|_| Resumed::Returned(Value::None)) };
        let outcome = match input {
            Ok(Value::None) if frame.next == 0 => execute(frame, None),
            Ok(_) if frame.next == 0 => fail!(TypeError, "can't send non-None value to a just-started generator"),
            Ok(sent) => {
                frame.receive(sent);
                execute(frame, None)
            }
            Err(error) if frame.next == 0 => Err(error),
            Err(error) => throw(frame, error),
        };
        if !matches!(outcome, Ok(Resumed::Yielded(_))) {
            *state = None;
        }
        outcome.map_err(|error| match error.is(Exception::StopIteration) {
            true => error!(RuntimeError, "generator raised StopIteration").with_attribute("__cause__", error.value()),
            false => error,
        })
    }
}

/// A generator that is delegating lets the inner one see the exception first.
fn throw(frame: &mut Frame, mut error: Error) -> Result<Resumed> {
    control::check_stack()?;
    if let Instruction::YieldFrom { iterator, .. } = frame.function.code.instructions[frame.next]
        && let Value::Generator(inner) = frame.registers[iterator as usize].clone()
    {
        match inner.resume(Err(error)) {
            Ok(Resumed::Returned(result)) => {
                frame.next += 1;
                frame.receive(result);
                return execute(frame, None);
            }
            Err(escaped) => error = escaped,
            yielded => return yielded,
        }
    }
    execute(frame, Some(error))
}

/// One round of `yield from`.
pub(super) fn delegate(iterator: &Value, sent: Value) -> Result<Resumed> {
    match iterator {
        Value::Generator(generator) => generator.resume(Ok(sent)),
        _ if sent.is_none() => Ok(iterator.next_item()?.map_or(Resumed::Returned(Value::None), Resumed::Yielded)),
        _ => iterator.call_method("send", &[sent]).map(Resumed::Yielded),
    }
}
