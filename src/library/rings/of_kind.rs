//! Parameters of builtins that take one kind of ring only.

use std::marker::PhantomData;
use std::ops::Deref;

use super::member_of;
use crate::algebra::{Kind, Member, Ring};
use crate::runtime::{FromValue, Result, Value};

/// A parameter that is a ring of the kind `K`, or an element of one. It dereferences to the `Ring` or `Member`.
pub struct OfKind<K, T>(pub T, PhantomData<K>);

/// A kind of ring that parameters can ask for.
pub trait Named: Kind {
    const RING: &'static str;
    const ELEMENT: &'static str;
}

impl<K: Named> OfKind<K, Ring> {
    pub fn kind(&self) -> &K {
        self.0.downcast().expect("the kind was checked when the argument was bound")
    }
}

impl<K: Named> OfKind<K, Member> {
    pub fn kind(&self) -> &K {
        self.0.ring.downcast().expect("the kind was checked when the argument was bound")
    }
}

impl<K, T> Deref for OfKind<K, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<K: Named> FromValue<'_> for OfKind<K, Ring> {
    fn expected() -> &'static str {
        K::RING
    }

    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(Ring::from_value(value)?.filter(Ring::is::<K>).map(|ring| OfKind(ring, PhantomData)))
    }
}

impl<K: Named> FromValue<'_> for OfKind<K, Member> {
    fn expected() -> &'static str {
        K::ELEMENT
    }

    fn from_value(value: &Value) -> Result<Option<Self>> {
        Ok(member_of(value)?.filter(|member| member.ring.is::<K>()).map(|member| OfKind(member, PhantomData)))
    }
}
