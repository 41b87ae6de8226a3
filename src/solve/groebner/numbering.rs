//! Numbers for the monomials that turn up in a computation.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::monomial::{Factors, product};
use crate::algebra::boolean::Variable;

/// A monomial's number.
pub type Term = u32;

/// The mask of a monomial with a variable that has no bit, and so of all its multiples.
const WIDE: u128 = u128::MAX;

#[derive(Default)]
pub struct Numbering {
    monomials: IndexSet<Factors, FxBuildHasher>,
    /// Most rings are small, and there a product is found without being written out.
    masks: Vec<u128>,
    by_mask: FxHashMap<u128, Term>,
}

impl Numbering {
    pub fn count(&self) -> usize {
        self.masks.len()
    }

    #[inline]
    pub fn factors(&self, term: Term) -> &Factors {
        &self.monomials[term as usize]
    }

    pub fn number(&mut self, monomial: Factors) -> Term {
        let (number, is_new) = self.monomials.insert_full(monomial);
        if is_new {
            let mask = mask(&self.monomials[number]);
            self.masks.push(mask);
            if mask != WIDE {
                self.by_mask.insert(mask, number as Term);
            }
        }
        number as Term
    }

    /// Each of the terms times `multiplier`, repeats included.
    pub fn multiples(&mut self, terms: &[Term], multiplier: &[Variable]) -> Rc<[Term]> {
        if multiplier.is_empty() {
            return terms.into();
        }
        let extra = mask(multiplier);
        let multiple = |&term: &Term| {
            let known = self.by_mask.get(&(self.masks[term as usize] | extra)).copied();
            known.unwrap_or_else(|| self.number(product(self.factors(term), multiplier)))
        };
        terms.iter().map(multiple).collect()
    }
}

fn mask(monomial: &[Variable]) -> u128 {
    monomial.iter().fold(0, |mask, &variable| mask | 1u128.checked_shl(variable).unwrap_or(WIDE))
}
