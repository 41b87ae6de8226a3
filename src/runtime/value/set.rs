//! Sets.
//!
//! Scripts print sets of integers and take "the first" element, and their authors have seen CPython's order. So this
//! is an open-addressed table with CPython's sizes and probe sequence rather than an ordered map.

use std::cell::{Cell, RefCell, RefMut};
use std::rc::Rc;

use super::{Value, bury_if_deep};
use crate::control;
use crate::runtime::{BinaryOp, Result, Tracer, error, fail};

const SMALLEST_TABLE: usize = 8;
const NEIGHBOURS: usize = 9;

#[derive(Clone, Default)]
enum Slot {
    #[default]
    Empty,
    Removed,
    Full(i64, Value),
}

#[derive(Clone, Default)]
struct Table {
    slots: Vec<Slot>,
    members: usize,
    /// Slots that are not `Empty`.
    occupied: usize,
    /// Where `pop` looks next.
    finger: usize,
    /// Where the last search for an integer ended. Scripts ask for a member and then add or remove it.
    recent: Cell<Option<(i64, Place)>>,
}

/// A `set`, or a `frozenset`.
#[derive(Clone, Default)]
pub struct Set {
    table: RefCell<Table>,
    pub frozen: bool,
}

#[derive(Clone, Copy)]
enum Place {
    Found(usize),
    Free(usize),
}

impl Table {
    /// Visits runs of neighbouring slots, and lets the hash's high bits choose each next run.
    #[inline]
    fn probe(&self, hash: i64, mut is_key: impl FnMut(&Value) -> Result<bool>) -> Result<Place> {
        let Some(mask) = self.slots.len().checked_sub(1) else { return Ok(Place::Free(0)) };
        let (mut start, mut high_bits, mut reusable) = (hash as usize & mask, hash as usize, None);
        loop {
            let end = if start + NEIGHBOURS <= mask { start + NEIGHBOURS } else { start };
            for index in start..end + 1 {
                match &self.slots[index] {
                    Slot::Empty => return Ok(Place::Free(reusable.unwrap_or(index))),
                    Slot::Removed => reusable = Some(index),
                    Slot::Full(stored, key) if *stored == hash && is_key(key)? => return Ok(Place::Found(index)),
                    Slot::Full(..) => {}
                }
            }
            high_bits >>= 5;
            start = start.wrapping_mul(5).wrapping_add(high_bits + 1) & mask;
        }
    }

    fn resize(&mut self, more_than: usize) -> Result<()> {
        let size = (more_than + 1).next_power_of_two().max(SMALLEST_TABLE);
        control::reserve::<Slot>(size)?;
        for slot in std::mem::replace(&mut self.slots, (0..size).map(|_| Slot::Empty).collect()) {
            if let Slot::Full(hash, _) = slot
                && let Place::Free(index) = self.probe(hash, |_| Ok(false))?
            {
                self.slots[index] = slot;
            }
        }
        self.occupied = self.members;
        Ok(())
    }

    fn grow(&mut self) -> Result<()> {
        self.resize(self.members * if self.members > 50_000 { 2 } else { 4 })
    }

    /// Rebuilds the table if over a quarter of it is left from removals.
    fn sweep(&mut self) -> Result<()> {
        if self.occupied - self.members > self.slots.len().saturating_sub(1) / 4 { self.grow() } else { Ok(()) }
    }

    fn take(&mut self, index: usize) -> Option<Value> {
        self.members -= 1;
        if let Slot::Full(_, key) = std::mem::replace(&mut self.slots[index], Slot::Removed) { Some(key) } else { None }
    }
}

impl Set {
    pub fn new(frozen: bool) -> Set {
        Set { table: RefCell::default(), frozen }
    }

    pub fn from_iterable(iterable: &Value, frozen: bool) -> Result<Set> {
        let set = Set::new(frozen);
        set.extend(iterable)?;
        Ok(set)
    }

    pub fn len(&self) -> usize {
        self.table.borrow().members
    }

    #[inline]
    pub fn contains(&self, key: &Value) -> Result<bool> {
        Ok(matches!(self.find(key, hash_for_lookup(key)?)?, Place::Found(_)))
    }

    pub fn insert(&self, key: Value) -> Result<()> {
        self.insert_hashed(key.hash()?, key)
    }

    /// Whether the key was there.
    pub fn remove(&self, key: &Value) -> Result<bool> {
        let Place::Found(index) = self.find(key, hash_for_lookup(key)?)? else { return Ok(false) };
        Ok(self.table_mut()?.take(index).is_some())
    }

    pub fn pop(&self) -> Result<Option<Value>> {
        let mut table = self.table_mut()?;
        let size = table.slots.len();
        let mut indices = (0..size).map(|offset| (table.finger + offset) % size);
        let Some(index) = indices.find(|&index| matches!(table.slots[index], Slot::Full(..))) else { return Ok(None) };
        table.finger = index + 1;
        Ok(table.take(index))
    }

    pub fn clear(&self) -> Result<()> {
        self.replace(&Set::default())
    }

    pub fn extend(&self, iterable: &Value) -> Result<()> {
        match (iterable.plain(), iterable) {
            (Value::Set(other), _) => self.merge(other),
            (_, Value::Dict(dict)) => {
                self.make_room(dict.len())?;
                dict.iter().try_for_each(|entry| self.insert(entry?.0))
            }
            _ => iterable.iterate()?.try_for_each(|key| self.insert(key?)),
        }
    }

    /// Removes the items of an iterable.
    pub fn subtract(&self, iterable: &Value) -> Result<()> {
        match iterable.plain() {
            Value::Set(other) => self.update(BinaryOp::Sub, other).map(drop),
            _ => {
                iterable.iterate()?.try_for_each(|key| self.remove(&key?).map(drop))?;
                self.table_mut()?.sweep()
            }
        }
    }

    /// Takes over the members of a set that is no longer needed.
    pub fn replace(&self, other: &Set) -> Result<()> {
        let mut table = self.table_mut()?;
        *table = Table { finger: table.finger, ..other.table.take() };
        Ok(())
    }

    /// A snapshot.
    pub fn to_vec(&self) -> Vec<Value> {
        self.hashed_members().into_iter().map(|(_, key)| key).collect()
    }

    /// The members one by one; it fails if the set changes size meanwhile.
    pub fn iter(self: &Rc<Set>) -> impl Iterator<Item = Result<Value>> + use<> {
        let (set, size, mut index) = (self.clone(), self.len(), 0);
        std::iter::from_fn(move || set.member_from(&mut index, size).transpose())
    }

    /// The first member from a place in the table on, and the place after it. The set must still have this size.
    #[inline]
    pub(in crate::runtime) fn member_from(&self, index: &mut usize, size: usize) -> Result<Option<Value>> {
        let table = self.table.borrow();
        if table.members != size {
            fail!(RuntimeError, "Set changed size during iteration");
        }
        while let Some(slot) = table.slots.get(*index) {
            *index += 1;
            if let Slot::Full(_, key) = slot {
                return Ok(Some(key.clone()));
            }
        }
        Ok(None)
    }

    pub fn is_subset(&self, other: &Set) -> Result<bool> {
        let is_inside = |(hash, key): &(i64, Value)| Ok(matches!(other.find(key, *hash)?, Place::Found(_)));
        let are_inside =
            || self.hashed_members().iter().try_fold(true, |all, it| if all { is_inside(it) } else { Ok(false) });
        if self.len() <= other.len() { are_inside() } else { Ok(false) }
    }

    /// `|`, `&`, `-` or `^`; `None` for any other operator.
    pub fn combine(&self, op: BinaryOp, other: &Set) -> Result<Option<Set>> {
        let copy_and_update = |base: &Set, operand: &Set, op| -> Result<Set> {
            let result = Set::new(self.frozen);
            result.merge(base)?;
            result.update(op, operand)?;
            Ok(result)
        };
        Ok(Some(match op {
            BinaryOp::Or | BinaryOp::And if std::ptr::eq(self, other) => {
                copy_and_update(self, &Set::default(), BinaryOp::Or)?
            }
            BinaryOp::Or => copy_and_update(self, other, op)?,
            BinaryOp::Xor => copy_and_update(other, self, op)?,
            BinaryOp::Sub if self.len() / 4 > other.len() => copy_and_update(self, other, op)?,
            BinaryOp::Sub => self.select(other, false, self.frozen)?,
            BinaryOp::And if other.len() > self.len() => self.select(other, true, self.frozen)?,
            BinaryOp::And => other.select(self, true, self.frozen)?,
            _ => return Ok(None),
        }))
    }

    /// `|=`, `&=`, `-=` or `^=`; `false` for any other operator.
    pub fn update(&self, op: BinaryOp, other: &Set) -> Result<bool> {
        match op {
            BinaryOp::Or => self.merge(other)?,
            BinaryOp::And => self.replace(&self.combine(op, other)?.unwrap_or_default())?,
            BinaryOp::Sub | BinaryOp::Xor if std::ptr::eq(self, other) => self.clear()?,
            BinaryOp::Sub if other.len() / 8 > self.len() => {
                self.update(op, &self.select(other, true, false)?)?;
            }
            BinaryOp::Sub | BinaryOp::Xor => {
                for (hash, key) in other.hashed_members() {
                    match self.find(&key, hash)? {
                        Place::Found(index) => drop(self.table_mut()?.take(index)),
                        Place::Free(_) if op == BinaryOp::Sub => {}
                        Place::Free(_) if self.len() == 0 => self.insert_hashed(hash, key)?,
                        Place::Free(index) => self.fill(index, hash, key)?,
                    }
                }
                if op == BinaryOp::Sub {
                    self.table_mut()?.sweep()?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Independent of the order of the members.
    pub(in crate::runtime) fn hash(&self) -> i64 {
        let mixed = self.hashed_members().into_iter().map(|(hash, _)| crate::runtime::combine_hashes([hash]));
        mixed.fold(self.len() as i64, |sum, hash| sum.wrapping_add(hash ^ (hash >> 29).wrapping_mul(hash)))
    }

    /// The search for machine code, which runs no script code. `None` leaves it to `find`.
    #[inline]
    fn find_quietly(&self, key: &Value) -> Option<(i64, Place)> {
        let (table, hash, mut is_settled) = (self.table.try_borrow().ok()?, key.quiet_hash()?, true);
        let small = if let Value::Int(small, _) = *key { Some(small) } else { None };
        if let Some((_, place)) = table.recent.get().filter(|recent| Some(recent.0) == small) {
            return Some((hash, place));
        }
        let is_key = |known: &Value| Ok(known.quietly_equals(key).ok_or_else(|| is_settled = false).unwrap_or(true));
        let place = table.probe(hash, is_key).ok()?;
        is_settled.then(|| table.recent.set(small.map(|small| (small, place))))?;
        Some((hash, place))
    }

    pub(in crate::runtime) fn quietly_contains(&self, key: &Value) -> Option<bool> {
        self.find_quietly(key).map(|found| matches!(found.1, Place::Found(_)))
    }

    /// Whether the key is new.
    pub(in crate::runtime) fn quietly_insert(&self, key: &Value) -> Option<bool> {
        (!self.frozen).then(|| self.allocate().ok())??;
        let (hash, Place::Free(index)) = self.find_quietly(key)? else { return Some(false) };
        self.fill(index, hash, key.clone()).ok().map(|()| true)
    }

    /// Whether the key was there.
    pub(in crate::runtime) fn quietly_remove(&self, key: &Value) -> Option<bool> {
        let (_, Place::Found(index)) = self.find_quietly(key).filter(|_| !self.frozen)? else { return Some(false) };
        Some(self.table_mut().ok()?.take(index).is_some())
    }

    pub(in crate::runtime) fn trace(&self, tracer: &mut Tracer) {
        let Ok(table) = self.table.try_borrow() else { return };
        tracer.visit_all(
            table.slots.iter().filter_map(|slot| if let Slot::Full(_, key) = slot { Some(key) } else { None }),
        );
    }

    fn hashed_members(&self) -> Vec<(i64, Value)> {
        let table = self.table.borrow();
        let mut members = Vec::with_capacity(table.members);
        for slot in &table.slots {
            match *slot {
                Slot::Full(hash, Value::Int(small, kind)) => members.push((hash, Value::Int(small, kind))),
                Slot::Full(hash, ref key) => members.push((hash, key.clone())),
                _ => {}
            }
        }
        members
    }

    /// The members that are in `other`, or those that are not.
    fn select(&self, other: &Set, inside: bool, frozen: bool) -> Result<Set> {
        let result = Set::new(frozen);
        for (hash, key) in self.hashed_members() {
            if matches!(other.find(&key, hash)?, Place::Found(_)) == inside {
                result.insert_hashed(hash, key)?;
            }
        }
        Ok(result)
    }

    fn merge(&self, other: &Set) -> Result<()> {
        if std::ptr::eq(self, other) || other.len() == 0 {
            return Ok(());
        }
        self.make_room(other.len())?;
        let source = other.table.borrow();
        let same_shape = self.table.borrow().slots.len().max(SMALLEST_TABLE) == source.slots.len();
        if same_shape && self.table.borrow().occupied == 0 && source.occupied == source.members {
            return self.replace(&other.clone());
        }
        drop(source);
        other.hashed_members().into_iter().try_for_each(|(hash, key)| self.insert_hashed(hash, key))
    }

    fn make_room(&self, more: usize) -> Result<()> {
        let mut table = self.table_mut()?;
        let wanted = (table.members + more) * 2;
        let crowded = (table.occupied + more) * 5 >= (table.slots.len().max(SMALLEST_TABLE) - 1) * 3;
        if crowded { table.resize(wanted) } else { Ok(()) }
    }

    #[inline]
    fn find(&self, key: &Value, hash: i64) -> Result<Place> {
        self.table.borrow().probe(hash, |candidate| candidate.is_or_equals(key))
    }

    #[inline]
    fn allocate(&self) -> Result<()> {
        let is_new = self.table.borrow().slots.is_empty();
        if is_new { self.table_mut()?.resize(0) } else { Ok(()) }
    }

    fn insert_hashed(&self, hash: i64, key: Value) -> Result<()> {
        self.allocate()?;
        let Place::Free(index) = self.find(&key, hash)? else { return Ok(()) };
        self.fill(index, hash, key)
    }

    #[inline]
    fn fill(&self, index: usize, hash: i64, key: Value) -> Result<()> {
        let mut table = self.table_mut()?;
        table.occupied += usize::from(matches!(table.slots[index], Slot::Empty));
        table.members += 1;
        table.slots[index] = Slot::Full(hash, key);
        if table.occupied * 5 >= (table.slots.len() - 1) * 3 {
            // A table that cannot grow must not fill up, or probing would never end.
            table.grow().inspect_err(|_| {
                table.slots[index] = Slot::Empty;
                table.members -= 1;
            })?;
        }
        Ok(())
    }

    fn table_mut(&self) -> Result<RefMut<'_, Table>> {
        let table = self.table.try_borrow_mut().map_err(|_| error!(RuntimeError, "set changed during a lookup"))?;
        table.recent.set(None);
        Ok(table)
    }
}

/// A mutable set can be looked for among frozen ones.
#[inline]
fn hash_for_lookup(key: &Value) -> Result<i64> {
    if let Value::Set(set) = key { Ok(set.hash()) } else { key.hash() }
}

impl Drop for Set {
    fn drop(&mut self) {
        bury_if_deep(|| self.table.take());
    }
}
