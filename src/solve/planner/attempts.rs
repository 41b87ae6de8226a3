//! The choice among the engines for one connected system, and the order in which they are tried.

use rustc_hash::FxHashSet;

use super::Problem;
use crate::control::{self, Stop};
use crate::solve::engine::{Engine, Halt, Job, Proposal, Sink};
use crate::solve::point::Point;
use crate::solve::system::{System, Variable};
use crate::solve::{ENGINES, FALLBACK, Report};

/// Clause learning cannot be priced. On a sparse system it is preferred to any search that takes longer than this.
const FALLBACK_SECONDS: f64 = 30.0;
/// How many times its estimate a search may take before the next one is tried.
const OVERRUN: f64 = 8.0;
const LEAST_PATIENCE_SECONDS: f64 = 0.05;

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

    /// The searches to try before the fallback, each with its patience in seconds.
    fn attempts(&self, wanted: usize) -> Vec<(&(&'static str, Proposal), f64)> {
        let complete = self.proposals.first().filter(|(_, proposal)| proposal.seconds <= self.ceiling);
        // Where solutions abound, a search that could never finish may have enough of them at once.
        let until_enough = |proposal: &Proposal| proposal.seconds * (wanted as f64 / proposal.solutions).min(1.0);
        let gamble = self.proposals.iter().min_by(|a, b| until_enough(&a.1).total_cmp(&until_enough(&b.1)));
        let gamble = gamble.filter(|(name, proposal)| {
            OVERRUN * until_enough(proposal) < self.seconds().min(self.ceiling)
                && complete.is_none_or(|(other, _)| other != name)
        });
        let gamble = gamble.map(|entry| (entry, OVERRUN * until_enough(&entry.1) + LEAST_PATIENCE_SECONDS));
        gamble
            .into_iter()
            .chain(complete.map(|entry| (entry, OVERRUN * self.ceiling + LEAST_PATIENCE_SECONDS)))
            .collect()
    }

    /// Gives `sink` solutions that differ on the targets, whichever engines they come from.
    pub fn run(&self, problem: &Problem, wanted: usize, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
        let job = problem.job(wanted);
        let attempts = self.attempts(wanted);
        let may_repeat = job.targets.is_some() || attempts.iter().any(|(_, patience)| patience.is_finite());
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
        for ((name, proposal), patience) in attempts {
            (report.engine, report.reason) = (name, proposal.reason.clone());
            match proposal.search.search(job, patience, sink, &mut report.counters) {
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
