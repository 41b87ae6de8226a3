//! All zeros of a system, where they are few and cheap to find, for interpolating a Gröbner basis.

use super::engine::{Halt, Job};
use super::planner::{Demand, Plan};
use super::point::Point;
use super::system::{Equation, System, Variable};
use super::{Report, check, simplify};
use crate::control;

/// The zeros are all combinations of a point of each part with any values of the free variables.
#[derive(Debug, Default)]
pub struct Zeros {
    pub parts: Vec<Part>,
    pub free: Vec<Variable>,
}

#[derive(Debug)]
pub struct Part {
    /// In increasing order. Bit `i` of a point is the value of `variables[i]`.
    pub variables: Vec<Variable>,
    pub points: Vec<Point>,
}

/// `None` if a part has more than `most_points` zeros, or its search would take more than about `most_seconds`.
/// A system without zeros has one part, without points.
pub fn few_zeros(system: &System, most_points: usize, most_seconds: f64) -> Result<Option<Zeros>, Halt> {
    let every_variable = || (0..system.variable_count as Variable).collect();
    let split = simplify::split(system);
    let mut pieces: Vec<(&System, Vec<Variable>)> = match &split {
        Some(parts) => parts.iter().map(|(part, variables)| (part, variables.clone())).collect(),
        None => vec![(system, every_variable())],
    };
    pieces.sort_by_key(|(_, variables)| variables.len());
    let mut zeros = Zeros::default();
    let mut is_complete = true;
    for (system, variables) in pieces {
        if system.equations.iter().all(Equation::is_zero) {
            zeros.free = variables;
            continue;
        }
        // After one part has failed, the others can still show that there is no zero at all.
        match list(system, if is_complete { most_points } else { 0 }, most_seconds)? {
            Some(points) if points.is_empty() => {
                return Ok(Some(Zeros { parts: vec![Part { variables: every_variable(), points }], free: Vec::new() }));
            }
            Some(points) => zeros.parts.push(Part { variables, points }),
            None => is_complete = false,
        }
    }
    Ok(is_complete.then_some(zeros))
}

fn list(system: &System, most_points: usize, most_seconds: f64) -> Result<Option<Vec<Point>>, Halt> {
    let wanted = most_points.saturating_add(1);
    let plan = Plan::new(Job { system, targets: None, wanted }, Some(most_seconds))?;
    let mut points = Vec::new();
    let demand = Demand::new(wanted, usize::MAX);
    let outcome = check::checked(
        system,
        demand.batch_size,
        |sink| plan.run(demand, &mut Report::default(), sink),
        &mut |point| Ok(control::push(&mut points, point.clone())?),
    );
    match outcome {
        Ok(()) => Ok((points.len() <= most_points).then_some(points)),
        Err(Halt::Unsuited(_)) => Ok(None),
        Err(halt) => Err(halt),
    }
}
