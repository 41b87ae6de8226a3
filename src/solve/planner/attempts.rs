//! The choice among the engines for one connected system, and the order in which they are tried.

use rustc_hash::FxHashSet;

use super::Problem;
use super::head_start::HeadStart;
use crate::control::{self, Stop};
use crate::solve::engine::{Engine, Halt, Job, Proposal, Search, Sink};
use crate::solve::point::Point;
use crate::solve::system::{System, Variable};
use crate::solve::{ENGINES, FALLBACK, Report};

/// Clause learning cannot be priced. On a sparse system it is preferred to any search that takes longer than this.
const FALLBACK_SECONDS: f64 = 30.0;
/// How many times its estimate a search may take before the next one is tried.
const OVERRUN: f64 = 8.0;
const LEAST_PATIENCE_SECONDS: f64 = 0.05;
/// Before a search longer than this, clause learning has a head start.
const LONG_SECONDS: f64 = 0.5;

struct Attempt<'a> {
    engine: &'static str,
    reason: &'a str,
    search: &'a dyn Search,
    patience: f64,
}

impl<'a> Attempt<'a> {
    fn new((engine, proposal): &'a (&'static str, Proposal), patience: f64) -> Attempt<'a> {
        Attempt { engine, reason: &proposal.reason, search: &*proposal.search, patience }
    }
}

pub struct Candidates {
    /// The cheapest complete search first.
    proposals: Vec<(&'static str, Proposal)>,
    /// Runs when no proposal is good enough, or all have given up. It comes with the reason to report.
    fallback: Option<(&'static dyn Engine, &'static str)>,
    /// The longest search that is started.
    ceiling: f64,
}

impl Candidates {
    /// Asks every engine for its price.
    pub fn new(job: Job, most_seconds: Option<f64>) -> Result<Candidates, Stop> {
        let ceiling = most_seconds.unwrap_or(if is_dense(job.system) { f64::INFINITY } else { FALLBACK_SECONDS });
        let mut proposals = Vec::new();
        let mut to_beat = most_seconds.unwrap_or(f64::INFINITY);
        for engine in ENGINES {
            if let Some(proposal) = engine.propose(job, to_beat)? {
                to_beat = to_beat.min(proposal.seconds);
                proposals.push((engine.name(), proposal));
            }
        }
        proposals.sort_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        let fallback = most_seconds.is_none().then_some((FALLBACK, "no search is short enough"));
        Ok(Candidates { proposals, fallback, ceiling })
    }

    /// An engine that is done within `seconds` and needs no planning, if there is one.
    pub fn instant(job: Job, seconds: f64) -> Result<Option<Candidates>, Stop> {
        for engine in ENGINES {
            if let Some(proposal) = engine.propose(job, 0.0)?.filter(|proposal| proposal.seconds <= seconds) {
                let proposals = vec![(engine.name(), proposal)];
                return Ok(Some(Candidates { proposals, fallback: None, ceiling: f64::INFINITY }));
            }
        }
        Ok(None)
    }

    pub fn forced(engine: &'static dyn Engine) -> Candidates {
        Candidates { proposals: Vec::new(), fallback: Some((engine, "it was asked for")), ceiling: f64::INFINITY }
    }

    pub fn seconds(&self) -> f64 {
        let cheapest = self.proposals.first().map_or(f64::INFINITY, |(_, proposal)| proposal.seconds);
        if self.fallback.is_some() { cheapest.min(self.ceiling) } else { cheapest }
    }

    /// The searches to try before the fallback.
    fn attempts(&self, wanted: usize) -> Vec<Attempt<'_>> {
        let complete = self.proposals.first().filter(|(_, proposal)| proposal.seconds <= self.ceiling);
        // Where solutions abound, a search that could never finish may have enough of them at once.
        let until_enough = |(_, it): &(_, Proposal)| it.seconds * (wanted as f64 / it.solutions).min(1.0);
        let gamble =
            self.proposals.iter().min_by(|a, b| until_enough(a).total_cmp(&until_enough(b))).filter(|gamble| {
                OVERRUN * until_enough(gamble) < self.seconds().min(self.ceiling)
                    && complete.is_none_or(|(name, _)| *name != gamble.0)
            });
        let mut attempts = Vec::new();
        // A head start is wasted on a dense system, which is one that has no ceiling.
        if let Some(first) = gamble.or(complete).filter(|_| self.fallback.is_some() && self.ceiling.is_finite()) {
            // A short search goes before it, but sampling can miss a large subtree, so not for long.
            let is_short = until_enough(first) <= LONG_SECONDS;
            if is_short {
                attempts.push(Attempt::new(first, 2.0 * until_enough(first) + LONG_SECONDS / 2.0));
            }
            let reason = "it finished in its head start over a long search";
            let patience = if is_short { self.ceiling } else { until_enough(first) } / OVERRUN;
            attempts.push(Attempt { engine: FALLBACK.name(), reason, search: &HeadStart, patience });
        }
        attempts.extend(gamble.map(|it| Attempt::new(it, OVERRUN * until_enough(it) + LEAST_PATIENCE_SECONDS)));
        attempts.extend(complete.map(|it| Attempt::new(it, 2.0 * self.ceiling + LEAST_PATIENCE_SECONDS)));
        attempts
    }

    /// Gives `sink` solutions that differ on the targets, whichever engines they come from.
    pub fn run(&self, problem: &Problem, wanted: usize, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
        let job = problem.job(wanted);
        let attempts = self.attempts(wanted);
        let may_repeat = job.targets.is_some() || attempts.iter().any(|attempt| attempt.patience.is_finite());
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
        for Attempt { engine, reason, search, patience } in attempts {
            (report.engine, report.reason) = (engine, reason.into());
            match search.search(job, patience, sink, &mut report.counters) {
                Err(Halt::Unsuited(_)) => {}
                outcome => return outcome,
            }
        }
        let (engine, reason) = self.fallback.ok_or_else(|| Halt::Unsuited("no search is short enough".into()))?;
        (report.engine, report.reason) = (engine.name(), reason.into());
        engine.run(job, sink, &mut report.counters)
    }
}

/// Whether the equations have so many products that clause learning is slower than trying every point.
fn is_dense(system: &System) -> bool {
    let is_product = |monomial: &&[Variable]| monomial.len() > 1;
    let products = system.equations.iter().flat_map(|equation| equation.monomials()).filter(is_product).count();
    products >= 2 * system.variable_count * system.equations.len()
}
