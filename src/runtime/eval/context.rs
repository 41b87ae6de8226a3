//! What builtins can ask about the code that called them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::control::{self, Stop};
use crate::runtime::{Dict, Function, Result, Value};

/// Sage's limit.
const DEFAULT_RECURSION_LIMIT: usize = 3000;

thread_local! {
    static GLOBALS: RefCell<Rc<Dict>> = RefCell::default();
    static SHOWN_LOCALS: Cell<Option<Rc<Dict>>> = const { Cell::new(None) };
    static HANDLED: RefCell<Value> = const { RefCell::new(Value::None) };
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static RECURSION_LIMIT: Cell<usize> = const { Cell::new(DEFAULT_RECURSION_LIMIT) };
}

pub fn globals() -> Rc<Dict> {
    GLOBALS.with_borrow(Rc::clone)
}

/// The caller's local variables, or `None` where those are its globals. Only builtins that the compiler knows to read
/// them can ask, and they must, once.
pub fn take_locals() -> Option<Rc<Dict>> {
    SHOWN_LOCALS.take()
}

pub(super) fn show_locals(locals: Option<Rc<Dict>>) {
    SHOWN_LOCALS.set(locals);
}

/// The exception of the innermost running `except` block, or `None`.
pub fn handled_exception() -> Value {
    HANDLED.with_borrow(Value::clone)
}

pub(super) fn replace_handled(exception: Value) -> Value {
    HANDLED.replace(exception)
}

pub fn recursion_limit() -> usize {
    RECURSION_LIMIT.get()
}

pub fn set_recursion_limit(limit: usize) {
    RECURSION_LIMIT.set(limit);
}

/// One entry into the evaluator. Dropping it restores the context, even after a panic.
pub(super) struct Activation {
    outer_globals: Option<Rc<Dict>>,
    outer_depth: usize,
}

impl Activation {
    #[inline]
    pub fn enter(globals: &Rc<Dict>) -> Result<Activation> {
        let outer_depth = deepen()?;
        let differs = GLOBALS.with_borrow(|current| !Rc::ptr_eq(current, globals));
        Ok(Activation { outer_globals: differs.then(|| GLOBALS.replace(globals.clone())), outer_depth })
    }

    #[inline]
    pub fn descend(&self, caller: &Function, callee: &Function) -> Result<()> {
        deepen()?;
        switch_globals(caller, callee);
        Ok(())
    }

    #[inline]
    pub fn ascend(&self, callee: &Function, caller: &Function) {
        DEPTH.set(DEPTH.get() - 1);
        switch_globals(callee, caller);
    }
}

impl Drop for Activation {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(self.outer_depth);
        if let Some(globals) = self.outer_globals.take() {
            GLOBALS.set(globals);
        }
    }
}

/// Gives the depth before.
#[inline]
fn deepen() -> Result<usize> {
    control::check()?;
    if DEPTH.get() >= RECURSION_LIMIT.get() {
        return Err(Stop::TooDeep.into());
    }
    Ok(DEPTH.replace(DEPTH.get() + 1))
}

#[inline]
fn switch_globals(from: &Function, to: &Function) {
    if !Rc::ptr_eq(&from.globals, &to.globals) {
        GLOBALS.set(to.globals.clone());
    }
}
