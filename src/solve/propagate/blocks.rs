//! Finds small sets of unknown variables that the known ones determine together.
//!
//! Counting equations is not enough: 21 relations of a 4-bit S-box say only four bits. So each candidate is solved
//! for random values of the known variables, and is taken if it seldom has two solutions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::matching::Matching;
use super::route::{Block, Frontier};
use super::step::Method;
use crate::algebra::processor::Processor;
use crate::solve::lanes::{LANE_COUNT, Lanes};
use crate::solve::system::{System, Variable};

const MOST_AMBIGUOUS_LANES: usize = LANE_COUNT / 32;
/// A block with fewer solutions than this on average is still better than a guess, which has two.
const TOLERABLE_GROWTH: f64 = 1.3;
/// A variable in so many times more equations than the rarest of its block is a hub, as a key bit is among many texts.
const HUB_RATIO: usize = 8;
/// Rarer variables count as this common, so that a short list of equations never makes a hub.
const LEAST_REACH: usize = 32;

pub struct BlockFinder {
    widest_table: usize,
    /// Equations to start a table from: the fewest unknown variables first, and of those the latest changed.
    table_seeds: BinaryHeap<(Reverse<usize>, u64, u32)>,
    linear_seeds: Vec<u32>,
    changes: u64,
    matching: Matching,
    /// Ambiguous blocks with their growth, for when nothing else is left.
    tolerable: Vec<(f64, Method, Vec<Variable>)>,
    tried: FxHashSet<u64>,
    /// Zero between calls of `neighbours`.
    shared_counts: Vec<u32>,
    random_rows: Vec<Lanes>,
    scratch: Vec<Lanes>,
    pub cycles: u64,
    /// Past this the finder finds nothing, and the route goes on by definitions and guesses.
    most_cycles: u64,
}

impl BlockFinder {
    pub fn new(system: &System, widest_table: usize) -> BlockFinder {
        let mut random = fastrand::Rng::with_seed(0);
        let mut random_rows = vec![Lanes::ALL];
        random_rows.resize_with(system.variable_count + 1, || Lanes([(); 4].map(|()| random.u64(..))));
        BlockFinder {
            widest_table,
            table_seeds: BinaryHeap::new(),
            linear_seeds: Vec::new(),
            changes: 0,
            matching: Matching::new(system),
            tolerable: Vec::new(),
            tried: FxHashSet::default(),
            shared_counts: vec![0; system.equations.len()],
            random_rows,
            scratch: Vec::new(),
            cycles: 0,
            most_cycles: 100_000_000 + 5000 * system.monomial_count() as u64,
        }
    }

    pub fn note_change(&mut self, frontier: &Frontier, equation: u32) {
        let unknown = frontier.unknown_count(equation);
        if unknown == 0 || self.cycles > self.most_cycles {
            return;
        }
        self.changes += 1;
        if unknown <= self.widest_table {
            self.table_seeds.push((Reverse(unknown), self.changes, equation));
        }
        self.linear_seeds.push(equation);
    }

    pub fn next(&mut self, frontier: &Frontier) -> Option<Block> {
        while self.cycles <= self.most_cycles {
            self.cycles += 40;
            let block = if let Some((Reverse(unknown), _, seed)) = self.table_seeds.pop() {
                if unknown == frontier.unknown_count(seed) { self.grow_table(frontier, seed) } else { None }
            } else if let Some(seed) = self.linear_seeds.pop() {
                self.close_linear(frontier, seed)
            } else {
                return self.least_ambiguous(frontier);
            };
            if block.is_some() {
                return block;
            }
        }
        None
    }

    /// Starts from one equation's unknown variables, and adds those of the nearest equation until they are determined.
    fn grow_table(&mut self, frontier: &Frontier, seed: u32) -> Option<Block> {
        let mut variables: Vec<Variable> = frontier.unknowns(seed).collect();
        while variables.len() <= self.widest_table {
            variables.sort_unstable();
            // Equations of one S-box often have the same unknown variables.
            if !self.tried.insert(FxBuildHasher.hash_one((&variables, self.changes))) {
                return None;
            }
            let (enclosed, nearest) = self.neighbours(frontier, &variables);
            if !self.is_new(Method::Table, &variables, &enclosed) {
                return None;
            }
            let is_linear = variables.len() > 2 && enclosed.iter().all(|&equation| frontier.is_linear(equation));
            let method = if is_linear { Method::Linear } else { Method::Table };
            if let Some(block) = self.try_block(frontier, method, &variables, enclosed) {
                return Some(block);
            }
            let added: Vec<Variable> = frontier.unknowns(nearest?).filter(|new| !variables.contains(new)).collect();
            variables.extend(added);
        }
        None
    }

    fn close_linear(&mut self, frontier: &Frontier, seed: u32) -> Option<Block> {
        if frontier.unknown_count(seed) == 0 || !frontier.is_linear(seed) {
            return None;
        }
        let variables = self.matching.closed_set(frontier, seed, &mut self.cycles)?;
        let equations = self.equations_for(frontier, Method::Linear, &variables);
        self.is_new(Method::Linear, &variables, &equations).then_some(())?;
        self.try_block(frontier, Method::Linear, &variables, equations)
    }

    fn least_ambiguous(&mut self, frontier: &Frontier) -> Option<Block> {
        self.cycles += 10 * self.tolerable.len() as u64;
        self.tolerable.retain(|(_, _, variables)| variables.iter().all(|&variable| frontier.is_unknown(variable)));
        let best = (0..self.tolerable.len()).min_by(|&a, &b| self.tolerable[a].0.total_cmp(&self.tolerable[b].0))?;
        let (_, method, variables) = self.tolerable.swap_remove(best);
        let equations = self.equations_for(frontier, method, &variables);
        Some(frontier.block(method, variables, equations))
    }

    fn is_new(&mut self, method: Method, variables: &[Variable], equations: &[u32]) -> bool {
        self.tried.insert(FxBuildHasher.hash_one((method as u8, variables, equations.len())))
    }

    /// The block, if the equations determine the variables.
    fn try_block(
        &mut self,
        frontier: &Frontier,
        method: Method,
        variables: &[Variable],
        mut equations: Vec<u32>,
    ) -> Option<Block> {
        if equations.len() < variables.len() {
            return None;
        }
        // The rest become checks, which are cheaper.
        equations.truncate(4 * variables.len() + 32);
        let block = frontier.block(method, variables.to_vec(), equations);
        self.cycles += 20 * block.step.cycles + 3000;
        let counts = Processor::detect().run(
            #[inline(always)]
            || block.step.count_solutions(&self.random_rows, &mut self.scratch),
        );
        if counts.iter().filter(|&&count| count > 1.0).count() <= MOST_AMBIGUOUS_LANES {
            return Some(block);
        }
        let growth = counts.iter().sum::<f64>() / LANE_COUNT as f64;
        if growth < TOLERABLE_GROWTH {
            self.tolerable.push((growth, method, block.variables));
        }
        None
    }

    fn equations_for(&mut self, frontier: &Frontier, method: Method, variables: &[Variable]) -> Vec<u32> {
        let (mut enclosed, _) = self.neighbours(frontier, variables);
        enclosed.retain(|&equation| method != Method::Linear || frontier.is_linear(equation));
        enclosed
    }

    /// The equations whose unknown variables are all among `variables`, and the one that has the fewest others.
    ///
    /// Those that have only hubs in common with `variables` are overlooked: to go through a hub's equations for each
    /// block that it is in would take quadratic time.
    fn neighbours(&mut self, frontier: &Frontier, variables: &[Variable]) -> (Vec<u32>, Option<u32>) {
        let reach = |variable: Variable| frontier.incidence.equations_of(variable).len();
        let rarest = variables.iter().map(|&variable| reach(variable)).min().unwrap_or(0);
        let is_hub = |variable: Variable| reach(variable) > HUB_RATIO * rarest.max(LEAST_REACH);
        let mut touched = Vec::new();
        for &variable in variables.iter().filter(|&&variable| !is_hub(variable)) {
            self.cycles += 10 * frontier.incidence.equations_of(variable).len() as u64;
            for &equation in frontier.incidence.equations_of(variable) {
                // An equation with many unknown variables can be neither, and most are such.
                if frontier.unknown_count(equation) <= variables.len().max(self.widest_table) {
                    self.shared_counts[equation as usize] += 1;
                    touched.push(equation);
                }
            }
        }
        let hubs: Vec<Variable> = variables.iter().copied().filter(|&variable| is_hub(variable)).collect();
        let mut enclosed = Vec::new();
        let mut nearest = None;
        for equation in touched {
            let mut shared = std::mem::take(&mut self.shared_counts[equation as usize]) as usize;
            if shared > 0 && !hubs.is_empty() {
                let own = frontier.incidence.variables_of(equation);
                self.cycles += (own.len() * hubs.len()) as u64;
                shared += hubs.iter().filter(|hub| own.contains(hub)).count();
            }
            let candidate = (frontier.unknown_count(equation) - shared, Reverse(shared), equation);
            if candidate.0 == 0 {
                enclosed.push(equation);
            } else if shared > 0 && nearest.is_none_or(|best| candidate < best) {
                nearest = Some(candidate);
            }
        }
        (enclosed, nearest.map(|(_, _, equation)| equation))
    }
}
