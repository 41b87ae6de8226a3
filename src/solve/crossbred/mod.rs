//! Joux and Vitse's Crossbred, for dense quadratic systems.
//!
//! Some variables are *kept*, and `macaulay` finds consequences of the equations that are linear in them. Each value
//! of the other, *outer* variables then gives a small linear system: `walk` lists these, `eliminate` tests them, and
//! `sweep` checks what survives against all equations. The highest variables may be *fixed* first, to each value in
//! turn, which lets more be kept. `shape` chooses the numbers.

mod eliminate;
mod macaulay;
mod shape;
mod sweep;
#[cfg(test)]
mod tests;
mod vector;
mod walk;

use self::shape::{Priced, Shape, Size};
use self::sweep::Prepared;
use super::engine::{Counters, Engine, Halt, Job, Proposal, Search, Sink};
use super::enumerate::Enumerate;
use super::point::Point;
use super::schedule::{self, Effort, SECONDS_PER_CYCLE};
use super::system::{Equation, System, Variable};
use crate::algebra::processor::Processor;
use crate::control::{self, Measure, Meter, Stop};

/// A search this short is not worth the choice of a shape.
const SHORT_SECONDS: f64 = 2e-3;
/// A shape is good enough if samples show it to be within this factor of what the next could be.
const TOLERANCE: f64 = 3.0;
/// Where a solution would take longer, only structure can help, which other engines find.
const HOPELESS_SECONDS: f64 = 1e8;
/// With more variables, only a dense system is accepted.
const MOST_SPARSE_VARIABLES: usize = 200;

/// Uses the given processor's instructions, or by default the best that there are.
#[derive(Clone, Copy)]
pub struct Crossbred(pub Option<Processor>);

fn expected_solutions(system: &System) -> f64 {
    (system.variable_count as f64 - system.equations.len() as f64).min(900.0).exp2()
}

fn size_of(job: Job) -> Size {
    let system = job.system;
    let share =
        if job.wanted == usize::MAX { 1.0 } else { (job.wanted.max(1) as f64 / expected_solutions(system)).min(1.0) };
    let quadratics = system.equations.iter().filter(|equation| equation.degree() <= 2).count();
    Size { variables: system.variable_count, quadratics, monomials: system.monomial_count(), share }
}

/// Whether the quadratic equations have enough products to be priced as random ones.
fn is_dense(system: &System) -> bool {
    let quadratics = || system.equations.iter().filter(|equation| equation.degree() <= 2);
    let products = quadratics().flat_map(Equation::monomials).filter(|monomial| monomial.len() == 2).count();
    products > 2 * system.variable_count * quadratics().count()
}

/// The system in the lowest `free` variables, where the others have their values in `point`.
fn restrict(system: &System, free: usize, point: &Point) -> Result<System, Stop> {
    let mut equations = Vec::with_capacity(system.equations.len());
    for equation in &system.equations {
        control::check()?;
        let (mut restricted, mut higher) = (Equation::default(), Vec::new());
        // For a quadratic, only the constant and the variables can come up twice.
        let (mut constant, mut linear, is_quadratic) = (false, vec![false; free], equation.degree() <= 2);
        for monomial in equation.monomials() {
            let (left, fixed) = monomial.split_at(monomial.partition_point(|&variable| (variable as usize) < free));
            match left {
                _ if !fixed.iter().all(|&variable| point.get(variable)) => {}
                _ if !is_quadratic => higher.push(left),
                [] => constant ^= true,
                [variable] => linear[*variable as usize] ^= true,
                _ => restricted.push(left.iter().copied()),
            }
        }
        (0..).zip(linear).filter(|&(_, occurs)| occurs).for_each(|(variable, _)| restricted.push([variable]));
        if constant {
            restricted.push([]);
        }
        equations.push(if is_quadratic { restricted } else { Equation::sum_of(higher) });
    }
    Ok(System { variable_count: free, equations })
}

/// One search, with the smaller ones that it leads to.
struct Run<'a> {
    processor: Processor,
    wanted: usize,
    /// The estimated seconds left.
    patience: f64,
    counters: &'a mut Counters,
}

impl Run<'_> {
    fn spend(&mut self, cycles: f64) -> Result<(), Halt> {
        self.patience -= cycles * SECONDS_PER_CYCLE;
        self.afford(0.0)
    }

    fn afford(&self, cycles: f64) -> Result<(), Halt> {
        if cycles * SECONDS_PER_CYCLE > self.patience {
            return Err(Halt::Unsuited("the equations are too far from random ones for Crossbred".into()));
        }
        Ok(())
    }

    fn prepare<'a>(&self, system: &'a System, shape: Shape) -> Result<Prepared<'a>, Stop> {
        let _meter = Meter::start("crossbred, Macaulay matrix", Measure::Unknown);
        let linear = macaulay::linearise(system, shape)?;
        Ok(Prepared { system, shape, linear, processor: self.processor, idle: Default::default() })
    }

    /// Takes the model's best shape. Where samples show that the equations do not behave as random ones, it keeps
    /// fewer and fewer variables, down to plain search.
    fn solve(&mut self, system: &System, sink: &mut Sink) -> Result<(), Halt> {
        if system.equations.iter().any(Equation::is_one) {
            return Ok(());
        }
        let job = Job { system, targets: None, wanted: self.wanted };
        let plain = Enumerate(Some(self.processor));
        let plain_seconds = plain.propose(job, 0.0)?.map_or(f64::INFINITY, |proposal| proposal.seconds);
        let (size, mut least_cycles) = (size_of(job), plain_seconds / SECONDS_PER_CYCLE);
        let mut next = if plain_seconds > SHORT_SECONDS { shape::cheapest(size, |_| true) } else { None };
        let mut best = None;
        while let Some(Priced { shape, sweep, cycles, .. }) = next.filter(|next| next.cycles < least_cycles) {
            if shape.free() < system.variable_count {
                return self.solve_each_restriction(system, shape.free(), sink);
            }
            self.spend(cycles - sweep)?;
            let prepared = self.prepare(system, shape)?;
            let sampled = prepared.sampled_cycles();
            if sampled < least_cycles {
                (least_cycles, best) = (sampled, Some(prepared));
            }
            if least_cycles < TOLERANCE * cycles {
                break;
            }
            next = shape::cheapest(size, |other| other.kept < shape.kept && other.free() == shape.free());
        }
        if least_cycles.is_infinite() {
            let Size { variables, quadratics, .. } = size;
            let reason = format!("{quadratics} quadratic equations are too few for Crossbred in {variables} variables");
            return Err(Halt::Unsuited(reason));
        }
        self.afford(least_cycles * size.share)?;
        let Some(prepared) = best else {
            plain.search(job, self.patience, sink, self.counters)?;
            self.patience -= plain_seconds.min(self.patience);
            return Ok(());
        };
        self.sweep(&prepared, sink)
    }

    fn sweep(&mut self, prepared: &Prepared, sink: &mut Sink) -> Result<(), Halt> {
        let (system, mut effort, patience) = (prepared.system, Effort::default(), self.patience);
        let mut take = |point: &Point| {
            if prepared.is_open(point) {
                return self.solve_restriction(system, prepared.shape.kept, point, sink);
            }
            sink(&Point::from_fn(system.variable_count, |variable| point.get(variable)))
        };
        let meter = Meter::start("crossbred sweep", Measure::Total((prepared.shape.outer as f64).exp2()));
        let outcome =
            schedule::run(prepared.sweep(), patience, &mut take, &mut effort, &|so_far| meter.set(so_far.tried));
        self.counters.add("linear_systems", effort.tried);
        self.patience -= (effort.cycles as f64 * SECONDS_PER_CYCLE).min(self.patience);
        outcome
    }

    fn solve_each_restriction(&mut self, system: &System, free: usize, sink: &mut Sink) -> Result<(), Halt> {
        let (first, end) = (free as Variable, system.variable_count as Variable);
        let mut values = Point::zero(system.variable_count);
        let meter = Meter::start("crossbred", Measure::Total(f64::from(end - first).exp2()));
        loop {
            self.solve_restriction(system, free, &values, sink)?;
            meter.add(1);
            let Some(carry) = (first..end).find(|&variable| !values.get(variable)) else { return Ok(()) };
            (first..=carry).for_each(|variable| values.set(variable, variable == carry));
        }
    }

    /// Finds the solutions that agree with `values` on all but the lowest `free` variables.
    fn solve_restriction(&mut self, system: &System, free: usize, values: &Point, sink: &mut Sink) -> Result<(), Halt> {
        self.spend(10.0 * system.monomial_count() as f64)?;
        self.solve(&restrict(system, free, values)?, &mut |low| {
            let value = |variable| if (variable as usize) < free { low } else { values }.get(variable);
            sink(&Point::from_fn(system.variable_count, value))
        })
    }
}

impl Engine for Crossbred {
    fn name(&self) -> &'static str {
        "crossbred"
    }

    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let variables = job.system.variable_count;
        if variables > MOST_SPARSE_VARIABLES && !is_dense(job.system) {
            let limit = format!("Crossbred takes at most {MOST_SPARSE_VARIABLES} variables");
            return Err(Halt::Unsuited(format!("{limit} unless the equations are dense, and there are {variables}")));
        }
        self.search(job, f64::INFINITY, sink, counters)
    }

    fn propose(&self, job: Job, to_beat: f64) -> Result<Option<Proposal>, Stop> {
        if to_beat <= SHORT_SECONDS || !is_dense(job.system) {
            return Ok(None);
        }
        let solutions = expected_solutions(job.system);
        let has_hope = |best: &Priced| best.cycles * SECONDS_PER_CYCLE < HOPELESS_SECONDS * solutions.max(1.0);
        Ok(shape::cheapest(size_of(job), |_| true).filter(has_hope).map(|Priced { shape, cycles, .. }| Proposal {
            seconds: cycles * SECONDS_PER_CYCLE,
            solutions,
            reason: format!(
                "the equations are dense quadratics, which at degree {} become linear in {} of the {} variables",
                shape.degree, shape.kept, job.system.variable_count
            ),
            search: Box::new(*self),
        }))
    }
}

impl Search for Crossbred {
    fn search(&self, job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let processor = self.0.unwrap_or_else(Processor::detect);
        Run { processor, wanted: job.wanted, patience, counters }.solve(job.system, sink)
    }
}
