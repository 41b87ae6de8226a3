//! The ways to solve one connected system, with their prices.

use super::{Plan, Problem, Shape};
use crate::control::Stop;
use crate::solve::ENGINES;
use crate::solve::engine::{Engine, Job, Proposal};
use crate::solve::system::{System, Variable};

/// How many times its estimate a search may take before something else is tried.
pub const OVERRUN: f64 = 8.0;
/// Before a search longer than this, clause learning has a head start.
const LONG_SECONDS: f64 = 0.5;
/// Clause learning cannot be priced. On a sparse system it is the likelier to win against a search longer than this.
const DOUBTFUL_SECONDS: f64 = 30.0;
/// Nobody waits for a search longer than this.
const HOPELESS_SECONDS: f64 = 1e7;

#[derive(Clone, Copy)]
pub enum Policy {
    /// This engine runs, and no other.
    Forced(&'static dyn Engine),
    /// The one proposal is over at once.
    Instant,
    /// No search is started that is longer than so many seconds, and the solve fails instead.
    Bounded(f64),
    /// Clause learning works for so many seconds before the system is planned with care.
    Probing(f64),
    /// Searches take turns with clause learning, which gets little time on a dense system.
    Hedged { is_dense: bool },
}

pub struct Offer {
    pub engine: &'static str,
    pub proposal: Proposal,
}

impl Offer {
    /// The estimated time until it has so many solutions, or has shown that there are fewer.
    pub fn seconds_for(&self, wanted: usize) -> f64 {
        self.proposal.seconds * (wanted as f64 / self.proposal.solutions).min(1.0)
    }
}

pub struct Candidates {
    /// The cheapest complete search first.
    pub offers: Vec<Offer>,
    /// A cheaper plan that eliminates variables first. Clause learning still prefers the short equations.
    pub eliminated: Option<Box<Plan<'static>>>,
    pub policy: Policy,
}

impl Candidates {
    /// Asks every engine for its price. They take little trouble over a search that is longer than `to_beat`.
    pub fn new(job: Job, policy: Policy, mut to_beat: f64) -> Result<Candidates, Stop> {
        let mut offers = Vec::new();
        for engine in ENGINES {
            if let Some(proposal) = engine.propose(job, to_beat)?.filter(|proposal| proposal.seconds.is_finite()) {
                to_beat = to_beat.min(proposal.seconds);
                offers.push(Offer { engine: engine.name(), proposal });
            }
        }
        offers.sort_by(|a, b| a.proposal.seconds.total_cmp(&b.proposal.seconds));
        Ok(Candidates { offers, eliminated: None, policy })
    }

    /// An engine that is done within `seconds` and needs no planning, if there is one.
    pub fn instant(job: Job, seconds: f64) -> Result<Option<Candidates>, Stop> {
        for engine in ENGINES {
            if let Some(proposal) = engine.propose(job, 0.0)?.filter(|proposal| proposal.seconds <= seconds) {
                let offers = vec![Offer { engine: engine.name(), proposal }];
                return Ok(Some(Candidates { offers, eliminated: None, policy: Policy::Instant }));
            }
        }
        Ok(None)
    }

    pub fn forced(engine: &'static dyn Engine) -> Candidates {
        Candidates { offers: Vec::new(), eliminated: None, policy: Policy::Forced(engine) }
    }

    /// The price of the cheapest complete search.
    pub fn seconds(&self) -> f64 {
        let direct = || self.offers.first().map_or(f64::INFINITY, |offer| offer.proposal.seconds);
        self.eliminated.as_ref().map_or_else(direct, |plan| plan.seconds())
    }

    /// Keeps a plan with fewer variables if it is the cheapest so far.
    pub fn consider(&mut self, plan: Option<Plan<'static>>) {
        if let Some(plan) = plan.filter(|plan| plan.seconds() < self.seconds()) {
            self.eliminated = Some(Box::new(plan));
        }
    }

    pub fn into_plan(mut self, problem: Problem<'_>) -> Plan<'_> {
        let needs_no_hedge = self.seconds() <= LONG_SECONDS || !self.is_sparse();
        match self.eliminated.take_if(|_| needs_no_hedge) {
            Some(plan) => *plan,
            None => Plan(Shape::Search(problem, self)),
        }
    }

    pub fn is_sparse(&self) -> bool {
        matches!(self.policy, Policy::Hedged { is_dense: false })
    }

    /// Where solutions abound, a search that could never finish may have enough of them at once.
    pub fn gamble(&self, wanted: usize) -> Option<&Offer> {
        let limit = match self.policy {
            Policy::Bounded(seconds) => seconds,
            _ if self.is_sparse() => DOUBTFUL_SECONDS,
            _ => f64::INFINITY,
        };
        let quickest = self.offers.iter().min_by(|a, b| a.seconds_for(wanted).total_cmp(&b.seconds_for(wanted)));
        quickest.filter(|offer| OVERRUN * offer.seconds_for(wanted) < self.seconds().min(limit))
    }

    /// The work that clause learning gets before a search with this estimate.
    pub fn head_start(&self, seconds: f64) -> f64 {
        match self.policy {
            _ if seconds <= LONG_SECONDS => 0.0,
            Policy::Hedged { .. } if seconds.is_infinite() => f64::INFINITY,
            Policy::Hedged { is_dense: false } if seconds > HOPELESS_SECONDS => f64::INFINITY,
            Policy::Hedged { is_dense: false } if seconds > DOUBTFUL_SECONDS => seconds / 2.0,
            Policy::Hedged { is_dense: false } => seconds / OVERRUN,
            Policy::Hedged { is_dense: true } if seconds > DOUBTFUL_SECONDS => LONG_SECONDS,
            _ => 0.0,
        }
    }
}

/// Whether the equations have so many products that clause learning is slower than trying every point.
pub fn is_dense(system: &System) -> bool {
    let is_product = |monomial: &&[Variable]| monomial.len() > 1;
    let products = system.equations.iter().flat_map(|equation| equation.monomials()).filter(is_product).count();
    let nonlinear = system.equations.iter().filter(|equation| equation.degree() > 1).count();
    products >= 2 * system.variable_count * nonlinear.max(1)
}
