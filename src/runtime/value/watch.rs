//! Which entries of a dict of variables have been assigned again. Machine code takes the others for constants.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::{Dict, Value};
use crate::runtime::errands;

#[derive(Default)]
pub(super) struct Watch {
    varying: RefCell<FxHashSet<Box<str>>>,
    is_lasting: Cell<bool>,
}

impl Watch {
    #[cold]
    pub fn note_write(&self, key: &Value, old: &Value, new: &Value) {
        if let Some(name) = key.as_str().filter(|_| !old.is_identical(new)) {
            self.note_varying(name);
        }
    }

    fn note_varying(&self, name: &str) {
        if !self.varying.borrow().contains(name) {
            self.varying.borrow_mut().insert(name.into());
            errands::review_machine_code();
        }
    }

    pub fn forget_names(&self) {
        self.varying.take();
    }
}

impl Dict {
    /// From now on, a change to the dict has machine code reviewed.
    pub(in crate::runtime) fn start_watching(&self) {
        self.watch.get_or_init(Box::default);
    }

    pub(in crate::runtime) fn note_varying(&self, name: &str) {
        self.watch.get_or_init(Box::default).note_varying(name);
    }

    pub(in crate::runtime) fn is_varying(&self, name: &str) -> bool {
        self.watch.get().is_some_and(|watch| watch.varying.borrow().contains(name))
    }

    /// For a module's variables. The search for cycles stops at them, which spares it most of the heap.
    pub fn mark_lasting(&self) {
        self.watch.get_or_init(Box::default).is_lasting.set(true);
    }

    #[inline]
    pub(in crate::runtime) fn is_lasting(&self) -> bool {
        self.watch.get().is_some_and(|watch| watch.is_lasting.get())
    }
}
