//! The dual simplex method on a dense tableau, for bounds that change between solves.

use super::{Program, ROUNDING, TOLERANCE};
use crate::control::{self, Stop};

/// Entries below this are rounding errors.
const NOISE: f64 = 1e-10;
const SMALLEST_PIVOT: f64 = 1e-7;
/// How far a direction may go in each variable, when one is sought in which the cost falls.
const REACH: f64 = 1024.0;

/// How the method ended. Rounding errors can mislead it, so only `Tableau::proven_cost` rules points out.
#[derive(Clone, Copy, PartialEq)]
pub enum Relaxation {
    Optimal,
    /// The cost has reached the cutoff.
    Costly,
    /// No column mends this row.
    Blocked(usize),
    /// The values are a direction in which the cost falls and no bound is met.
    Unbounded,
    OutOfWork,
}

/// Variables are numbered as in `Program::bounds`. Each basic one is its row times those of the columns.
pub struct Tableau<'a> {
    program: &'a Program,
    pub bounds: Vec<(f64, f64)>,
    pub values: Vec<f64>,
    /// Entries read or written so far.
    pub work: usize,
    rows: Vec<Vec<f64>>,
    reduced_costs: Vec<f64>,
    basic: Vec<usize>,
    columns: Vec<usize>,
    pivots: usize,
    random: fastrand::Rng,
}

impl<'a> Tableau<'a> {
    pub fn new(program: &'a Program) -> Result<Self, Stop> {
        let (height, width) = (program.rows.len(), program.costs.len());
        control::reserve::<f64>(height.saturating_mul(width))?;
        let mut tableau = Tableau {
            program,
            bounds: program.bounds.clone(),
            values: vec![0.0; height + width],
            work: 0,
            rows: vec![vec![0.0; width]; height],
            reduced_costs: Vec::new(),
            basic: Vec::new(),
            columns: Vec::new(),
            pivots: 0,
            random: fastrand::Rng::with_seed(0),
        };
        tableau.reset();
        Ok(tableau)
    }

    /// Goes back to the program's own rows, which have no rounding errors.
    pub fn reset(&mut self) {
        let width = self.program.costs.len();
        for (row, terms) in self.rows.iter_mut().zip(&self.program.rows) {
            row.fill(0.0);
            terms.iter().for_each(|&(column, coefficient)| row[column] += coefficient);
        }
        self.reduced_costs.clone_from(&self.program.costs);
        (self.columns, self.basic) = ((0..width).collect(), (width..self.values.len()).collect());
        self.pivots = 0;
    }

    /// Puts each column at its cheaper bound, and tells whether all of those are finite.
    fn place_columns(&mut self) -> bool {
        for (&variable, &cost) in self.columns.iter().zip(&self.reduced_costs) {
            let (lower, upper) = self.bounds[variable];
            let is_at_upper = self.values[variable] == upper;
            let preferred = match cost {
                _ if cost > SMALLEST_PIVOT || self.pivots == 0 && cost > 0.0 => lower,
                _ if cost < -SMALLEST_PIVOT || self.pivots == 0 && cost < 0.0 => upper,
                _ if lower.is_finite() && !is_at_upper => lower,
                _ if upper.is_finite() => upper,
                _ if lower.is_finite() => lower,
                _ => 0.0,
            };
            if preferred.is_infinite() {
                return false;
            }
            self.values[variable] = preferred;
        }
        let point: Vec<f64> = self.columns.iter().map(|&variable| self.values[variable]).collect();
        for (row, &variable) in self.rows.iter().zip(&self.basic) {
            self.values[variable] = row.iter().zip(&point).map(|(entry, value)| entry * value).sum();
        }
        self.work += (self.rows.len() + 1) * (point.len() + 8);
        true
    }

    /// How far a variable must move to be within its bounds.
    fn shortfall(&self, variable: usize) -> f64 {
        let (value, (lower, upper)) = (self.values[variable], self.bounds[variable]);
        value.max(lower).min(upper) - value
    }

    /// The row furthest from its bounds or, to leave a cycle, any that is outside them.
    fn leaving_row(&mut self, is_stalled: bool) -> Option<usize> {
        let mut best = (0.0, None);
        for row in 0..self.rows.len() {
            let distance = self.shortfall(self.basic[row]).abs();
            if distance > TOLERANCE / 10.0 {
                let score = if is_stalled { 1.0 + self.random.f64() } else { distance };
                if score > best.0 {
                    best = (score, Some(row));
                }
            }
        }
        best.1
    }

    /// Of the columns that mend the row at nearly the least cost, the one with the largest entry: Harris's test.
    fn entering_column(&mut self, row: usize, shortfall: f64, is_stalled: bool) -> Option<usize> {
        let entries = &self.rows[row];
        let can_mend = |&column: &usize| {
            let (variable, entry) = (self.columns[column], entries[column]);
            let (value, (lower, upper)) = (self.values[variable], self.bounds[variable]);
            entry.abs() > SMALLEST_PIVOT && if entry * shortfall > 0.0 { value < upper } else { value > lower }
        };
        let ratio = |column: usize, slack: f64| (self.reduced_costs[column].abs() + slack) / entries[column].abs();
        let candidates = || (0..entries.len()).filter(can_mend);
        let limit = candidates().map(|column| ratio(column, NOISE)).fold(f64::INFINITY, f64::min);
        let mut score = |column: usize| entries[column].abs() * if is_stalled { 0.1 + self.random.f64() } else { 1.0 };
        let scored = candidates().filter(|&column| ratio(column, 0.0) <= limit).map(|column| (score(column), column));
        scored.max_by(|left, right| left.0.total_cmp(&right.0)).map(|best| best.1)
    }

    fn pivot(&mut self, row: usize, column: usize, shortfall: f64) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let (pivot, leaving) = (solved[column], self.basic[row]);
        let (step, (lower, upper)) = (shortfall / pivot, self.bounds[leaving]);
        solved[column] = -1.0;
        solved.iter_mut().for_each(|entry| *entry = if entry.abs() < NOISE { 0.0 } else { *entry / -pivot });
        let substitute = |target: &mut [f64]| {
            let factor = std::mem::take(&mut target[column]);
            target.iter_mut().zip(&solved).for_each(|(entry, term)| *entry += factor * term);
        };
        for (other, &variable) in self.rows.iter_mut().zip(&self.basic).filter(|(other, _)| !other.is_empty()) {
            if other[column].abs() > NOISE {
                self.values[variable] += other[column] * step;
                substitute(other);
                self.work += solved.len();
            } else {
                other[column] = 0.0;
            }
        }
        substitute(&mut self.reduced_costs);
        self.values[self.columns[column]] += step;
        self.values[leaving] = if shortfall > 0.0 { lower } else { upper };
        self.work += 16 * (self.rows.len() + solved.len());
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.columns[column]);
        self.pivots += 1;
    }

    /// A lower bound on `costs` times a point within the bounds. It holds whatever the multipliers of the rows are.
    fn least(&self, mut costs: Vec<f64>, multipliers: impl Iterator<Item = (usize, f64)>) -> f64 {
        let cheaper_bound = |variable: usize, cost: f64| {
            let (lower, upper) = self.bounds[variable];
            if cost > 0.0 { lower } else { upper }
        };
        let (width, mut total) = (costs.len(), 0.0);
        let mut sizes: Vec<f64> = costs.iter().map(|cost| cost.abs()).collect();
        for (variable, multiplier) in multipliers {
            let limit = cheaper_bound(variable, multiplier);
            if variable >= width && multiplier != 0.0 && limit.is_finite() {
                total += multiplier * limit - ROUNDING * (multiplier * limit).abs();
                for &(column, coefficient) in &self.program.rows[variable - width] {
                    costs[column] -= multiplier * coefficient;
                    sizes[column] += (multiplier * coefficient).abs();
                }
            }
        }
        for (variable, (cost, size)) in costs.into_iter().zip(sizes).enumerate() {
            let limit = cheaper_bound(variable, cost);
            // Noise times a wide range would spoil the bound, and only a finite range of integers can be halved.
            let noise = match (limit.is_finite(), self.program.is_integer[variable]) {
                (true, true) => 0.0,
                (true, false) => NOISE * size,
                (false, _) => NOISE * (1.0 + size),
            };
            let value = if cost.abs() <= noise { self.values[variable] } else { limit };
            total += cost * value - ROUNDING * size * value.abs();
        }
        if total.is_finite() { total } else { f64::NEG_INFINITY }
    }

    /// No point within the bounds costs less. The tableau gives only multipliers for the program's own rows.
    pub fn proven_cost(&self, relaxation: Relaxation) -> f64 {
        let (costs, columns) = (&self.program.costs, self.columns.iter().copied());
        if let Relaxation::Blocked(row) = relaxation {
            let sign = self.shortfall(self.basic[row]).signum();
            let entries = columns.clone().zip(self.rows[row].iter().map(|entry| -sign * entry));
            if self.least(vec![0.0; costs.len()], entries.chain([(self.basic[row], sign)])) > 0.0 {
                return f64::INFINITY;
            }
        }
        self.least(costs.clone(), columns.zip(self.reduced_costs.iter().copied()))
    }

    /// Finds the cheapest point within the bounds, whole or not. The cost only rises on the way.
    pub fn relax(&mut self, cutoff: f64, work_limit: usize) -> Result<Relaxation, Stop> {
        if self.pivots > 1000 + 4 * self.columns.len() || !self.place_columns() {
            self.reset();
            if !self.place_columns()
                && let Some(ending) = self.find_bounded_basis(work_limit)?
            {
                return Ok(ending);
            }
        }
        self.climb(cutoff, work_limit)
    }

    /// The method must start with every column bounded on its cheaper side. The best basis for the directions that no
    /// bound stops is such a one, unless the cost falls in one of those directions.
    fn find_bounded_basis(&mut self, work_limit: usize) -> Result<Option<Relaxation>, Stop> {
        let reach = |bound: f64| if bound.is_finite() { 0.0 } else { REACH.copysign(bound) };
        let directions = self.bounds.iter().map(|&(lower, upper)| (reach(lower), reach(upper))).collect();
        let bounds = std::mem::replace(&mut self.bounds, directions);
        self.place_columns();
        let relaxation = self.climb(f64::INFINITY, work_limit);
        self.bounds = bounds;
        if relaxation? == Relaxation::OutOfWork {
            return Ok(Some(Relaxation::OutOfWork));
        }
        let direction = self.values.clone();
        if self.place_columns() {
            return Ok(None);
        }
        self.values = direction;
        Ok(Some(Relaxation::Unbounded))
    }

    fn climb(&mut self, cutoff: f64, work_limit: usize) -> Result<Relaxation, Stop> {
        let (mut highest, mut idle_steps) = (f64::NEG_INFINITY, 0);
        while self.work < work_limit {
            control::check()?;
            let cost = self.program.cost(&self.values);
            if cost >= cutoff {
                return Ok(Relaxation::Costly);
            }
            (highest, idle_steps) = if cost > highest + NOISE { (cost, 0) } else { (highest, idle_steps + 1) };
            let is_stalled = idle_steps > 50;
            let Some(row) = self.leaving_row(is_stalled) else { return Ok(Relaxation::Optimal) };
            let shortfall = self.shortfall(self.basic[row]);
            let Some(column) = self.entering_column(row, shortfall, is_stalled) else {
                return Ok(Relaxation::Blocked(row));
            };
            self.pivot(row, column, shortfall);
        }
        Ok(Relaxation::OutOfWork)
    }
}
