//! Exhaustive search, for any degree.
//!
//! Sixteen sums of the equations are evaluated at every point, in blocks of 2¹³ points that share the values of all
//! but the lowest variables. The few points where all sixteen vanish are then checked against the whole system.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod block;
mod coefficients;

use std::ops::Range;

use self::block::{BLOCK_VARIABLES, ROW_COUNT, Row};
use self::coefficients::Coefficients;
use super::check;
use super::engine::{Counters, Engine, Halt, Job, Proposal, Search, Sink};
use super::lanes::LANE_COUNT;
use super::point::Point;
use super::schedule::{self, Effort, PLENTY, SECONDS_PER_CYCLE, Task};
use super::system::System;
use crate::algebra::processor::Processor;
use crate::control::{Measure, Meter, Stop};

const MOST_VARIABLES: usize = 64;
const AFFINE_BLOCK_CYCLES: u64 = 550;
const GENERAL_BLOCK_CYCLES: u64 = 4000;
const CANDIDATE_CYCLES: u64 = 100;
const MONOMIAL_CYCLES: u64 = 20;

/// Uses the given processor's instructions, or by default the best that there are.
#[derive(Clone, Copy)]
pub struct Enumerate(pub Option<Processor>);

impl Engine for Enumerate {
    fn name(&self) -> &'static str {
        "enumerate"
    }

    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        self.search(job, f64::INFINITY, sink, counters)
    }

    fn propose(&self, job: Job, _to_beat: f64) -> Result<Option<Proposal>, Stop> {
        let (variables, equations) = (job.system.variable_count, job.system.equations.len());
        if variables > MOST_VARIABLES {
            return Ok(None);
        }
        let points = (variables as f64).exp2();
        let block_cycles = if job.system.degree() <= 2 { AFFINE_BLOCK_CYCLES } else { GENERAL_BLOCK_CYCLES };
        let cycles = (points / f64::from(1 << BLOCK_VARIABLES)).ceil() * block_cycles as f64
            + points / (equations.min(16) as f64).exp2() * CANDIDATE_CYCLES as f64
            + job.system.monomial_count() as f64 * MONOMIAL_CYCLES as f64;
        Ok(Some(Proposal {
            seconds: cycles * SECONDS_PER_CYCLE,
            solutions: points / (equations as f64).exp2(),
            reason: format!("there are only 2^{variables} points"),
            search: Box::new(*self),
        }))
    }
}

impl Search for Enumerate {
    fn search(&self, job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let variables = job.system.variable_count;
        if variables > MOST_VARIABLES {
            let reason =
                format!("exhaustive search takes at most {MOST_VARIABLES} variables, and there are {variables}");
            return Err(Halt::Unsuited(reason));
        }
        let processor = self.0.unwrap_or_else(Processor::detect);
        let sweep = Sweep {
            system: job.system,
            coefficients: &Coefficients::new(job.system, processor)?,
            processor,
            blocks: 0..1 << variables.saturating_sub(BLOCK_VARIABLES),
        };
        let mut effort = Effort::default();
        let meter =
            Meter::start_if(variables > 2 * BLOCK_VARIABLES, self.name(), Measure::Total((variables as f64).exp2()));
        let outcome = schedule::run(sweep, patience, sink, &mut effort, &|so_far| meter.set(so_far.tried));
        counters.add("points", effort.tried);
        outcome
    }
}

/// The search of a range of blocks, in increasing order of the points as numbers.
struct Sweep<'a> {
    system: &'a System,
    coefficients: &'a Coefficients,
    processor: Processor,
    blocks: Range<u64>,
}

impl Sweep<'_> {
    /// Appends to `found` those candidates that solve the whole system.
    fn confirm(&self, candidates: &mut Vec<u64>, found: &mut Vec<Point>) {
        for batch in candidates.chunks(LANE_COUNT) {
            for lane in check::solutions_among(self.system, batch.chunks(1)).members() {
                let mut point = Point::zero(self.system.variable_count);
                point.words_mut().fill(batch[lane]);
                found.push(point);
            }
        }
        candidates.clear();
    }

    #[inline(always)]
    fn sweep(&mut self, cycles: u64, found: &mut Vec<Point>) -> Effort {
        let coefficients = self.coefficients;
        let block_size = 1 << self.system.variable_count.min(BLOCK_VARIABLES);
        let mut rows = coefficients.rows_at(self.blocks.start);
        let mut table = Vec::new();
        let mut candidates = Vec::new();
        let mut effort = Effort::default();
        // Taking up the search costs time for each coefficient, which the slice has to be worth.
        let cycles = cycles.max(32 * rows.len() as u64);
        while effort.cycles < cycles && found.len() < PLENTY {
            let Some(block) = self.blocks.next() else { break };
            let before = candidates.len();
            let note = |offset| candidates.push(block << BLOCK_VARIABLES | offset as u64);
            if let Some(fixed_part) = coefficients.fixed_part() {
                block::find_zeros(self.processor, fixed_part, &block::affine_part(&rows), block_size, note);
                effort.cycles += AFFINE_BLOCK_CYCLES;
            } else {
                table.clear();
                table.extend_from_slice(&rows[..ROW_COUNT]);
                let table = table.first_chunk_mut().expect("the table has just been filled");
                block::evaluate(self.processor, table);
                block::find_zeros(self.processor, table, &[Row::ZERO; _], block_size, note);
                effort.cycles += GENERAL_BLOCK_CYCLES;
            }
            effort.cycles += (candidates.len() - before) as u64 * CANDIDATE_CYCLES;
            effort.cycles += coefficients.step_past(block, &mut rows);
            effort.tried += block_size as u64;
            if candidates.len() >= LANE_COUNT - 8 {
                self.confirm(&mut candidates, found);
            }
        }
        self.confirm(&mut candidates, found);
        effort
    }
}

impl Task for Sweep<'_> {
    fn advance(&mut self, cycles: u64, found: &mut Vec<Point>) -> Effort {
        self.processor.run(
            #[inline(always)]
            || self.sweep(cycles, found),
        )
    }

    fn is_finished(&self) -> bool {
        self.blocks.is_empty()
    }

    fn split_off(&mut self) -> Option<Self> {
        let Range { start, end } = self.blocks;
        (end - start >= 256).then(|| {
            self.blocks.end = start.midpoint(end);
            Sweep { blocks: self.blocks.end..end, ..*self }
        })
    }
}
