//! Decides how a system is solved. A [`Plan`] is a tree of simplifications with engines at its leaves, and is made
//! without solving anything.

mod attempts;
mod execute;
mod head_start;

use std::borrow::Cow;

use self::attempts::Candidates;
pub use self::execute::Demand;
use super::engine::{Engine, Job};
use super::simplify::{self, Extension};
use super::system::{Equation, System, Variable};
use crate::control::{self, Stop};

/// A search this short is over before simplifying could pay.
const INSTANT_SECONDS: f64 = 3e-4;
const MOST_ELIMINATION_ROUNDS: u32 = 4;
const MOST_ELIMINATION_SECONDS: f64 = 1.0;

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
        Planner { most_seconds, elimination_rounds: MOST_ELIMINATION_ROUNDS }.plan(Problem::new(job))
    }

    /// The plan that gives the system, as it stands, to one engine.
    pub fn forced(job: Job<'a>, engine: &'static dyn Engine) -> Plan<'a> {
        Plan(Shape::Search(Problem::new(job), Candidates::forced(engine)))
    }

    /// The estimated time of one core for the whole search.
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
}

impl Planner {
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
        let direct = Candidates::new(job, self.most_seconds)?;
        if direct.seconds() > INSTANT_SECONDS && self.elimination_rounds > 0 {
            let allowance =
                (direct.seconds().min(self.most_seconds.unwrap_or(f64::MAX)) / 4.0).min(MOST_ELIMINATION_SECONDS);
            if let Some(plan) = self.plan_eliminated(&problem, allowance)?
                && plan.seconds() < direct.seconds()
            {
                return Ok(plan);
            }
        }
        Ok(Plan(Shape::Search(problem, direct)))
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
