//! Hedging: the searches and clause learning take turns on one connected system, until one of them is done.
//!
//! Turns are measured in counted work and never by the clock, so every run takes the same ones.

use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::FxHashSet;

use super::candidates::{Candidates, OVERRUN, Offer, Policy};
use super::{Demand, Planner, Problem};
use crate::control;
use crate::solve::Report;
use crate::solve::cdcl::{Cdcl, Models};
use crate::solve::engine::{Engine, Halt, Job, Sink};
use crate::solve::point::Point;
use crate::solve::sat::Progress;

const LEAST_PATIENCE_SECONDS: f64 = 0.05;
/// A search starts afresh in each turn. With turns that grow so fast, the lost ones add up to a third of the last.
const GROWTH: f64 = 4.0;
pub const NO_SHORT_SEARCH: &str = "no search is short enough";

/// Breaks with the outcome of the solve, or continues when the turn is over.
type Turn = ControlFlow<Result<(), Halt>>;

impl Candidates {
    /// Gives `sink` solutions that differ on the targets, whichever engines they come from.
    pub fn run(&self, problem: &Problem, demand: Demand, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
        let job = problem.job(demand.wanted);
        let may_repeat = job.targets.is_some() || !matches!(self.policy, Policy::Forced(_) | Policy::Instant);
        let mask = Point::from_fn(job.system.variable_count, |variable| job.is_target(variable));
        let mut seen = FxHashSet::default();
        let sink = &mut |point: &Point| {
            if may_repeat {
                let mut projection = point.clone();
                projection.words_mut().iter_mut().zip(mask.words()).for_each(|(word, mask)| *word &= mask);
                if seen.len() == seen.capacity() {
                    control::reserve::<Point>(2 * seen.len())?;
                }
                if !seen.insert(projection) {
                    return Ok(());
                }
            }
            sink(point)
        };
        let mut turns = Turns { job, report, sink, learner: None };
        let outcome = turns.take(self, demand);
        if let Some(learner) = &turns.learner {
            learner.count(&mut turns.report.counters);
        }
        outcome.break_value().unwrap_or_else(|| Err(Halt::Unsuited(NO_SHORT_SEARCH.into())))
    }
}

struct Turns<'a, 'b> {
    job: Job<'a>,
    report: &'a mut Report,
    sink: &'a mut Sink<'b>,
    /// Clause learning goes on where its last turn ended.
    learner: Option<Models>,
}

impl Turns<'_, '_> {
    fn take(&mut self, candidates: &Candidates, demand: Demand) -> Turn {
        match candidates.policy {
            Policy::Forced(engine) => {
                self.announce(engine.name(), "it was asked for");
                Break(engine.run(self.job, self.sink, &mut self.report.counters))
            }
            Policy::Instant => self.search(&candidates.offers[0], f64::INFINITY),
            Policy::Bounded(seconds) => {
                self.gamble(candidates, demand)?;
                let mut affordable = candidates.offers.iter().take_while(|offer| offer.proposal.seconds <= seconds);
                affordable.try_for_each(|offer| self.search(offer, 2.0 * seconds + LEAST_PATIENCE_SECONDS))
            }
            Policy::Probing(seconds) => {
                self.learn(seconds)?;
                let plan = Planner::plan_carefully(self.job).map_err(Halt::from);
                Break(plan.and_then(|plan| plan.run(demand, self.report, self.sink)))
            }
            Policy::Hedged { is_dense } => {
                self.gamble(candidates, demand)?;
                let estimate = candidates.seconds();
                self.learn(candidates.head_start(estimate))?;
                if let Some(plan) = &candidates.eliminated {
                    return Break(plan.run(demand, self.report, self.sink));
                }
                let mut patience = OVERRUN * estimate + LEAST_PATIENCE_SECONDS;
                loop {
                    for offer in candidates.offers.iter().take_while(|offer| offer.proposal.seconds <= patience) {
                        self.search(offer, patience)?;
                    }
                    self.learn(if is_dense { patience / OVERRUN } else { patience })?;
                    patience *= GROWTH;
                }
            }
        }
    }

    fn announce(&mut self, engine: &'static str, reason: &str) {
        (self.report.engine, self.report.reason) = (engine, reason.into());
    }

    fn gamble(&mut self, candidates: &Candidates, demand: Demand) -> Turn {
        let wanted =
            if demand.is_lazy && candidates.head_start(candidates.seconds()) > 0.0 { 1 } else { demand.wanted };
        let Some(offer) = candidates.gamble(wanted) else { return Continue(()) };
        let estimate = offer.seconds_for(wanted);
        self.learn(candidates.head_start(estimate))?;
        self.search(offer, OVERRUN * estimate + LEAST_PATIENCE_SECONDS)
    }

    fn search(&mut self, offer: &Offer, patience: f64) -> Turn {
        self.announce(offer.engine, &offer.proposal.reason);
        match offer.proposal.search.search(self.job, patience, self.sink, &mut self.report.counters) {
            Err(Halt::Unsuited(_)) => Continue(()),
            outcome => Break(outcome),
        }
    }

    fn learn(&mut self, seconds: f64) -> Turn {
        if seconds == 0.0 {
            return Continue(());
        }
        let reason = if seconds.is_finite() { "it finished first, in turns with a search" } else { NO_SHORT_SEARCH };
        self.announce(Cdcl.name(), reason);
        match self.learn_completely(seconds) {
            Ok(false) => Continue(()),
            outcome => Break(outcome.map(drop)),
        }
    }

    /// Whether so much more work has completed the search.
    fn learn_completely(&mut self, seconds: f64) -> Result<bool, Halt> {
        let learner = match &mut self.learner {
            Some(learner) => learner,
            unstarted => unstarted.insert(Models::new(self.job, 0)?),
        };
        let end = learner.seconds() + seconds;
        while learner.seconds() < end {
            control::check()?;
            match learner.advance(end - learner.seconds())? {
                Progress::Searching => break,
                Progress::Found(point) => (self.sink)(&point)?,
                Progress::Complete => return Ok(true),
            }
        }
        Ok(false)
    }
}
