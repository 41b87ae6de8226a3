//! Iterators, for Rust code and for scripts.

use std::cell::RefCell;
use std::rc::Rc;

use super::{List, Tuple, Value, bury_if_deep};
use crate::control;
use crate::runtime::{Kind, Result, error};

/// A walk over any iterable. Every step checks for interrupts, so a loop over it needs no check of its own.
#[derive(Default)]
pub enum Iter {
    #[default]
    Finished,
    Count {
        next: i64,
        step: i64,
        remaining: u64,
    },
    List(Rc<List>, usize),
    Tuple(Tuple, usize),
    /// Items of two walks side by side, which a loop can take without making tuples.
    Pairs(Box<[Iter; 2]>),
    Native(Box<dyn Iterator<Item = Result<Value>>>),
    /// An iterator that scripts may hold too.
    Shared(Value),
}

/// An iterator as a script's value.
pub struct SharedIter {
    pub name: &'static str,
    state: RefCell<Iter>,
}

impl Iter {
    pub fn new(items: impl Iterator<Item = Result<Value>> + 'static) -> Iter {
        Iter::Native(Box::new(items))
    }

    pub fn over(items: Vec<Value>) -> Iter {
        Iter::new(items.into_iter().map(Ok))
    }

    pub fn into_value(self, name: &'static str) -> Value {
        match self {
            Iter::Shared(iterator) => iterator,
            _ => Value::Iterator(Rc::new(SharedIter { name, state: RefCell::new(self) })),
        }
    }

    /// `next`, in the form that suits `?`.
    #[inline]
    pub fn advance(&mut self) -> Result<Option<Value>> {
        control::check()?;
        let item = match self {
            Iter::Finished | Iter::Count { remaining: 0, .. } => None,
            Iter::Count { next, step, remaining } => {
                let item = Value::int(*next);
                *next = next.wrapping_add(*step);
                *remaining -= 1;
                Some(item)
            }
            Iter::List(list, index) => list.get(*index).inspect(|_| *index += 1),
            Iter::Tuple(tuple, index) => tuple.get(*index).cloned().inspect(|_| *index += 1),
            Iter::Pairs(_) => {
                let mut pair = [Value::None, Value::None];
                self.advance_pair(&mut pair)?.then(|| Value::tuple(pair))
            }
            Iter::Native(items) => items.next().transpose()?,
            Iter::Shared(iterator) => return iterator.next_item(),
        };
        if item.is_none() {
            *self = Iter::Finished;
        }
        Ok(item)
    }

    /// `advance`, into the place where the item stays. It leaves the check for interrupts to the caller.
    #[inline(always)]
    pub(in crate::runtime) fn advance_into(&mut self, to: &mut Value) -> Result<bool> {
        if self.advance_plainly(to) { Ok(true) } else { self.advance_other_into(to) }
    }

    /// `advance_into`, if there is another item and taking it runs no code.
    #[inline(always)]
    pub(in crate::runtime) fn advance_plainly(&mut self, to: &mut Value) -> bool {
        match self {
            Iter::Count { next, step, remaining: remaining @ 1.. } => {
                let item = *next;
                (*next, *remaining) = (item.wrapping_add(*step), *remaining - 1);
                to.assign_int(item, Kind::Python);
            }
            Iter::List(list, index) if let Some(item) = list.borrow().get(*index) => {
                to.assign_clone(item);
                *index += 1;
            }
            Iter::Tuple(tuple, index) if let Some(item) = tuple.get(*index) => {
                to.assign_clone(item);
                *index += 1;
            }
            _ => return false,
        }
        true
    }

    /// `advance_pair`, on the same terms.
    #[inline(always)]
    pub(in crate::runtime) fn advance_pair_plainly(&mut self, [first, second]: &mut [Value; 2]) -> bool {
        let Iter::Pairs(walks) = self else { return false };
        let [left, right] = &mut **walks;
        right.plain_items().is_some_and(|count| count > 0)
            && left.advance_plainly(first)
            && right.advance_plainly(second)
    }

    /// How many items are left, for a walk over a range, a list or a tuple.
    #[inline(always)]
    pub(in crate::runtime) fn plain_items(&self) -> Option<u64> {
        match self {
            Iter::Count { remaining, .. } => Some(*remaining),
            Iter::List(list, index) => Some(list.len().saturating_sub(*index) as u64),
            Iter::Tuple(tuple, index) => Some(tuple.len().saturating_sub(*index) as u64),
            _ => None,
        }
    }

    fn advance_other_into(&mut self, to: &mut Value) -> Result<bool> {
        control::check_stack()?;
        match &mut self.advance() {
            Ok(Some(item)) => to.assign_taken(item),
            Ok(None) => return Ok(false),
            Err(error) => return Err(error.clone()),
        }
        Ok(true)
    }

    /// The next item of `Pairs`, as its two halves.
    #[inline(always)]
    pub(in crate::runtime) fn advance_pair(&mut self, to: &mut [Value]) -> Result<bool> {
        let (Iter::Pairs(walks), [first, second]) = (&mut *self, to) else { return Ok(false) };
        let found = walks[0].advance_into(first)? && walks[1].advance_into(second)?;
        if !found {
            *self = Iter::Finished;
        }
        Ok(found)
    }

    /// The remaining items, within the memory budget.
    pub fn into_vec(mut self) -> Result<Vec<Value>> {
        let expected = match &self {
            Iter::Count { remaining, .. } => *remaining as usize,
            Iter::List(list, 0) => list.len(),
            Iter::Tuple(tuple, 0) => tuple.len(),
            _ => 0,
        };
        control::reserve::<Value>(expected)?;
        match &self {
            Iter::List(list, 0) => return Ok(list.to_vec()),
            Iter::Tuple(tuple, 0) => return Ok(tuple.to_vec()),
            _ => {}
        }
        let mut items = Vec::with_capacity(expected);
        while let Some(item) = self.advance()? {
            control::push(&mut items, item)?;
        }
        Ok(items)
    }
}

impl Iterator for Iter {
    type Item = Result<Value>;

    #[inline]
    fn next(&mut self) -> Option<Result<Value>> {
        self.advance().transpose()
    }
}

impl SharedIter {
    /// The walk itself, for its only holder.
    pub(in crate::runtime) fn take_walk(&mut self) -> Iter {
        self.state.take()
    }

    pub(in crate::runtime) fn advance(&self) -> Result<Option<Value>> {
        control::check_stack()?;
        self.state.try_borrow_mut().map_err(|_| error!(ValueError, "iterator already executing"))?.advance()
    }
}

impl Drop for SharedIter {
    fn drop(&mut self) {
        bury_if_deep(|| self.state.take());
    }
}
