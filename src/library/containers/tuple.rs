//! `tuple`, and the searches that it shares with `list`.

use super::special::{COLLECTION, CONCATENATION, READ_ITEMS};
use crate::control;
use crate::runtime::{Given, Iter, NativeType, Result, Slice, Tuple, Value, builtins, error};

pub static TUPLE: NativeType =
    NativeType::new("tuple").constructor(NEW).methods(&[METHODS, COLLECTION, READ_ITEMS, CONCATENATION]);

/// The first position of `value` within bounds that count as a slice's do.
pub(super) fn find_equal(
    item_at: impl Fn(usize) -> Option<Value>,
    length: usize,
    value: &Value,
    bounds: [Given; 2],
) -> Result<Option<usize>> {
    let [start, stop] = bounds.map(|bound| bound.0.cloned().unwrap_or_default());
    for position in (Slice { start, stop, step: Value::None }).positions(length)?.iter() {
        control::check()?;
        let Some(item) = item_at(position) else { break };
        if item.is_or_equals(value)? {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

pub(super) fn count_equal(mut items: Iter, value: &Value) -> Result<Value> {
    items.try_fold(0, |count, item| Ok(count + usize::from(item?.is_or_equals(value)?))).map(Value::size)
}

builtins!(
    static NEW: Builtins;

    /// A sequence that cannot change, and so can be a key, with the items of an iterable.
    ///
    /// sbx: tuple([1, 0])
    /// (1, 0)
    fn tuple(iterable: Given) -> Result<Value> {
        match iterable.0 {
            None => Ok(Value::tuple([])),
            Some(same @ Value::Tuple(_)) => Ok(same.clone()),
            Some(Value::List(list)) => {
                control::reserve::<Value>(list.len())?;
                Ok(Value::tuple(list.borrow().iter().cloned().collect::<std::rc::Rc<[Value]>>()))
            }
            Some(iterable) => iterable.to_vec().map(Value::tuple),
        }
    }
);

builtins!(
    static METHODS: Builtins;

    /// The position of the first item that equals `value`, between `start` and `stop`.
    ///
    /// sbx: (4, 5, 6).index(6)
    /// 2
    fn index(this: &Tuple, value: &Value, start: Given, stop: Given) -> Result<Value> {
        let found = find_equal(|at| this.get(at).cloned(), this.len(), value, [start, stop])?;
        found.map(Value::size).ok_or_else(|| error!(ValueError, "tuple.index(x): x not in tuple"))
    }

    /// How many items equal `value`.
    ///
    /// sbx: (1, 0, 1).count(1)
    /// 2
    fn count(this: &Tuple, value: &Value) -> Result<Value> {
        count_equal(Iter::Tuple(this.clone(), 0), value)
    }
);
