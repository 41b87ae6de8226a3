//! What builtins can ask about the code that called them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::control::{self, Stop};
use crate::runtime::{Dict, Function, Result, Value};

/// Sage's limit.
const DEFAULT_RECURSION_LIMIT: usize = 3000;

thread_local! {
    static GLOBALS: RefCell<Rc<Dict>> = RefCell::default();
    /// Their address, which is quicker to read.
    static CURRENT_GLOBALS: Cell<*const Dict> = const { Cell::new(std::ptr::null()) };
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

pub(in crate::runtime) fn show_locals(locals: Option<Rc<Dict>>) {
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

/// Whether so many more calls would stay within the limit.
#[inline]
pub(in crate::runtime) fn has_room_for(calls: usize) -> bool {
    DEPTH.get() + calls < RECURSION_LIMIT.get()
}

/// One entry into the evaluator. Dropping it restores the context, even after a panic.
pub(in crate::runtime) struct Activation {
    outer_globals: Option<Rc<Dict>>,
    outer_depth: usize,
}

impl Activation {
    #[inline]
    pub fn enter(globals: &Rc<Dict>) -> Result<Activation> {
        Ok(Activation::with(deepen()?, globals))
    }

    /// Stands for calls that machine code has inlined, and that were counted against the limit before it began.
    #[inline]
    pub fn for_inlined(calls: usize, globals: &Rc<Dict>) -> Activation {
        Activation::with(DEPTH.replace(DEPTH.get() + calls), globals)
    }

    #[inline]
    fn with(outer_depth: usize, globals: &Rc<Dict>) -> Activation {
        let differs = CURRENT_GLOBALS.get() != Rc::as_ptr(globals);
        Activation { outer_globals: differs.then(|| replace_globals(globals.clone())), outer_depth }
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
            replace_globals(globals);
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
        replace_globals(to.globals.clone());
    }
}

#[cold]
fn replace_globals(globals: Rc<Dict>) -> Rc<Dict> {
    CURRENT_GLOBALS.set(Rc::as_ptr(&globals));
    GLOBALS.replace(globals)
}
