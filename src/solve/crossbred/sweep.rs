//! The search of a range of chunks.

use std::ops::Range;
use std::sync::Mutex;

use super::eliminate;
use super::macaulay::LinearSystem;
use super::shape::{LANE_VARIABLES, Shape};
use super::walk::Walk;
use crate::algebra::processor::Processor;
use crate::solve::check;
use crate::solve::lanes::{LANE_COUNT, Lanes};
use crate::solve::point::Point;
use crate::solve::schedule::{Effort, PLENTY, Task};
use crate::solve::system::{System, Variable};

/// A linear system whose kernel has a higher dimension leaves the kept variables to a search of their own.
const LARGEST_KERNEL: usize = 7;
/// So does one with any kernel once a chunk has listed this many points, which keeps chunks short and small.
const MOST_LISTED: usize = 1 << 19;
const CANDIDATE_CYCLES: u64 = 150;
const SAMPLES: u64 = 3;
const SAMPLED_BATCHES: usize = 4;

/// A system made ready for the search.
pub struct Prepared<'a> {
    pub system: &'a System,
    pub shape: Shape,
    pub linear: LinearSystem,
    pub processor: Processor,
    /// Walks that no thread is using, kept since they are costly to make.
    pub idle: Mutex<Vec<Walk>>,
}

impl Prepared<'_> {
    /// Whether a point from a [`Sweep`] is no solution but values of the outer variables that need their own search.
    /// The mark is one more variable.
    pub fn is_open(&self, point: &Point) -> bool {
        point.get(self.shape.free() as Variable)
    }

    pub fn sweep(&self) -> Sweep<'_> {
        Sweep { prepared: self, chunks: 0..self.shape.chunk_count() }
    }

    /// The cycles for the whole search, judging by a few batches.
    pub fn sampled_cycles(&self) -> f64 {
        let (chunks, mut random) = (self.shape.chunk_count(), fastrand::Rng::with_seed(0));
        let (samples, batches) = (SAMPLES.min(chunks), SAMPLED_BATCHES.min(1 << self.shape.stepped()));
        let survivors: u64 = (0..samples).map(|_| self.search(random.u64(..chunks), batches, &mut Vec::new())).sum();
        let in_chunk = survivors as f64 / (samples as f64 * batches as f64) * (self.shape.stepped() as f64).exp2();
        chunks as f64 * (self.shape.chunk_cycles() + in_chunk)
    }

    /// Searches the first `batches` of a chunk, and returns the cycles spent on survivors.
    fn search(&self, chunk: u64, batches: usize, found: &mut Vec<Point>) -> u64 {
        let idle = || self.idle.lock().expect("nothing panics under the lock");
        let walk = idle().pop();
        let mut walk = walk.unwrap_or_else(|| Walk::new(&self.linear, self.shape));
        let cycles = self.processor.run(
            #[inline(always)]
            || self.search_with(&mut walk, chunk, batches, found),
        );
        idle().push(walk);
        cycles
    }

    #[inline(always)]
    fn search_with(&self, walk: &mut Walk, chunk: u64, batches: usize, found: &mut Vec<Point>) -> u64 {
        let shape = self.shape;
        walk.start(&self.linear, chunk);
        let (mut matrix, mut lacking) = (walk.systems().to_vec(), vec![Lanes::NONE; shape.rows]);
        let (mut kernel, mut candidates) = (Vec::new(), Vec::new());
        let lanes = Lanes::first(1 << shape.outer.min(LANE_VARIABLES));
        let (first_batch, mut cycles, mut listed) = (chunk << shape.stepped(), 0, 0);
        for step in 0..batches {
            walk.step_to(step);
            let survivors =
                eliminate::consistent_lanes(self.processor, walk.systems(), &mut matrix, &mut lacking) & lanes;
            if survivors.is_empty() {
                continue;
            }
            for lane in survivors.members() {
                cycles += shape.survivor_cycles() as u64;
                let Some(mut kept) = eliminate::solve_lane(walk.systems(), shape.rows, lane, &mut kernel) else {
                    continue;
                };
                let outer = (first_batch | (step ^ step >> 1) as u64) << LANE_VARIABLES | lane as u64;
                if kernel.len() > if listed < MOST_LISTED { LARGEST_KERNEL } else { 0 } {
                    found.push(self.point(0, outer | 1 << shape.outer));
                    cycles += 50_000 + 30 * self.system.monomial_count() as u64 + (1 << shape.kept.min(40)) / 16;
                    continue;
                }
                candidates.push(self.point(kept, outer));
                for index in 1..1usize << kernel.len() {
                    kept ^= kernel[index.trailing_zeros() as usize];
                    candidates.push(self.point(kept, outer));
                }
                listed += 1 << kernel.len();
                cycles += CANDIDATE_CYCLES << kernel.len();
                if candidates.len() >= LANE_COUNT {
                    self.confirm(&mut candidates, found);
                }
            }
        }
        self.confirm(&mut candidates, found);
        cycles
    }

    fn point(&self, kept: u128, outer: u64) -> Point {
        let (shift, outer) = (self.shape.kept as u32, u128::from(outer));
        let (low, high) = (kept | outer << shift, outer.unbounded_shr(u128::BITS - shift));
        let mut point = Point::zero(self.shape.free() + 1);
        point.words_mut().iter_mut().zip([low, low >> 64, high]).for_each(|(word, bits)| *word = bits as u64);
        point
    }

    /// Moves to `found` those candidates that solve the whole system.
    fn confirm(&self, candidates: &mut Vec<Point>, found: &mut Vec<Point>) {
        for batch in candidates.chunks(LANE_COUNT) {
            let solutions = check::solutions_among(self.system, batch.iter().map(Point::words));
            found.extend(solutions.members().map(|lane| batch[lane].clone()));
        }
        candidates.clear();
    }
}

pub struct Sweep<'a> {
    prepared: &'a Prepared<'a>,
    chunks: Range<u64>,
}

impl Task for Sweep<'_> {
    fn advance(&mut self, cycles: u64, found: &mut Vec<Point>) -> Effort {
        let shape = self.prepared.shape;
        let mut effort = Effort::default();
        while effort.cycles < cycles && found.len() < PLENTY {
            let Some(chunk) = self.chunks.next() else { break };
            effort.cycles += shape.chunk_cycles() as u64 + self.prepared.search(chunk, 1 << shape.stepped(), found);
            effort.tried += (1 << shape.outer) / shape.chunk_count();
        }
        effort
    }

    fn is_finished(&self) -> bool {
        self.chunks.is_empty()
    }

    fn split_off(&mut self) -> Option<Self> {
        let middle = self.chunks.start.midpoint(self.chunks.end);
        (middle > self.chunks.start)
            .then(|| Sweep { prepared: self.prepared, chunks: middle..std::mem::replace(&mut self.chunks.end, middle) })
    }
}
