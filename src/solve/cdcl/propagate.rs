//! Unit propagation with two watched literals.

use super::Solver;
use super::arena::Clause;
use super::trail::{Code, Reason};

/// Looking into a clause is likely to miss the cache.
const CLAUSE_TICKS: u64 = 3;

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause. If it is true the clause need not be looked at.
    blocker: Code,
    /// Twice the clause, plus one if it is binary and so is known from the watch alone.
    tagged: u32,
}

impl Solver {
    pub(super) fn watch(&mut self, clause: Clause) {
        let literals = self.arena.literals(clause);
        let tagged = clause << 1 | u32::from(literals.len() == 2);
        self.watches[literals[0].index()].push(Watch { blocker: literals[1], tagged });
        self.watches[literals[1].index()].push(Watch { blocker: literals[0], tagged });
    }

    pub(super) fn unwatch(&mut self, clause: Clause) {
        for literal in &self.arena.literals(clause)[..2] {
            let watches = &mut self.watches[literal.index()];
            if let Some(position) = watches.iter().rposition(|watch| watch.tagged >> 1 == clause) {
                watches.swap_remove(position);
            }
        }
    }

    /// Draws every consequence, or finds a conflict. Clauses go first, since they are cheaper and give shorter reasons.
    pub(super) fn propagate(&mut self) -> Option<Reason> {
        loop {
            while let Some(&literal) = self.trail.literals.get(self.trail.propagated) {
                self.trail.propagated += 1;
                self.effort.propagations += 1;
                if let Some(conflict) = self.visit_watches(!literal) {
                    return Some(Reason::Clause(conflict));
                }
            }
            let conflict = self.parities.propagate(&mut self.trail, &mut self.effort.ticks);
            if conflict.is_some() || self.trail.propagated == self.trail.literals.len() {
                return conflict;
            }
        }
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Code) -> Option<Clause> {
        let Solver { trail, arena, watches: lists, .. } = self;
        let mut list = std::mem::take(&mut lists[falsified.index()]);
        let watches = &mut list[..];
        let (mut read, mut kept, mut visits, mut conflict) = (0, 0, 1, None);
        while let Some(&watch) = watches.get(read) {
            read += 1;
            watches[kept] = watch;
            kept += 1;
            if trail.is_true(watch.blocker) {
                continue;
            }
            let (clause, mut other) = (watch.tagged >> 1, watch.blocker);
            if watch.tagged & 1 == 0 {
                visits += 1;
                let [first, second, rest @ ..] = arena.literals_mut(clause) else { continue };
                other = Code(first.0 ^ second.0 ^ falsified.0);
                watches[kept - 1].blocker = other;
                if trail.is_true(other) {
                    continue;
                }
                if let Some(replacement) = rest.iter_mut().find(|literal| !trail.is_false(**literal)) {
                    if trail.is_true(*replacement) {
                        watches[kept - 1].blocker = *replacement;
                    } else {
                        (*first, *second, *replacement) = (other, *replacement, falsified);
                        lists[second.index()].push(Watch { blocker: other, ..watch });
                        kept -= 1;
                    }
                    continue;
                }
            }
            if trail.is_false(other) {
                conflict = Some(clause);
                break;
            }
            trail.assign(other, Reason::Clause(clause));
        }
        if kept < read {
            list.drain(kept..read);
        }
        lists[falsified.index()] = list;
        self.effort.ticks += read as u64 / 2 + CLAUSE_TICKS * visits;
        conflict
    }
}
