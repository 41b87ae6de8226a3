//! Mixed integer linear programs, by branch and bound in floating point.

mod simplex;
mod tree;

use self::simplex::{Relaxation, Tableau};
use self::tree::Tree;
use crate::control::Stop;

/// How far a value may be from a whole number, or beyond a bound.
const TOLERANCE: f64 = 1e-6;
/// A row with a larger coefficient is scaled down for the simplex method.
const LARGEST_ENTRY: f64 = 1024.0;
/// Whole numbers up to this, and halves of them, are exact.
const LARGEST_WHOLE: f64 = 1e15;

/// The least cost is wanted. A variable with a cost must have a finite bound on its cheaper side.
#[derive(Clone)]
pub struct Program {
    pub costs: Vec<f64>,
    pub is_integer: Vec<bool>,
    /// Pairs of a variable and its coefficient.
    pub rows: Vec<Vec<(usize, f64)>>,
    /// Of the variables, and then of the rows. Those of an integer are whole.
    pub bounds: Vec<(f64, f64)>,
}

#[derive(Debug, PartialEq)]
pub enum Ending {
    Complete,
    OutOfWork,
    /// Rounding errors left a part of the search undecided.
    Inexact,
}

impl Program {
    fn cost(&self, point: &[f64]) -> f64 {
        self.costs.iter().zip(point).map(|(cost, value)| cost * value).sum()
    }

    fn holds_at(&self, point: &[f64]) -> bool {
        self.rows.iter().zip(&self.bounds[point.len()..]).all(|(row, &(lower, upper))| {
            let sum: f64 = row.iter().map(|&(variable, coefficient)| coefficient * point[variable]).sum();
            (lower - TOLERANCE..=upper + TOLERANCE).contains(&sum)
        })
    }

    /// The cost from which a point is no improvement on one that costs `best`.
    fn cutoff(&self, best: f64) -> f64 {
        let is_whole = |(&cost, &is_integer): (&f64, &bool)| cost == 0.0 || is_integer && cost.fract() == 0.0;
        if self.costs.iter().zip(&self.is_integer).all(is_whole) {
            best - 0.99
        } else {
            (best - TOLERANCE).min(best * (1.0 - 1e-9 * best.signum()))
        }
    }

    /// The same program, with large rows divided by powers of two.
    fn scaled(&self) -> Program {
        let mut scaled = self.clone();
        for (row, (lower, upper)) in scaled.rows.iter_mut().zip(&mut scaled.bounds[self.costs.len()..]) {
            let largest = row.iter().map(|term| term.1.abs()).fold(LARGEST_ENTRY, f64::max);
            let factor = (LARGEST_ENTRY / largest).log2().floor().exp2();
            row.iter_mut().for_each(|term| term.1 *= factor);
            (*lower, *upper) = (*lower * factor, *upper * factor);
        }
        scaled
    }

    /// The best point found that costs less than `known`, within about `work_limit` multiplications.
    pub fn minimize(&self, known: f64, work_limit: usize) -> Result<(Ending, Option<Vec<f64>>), Stop> {
        if self.bounds.iter().any(|(lower, upper)| lower > upper) {
            return Ok((Ending::Complete, None));
        }
        let (scaled, width) = (self.scaled(), self.costs.len());
        let (mut tableau, mut cutoff, mut best) = (Tableau::new(&scaled)?, self.cutoff(known), None);
        let (mut tree, mut is_second_try) = (Tree::new(&scaled), false);
        loop {
            let relaxation = tableau.relax(cutoff, work_limit)?;
            if relaxation == Relaxation::OutOfWork {
                return Ok((Ending::OutOfWork, best));
            }
            let (values, bounds) = (&tableau.values, &tableau.bounds[..width]);
            let (cost, proven) = (self.cost(values), tableau.proven_cost(relaxation));
            let least = if (cost - proven).abs() < TOLERANCE / 10.0 { cost } else { proven };
            let is_optimal = relaxation == Relaxation::Optimal;
            tree.learn(if is_optimal { cost } else { cost + 1.0 });
            let is_inside = |&it: &usize| is_optimal && (bounds[it].0..bounds[it].1).contains(&values[it]);
            if least < cutoff
                && let Some(it) = tree.choose(values, TOLERANCE).filter(is_inside)
            {
                tree.split(it, values[it], bounds[it], least)?;
            } else if least < cutoff {
                let nearest = |it: usize| {
                    let value = if self.is_integer[it] { values[it].round() } else { values[it] };
                    value.max(bounds[it].0).min(bounds[it].1)
                };
                let point: Vec<f64> = (0..width).map(nearest).collect();
                if self.cost(&point) < cutoff && self.holds_at(&point) {
                    (cutoff, best) = (self.cutoff(self.cost(&point)), Some(point));
                }
                let is_one_point = bounds.iter().all(|(lower, upper)| lower == upper);
                if least < cutoff && !is_one_point {
                    // Under a large coefficient, a value that is all but whole may still be too far from it.
                    let strictly = tree.choose(values, 1e-12).filter(is_inside).map(|it| (it, values[it]));
                    let middle = |it: usize| {
                        let (lower, upper) = bounds[it];
                        (self.is_integer[it] && lower < upper && upper.max(-lower) < LARGEST_WHOLE)
                            .then(|| (it, f64::midpoint(lower, upper).floor() + 0.5))
                    };
                    let Some((it, value)) = strictly.or_else(|| (0..width).find_map(middle)) else {
                        if std::mem::replace(&mut is_second_try, true) {
                            return Ok((Ending::Inexact, best));
                        }
                        tableau.reset();
                        continue;
                    };
                    tree.split(it, value, bounds[it], least)?;
                }
            }
            is_second_try = false;
            if !tree.advance(cutoff, &mut tableau.bounds) {
                return Ok((Ending::Complete, best));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_cost_is_that_of_trying_every_point() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut feasible = 0;
        for _ in 0..400 {
            let (width, height) = (random.usize(1..6), random.usize(0..6));
            let mut number = || f64::from(random.i32(-5..6));
            let mut program = Program {
                costs: (0..width).map(|_| number() / 2.0).collect(),
                is_integer: vec![true; width],
                rows: (0..height).map(|_| (0..width).map(|variable| (variable, number())).collect()).collect(),
                bounds: vec![(-1.0, 2.0); width],
            };
            for _ in 0..height {
                let lower = number();
                program.bounds.push((lower, if number() > 0.0 { f64::INFINITY } else { lower + number().abs() }));
            }
            let point = |code: u32| (0..width).map(|it| f64::from(code >> (2 * it) & 3) - 1.0).collect::<Vec<_>>();
            let points = (0..1 << (2 * width)).map(point).filter(|it| program.holds_at(it));
            let least = points.map(|it| program.cost(&it)).reduce(f64::min);
            let (ending, best) = program.minimize(f64::INFINITY, usize::MAX).unwrap();
            assert_eq!((ending, best.map(|it| program.cost(&it))), (Ending::Complete, least));
            feasible += usize::from(least.is_some());
        }
        assert!((100..350).contains(&feasible), "{feasible}");
    }
}
