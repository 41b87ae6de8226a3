//! Turning a system into smaller ones with the same solutions.

mod elimlin;
mod linear;
mod outputs;
mod parts;
mod units;

pub use elimlin::eliminate_hidden;
pub use linear::eliminate_linear;
pub use parts::split;

use super::check;
use super::engine::{Halt, Job, Sink};
use super::lanes::{self, Lanes};
use super::point::Point;
use super::system::{Equation, System, Variable};
use crate::control::{self, Stop};

/// An eliminated variable, and an equation in which it occurs only as a term of its own.
/// The equation's other variables are kept, or eliminated later.
type Definition = (Variable, Equation);

/// How each solution of a smaller system extends to exactly one of the original.
///
/// A target is only ever defined by other targets, so solutions that differ on the targets still do in the smaller
/// system, and the other way round.
pub struct Extension {
    /// The original number of each variable of the smaller system.
    pub kept: Vec<Variable>,
    definitions: Vec<Definition>,
}

impl Extension {
    fn new(variable_count: usize, mut equations: Vec<Equation>, definitions: Vec<Definition>) -> (System, Extension) {
        let mut is_kept = vec![true; variable_count];
        definitions.iter().for_each(|&(variable, _)| is_kept[variable as usize] = false);
        let kept: Vec<Variable> = (0..variable_count as Variable).filter(|&old| is_kept[old as usize]).collect();
        equations.retain(|equation| !equation.is_zero());
        (System::compact(equations, &kept).0, Extension { kept, definitions })
    }

    /// The system 1 = 0.
    fn contradiction(variable_count: usize) -> (System, Extension) {
        Extension::new(variable_count, vec![Equation::sum_of([[]])], Vec::new())
    }

    /// Extends up to 256 solutions.
    pub fn extend(&self, points: &[Point], sink: &mut Sink) -> Result<(), Halt> {
        let mut values = vec![Lanes::NONE; self.kept.len() + self.definitions.len()];
        for (&variable, lanes) in self.kept.iter().zip(lanes::slice(points.iter().map(Point::words), self.kept.len())) {
            values[variable as usize] = lanes;
        }
        for (variable, equation) in self.definitions.iter().rev() {
            // The variable itself is still zero.
            values[*variable as usize] = check::evaluate(equation, &values);
        }
        let mut extended = Vec::with_capacity(points.len());
        lanes::unslice(|variable| values[variable], values.len(), Lanes::first(points.len()), &mut extended);
        extended.iter().try_for_each(sink)
    }
}

/// Gives distinct variables these values.
pub fn fix(system: &System, values: &[(Variable, bool)]) -> Result<(System, Extension), Stop> {
    control::reserve::<[u32; 8]>(system.monomial_count())?;
    let mut value_of = vec![None; system.variable_count];
    values.iter().for_each(|&(variable, value)| value_of[variable as usize] = Some(value));
    let survives = |monomial: &&[Variable]| monomial.iter().all(|&it| value_of[it as usize] != Some(false));
    let rest = |monomial: &[Variable]| -> Vec<Variable> {
        monomial.iter().copied().filter(|&it| value_of[it as usize].is_none()).collect()
    };
    let restrict = |equation: &Equation| Equation::sum_of(equation.monomials().filter(survives).map(rest));
    let define = |&(variable, value): &(Variable, bool)| {
        (variable, Equation::sum_of(&[&[variable][..], &[]][..=usize::from(value)]))
    };
    let equations = system.equations.iter().map(restrict).collect();
    Ok(Extension::new(system.variable_count, equations, values.iter().map(define).collect()))
}

/// The eliminations that make no equation much longer: constants, equal variables and mere outputs.
/// `None` if there are none.
pub fn shorten(job: Job) -> Result<Option<(System, Extension)>, Stop> {
    let mut system = job.system.clone();
    let mut definitions = Vec::new();
    if !units::eliminate(&mut system, job, &mut definitions)? {
        return Ok(Some(Extension::contradiction(system.variable_count)));
    }
    outputs::eliminate(&mut system, job, &mut definitions)?;
    Ok((!definitions.is_empty()).then(|| Extension::new(system.variable_count, system.equations, definitions)))
}
