//! Truth, equality and order.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::control;
use crate::runtime::{CompareOp, Dict, Handle, Range, Result, Set, Value, fail, number};

/// Whether `a op b` holds, given how `a` stands to `b`.
#[inline(always)]
pub fn holds(op: CompareOp, order: Ordering) -> bool {
    match op {
        CompareOp::Eq | CompareOp::Is | CompareOp::In => order.is_eq(),
        CompareOp::Ne | CompareOp::IsNot | CompareOp::NotIn => order.is_ne(),
        CompareOp::Lt => order.is_lt(),
        CompareOp::Le => order.is_le(),
        CompareOp::Gt => order.is_gt(),
        CompareOp::Ge => order.is_ge(),
    }
}

impl CompareOp {
    /// The symbol and the special method of one of the six orderings, and the ordering with its operands swapped.
    pub fn spellings(self) -> (&'static str, &'static str, CompareOp) {
        match self {
            CompareOp::Lt => ("<", "__lt__", CompareOp::Gt),
            CompareOp::Le => ("<=", "__le__", CompareOp::Ge),
            CompareOp::Gt => (">", "__gt__", CompareOp::Lt),
            CompareOp::Ge => (">=", "__ge__", CompareOp::Le),
            CompareOp::Ne => ("!=", "__ne__", CompareOp::Ne),
            _ => ("==", "__eq__", CompareOp::Eq),
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, CompareOp::Eq | CompareOp::Ne)
    }
}

impl Value {
    #[inline]
    pub fn truth(&self) -> Result<bool> {
        match self {
            Value::Bool(truth) => Ok(*truth),
            Value::Int(small, _) => Ok(*small != 0),
            _ => self.general_truth(),
        }
    }

    fn general_truth(&self) -> Result<bool> {
        Ok(match self {
            Value::None => false,
            Value::Float(number, _) => *number != 0.0,
            Value::Rational(rational) => !rational.is_zero(),
            Value::Str(text) => !text.is_empty(),
            Value::Range(range) => !range.count().is_zero(),
            Value::Native(object) => object.truth()?,
            Value::Instance(instance) => match self.call_special("__bool__", &[])? {
                Some(result) => result.truth()?,
                None if instance.class.special("__len__").is_some() => self.length()? != 0,
                None => instance.payload().map_or(Ok(true), Value::truth)?,
            },
            _ => self.try_length()? != Some(0),
        })
    }

    /// `self == other`
    #[inline]
    pub fn equals(&self, other: &Value) -> Result<bool> {
        self.test(CompareOp::Eq, other)
    }

    /// How containers compare their items.
    #[inline]
    pub fn is_or_equals(&self, other: &Value) -> Result<bool> {
        match (self, other) {
            (Value::Int(a, _), Value::Int(b, _)) => Ok(a == b),
            (Value::Str(a), Value::Str(b)) => Ok(a == b),
            (Value::Tuple(_), Value::Tuple(_)) if let Some(equal) = self.quietly_equals(other) => Ok(equal),
            _ => Ok(self.is(other) || self.equals(other)?),
        }
    }

    /// Whether this dict key is `key`, whose hash is `hash`. Equal values with different hashes are different keys.
    #[inline]
    pub(in crate::runtime) fn same_key(&self, key: &Value, hash: i64) -> Result<bool> {
        match (self, key) {
            (Value::Native(_) | Value::Instance(_), _) | (_, Value::Native(_) | Value::Instance(_)) => {
                Ok(self.is(key) || self.hash()? == hash && self.equals(key)?)
            }
            _ => self.is_or_equals(key),
        }
    }

    /// `bool(self op other)`
    #[inline(always)]
    pub fn test(&self, op: CompareOp, other: &Value) -> Result<bool> {
        match (self, other) {
            (Value::Int(a, _), Value::Int(b, _)) if !matches!(op, CompareOp::In | CompareOp::NotIn) => {
                Ok(holds(op, a.cmp(b)))
            }
            (Value::Native(Handle::Pooled(member)), _)
                if op.is_equality()
                    && let Some(equal) = member.equals(other) =>
            {
                Ok(equal == (op == CompareOp::Eq))
            }
            _ => self.compare(op, other)?.truth(),
        }
    }

    /// `self op other`. A script's special method may give any value.
    pub fn compare(&self, op: CompareOp, other: &Value) -> Result<Value> {
        match op {
            CompareOp::Is | CompareOp::IsNot => return Ok((self.is(other) == (op == CompareOp::Is)).into()),
            CompareOp::In | CompareOp::NotIn => return Ok((other.contains(self)? == (op == CompareOp::In)).into()),
            _ => {}
        }
        match (self, other) {
            _ if let Some(order) = self.quiet_order(other) => Ok(holds(op, order).into()),
            (Value::Instance(left), Value::Instance(right))
                if Rc::ptr_eq(&left.class, &right.class)
                    && let Some(result) = self.call_special(op.spellings().1, std::slice::from_ref(other))? =>
            {
                if matches!(result, Value::NotImplemented) { self.compare_after_refusal(op, other) } else { Ok(result) }
            }
            _ => self.compare_skipping(0, op, other),
        }
    }

    /// The rest of `self op other`, after the left operand's own method has given `NotImplemented`.
    pub(in crate::runtime) fn compare_after_refusal(&self, op: CompareOp, other: &Value) -> Result<Value> {
        self.compare_skipping(1, op, other)
    }

    #[inline]
    fn compare_skipping(&self, mut skipped: usize, op: CompareOp, other: &Value) -> Result<Value> {
        let (symbol, _, swapped) = op.spellings();
        if matches!(self, Value::Instance(_)) || matches!(other, Value::Instance(_)) {
            let mut turns = [(self, op, other), (other, swapped, self)];
            if other.specialises(self) {
                turns.reverse();
            }
            for method in [Value::scripted_compare, Value::legacy_compare] {
                for (left, op, right) in turns.into_iter().skip(std::mem::take(&mut skipped)) {
                    if let Some(result) = method(left, op, right)? {
                        return Ok(result);
                    }
                }
            }
        }
        match native_compare(op, self.plain(), other.plain())? {
            Some(result) => Ok(result.into()),
            None if op.is_equality() => Ok((self.is(other) == (op == CompareOp::Eq)).into()),
            None => {
                let (a, b) = (self.type_name(), other.type_name());
                fail!(TypeError, "'{symbol}' not supported between instances of '{a}' and '{b}'")
            }
        }
    }

    /// Python 2's `__cmp__`. Values of different classes are unequal without it, as in Python 3.
    fn legacy_compare(&self, op: CompareOp, other: &Value) -> Result<Option<Value>> {
        if op.is_equality() && !Rc::ptr_eq(&self.class(), &other.class()) {
            return Ok(None);
        }
        self.call_operator("__cmp__", other)?.map(|sign| sign.compare(op, &Value::int(0))).transpose()
    }

    fn scripted_compare(&self, op: CompareOp, other: &Value) -> Result<Option<Value>> {
        if !matches!(self, Value::Instance(_)) {
            return Ok(None);
        }
        match self.call_operator(op.spellings().1, other)? {
            None if op == CompareOp::Ne => {
                self.call_operator("__eq__", other)?.map(|equal| Ok((!equal.truth()?).into())).transpose()
            }
            result => Ok(result),
        }
    }
}

fn native_compare(op: CompareOp, left: &Value, right: &Value) -> Result<Option<bool>> {
    if let Value::Native(object) = left
        && let Some(result) = object.compare(op, right)?
    {
        return Ok(Some(result));
    }
    let equality = |equal: bool| equal == (op == CompareOp::Eq);
    Ok(Some(match (left, right) {
        (_, Value::Native(object)) => return object.compare(op.spellings().2, left),
        _ if left.is_number() && right.is_number() => {
            number::order(left, right).map_or(op == CompareOp::Ne, |order| holds(op, order))
        }
        (Value::Str(a), Value::Str(b)) => holds(op, a.as_str().cmp(b)),
        (Value::Bytes(a), Value::Bytes(b)) => holds(op, a.data.cmp(&b.data)),
        (Value::Tuple(a), Value::Tuple(b)) => {
            compare_sequences(op, a.len().cmp(&b.len()), |index| a.get(index).zip(b.get(index)))?
        }
        (Value::List(a), Value::List(b)) => {
            compare_sequences(op, a.len().cmp(&b.len()), |index| a.get(index).zip(b.get(index)))?
        }
        (Value::Set(a), Value::Set(b)) => compare_sets(op, a, b)?,
        _ if !op.is_equality() => return Ok(None),
        (Value::Dict(a), Value::Dict(b)) => equality(equal_dicts(a, b)?),
        (Value::Range(a), Value::Range(b)) => equality(equal_ranges(a, b)?),
        (Value::Slice(a), Value::Slice(b)) => {
            equality(a.start.equals(&b.start)? && a.stop.equals(&b.stop)? && a.step.equals(&b.step)?)
        }
        (Value::Method(a), Value::Method(b)) => equality(a.receiver.is(&b.receiver) && a.function.is(&b.function)),
        _ => return Ok(None),
    }))
}

fn compare_sequences<T: std::borrow::Borrow<Value>>(
    op: CompareOp,
    lengths: Ordering,
    pair_at: impl Fn(usize) -> Option<(T, T)>,
) -> Result<bool> {
    control::check_stack()?;
    control::check()?;
    if op.is_equality() && lengths.is_ne() {
        return Ok(op == CompareOp::Ne);
    }
    for (a, b) in (0..).map_while(pair_at) {
        if !a.borrow().is_or_equals(b.borrow())? {
            return if op.is_equality() { Ok(op == CompareOp::Ne) } else { a.borrow().test(op, b.borrow()) };
        }
    }
    Ok(holds(op, lengths))
}

fn compare_sets(op: CompareOp, a: &Set, b: &Set) -> Result<bool> {
    control::check_stack()?;
    let sizes = a.len().cmp(&b.len());
    Ok(match op {
        CompareOp::Ne => sizes.is_ne() || !a.is_subset(b)?,
        CompareOp::Gt | CompareOp::Ge => holds(op, sizes) && b.is_subset(a)?,
        _ => holds(op, sizes) && a.is_subset(b)?,
    })
}

fn equal_dicts(a: &Dict, b: &Dict) -> Result<bool> {
    control::check_stack()?;
    if a.len() != b.len() {
        return Ok(false);
    }
    for (key, value) in a.items() {
        if !b.get(&key)?.map_or(Ok(false), |other| value.is_or_equals(&other))? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn equal_ranges(a: &Range, b: &Range) -> Result<bool> {
    let count = a.count();
    let same_terms = count.is_zero() || a.start.equals(&b.start)? && (count.is_one() || a.step.equals(&b.step)?);
    Ok(count == b.count() && same_terms)
}
