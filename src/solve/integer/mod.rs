//! Mixed integer linear programs, by branch and bound in floating point.

mod simplex;
#[cfg(test)]
mod tests;
mod tighten;
mod tree;

use self::simplex::{Relaxation, Tableau};
use self::tree::Tree;
use crate::control::{self, Stop};

/// How far a value may be from a whole number, or beyond a bound.
const TOLERANCE: f64 = 1e-6;
/// The error of a sum, as a share of the size of its terms.
const ROUNDING: f64 = 1e-14;
/// A row with a larger coefficient is scaled down for the simplex method.
const LARGEST_ENTRY: f64 = 1024.0;
/// Whole numbers up to this, and halves of them, are exact.
const LARGEST_WHOLE: f64 = 1e15;

/// The least cost is wanted.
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
    /// From any point that there may be, the cost falls without end.
    Unbounded,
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

    /// Whether the cost falls in this direction, and no bound is ever met.
    fn falls_along(&self, direction: &[f64]) -> bool {
        let slope = |terms: &mut dyn Iterator<Item = f64>| {
            let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
            if f64::abs(sum) <= 1e-9 * size { 0.0 } else { sum }
        };
        let largest = direction.iter().fold(0.0, |largest, step| step.abs().max(largest));
        let direction: Vec<f64> =
            direction.iter().map(|&it| if it.abs() > 1e-13 * largest { it } else { 0.0 }).collect();
        let of_rows = self.rows.iter().map(|row| slope(&mut row.iter().map(|term| term.1 * direction[term.0])));
        let is_open = |(slope, &(lower, upper)): (f64, &(f64, f64))| {
            slope == 0.0 || if slope > 0.0 { upper } else { lower }.is_infinite()
        };
        slope(&mut self.costs.iter().zip(&direction).map(|(cost, step)| cost * step)) < 0.0
            && direction.iter().copied().chain(of_rows).zip(&self.bounds).all(is_open)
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
        let mut tight = self.clone();
        if !self.tighten_bounds(&mut tight.bounds, self.cutoff(known)) {
            return Ok((Ending::Complete, None));
        }
        tight.tighten_coefficients();
        let (scaled, width) = (tight.scaled(), self.costs.len());
        let (mut tableau, mut cutoff, mut best) = (Tableau::new(&scaled)?, self.cutoff(known), None);
        let (mut tree, mut is_second_try) = (Tree::new(&scaled), false);
        loop {
            let relaxation = tableau.relax(cutoff, work_limit)?;
            match relaxation {
                Relaxation::OutOfWork => return Ok((Ending::OutOfWork, best)),
                Relaxation::Unbounded if self.falls_along(&tableau.values[..width]) => {
                    return Ok((Ending::Unbounded, best));
                }
                Relaxation::Unbounded => return Ok((Ending::Inexact, best)),
                _ => {}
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
                    let range = |it: usize| bounds[it].1 - bounds[it].0;
                    let narrowest = || (0..width).filter_map(middle).min_by(|a, b| range(a.0).total_cmp(&range(b.0)));
                    if strictly.is_none()
                        && let Some(simpler) = tight.without_fixed_giants(bounds)
                    {
                        control::check_stack()?;
                        let known = best.as_ref().map_or(known, |point| self.cost(point));
                        let (ending, point) = simpler.minimize(known, work_limit.saturating_sub(tableau.work))?;
                        if let Some(point) = point {
                            (cutoff, best) = (self.cutoff(self.cost(&point)), Some(point));
                        }
                        if ending != Ending::Complete {
                            return Ok((ending, best));
                        }
                    } else if let Some((it, value)) = strictly.or_else(narrowest) {
                        tree.split(it, value, bounds[it], least)?;
                    } else if std::mem::replace(&mut is_second_try, true) {
                        return Ok((Ending::Inexact, best));
                    } else {
                        tableau.reset();
                        continue;
                    }
                }
            }
            is_second_try = false;
            loop {
                control::check()?;
                if !tree.advance(cutoff, &mut tableau.bounds) {
                    return Ok((Ending::Complete, best));
                }
                if tight.tighten_bounds(&mut tableau.bounds, cutoff) {
                    break;
                }
                tree.learn_of_dead_end();
            }
        }
    }
}
