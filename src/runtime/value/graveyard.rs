//! Keeps the dropping of deeply nested data from overflowing the stack.

use std::any::Any;
use std::cell::RefCell;

use crate::control;

thread_local! {
    static BURIED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// For a container's destructor: when the stack is nearly used up, its contents are set aside for later.
#[inline]
pub fn bury_if_deep<T: 'static>(contents: impl FnOnce() -> T) {
    if control::check_stack().is_err() {
        let mut contents: Option<Box<dyn Any>> = Some(Box::new(contents()));
        // While the thread ends there is no graveyard, and leaking is harmless.
        let _ = BURIED.try_with(|buried| buried.borrow_mut().extend(contents.take()));
        std::mem::forget(contents);
    }
}

/// Drops what was set aside. To be called from a shallow stack.
pub fn empty_graveyard() {
    while let Some(contents) = BURIED.with_borrow_mut(Vec::pop) {
        drop(contents);
    }
}
