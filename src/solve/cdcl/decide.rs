//! Decisions: the variable most active in recent conflicts (VSIDS), with the value that it last had.

use fastrand::Rng;

use super::heap::Heap;
use super::trail::{Code, Reason, Trail};
use super::{Outcome, Solver};
use crate::solve::system::Variable;

const DECAY: f64 = 0.97;
const RESCALE_ABOVE: f64 = 1e100;
const DECISION_TICKS: u64 = 30;

pub struct Decider {
    heap: Heap,
    /// Growing this stands for the decay of all scores.
    increment: f64,
    phases: Vec<bool>,
}

impl Decider {
    /// Seed zero starts with the variables in order, and false.
    pub fn new(variable_count: usize, seed: u64) -> Decider {
        let mut random = Rng::with_seed(seed);
        let rank = |variable| if seed == 0 { 1.0 / (variable + 1) as f64 } else { f64::from(random.u32(..)) / 4e9 };
        let heap = Heap::new((0..variable_count).map(rank).collect());
        Decider { heap, increment: 1.0, phases: (0..variable_count).map(|_| seed != 0 && random.bool()).collect() }
    }

    /// Takes note of the variables of one conflict.
    pub fn bump(&mut self, variables: &[usize]) {
        variables.iter().for_each(|&variable| self.heap.raise(variable, self.increment));
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.heap.scale(1.0 / RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    /// The literal was true, and is open again.
    #[inline]
    pub fn release(&mut self, literal: Code) {
        self.phases[literal.variable()] = literal.is_positive();
        self.heap.insert(literal.variable());
    }

    fn choose(&mut self, trail: &Trail) -> Option<Code> {
        if trail.literals.len() == self.phases.len() {
            return None;
        }
        let candidates = std::iter::from_fn(|| self.heap.pop());
        candidates.map(|variable| Code::new(variable as Variable, self.phases[variable])).find(|&it| trail.is_open(it))
    }
}

impl Solver {
    /// Opens a level, unless the search is over.
    pub(super) fn decide(&mut self) -> Option<Outcome> {
        let assumption = self.assumptions.get(self.trail.level() as usize).copied();
        let Some(literal) = assumption.or_else(|| self.decider.choose(&self.trail)) else {
            return Some(Outcome::Satisfiable);
        };
        if self.trail.is_false(literal) {
            return Some(Outcome::Unsatisfiable);
        }
        self.trail.open_level();
        if self.trail.is_open(literal) {
            self.effort.decisions += 1;
            self.effort.ticks += DECISION_TICKS;
            self.trail.assign(literal, Reason::None);
        }
        None
    }
}
