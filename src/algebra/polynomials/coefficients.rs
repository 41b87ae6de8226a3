//! What a polynomial in one variable stores.

use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use super::BinaryPolynomial;
use crate::algebra::Element;

/// A list of coefficients. Over GF(2) it also has a packed form, and either is made from the other when first asked
/// for, so a chain of arithmetic never leaves the packed form.
#[derive(Debug)]
pub struct Coefficients {
    list: OnceCell<Vec<Element>>,
    bits: OnceCell<BinaryPolynomial>,
}

impl Coefficients {
    #[inline]
    pub fn len(&self) -> usize {
        self.list.get().map_or_else(|| self.bits().length(), Vec::len)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Only over GF(2).
    pub fn bits(&self) -> &BinaryPolynomial {
        self.bits.get_or_init(|| BinaryPolynomial::pack(self.list.get().map_or(&[], Vec::as_slice)))
    }

    /// `None` beyond the leading coefficient.
    pub fn at(&self, degree: usize) -> Option<Element> {
        match self.list.get() {
            Some(list) => list.get(degree).cloned(),
            None => (degree < self.len()).then(|| self.bits().coefficient(degree)),
        }
    }

    /// About how many terms an addition has to go through.
    pub fn weight(&self) -> usize {
        match self.bits.get() {
            Some(bits) => bits.length().div_ceil(512),
            None => self.iter().map(|coefficient| coefficient.weight().max(1)).sum(),
        }
    }
}

impl From<Vec<Element>> for Coefficients {
    fn from(list: Vec<Element>) -> Coefficients {
        Coefficients { list: list.into(), bits: OnceCell::new() }
    }
}

impl From<BinaryPolynomial> for Element {
    fn from(bits: BinaryPolynomial) -> Element {
        Element::Dense(Coefficients { list: OnceCell::new(), bits: bits.into() }.into())
    }
}

impl Deref for Coefficients {
    type Target = [Element];

    #[inline]
    fn deref(&self) -> &[Element] {
        self.list.get_or_init(|| (0..self.bits().length()).map(|degree| self.bits().coefficient(degree)).collect())
    }
}

impl PartialEq for Coefficients {
    fn eq(&self, other: &Coefficients) -> bool {
        match (self.bits.get(), other.bits.get()) {
            (Some(left), Some(right)) => left == right,
            _ => self.len() == other.len() && **self == **other,
        }
    }
}

impl Eq for Coefficients {}

impl Hash for Coefficients {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}
