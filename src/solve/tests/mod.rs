//! Each engine and the planner, held against plain evaluation.

mod planning;
mod random;
mod structured;
pub(super) mod systems;

use std::collections::BTreeSet;

use super::engine::{Engine, Halt, Job};
use super::enumerate::Enumerate;
use super::point::Point;
use super::propagate::Propagate;
use super::system::{System, Variable};
use super::{Report, Request, solve};
use crate::algebra::processor::Processor;

type Choice = Option<&'static dyn Engine>;

const PLANNER: Choice = None;
const ENUMERATE: Choice = Some(&Enumerate(None));
const PROPAGATE: Choice = Some(&Propagate(None));
const PORTABLE_ENUMERATE: Choice = Some(&Enumerate(Some(Processor::PORTABLE)));
const PORTABLE_PROPAGATE: Choice = Some(&Propagate(Some(Processor::PORTABLE)));

fn everything(system: &System) -> Job<'_> {
    Job { system, targets: None, wanted: usize::MAX }
}

fn try_solving(job: Job, engine: Choice) -> Result<(Vec<Point>, Report), Halt> {
    let (mut points, mut report) = (Vec::new(), Report::default());
    solve(&Request { job, engine, bytes_per_solution: 1000 }, &mut report, &mut |point| {
        points.push(point.clone());
        Ok(())
    })?;
    Ok((points, report))
}

fn solutions(job: Job, engine: Choice) -> Vec<Point> {
    try_solving(job, engine).unwrap().0
}

fn sorted(mut points: Vec<Point>) -> Vec<Point> {
    points.sort();
    points
}

pub(super) fn by_plain_evaluation(system: &System) -> Vec<Point> {
    let points = (0..1u64 << system.variable_count).map(|n| Point::from_fn(system.variable_count, |v| n >> v & 1 == 1));
    points.filter(|point| system.holds_at(point)).collect()
}

/// The engine must give solutions that differ on the targets: as many as wanted, or as `all` has.
#[track_caller]
fn assert_solves(job: Job, engine: Choice, all: &[Point]) {
    let targets: Vec<Variable> = (0..job.system.variable_count as Variable).filter(|&v| job.is_target(v)).collect();
    let project = |point: &Point| Point::from_fn(targets.len(), |index| point.get(targets[index as usize]));
    let projections = |points: &[Point]| points.iter().map(project).collect::<BTreeSet<Point>>();
    let (found, expected) = (solutions(job, engine), projections(all));
    let name = engine.map_or("planner", Engine::name);
    assert_eq!(found.len(), expected.len().min(job.wanted), "{name} on {job:?}");
    assert_eq!(projections(&found).len(), found.len(), "{name} repeats itself on {job:?}");
    assert!(found.iter().all(|point| job.system.holds_at(point)), "{name} on {job:?}");
}
