//! Rings and their elements as scripts see them. There is one object type for all rings and one for all elements;
//! a [`Behaviour`] gives each kind of ring its methods.

mod arithmetic;
mod behaviour;
mod conversion;
mod divisors;
mod element;
mod element_methods;
mod fractions;
mod hash;
mod interned;
mod names;
mod numbers;
mod of_kind;
mod polynomial;
mod quotient;
mod recurrence;
mod residues;
mod ring;
mod ring_methods;
mod scripted;
mod substitution;
mod univariate;

pub use behaviour::Behaviour;
pub use conversion::{convert, member_of};
pub use divisors::polynomial_power_mod;
pub use element::ElementObject;
pub use element_methods::ELEMENT;
pub use names::names_from;
pub use of_kind::{Named, OfKind};
pub use recurrence::RECURRENCE_MODULE;
pub use ring::RingObject;
pub use ring_methods::{RING, random_generator};

use super::Exports;

pub static EXPORTS: Exports = Exports {
    functions: &[
        numbers::GLOBALS,
        residues::GLOBALS,
        univariate::GLOBALS,
        recurrence::GLOBALS,
        element_methods::GLOBALS,
    ],
    types: &[],
};
