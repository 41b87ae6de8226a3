//! The depth-first search along a route, 256 partial solutions at a time.
//!
//! Wherever a variable can take both values, the lanes concerned are copied into dead ones if there is room, and
//! otherwise put aside as a branch for later. So the first eight guesses fill the lanes, and later ones refill them.

use super::route::Route;
use super::step::Fork;
use crate::algebra::processor::Processor;
use crate::solve::lanes::{self, LANE_COUNT, Lanes};
use crate::solve::point::Point;
use crate::solve::schedule::{Effort, PLENTY, Task};

const REPACKING_CYCLES_PER_ROW: u64 = 30;
const SOLUTION_CYCLES: u64 = 100;
/// This ceiling on a sample's weight keeps the ratio of cycles to solutions a number.
const HEAVIEST: f64 = 1e200;

#[derive(Clone, Copy)]
struct Position {
    step: usize,
    /// How many of the step's variables have their values.
    pinned: usize,
    alive: Lanes,
}

/// Lanes that are still to be searched with their last pinned variable set to one.
struct Branch {
    position: Position,
    /// Its rows, if they have been moved since. Otherwise they are the start of the next branch's, or of the walk's.
    rows: Option<Vec<Lanes>>,
}

pub struct Walk<'a> {
    route: &'a Route,
    processor: Processor,
    rows: Vec<Lanes>,
    /// `None` once the search is over.
    position: Option<Position>,
    branches: Vec<Branch>,
}

/// The size of a whole search, as one random descent makes it appear.
#[derive(Default)]
pub struct Sample {
    pub cycles: f64,
    pub solutions: f64,
    /// Whether the descent met no branch, and so was the whole search.
    pub is_exact: bool,
    pub cycles_spent: u64,
}

impl<'a> Walk<'a> {
    pub fn new(route: &'a Route, processor: Processor) -> Walk<'a> {
        let position = Some(Position { step: 0, pinned: 0, alive: Lanes::first(1) });
        Walk { route, processor, rows: vec![Lanes::ALL], position, branches: Vec::new() }
    }

    /// Knuth's estimate of a search tree: follow one side of each branch, and weigh all below by the odds against it.
    /// Full lanes choose their sides one by one: together they would all die of the same clause, and hide the tree.
    pub fn sample(mut self, random: &mut fastrand::Rng) -> Sample {
        self.rows.resize(self.route.row_of.len() + 1, Lanes::NONE);
        let mut scratch = Vec::new();
        let mut sample = Sample { is_exact: true, ..Sample::default() };
        let mut weight = 1.0f64;
        let Some(mut position) = self.position else { return sample };
        self.processor.run(
            #[inline(always)]
            || {
                while !position.alive.is_empty() && position.step < self.route.steps.len() {
                    let cycles = self.take_step(&mut position, &mut scratch);
                    sample.cycles += weight * cycles as f64;
                    sample.cycles_spent += cycles;
                    if let Some(branch) = self.branches.pop() {
                        sample.is_exact = false;
                        let total = position.alive.count() + branch.position.alive.count();
                        if total > LANE_COUNT {
                            let coins = Lanes([(); 4].map(|()| random.u64(..)));
                            let (forking, known) = (branch.position.alive, self.known_rows(&position));
                            self.rows[known - 1] |= forking & coins;
                            position.alive &= forking | coins;
                            weight = (2.0 * weight).min(HEAVIEST);
                            continue;
                        }
                        if random.usize(..total) >= position.alive.count() {
                            position = self.enter(branch);
                        }
                        weight = (weight * total as f64 / position.alive.count() as f64).min(HEAVIEST);
                    }
                }
            },
        );
        sample.solutions = weight * position.alive.count() as f64;
        sample.cycles += sample.solutions * self.solution_cycles() as f64;
        sample
    }

    fn solution_cycles(&self) -> u64 {
        SOLUTION_CYCLES + self.route.row_of.len() as u64 / 4
    }

    fn known_rows(&self, position: &Position) -> usize {
        self.route.steps.get(position.step).map_or(self.route.row_of.len() + 1, |step| step.first_row + position.pinned)
    }

    /// Goes on to the next step or fork, and returns the cycles spent.
    #[inline(always)]
    fn take_step(&mut self, position: &mut Position, scratch: &mut Vec<Lanes>) -> u64 {
        let step = &self.route.steps[position.step];
        let mut cycles = 0;
        if position.pinned == 0 || position.pinned < step.width {
            cycles += step.cycles;
            if let Some(fork) = step.run(position.pinned, &mut self.rows, &mut position.alive, scratch) {
                return cycles + self.fork(position, fork);
            }
        }
        (position.step, position.pinned) = (position.step + 1, 0);
        cycles
    }

    #[inline(always)]
    fn fork(&mut self, position: &mut Position, Fork { variable, lanes }: Fork) -> u64 {
        position.pinned = variable + 1;
        let known = self.known_rows(position);
        let (old, new) = (position.alive.count(), lanes.count());
        let cycles = known as u64 * REPACKING_CYCLES_PER_ROW;
        if old + new > LANE_COUNT || cycles as f64 > self.route.cycles_from[position.step] {
            self.branches.push(Branch { position: Position { alive: lanes, ..*position }, rows: None });
            return 0;
        }
        if let Some(last) = self.branches.len().checked_sub(1).filter(|&last| self.branches[last].rows.is_none()) {
            self.branches[last].rows = Some(self.rows[..self.known_rows(&self.branches[last].position)].to_vec());
        }
        for row in &mut self.rows[1..known] {
            *row = pack(self.processor, *row, [position.alive, lanes]);
        }
        self.rows[known - 1] |= !Lanes::first(old);
        position.alive = Lanes::first(old + new);
        cycles
    }

    fn enter(&mut self, branch: Branch) -> Position {
        if let Some(rows) = branch.rows {
            self.rows[..rows.len()].copy_from_slice(&rows);
        }
        let known = self.known_rows(&branch.position);
        self.rows[known - 1] = Lanes::ALL;
        branch.position
    }

    #[inline(always)]
    fn search(&mut self, cycles: u64, found: &mut Vec<Point>) -> Effort {
        let row_of = &self.route.row_of;
        let mut scratch = Vec::new();
        let mut effort = Effort::default();
        let Some(mut position) = self.position.take() else { return effort };
        while effort.cycles < cycles && found.len() < PLENTY {
            if !position.alive.is_empty() && position.step < self.route.steps.len() {
                effort.cycles += self.take_step(&mut position, &mut scratch);
                continue;
            }
            lanes::unslice(|variable| self.rows[row_of[variable] as usize], row_of.len(), position.alive, found);
            effort.cycles += position.alive.count() as u64 * self.solution_cycles();
            effort.tried += 1;
            let Some(branch) = self.branches.pop() else { return effort };
            position = self.enter(branch);
        }
        self.position = Some(position);
        effort
    }
}

/// The bits of `row` under the first mask and then those under the second, side by side from lane 0.
#[inline(always)]
fn pack(processor: Processor, row: Lanes, masks: [Lanes; 2]) -> Lanes {
    let mut packed = [0; 6];
    let mut filled = 0;
    for mask in masks {
        for (word, mask) in row.0.into_iter().zip(mask.0) {
            let bits = u128::from(processor.extract_bits(word, mask)) << (filled % 64);
            packed[filled / 64] |= bits as u64;
            packed[filled / 64 + 1] |= (bits >> 64) as u64;
            filled += mask.count_ones() as usize;
        }
    }
    Lanes([packed[0], packed[1], packed[2], packed[3]])
}

impl Task for Walk<'_> {
    fn advance(&mut self, cycles: u64, found: &mut Vec<Point>) -> Effort {
        self.rows.resize(self.route.row_of.len() + 1, Lanes::NONE);
        let effort = self.processor.run(
            #[inline(always)]
            || self.search(cycles, found),
        );
        // Thousands of walks may be waiting, so each keeps only what it needs.
        self.rows.truncate(self.position.map_or(0, |position| self.known_rows(&position)));
        self.rows.shrink_to_fit();
        effort
    }

    fn is_finished(&self) -> bool {
        self.position.is_none()
    }

    fn split_off(&mut self) -> Option<Self> {
        let known = self.known_rows(&self.branches.first()?.position);
        let rows = self.branches.iter().find_map(|branch| branch.rows.as_ref()).unwrap_or(&self.rows)[..known].to_vec();
        let mut later = Walk { rows, branches: Vec::new(), ..*self };
        later.position = Some(later.enter(self.branches.remove(0)));
        Some(later)
    }
}
