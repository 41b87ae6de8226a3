//! Finds sets of unknown variables that have at least as many linear equations to themselves.
//!
//! Each equation that has become linear is matched with one of its unknown variables. Going from an equation to its
//! variables, and from each of those to its own equation, either reaches an unmatched variable or closes such a set.

use super::route::Frontier;
use crate::solve::system::{System, Variable};

const WIDEST_SET: usize = 128;

pub struct Matching {
    equation_of: Vec<Option<u32>>,
    variable_of: Vec<Option<Variable>>,
    /// The equation from which the present search came to each variable. All `None` between searches.
    reached_from: Vec<Option<u32>>,
}

impl Matching {
    pub fn new(system: &System) -> Matching {
        Matching {
            equation_of: vec![None; system.variable_count],
            variable_of: vec![None; system.equations.len()],
            reached_from: vec![None; system.variable_count],
        }
    }

    /// The smallest such set that has the unknown variables of `seed`, a linear equation, in increasing order.
    pub fn closed_set(&mut self, frontier: &Frontier, seed: u32, cycles: &mut u64) -> Option<Vec<Variable>> {
        loop {
            let is_matched = self.variable_of[seed as usize].is_some_and(|variable| frontier.is_unknown(variable));
            let mut reached = Vec::new();
            let unmatched = self.search(frontier, seed, &mut reached, cycles);
            if !is_matched && let Some(variable) = unmatched {
                self.rematch(seed, variable);
            }
            reached.iter().for_each(|&variable| self.reached_from[variable as usize] = None);
            if unmatched.is_none() {
                reached.sort_unstable();
                return (reached.len() <= WIDEST_SET).then_some(reached);
            } else if is_matched {
                return None;
            }
        }
    }

    /// Searches breadth first for an unmatched variable, until the set is closed or too wide.
    fn search(&mut self, frontier: &Frontier, seed: u32, reached: &mut Vec<u32>, cycles: &mut u64) -> Option<Variable> {
        let mut equation = seed;
        for visited in 0..=WIDEST_SET {
            *cycles += 20 + 4 * frontier.incidence.variables_of(equation).len() as u64;
            for variable in frontier.unknowns(equation) {
                if self.reached_from[variable as usize].is_none() {
                    self.reached_from[variable as usize] = Some(equation);
                    reached.push(variable);
                    if self.equation_of[variable as usize].is_none() {
                        return Some(variable);
                    }
                }
            }
            equation = self.equation_of[*reached.get(visited)? as usize]?;
        }
        None
    }

    /// Moves each equation on the way from `seed` to the unmatched `variable` on to the next variable.
    fn rematch(&mut self, seed: u32, variable: Variable) {
        let mut released = Some(variable);
        while let Some(variable) = released
            && let Some(equation) = self.reached_from[variable as usize]
        {
            self.equation_of[variable as usize] = Some(equation);
            released = self.variable_of[equation as usize].replace(variable).filter(|_| equation != seed);
        }
    }
}
