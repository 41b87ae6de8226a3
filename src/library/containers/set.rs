//! `set` and `frozenset`.

use std::rc::Rc;

use super::special::COLLECTION;
use super::view::membership_is;
use crate::runtime::{BinaryOp, Error, Given, Holder, NativeType, Rest, Result, Set, Value, builtins, error, fail};

pub static SET: NativeType = NativeType::new("set").constructor(NEW_SET).methods(&[QUERIES, CHANGES, COLLECTION]);
pub static FROZENSET: NativeType = NativeType::new("frozenset").constructor(NEW_FROZEN).methods(&[QUERIES, COLLECTION]);

fn as_set(iterable: &Value) -> Result<Rc<Set>> {
    match iterable.plain() {
        Value::Set(set) => Ok(set.clone()),
        _ => Set::from_iterable(iterable, false).map(Rc::new),
    }
}

/// The items of `iterable` that are in `container`.
pub(super) fn members_in(iterable: &Value, container: &Value, frozen: bool) -> Result<Set> {
    let common = Set::new(frozen);
    for item in iterable.iterate()? {
        let item = item?;
        if container.contains(&item)? {
            common.insert(item)?;
        }
    }
    Ok(common)
}

fn receiver(this: &Value) -> Result<&Set> {
    this.extract("the receiver of a set's method")
}

/// `set.add(frozen, 1)` reaches a changing method with a frozenset.
fn changeable(set: &Set) -> Result<&Set> {
    if set.frozen { fail!(TypeError, "a frozenset cannot change") } else { Ok(set) }
}

builtins!(
    static NEW_SET: Builtins;

    /// The distinct items of an iterable, in no order.
    ///
    /// sbx: set([3, 1, 3])
    /// {1, 3}
    fn set(iterable: Given) -> Result<Set> {
        iterable.0.map_or(Ok(Set::new(false)), |iterable| Set::from_iterable(iterable, false))
    }
);

builtins!(
    static NEW_FROZEN: Builtins;

    /// A set that cannot change, and so can be a key or a member of a set.
    ///
    /// sbx: {frozenset([1, 2]): 'pair'}[frozenset([2, 1])]
    /// 'pair'
    fn frozenset(iterable: Given) -> Result<Value> {
        match iterable.0 {
            None => Ok(Set::new(true).into()),
            Some(same @ Value::Set(set)) if set.frozen => Ok(same.clone()),
            Some(iterable) => Set::from_iterable(iterable, true).map(Value::from),
        }
    }
);

builtins!(
    static QUERIES: Builtins;

    /// A new set of the same members.
    ///
    /// sbx: S = Set([1, 2, 3])
    /// sbx: S.copy()
    /// frozenset({1, 2, 3})
    fn copy(this: &Value) -> Result<Set> {
        Set::from_iterable(this.plain(), receiver(this)?.frozen)
    }

    /// What is in the set or in any of the iterables.
    ///
    /// sbx: {1}.union([2], (3, 1))
    /// {1, 2, 3}
    fn union(this: &Value, others: Rest) -> Result<Set> {
        let result = copy(this)?;
        others.iter().filter(|other| !other.is(this)).try_for_each(|other| result.extend(other)).map(|()| result)
    }

    /// What is in the set and in all of the iterables.
    ///
    /// sbx: {1, 2, 3}.intersection(range(2, 9))
    /// {2, 3}
    fn intersection(this: &Value, others: Rest) -> Result<Value> {
        if others.is_empty() {
            return copy(this).map(Value::from);
        }
        let frozen = receiver(this)?.frozen;
        others.iter().try_fold(this.plain().clone(), |common, other| match other.plain() {
            other @ Value::Set(_) => common.binary(BinaryOp::And, other),
            _ => members_in(other, &common, frozen).map(Value::from),
        })
    }

    /// What is in the set and in none of the iterables.
    ///
    /// sbx: {1, 2, 3}.difference([2])
    /// {1, 3}
    fn difference(this: &Value, others: Rest) -> Result<Set> {
        let (result, others) = match others.first().map(Value::plain) {
            Some(Value::Set(first)) => {
                (receiver(this)?.combine(BinaryOp::Sub, first)?.unwrap_or_default(), &others[1..])
            }
            _ => (copy(this)?, others.0),
        };
        others.iter().try_for_each(|other| result.subtract(other)).map(|()| result)
    }

    /// What is in either the set or the iterable, but not in both.
    ///
    /// sbx: {1, 2}.symmetric_difference([2, 3])
    /// {1, 3}
    fn symmetric_difference(this: &Set, other: &Value) -> Result<Set> {
        let result = Set::from_iterable(other, this.frozen)?;
        result.update(BinaryOp::Xor, this).map(|_| result)
    }

    /// Whether every member is in the iterable.
    ///
    /// sbx: S = Set([1, 2, 3])
    /// sbx: S.issubset(Set([1, 2]))
    /// False
    fn issubset(this: &Set, other: &Value) -> Result<bool> {
        this.is_subset(&*as_set(other)?)
    }

    /// Whether every item of the iterable is a member.
    ///
    /// sbx: S = Set([1, 2, 3])
    /// sbx: S.issuperset(Set([1, 2]))
    /// True
    fn issuperset(this: &Value, other: &Value) -> Result<bool> {
        membership_is(true, other.iterate()?, this.plain())
    }

    /// Whether no item of the iterable is a member.
    ///
    /// sbx: S = Set([1, 2, 3])
    /// sbx: S.isdisjoint(Set([1, 2]))
    /// False
    fn isdisjoint(this: &Value, other: &Value) -> Result<bool> {
        match other {
            Value::Set(set) if set.len() > receiver(this)?.len() => {
                membership_is(false, this.plain().iterate()?, other)
            }
            _ => membership_is(false, other.iterate()?, this.plain()),
        }
    }
);

builtins!(
    static CHANGES: Builtins;

    /// Replaces the members by the items of an iterable.
    #[name("__init__")]
    fn initialise(this: &Set, iterable: Given) -> Result<()> {
        clear(this)?;
        iterable.0.map_or(Ok(()), |iterable| this.extend(iterable))
    }

    /// Makes `item` a member.
    ///
    /// sbx: seen = {1}; seen.add(2); seen.add(1); seen
    /// {1, 2}
    fn add(this: Holder<Set>, item: Value) -> Result<()> {
        this.note_store(&item);
        changeable(&this)?.insert(item)
    }

    /// Removes `item`, which must be a member.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.remove(2); s
    /// {1, 3}
    fn remove(this: &Set, item: &Value) -> Result<()> {
        if changeable(this)?.remove(item)? { Ok(()) } else { Err(Error::missing_key(item)) }
    }

    /// Removes `item` if it is a member.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.discard(2); s
    /// {1, 3}
    fn discard(this: &Set, item: &Value) -> Result<()> {
        changeable(this)?.remove(item).map(drop)
    }

    /// Removes some member and gives it.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.pop()
    /// 1
    fn pop(this: &Set) -> Result<Value> {
        changeable(this)?.pop()?.ok_or_else(|| error!(KeyError, "pop from an empty set"))
    }

    /// Removes all members.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.clear(); s
    /// set()
    fn clear(this: &Set) -> Result<()> {
        changeable(this)?.clear()
    }

    /// `union`, in place.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.update({3, 4}); s
    /// {1, 2, 3, 4}
    fn update(this: Holder<Set>, others: Rest) -> Result<()> {
        others.iter().inspect(|other| this.note_store(other)).try_for_each(|other| changeable(&this)?.extend(other))
    }

    /// `intersection`, in place.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.intersection_update({3, 4}); s
    /// {3}
    fn intersection_update(this: &Value, others: Rest) -> Result<()> {
        changeable(receiver(this)?)?.replace(receiver(&intersection(this, others)?)?)
    }

    /// `difference`, in place.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.difference_update({3, 4}); s
    /// {1, 2}
    fn difference_update(this: &Set, others: Rest) -> Result<()> {
        others.iter().try_for_each(|other| changeable(this)?.subtract(other))
    }

    /// `symmetric_difference`, in place.
    ///
    /// sbx: s = {1, 2, 3}
    /// sbx: s.symmetric_difference_update({3, 4}); s
    /// {1, 2, 4}
    fn symmetric_difference_update(this: &Set, other: &Value) -> Result<()> {
        changeable(this)?.update(BinaryOp::Xor, &*as_set(other)?).map(drop)
    }
);
