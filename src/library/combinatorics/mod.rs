//! Enumerating selections and sums. The classes that scripts see are in the `.sbx` files beside this one.

mod walks;

use super::Exports;
use crate::control;
use crate::runtime::{Args, Class, Iter, Result, Value, builtins};
use std::rc::Rc;
use walks::Walk;

pub static MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

fn sizes(values: &[Value]) -> Result<Vec<usize>> {
    values.iter().map(|value| value.extract("a size")).collect()
}

fn lists(mut walk: Walk, entry: impl Fn(usize, usize) -> Value + 'static) -> Value {
    let next = move || {
        let state = walk.advance()?;
        Some(Ok(Value::list(state.iter().enumerate().map(|(place, &choice)| entry(place, choice)).collect())))
    };
    Value::iterator("generator", std::iter::from_fn(next))
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The ways to take `k` of the sorted `labels`, which index `items`.
    fn unordered_selections(items: Vec<Value>, labels: Vec<Value>, k: usize) -> Result<Value> {
        let chosen: Vec<Value> = labelled(&items, &labels)?;
        Ok(lists(walks::combinations(&sizes(&labels)?, k), move |_, position| chosen[position].clone()))
    }

    /// The ways to line up `k` of the sorted `labels`, which index `items`.
    fn ordered_selections(items: Vec<Value>, labels: Vec<Value>, k: usize) -> Result<Value> {
        labelled(&items, &labels)?;
        Ok(lists(walks::arrangements(sizes(&labels)?, k), move |_, label| items[label].clone()))
    }

    /// The ways to take one item from each factor; the last changes fastest, or else the first.
    fn product_lists(factors: Vec<Value>, first_fastest: bool) -> Result<Value> {
        let factors = factors.iter().map(Value::to_vec).collect::<Result<Vec<_>>>()?;
        let walk = walks::odometer(factors.iter().map(Vec::len).collect(), first_fastest);
        Ok(lists(walk, move |place, choice| factors[place][choice].clone()))
    }

    /// The vectors between two others that sum to `total`, the greatest first.
    fn bounded_vectors(total: usize, lower: Vec<Value>, upper: Vec<Value>) -> Result<Value> {
        let walk = walks::vectors(total, sizes(&lower)?, sizes(&upper)?);
        Ok(lists(walk, |_, part| Value::integer(part)))
    }

    /// The partitions of `total` with a bounded largest part and length, the greatest first.
    fn bounded_partitions(total: usize, largest: usize, longest: usize) -> Result<Value> {
        control::reserve::<Value>(total.min(longest))?;
        Ok(lists(walks::partitions(total, largest, longest), |_, part| Value::integer(part)))
    }

    /// Instances of a subclass of a builtin container, made of trusted contents without running `__init__`.
    fn unchecked(class: &Rc<Class>, contents: Iter) -> Value {
        let class = class.clone();
        Value::iterator("generator", contents.map(move |content| class.allocate(Args::new(&[content?]), false)))
    }
);

fn labelled(items: &[Value], labels: &[Value]) -> Result<Vec<Value>> {
    let items = Value::tuple(items);
    labels.iter().map(|label| items.item(label)).collect()
}
