//! What a batch does to lists, sets and dicts. Each change is checked when it is noted, so that making it cannot fail.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::items::{offset, update_item};
use super::column::Column;
use super::lanes::{Group, Lanes, each, for_each};
use super::lookups::{is_key, item_in};
use crate::control;
use crate::runtime::{BinaryOp, Result, Value};

/// With more, a loop inside is the better one to run in batches.
const MOST_EFFECTS: usize = 1024;

/// A container takes only one kind in a batch, which keeps true what was checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Append,
    Insert,
    Assign,
    /// By an operator whose order does not matter.
    Update(BinaryOp),
}

pub struct Effect {
    pub change: Change,
    pub object: Column,
    /// Zero where the change has none.
    pub key: Column,
    pub value: Column,
}

#[derive(Default)]
pub struct Effects {
    noted: Vec<(Lanes, Effect)>,
    /// Containers, by address.
    read: FxHashSet<usize>,
    changed: FxHashMap<usize, Change>,
}

impl Effects {
    pub fn note_read(&mut self, container: &Value) {
        if matches!(container, Value::List(_) | Value::Dict(_) | Value::Set(_)) {
            self.read.extend(container.address());
        }
    }

    pub fn note(&mut self, effect: Effect, group: &mut Group) -> Option<()> {
        let mut claim = |object: &Value| {
            object.address().is_some_and(|at| *self.changed.entry(at).or_insert(effect.change) == effect.change)
        };
        match (&effect.object, effect.key.numbers::<i64>(group.width)) {
            (Column::Same(object @ Value::List(_)), _) if effect.change == Change::Append => {
                claim(object).then_some(())?
            }
            (Column::Same(object @ Value::List(list)), Some(keys)) if effect.change != Change::Insert => {
                let (keys, items, assigns) = (&*keys.words, &**list.borrow(), effect.change == Change::Assign);
                let suits = |item: &Value| matches!(item, Value::Int(..)) || assigns || item.is_integer();
                claim(object).then_some(())?;
                group.keep_while(|lane| items.get(offset(keys[lane], items.len())).is_some_and(suits));
            }
            _ => group
                .keep_while(|lane| effect.object.value(lane).is_some_and(|it| effect.suits(&it, lane) && claim(&it))),
        }
        (self.noted.len() < MOST_EFFECTS).then(|| self.noted.push((group.lanes, effect)))
    }

    /// Whether a round may have missed a change.
    pub fn clash(&self) -> bool {
        self.changed.keys().any(|container| self.read.contains(container))
    }

    pub fn apply(&self, lanes: Lanes) -> Result<()> {
        let is_ordered = |effect: &Effect| !matches!(effect.change, Change::Update(_));
        let ordered: Vec<_> = self.noted.iter().filter(|(_, effect)| is_ordered(effect)).collect();
        for (own, effect) in self.noted.iter().filter(|(_, effect)| !is_ordered(effect) || ordered.len() == 1) {
            effect.apply(own & lanes)?;
        }
        for lane in each(if ordered.len() > 1 { lanes } else { 0 }) {
            ordered.iter().try_for_each(|(own, effect)| effect.apply(own & 1 << lane))?;
        }
        Ok(())
    }
}

impl Effect {
    fn suits(&self, object: &Value, lane: usize) -> bool {
        let key = || self.key.value(lane).filter(is_key);
        match (self.change, object) {
            (Change::Append, Value::List(_)) => true,
            (Change::Insert, Value::Set(set)) => !set.frozen && self.value.value(lane).is_some_and(|it| is_key(&it)),
            (Change::Assign, Value::Dict(_)) => key().is_some(),
            (Change::Assign, Value::List(_)) => key().is_some_and(|key| item_in(object, &key).is_some()),
            (Change::Update(_), Value::List(_) | Value::Dict(_)) => {
                key().and_then(|key| item_in(object, &key)).is_some_and(|old| old.is_integer())
            }
            _ => false,
        }
    }

    fn apply(&self, lanes: Lanes) -> Result<()> {
        for lane in each(self.apply_to_one_list(lanes)?) {
            let [object, key, value] =
                [&self.object, &self.key, &self.value].map(|it| it.value(lane).unwrap_or_default());
            match (self.change, &object) {
                (Change::Update(op), _) => update_item(op, &object, &key, &value)?,
                (Change::Append, Value::List(list)) => list.push(value)?,
                (Change::Insert, Value::Set(set)) => set.insert(value)?,
                _ => object.set_item(&key, Some(value))?,
            }
        }
        Ok(())
    }

    /// The usual case, of small integers in one list. Gives the lanes that are left to do.
    fn apply_to_one_list(&self, lanes: Lanes) -> Result<Lanes> {
        let width = (Lanes::BITS - lanes.leading_zeros()) as usize;
        let (Column::Same(Value::List(list)), 2.., None) = (&self.object, lanes.count_ones(), self.value.truths())
        else {
            return Ok(lanes);
        };
        let (Some(keys), Some(values)) = (self.key.numbers::<i64>(width), self.value.numbers::<i64>(width)) else {
            return Ok(lanes);
        };
        let Some(kind) = values.shared_kind(lanes) else { return Ok(lanes) };
        let (keys, values, items, mut left) = (&*keys.words, &*values.words, &mut *list.borrow_mut(), 0);
        let length = items.len();
        match self.change {
            Change::Append => {
                control::reserve::<Value>(if items.capacity() - length < width { length } else { 0 })?;
                for_each(lanes, |lane| items.push(Value::Int(values[lane], kind)));
            }
            Change::Assign => for_each(lanes, |lane| items[offset(keys[lane], length)].assign_int(values[lane], kind)),
            Change::Update(BinaryOp::Add) => {
                let items = items.as_mut_slice();
                for_each(
                    lanes,
                    #[inline(always)]
                    |lane| match &mut items[offset(keys[lane], length)] {
                        Value::Int(count, old) if let Some(sum) = count.checked_add(values[lane]) => {
                            (*count, *old) = (sum, kind.join(*old));
                        }
                        _ => left |= 1 << lane,
                    },
                );
            }
            _ => return Ok(lanes),
        }
        Ok(left)
    }
}
