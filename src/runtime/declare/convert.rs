//! Between script values and the Rust types in builtins' signatures.

use std::ops::Deref;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Args, Binder, Role};
use crate::runtime::{
    Bytes, Class, Dict, Iter, List, Object, Range, Result, Set, Slice, Text, Tuple, Value, error, fail,
};

/// A type that a builtin can take as a parameter.
pub trait FromValue<'a>: Sized {
    const ROLE: Role = Role::Required;

    /// For the message "must be …".
    fn expected() -> &'static str;

    /// `None` if the value is of the wrong type.
    fn from_value(value: &'a Value) -> Result<Option<Self>>;

    /// What the parameter is when the call does not give it.
    fn absent(_binder: &Binder<'a>) -> Option<Self> {
        None
    }
}

/// An optional argument for which `None` is a value like any other.
pub struct Given<'a>(pub Option<&'a Value>);

/// `*args`
pub struct Rest<'a>(pub &'a [Value]);

/// `**kwargs`
pub struct Keywords<'a>(pub Vec<(&'a Text, &'a Value)>);

impl Keywords<'_> {
    /// Gives `call` these keywords after the positional arguments.
    pub fn pass_on<T>(&self, positional: &[Value], call: impl FnOnce(Args) -> T) -> T {
        let values: Vec<Value> = positional.iter().chain(self.0.iter().map(|entry| entry.1)).cloned().collect();
        let names: Vec<Text> = self.0.iter().map(|entry| entry.0.clone()).collect();
        call(Args { values: &values, names: &names })
    }
}

impl Deref for Rest<'_> {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        self.0
    }
}

impl Value {
    /// Converts as a builtin's parameter would; `what` names the value in the error.
    pub fn extract<'a, T: FromValue<'a>>(&'a self, what: &str) -> Result<T> {
        T::from_value(self)?
            .ok_or_else(|| error!(TypeError, "{what} must be {}, not '{}'", T::expected(), self.type_name()))
    }
}

macro_rules! from_value {
    ($($type:ty, $expected:expr, |$value:ident| $conversion:expr;)+) => {$(
        impl<'a> FromValue<'a> for $type {
            fn expected() -> &'static str {
                $expected
            }

            #[inline]
            fn from_value($value: &'a Value) -> Result<Option<Self>> {
                Ok($conversion)
            }
        }
    )+};
}

macro_rules! from_variant {
    ($($type:ty, $expected:expr, $variant:ident;)+) => {
        from_value! {$(
            &'a $type, $expected, |value| if let Value::$variant(inner) = value.plain() { Some(inner) } else { None };
        )+}
    };
}

from_value! {
    &'a Value, "a value", |value| Some(value);
    Value, "a value", |value| Some(value.clone());
    bool, "a truth value", |value| Some(value.truth()?);
    &'a str, "a string", |value| value.as_str();
    IBig, "an integer", |value| value.as_index()?.and_then(|integer| integer.as_big());
    i64, "an integer", |value| if let Value::Int(small, _) = value { Some(*small) } else { machine_integer(value)? };
    RBig, "a rational number", |value| value.as_rational();
    f64, "a real number", |value| value.as_float()?;
    Iter, "iterable", |value| value.try_iterate()?;
    Vec<Value>, "iterable", |value| value.try_iterate()?.map(Iter::into_vec).transpose()?;
}

from_variant! {
    Text, "a string", Str;
    Bytes, "bytes", Bytes;
    List, "a list", List;
    Rc<List>, "a list", List;
    Tuple, "a tuple", Tuple;
    Dict, "a dict", Dict;
    Rc<Dict>, "a dict", Dict;
    Set, "a set", Set;
    Range, "a range", Range;
    Slice, "a slice", Slice;
    Rc<Class>, "a class", Class;
}

fn machine_integer(value: &Value) -> Result<Option<i64>> {
    match value.as_index()? {
        Some(Value::Int(small, _)) => Ok(Some(small)),
        Some(_) => fail!(OverflowError, "this integer is too large for a size or an index"),
        None => Ok(None),
    }
}

impl FromValue<'_> for usize {
    fn expected() -> &'static str {
        "an integer"
    }

    #[inline]
    fn from_value(value: &Value) -> Result<Option<usize>> {
        let negative = |number| error!(ValueError, "expected a non-negative integer, not {number}");
        i64::from_value(value)?.map(|number| usize::try_from(number).map_err(|_| negative(number))).transpose()
    }
}

impl<'a, T: Object> FromValue<'a> for &'a T {
    fn expected() -> &'static str {
        T::description()
    }

    #[inline]
    fn from_value(value: &'a Value) -> Result<Option<Self>> {
        Ok(value.downcast())
    }
}

impl<T: Object> FromValue<'_> for Rc<T> {
    fn expected() -> &'static str {
        T::description()
    }

    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(value.downcast_rc())
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    const ROLE: Role = Role::Optional;

    fn expected() -> &'static str {
        T::expected()
    }

    #[inline]
    fn from_value(value: &'a Value) -> Result<Option<Self>> {
        if value.is_none() { Ok(Some(None)) } else { Ok(T::from_value(value)?.map(Some)) }
    }

    fn absent(_: &Binder<'a>) -> Option<Self> {
        Some(None)
    }
}

macro_rules! special_parameter {
    ($($type:ident, $role:ident, |$value:pat_param| $present:expr, |$binder:pat_param| $absent:expr;)+) => {$(
        impl<'a> FromValue<'a> for $type<'a> {
            const ROLE: Role = Role::$role;

            fn expected() -> &'static str {
                "a value"
            }

            #[inline]
            fn from_value($value: &'a Value) -> Result<Option<Self>> {
                Ok($present)
            }

            #[inline]
            fn absent($binder: &Binder<'a>) -> Option<Self> {
                Some($absent)
            }
        }
    )+};
}

special_parameter! {
    Given, Optional, |value| Some(Given(Some(value))), |_| Given(None);
    Rest, Rest, |_| None, |binder| Rest(binder.rest());
    Keywords, Keywords, |_| None, |binder| binder.other_keywords();
}

/// What a builtin can return. Rust's integers are left out on purpose: say [`Value::int`] or [`Value::integer`].
pub trait IntoResult {
    fn into_result(self) -> Result<Value>;
}

impl<T: Into<Value>> IntoResult for T {
    #[inline]
    fn into_result(self) -> Result<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> IntoResult for Result<T> {
    #[inline]
    fn into_result(self) -> Result<Value> {
        self.map(Into::into)
    }
}

macro_rules! into_value {
    ($($type:ty, |$item:pat_param| $value:expr;)+) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($item: $type) -> Value {
                $value
            }
        }
    )+};
}

into_value! {
    (), |()| Value::None;
    bool, |truth| Value::Bool(truth);
    &str, |text| Value::Str(text.into());
    String, |text| Value::Str(text.into());
    Text, |text| Value::Str(text);
    RBig, |rational| Value::Rational(Rc::new(rational));
    Dict, |dict| Value::Dict(Rc::new(dict));
    Set, |set| Value::Set(Rc::new(set));
    Rc<Class>, |class| Value::Class(class);
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        Value::list(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(item: Option<T>) -> Value {
        item.map_or(Value::None, Into::into)
    }
}

impl<A: Into<Value>, B: Into<Value>> From<(A, B)> for Value {
    fn from((first, second): (A, B)) -> Value {
        Value::tuple([first.into(), second.into()])
    }
}

impl<T: Object> From<T> for Value {
    fn from(object: T) -> Value {
        Value::native(object)
    }
}
