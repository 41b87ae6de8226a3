//! The object for an element of any ring.

use super::scripted::{self, Receiver};
use super::{Behaviour, arithmetic, hash, member_of};
use crate::algebra::{Element, LazySum, Member, Ring};
use crate::runtime::{Args, BinaryOp, CompareOp, Iter, NativeType, Object, Result, Text, UnaryOp, Value, holds};

pub struct ElementObject {
    pub ring: Ring,
    pub(super) behaviour: &'static dyn Behaviour,
    pub(super) value: LazySum,
}

impl ElementObject {
    /// For a type narrower than the ring's own. Otherwise a [`Member`] turns into a value by itself.
    pub fn with_behaviour(member: Member, behaviour: &'static dyn Behaviour) -> ElementObject {
        ElementObject { ring: member.ring, behaviour, value: member.element.into() }
    }

    #[inline]
    pub fn element(&self) -> Result<&Element> {
        Ok(self.value.get(&self.ring)?)
    }

    pub fn member(&self) -> Result<Member> {
        Ok(self.ring.member(self.element()?.clone()))
    }

    fn equals(&self, other: &Value) -> Result<Option<bool>> {
        if let Some(other) = other.downcast::<ElementObject>().filter(|other| other.ring == self.ring) {
            return Ok(Some(self.element()? == other.element()?));
        }
        let Some(other) = member_of(other)? else { return Ok(None) };
        Ok(Some(self.member()?.equals(&other)?))
    }
}

impl Object for ElementObject {
    fn native_type(&self) -> &'static NativeType {
        self.behaviour.element_type()
    }

    fn description() -> &'static str {
        "an element of a ring"
    }

    fn repr(&self) -> Result<String> {
        Ok(self.ring.format(self.element()?)?)
    }

    fn hash(&self) -> Result<Option<i64>> {
        hash::of(&self.ring, self.element()?).map(Some)
    }

    fn truth(&self) -> Result<bool> {
        Ok(!self.element()?.is_zero())
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        if let CompareOp::Eq | CompareOp::Ne = op {
            return Ok(self.equals(other)?.map(|equal| equal == (op == CompareOp::Eq)));
        }
        let Some(other) = member_of(other)? else { return Ok(None) };
        Ok(Some(holds(op, self.member()?.compare(&other)?)))
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        let element = match op {
            UnaryOp::Minus => self.ring.negate(self.element()?)?,
            UnaryOp::Plus => self.element()?.clone(),
            UnaryOp::Invert if self.ring.rational_functions()?.is_some() => {
                return Ok(Some(self.member()?.power(&(-1).into())?.into()));
            }
            UnaryOp::Invert => self.ring.invert(self.element()?)?,
        };
        Ok(Some(self.ring.member(element).into()))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        arithmetic::binary(op, left, right)
    }

    fn attribute(&self, this: &Value, name: &Text) -> Result<Option<Value>> {
        scripted::method(&self.ring, Receiver::Element, this, name)
    }

    fn attribute_names(&self) -> Vec<String> {
        scripted::names(&self.ring, Receiver::Element)
    }

    fn absorb(&mut self, op: BinaryOp, other: &Value) -> Result<bool> {
        if op == BinaryOp::Add
            && let Some(other) = other.downcast::<ElementObject>().filter(|other| other.ring == self.ring)
            && !self.behaviour.is_closed_under_products()
            && self.value.add_in_place(&self.ring, &other.value)
        {
            return Ok(true);
        }
        Ok(self.within_ring(op, other)?.map(|result| *self = result).is_some())
    }

    fn to_number(&self) -> Result<Option<Value>> {
        if let (&Element::Word(residue), true) = (self.element()?, self.behaviour.is_index()) {
            return Ok(Some(Value::integer(residue)));
        }
        let lowest = self.member()?.lowest();
        let ring = if lowest.ring == Ring::rationals() { Ring::rationals() } else { Ring::integers() };
        Ok(Some(ring.member(lowest.to(&ring)?).into()))
    }

    fn to_index(&self) -> Result<Option<Value>> {
        if self.behaviour.is_index() { self.to_number() } else { Ok(None) }
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(self.behaviour.length(&self.member()?))
    }

    fn iterate(&self, _this: &Value) -> Result<Option<Iter>> {
        self.behaviour.iterate(&self.member()?)
    }

    fn contains(&self, item: &Value) -> Result<Option<bool>> {
        self.behaviour.contains(&self.member()?, item)
    }

    fn item(&self, _this: &Value, key: &Value) -> Result<Option<Value>> {
        self.behaviour.item(&self.member()?, key)
    }

    fn is_callable(&self) -> bool {
        self.behaviour.is_callable()
    }

    fn call(&self, _this: &Value, args: Args) -> Result<Option<Value>> {
        self.behaviour.call(&self.member()?, args)
    }
}
