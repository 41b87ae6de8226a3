//! From a conflict to a learnt clause, by resolution up to the first unique implication point.

use super::Solver;
use super::arena::{Clause, Status};
use super::reduce::{CORE_GLUE, grace};
use super::trail::{Code, Reason, Trail};
use crate::control::Stop;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    None,
    /// In the clause, resolved away, or known to follow from the clause's literals.
    Seen,
    /// Known not to follow from them.
    Needed,
}

pub struct Analysis {
    pub learnt: Vec<Code>,
    pub marks: Vec<Mark>,
    /// The variables that have a mark.
    pub marked: Vec<usize>,
    pub levels: LevelSet,
    /// Variables whose reason is a row that has been written out as a clause for the time of this analysis.
    explained: Vec<(usize, Reason)>,
}

impl Analysis {
    pub fn new(variable_count: usize) -> Analysis {
        let marks = vec![Mark::None; variable_count];
        Analysis { learnt: Vec::new(), marks, marked: Vec::new(), levels: LevelSet::default(), explained: Vec::new() }
    }
}

#[derive(Default)]
pub struct LevelSet {
    stamps: Vec<u64>,
    now: u64,
}

impl LevelSet {
    /// Becomes the set of the levels of `literals`, and gives its size.
    #[inline]
    pub fn collect(&mut self, literals: &[Code], trail: &Trail) -> u16 {
        if self.stamps.len() <= trail.level() as usize {
            self.stamps.resize(trail.level() as usize + 1, 0);
        }
        self.now += 1;
        let is_new = |literal: &&Code| {
            std::mem::replace(&mut self.stamps[trail.level_of(**literal) as usize], self.now) != self.now
        };
        literals.iter().filter(is_new).count().min(u16::MAX.into()) as u16
    }

    #[inline]
    pub fn contains(&self, level: u32) -> bool {
        self.stamps[level as usize] == self.now
    }
}

impl Solver {
    pub(super) fn learn_from(&mut self, conflict: Reason) -> Result<(), Stop> {
        self.effort.conflicts += 1;
        if self.trail.level() == 0 {
            self.refuted = true;
            return Ok(());
        }
        let end = self.arena.end();
        self.resolve(conflict);
        self.parities.useful += u64::from(self.arena.end() > end);
        self.decider.bump(&self.analysis.marked);
        let glue = self.analysis.levels.collect(&self.analysis.learnt[1..], &self.trail).max(1);
        self.minimize();
        let Analysis { marks, marked, explained, .. } = &mut self.analysis;
        marked.drain(..).for_each(|variable| marks[variable] = Mark::None);
        explained.drain(..).for_each(|(variable, row)| self.trail.origins[variable].reason = row);
        self.arena.truncate(end);
        self.restarts.note_conflict(glue);

        let mut learnt = std::mem::take(&mut self.analysis.learnt);
        let outcome = self.jump_back(&mut learnt, Status { glue, grace: grace(glue) - 1, garbage: false });
        self.analysis.learnt = learnt;
        outcome.map(drop)
    }

    /// Adds a false clause whose first literal alone is of the highest level, and goes back to where it implies that.
    pub(super) fn jump_back(&mut self, literals: &mut [Code], status: Status) -> Result<Reason, Stop> {
        let mut reason = Reason::None;
        if let Some(highest) = (1..literals.len()).max_by_key(|&index| self.trail.level_of(literals[index])) {
            literals.swap(1, highest);
            self.backtrack(self.trail.level_of(literals[1]));
            let clause = self.arena.add(literals, status)?;
            self.watch(clause);
            reason = Reason::Clause(clause);
        } else {
            self.backtrack(0);
        }
        self.trail.assign(literals[0], reason);
        Ok(reason)
    }

    fn resolve(&mut self, conflict: Reason) {
        self.analysis.learnt.clear();
        self.analysis.learnt.push(Code(0));
        let (mut position, mut unresolved) = (self.trail.literals.len(), 0);
        let mut next = self.as_clause(conflict);
        while let Some(clause) = next {
            self.note_use(clause);
            let Analysis { learnt, marks, marked, .. } = &mut self.analysis;
            let literals = self.arena.literals(clause);
            self.effort.ticks += 4 + literals.len() as u64;
            for &literal in literals {
                let (variable, level) = (literal.variable(), self.trail.level_of(literal));
                if marks[variable] == Mark::None && level > 0 {
                    marks[variable] = Mark::Seen;
                    marked.push(variable);
                    if level == self.trail.level() { unresolved += 1 } else { learnt.push(literal) }
                }
            }
            position -= 1;
            while marks[self.trail.literals[position].variable()] == Mark::None {
                position -= 1;
            }
            let pivot = self.trail.literals[position];
            learnt[0] = !pivot;
            unresolved -= 1;
            next = if unresolved == 0 { None } else { self.reason_of(pivot.variable()) };
        }
    }

    /// The clause that implied the variable's value, or `None` for a decision.
    #[inline]
    pub(super) fn reason_of(&mut self, variable: usize) -> Option<Clause> {
        let reason = self.trail.origins[variable].reason;
        let clause = self.as_clause(reason)?;
        if matches!(reason, Reason::Row { .. }) {
            self.analysis.explained.push((variable, reason));
            self.trail.origins[variable].reason = Reason::Clause(clause);
        }
        Some(clause)
    }

    /// A row is written out with its implied literal negated too, which does no harm: readers skip that variable.
    #[inline]
    fn as_clause(&mut self, reason: Reason) -> Option<Clause> {
        match reason {
            Reason::None => None,
            Reason::Clause(clause) => Some(clause),
            Reason::Row { matrix, row } => {
                let literals = self.parities.variables_of(matrix, row).map(|it| self.trail.false_literal(it));
                Some(self.arena.append(literals, Status::default()))
            }
        }
    }

    /// A learnt clause that takes part in a conflict stays longer, and may move to a better tier.
    #[inline]
    fn note_use(&mut self, clause: Clause) {
        let status = self.arena.status(clause);
        if status.glue > CORE_GLUE {
            let levels = self.analysis.levels.collect(self.arena.literals(clause), &self.trail);
            let glue = status.glue.min(levels);
            self.arena.set_status(clause, Status { glue, grace: grace(glue), ..status });
        }
    }
}
