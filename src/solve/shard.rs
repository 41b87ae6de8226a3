//! Cuts a search into disjoint parts, by the values of a few targets.
//!
//! The cut depends only on the equations and the targets: not on the engine, the processor, the threads or the memory.

use std::cmp::Reverse;

use super::engine::Job;
use super::system::{System, Variable};
use super::{propagate, simplify};
use crate::control::Stop;

/// With so many more variables than the count needs, shards differ in size by at most an eighth.
const BALANCING_VARIABLES: u32 = 3;

/// Values for some variables.
pub type Cube = Vec<(Variable, bool)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };

    /// Shards are numbered from zero.
    pub fn new(index: u32, count: u32) -> Option<Shard> {
        (index < count).then_some(Shard { index, count })
    }

    pub fn is_whole(self) -> bool {
        self == Shard::WHOLE
    }

    /// The disjoint cubes that make up the shard. It has none if the targets have too few values to go round.
    pub fn cubes(self, job: Job) -> Result<Vec<Cube>, Stop> {
        if self.is_whole() {
            return Ok(vec![Cube::new()]);
        }
        let spare = if self.count.is_power_of_two() { 0 } else { 1 + BALANCING_VARIABLES };
        let mut variables = cutting_order(job)?;
        variables.truncate((self.count.ilog2() + spare) as usize);
        // The variables spell a number, the first its highest bit, and each shard has a range of those numbers.
        let width = variables.len() as u32;
        let bound = |index: u32| (u128::from(index) << width).div_ceil(self.count.into());
        let (mut start, end) = (bound(self.index), bound(self.index + 1));
        let mut cubes = Vec::new();
        while start < end {
            let free = start.trailing_zeros().min((end - start).ilog2());
            let bits = (free..width).rev().map(|bit| start >> bit & 1 == 1);
            cubes.push(variables.iter().copied().zip(bits).collect());
            start += 1 << free;
        }
        Ok(cubes)
    }
}

/// Targets, first those whose values halve the work: what has to be guessed in the part that needs most guesses.
fn cutting_order(job: Job) -> Result<Vec<Variable>, Stop> {
    let every_variable = |system: &System| (0..system.variable_count as Variable).collect::<Vec<_>>();
    let (system, numbers) = match simplify::shorten(job)? {
        Some((system, extension)) => (system, extension.kept),
        None => (job.system.clone(), every_variable(job.system)),
    };
    let parts = simplify::split(&system).unwrap_or_else(|| vec![(system.clone(), every_variable(&system))]);
    let mut ranks = vec![(Reverse(false), Reverse(0), 0); system.variable_count];
    for (part, variables) in parts.iter().filter(|(part, _)| !part.equations.is_empty()) {
        let guesses = propagate::guesses(part)?;
        let size = Reverse(guesses.len());
        variables.iter().for_each(|&variable| ranks[variable as usize] = (Reverse(false), size, 0));
        for (position, &guess) in guesses.iter().enumerate() {
            ranks[variables[guess as usize] as usize] = (Reverse(true), size, position);
        }
    }
    let mut order = every_variable(&system);
    order.sort_by_key(|&variable| ranks[variable as usize]);
    Ok(order.into_iter().map(|variable| numbers[variable as usize]).filter(|&old| job.is_target(old)).collect())
}
