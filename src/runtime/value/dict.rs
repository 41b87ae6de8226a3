//! Dictionaries, which keep the order of insertion.

use std::cell::{Cell, OnceCell, Ref, RefMut};
use std::rc::Rc;

use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};

use super::dict_storage::{Deferred, Entries, Storage};
use super::text::hash_str;
use super::watch::Watch;
use super::{Text, Value, bury_if_deep};
use crate::control;
use crate::runtime::{Result, Tracer, errands, error, fail};

/// A removed entry leaves a gap, whose key is `Unbound`, so that removal takes constant time and keeps the order.
#[derive(Default)]
pub struct Dict {
    pub(super) entries: Storage,
    gaps: Cell<usize>,
    /// Every entry before this index is a gap.
    first: Cell<usize>,
    layout: Cell<u64>,
    /// Where the last key was found. Counting reads an entry and then writes it, and so searches once.
    recent: Cell<usize>,
    pub(super) watch: OnceCell<Box<Watch>>,
}

impl Clone for Dict {
    fn clone(&self) -> Dict {
        let (entries, gaps, first) = (self.entries.clone(), self.gaps.clone(), self.first.clone());
        let copy =
            Dict { entries, gaps, first, layout: self.layout.clone(), recent: Cell::new(0), watch: OnceCell::new() };
        // Code remembers by the layout what it has told the watch.
        if self.watch.get().is_some() {
            copy.change_layout();
        }
        copy
    }
}

thread_local! {
    static LAST_LAYOUT: Cell<u64> = const { Cell::new(0) };
}

/// Script hashes of small integers are the integers themselves, and the table wants all bits mixed.
#[inline]
fn spread(hash: i64) -> u64 {
    let product = u128::from(hash as u64) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

impl Dict {
    pub fn new() -> Dict {
        Dict::default()
    }

    pub fn with_capacity(count: usize) -> Dict {
        let dict = Dict::new();
        dict.entries.made.borrow_mut().reserve_exact(count);
        dict
    }

    #[inline]
    pub fn len(&self) -> usize {
        let made = || self.entries.made.borrow().len() - self.gaps.get();
        self.entries.deferred().map_or_else(made, |deferred| deferred.keys.entries.borrow().len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Result<Option<Value>> {
        if let Some(deferred) = self.entries.deferred() {
            return Ok(deferred.keys.find(key, key.hash()?)?.map(&deferred.value_at));
        }
        Ok(self.position_of(key)?.map(|index| self.value_at(index).clone()))
    }

    #[inline]
    pub(in crate::runtime) fn position_of(&self, key: &Value) -> Result<Option<usize>> {
        match self.recent_position_of(key) {
            None => self.find(key, key.hash()?),
            found => Ok(found),
        }
    }

    #[inline(always)]
    fn recent_position_of(&self, key: &Value) -> Option<usize> {
        let entries = self.entries.borrow();
        let is_same = match (entries.get_index(self.recent.get())?.0, key) {
            (Value::Int(known, _), Value::Int(wanted, _)) => known == wanted,
            (known @ Value::Tuple(_), Value::Tuple(_)) => known.quietly_equals(key) == Some(true),
            _ => false,
        };
        is_same.then_some(self.recent.get())
    }

    pub fn contains(&self, key: &Value) -> Result<bool> {
        let deferred = self.entries.deferred();
        Ok(deferred.as_ref().map_or(self, |deferred| &deferred.keys).find(key, key.hash()?)?.is_some())
    }

    #[inline]
    pub fn set(&self, key: Value, value: Value) -> Result<()> {
        let place = match self.recent_position_of(&key) {
            Some(index) => Ok(index),
            None => key.hash().and_then(|hash| Ok(self.find(&key, hash)?.ok_or(hash)))?,
        };
        let mut entries = self.entries_mut()?;
        match place {
            Ok(index) => self.replace(&mut entries, index, value),
            Err(hash) => {
                Dict::make_room(&entries)?;
                self.append(&mut entries, hash, key, value);
            }
        }
        Ok(())
    }

    #[inline]
    fn replace(&self, entries: &mut Entries, index: usize, value: Value) {
        let Some((key, old)) = entries.get_index_mut(index) else { return };
        if let Some(watch) = self.watch.get() {
            watch.note_write(key, old, &value);
        }
        old.assign(value);
    }

    pub fn remove(&self, key: &Value) -> Result<Option<Value>> {
        let Some(index) = self.find(key, key.hash()?)? else { return Ok(None) };
        Ok(self.remove_at(index)?.map(|(_, value)| value))
    }

    pub fn pop_last(&self) -> Result<Option<(Value, Value)>> {
        let last = self.entries.borrow().len().checked_sub(1);
        last.map_or(Ok(None), |index| self.remove_at(index))
    }

    pub fn clear(&self) -> Result<()> {
        self.entries_mut()?.clear();
        self.gaps.set(0);
        self.first.set(0);
        self.watch.get().into_iter().for_each(|watch| watch.forget_names());
        self.change_layout();
        Ok(())
    }

    #[inline]
    pub fn get_text(&self, name: &Text) -> Option<Value> {
        self.index_of(name).map(|index| self.entries.borrow()[index].clone())
    }

    pub fn get_str(&self, name: &str) -> Option<Value> {
        let entries = self.entries.borrow();
        let found = entries.raw_entry_v1().from_hash(spread(hash_str(name)), |key| key.as_str() == Some(name));
        found.map(|(_, value)| value.clone())
    }

    pub fn set_text(&self, name: &Text, value: Value) {
        let found = self.index_of(name);
        let mut entries = self.entries.borrow_mut();
        match found {
            Some(index) => self.replace(&mut entries, index, value),
            None => self.append(&mut entries, name.hash(), Value::Str(name.clone()), value),
        }
    }

    pub fn set_str(&self, name: &str, value: Value) {
        self.set_text(&name.into(), value);
    }

    /// A snapshot, in order.
    pub fn items(&self) -> Vec<(Value, Value)> {
        let entries = self.entries.borrow();
        entries.iter().filter(|(key, _)| !is_gap(key)).map(|(key, value)| (key.clone(), value.clone())).collect()
    }

    /// The entries one by one; it fails if the dict changes size meanwhile.
    pub fn iter(self: &Rc<Dict>) -> impl Iterator<Item = Result<(Value, Value)>> + use<> {
        self.walk(self.first.get(), 1)
    }

    /// The same, from the newest entry to the oldest.
    pub fn iter_backwards(self: &Rc<Dict>) -> impl Iterator<Item = Result<(Value, Value)>> + use<> {
        self.walk(self.entries.borrow().len().wrapping_sub(1), -1)
    }

    fn walk(self: &Rc<Dict>, mut index: usize, step: isize) -> impl Iterator<Item = Result<(Value, Value)>> + use<> {
        let (dict, size, mut seen) = (self.clone(), self.len(), 0);
        let mut next = move || {
            if dict.len() != size {
                fail!(RuntimeError, "dictionary changed size during iteration");
            }
            let entries = dict.entries.borrow();
            while let Some((key, value)) = entries.get_index(index) {
                index = index.wrapping_add_signed(step);
                if !is_gap(key) {
                    seen += 1;
                    if seen > size {
                        fail!(RuntimeError, "dictionary keys changed during iteration");
                    }
                    return Ok(Some((key.clone(), value.clone())));
                }
            }
            Ok(None)
        };
        std::iter::from_fn(move || next().transpose())
    }

    /// The same keys, each with the value for its position. This dict must have had no key removed, and never change.
    pub fn with_values(self: &Rc<Dict>, value_at: impl Fn(usize) -> Value + 'static) -> Dict {
        let mut dict = Dict::new();
        dict.entries = Storage::defer(Rc::new(Deferred { keys: self.clone(), value_at }));
        dict.change_layout();
        dict
    }

    /// Changes whenever a key comes or goes. Dicts with the same layout have the same keys at the same indices.
    #[inline]
    pub fn layout(&self) -> u64 {
        self.layout.get()
    }

    #[inline]
    pub(in crate::runtime) fn index_of(&self, name: &Text) -> Option<usize> {
        let is_name = |key: &Value| matches!(key, Value::Str(text) if text == name);
        self.entries.borrow().raw_entry_v1().index_from_hash(spread(name.hash()), is_name)
    }

    #[inline(always)]
    pub(in crate::runtime) fn value_at(&self, index: usize) -> Ref<'_, Value> {
        Ref::map(self.entries.made.borrow(), |entries| &entries[index])
    }

    #[inline(always)]
    pub(in crate::runtime) fn read_at<T>(&self, index: usize, read: impl FnOnce(&Value) -> T) -> T {
        read(&self.value_at(index))
    }

    /// It goes past the watch, so the name must be known to vary.
    #[inline(always)]
    pub(in crate::runtime) fn write_at<T>(&self, index: usize, write: impl FnOnce(&mut Value) -> T) -> T {
        write(&mut self.entries.made.borrow_mut()[index])
    }

    #[inline]
    pub(in crate::runtime) fn find(&self, key: &Value, hash: i64) -> Result<Option<usize>> {
        let found = self.find_quietly(key, hash).map_or_else(|| self.find_any(key, hash), Ok)?;
        Ok(found.inspect(|&index| self.recent.set(index)))
    }

    /// `find` for the commonest keys. `None` where a key would have to be asked whether it is equal.
    #[inline]
    fn find_quietly(&self, key: &Value, hash: i64) -> Option<Option<usize>> {
        match key {
            &Value::Int(small, _) => self.find_by(hash, |known| match *known {
                Value::Int(other, _) => Some(other == small),
                _ => known.quietly_equals(key),
            }),
            Value::Str(_) | Value::Tuple(_) | Value::Wide(..) => self.find_by(hash, |known| known.quietly_equals(key)),
            _ => None,
        }
    }

    #[inline]
    fn find_by(&self, hash: i64, is_key: impl Fn(&Value) -> Option<bool>) -> Option<Option<usize>> {
        let (entries, mut is_settled) = (self.entries.try_borrow().ok()?, true);
        let found = entries.raw_entry_v1().index_from_hash(spread(hash), |known| {
            is_key(known).unwrap_or_else(|| {
                is_settled &= is_gap(known);
                false
            })
        });
        (is_settled || found.is_some()).then_some(found)
    }

    /// The search for machine code, which runs no script code: the value's address, if there is one. It holds until the
    /// dict changes. `None` leaves the search to [`Dict::get`].
    #[inline]
    pub(in crate::runtime) fn address_under(&self, key: &Value) -> Option<Option<*const Value>> {
        if self.entries.deferred().is_some() {
            return None;
        }
        let found = match self.recent_position_of(key) {
            None => self.find_quietly(key, key.quiet_hash()?)?.inspect(|&index| self.recent.set(index)),
            found => found,
        };
        Some(found.map(|index| std::ptr::from_ref(&*self.value_at(index))))
    }

    /// The store for machine code, on the same terms. It frees a value only for another that is counted.
    #[inline]
    pub(in crate::runtime) fn store_quietly(&self, key: &Value, value: &Value) -> bool {
        let store = || {
            (self.watch.get().is_none() && self.entries.deferred().is_none()).then_some(())?;
            let place = match self.recent_position_of(key) {
                Some(index) => Ok(index),
                None => key.quiet_hash().and_then(|hash| Some(self.find_quietly(key, hash)?.ok_or(hash)))?,
            };
            let mut entries = self.entries.made.try_borrow_mut().ok()?;
            match place {
                Ok(index) => {
                    (value.is_counted() || !entries[index].is_counted()).then(|| entries[index].assign_clone(value))
                }
                Err(hash) => {
                    Dict::make_room(&entries).ok().map(|()| self.append(&mut entries, hash, key.clone(), value.clone()))
                }
            }
        };
        store().is_some()
    }

    #[inline]
    fn make_room(entries: &Entries) -> std::result::Result<(), control::Stop> {
        if entries.len() == entries.capacity() { control::reserve::<[Value; 3]>(entries.len()) } else { Ok(()) }
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        let Ok(entries) = self.entries.made.try_borrow() else { return };
        entries.iter().for_each(|(key, value)| tracer.visit_all([key, value]));
    }

    fn find_any(&self, key: &Value, hash: i64) -> Result<Option<usize>> {
        let mut failure = None;
        let found = self.entries.borrow().raw_entry_v1().index_from_hash(spread(hash), |candidate| {
            !is_gap(candidate) && candidate.same_key(key, hash).map_err(|error| failure = Some(error)).unwrap_or(true)
        });
        failure.map_or(Ok(found), Err)
    }

    #[inline]
    fn entries_mut(&self) -> Result<RefMut<'_, Entries>> {
        self.entries.try_borrow_mut().map_err(|_| error!(RuntimeError, "dictionary changed during a lookup"))
    }

    #[inline]
    fn change_layout(&self) {
        self.layout.set(LAST_LAYOUT.get() + 1);
        LAST_LAYOUT.set(self.layout.get());
        if self.watch.get().is_some() {
            errands::review_machine_code();
        }
    }

    fn append(&self, entries: &mut Entries, hash: i64, key: Value, value: Value) {
        self.change_layout();
        if let RawEntryMut::Vacant(slot) = entries.raw_entry_mut_v1().from_hash(spread(hash), |_| false) {
            slot.insert_hashed_nocheck(spread(hash), key, value);
        }
    }

    fn remove_at(&self, index: usize) -> Result<Option<(Value, Value)>> {
        let mut entries = self.entries_mut()?;
        // The gap gets a hash of its own, or a key that comes and goes would pile gaps onto one probe sequence.
        self.append(&mut entries, !(self.layout.get() as i64), Value::Unbound, Value::None);
        let removed = entries.swap_remove_index(index);
        let mut gaps = self.gaps.get() + 1;
        while entries.last().is_some_and(|(key, _)| is_gap(key)) {
            entries.pop();
            gaps -= 1;
        }
        let mut first = self.first.get().min(entries.len());
        if gaps > 8 + entries.len() / 2 {
            entries.retain(|key, _| !is_gap(key));
            (gaps, first) = (0, 0);
        }
        while entries.get_index(first).is_some_and(|(key, _)| is_gap(key)) {
            first += 1;
        }
        self.gaps.set(gaps);
        self.first.set(first);
        Ok(removed)
    }
}

#[inline]
fn is_gap(key: &Value) -> bool {
    matches!(key, Value::Unbound)
}

impl Drop for Dict {
    fn drop(&mut self) {
        bury_if_deep(|| self.entries.made.take());
    }
}
