//! Sage's printed forms, which over finite fields are those of Singular.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{Monomial, Multivariate};
use crate::algebra::kinds::{Galois, Residues};
use crate::algebra::{Element, Result, Ring, dense};
use crate::control;

/// Up to this many bits of the characteristic, residues print between -p/2 and p/2.
const BALANCED_BITS: usize = 29;

fn format_monomial(monomial: &Monomial, names: &[String]) -> String {
    let factors = monomial.powers().iter().map(|power| match (&names[power.variable as usize], power.exponent) {
        (name, 1) => name.clone(),
        (name, exponent) => format!("{name}^{exponent}"),
    });
    factors.collect::<Vec<_>>().join("*")
}

fn balanced(field: &Ring, residue: &Element) -> IBig {
    let (value, prime) = (field.lift_to_integer(residue).unwrap_or_default(), IBig::from(field.characteristic()));
    if &value * 2 > prime { value - prime } else { value }
}

impl Multivariate {
    pub(super) fn format_with(&self, polynomial: &Element, names: &[String]) -> Result<String> {
        let characteristic = self.base.characteristic();
        let is_small_field = characteristic.bit_len() <= BALANCED_BITS
            && (self.base.is::<Galois>() || self.base.is::<Residues>() && self.base.is_field()?);
        let is_word_ring = u64::try_from(&characteristic).is_ok_and(u64::is_power_of_two);
        let mut text = String::new();
        for term in polynomial.terms() {
            control::check()?;
            let monomial = format_monomial(&term.monomial, names);
            let coefficient = match self.base.downcast::<Galois>() {
                None if is_word_ring && self.base.is::<Residues>() => {
                    balanced(&self.base, &term.coefficient).to_string()
                }
                _ if !is_small_field => self.base.format(&term.coefficient)?,
                None => balanced(&self.base, &term.coefficient).to_string(),
                Some(field) => self.format_in_extension(field, &term.coefficient)?,
            };
            if coefficient.starts_with('(') && is_small_field {
                text += if text.is_empty() { "" } else { " + " };
                text += &[coefficient.as_str(), if monomial.is_empty() { "" } else { "*" }, &monomial].concat();
            } else {
                dense::push_term(&mut text, &coefficient, &monomial);
            }
        }
        Ok(if text.is_empty() { "0".into() } else { text })
    }

    /// All but integers and the generator itself are in brackets.
    fn format_in_extension(&self, field: &Galois, coefficient: &Element) -> Result<String> {
        let name = &self.base.names()[0];
        let lifted = Element::dense(field.coordinates(coefficient));
        let digits: Vec<_> =
            lifted.coefficients().iter().map(|it| Element::Integer(balanced(field.prime_field(), it))).collect();
        let text = dense::format(&Ring::integers(), &digits, name)?;
        Ok(if digits.len() == 1 || text == *name { text } else { format!("({text})") })
    }
}
