//! The effort of clause learning on a system, which depends on how it is written down as much as on what it says.

use fastrand::Rng;
use rayon::prelude::*;

use super::cdcl::Models;
use super::engine::{Counters, Job};
use super::sat::Progress;
use super::system::{Equation, System, Variable};
use crate::control::{self, Control, Measure, Meter, Stop};

/// The counters of each of `runs` searches for `wanted` solutions, each on an encoding shuffled in its own way.
pub fn efforts(system: &System, wanted: usize, runs: usize, seed: u64) -> Result<Vec<Counters>, Stop> {
    control::reserve::<[u64; 64]>(runs)?;
    let mut random = Rng::with_seed(seed);
    let seeds: Vec<u64> = (0..runs).map(|_| random.u64(1..)).collect();
    let control = Control::current();
    let meter = Meter::start("hardness", Measure::Total(runs as f64));
    seeds.into_par_iter().map(|seed| control.enter(|| effort(system, wanted, seed))).inspect(|_| meter.add(1)).collect()
}

fn effort(system: &System, wanted: usize, seed: u64) -> Result<Counters, Stop> {
    control::check()?;
    let (system, _) = shuffled(&mut Rng::with_seed(seed), system);
    let mut models = Models::new(Job { system: &system, targets: None, wanted }, seed)?;
    let mut found = 0;
    while found < wanted {
        control::check()?;
        match models.advance(f64::INFINITY)? {
            Progress::Searching => {}
            Progress::Found(_) => found += 1,
            Progress::Complete => break,
        }
    }
    let mut counters = Counters::default();
    models.count(&mut counters);
    Ok(counters)
}

/// The same system with its variables and equations in random orders, and the new number of each variable.
pub fn shuffled(random: &mut Rng, original: &System) -> (System, Vec<Variable>) {
    let mut numbers: Vec<Variable> = (0..original.variable_count as Variable).collect();
    random.shuffle(&mut numbers);
    let rename = |monomial: &[Variable]| monomial.iter().map(|&old| numbers[old as usize]).collect::<Vec<_>>();
    let mut equations: Vec<Equation> =
        original.equations.iter().map(|equation| Equation::sum_of(equation.monomials().map(rename))).collect();
    random.shuffle(&mut equations);
    (System { variable_count: original.variable_count, equations }, numbers)
}
