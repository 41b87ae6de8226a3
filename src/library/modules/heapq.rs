//! `heapq`. Items end up where CPython puts them, because scripts print their heaps.

use crate::control;
use crate::library::Exports;
use crate::runtime::{CompareOp, Holder, List, Result, Value, builtins, error, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

fn is_less(heap: &List, left: usize, right: usize) -> Result<bool> {
    if let (Some(left), Some(right)) = (heap.borrow().get(left), heap.borrow().get(right))
        && let Some(order) = left.quiet_order(right)
    {
        return Ok(order.is_lt());
    }
    let length = heap.len();
    let (Some(left), Some(right)) = (heap.get(left), heap.get(right)) else { fail!(IndexError, "index out of range") };
    let less = left.test(CompareOp::Lt, &right)?;
    if heap.len() != length {
        fail!(RuntimeError, "list changed size during iteration");
    }
    Ok(less)
}

fn rise(heap: &List, mut position: usize, top: usize) -> Result<()> {
    while position > top && is_less(heap, position, (position - 1) / 2)? {
        heap.borrow_mut().swap(position, (position - 1) / 2);
        position = (position - 1) / 2;
    }
    Ok(())
}

/// Takes the item all the way down and lets it rise again, which needs fewer comparisons than stopping early.
fn sink(heap: &List, top: usize) -> Result<()> {
    let mut position = top;
    while 2 * position + 1 < heap.len() {
        let left = 2 * position + 1;
        let child = left + usize::from(left + 1 < heap.len() && !is_less(heap, left, left + 1)?);
        heap.borrow_mut().swap(position, child);
        position = child;
    }
    rise(heap, position, top)
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Adds an item to a heap.
    fn heappush(heap: Holder<List>, item: Value) -> Result<()> {
        heap.note_store(&item);
        heap.push(item)?;
        rise(&heap, heap.len() - 1, 0)
    }

    /// Removes the least item and gives it.
    ///
    /// sbx: import heapq; costs = [5, 2, 7]; heapq.heapify(costs); heapq.heappop(costs)
    /// 2
    fn heappop(heap: &List) -> Result<Value> {
        let last = heap.borrow_mut().pop().ok_or_else(|| error!(IndexError, "index out of range"))?;
        if heap.len() == 0 { Ok(last) } else { heapreplace(heap, last) }
    }

    /// Pops, then pushes.
    fn heapreplace(heap: &List, item: Value) -> Result<Value> {
        let least = heap.get(0).ok_or_else(|| error!(IndexError, "index out of range"))?;
        heap.borrow_mut()[0] = item;
        sink(heap, 0).map(|()| least)
    }

    /// Pushes, then pops.
    fn heappushpop(heap: &List, item: Value) -> Result<Value> {
        match heap.get(0) {
            Some(least) if least.test(CompareOp::Lt, &item)? => heapreplace(heap, item),
            _ => Ok(item),
        }
    }

    /// Rearranges a list into a heap.
    fn heapify(heap: &List) -> Result<()> {
        for top in (0..heap.len() / 2).rev() {
            control::check()?;
            sink(heap, top)?;
        }
        Ok(())
    }
);
