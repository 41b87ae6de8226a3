//! Conflict-driven clause learning, with Gauss-Jordan elimination on parity constraints.
//!
//! Nothing here reads a clock or depends on addresses, so a formula and a seed give the same run on every machine.

mod analyze;
mod arena;
mod block;
mod decide;
mod heap;
mod load;
mod matrix;
mod minimize;
mod models;
mod parities;
mod propagate;
mod reduce;
mod restart;
#[cfg(test)]
mod tests;
mod trail;

use self::analyze::Analysis;
use self::arena::{Arena, Clause};
use self::decide::Decider;
pub use self::models::{Cdcl, Models};
use self::parities::Parities;
use self::propagate::Watch;
use self::restart::Restarts;
use self::trail::{Code, Trail};
use super::system::Variable;
use crate::control::{self, Measure, Meter, Stop};

/// About how many ticks one core does in a second.
pub const TICKS_PER_SECOND: f64 = 1.2e8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Satisfiable,
    /// There is no model in which the assumptions hold.
    Unsatisfiable,
    /// The budget ran out. The next call with the same assumptions goes on from where this one stopped.
    Undecided,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effort {
    pub conflicts: u64,
    pub decisions: u64,
    pub propagations: u64,
    /// Visits to watches, clauses and rows, weighted so as to follow the time that they take.
    pub ticks: u64,
}

/// How often the periodic techniques run, in conflicts.
#[derive(Clone, Copy, Debug)]
struct Intervals {
    restart: u64,
    mode: u64,
    reduce: u64,
    review: u64,
}

const INTERVALS: Intervals = Intervals { restart: 100, mode: 2000, reduce: 700, review: 500 };

pub struct Solver {
    trail: Trail,
    arena: Arena,
    /// For each literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    parities: Parities,
    decider: Decider,
    analysis: Analysis,
    restarts: Restarts,
    /// The `i`th is the decision of level `i + 1`.
    assumptions: Vec<Code>,
    /// The clauses that exclude earlier models, oldest first.
    blocking: Vec<Clause>,
    /// The empty clause has been derived.
    refuted: bool,
    intervals: Intervals,
    reductions: u64,
    next_reduction: u64,
    effort: Effort,
}

const CONFLICTS_BETWEEN_REPORTS: u64 = 64;

impl Solver {
    /// Searches until the total of conflicts or of ticks reaches its limit.
    fn search(&mut self, conflict_limit: u64, tick_limit: u64) -> Result<Outcome, Stop> {
        let mut meter = None;
        while !self.refuted {
            control::check()?;
            if let Some(conflict) = self.propagate() {
                self.learn_from(conflict)?;
                if self.effort.conflicts.is_multiple_of(CONFLICTS_BETWEEN_REPORTS) {
                    let start = || Meter::start("cdcl", Measure::Count("conflicts"));
                    meter.get_or_insert_with(start).set(self.effort.conflicts);
                }
                if !self.refuted && (self.effort.conflicts >= conflict_limit || self.effort.ticks >= tick_limit) {
                    return Ok(Outcome::Undecided);
                }
            } else if self.restarts.is_due() {
                self.restart();
            } else if self.is_reduction_due() {
                self.reduce();
            } else if let Some(outcome) = self.decide() {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Unsatisfiable)
    }

    /// The variable's value in the model, after [`Outcome::Satisfiable`] and until the solver is next changed.
    pub fn value(&self, variable: Variable) -> bool {
        self.trail.is_true(Code::new(variable, true))
    }

    /// The totals since the solver was made.
    pub fn effort(&self) -> Effort {
        self.effort
    }

    fn backtrack(&mut self, level: u32) {
        for literal in self.trail.undo_above(level) {
            self.decider.release(literal);
            self.parities.release(literal.variable());
        }
        self.parities.rewind(self.trail.literals.len());
    }
}
