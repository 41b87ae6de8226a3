//! Iterators, for Rust code and for scripts.

use std::cell::RefCell;
use std::rc::Rc;

use super::{List, Tuple, Value, bury_if_deep};
use crate::control;
use crate::runtime::{Result, Tracer, error};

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
    /// The same for one that holds a script's functions or iterators, which may lead back to it.
    Traced(Box<dyn Walk>),
    /// An iterator that scripts may hold too.
    Shared(Value),
}

pub trait Walk {
    fn advance(&mut self) -> Result<Option<Value>>;
    /// See [`super::Object::trace`].
    fn trace(&self, tracer: &mut Tracer);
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
            Iter::Pairs(walks) => advance_pair(walks)?,
            Iter::Traced(walk) => walk.advance()?,
            Iter::Native(items) => items.next().transpose()?,
            Iter::Shared(iterator) => return iterator.next_item(),
        };
        if item.is_none() {
            *self = Iter::Finished;
        }
        Ok(item)
    }

    /// Whether it walks over a list or a tuple that has another item.
    #[inline]
    pub fn has_item_at_hand(&self) -> bool {
        match self {
            Iter::List(list, index) => *index < list.len(),
            Iter::Tuple(tuple, index) => *index < tuple.len(),
            _ => false,
        }
    }

    /// Takes that item.
    #[inline]
    pub fn item_at_hand(&mut self) -> Value {
        let (item, index) = match self {
            Iter::List(list, index) => (list.get(*index), index),
            Iter::Tuple(tuple, index) => (tuple.get(*index).cloned(), index),
            _ => return Value::None,
        };
        *index += 1;
        item.unwrap_or_default()
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        match self {
            Iter::Finished | Iter::Count { .. } | Iter::Native(_) => {}
            Iter::List(list, _) => tracer.visit(&Value::List(list.clone())),
            Iter::Tuple(tuple, _) => tracer.visit(&Value::Tuple(tuple.clone())),
            Iter::Pairs(walks) => walks.iter().for_each(|walk| walk.trace(tracer)),
            Iter::Traced(walk) => walk.trace(tracer),
            Iter::Shared(iterator) => tracer.visit(iterator),
        }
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
            Iter::Tuple(tuple, 0) => return Ok(super::cloned(tuple)),
            _ => {}
        }
        let mut items = Vec::with_capacity(expected);
        while let Some(item) = self.advance()? {
            control::push(&mut items, item)?;
        }
        Ok(items)
    }
}

fn advance_pair([left, right]: &mut [Iter; 2]) -> Result<Option<Value>> {
    let Some(first) = left.advance()? else { return Ok(None) };
    Ok(right.advance()?.map(|second| Value::tuple([first, second])))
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

    pub(in crate::runtime) fn trace(&self, tracer: &mut Tracer) {
        self.state.try_borrow().iter().for_each(|walk| walk.trace(tracer));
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
