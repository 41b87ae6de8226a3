//! Numbers for the monomials that turn up in a computation.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::monomial::{Factors, product};
use crate::algebra::boolean::Variable;

/// A monomial's number.
pub type Term = u32;

/// The mask of a monomial with a variable that has no bit, and so of all its multiples.
const WIDE: u128 = u128::MAX;

/// Dense systems multiply the same few monomials by each variable over and over. These many get a table.
const TABULATED: usize = 1 << 15;
const UNKNOWN: Term = Term::MAX;

#[derive(Default)]
pub struct Numbering {
    monomials: IndexSet<Factors, FxBuildHasher>,
    /// Most rings are small, and there a product is found without being written out.
    masks: Vec<u128>,
    by_mask: FxHashMap<u128, Term>,
    /// For each narrow variable, its products with the first monomials, as far as they are known.
    times_variable: Vec<Vec<Term>>,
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
    pub fn multiples<List: FromIterator<Term>>(&mut self, terms: &[Term], multiplier: &[Variable]) -> List {
        if multiplier.is_empty() {
            return terms.iter().copied().collect();
        }
        let extra = mask(multiplier);
        if !extra.is_power_of_two() {
            return terms.iter().map(|&term| self.multiple(term, multiplier, extra)).collect();
        }
        let variable = multiplier[0] as usize;
        self.times_variable.resize(self.times_variable.len().max(variable + 1), Vec::new());
        let mut table = std::mem::take(&mut self.times_variable[variable]);
        table.resize(self.count().min(TABULATED), UNKNOWN);
        let multiple = |&term: &Term| match table.get_mut(term as usize) {
            Some(known) if *known != UNKNOWN => *known,
            Some(unknown) => {
                *unknown = self.multiple(term, multiplier, extra);
                *unknown
            }
            None => self.multiple(term, multiplier, extra),
        };
        let multiples = terms.iter().map(multiple).collect();
        self.times_variable[variable] = table;
        multiples
    }

    #[inline]
    fn multiple(&mut self, term: Term, multiplier: &[Variable], multiplier_mask: u128) -> Term {
        let known = self.by_mask.get(&(self.masks[term as usize] | multiplier_mask)).copied();
        known.unwrap_or_else(|| self.number(product(self.factors(term), multiplier)))
    }
}

fn mask(monomial: &[Variable]) -> u128 {
    monomial.iter().fold(0, |mask, &variable| mask | 1u128.checked_shl(variable).unwrap_or(WIDE))
}
