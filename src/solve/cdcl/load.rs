//! Making a solver, and putting questions to it.

use super::analyze::Analysis;
use super::arena::{Arena, Status};
use super::decide::Decider;
use super::parities::Parities;
use super::restart::Restarts;
use super::trail::{Code, Reason, Trail};
use super::{Effort, INTERVALS, Intervals, Outcome, Solver};
use crate::control::{self, Stop};
use crate::solve::sat::{Formula, Literal};

/// What the tables of the solver hold for each variable, in bytes.
type PerVariable = [u8; 128];

impl Solver {
    /// Seeds other than zero shuffle the first order of the variables and their first values.
    pub fn new(formula: &Formula, seed: u64) -> Result<Solver, Stop> {
        Solver::with_intervals(formula, seed, INTERVALS)
    }

    pub(super) fn with_intervals(formula: &Formula, seed: u64, intervals: Intervals) -> Result<Solver, Stop> {
        control::reserve::<PerVariable>(formula.variable_count)?;
        let (parities, spelt_out) = Parities::new(formula)?;
        let variable_count = spelt_out.variable_count;
        let mut solver = Solver {
            trail: Trail::new(variable_count),
            arena: Arena::default(),
            watches: vec![Vec::new(); 2 * variable_count],
            parities,
            decider: Decider::new(variable_count, seed),
            analysis: Analysis::new(variable_count),
            restarts: Restarts::new(intervals),
            assumptions: Vec::new(),
            blocking: Vec::new(),
            refuted: false,
            intervals,
            reductions: 0,
            next_reduction: intervals.reduce,
            effort: Effort::default(),
        };
        formula.clauses().chain(spelt_out.clauses()).try_for_each(|clause| solver.add_clause(clause))?;
        Ok(solver)
    }

    /// The clause is on the formula's variables. It may be empty, or repeat one.
    pub fn add_clause(&mut self, clause: &[Literal]) -> Result<(), Stop> {
        control::check()?;
        self.add_at_root(clause.iter().map(|&literal| Code::of(literal)).collect())
    }

    pub(super) fn add_at_root(&mut self, mut literals: Vec<Code>) -> Result<(), Stop> {
        self.backtrack(0);
        literals.retain(|&literal| !self.trail.is_false(literal));
        literals.sort_unstable();
        literals.dedup();
        if literals.windows(2).any(|pair| pair[0] == !pair[1]) || literals.iter().any(|&it| self.trail.is_true(it)) {
            return Ok(());
        }
        match literals[..] {
            [] => self.refuted = true,
            [unit] => self.trail.assign(unit, Reason::None),
            _ => {
                let clause = self.arena.add(&literals, Status::default())?;
                self.watch(clause);
            }
        }
        Ok(())
    }

    /// Looks for a model in which the assumptions hold, for at most this many more conflicts (and at least one).
    pub fn solve(&mut self, assumptions: &[Literal], conflicts: u64) -> Result<Outcome, Stop> {
        let assumptions: Vec<Code> = assumptions.iter().map(|&literal| Code::of(literal)).collect();
        if assumptions != self.assumptions {
            self.backtrack(0);
            self.assumptions = assumptions;
        }
        self.search(self.effort.conflicts.saturating_add(conflicts), u64::MAX)
    }
}
