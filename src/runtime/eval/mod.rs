//! Runs compiled code. Frames live on the heap, so calls between script functions cost no native stack.

mod arguments;
mod attributes;
mod build;
mod calls;
pub mod context;
mod exceptions;
mod frame;
mod generator;
mod globals;
pub(super) mod items;
pub(super) mod loops;
pub(super) mod operations;
mod perform;
mod rare;
mod step;

use std::cell::OnceCell;
use std::rc::Rc;

pub use attributes::AttributeSite;
pub(super) use attributes::{Member, Resolution};
pub use frame::SpareFrames;
pub(super) use frame::{Frame, Registers};
pub use generator::{Generator, Resumed};
pub(super) use perform::{Scope, perform};
use step::Exit;

use super::compile::Code;
use super::{Args, Dict, Error, Function, Result, Value, errands, jit, memory};
use crate::control;

/// Runs the top level of a text. It takes a namespace if it was compiled for one.
pub fn run(code: Rc<Code>, globals: Rc<Dict>, namespace: Option<Rc<Dict>>) -> Result<Value> {
    // The functions that the text defines will hold their globals.
    memory::track(&Value::Dict(globals.clone()));
    let function = Function { code, globals, defaults: Vec::new(), captured: Vec::new(), attributes: OnceCell::new() };
    let result = run_in_namespace(&Rc::new(function), namespace);
    errands::run().and(result)
}

fn run_in_namespace(function: &Rc<Function>, namespace: Option<Rc<Dict>>) -> Result<Value> {
    let mut frame = Frame::new(function.clone());
    frame.namespace = namespace;
    finish(frame)
}

pub(super) fn call(function: &Rc<Function>, args: Args) -> Result<Value> {
    let mut result = Value::None;
    call_into(function, args, &mut result).map(|()| result)
}

/// `result` must hold nothing that needs dropping.
#[inline(always)]
pub(super) fn call_into(function: &Rc<Function>, args: Args, result: &mut Value) -> Result<()> {
    if args.names.is_empty() && jit::call(function, args.values, result)? {
        return Ok(());
    }
    call_with_frame(function, args).map(|value| result.assign(value))
}

#[inline(never)]
fn call_with_frame(function: &Rc<Function>, args: Args) -> Result<Value> {
    let frame = arguments::bind(function.clone(), args)?;
    if function.code.is_generator {
        return Ok(Generator::suspended(frame));
    }
    let mut result = Value::None;
    if function.code.hot.tick(0) && jit::call_hot(function, frame.parameters(), &mut result)? {
        frame.recycle();
        return Ok(result);
    }
    finish(frame)
}

fn finish(frame: Box<Frame>) -> Result<Value> {
    resume(frame, None)
}

/// Runs a frame to its end, from where it stands.
pub(super) fn resume(mut frame: Box<Frame>, thrown: Option<Error>) -> Result<Value> {
    let mut result = Value::None;
    let outcome = execute(&mut frame, thrown, &mut result);
    frame.recycle();
    outcome.map(|_| result)
}

/// Runs `root`, and what it calls, until it puts a value in `result`; `true` if that was yielded and not returned.
/// `thrown` is raised where the frame last stopped.
#[inline]
fn execute(root: &mut Frame, mut thrown: Option<Error>, result: &mut Value) -> Result<bool> {
    control::check_stack()?;
    let activation = context::Activation::enter(&root.function().globals)?;
    if let Some(entry) = root.entry.take().filter(|&entry| thrown.is_none() && root.function().code.hot.tick(entry)) {
        match jit::enter(root, entry, result) {
            Ok(Some(has_yielded)) => return Ok(has_yielded),
            outcome => thrown = outcome.err(),
        }
    }
    if let Some(error) = thrown {
        root.catch(error)?;
    }
    interpret(root, &activation, result)
}

#[inline(never)]
fn interpret(root: &mut Frame, activation: &context::Activation, result: &mut Value) -> Result<bool> {
    // The running frame, unless that is the root. Its callers are linked to it.
    let mut top: Option<Box<Frame>> = None;
    loop {
        let frame = top.as_deref_mut().unwrap_or(root);
        let mut error = match frame.step() {
            Exit::Call(mut callee) => match begin_call(frame, &callee, activation) {
                Ok(true) => {
                    callee.link = top.take();
                    top = Some(callee);
                    continue;
                }
                Ok(false) => {
                    callee.recycle();
                    continue;
                }
                Err(error) => error,
            },
            Exit::Hot(entry) => match jit::enter(frame, entry, result) {
                Ok(Some(has_yielded)) => return Ok(has_yielded),
                Ok(None) => continue,
                Err(error) => error,
            },
            Exit::Yield(value) => {
                frame.deliver(value, result);
                return Ok(true);
            }
            Exit::Return(value) => {
                let Some(mut finished) = pop(&mut top) else {
                    root.deliver(value, result);
                    return Ok(false);
                };
                let caller = top.as_deref_mut().unwrap_or(root);
                finished.deliver(value, &mut caller.registers[caller.receiver as usize]);
                caller.note_result();
                activation.ascend(finished.function(), caller.function());
                finished.recycle();
                continue;
            }
            Exit::Raise(error) => error,
        };
        while let Err(uncaught) = top.as_deref_mut().unwrap_or(root).catch(error) {
            let Some(finished) = pop(&mut top) else { return Err(uncaught) };
            activation.ascend(finished.function(), top.as_deref().unwrap_or(root).function());
            finished.recycle();
            error = uncaught;
        }
    }
}

/// Gives `false` if machine code has made the whole call.
#[inline(always)]
fn begin_call(caller: &mut Frame, callee: &Frame, activation: &context::Activation) -> Result<bool> {
    let (function, mut result) = (callee.function(), Value::None);
    if function.code.hot.tick(0) && jit::call_hot(function, callee.parameters(), &mut result)? {
        caller.receive(result);
        caller.note_result();
        return Ok(false);
    }
    activation.descend(caller.function(), function).map(|()| true)
}

#[inline(always)]
fn pop(top: &mut Option<Box<Frame>>) -> Option<Box<Frame>> {
    let mut frame = top.take()?;
    *top = frame.link.take();
    Some(frame)
}
