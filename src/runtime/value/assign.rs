//! Overwriting a value in place, for the evaluator's inner loop.
//!
//! A value that is written field by field and then moved as a block stalls the processor, which cannot forward the
//! small stores to the wide load. So integers and lists are written straight to where they stay.

use std::mem;

use super::{Handle, Pooled, Value};
use crate::runtime::Kind;
use crate::runtime::number::Wide;

impl Value {
    /// Whether the value holds a reference, and so has a destructor.
    #[inline(always)]
    pub(in crate::runtime) fn is_counted(&self) -> bool {
        use Value::{Bool, Builtin, Ellipsis, Float, Int, None, NotImplemented, Unbound, Wide};
        !matches!(
            self,
            Unbound | None | Ellipsis | NotImplemented | Bool(_) | Int(..) | Wide(..) | Float(..) | Builtin(_)
        ) && !matches!(self, Value::Native(Handle::Pooled(_)))
    }

    /// Lets go of anything that needs a destructor.
    #[inline(always)]
    pub(in crate::runtime) fn vacate(&mut self) {
        if self.is_counted() {
            self.release();
        }
    }

    #[inline(never)]
    fn release(&mut self) {
        *self = Value::None;
    }

    /// `*self = make()`
    #[inline(always)]
    pub fn assign_with(&mut self, make: impl FnOnce() -> Value) {
        self.vacate();
        mem::forget(mem::replace(self, make()));
    }

    #[inline(always)]
    pub fn assign_int(&mut self, small: i64, kind: Kind) {
        self.assign_with(|| Value::Int(small, kind));
    }

    #[inline(always)]
    pub fn assign_wide(&mut self, number: i128, kind: Kind) {
        match i64::try_from(number) {
            Ok(small) => self.assign_int(small, kind),
            Err(_) => self.assign_with(|| Value::Wide(Wide::new(number), kind)),
        }
    }

    #[inline(always)]
    pub(in crate::runtime) fn assign_pooled(&mut self, member: &'static Pooled) {
        match self {
            Value::Native(Handle::Pooled(old)) => *old = member,
            _ => self.assign_with(|| member.into()),
        }
    }

    /// `*self = value`
    #[inline(always)]
    pub fn assign(&mut self, value: Value) {
        self.assign_with(|| value);
    }

    /// `*self = value.clone()`
    #[inline(always)]
    pub fn assign_clone(&mut self, value: &Value) {
        match *value {
            Value::Int(small, kind) => self.assign_int(small, kind),
            _ => self.assign_with(|| value.clone()),
        }
    }

    /// `*self = mem::take(source)`, except that a value without a destructor may also stay where it was.
    #[inline(always)]
    pub fn assign_taken(&mut self, source: &mut Value) {
        match *source {
            Value::Int(small, kind) => self.assign_int(small, kind),
            Value::Wide(wide, kind) => self.assign_with(|| Value::Wide(wide, kind)),
            Value::Native(Handle::Pooled(member)) => self.assign_pooled(member),
            _ => self.assign_with(|| mem::take(source)),
        }
    }
}

/// With room for one more, since `state[1:] + [bit]` is how scripts shift a register.
pub fn cloned(items: &[Value]) -> Vec<Value> {
    let mut copy = Vec::with_capacity(items.len() + 1);
    // The whole of `clone` is too long to be inlined here, and would cost a call for each integer.
    copy.extend(items.iter().map(|item| match *item {
        Value::Int(small, kind) => Value::Int(small, kind),
        _ => cloned_apart(item),
    }));
    copy
}

#[inline(never)]
fn cloned_apart(item: &Value) -> Value {
    item.clone()
}

/// Empties the vector, without a call for each number.
#[inline]
pub(super) fn discard(items: &mut Vec<Value>) {
    items.iter_mut().for_each(Value::vacate);
    items.drain(..).for_each(mem::forget);
}
