//! Forgetting learnt clauses, in three tiers by glue.

use std::cmp::Reverse;

use super::Solver;
use super::arena::{Clause, Status};
use super::trail::{Code, Reason};

/// Clauses up to this glue stay for good.
pub const CORE_GLUE: u16 = 2;
/// Clauses up to this glue stay while they are used now and then.
const MIDDLE_GLUE: u16 = 6;

/// How many reductions a clause survives after a use.
#[inline]
pub fn grace(glue: u16) -> u8 {
    if glue <= MIDDLE_GLUE { 2 } else { 1 }
}

impl Solver {
    pub(super) fn is_reduction_due(&self) -> bool {
        self.effort.conflicts >= self.next_reduction || self.arena.is_mostly_garbage()
    }

    pub(super) fn reduce(&mut self) {
        self.discard_useless();
        self.collect_garbage();
        self.reductions += 1;
        self.next_reduction = self.effort.conflicts + self.intervals.reduce * (self.reductions + 8).isqrt() / 3;
    }

    /// Discards what level zero satisfies, and the worse three quarters of the learnt clauses that are out of grace.
    fn discard_useless(&mut self) {
        let mut candidates = Vec::new();
        for clause in self.arena.clauses().collect::<Vec<Clause>>() {
            let (status, literals, trail) = (self.arena.status(clause), self.arena.literals(clause), &self.trail);
            let is_fact = |&literal: &Code| trail.is_true(literal) && trail.level_of(literal) == 0;
            let is_implied =
                |&it: &Code| trail.is_true(it) && trail.origins[it.variable()].reason == Reason::Clause(clause);
            self.effort.ticks += 4 + literals.len() as u64 / 4;
            if literals.iter().any(is_fact) {
                self.arena.discard(clause);
            } else if status.grace > 0 {
                self.arena.set_status(clause, Status { grace: status.grace - 1, ..status });
            } else if status.glue > CORE_GLUE && !literals[..2].iter().any(is_implied) {
                candidates.push((Reverse((status.glue, literals.len())), clause));
            }
        }
        candidates.sort_unstable();
        candidates[..candidates.len() * 3 / 4].iter().for_each(|&(_, clause)| self.arena.discard(clause));
    }

    fn collect_garbage(&mut self) {
        let moves = self.arena.compact();
        let moved = |clause| moves.binary_search_by_key(&clause, |&(old, _)| old).ok().map(|index| moves[index].1);
        for literal in &self.trail.literals {
            let reason = &mut self.trail.origins[literal.variable()].reason;
            if let Reason::Clause(clause) = *reason {
                // Only a fact of level zero can have lost its reason.
                *reason = moved(clause).map_or(Reason::None, Reason::Clause);
            }
        }
        self.blocking = self.blocking.iter().filter_map(|&clause| moved(clause)).collect();
        self.watches.iter_mut().for_each(Vec::clear);
        // Binary clauses go to the front of the lists, where they imply first.
        for binary in [true, false] {
            for &(_, clause) in &moves {
                if (self.arena.literals(clause).len() == 2) == binary {
                    self.watch(clause);
                }
            }
        }
    }
}
