//! The special methods of native values, such as `[].__len__` and `dict.__getitem__`.
//!
//! Operators on native values never go through these. Scripts call them by name, mostly from a subclass.

use std::rc::Rc;

use crate::runtime::{Args, BinaryOp, Class, CompareOp, Kind, NativeType, Object, Result, UnaryOp, Value, fail};

static SPECIAL_METHOD: NativeType = NativeType::new("special method");

#[derive(Clone, Copy)]
enum Special {
    Binary(BinaryOp),
    Reflected(BinaryOp),
    Augmented(BinaryOp),
    Unary(UnaryOp),
    Compare(CompareOp),
    Repr,
    Str,
    Format,
    Hash,
    Truth,
    Index,
    Length,
    Iterate,
    Contains,
    Item,
    SetItem,
    DeleteItem,
    Call,
}

impl Special {
    fn named(name: &str) -> Option<Special> {
        use BinaryOp::{Add, And, Div, FloorDiv, MatMul, Mod, Mul, Or, Pow, Shl, Shr, Sub, Xor};
        use CompareOp::{Eq, Ge, Gt, Le, Lt, Ne};
        for op in [Add, Sub, Mul, MatMul, Div, FloorDiv, Mod, Pow, Shl, Shr, And, Or, Xor] {
            if let Some(form) = op.spellings().1.iter().position(|spelling| *spelling == name) {
                return Some([Special::Binary, Special::Reflected, Special::Augmented][form](op));
            }
        }
        Some(match name {
            "__neg__" => Special::Unary(UnaryOp::Minus),
            "__pos__" => Special::Unary(UnaryOp::Plus),
            "__invert__" => Special::Unary(UnaryOp::Invert),
            "__repr__" => Special::Repr,
            "__str__" => Special::Str,
            "__format__" => Special::Format,
            "__hash__" => Special::Hash,
            "__bool__" => Special::Truth,
            "__index__" | "__int__" => Special::Index,
            "__len__" => Special::Length,
            "__iter__" => Special::Iterate,
            "__contains__" => Special::Contains,
            "__getitem__" => Special::Item,
            "__setitem__" => Special::SetItem,
            "__delitem__" => Special::DeleteItem,
            "__call__" => Special::Call,
            _ => Special::Compare([Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(|op| op.spellings().1 == name)?),
        })
    }

    /// Scripts ask `hasattr(x, '__iter__')` to tell containers from numbers.
    fn suits(self, value: &Value) -> Result<bool> {
        if matches!(self, Special::Repr | Special::Str | Special::Format | Special::Hash | Special::Compare(_)) {
            return Ok(true);
        }
        Ok(match self {
            _ if matches!(value, Value::Instance(_)) => false,
            Special::Call => value.is_callable(),
            Special::Index => value.as_index()?.is_some(),
            Special::Length => value.try_length()?.is_some(),
            Special::Iterate | Special::Contains => value.try_iterate()?.is_some(),
            Special::Item => value.try_length()?.is_some() && !matches!(value, Value::Set(_)),
            Special::SetItem | Special::DeleteItem => value.try_length()?.is_some() && value.hash().is_err(),
            _ => value.is_number() || matches!(value, Value::Native(_)) || value.try_length()?.is_some(),
        })
    }
}

/// The special method of this name: bound to `owner`, or unbound if `owner` is a class.
pub fn special_method(owner: &Value, name: &str) -> Result<Option<Value>> {
    let Some(special) = Special::named(name) else { return Ok(None) };
    Ok(match owner {
        Value::Class(class) if !matches!(special, Special::Call) => {
            let sample = empty_value(class).unwrap_or_default();
            special.suits(&sample)?.then(|| special.into())
        }
        _ => special.suits(owner.plain())?.then(|| Value::method(owner.clone(), special.into())),
    })
}

/// An empty value of the class's nearest native base.
fn empty_value(class: &Rc<Class>) -> Option<Value> {
    class.lineage().find_map(|class| class.native)?.constructor?.call(Args::new(&[])).ok()
}

impl Object for Special {
    fn native_type(&self) -> &'static NativeType {
        &SPECIAL_METHOD
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &Value, args: Args) -> Result<Option<Value>> {
        let Some((receiver, operands)) = args.positional().split_first() else {
            fail!(TypeError, "a special method needs the value that it works on");
        };
        // `this` is an instance only where no native value is inside, and then only `object`'s behaviour is left.
        let this = receiver.plain();
        let bare = matches!(this, Value::Instance(_));
        let or_declined = |result: Option<Value>| result.unwrap_or(Value::NotImplemented);
        Ok(Some(match (*self, operands) {
            (Special::Call, _) => this.call_with(Args { values: &args.values[1..], names: args.names })?,
            _ if !args.names.is_empty() => fail!(TypeError, "a special method takes no keyword arguments"),
            (Special::Repr, []) if bare => {
                format!("<{} object at {:#x}>", this.class().full_name(), this.address().unwrap_or(0)).into()
            }
            (Special::Hash, []) if bare => Value::size(this.address().unwrap_or(0) >> 4),
            (Special::Compare(op), [other]) if bare => {
                or_declined((op.is_equality() && this.is(other)).then_some((op == CompareOp::Eq).into()))
            }
            (Special::Str, []) if bare => this.repr()?.into(),
            (Special::Format, [_]) if bare => this.str()?.into(),
            _ if bare => fail!(TypeError, "this special method does not apply to a '{}' object", this.type_name()),
            (Special::Binary(op), [other]) => or_declined(this.try_binary(op, other.plain())?),
            (Special::Reflected(op), [other]) => or_declined(other.plain().try_binary(op, this)?),
            (Special::Augmented(op), [other]) => {
                Some(this.augmented(op, other)?).filter(|result| !result.is(this)).unwrap_or_else(|| receiver.clone())
            }
            (Special::Unary(op), []) => this.unary(op)?,
            (Special::Compare(op), [other]) => this.compare(op, other.plain())?,
            (Special::Repr, []) => this.repr()?.into(),
            (Special::Str, []) => this.str()?.into(),
            (Special::Format, [spec]) => this.format(spec.extract("a format")?)?.into(),
            (Special::Hash, []) => Value::int(this.hash()?),
            (Special::Truth, []) => this.truth()?.into(),
            (Special::Index, []) => this.to_index()?.with_kind(Kind::Python),
            (Special::Length, []) => Value::size(this.length()?),
            (Special::Iterate, []) => this.iterate()?.into_value("iterator"),
            (Special::Contains, [item]) => this.contains(item)?.into(),
            (Special::Item, [key]) => receiver.native_item(key)?,
            (Special::SetItem, [key, value]) => this.set_item(key, Some(value.clone()))?.into(),
            (Special::DeleteItem, [key]) => this.set_item(key, None)?.into(),
            _ => fail!(TypeError, "this special method does not take {} arguments", operands.len()),
        }))
    }
}
