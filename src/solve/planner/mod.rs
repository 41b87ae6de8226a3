//! Decides how a system is solved. A [`Plan`] is a tree of simplifications with engines at its leaves, and is made
//! without solving anything.

mod candidates;
mod execute;
mod explain;
mod turns;

use std::borrow::Cow;

pub use self::candidates::is_dense;
use self::candidates::{Candidates, Policy};
pub use self::execute::Demand;
pub use self::explain::Explanation;
use super::engine::{Engine, Job};
use super::simplify::{self, Extension};
use super::system::{Equation, System, Variable};
use crate::control::{self, Stop};

/// A search this short is over before simplifying could pay.
const INSTANT_SECONDS: f64 = 3e-4;
/// Careful planning can take longer than clause learning does. So a sparse system is first priced in haste, as if a
/// search of this length were known, and is probed by clause learning unless that finds a short search.
const HASTY_SECONDS: f64 = 0.2;
const SHORT_SECONDS: f64 = 0.05;
const MOST_PROBING_SECONDS: f64 = 0.1;
/// What a probe costs before it starts, which on a large system is more than the probe itself.
const ENCODING_SECONDS_PER_MONOMIAL: f64 = 1e-6;
const MOST_ELIMINATION_ROUNDS: u32 = 4;
const MOST_ELIMINATION_SECONDS: f64 = 1.0;
/// ElimLin is tried only against a search that is longer than this.
const ELIMLIN_WORTHY_SECONDS: f64 = 0.02;
/// Less on a sparse system, where clause learning is waiting.
const MOST_ELIMLIN_SECONDS: f64 = 10.0;
const MOST_SPARSE_ELIMLIN_SECONDS: f64 = 0.25;
const MOST_ELIMLIN_ROUNDS: u32 = 64;

/// A system, and the variables whose values matter.
struct Problem<'a> {
    system: Cow<'a, System>,
    targets: Option<Vec<Variable>>,
}

impl<'a> Problem<'a> {
    fn new(job: Job<'a>) -> Problem<'a> {
        let targets = job.targets.filter(|targets| targets.len() < job.system.variable_count);
        Problem { system: Cow::Borrowed(job.system), targets: targets.map(<[Variable]>::to_vec) }
    }

    fn job(&self, wanted: usize) -> Job<'_> {
        Job { system: &self.system, targets: self.targets.as_deref(), wanted }
    }

    /// The problem for a smaller system, whose variables have these numbers here.
    fn narrowed(&self, system: System, variables: &[Variable]) -> Problem<'static> {
        let job = self.job(usize::MAX);
        let targets = (0..).zip(variables).filter(|&(_, &old)| job.is_target(old)).map(|(new, _)| new);
        let targets = Some(targets.collect::<Vec<_>>()).filter(|targets| targets.len() < variables.len());
        Problem { system: Cow::Owned(system), targets }
    }
}

pub struct Plan<'a>(Shape<'a>);

enum Shape<'a> {
    Contradiction,
    /// There are no equations.
    Free(Problem<'a>),
    Search(Problem<'a>, Candidates),
    Extend(Extension, Box<Plan<'a>>),
    /// Independent parts with their variables, the cheapest first.
    Product(Vec<(Plan<'a>, Vec<Variable>)>),
}

impl<'a> Plan<'a> {
    /// The best plan found. With `most_seconds` it has no engine that might run much longer, and fails instead.
    pub fn new(job: Job<'a>, most_seconds: Option<f64>) -> Result<Plan<'a>, Stop> {
        Planner::new(most_seconds).plan(Problem::new(job))
    }

    /// The plan for the solutions in which some targets have the values in `cube`, for an engine or the best one.
    pub fn within(
        cube: &[(Variable, bool)],
        job: Job<'a>,
        engine: Option<&'static dyn Engine>,
    ) -> Result<Plan<'a>, Stop> {
        let plan = |problem| match engine {
            Some(engine) => Ok(Plan(Shape::Search(problem, Candidates::forced(engine)))),
            None => Planner::new(None).plan(problem),
        };
        let whole = Problem::new(job);
        if cube.is_empty() {
            return plan(whole);
        }
        let (system, extension) = simplify::fix(job.system, cube)?;
        let smaller = plan(whole.narrowed(system, &extension.kept))?;
        Ok(Plan(Shape::Extend(extension, Box::new(smaller))))
    }

    /// The estimated time of one core for the whole search, were clause learning of no help. It may be infinite.
    pub fn seconds(&self) -> f64 {
        match &self.0 {
            Shape::Contradiction | Shape::Free(_) => 0.0,
            Shape::Search(_, candidates) => candidates.seconds(),
            Shape::Extend(_, smaller) => smaller.seconds(),
            Shape::Product(parts) => parts.iter().map(|(part, _)| part.seconds()).sum(),
        }
    }
}

#[derive(Clone, Copy)]
struct Planner {
    most_seconds: Option<f64>,
    elimination_rounds: u32,
    may_probe: bool,
    /// A plan that is no cheaper than this is of no use.
    to_beat: f64,
}

impl Planner {
    fn new(most_seconds: Option<f64>) -> Planner {
        Planner {
            most_seconds,
            elimination_rounds: MOST_ELIMINATION_ROUNDS,
            may_probe: true,
            to_beat: most_seconds.unwrap_or(f64::INFINITY),
        }
    }

    /// The plan for a connected system that has been probed in vain.
    fn plan_carefully(job: Job) -> Result<Plan, Stop> {
        Planner { may_probe: false, ..Planner::new(None) }.plan_connected(Problem::new(job))
    }

    fn plan<'a>(self, problem: Problem<'a>) -> Result<Plan<'a>, Stop> {
        let job = problem.job(usize::MAX);
        if job.system.equations.iter().any(Equation::is_one) {
            return Ok(Plan(Shape::Contradiction));
        }
        if job.system.equations.is_empty() {
            return Ok(Plan(Shape::Free(problem)));
        }
        if let Some(candidates) = Candidates::instant(job, INSTANT_SECONDS)? {
            return Ok(Plan(Shape::Search(problem, candidates)));
        }
        let Some((system, extension)) = simplify::shorten(job)? else { return self.plan_parts(problem) };
        let smaller = self.plan_parts(problem.narrowed(system, &extension.kept))?;
        Ok(Plan(Shape::Extend(extension, Box::new(smaller))))
    }

    fn plan_parts<'a>(self, problem: Problem<'a>) -> Result<Plan<'a>, Stop> {
        if problem.system.equations.iter().any(Equation::is_one) {
            return Ok(Plan(Shape::Contradiction));
        }
        let Some(parts) = simplify::split(&problem.system) else { return self.plan_connected(problem) };
        let mut plans = Vec::with_capacity(parts.len());
        for (system, variables) in parts {
            control::check()?;
            plans.push((self.plan_connected(problem.narrowed(system, &variables))?, variables));
        }
        plans.sort_by(|a, b| a.0.seconds().total_cmp(&b.0.seconds()));
        Ok(Plan(Shape::Product(plans)))
    }

    /// Linear elimination leaves fewer variables but longer equations, so the system is priced with it and without.
    fn plan_connected<'a>(self, problem: Problem<'a>) -> Result<Plan<'a>, Stop> {
        let job = problem.job(usize::MAX);
        if job.system.equations.iter().all(Equation::is_zero) {
            return Ok(Plan(Shape::Free(problem)));
        }
        if job.system.degree() <= 1
            && let Some(plan) = self.plan_eliminated(&problem, f64::INFINITY)?
        {
            return Ok(plan);
        }
        let policy =
            self.most_seconds.map_or_else(|| Policy::Hedged { is_dense: is_dense(job.system) }, Policy::Bounded);
        let is_hasty = self.may_probe && matches!(policy, Policy::Hedged { is_dense: false });
        let encoding = ENCODING_SECONDS_PER_MONOMIAL * job.system.monomial_count() as f64;
        let to_beat = if is_hasty { HASTY_SECONDS + 4.0 * encoding } else { self.to_beat };
        let mut candidates = Candidates::new(job, policy, to_beat)?;
        if is_hasty && candidates.seconds() > SHORT_SECONDS + encoding {
            candidates.policy = Policy::Probing((candidates.seconds() / 4.0).min(MOST_PROBING_SECONDS));
            return Ok(Plan(Shape::Search(problem, candidates)));
        }
        let challenger =
            |best: &Candidates| Planner { may_probe: false, to_beat: self.to_beat.min(best.seconds()), ..self };
        if candidates.seconds() > INSTANT_SECONDS && self.elimination_rounds > 0 {
            let planner = challenger(&candidates);
            candidates
                .consider(planner.plan_eliminated(&problem, (planner.to_beat / 4.0).min(MOST_ELIMINATION_SECONDS))?);
        }
        if candidates.seconds() > ELIMLIN_WORTHY_SECONDS && self.elimination_rounds == MOST_ELIMINATION_ROUNDS {
            let planner = challenger(&candidates);
            let most = if candidates.is_sparse() { MOST_SPARSE_ELIMLIN_SECONDS } else { MOST_ELIMLIN_SECONDS };
            candidates.consider(planner.plan_elimlin(&problem, (planner.to_beat / 4.0).min(most))?);
        }
        Ok(candidates.into_plan(problem))
    }

    /// ElimLin: eliminates the linear equations among the sums of the equations, until no new ones appear.
    /// `None` if it finds only those that the system states.
    fn plan_elimlin(self, problem: &Problem, most_seconds: f64) -> Result<Option<Plan<'static>>, Stop> {
        let mut extensions = Vec::new();
        let mut smallest: Option<Problem> = None;
        let mut has_found_more = false;
        for round in 1..=MOST_ELIMLIN_ROUNDS {
            let current = smallest.as_ref().unwrap_or(problem);
            // The shares of all rounds add up to about one.
            let (job, seconds) = (current.job(usize::MAX), most_seconds / f64::from(round + 3) / 3.0);
            let hidden = simplify::eliminate_hidden(job, seconds)?;
            has_found_more |= hidden.is_some();
            let step = if hidden.is_some() { hidden } else { simplify::eliminate_linear(job, seconds)? };
            let Some((system, extension)) = step else { break };
            smallest = Some(current.narrowed(system, &extension.kept));
            extensions.push(extension);
        }
        let Some(smallest) = smallest.filter(|_| has_found_more) else { return Ok(None) };
        let innermost = Planner { elimination_rounds: 0, ..self }.plan(smallest)?;
        Ok(Some(extensions.into_iter().rfold(innermost, |plan, step| Plan(Shape::Extend(step, Box::new(plan))))))
    }

    fn plan_eliminated(self, problem: &Problem, most_seconds: f64) -> Result<Option<Plan<'static>>, Stop> {
        let Some((system, extension)) = simplify::eliminate_linear(problem.job(usize::MAX), most_seconds)? else {
            return Ok(None);
        };
        let planner = Planner { elimination_rounds: self.elimination_rounds.saturating_sub(1), ..self };
        let smaller = planner.plan(problem.narrowed(system, &extension.kept))?;
        Ok(Some(Plan(Shape::Extend(extension, Box::new(smaller)))))
    }
}
