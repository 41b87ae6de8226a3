//! The solutions of a system, one at a time.

use super::{Effort, Outcome, Solver, TICKS_PER_SECOND};
use crate::control::Stop;
use crate::solve::engine::{Counters, Engine, Halt, Job, Search, Sink};
use crate::solve::point::Point;
use crate::solve::sat::{Formula, Progress, TABLE_VARIABLES, encode};
use crate::solve::system::Variable;

/// A search that can be put aside and taken up again. It gives one solution for each possible value of the targets.
pub struct Models {
    solver: Solver,
    variable_count: usize,
    targets: Option<Vec<Variable>>,
}

impl Models {
    pub fn new(job: Job, seed: u64) -> Result<Models, Stop> {
        Models::start(&encode(job.system, TABLE_VARIABLES)?, job.system.variable_count, job.targets, seed)
    }

    /// The points have all variables of the formula. `targets` are distinct, and in increasing order.
    pub fn of_formula(formula: &Formula, targets: &[Variable], seed: u64) -> Result<Models, Stop> {
        Models::start(formula, formula.variable_count, Some(targets), seed)
    }

    /// The first `variable_count` variables must determine the rest.
    fn start(
        formula: &Formula,
        variable_count: usize,
        targets: Option<&[Variable]>,
        seed: u64,
    ) -> Result<Models, Stop> {
        let targets = targets.filter(|targets| targets.len() < variable_count).map(<[Variable]>::to_vec);
        Ok(Models { solver: Solver::new(formula, seed)?, variable_count, targets })
    }

    /// Searches for at most about `seconds`, which are counted in ticks and may be infinite.
    pub fn advance(&mut self, seconds: f64) -> Result<Progress, Stop> {
        let tick_limit = self.solver.effort.ticks.saturating_add((seconds * TICKS_PER_SECOND) as u64);
        Ok(match self.solver.search(u64::MAX, tick_limit)? {
            Outcome::Undecided => Progress::Searching,
            Outcome::Unsatisfiable => Progress::Complete,
            Outcome::Satisfiable => {
                let point = Point::from_fn(self.variable_count, |variable| self.solver.value(variable));
                self.solver.block(self.targets.as_deref())?;
                Progress::Found(point)
            }
        })
    }

    /// The work so far, in the measure of [`Models::advance`].
    pub fn seconds(&self) -> f64 {
        self.solver.effort.ticks as f64 / TICKS_PER_SECOND
    }

    /// Adds the effort so far to `counters`.
    pub fn count(&self, counters: &mut Counters) {
        let Effort { conflicts, decisions, propagations, .. } = self.solver.effort();
        counters.add("conflicts", conflicts);
        counters.add("decisions", decisions);
        counters.add("propagations", propagations);
    }
}

pub struct Cdcl;

impl Engine for Cdcl {
    fn name(&self) -> &'static str {
        "cdcl"
    }

    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        self.search(job, f64::INFINITY, sink, counters)
    }
}

impl Search for Cdcl {
    fn search(&self, job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let mut models = Models::new(job, 0)?;
        let mut drain = || loop {
            match models.advance(patience - models.seconds())? {
                Progress::Found(point) => sink(&point)?,
                Progress::Complete => return Ok(()),
                Progress::Searching => {}
            }
            if models.seconds() >= patience {
                return Err(Halt::Unsuited("clause learning ran out of patience".into()));
            }
        };
        let outcome = drain();
        models.count(counters);
        outcome
    }
}
