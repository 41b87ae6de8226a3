//! Functions written in scripts, bound methods, and the variables that closures share.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::{Dict, Value, bury_if_deep};
use crate::runtime::compile::Code;

pub struct Function {
    pub code: Rc<Code>,
    pub globals: Rc<Dict>,
    /// One for each named parameter, `Unbound` where there is none; empty if none has one.
    pub defaults: Vec<Value>,
    pub(in crate::runtime) captured: Vec<Value>,
    pub attributes: OnceCell<Rc<Dict>>,
}

/// A callable with its first argument filled in.
pub struct Method {
    pub receiver: Value,
    pub function: Value,
}

pub struct Cell(pub(in crate::runtime) RefCell<Value>);

impl Value {
    pub fn method(receiver: Value, function: Value) -> Value {
        Value::Method(Rc::new(Method { receiver, function }))
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        bury_if_deep(|| (std::mem::take(&mut self.defaults), std::mem::take(&mut self.captured)));
    }
}

impl Drop for Method {
    fn drop(&mut self) {
        bury_if_deep(|| (std::mem::take(&mut self.receiver), std::mem::take(&mut self.function)));
    }
}
