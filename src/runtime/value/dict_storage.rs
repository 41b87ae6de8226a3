//! The entries of a dict, which may be made only when they are first needed.
//!
//! A solver returns many dicts with the same keys, and scripts mostly look up a few keys in each. Such a dict answers
//! from the shared keys, and gets entries of its own when anything else is done to it.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use indexmap::IndexMap;

use super::{Dict, Value};

/// Hashing and comparing can run script code and fail, so the map is used through its raw entries.
pub(super) type Entries = IndexMap<Value, Value, rustc_hash::FxBuildHasher>;

pub(super) struct Deferred<F: ?Sized = dyn Fn(usize) -> Value> {
    /// It has no gaps and never changes.
    pub keys: Rc<Dict>,
    pub value_at: F,
}

/// Dereferencing makes the entries.
#[derive(Default)]
pub(super) struct Storage {
    /// Empty while they are deferred. An index that a search has given is always here.
    pub made: RefCell<Entries>,
    deferred: Cell<Option<Rc<Deferred>>>,
}

impl Storage {
    pub fn defer(deferred: Rc<Deferred>) -> Storage {
        Storage { made: RefCell::default(), deferred: Cell::new(Some(deferred)) }
    }

    #[inline]
    pub fn deferred(&self) -> Option<Rc<Deferred>> {
        let deferred = self.deferred.take()?;
        self.deferred.set(Some(deferred.clone()));
        Some(deferred)
    }

    #[cold]
    fn make(&self, deferred: Rc<Deferred>) {
        let mut entries = deferred.keys.entries.borrow().clone();
        entries.values_mut().enumerate().for_each(|(index, slot)| slot.assign((deferred.value_at)(index)));
        self.made.replace(entries);
    }
}

impl Deref for Storage {
    type Target = RefCell<Entries>;

    #[inline]
    fn deref(&self) -> &RefCell<Entries> {
        if let Some(deferred) = self.deferred.take() {
            self.make(deferred);
        }
        &self.made
    }
}

impl Clone for Storage {
    fn clone(&self) -> Storage {
        Storage { made: RefCell::clone(self), deferred: Cell::new(None) }
    }
}
