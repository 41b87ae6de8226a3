//! What differs, for scripts, between kinds of ring. To add a kind, implement [`Behaviour`] and list it here.

use super::{fractions, numbers, quotient, residues, univariate};
use crate::algebra::{Element, Member, Ring};
use crate::library::boolean;
use crate::library::multivariate;
use crate::runtime::{Args, BinaryOp, Iter, NativeType, Result, Value};

static BEHAVIOURS: &[&dyn Behaviour] = &[
    &boolean::Polynomials,
    &residues::Modular,
    &crate::library::fields::Fields,
    &univariate::Polynomials,
    &quotient::Quotients,
    &multivariate::Polynomials,
    &multivariate::Quotients,
    &fractions::RationalFunctions,
    &numbers::Numbers,
];

/// Arithmetic, comparison, hashing, printing and conversion are the same for all rings, and are not here.
/// As for [`Object`](crate::runtime::Object), `None` means "not supported".
pub trait Behaviour: Sync {
    fn applies_to(&self, ring: &Ring) -> bool;

    /// A type that derives from [`RING`](super::RING).
    fn ring_type(&self, ring: &Ring) -> &'static NativeType;

    /// A type that derives from [`ELEMENT`](super::ELEMENT).
    fn element_type(&self) -> &'static NativeType;

    /// `ring(value)`, for a value that is neither a number nor an element of a ring. A string that this leaves alone
    /// is parsed as an expression in the generators.
    fn construct(&self, _ring: &Ring, _value: &Value) -> Result<Option<Element>> {
        Ok(None)
    }

    /// `ring(…)` with keywords or several arguments.
    fn construct_with_options(&self, _ring: &Ring, _args: Args) -> Result<Option<Value>> {
        Ok(None)
    }

    /// `this op other` for the operators beyond `+ - * /` and powers. It comes before Euclidean division.
    fn operate(&self, _this: &Member, _op: BinaryOp, _other: &Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// Whether elements stand for integers as indices and exponents.
    fn is_index(&self) -> bool {
        false
    }

    /// For a type that is narrower than its ring's, such as monomials: whether products keep it.
    fn is_closed_under_products(&self) -> bool {
        false
    }

    fn is_callable(&self) -> bool {
        false
    }

    /// Override `is_callable` along with it.
    fn call(&self, _this: &Member, _args: Args) -> Result<Option<Value>> {
        Ok(None)
    }

    fn length(&self, _this: &Member) -> Option<usize> {
        None
    }

    /// `None` searches by iterating.
    fn contains(&self, _this: &Member, _item: &Value) -> Result<Option<bool>> {
        Ok(None)
    }

    fn iterate(&self, _this: &Member) -> Result<Option<Iter>> {
        Ok(None)
    }

    fn item(&self, _this: &Member, _key: &Value) -> Result<Option<Value>> {
        Ok(None)
    }
}

pub fn behaviour_of(ring: &Ring) -> &'static dyn Behaviour {
    *BEHAVIOURS.iter().find(|behaviour| behaviour.applies_to(ring)).expect("every kind of ring is listed")
}
