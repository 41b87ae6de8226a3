//! The values of the language.

mod assign;
mod class;
mod copy;
mod dict;
mod dict_storage;
mod function;
mod graveyard;
mod handle;
mod instance;
mod iterator;
mod object;
mod range;
mod sequence;
mod set;
mod tag;
mod text;
mod watch;

use std::any::Any;
use std::rc::Rc;

pub(super) use assign::cloned;
pub use class::Class;
use dashu_int::IBig;
use dashu_ratio::RBig;
pub use dict::Dict;
pub use function::{Cell, Function, Method};
pub use graveyard::{bury_if_deep, empty_graveyard};
pub use handle::{Handle, Pool, PoolRules, Pooled};
pub use instance::{Instance, Shape};
use iterator::SharedIter;
pub use iterator::{Iter, Walk};
pub use object::{MemberForm, Object};
pub use range::{Range, Slice};
pub use sequence::{Bytes, List, Tuple};
pub use set::Set;
pub use tag::Tag;
pub use text::Text;

use super::host::host;
use super::number::Wide;
use super::{Builtin, Generator, Kind, NativeType, Result};

/// An integer is always in the smallest of `Int`, `Wide` and `Big` that holds it: build one with [`Value::big`].
#[derive(Default)]
pub enum Value {
    /// A variable that has no value yet. Scripts never see it.
    Unbound,
    #[default]
    None,
    Ellipsis,
    NotImplemented,
    Bool(bool),
    Int(i64, Kind),
    Wide(Wide, Kind),
    Float(f64, Kind),
    Builtin(&'static Builtin),
    Big(Rc<IBig>, Kind),
    /// As in Sage, `4/2` stays a rational.
    Rational(Rc<RBig>),
    Str(Text),
    Bytes(Rc<Bytes>),
    List(Rc<List>),
    Tuple(Tuple),
    Dict(Rc<Dict>),
    Set(Rc<Set>),
    Range(Rc<Range>),
    Slice(Rc<Slice>),
    Function(Rc<Function>),
    Method(Rc<Method>),
    Class(Rc<Class>),
    Instance(Rc<Instance>),
    Iterator(Rc<SharedIter>),
    Generator(Rc<Generator>),
    /// A variable shared with inner functions. Scripts never see it.
    Cell(Rc<Cell>),
    Native(Handle),
}

static SINGLETON: NativeType = NativeType::new("singleton");

impl Value {
    pub fn list(items: Vec<Value>) -> Value {
        Value::List(Rc::new(List::new(items)))
    }

    /// Takes an array, a vector or a slice.
    pub fn tuple(items: impl Into<Rc<[Value]>>) -> Value {
        Value::Tuple(Tuple::new(items.into()))
    }

    pub fn bytes(data: Vec<u8>) -> Value {
        Value::Bytes(Rc::new(Bytes::new(data, false)))
    }

    pub fn native(object: impl Object) -> Value {
        Value::Native(Handle::Counted(Rc::new(object)))
    }

    /// A lazy iterator for scripts. `name` is how it prints: `zip`, `map`.
    pub fn iterator(name: &'static str, items: impl Iterator<Item = Result<Value>> + 'static) -> Value {
        Iter::new(items).into_value(name)
    }

    #[inline]
    pub fn is_none(&self) -> bool {
        matches!(self, Value::None)
    }

    /// The native value inside an instance of a subclass of a native type; otherwise the value itself.
    #[inline]
    pub fn plain(&self) -> &Value {
        match self {
            Value::Instance(instance) => instance.payload().unwrap_or(self),
            _ => self,
        }
    }

    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if let Value::Str(text) = self.plain() { Some(text) } else { None }
    }

    #[inline]
    pub fn downcast<T: Object>(&self) -> Option<&T> {
        if let Value::Native(object) = self.plain() { (&**object as &dyn Any).downcast_ref() } else { None }
    }

    pub fn downcast_rc<T: Object>(&self) -> Option<Rc<T>> {
        if let Value::Native(object) = self.plain() {
            (object.shared().clone() as Rc<dyn Any>).downcast().ok()
        } else {
            None
        }
    }

    /// `None` for an instance of a script's class.
    #[inline]
    pub fn native_type(&self) -> Option<&'static NativeType> {
        let types = &host().types;
        Some(match self {
            Value::Instance(_) => return None,
            Value::Native(object) => object.native_type(),
            Value::None => types.none,
            Value::Unbound | Value::Ellipsis | Value::NotImplemented | Value::Cell(_) => &SINGLETON,
            Value::Bool(_) => types.boolean,
            Value::Int(_, Kind::Sage) | Value::Wide(_, Kind::Sage) | Value::Big(_, Kind::Sage) => types.integer,
            Value::Int(..) | Value::Wide(..) | Value::Big(..) => types.int,
            Value::Float(_, Kind::Sage) => types.real,
            Value::Float(..) => types.float,
            Value::Rational(_) => types.rational,
            Value::Str(_) => types.text,
            Value::Bytes(bytes) if bytes.mutable => types.bytearray,
            Value::Bytes(_) => types.bytes,
            Value::List(_) => types.list,
            Value::Tuple(_) => types.tuple,
            Value::Dict(_) => types.dict,
            Value::Set(set) if set.frozen => types.frozenset,
            Value::Set(_) => types.set,
            Value::Range(_) => types.range,
            Value::Slice(_) => types.slice,
            Value::Builtin(_) | Value::Function(_) | Value::Method(_) => types.function,
            Value::Class(_) => types.class,
            Value::Iterator(_) => types.iterator,
            Value::Generator(_) => types.generator,
        })
    }

    /// `type(self)`
    pub fn class(&self) -> Rc<Class> {
        match self {
            Value::Instance(instance) => instance.class.clone(),
            _ => self.native_type().unwrap_or(&SINGLETON).class(),
        }
    }

    pub fn type_name(&self) -> &str {
        match self {
            Value::Instance(instance) => &instance.class.name,
            Value::Iterator(iterator) => iterator.name,
            _ => self.native_type().unwrap_or(&SINGLETON).name,
        }
    }

    /// Where the value lives; `None` for those that are held inline.
    pub fn address(&self) -> Option<usize> {
        Some(match self {
            Value::Unbound | Value::None | Value::Ellipsis | Value::NotImplemented => return None,
            Value::Bool(_) | Value::Int(..) | Value::Wide(..) | Value::Float(..) => return None,
            Value::Builtin(builtin) => std::ptr::from_ref(*builtin).addr(),
            Value::Str(text) => text.address(),
            Value::Tuple(tuple) => tuple.as_ptr().addr(),
            Value::Big(it, _) => Rc::as_ptr(it).addr(),
            Value::Rational(it) => Rc::as_ptr(it).addr(),
            Value::Bytes(it) => Rc::as_ptr(it).addr(),
            Value::List(it) => Rc::as_ptr(it).addr(),
            Value::Dict(it) => Rc::as_ptr(it).addr(),
            Value::Set(it) => Rc::as_ptr(it).addr(),
            Value::Range(it) => Rc::as_ptr(it).addr(),
            Value::Slice(it) => Rc::as_ptr(it).addr(),
            Value::Function(it) => Rc::as_ptr(it).addr(),
            Value::Method(it) => Rc::as_ptr(it).addr(),
            Value::Class(it) => Rc::as_ptr(it).addr(),
            Value::Instance(it) => Rc::as_ptr(it).addr(),
            Value::Iterator(it) => Rc::as_ptr(it).addr(),
            Value::Generator(it) => Rc::as_ptr(it).addr(),
            Value::Cell(it) => Rc::as_ptr(it).addr(),
            Value::Native(it) => Rc::as_ptr(it.shared()).addr(),
        })
    }

    /// Whether nothing can tell the two apart, not even the kind of a number.
    pub(super) fn is_identical(&self, other: &Value) -> bool {
        self.is(other) && self.kind() == other.kind()
    }

    /// `self is other`
    pub fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Bool(left), Value::Bool(right)) => left == right,
            (Value::Int(left, _), Value::Int(right, _)) => left == right,
            (Value::Wide(left, _), Value::Wide(right, _)) => left.get() == right.get(),
            (Value::Float(left, _), Value::Float(right, _)) => left.to_bits() == right.to_bits(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other) && self.address() == other.address(),
        }
    }
}
