//! The values from which the search for cycles starts, and when it does.
//!
//! A cycle is closed by storing a container in another that exists already. So only the holders of such stores are
//! candidates, and making a value costs nothing. A store that nobody reports can leak a cycle, but frees nothing alive.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use super::{WeakValue, cycles, weak};
use crate::control::heap;
use crate::runtime::{FromValue, Handle, Result, Value, jit};

/// Candidates that die young are forgotten in batches of this many, while their memory is still in the cache.
const BATCH: usize = 256;
/// What a candidate counts as, for where the allocator does not count bytes.
const BYTES_OF_A_CANDIDATE: usize = 128;
const LEAST_ALLOWANCE: usize = 12 << 20;
/// How many bytes the heap may grow for each value that the last search found alive. After a search that freed
/// little the larger figure holds, which keeps searching to a few hundredths of the time of a program without cycles.
const ALLOWANCE_WITH_CYCLES: usize = 100;
const ALLOWANCE_WITHOUT_CYCLES: usize = 2000;

struct Candidates {
    all: Vec<WeakValue>,
    /// Those before this index have outlived their batch.
    settled: usize,
    /// How many were alive when all were last looked at, and after the last search.
    at_last_sweep: usize,
    at_last_search: usize,
    allowance: usize,
}

thread_local! {
    static CANDIDATES: RefCell<Candidates> = const {
        RefCell::new(Candidates { all: Vec::new(), settled: 0, at_last_sweep: 0, at_last_search: 0, allowance: 0 })
    };
    static IS_AUTOMATIC: Cell<bool> = const { Cell::new(true) };
}

impl Candidates {
    /// Gives whether a search is due.
    fn add(&mut self, candidate: WeakValue) -> bool {
        self.all.push(candidate);
        if self.all.len() >= self.settled + BATCH {
            let is_sweep = self.settled > 2 * self.at_last_sweep;
            self.all.extract_if(if is_sweep { 0 } else { self.settled }.., |it| !it.is_alive()).for_each(drop);
            self.settled = self.all.len();
            if is_sweep {
                self.at_last_sweep = self.settled;
            }
        }
        let survivors = self.settled.saturating_sub(self.at_last_search);
        heap::growth().max(survivors * BYTES_OF_A_CANDIDATE) > self.allowance.max(LEAST_ALLOWANCE)
    }
}

/// Makes the value a candidate, unless it is one. The candidate's weak reference is also its mark.
pub fn track(holder: &Value) {
    let is_new = match holder {
        Value::List(it) => Rc::weak_count(it) == 0,
        Value::Dict(it) => Rc::weak_count(it) == 0 && !it.is_lasting(),
        Value::Set(it) => Rc::weak_count(it) == 0,
        Value::Cell(it) => Rc::weak_count(it) == 0,
        Value::Class(it) => Rc::weak_count(it) == 0,
        Value::Generator(it) => Rc::weak_count(it) == 0,
        Value::Instance(it) => Rc::weak_count(it) == 0,
        Value::Native(Handle::Counted(it)) => Rc::weak_count(it) == 0,
        Value::Function(it) => return it.attributes.get().into_iter().for_each(|it| track(&Value::Dict(it.clone()))),
        _ => false,
    };
    if is_new
        && let Some(candidate) = WeakValue::untracked(holder)
        && CANDIDATES.with_borrow_mut(|candidates| candidates.add(candidate))
        && is_automatic()
    {
        collect();
    }
}

/// Reports that `holder` has been given a reference to `stored`, or to what that holds.
#[inline]
pub fn note_store(holder: &Value, stored: &Value) {
    if stored.may_close_cycle() {
        track(holder);
    }
}

/// Frees the cycles that nothing else refers to, and gives how many values they had.
pub fn collect() -> usize {
    let take = |it: &mut Candidates| {
        it.all.retain(WeakValue::is_alive);
        it.all.iter().filter_map(WeakValue::get).collect()
    };
    let grown = heap::growth();
    let census = cycles::free_unreachable(CANDIDATES.with_borrow_mut(take));
    let was_fruitful = 8 * census.freed > census.alive || 8 * grown.saturating_sub(heap::growth()) > grown;
    CANDIDATES.with_borrow_mut(|it| {
        it.all.retain(WeakValue::is_alive);
        (it.settled, it.at_last_sweep, it.at_last_search) = (it.all.len(), it.all.len(), it.all.len());
        it.allowance = census.alive * if was_fruitful { ALLOWANCE_WITH_CYCLES } else { ALLOWANCE_WITHOUT_CYCLES };
    });
    heap::restart_growth();
    weak::note_all_deaths();
    census.freed
}

/// Frees all that can be freed, machine code and the values that it holds included.
pub fn reclaim() {
    jit::discard_all();
    collect();
}

pub fn is_automatic() -> bool {
    IS_AUTOMATIC.get()
}

pub fn set_automatic(is_automatic: bool) {
    IS_AUTOMATIC.set(is_automatic);
}

/// A builtin's parameter for a container that it stores values in.
pub struct Holder<'a, T> {
    value: &'a Value,
    contents: &'a T,
}

impl<T> Holder<'_, T> {
    /// See [`note_store`].
    #[inline]
    pub fn note_store(&self, stored: &Value) {
        note_store(self.value.plain(), stored);
    }
}

impl<T> Deref for Holder<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.contents
    }
}

impl<'a, T> FromValue<'a> for Holder<'a, T>
where
    &'a T: FromValue<'a>,
{
    fn expected() -> &'static str {
        <&T>::expected()
    }

    #[inline]
    fn from_value(value: &'a Value) -> Result<Option<Self>> {
        Ok(<&T>::from_value(value)?.map(|contents| Holder { value, contents }))
    }
}
