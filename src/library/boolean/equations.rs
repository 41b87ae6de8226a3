//! A system of Boolean polynomials, read from any container of them.

use super::door::polynomials_of;
use super::handles::Parent;
use super::ideal::Ideal;
use super::sequence;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Member, Ring};
use crate::library::rings;
use crate::runtime::{FromValue, Result, Value, error};

#[derive(Clone)]
pub struct Equations {
    pub ring: Parent,
    pub polynomials: Vec<BooleanPolynomial>,
}

/// A system as a script gave it.
pub struct GivenSystem {
    pub items: Vec<Value>,
    /// The ring that the items come in, which need not be Boolean. `None` if there are none to tell.
    pub ring: Option<Ring>,
}

impl GivenSystem {
    pub fn read(system: &Value) -> Result<GivenSystem> {
        let items = polynomials_of(system)?;
        let own = sequence::universe_of(system).filter(sequence::has_systems);
        let ring = own.map_or_else(|| common_ring(&items), |ring| Ok(Some(ring)))?;
        Ok(GivenSystem { items, ring })
    }

    /// `None` if nothing says which Boolean ring is meant.
    pub fn equations(&self) -> Result<Option<Equations>> {
        self.ring.clone().and_then(boolean_image).map(|ring| Equations::converting(ring, &self.items)).transpose()
    }
}

/// Polynomials over GF(2) have the zeros of their images in the Boolean ring with the same variables.
fn boolean_image(ring: Ring) -> Option<Parent> {
    match ring.downcast::<Multivariate>().filter(|polynomials| polynomials.base == Ring::gf2()) {
        Some(_) => Some(Parent::of(&BooleanRing::new(ring.names().to_vec(), TermOrder::Lex))),
        None => Parent::new(ring),
    }
}

/// The ring in which all the items meet, or a `TypeError`. `None` if there are no items.
pub(super) fn common_ring(items: &[Value]) -> Result<Option<Ring>> {
    let mut common: Option<Member> = None;
    for item in items {
        let stranger = || error!(TypeError, "expected a polynomial, not '{}'", item.type_name());
        let member = rings::member_of(item)?.ok_or_else(stranger)?;
        common = Some(match common {
            None => member,
            Some(known) if known.ring == member.ring => known,
            Some(known) => {
                let ring = known.common_ring("a system of polynomials", &member)?;
                ring.member(ring.zero())
            }
        });
    }
    Ok(common.map(|member| member.ring))
}

impl Equations {
    pub(super) fn converting(ring: Parent, items: &[Value]) -> Result<Equations> {
        let polynomials = items.iter().map(|item| ring.convert(item)).collect::<Result<_>>()?;
        Ok(Equations { ring, polynomials })
    }

    /// Other polynomials of the same ring.
    pub fn with(&self, polynomials: Vec<BooleanPolynomial>) -> Equations {
        Equations { ring: self.ring.clone(), polynomials }
    }

    pub(super) fn values(&self) -> Vec<Value> {
        self.polynomials.iter().map(|polynomial| self.ring.value(polynomial.clone())).collect()
    }

    pub fn to_sequence(&self, immutable: bool) -> Value {
        sequence::new_sequence(self.values(), Some(self.ring.in_tower()), immutable)
    }
}

impl FromValue<'_> for Equations {
    fn expected() -> &'static str {
        "a collection of Boolean polynomials"
    }

    fn from_value(value: &Value) -> Result<Option<Equations>> {
        match value.downcast::<Ideal>() {
            Some(ideal) => Ok(Some(ideal.generators.clone())),
            None => GivenSystem::read(value)?.equations(),
        }
    }
}
