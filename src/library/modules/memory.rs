//! `gc`, and the core of `weakref`.

use crate::library::Exports;
use crate::runtime::memory::{self, WeakValue};
use crate::runtime::{Args, NativeType, Object, Result, Value, builtins, errands, fail};

pub static GC: Exports = Exports { functions: &[COLLECTING], types: &[] };
pub static WEAKREF: Exports = Exports { functions: &[LINKING], types: &[] };

static LINK: NativeType = NativeType::new("_Link");

/// Calling it gives the value, or `None` once that has gone.
struct Link(WeakValue);

impl Object for Link {
    fn native_type(&self) -> &'static NativeType {
        &LINK
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &Value, _: Args) -> Result<Option<Value>> {
        Ok(Some(self.0.get().unwrap_or_default()))
    }
}

builtins!(
    static LINKING: Builtins;

    /// A function that gives the value for as long as something else keeps it alive.
    fn link(value: &Value) -> Result<Link> {
        match WeakValue::new(value) {
            Some(weak) => Ok(Link(weak)),
            None => fail!(TypeError, "cannot create weak reference to '{}' object", value.type_name()),
        }
    }

    /// Has `callback()` called after the value has gone.
    fn when_gone(value: &Value, callback: Value) {
        memory::when_gone(value, callback);
    }
);

builtins!(
    static COLLECTING: Builtins;

    /// Frees the values that only refer to each other, and gives roughly their number. All generations are one.
    ///
    /// sbx: import gc; ring = []; ring.append(ring); del ring; gc.collect() > 0
    /// True
    fn collect(#[default(2)] generation: usize) -> Result<Value> {
        if generation > 2 {
            fail!(ValueError, "invalid generation");
        }
        let freed = memory::collect();
        errands::run().map(|()| Value::size(freed))
    }

    /// Lets cycles be collected as memory grows, as they are at first.
    ///
    /// sbx: import gc; gc.enable(); gc.isenabled()
    /// True
    fn enable() {
        memory::set_automatic(true);
    }

    /// Leaves cycles to `collect`, and to the last try before a `MemoryError`.
    ///
    /// sbx: import gc; gc.disable(); gc.isenabled()
    /// False
    fn disable() {
        memory::set_automatic(false);
    }

    /// Whether cycles are collected as memory grows.
    ///
    /// sbx: import gc; gc.enable(); gc.isenabled()
    /// True
    fn isenabled() -> bool {
        memory::is_automatic()
    }

    /// The garbage that could not be freed, of which there is none.
    ///
    /// sbx: import gc; gc.garbage
    /// []
    #[kind(Property)]
    fn garbage() -> Vec<Value> {
        Vec::new()
    }
);
