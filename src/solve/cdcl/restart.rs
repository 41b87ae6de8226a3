//! Restarts, in two modes that take turns of growing length.
//!
//! The stable mode restarts rarely, by Luby's sequence. The focused one does so whenever the recent learnt clauses are
//! worse than usual.

use super::{Intervals, Solver};

const FAST_WINDOW: f64 = 32.0;
const SLOW_WINDOW: f64 = 8192.0;
const MARGIN: f64 = 1.1;

pub struct Restarts {
    intervals: Intervals,
    conflicts: u64,
    last_restart: u64,
    /// How many turns have ended. The even ones are stable.
    turns: u64,
    end_of_turn: u64,
    /// Knuth's reluctant doubling, whose second member runs through Luby's sequence.
    luby: (u64, u64),
    fast_glue: f64,
    slow_glue: f64,
}

impl Restarts {
    pub fn new(intervals: Intervals) -> Restarts {
        Restarts {
            intervals,
            conflicts: 0,
            last_restart: 0,
            turns: 0,
            end_of_turn: intervals.mode,
            luby: (1, 1),
            fast_glue: 0.0,
            slow_glue: 0.0,
        }
    }

    pub fn note_conflict(&mut self, glue: u16) {
        self.conflicts += 1;
        for (average, window) in [(&mut self.fast_glue, FAST_WINDOW), (&mut self.slow_glue, SLOW_WINDOW)] {
            *average += (f64::from(glue) - *average) / window.min(self.conflicts as f64);
        }
    }

    fn is_stable(&self) -> bool {
        self.turns.is_multiple_of(2)
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        let waited = self.conflicts - self.last_restart;
        let is_wanted = if self.is_stable() {
            waited >= self.intervals.restart * self.luby.1
        } else {
            waited > self.intervals.restart / 16 && self.fast_glue > MARGIN * self.slow_glue
        };
        is_wanted || self.conflicts >= self.end_of_turn
    }

    fn note_restart(&mut self) {
        self.last_restart = self.conflicts;
        if self.is_stable() {
            let (round, length) = self.luby;
            self.luby = if 1 << round.trailing_zeros() == length { (round + 1, 1) } else { (round, 2 * length) };
        }
        if self.conflicts >= self.end_of_turn {
            self.turns += 1;
            self.end_of_turn = self.conflicts + self.intervals.mode * (self.turns / 2 + 1).pow(2);
        }
    }
}

impl Solver {
    pub(super) fn restart(&mut self) {
        self.restarts.note_restart();
        self.backtrack(0);
        self.parities.review(self.effort, self.intervals.review);
    }
}
