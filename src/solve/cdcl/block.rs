//! Excluding a model, so that the search goes on from next to it.

use std::cmp::Reverse;

use super::Solver;
use super::arena::Status;
use super::trail::{Code, Reason};
use crate::control::Stop;
use crate::solve::system::Variable;

impl Solver {
    /// Excludes the models that agree with the current one on `targets`, which are in increasing order, or with `None`
    /// just that one. There must be no assumptions.
    pub(super) fn block(&mut self, targets: Option<&[Variable]>) -> Result<(), Stop> {
        let mut literals = self.blocking_literals(targets);
        self.effort.ticks += self.trail.origins.len() as u64;
        let Some(&highest) = literals.first() else {
            self.refuted = true;
            return Ok(());
        };
        let level = self.trail.level_of(highest);
        self.discard_subsumed(&literals);
        if literals.get(1).is_some_and(|&second| self.trail.level_of(second) == level) {
            self.backtrack(level - 1);
            let clause = self.arena.add(&literals, Status::default())?;
            self.watch(clause);
        } else if let Reason::Clause(clause) = self.jump_back(&mut literals, Status::default())? {
            self.blocking.push(clause);
        }
        Ok(())
    }

    /// Highest level first. Where decisions on targets imply all targets, they make a shorter clause.
    fn blocking_literals(&self, targets: Option<&[Variable]>) -> Vec<Code> {
        let trail = &self.trail;
        let decisions = |level: u32| trail.level_starts[..level as usize].iter().rev().map(|&it| !trail.literals[it]);
        let Some(targets) = targets else { return decisions(trail.level()).collect() };
        let mut literals: Vec<Code> = targets.iter().map(|&target| trail.false_literal(target)).collect();
        let level = literals.iter().map(|&literal| trail.level_of(literal)).max().unwrap_or(0);
        if decisions(level).all(|decision| targets.binary_search(&(decision.variable() as Variable)).is_ok()) {
            return decisions(level).collect();
        }
        literals.retain(|&literal| trail.level_of(literal) > 0);
        literals.sort_by_key(|&literal| Reverse(trail.level_of(literal)));
        literals
    }

    /// The clause for a finished subtree replaces those of its models, so that listing many does not slow down.
    fn discard_subsumed(&mut self, literals: &[Code]) {
        while let Some(&last) = self.blocking.last() {
            let older = self.arena.literals(last);
            if older.len() <= literals.len() || !literals.iter().all(|literal| older.contains(literal)) {
                break;
            }
            self.blocking.pop();
            self.unwatch(last);
            self.arena.discard(last);
        }
    }
}
