//! Runs compiled code. Frames live on the heap, so calls between script functions cost no native stack.

mod arguments;
mod attributes;
mod batch;
mod build;
mod calls;
pub mod context;
mod exceptions;
mod formula;
mod frame;
mod generator;
mod globals;
mod items;
mod operations;
mod quick;
mod rare;
mod shortcuts;
mod step;

use std::cell::OnceCell;
use std::rc::Rc;

pub use formula::Formula;
use frame::Frame;
pub use frame::SpareFrames;
pub use generator::{Generator, Resumed};
use step::Exit;

use super::compile::Code;
use super::{Args, Dict, Error, Function, Result, Value};
use crate::control;

/// Runs the top level of a text. It takes a namespace if it was compiled for one.
pub fn run(code: Rc<Code>, globals: Rc<Dict>, namespace: Option<Rc<Dict>>) -> Result<Value> {
    let function = Function { code, globals, defaults: Vec::new(), captured: Vec::new(), attributes: OnceCell::new() };
    run_in_namespace(&Rc::new(function), namespace)
}

fn run_in_namespace(function: &Rc<Function>, namespace: Option<Rc<Dict>>) -> Result<Value> {
    let mut frame = Frame::new(function.clone());
    frame.namespace = namespace;
    finish(frame)
}

pub(super) fn call(function: &Rc<Function>, args: Args) -> Result<Value> {
    let frame = arguments::bind(function.clone(), args)?;
    if function.code.is_generator { Ok(Generator::suspended(frame)) } else { finish(frame) }
}

/// The shortcut for `function(receiver, *args)`; `None` where it does not apply.
#[inline]
pub(super) fn call_exactly(function: &Rc<Function>, receiver: &Value, args: Args) -> Option<Result<Value>> {
    if function.code.is_generator { None } else { arguments::bind_exactly(function, receiver, args).map(finish) }
}

fn finish(mut frame: Box<Frame>) -> Result<Value> {
    let mut result = Value::None;
    let outcome = execute(&mut frame, None, &mut result);
    frame.recycle();
    outcome.map(|_| result)
}

/// Runs `root`, and what it calls, until it puts a value in `result`; `true` if that was yielded and not returned.
/// `thrown` is raised where the frame last stopped.
fn execute(root: &mut Frame, thrown: Option<Error>, result: &mut Value) -> Result<bool> {
    control::check_stack()?;
    let activation = context::Activation::enter(&root.function().globals)?;
    // The running frame, unless that is the root. Its callers are linked to it.
    let mut top: Option<Box<Frame>> = None;
    if let Some(error) = thrown {
        root.catch(error)?;
    }
    loop {
        let frame = top.as_deref_mut().unwrap_or(root);
        let mut error = match frame.step() {
            Exit::Call(mut callee) => match activation.descend(frame.function(), callee.function()) {
                Ok(()) => {
                    callee.link = top.take();
                    top = Some(callee);
                    continue;
                }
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

#[inline(always)]
fn pop(top: &mut Option<Box<Frame>>) -> Option<Box<Frame>> {
    let mut frame = top.take()?;
    *top = frame.link.take();
    Some(frame)
}
