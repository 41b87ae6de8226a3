//! Clauses and parity constraints: what stands between equations and a SAT solver.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::control::{self, Stop};
use crate::solve::system::Variable;

/// As in DIMACS: variable `v` is `v + 1`, and its negation is `-(v + 1)`.
pub type Literal = i32;

/// The literal that is true when `variable` has `value`.
pub fn literal(variable: Variable, value: bool) -> Literal {
    let positive = variable as Literal + 1;
    if value { positive } else { -positive }
}

/// The sum of distinct variables is `odd`.
#[derive(Clone, Debug)]
pub struct Parity {
    pub variables: Vec<Variable>,
    pub odd: bool,
}

/// The system's variables come first. Each further one is a function of those, so models and zeros match one to one.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub variable_count: usize,
    pub parities: Vec<Parity>,
    /// The clauses, each followed by a zero.
    literals: Vec<Literal>,
}

/// The longest parity constraint that is spelt out, in 2^(length - 1) clauses.
pub const LONGEST_PARITY: usize = 4;

impl Formula {
    pub fn new(variable_count: usize) -> Formula {
        Formula { variable_count, ..Formula::default() }
    }

    pub fn new_variable(&mut self) -> Variable {
        self.variable_count += 1;
        self.variable_count as Variable - 1
    }

    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) -> Result<(), Stop> {
        literals.into_iter().chain([0]).try_for_each(|literal| control::push(&mut self.literals, literal))
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Literal]> {
        self.literals.split_inclusive(|&literal| literal == 0).map(|clause| &clause[..clause.len() - 1])
    }

    /// Replaces the parity constraints by clauses. Long ones are cut into a tree of partial sums, which they share.
    pub fn cut_parities(&mut self) -> Result<(), Stop> {
        self.cut_parities_to(LONGEST_PARITY)
    }

    /// Like [`Formula::cut_parities`], with pieces of at most `longest` variables, which is at least three.
    pub fn cut_parities_to(&mut self, longest: usize) -> Result<(), Stop> {
        let mut partial_sums: FxHashMap<Vec<Variable>, Variable> = FxHashMap::default();
        for Parity { variables, odd } in std::mem::take(&mut self.parities) {
            let mut terms = VecDeque::from(variables);
            while terms.len() > longest {
                control::check()?;
                let piece: Vec<Variable> = terms.drain(..longest - 1).collect();
                if !partial_sums.contains_key(&piece) {
                    let sum = self.new_variable();
                    self.spell_out(&[&piece[..], &[sum]].concat(), false)?;
                    partial_sums.insert(piece.clone(), sum);
                }
                terms.push_back(partial_sums[&piece]);
            }
            self.spell_out(terms.make_contiguous(), odd)?;
        }
        Ok(())
    }

    /// Forbids each assignment of the wrong parity.
    fn spell_out(&mut self, variables: &[Variable], odd: bool) -> Result<(), Stop> {
        for wrong in (0u32..1 << variables.len()).filter(|values| (values.count_ones() % 2 == 1) != odd) {
            self.add_clause(
                variables.iter().enumerate().map(|(bit, &variable)| literal(variable, wrong >> bit & 1 == 0)),
            )?;
        }
        Ok(())
    }
}
