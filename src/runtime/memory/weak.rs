//! References that do not keep a value alive, and calls for when it has gone.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::track;
use crate::runtime::value::Cell;
use crate::runtime::{Class, Dict, Function, Generator, Handle, Instance, List, Object, Set, Value, errands};

macro_rules! weak_values {
    ($($variant:ident),+) => {
        #[derive(Clone)]
        pub enum WeakValue {
            $($variant(Weak<$variant>),)+
            Native(Weak<dyn Object>),
        }

        impl WeakValue {
            /// `None` for a value that has no identity, or never changes.
            pub(in crate::runtime) fn untracked(value: &Value) -> Option<WeakValue> {
                match value {
                    $(Value::$variant(it) => Some(WeakValue::$variant(Rc::downgrade(it))),)+
                    Value::Native(handle) => Some(WeakValue::Native(Rc::downgrade(handle.shared()))),
                    _ => None,
                }
            }

            pub fn get(&self) -> Option<Value> {
                match self {
                    $(WeakValue::$variant(it) => it.upgrade().map(Value::$variant),)+
                    WeakValue::Native(it) => it.upgrade().map(|object| Value::Native(Handle::Counted(object))),
                }
            }

            pub(super) fn is_alive(&self) -> bool {
                match self {
                    $(WeakValue::$variant(it) => it.strong_count() > 0,)+
                    WeakValue::Native(it) => it.strong_count() > 0,
                }
            }
        }
    };
}

weak_values!(List, Dict, Set, Function, Class, Instance, Generator, Cell);

impl WeakValue {
    /// `None` where Python has no weak reference either.
    pub fn new(value: &Value) -> Option<WeakValue> {
        if matches!(value, Value::List(_) | Value::Dict(_)) {
            return None;
        }
        // A value with a weak reference passes for a candidate, so it has to be one.
        track(value);
        WeakValue::untracked(value)
    }
}

thread_local! {
    /// By the address of the value, which its weak reference keeps from being used again.
    static CALLBACKS: RefCell<FxHashMap<usize, (WeakValue, Vec<Value>)>> = RefCell::default();
}

/// Has `callback()` called after the value has gone: soon for an instance, and otherwise at the next collection.
pub fn when_gone(value: &Value, callback: Value) {
    let (Some(weak), Some(address)) = (WeakValue::new(value), value.address()) else { return };
    if let Value::Instance(instance) = value {
        instance.is_watched.set(true);
    }
    CALLBACKS.with_borrow_mut(|all| all.entry(address).or_insert((weak, Vec::new())).1.push(callback));
}

#[cold]
pub fn note_death(address: usize) {
    let Ok(Some((_, callbacks))) = CALLBACKS.try_with(|all| all.borrow_mut().remove(&address)) else { return };
    callbacks.into_iter().rev().for_each(|callback| errands::finalise(move || callback.call(&[]).map(drop)));
}

pub(super) fn note_all_deaths() {
    let gone = |(&address, (weak, _)): (&usize, &(WeakValue, _))| (!weak.is_alive()).then_some(address);
    CALLBACKS.with_borrow(|all| all.iter().filter_map(gone).collect::<Vec<_>>()).into_iter().for_each(note_death);
}
