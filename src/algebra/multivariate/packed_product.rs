//! Large products in few variables, where the exponents of a monomial are the digits of one word.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::scalars::{Elements, Field, Words};
use super::{Monomial, Multivariate, Power, Term, Variable, variables_of};
use crate::algebra::{Element, Result};
use crate::control;

/// With fewer pairs of terms, setting up costs more than it saves.
const FEWEST_PAIRS: usize = 1 << 12;
/// Up to this many codes may each have a slot, which saves hashing.
const MOST_DIRECT_SLOTS: u64 = 1 << 24;

/// A number system with a digit for each variable, wide enough that codes add without a carry.
struct Packing {
    variables: Vec<Variable>,
    /// The value of each digit, and then the number of codes.
    weights: Vec<u64>,
}

impl Packing {
    fn new(left: &[Term], right: &[Term]) -> Option<Packing> {
        let (variables, mut weights) = (variables_of(&[left, right].concat()), vec![1u64]);
        for &variable in &variables {
            let degree = |terms: &[Term]| terms.iter().map(|term| term.monomial.exponent(variable)).max();
            weights.push(weights.last()?.checked_mul(u64::from(degree(left)?.checked_add(degree(right)?)?) + 1)?);
        }
        Some(Packing { variables, weights })
    }

    fn encode(&self, monomial: &Monomial) -> u64 {
        let weight = |power: &Power| self.weights[self.variables.partition_point(|&lower| lower < power.variable)];
        monomial.powers().iter().map(|power| u64::from(power.exponent) * weight(power)).sum()
    }

    fn decode(&self, code: u64) -> Result<Monomial> {
        let digits = self.variables.iter().zip(self.weights.windows(2));
        Monomial::new(
            digits.map(|(&variable, weights)| Power { variable, exponent: (code % weights[1] / weights[0]) as u32 }),
        )
    }

    fn multiply<F: Field>(&self, field: &F, left: &[Term], right: &[Term]) -> Result<Vec<Term>> {
        let codes: Vec<u64> = right.iter().map(|term| self.encode(&term.monomial)).collect();
        let values: Vec<F::Scalar> = right.iter().map(|term| field.import(&term.coefficient)).collect();
        let size = self.weights[self.variables.len()];
        let is_direct = size <= MOST_DIRECT_SLOTS.min((left.len() * right.len()) as u64);
        let (mut slots, mut seen) =
            (field.zeros(if is_direct { size as usize } else { 0 }), IndexSet::with_hasher(FxBuildHasher));
        let mut columns = Vec::new();
        for term in left {
            control::check()?;
            let shift = self.encode(&term.monomial);
            columns.clear();
            if is_direct {
                columns.extend(codes.iter().map(|code| (code + shift) as u32));
            } else {
                columns.extend(codes.iter().map(|code| seen.insert_full(code + shift).0 as u32));
                if seen.len() > slots.capacity() {
                    control::reserve::<Term>(2 * seen.len())?;
                }
                slots.extend(field.zeros(seen.len() - slots.len()));
            }
            field.subtract_multiple(
                &mut slots,
                &columns,
                &values,
                &field.import(&field.ring().negate(&term.coefficient)?),
            )?;
        }
        let mut terms = Vec::new();
        for (index, slot) in slots.iter_mut().enumerate() {
            if let Some(value) = field.take(slot) {
                let monomial = self.decode(if is_direct { index as u64 } else { seen[index] })?;
                control::push(&mut terms, Term { monomial, coefficient: field.export(&value) })?;
            }
        }
        Ok(terms)
    }
}

impl Multivariate {
    /// `None` if the product is small, or its exponents do not fit a word.
    pub(super) fn packed_product(&self, left: &[Term], right: &[Term]) -> Result<Option<Element>> {
        let is_large = left.len().saturating_mul(right.len()) >= FEWEST_PAIRS;
        let Some(packing) = is_large.then(|| Packing::new(left, right)).flatten() else { return Ok(None) };
        let terms = match Words::new(&self.base)? {
            Some(words) => packing.multiply(&words, left, right)?,
            None => packing.multiply(&Elements(self.base.clone()), left, right)?,
        };
        self.collect(terms).map(Some)
    }
}
