//! Parameter types that admit only Boolean rings and their elements.

use std::ops::Deref;

use super::monomial_value;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, Variable};
use crate::algebra::{Member, Ring};
use crate::library::rings;
use crate::runtime::{Error, FromValue, Result, Value, error};

/// A ring of the tower that is known to be Boolean.
#[derive(Clone, PartialEq)]
pub struct Parent(Ring);

impl Parent {
    pub fn new(ring: Ring) -> Option<Parent> {
        ring.as_boolean().is_some().then_some(Parent(ring))
    }

    pub fn of(ring: &BooleanRing) -> Parent {
        Parent(Ring::boolean(ring))
    }

    pub fn in_tower(&self) -> &Ring {
        &self.0
    }

    pub fn value(&self, polynomial: BooleanPolynomial) -> Value {
        self.0.member(polynomial.into()).into()
    }

    pub fn monomial_value(&self, variables: impl IntoIterator<Item = Variable>) -> Value {
        monomial_value(&self.0, self.monomial(variables))
    }

    /// A tuple of variables, which are monomials, as in Sage.
    pub fn variable_tuple(&self, variables: Vec<Variable>) -> Value {
        Value::tuple(variables.into_iter().map(|it| monomial_value(&self.0, self.variable(it))).collect::<Vec<_>>())
    }

    /// `ring(value)`
    pub fn convert(&self, value: &Value) -> Result<BooleanPolynomial> {
        Ok(rings::convert(&self.0, value)?.boolean().clone())
    }

    /// The variable that a generator, or its name, stands for.
    pub fn variable_for(&self, value: &Value) -> Result<Variable> {
        if let Some(name) = value.as_str() {
            let unknown = || Error::missing_key(value).with_hint("the ring has no variable of this name");
            return self.variable_named(name).ok_or_else(unknown);
        }
        let polynomial = self.convert(value)?;
        polynomial.as_variable().ok_or_else(|| error!(ValueError, "expected a variable of the ring, not {polynomial}"))
    }
}

impl Deref for Parent {
    type Target = BooleanRing;

    fn deref(&self) -> &BooleanRing {
        self.0.as_boolean().expect("the constructors admit only Boolean rings")
    }
}

impl FromValue<'_> for Parent {
    fn expected() -> &'static str {
        "a Boolean polynomial ring"
    }

    fn from_value(value: &Value) -> Result<Option<Parent>> {
        Ok(Ring::from_value(value)?.and_then(Parent::new))
    }
}

impl From<Parent> for Value {
    fn from(parent: Parent) -> Value {
        parent.0.into()
    }
}

/// A Boolean polynomial or monomial, with the ring that results of its methods belong to.
pub struct Polynomial {
    pub parent: Parent,
    terms: BooleanPolynomial,
}

impl Polynomial {
    pub fn new(parent: Parent, terms: BooleanPolynomial) -> Polynomial {
        Polynomial { parent, terms }
    }

    pub fn of(member: &Member) -> Option<Polynomial> {
        Parent::new(member.ring.clone()).map(|parent| Polynomial::new(parent, member.element.boolean().clone()))
    }
}

impl Deref for Polynomial {
    type Target = BooleanPolynomial;

    fn deref(&self) -> &BooleanPolynomial {
        &self.terms
    }
}

impl FromValue<'_> for Polynomial {
    fn expected() -> &'static str {
        "a Boolean polynomial"
    }

    fn from_value(value: &Value) -> Result<Option<Polynomial>> {
        Ok(rings::member_of(value)?.as_ref().and_then(Polynomial::of))
    }
}
