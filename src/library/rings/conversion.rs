//! Between script values and the algebra's rings, elements and errors.

use dashu_ratio::RBig;

use super::behaviour::behaviour_of;
use super::element::ElementObject;
use super::ring::RingObject;
use crate::algebra::kinds::{Integers, Rationals};
use crate::algebra::{self, Element, Member, Ring};
use crate::runtime::{Error, Exception, FromValue, Result, Value, fail};

/// An element of a ring, or an exact number.
pub fn member_of(value: &Value) -> Result<Option<Member>> {
    if let Some(object) = value.downcast::<ElementObject>() {
        return object.member().map(Some);
    }
    Ok(match value.plain() {
        Value::Rational(rational) => Some(Ring::rationals().member(Element::Rational(rational.clone()))),
        other => other.as_big().map(Member::integer),
    })
}

/// `ring(value)`
pub fn convert(ring: &Ring, value: &Value) -> Result<Element> {
    if let Some(member) = member_of(value)? {
        return Ok(member.to(ring)?);
    }
    if let Some(element) = behaviour_of(ring).construct(ring, value)? {
        return Ok(element);
    }
    if let Some(text) = value.as_str() {
        return Ok(ring.parse(text)?);
    }
    if let Value::Float(float, _) = value.plain() {
        let Some(rational) = RBig::simplest_from_f64(*float) else {
            fail!(ValueError, "cannot convert {} to {ring}", value.repr()?)
        };
        // The simplest fraction that rounds to a large float is not the integer that it holds.
        let rational = if float.fract() == 0.0 { RBig::try_from(*float).unwrap_or(rational) } else { rational };
        if !rational.denominator().is_one() && !ring.coerces_from(&Ring::rationals())? {
            fail!(TypeError, "cannot convert {}, which is not an integer, to {ring}", value.repr()?);
        }
        return Ok(ring.convert(&Ring::rationals(), &rational.into())?);
    }
    fail!(TypeError, "cannot convert a value of type '{}' to {ring}", value.type_name())
}

/// The elements as a script's list.
pub fn list_of(ring: &Ring, elements: impl IntoIterator<Item = Element>) -> Vec<Value> {
    elements.into_iter().map(|element| ring.member(element).into()).collect()
}

impl From<Member> for Value {
    fn from(member: Member) -> Value {
        if let Element::Word(word) = member.element
            && let Some(shared) = super::interned::object(&member.ring, word)
        {
            return shared;
        }
        match member.element {
            Element::Integer(integer) if member.ring.is::<Integers>() => Value::integer(integer),
            Element::Rational(rational) if member.ring.is::<Rationals>() => Value::Rational(rational),
            _ => {
                let behaviour = behaviour_of(&member.ring);
                ElementObject::with_behaviour(member, behaviour).into()
            }
        }
    }
}

impl FromValue<'_> for Member {
    fn expected() -> &'static str {
        "an element of a ring"
    }

    fn from_value(value: &Value) -> Result<Option<Member>> {
        member_of(value)
    }
}

impl FromValue<'_> for Ring {
    fn expected() -> &'static str {
        "a ring"
    }

    fn from_value(value: &Value) -> Result<Option<Ring>> {
        Ok(value.downcast::<RingObject>().map(|object| object.ring.clone()))
    }
}

impl From<algebra::Error> for Error {
    #[cold]
    fn from(error: algebra::Error) -> Error {
        match error {
            algebra::Error::Type(message) => Error::new(Exception::TypeError, message),
            algebra::Error::Value(message) => Error::new(Exception::ValueError, message),
            algebra::Error::ZeroDivision(message) => Error::new(Exception::ZeroDivisionError, message),
            algebra::Error::Arithmetic(message) => Error::new(Exception::ArithmeticError, message),
            algebra::Error::NotImplemented(message) => Error::new(Exception::NotImplementedError, message),
            algebra::Error::Stopped(stop) => stop.into(),
        }
    }
}
