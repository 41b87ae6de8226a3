//! Carries a plan out.

use super::{Plan, Problem, Shape};
use crate::control::{self, Control, Stop};
use crate::solve::engine::{Halt, Sink};
use crate::solve::lanes::LANE_COUNT;
use crate::solve::point::Point;
use crate::solve::system::Variable;
use crate::solve::{Report, check};

/// A lazy product does not list a part with this many solutions, but searches it anew whenever it is needed.
const MOST_LISTED_LAZILY: usize = 1024;

#[derive(Clone, Copy)]
pub struct Demand {
    /// The search ends, successfully, with this many solutions.
    pub wanted: usize,
    /// More solutions than this would not fit in memory. That is an error, raised as soon as it is certain.
    pub room: usize,
    /// How many solutions may be held back, to be extended or checked together.
    pub batch_size: usize,
    /// Whether the first solutions matter more than the time for all.
    pub is_lazy: bool,
}

impl Demand {
    pub fn new(wanted: usize, room: usize) -> Demand {
        Demand { wanted, room: if wanted <= room { usize::MAX } else { room }, batch_size: LANE_COUNT, is_lazy: false }
    }

    /// What is left once so many solutions are `given`.
    pub fn less(self, given: usize) -> Demand {
        let lessen = |limit: usize| if limit == usize::MAX { limit } else { limit - given };
        Demand { wanted: lessen(self.wanted), room: lessen(self.room), ..self }
    }

    /// What is asked of a part, each of whose solutions makes `factor` solutions of the whole.
    fn divided_by(self, factor: usize) -> Demand {
        let wanted = if self.wanted == usize::MAX { usize::MAX } else { self.wanted.div_ceil(factor) };
        Demand { wanted, room: if self.room == usize::MAX { usize::MAX } else { self.room / factor }, ..self }
    }
}

fn no_room() -> Halt {
    Stop::OutOfMemory(Control::current().budget()).into()
}

/// How many values the targets can take, or `usize::MAX`.
fn most_solutions(problem: &Problem) -> usize {
    let targets = problem.targets.as_ref().map_or(problem.system.variable_count, Vec::len);
    u32::try_from(targets).ok().and_then(|targets| 1usize.checked_shl(targets)).unwrap_or(usize::MAX)
}

impl Plan<'_> {
    /// Gives `sink` solutions that differ on the targets, until there are no more or the demand is met.
    pub fn run(&self, mut demand: Demand, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
        if let Shape::Search(problem, _) = &self.0
            && problem.targets.is_some()
        {
            demand.wanted = demand.wanted.min(most_solutions(problem));
        }
        if demand.wanted == 0 {
            return Ok(());
        }
        let mut given = 0;
        let counting = &mut |point: &Point| {
            if given == demand.room {
                return Err(no_room());
            }
            sink(point)?;
            given += 1;
            if given == demand.wanted { Err(Halt::Enough) } else { Ok(()) }
        };
        let outcome = match &self.0 {
            Shape::Contradiction => Ok(()),
            Shape::Free(problem) if most_solutions(problem) > demand.room => Err(no_room()),
            Shape::Free(problem) => all_values(problem, counting),
            Shape::Search(problem, candidates) => {
                let wanted = demand.wanted.min(demand.room.saturating_add(1));
                candidates.run(problem, Demand { wanted, room: usize::MAX, ..demand }, report, counting)
            }
            Shape::Extend(extension, smaller) => {
                let produce = |sink: &mut Sink| smaller.run(demand, report, sink);
                check::in_batches(demand.batch_size, produce, |points| extension.extend(points, counting))
            }
            Shape::Product(parts) => product(parts, demand, report, counting),
        };
        if outcome == Err(Halt::Enough) && given == demand.wanted { Ok(()) } else { outcome }
    }
}

/// Counts through the values of the targets, with the other variables zero.
fn all_values(problem: &Problem, sink: &mut Sink) -> Result<(), Halt> {
    let count = problem.system.variable_count;
    let targets = problem.targets.clone().unwrap_or_else(|| (0..count as Variable).collect());
    let mut point = Point::zero(count);
    loop {
        control::check()?;
        sink(&point)?;
        let Some(carries) = targets.iter().position(|&target| !point.get(target)) else { return Ok(()) };
        targets[..=carries].iter().for_each(|&target| point.set(target, !point.get(target)));
    }
}

/// A part's solutions, its variables, and which solution is in the point being built.
type Wheel<'a> = (Vec<Point>, &'a [Variable], usize);

fn place(whole: &mut Point, point: &Point, variables: &[Variable]) {
    (0..).zip(variables).for_each(|(own, &variable)| whole.set(variable, point.get(own)));
}

/// Lists the solutions of all parts but the costliest, and combines them with each of its solutions as that comes.
fn product(parts: &[(Plan, Vec<Variable>)], demand: Demand, report: &mut Report, sink: &mut Sink) -> Result<(), Halt> {
    let Some(((costliest, its_variables), others)) = parts.split_last() else { return Ok(()) };
    let mut whole = Point::zero(parts.iter().map(|(_, variables)| variables.len()).sum());
    let (mut wheels, mut unlisted) = (Vec::new(), Vec::new());
    let mut combinations = 1usize;
    let mut fits = true;
    for (part, variables) in others {
        let mut points = Vec::new();
        let share = match fits {
            _ if demand.is_lazy => Demand::new(MOST_LISTED_LAZILY, usize::MAX),
            true => demand.divided_by(combinations),
            false => Demand::new(1, 1),
        };
        match part.run(share, report, &mut |point| Ok(control::push(&mut points, point.clone())?)) {
            // That is only an error if the remaining parts have solutions too.
            Err(Halt::Stopped(Stop::OutOfMemory(_))) if demand.room < usize::MAX && fits => fits = false,
            Err(halt) => return Err(halt),
            Ok(()) if points.is_empty() => return Ok(()),
            Ok(()) if demand.is_lazy && points.len() == MOST_LISTED_LAZILY => unlisted.push((part, &variables[..])),
            Ok(()) => {
                combinations = combinations.saturating_mul(points.len());
                place(&mut whole, &points[0], variables);
                if points.len() > 1 {
                    wheels.push((points, &variables[..], 0));
                }
            }
        }
    }
    let share = if fits { demand.divided_by(combinations) } else { Demand::new(1, 0) };
    costliest.run(share, report, &mut |point| {
        place(&mut whole, point, its_variables);
        combine(&unlisted, &mut wheels, demand, &mut whole, sink)
    })
}

/// Completes `whole` in every way.
fn combine(
    unlisted: &[(&Plan, &[Variable])],
    wheels: &mut [Wheel],
    demand: Demand,
    whole: &mut Point,
    sink: &mut Sink,
) -> Result<(), Halt> {
    if let Some(((part, variables), others)) = unlisted.split_last() {
        control::check_stack()?;
        return part.run(Demand { wanted: usize::MAX, ..demand }, &mut Report::default(), &mut |point| {
            place(whole, point, variables);
            combine(others, wheels, demand, whole, sink)
        });
    }
    loop {
        sink(whole)?;
        let has_turned = wheels.iter_mut().any(|(points, variables, index)| {
            *index = (*index + 1) % points.len();
            place(whole, &points[*index], variables);
            *index != 0
        });
        if !has_turned {
            return Ok(());
        }
        control::check()?;
    }
}
