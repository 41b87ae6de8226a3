//! Runs compiled code. Frames live on the heap, so calls between script functions cost no native stack.

mod arguments;
mod build;
mod calls;
pub mod context;
mod exceptions;
mod frame;
mod generator;
mod globals;
mod operations;
mod rare;
mod step;

use std::cell::OnceCell;
use std::rc::Rc;

use frame::Frame;
pub use generator::Generator;

use super::compile::Code;
use super::{Args, Dict, Error, Function, Result, Value};
use crate::control;

/// How a frame stopped running.
pub enum Resumed {
    Yielded(Value),
    Returned(Value),
}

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

fn finish(mut frame: Frame) -> Result<Value> {
    let (Resumed::Returned(value) | Resumed::Yielded(value)) = execute(&mut frame, None)?;
    Ok(value)
}

/// Runs `root`, and what it calls, until it yields or returns. `thrown` is raised where it last stopped.
fn execute(root: &mut Frame, thrown: Option<Error>) -> Result<Resumed> {
    control::check_stack()?;
    let activation = context::Activation::enter(&root.function.globals)?;
    let mut callees: Vec<Frame> = Vec::new();
    if let Some(error) = thrown {
        root.catch(error)?;
    }
    loop {
        let frame = callees.last_mut().unwrap_or(root);
        let mut outcome = match frame.step() {
            Ok(step::Exit::Call(callee)) => match activation.descend(&frame.function, &callee.function) {
                Ok(()) => {
                    callees.push(callee);
                    continue;
                }
                Err(error) => Err(error),
            },
            Ok(step::Exit::Yield(value)) => return Ok(Resumed::Yielded(value)),
            Ok(step::Exit::Return(value)) => Ok(value),
            Err(error) => Err(error),
        };
        loop {
            if let Err(error) = outcome {
                match callees.last_mut().unwrap_or(root).catch(error) {
                    Ok(()) => break,
                    Err(error) => outcome = Err(error),
                }
            }
            let Some(finished) = callees.pop() else { return outcome.map(Resumed::Returned) };
            let caller = callees.last_mut().unwrap_or(root);
            activation.ascend(&finished.function, &caller.function);
            if let Ok(value) = outcome {
                caller.receive(value);
                break;
            }
        }
    }
}
