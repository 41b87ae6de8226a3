//! Unary and binary operators.

use std::rc::Rc;

use crate::control;
use crate::runtime::host::host;
use crate::runtime::{BinaryOp, Error, Handle, Result, UnaryOp, Value, error, fail, memory, number};

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        self.spellings().0
    }

    /// The symbol, then the plain, reflected and in-place special methods.
    pub fn spellings(self) -> (&'static str, [&'static str; 3]) {
        macro_rules! spell {
            ($symbol:literal, $name:literal) => {
                ($symbol, [concat!("__", $name, "__"), concat!("__r", $name, "__"), concat!("__i", $name, "__")])
            };
        }
        match self {
            BinaryOp::Add => spell!("+", "add"),
            BinaryOp::Sub => spell!("-", "sub"),
            BinaryOp::Mul => spell!("*", "mul"),
            BinaryOp::MatMul => spell!("@", "matmul"),
            BinaryOp::Div => spell!("/", "truediv"),
            BinaryOp::FloorDiv => spell!("//", "floordiv"),
            BinaryOp::Mod => spell!("%", "mod"),
            BinaryOp::Pow => spell!("** or pow()", "pow"),
            BinaryOp::Shl => spell!("<<", "lshift"),
            BinaryOp::Shr => spell!(">>", "rshift"),
            BinaryOp::And => spell!("&", "and"),
            BinaryOp::Or => spell!("|", "or"),
            BinaryOp::Xor => spell!("xor", "xor"),
        }
    }
}

impl Value {
    pub fn unary(&self, op: UnaryOp) -> Result<Value> {
        let (symbol, special) = match op {
            UnaryOp::Minus => ("-", "__neg__"),
            UnaryOp::Plus => ("+", "__pos__"),
            UnaryOp::Invert => ("~", "__invert__"),
        };
        let result = match (self.call_special(special, &[])?, self.plain()) {
            (Some(result), _) => Some(result),
            (None, Value::Native(object)) => object.unary(op)?,
            (None, plain) if plain.is_number() => number::unary(op, plain)?,
            _ => None,
        };
        result.ok_or_else(|| error!(TypeError, "bad operand type for unary {symbol}: '{}'", self.type_name()))
    }

    /// `self op other`
    pub fn binary(&self, op: BinaryOp, other: &Value) -> Result<Value> {
        if let Some((small, kind)) = number::narrow_binary(op, self, other) {
            return Ok(Value::Int(small, kind));
        }
        match self.try_binary(op, other)? {
            Some(result) => Ok(result),
            None => type_union(op, self, other).ok_or_else(|| unsupported(op, self, other)),
        }
    }

    /// The rest of `self op other`, after the left operand's own method has given `NotImplemented`.
    pub(in crate::runtime) fn binary_after_refusal(&self, op: BinaryOp, other: &Value) -> Result<Value> {
        ask_right_operand(op, self, other, false)?.ok_or_else(|| unsupported(op, self, other))
    }

    /// `None` where neither operand has the operator.
    #[inline]
    pub fn try_binary(&self, op: BinaryOp, other: &Value) -> Result<Option<Value>> {
        match (self, other) {
            (Value::Instance(_), _) | (_, Value::Instance(_)) => scripted_binary(op, self, other),
            _ => native_binary(op, self, other),
        }
    }

    /// `self = self op other`, reusing `self`'s memory where nobody else holds it. On failure `self` stays.
    pub fn accumulate(&mut self, op: BinaryOp, other: &Value) -> Result<()> {
        if let Some(result) = number::small_binary(op, self, other) {
            self.assign(result);
        } else if let Value::Native(Handle::Pooled(member)) = self
            && let Some(result) = member.apply(op, other)
        {
            *member = result;
        } else if !self.absorb(op, other)? {
            *self = self.binary(op, other)?;
        }
        Ok(())
    }

    /// The shortcut in [`Value::accumulate`]; `false` where it does not apply. It runs no script code.
    #[inline]
    pub(in crate::runtime) fn absorb(&mut self, op: BinaryOp, other: &Value) -> Result<bool> {
        match (self, other) {
            (Value::Native(Handle::Counted(object)), _) => {
                Rc::get_mut(object).map_or(Ok(false), |object| object.absorb(op, other))
            }
            (this @ Value::Big(..), _) => Ok(number::long_update(op, this, other).is_some()),
            (Value::Str(text), Value::Str(tail)) if op == BinaryOp::Add => {
                control::reserve::<u8>(tail.len())?;
                Ok(text.append_if_unshared(tail))
            }
            (Value::List(list), Value::List(_)) if op == BinaryOp::Add && Rc::strong_count(list) == 1 => {
                list.extend(other).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    /// The value that `self op= other` assigns. A mutable container changes and is itself the result.
    pub fn augmented(&self, op: BinaryOp, other: &Value) -> Result<Value> {
        if let Some(result) = self.call_operator(op.spellings().1[2], other)? {
            return Ok(result);
        }
        let updated = match (self.plain(), op, other.plain()) {
            (Value::List(list), BinaryOp::Add, _) => list.extend(other).map(|()| true)?,
            (Value::List(list), BinaryOp::Mul, _) => {
                let items = self.plain().binary(op, other)?.to_vec()?;
                list.replace(items);
                true
            }
            (Value::Bytes(bytes), BinaryOp::Add, Value::Bytes(tail)) if bytes.mutable => {
                control::reserve::<u8>(tail.data.borrow().len())?;
                let tail = tail.data.borrow().clone();
                bytes.data.borrow_mut().extend(tail);
                true
            }
            (Value::Set(set), _, Value::Set(operand)) if !set.frozen => set.update(op, operand)?,
            (Value::Dict(dict), BinaryOp::Or, Value::Dict(more)) => {
                more.items().into_iter().try_for_each(|(key, value)| dict.set(key, value)).map(|()| true)?
            }
            (Value::Native(object), ..) => object.update(op, other)?,
            _ => false,
        };
        if !updated {
            return self.binary(op, other);
        }
        memory::note_store(self.plain(), other);
        Ok(self.clone())
    }

    /// Whether the value's class is a proper subclass of the other's.
    pub(super) fn specialises(&self, other: &Value) -> bool {
        let (Value::Instance(this), Value::Instance(other)) = (self, other) else { return false };
        this.class.ancestors.iter().any(|base| Rc::ptr_eq(base, &other.class))
    }

    /// Whether the value's class derives from the other's, and has a different version of this special method.
    fn overrides(&self, name: &'static str, other: &Value) -> bool {
        let method = |value: &Value| value.class().special(name).unwrap_or_default();
        self.specialises(other) && !method(self).is(&method(other))
    }

    /// Calls a script's special method of one operand; `None` also where that gives `NotImplemented`.
    #[inline]
    pub(super) fn call_operator(&self, name: &'static str, other: &Value) -> Result<Option<Value>> {
        let result = self.call_special(name, std::slice::from_ref(other))?;
        Ok(result.filter(|result| !matches!(result, Value::NotImplemented)))
    }
}

/// `int | None` is the tuple of those classes, which `isinstance` takes.
#[cold]
fn type_union(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    let is_class = |value: &Value| matches!(value, Value::Class(_));
    let classes = |side: &Value| match side {
        Value::None => Some(vec![side.class().into()]),
        Value::Tuple(union) if union.len() > 1 && union.iter().all(is_class) => Some(union.to_vec()),
        _ => is_class(side).then(|| vec![side.clone()]),
    };
    if op != BinaryOp::Or || left.is_none() && right.is_none() {
        return None;
    }
    Some(Value::tuple([classes(left)?, classes(right)?].concat()))
}

fn scripted_binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let [plain, reflected, _] = op.spellings().1;
    let right_first = right.overrides(reflected, left);
    if right_first && let Some(result) = right.call_operator(reflected, left)? {
        return Ok(Some(result));
    }
    if let Some(result) = left.call_operator(plain, right)? {
        return Ok(Some(result));
    }
    ask_right_operand(op, left, right, right_first)
}

fn ask_right_operand(op: BinaryOp, left: &Value, right: &Value, was_asked: bool) -> Result<Option<Value>> {
    let reflected = op.spellings().1[1];
    let formats = op == BinaryOp::Mod && matches!(left.plain(), Value::Str(_) | Value::Bytes(_));
    let same_class =
        matches!((left, right), (Value::Instance(a), Value::Instance(b)) if Rc::ptr_eq(&a.class, &b.class));
    if !(formats || was_asked || same_class)
        && let Some(result) = right.call_operator(reflected, left)?
    {
        return Ok(Some(result));
    }
    native_binary(op, left.plain(), if formats { right } else { right.plain() })
}

fn native_binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let looked_up = match (left, right) {
        (Value::Native(Handle::Pooled(member)), _) => member.apply(op, right),
        (_, Value::Native(Handle::Pooled(member))) if matches!(op, BinaryOp::Add | BinaryOp::Mul) => {
            member.apply(op, left)
        }
        _ => None,
    };
    if let Some(result) = looked_up {
        return Ok(Some(result.into()));
    }
    if let Value::Native(object) = left
        && let Some(result) = object.binary(op, left, right)?
    {
        return Ok(Some(result));
    }
    if left.is_number() && right.is_number() {
        let long = || Some(Value::big(number::long_binary(op, left, right)?, op.kind(left.kind(), right.kind())));
        return number::small_binary(op, left, right)
            .or_else(long)
            .map_or_else(|| number::binary(op, left, right), |it| Ok(Some(it)));
    }
    if let Some(result) = container_binary(op, left, right)? {
        return Ok(Some(result));
    }
    if let Value::Native(object) = right { object.binary(op, left, right) } else { Ok(None) }
}

fn container_binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    Ok(Some(match (op, left, right) {
        (BinaryOp::Mod, Value::Str(_) | Value::Bytes(_), _) => (host().interpolate)(left, right)?,
        (BinaryOp::Add, Value::Str(a), Value::Str(b)) => {
            control::reserve::<u8>(a.len() + b.len())?;
            [a.as_str(), b].concat().into()
        }
        (BinaryOp::Add, Value::Bytes(a), Value::Bytes(b)) => a.like(joined(&a.data.borrow(), &b.data.borrow())?),
        (BinaryOp::Add, Value::List(a), Value::List(b)) => {
            control::reserve::<Value>(a.len() + b.len())?;
            let mut items = Vec::with_capacity(a.len() + b.len());
            [a, b].iter().for_each(|part| items.extend_from_slice(&part.borrow()));
            Value::list(items)
        }
        (BinaryOp::Add, Value::Tuple(a), Value::Tuple(b)) => {
            control::reserve::<Value>(a.len() + b.len())?;
            Value::tuple(a.iter().chain(b.iter()).cloned().collect::<Rc<[Value]>>())
        }
        (BinaryOp::Mul, ..) if is_sequence(left) => return repeat(left, right),
        (BinaryOp::Mul, ..) if is_sequence(right) => return repeat(right, left),
        (_, Value::Set(a), Value::Set(b)) => return Ok(a.combine(op, b)?.map(Value::from)),
        (BinaryOp::Or, Value::Dict(a), Value::Dict(_)) => Value::from((**a).clone()).augmented(op, right)?,
        _ => return Ok(None),
    }))
}

fn is_sequence(value: &Value) -> bool {
    matches!(value, Value::Str(_) | Value::Bytes(_) | Value::List(_) | Value::Tuple(_))
}

fn joined<T: Clone>(first: &[T], second: &[T]) -> Result<Vec<T>> {
    control::reserve::<T>(first.len() + second.len())?;
    Ok([first, second].concat())
}

fn repeat(sequence: &Value, times: &Value) -> Result<Option<Value>> {
    let times = match times.as_index()? {
        Some(Value::Int(times, _)) => usize::try_from(times).unwrap_or(0),
        Some(_) => fail!(OverflowError, "cannot repeat a sequence this many times"),
        None => return Ok(None),
    };
    let repeated = |items: &[Value]| -> Result<Vec<Value>> {
        let total = items.len().saturating_mul(times);
        control::reserve::<Value>(total)?;
        Ok(match items {
            &[Value::Int(small, kind)] => (0..total).map(|_| Value::Int(small, kind)).collect(),
            _ => (0..total).map(|index| items[index % items.len()].clone()).collect(),
        })
    };
    let reserve_bytes = |length: usize| control::reserve::<u8>(length.saturating_mul(times));
    Ok(match sequence {
        Value::Str(text) => Some(reserve_bytes(text.len()).map(|()| text.repeat(times))?.into()),
        Value::Bytes(bytes) => {
            let data = bytes.data.borrow();
            Some(bytes.like(reserve_bytes(data.len()).map(|()| data.repeat(times))?))
        }
        Value::List(list) => Some(Value::list(repeated(&list.borrow())?)),
        Value::Tuple(tuple) => Some(Value::tuple(repeated(tuple)?)),
        _ => None,
    })
}

#[cold]
fn unsupported(op: BinaryOp, left: &Value, right: &Value) -> Error {
    let (a, b) = (left.type_name(), right.type_name());
    match op {
        BinaryOp::Add if is_sequence(left) => error!(TypeError, "can only concatenate {a} (not \"{b}\") to {a}"),
        BinaryOp::Mul if is_sequence(left) => error!(TypeError, "can't multiply sequence by non-int of type '{b}'"),
        _ => error!(TypeError, "unsupported operand type(s) for {}: '{a}' and '{b}'", op.symbol()),
    }
}
