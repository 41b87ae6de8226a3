//! Tells what a plan would do.

use super::candidates::{Candidates, Policy};
use super::turns::NO_SHORT_SEARCH;
use super::{Plan, Planner, Problem, Shape};
use crate::control::Stop;
use crate::solve::Report;
use crate::solve::cdcl::Cdcl;
use crate::solve::engine::Engine;

/// All but `seconds` and `parts` is about the costliest part.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub engine: &'static str,
    pub reason: String,
    /// One core's time. Clause learning has no estimate.
    pub seconds: Option<f64>,
    /// The engine that gets a turn before the chosen one.
    pub hedge: Option<&'static str>,
    /// What is left for the engine after simplification.
    pub variables: usize,
    pub equations: usize,
    pub parts: usize,
    /// Each engine's price for the complete search, the lowest first.
    pub estimates: Vec<(&'static str, f64)>,
}

impl Default for Explanation {
    fn default() -> Explanation {
        let Report { engine, reason, .. } = Report::default();
        let (seconds, estimates) = (Some(0.0), Vec::new());
        Explanation { engine, reason, seconds, hedge: None, variables: 0, equations: 0, parts: 1, estimates }
    }
}

impl Plan<'_> {
    pub fn explain(&self, wanted: usize) -> Result<Explanation, Stop> {
        match &self.0 {
            Shape::Contradiction | Shape::Free(_) => Ok(Explanation::default()),
            Shape::Search(problem, candidates) => explain_search(problem, candidates, wanted),
            Shape::Extend(_, smaller) => smaller.explain(wanted),
            Shape::Product(parts) => {
                let add = |cheaper: Explanation, part: Explanation| Explanation {
                    seconds: cheaper.seconds.zip(part.seconds).map(|(a, b)| a + b),
                    parts: cheaper.parts + part.parts,
                    ..part
                };
                let parts = parts.iter().map(|(part, _)| part.explain(wanted)).collect::<Result<Vec<_>, _>>()?;
                Ok(parts.into_iter().reduce(add).unwrap_or_default())
            }
        }
    }
}

fn explain_search(problem: &Problem, candidates: &Candidates, wanted: usize) -> Result<Explanation, Stop> {
    if let Policy::Probing(_) = candidates.policy {
        let careful = Planner::plan_carefully(problem.job(wanted))?.explain(wanted)?;
        return Ok(Explanation { hedge: careful.seconds.map(|_| Cdcl.name()), ..careful });
    }
    let gamble = candidates.gamble(wanted);
    let head_start = candidates.head_start(gamble.map_or(candidates.seconds(), |offer| offer.seconds_for(wanted)));
    let hedge = (head_start > 0.0).then_some(Cdcl.name());
    let learning = Explanation {
        engine: Cdcl.name(),
        reason: NO_SHORT_SEARCH.into(),
        seconds: None,
        variables: problem.system.variable_count,
        equations: problem.system.equations.len(),
        estimates: candidates.offers.iter().map(|offer| (offer.engine, offer.proposal.seconds)).collect(),
        ..Explanation::default()
    };
    Ok(match (&candidates.eliminated, gamble.or(candidates.offers.first())) {
        _ if head_start.is_infinite() => learning,
        (Some(plan), _) if gamble.is_none() => Explanation { hedge, ..plan.explain(wanted)? },
        (_, Some(offer)) => {
            let (reason, seconds) = (offer.proposal.reason.clone(), Some(offer.seconds_for(wanted)));
            Explanation { engine: offer.engine, reason, seconds, hedge, ..learning }
        }
        (_, None) => learning,
    })
}
