//! Faugère's F4 in a Boolean ring.
//!
//! A round takes the pairs of the lowest degree. `symbolic` writes them as the rows of a sparse matrix, and adds a pivot
//! row for each monomial that the basis can reduce. `sparse` clears those columns, and `dense` brings what is left to
//! echelon form, whose rows are the new polynomials.

mod dense;
pub mod estimate;
mod sparse;
mod symbolic;

use std::rc::Rc;

use self::dense::Elimination;
use self::symbolic::{Matrix, Preprocessor};
use super::numbering::Term;
use super::pairs::{Agenda, Task};
use super::reduce::{Pace, Reducer};
use super::{Log, completion};
use crate::algebra::boolean::TermOrder;
use crate::control::Meter;
use crate::solve::engine::Halt;

/// The most pairs in a round. Where the order eliminates, each new polynomial can spare much work, so rounds are short.
const MOST_PAIRS: usize = 1 << 16;
const MOST_PAIRS_IN_ELIMINATION: usize = 1 << 9;

/// What one round did.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    pub degree: usize,
    pub pairs: usize,
    pub rows: usize,
    pub columns: usize,
    pub new_polynomials: usize,
}

/// The operations on words that are still allowed, counted alike on every machine.
#[derive(Clone, Copy, Default)]
pub struct Allowance(pub Option<u64>);

impl Allowance {
    fn spend(&mut self, work: usize) -> Result<(), Halt> {
        if let Some(left) = &mut self.0 {
            *left = left
                .checked_sub(work as u64)
                .ok_or_else(|| Halt::Unsuited("F4 needs more work than it was allowed".into()))?;
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct F4 {
    pub allowance: Allowance,
    /// The highest degree of a round that gave a new polynomial.
    pub solving_degree: usize,
    rounds: usize,
    preprocessor: Preprocessor,
    unfinished: Option<Unfinished>,
}

struct Unfinished {
    degree: usize,
    tasks: Vec<Task>,
    matrix: Matrix,
    elimination: Elimination,
}

impl F4 {
    /// New irreducible polynomials in increasing order of leading monomials, or `None` once the agenda is empty.
    pub fn round(
        &mut self,
        reducer: &mut Reducer,
        agenda: &mut Agenda,
        pace: &mut Pace,
        log: &mut Log,
        meter: &Meter,
    ) -> Result<Option<Vec<Rc<[Term]>>>, Halt> {
        if self.unfinished.is_none() {
            self.rounds += 1;
            meter.describe(format_args!("round {}, building the matrix", self.rounds));
            self.unfinished = self.begin(reducer, agenda, pace)?;
        }
        let Some(Unfinished { degree, matrix, elimination, .. }) = &mut self.unfinished else { return Ok(None) };
        let (rows, columns) = (matrix.pivots.len() + matrix.rows.len(), matrix.column_count());
        meter.describe(format_args!("round {}, degree {degree}, {rows} x {columns}", self.rounds));
        let held = reducer.bytes() + matrix.bytes();
        let has_fallen = |column: usize| reducer.factors(matrix.standard_terms[column]).len() < *degree;
        let stops_early = |column| is_graded(reducer.order) && has_fallen(column);
        elimination.run(matrix, &stops_early, &mut self.allowance, &mut |bytes| pace(held + bytes))?;

        let Some(Unfinished { degree, mut tasks, matrix, elimination }) = self.unfinished.take() else {
            return Ok(None);
        };
        let pairs = matrix.rows_needed.partition_point(|&rows| rows <= elimination.rows_done);
        agenda.put_back(degree, tasks.split_off(pairs));
        let found = completion::polynomials(&elimination.echelon, elimination.rank(), &matrix.standard_terms)?;
        if !found.is_empty() {
            self.solving_degree = self.solving_degree.max(degree);
        }
        let (rows, columns) = (matrix.pivots.len() + elimination.rows_done, matrix.column_count());
        log.round(Round { degree, pairs, rows, columns, new_polynomials: found.len() });

        // Polynomials whose degree fell usually make the others redundant, so those wait, and form no pairs yet.
        let (fallen, others): (Vec<_>, Vec<_>) = found.into_iter().partition(|terms| reducer.degree(terms) < degree);
        if fallen.is_empty() {
            return Ok(Some(others));
        }
        others.into_iter().for_each(|terms| agenda.add(reducer.degree(&terms), Task::Generator(terms)));
        Ok(Some(fallen))
    }

    fn begin(
        &mut self,
        reducer: &mut Reducer,
        agenda: &mut Agenda,
        pace: &mut Pace,
    ) -> Result<Option<Unfinished>, Halt> {
        let most = if is_graded(reducer.order) { MOST_PAIRS } else { MOST_PAIRS_IN_ELIMINATION };
        while let Some((degree, tasks)) = agenda.take(most, &reducer.divisors) {
            if tasks.is_empty() {
                continue;
            }
            let tasks = scattered(tasks);
            return match self.preprocessor.matrix(reducer, &tasks, &mut self.allowance, pace) {
                Ok(matrix) => Ok(Some(Unfinished { degree, tasks, elimination: Elimination::new(&matrix)?, matrix })),
                Err(halt) => {
                    agenda.put_back(degree, tasks);
                    Err(halt)
                }
            };
        }
        Ok(None)
    }
}

pub fn is_graded(order: &TermOrder) -> bool {
    !matches!(order, TermOrder::Lex | TermOrder::Blocks(_))
}

/// Neighbouring pairs share most of their monomials. Spread out, the first few already have nearly full rank.
fn scattered(tasks: Vec<Task>) -> Vec<Task> {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    let mut keyed: Vec<_> = (0u32..).map(|index| index.wrapping_mul(GOLDEN_RATIO)).zip(tasks).collect();
    keyed.sort_unstable_by_key(|(key, _)| *key);
    keyed.into_iter().map(|(_, task)| task).collect()
}
