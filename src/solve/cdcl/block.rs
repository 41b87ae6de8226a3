//! Excluding a model, so that the search goes on from next to it.

use super::Solver;
use super::arena::Status;
use super::trail::{Code, Reason};
use crate::control::Stop;
use crate::solve::system::Variable;

impl Solver {
    /// Excludes the models that agree with the current one on `targets`, which are in increasing order, or with `None`
    /// just that one. There must be no assumptions.
    pub(super) fn block(&mut self, targets: Option<&[Variable]>) -> Result<(), Stop> {
        let trail = &self.trail;
        self.effort.ticks += trail.origins.len() as u64;
        let values: Vec<Code> = targets.iter().copied().flatten().map(|&target| trail.false_literal(target)).collect();
        let last_target = values.iter().map(|&value| trail.level_of(value)).max().unwrap_or(0);
        let level = if targets.is_some() { last_target } else { trail.level() };
        let starts = trail.level_starts[..level as usize].iter().rev();
        let mut decisions: Vec<Code> = starts.map(|&start| !trail.literals[start]).collect();
        let is_target = |it: &Code| targets.is_none_or(|all| all.binary_search(&(it.variable() as Variable)).is_ok());
        if level == 0 {
            self.refuted = true;
        } else if decisions.iter().all(is_target) {
            // These decisions imply all targets, so it is enough to exclude them.
            self.discard_subsumed(&decisions);
            if let Reason::Clause(clause) = self.jump_back(&mut decisions, Status::default())? {
                self.blocking.push(clause);
            }
        } else {
            // Such a clause stays for good, so the targets move up, in the hope of the other case next time.
            self.decider.bump(&values.iter().map(|value| value.variable()).collect::<Vec<_>>());
            self.add_at_root(values)?;
        }
        Ok(())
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
