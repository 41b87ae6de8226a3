//! Drops the literals of a learnt clause that follow from its others.

use super::Solver;
use super::analyze::Mark;

/// Bounds the recursion.
const DEEPEST: u32 = 100;

impl Solver {
    /// `analysis.levels` holds the levels of the clause, but for its first literal.
    pub(super) fn minimize(&mut self) {
        let mut kept = 1;
        for index in 1..self.analysis.learnt.len() {
            let literal = self.analysis.learnt[index];
            if !self.is_implied(literal.variable(), 0) {
                self.analysis.learnt[kept] = literal;
                kept += 1;
            }
        }
        self.analysis.learnt.truncate(kept);
    }

    /// Whether every path back through the variable's reasons ends in the clause.
    fn is_implied(&mut self, variable: usize, depth: u32) -> bool {
        let Some(reason) = self.reason_of(variable) else { return false };
        self.effort.ticks += 4;
        for index in 0..self.arena.literals(reason).len() {
            let cause = self.arena.literals(reason)[index].variable();
            let (mark, level) = (self.analysis.marks[cause], self.trail.origins[cause].level);
            if mark == Mark::Seen || cause == variable || level == 0 {
                continue;
            }
            if mark == Mark::Needed || depth == DEEPEST || !self.analysis.levels.contains(level) {
                return false;
            }
            let is_implied = self.is_implied(cause, depth + 1);
            self.analysis.marks[cause] = if is_implied { Mark::Seen } else { Mark::Needed };
            self.analysis.marked.push(cause);
            if !is_implied {
                return false;
            }
        }
        true
    }
}
