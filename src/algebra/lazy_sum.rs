//! Sums that are put off until they are looked at, so that adding terms one by one takes near-linear time.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::{Element, Result, Ring};

/// Below this weight, adding at once is as cheap as putting it off.
const LIGHT: usize = 32;
/// Waiting terms may weigh this much, or as much as the first one. That bounds their memory, and pays for the sum.
const LEAST_ROOM: usize = 4096;

/// An immutable element. Exactly one of the two fields is filled.
pub struct LazySum {
    settled: OnceCell<Element>,
    waiting: RefCell<Option<Waiting>>,
}

/// The first `count` of `terms`. Successive sums share one vector, each seeing one more of it, so `f + g` copies
/// nothing even while `f` lives on.
struct Waiting {
    terms: Rc<RefCell<Vec<Element>>>,
    count: usize,
    weight: usize,
    /// The weight at which the terms are added up.
    limit: usize,
}

impl From<Element> for LazySum {
    #[inline]
    fn from(element: Element) -> LazySum {
        LazySum { settled: element.into(), waiting: RefCell::new(None) }
    }
}

impl From<Waiting> for LazySum {
    fn from(waiting: Waiting) -> LazySum {
        LazySum { settled: OnceCell::new(), waiting: RefCell::new(Some(waiting)) }
    }
}

impl LazySum {
    #[inline]
    pub fn get(&self, ring: &Ring) -> Result<&Element> {
        self.settled.get().map_or_else(|| self.settle(ring), Ok)
    }

    fn settle(&self, ring: &Ring) -> Result<&Element> {
        let total = match &*self.waiting.borrow() {
            Some(Waiting { terms, count, .. }) => ring.sum(&terms.borrow()[..*count].iter().collect::<Vec<_>>())?,
            None => unreachable!("a sum that is not settled has waiting terms"),
        };
        self.waiting.take();
        Ok(self.settled.get_or_init(|| total))
    }

    #[inline]
    pub fn add(&self, ring: &Ring, other: &LazySum) -> Result<LazySum> {
        if let (Some(left), Some(right)) = (self.settled.get(), other.settled.get())
            && left.weight().max(right.weight()) < LIGHT
        {
            return Ok(ring.add(left, right)?.into());
        }
        self.add_heavy(ring, other)
    }

    /// The shortcut for a light sum that nobody else holds; `false` leaves it as it was.
    #[inline]
    pub fn add_in_place(&mut self, ring: &Ring, other: &LazySum) -> bool {
        let (Some(total), Some(term)) = (self.settled.get_mut(), other.settled.get()) else { return false };
        total.weight() < LIGHT && ring.add_in_place(total, term)
    }

    fn add_heavy(&self, ring: &Ring, other: &LazySum) -> Result<LazySum> {
        let (total, term) = if self.size_hint() >= other.size_hint() { (self, other) } else { (other, self) };
        let term = term.get(ring)?;
        let added = term.weight().max(1);
        if let Some(Waiting { terms, count, weight, limit }) = &*total.waiting.borrow()
            && terms.borrow().len() == *count
            && weight + added <= *limit
        {
            terms.borrow_mut().push(term.clone());
            return Ok(Waiting { terms: terms.clone(), count: count + 1, weight: weight + added, limit: *limit }.into());
        }
        let total = total.get(ring)?;
        let weight = total.weight();
        if weight < LIGHT || weight < 4 * added {
            return Ok(ring.add(total, term)?.into());
        }
        let terms = Rc::new(RefCell::new(vec![total.clone(), term.clone()]));
        Ok(Waiting { terms, count: 2, weight: weight + added, limit: weight + weight.max(LEAST_ROOM) }.into())
    }

    /// Tells the running total from the new term, without settling either.
    fn size_hint(&self) -> usize {
        let waiting = || self.waiting.borrow().as_ref().map_or(0, |waiting| waiting.weight);
        self.settled.get().map_or_else(waiting, Element::weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::laws::booleans;

    #[test]
    fn branching_histories_agree_with_eager_sums() -> Result<()> {
        let (ring, mut generator) = (booleans(200), fastrand::Rng::with_seed(5));
        let mut history = vec![(LazySum::from(ring.zero()), ring.zero())];
        for _ in 0..3000 {
            let term = ring.random(&mut generator)?;
            let fresh = (LazySum::from(term.clone()), term);
            let left = &history[history.len().saturating_sub(if generator.u8(..30) == 0 { 3 } else { 1 })];
            let right = if generator.u8(..200) == 0 { &history[generator.usize(..history.len())] } else { &fresh };
            let (left, right) = if generator.bool() { (left, right) } else { (right, left) };
            history.push((left.0.add(&ring, &right.0)?, ring.add(&left.1, &right.1)?));
        }
        assert!(history.iter().filter(|(lazy, _)| lazy.settled.get().is_none()).count() > 1000);
        for (lazy, eager) in &history {
            assert_eq!(lazy.get(&ring)?, eager);
        }
        Ok(())
    }
}
