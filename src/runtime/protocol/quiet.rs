//! Answers that take no script code and cannot fail, for machine code and other hot loops. `None` leaves a case to the general code.

use std::cmp::Ordering;

use crate::runtime::Value;

/// A longer search has to look out for interrupts.
const LONGEST_SCAN: usize = 1 << 20;

impl Value {
    #[inline]
    pub(in crate::runtime) fn quiet_truth(&self) -> Option<bool> {
        match self {
            Value::Instance(it) => {
                let is_plain = ["__bool__", "__len__"].iter().all(|name| it.class.special(name).is_none());
                it.payload().map_or(Some(true), Value::quiet_truth).filter(|_| is_plain)
            }
            Value::Native(_) | Value::Class(_) => None,
            _ => self.truth().ok(),
        }
    }

    #[inline]
    pub(in crate::runtime) fn quietly_equals(&self, other: &Value) -> Option<bool> {
        let is_simple =
            |it: &Value| matches!(it, Value::None | Value::Int(..) | Value::Wide(..) | Value::Str(_) | Value::Tuple(_));
        match (self, other) {
            (Value::Int(left, _), Value::Int(right, _)) => Some(left == right),
            (Value::Str(left), Value::Str(right)) => Some(left == right),
            (Value::Tuple(left), Value::Tuple(right)) => have_equal_items(left, right),
            (Value::Wide(left, _), Value::Wide(right, _)) => Some(left.get() == right.get()),
            (Value::List(left), Value::List(right)) => {
                have_equal_items(&left.try_borrow().ok()?, &right.try_borrow().ok()?)
            }
            (Value::Bytes(left), Value::Bytes(right)) => {
                Some(*left.data.try_borrow().ok()? == *right.data.try_borrow().ok()?)
            }
            _ => (is_simple(self) && is_simple(other)).then(|| self.is_none() && other.is_none()),
        }
    }

    /// For numbers of one type, strings, and tuples of those.
    #[inline]
    pub fn quiet_order(&self, other: &Value) -> Option<Ordering> {
        let (Value::Tuple(left), Value::Tuple(right)) = (self, other) else { return simple_order(self, other) };
        let decisive =
            left.iter().zip(right.iter()).map(|(a, b)| simple_order(a, b)).find(|it| *it != Some(Ordering::Equal));
        decisive.unwrap_or(Some(left.len().cmp(&right.len())))
    }

    pub(in crate::runtime) fn quietly_contains(&self, item: &Value) -> Option<bool> {
        let search = |items: &[Value]| {
            let first_unlike_false =
                items.iter().map(|it| it.quietly_equals(item)).take(LONGEST_SCAN).find(|it| *it != Some(false));
            first_unlike_false.unwrap_or((items.len() <= LONGEST_SCAN).then_some(false))
        };
        match (self, item) {
            (Value::Dict(dict), _) => dict.address_under(item).map(|found| found.is_some()),
            (Value::Set(set), _) => set.quietly_contains(item),
            (Value::List(list), _) => search(&list.try_borrow().ok()?),
            (Value::Tuple(tuple), _) => search(tuple),
            (Value::Str(text), Value::Str(part)) => Some(text.contains(part.as_str())),
            _ => None,
        }
    }
}

#[inline(always)]
fn simple_order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left, _), Value::Int(right, _)) => Some(left.cmp(right)),
        (Value::Float(left, _), Value::Float(right, _)) => left.partial_cmp(right),
        (Value::Str(left), Value::Str(right)) => Some(left.as_str().cmp(right)),
        _ => None,
    }
}

/// It does not look into the items, so that it needs no check of the stack.
#[inline]
fn have_equal_items(left: &[Value], right: &[Value]) -> Option<bool> {
    if left.len() != right.len() {
        return Some(false);
    }
    for pair in left.iter().zip(right) {
        let is_equal = match pair {
            (Value::Int(left, _), Value::Int(right, _)) => left == right,
            (Value::Tuple(_) | Value::List(_), _) => return None,
            (left, right) => simply_equals(left, right)?,
        };
        if !is_equal {
            return Some(false);
        }
    }
    Some(true)
}

#[inline(never)]
fn simply_equals(left: &Value, right: &Value) -> Option<bool> {
    left.quietly_equals(right)
}
