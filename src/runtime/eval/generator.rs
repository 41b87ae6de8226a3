//! Generators: frames that outlive a call.

use std::cell::RefCell;
use std::rc::Rc;

use super::execute;
use super::frame::Frame;
use crate::control;
use crate::runtime::compile::code::Instruction;
use crate::runtime::{Error, Exception, Result, Tracer, Value, errands, error, fail};

/// It has no frame once it has ended, and is borrowed while it runs.
pub struct Generator(RefCell<Option<Box<Frame>>>);

/// How a generator stopped running.
pub enum Resumed {
    Yielded(Value),
    Returned(Value),
}

impl Generator {
    pub(super) fn suspended(mut frame: Box<Frame>) -> Value {
        frame.entry = Some(0);
        Value::Generator(Rc::new(Generator(RefCell::new(Some(frame)))))
    }

    /// Goes on with a value sent in, or with an exception raised at the `yield`.
    pub fn resume(&self, input: Result<Value>) -> Result<Resumed> {
        let (mut value, thrown) = input.map_or_else(|error| (Value::None, Some(error)), |sent| (sent, None));
        Ok(if self.exchange(&mut value, thrown)? { Resumed::Yielded(value) } else { Resumed::Returned(value) })
    }

    /// Ends the generator by raising `GeneratorExit` in it.
    pub fn close(&self) -> Result<()> {
        match self.resume(Err(Error::with_arguments(Exception::GeneratorExit.class(), Vec::new()))) {
            Ok(Resumed::Yielded(_)) => Err(error!(RuntimeError, "generator ignored GeneratorExit")),
            Err(error) if !error.is(Exception::GeneratorExit) => Err(error),
            _ => Ok(()),
        }
    }

    /// If it waits inside a `try` or a `with`, has it closed at the next safe point, and gives `true`.
    pub(in crate::runtime) fn close_later(&self) -> bool {
        let waits_in_block = |frame: &mut Box<Frame>| {
            let (code, next) = (&frame.function().code, frame.next);
            let is_delegating = matches!(code.instructions[next], Instruction::YieldFrom { .. });
            next > 0 && code.origins[next - usize::from(!is_delegating)].1.is_some()
        };
        let Some(frame) = self.0.try_borrow_mut().ok().and_then(|mut it| it.take_if(waits_in_block)) else {
            return false;
        };
        errands::finalise(move || {
            let last = Generator(RefCell::new(Some(frame)));
            let outcome = last.close();
            // One that yields again gets no second turn.
            last.drop_references();
            outcome
        });
        true
    }

    pub(in crate::runtime) fn trace(&self, tracer: &mut Tracer) {
        self.0.try_borrow().iter().for_each(|frame| frame.iter().for_each(|frame| frame.trace(tracer)));
    }

    pub(in crate::runtime) fn drop_references(&self) {
        self.0.take().into_iter().for_each(Frame::recycle);
    }

    /// Sends `value` in, and replaces it with what comes out; `true` if that was yielded and not returned.
    pub(in crate::runtime) fn exchange(&self, value: &mut Value, thrown: Option<Error>) -> Result<bool> {
        let mut state = self.0.try_borrow_mut().map_err(|_| error!(ValueError, "generator already executing"))?;
        let Some(frame) = state.as_mut() else {
            *value = Value::None;
            return thrown.map_or(Ok(false), Err);
        };
        let outcome = match thrown {
            Some(error) if frame.next == 0 => Err(error),
            Some(error) => throw(frame, error, value),
            None if frame.next == 0 && !value.is_none() => {
                fail!(TypeError, "can't send non-None value to a just-started generator")
            }
            None if frame.entry.is_none()
                && let Some(outcome) = pass_through(frame, value) =>
            {
                outcome
            }
            None => {
                let frame = &mut **frame;
                match (frame.next, &mut frame.registers[frame.receiver as usize]) {
                    (0, _) => {}
                    (_, receiver) if value.is_none() => receiver.assign_with(|| Value::None),
                    (_, receiver) => receiver.assign_taken(value),
                }
                execute(frame, None, value)
            }
        };
        if let Some(finished) = state.take_if(|_| !matches!(outcome, Ok(true))) {
            finished.recycle();
        }
        outcome.map_err(|error| match error.is(Exception::StopIteration) {
            true => error!(RuntimeError, "generator raised StopIteration").with_attribute("__cause__", error.value()),
            false => error,
        })
    }
}

impl Drop for Generator {
    fn drop(&mut self) {
        if self.0.get_mut().is_some() && !self.close_later() && control::check_stack().is_ok() {
            self.drop_references();
        }
    }
}

/// A generator that is delegating lets the inner one see the exception first.
fn throw(frame: &mut Frame, mut error: Error, result: &mut Value) -> Result<bool> {
    control::check_stack()?;
    if let Instruction::YieldFrom { iterator, .. } = frame.function().code.instructions[frame.next]
        && let Value::Generator(inner) = frame.registers[iterator as usize].clone()
    {
        match inner.exchange(result, Some(error.clone())) {
            Ok(false) if error.is(Exception::GeneratorExit) => {}
            Ok(true) => return Ok(true),
            Ok(false) => {
                frame.next += 1;
                frame.receive(std::mem::take(result));
                return execute(frame, None, result);
            }
            Err(escaped) => error = escaped,
        }
    }
    execute(frame, Some(error), result)
}

/// A generator that delegates to another hands the items on without running, so that recursive ones stay cheap.
fn pass_through(frame: &mut Frame, value: &mut Value) -> Option<Result<bool>> {
    let Instruction::YieldFrom { iterator, .. } = frame.function().code.instructions[frame.next] else { return None };
    let Value::Generator(inner) = &frame.registers[iterator as usize] else { return None };
    let outcome = control::check_stack().map_err(Error::from).and_then(|()| inner.exchange(value, None));
    if let Ok(true) = outcome {
        return Some(outcome);
    }
    frame.next += 1;
    frame.receive(std::mem::take(value));
    Some(execute(frame, outcome.err(), value))
}

/// One round of `yield from`.
pub(super) fn delegate(iterator: &Value, sent: Value) -> Result<Resumed> {
    match iterator {
        Value::Generator(generator) => generator.resume(Ok(sent)),
        _ if !sent.is_none() => until_stopped(iterator.call_method("send", &[sent])),
        Value::Instance(_) => until_stopped(iterator.call_method("__next__", &[])),
        _ => Ok(iterator.next_item()?.map_or(Resumed::Returned(Value::None), Resumed::Yielded)),
    }
}

fn until_stopped(outcome: Result<Value>) -> Result<Resumed> {
    match outcome {
        Err(error) if error.is(Exception::StopIteration) => {
            Ok(Resumed::Returned(error.value().find_attribute(&"value".into())?.unwrap_or_default()))
        }
        outcome => outcome.map(Resumed::Yielded),
    }
}
