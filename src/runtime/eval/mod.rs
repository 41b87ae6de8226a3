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
mod items;
mod operations;
mod rare;
mod step;

use std::cell::OnceCell;
use std::rc::Rc;

use frame::Frame;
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
    let mut callees: Vec<Box<Frame>> = Vec::new();
    if let Some(error) = thrown {
        root.catch(error)?;
    }
    loop {
        let frame = callees.last_mut().map_or(&mut *root, Box::as_mut);
        let mut error = match frame.step() {
            Exit::Call(callee) => match activation.descend(frame.function(), callee.function()) {
                Ok(()) => {
                    callees.push(callee);
                    continue;
                }
                Err(error) => error,
            },
            Exit::Yield(value) => {
                frame.deliver(value, result);
                return Ok(true);
            }
            Exit::Return(value) => {
                let Some(mut finished) = callees.pop() else {
                    root.deliver(value, result);
                    return Ok(false);
                };
                let caller = callees.last_mut().map_or(&mut *root, Box::as_mut);
                finished.deliver(value, &mut caller.registers[caller.receiver as usize]);
                activation.ascend(finished.function(), caller.function());
                finished.recycle();
                continue;
            }
            Exit::Raise(error) => error,
        };
        while let Err(uncaught) = callees.last_mut().map_or(&mut *root, Box::as_mut).catch(error) {
            let Some(finished) = callees.pop() else { return Err(uncaught) };
            activation.ascend(finished.function(), callees.last().map_or(&*root, Box::as_ref).function());
            finished.recycle();
            error = uncaught;
        }
    }
}
