//! What single rows say of the variables' bounds, and of their own coefficients.
//!
//! This is what tames `y <= 10^9 * on`. In the simplex method `on = 10^-8` passes for zero and still lets `y` be 10,
//! whereas here `on = 0` gives `y <= 0` exactly.

use super::{LARGEST_ENTRY, LARGEST_WHOLE, Program, ROUNDING, TOLERANCE};

/// Bounds can creep towards each other one unit a round.
const MOST_ROUNDS: usize = 8;

type Bounds = [(f64, f64)];

/// The least value of `sign` times a row.
#[derive(Default)]
struct Least {
    /// Of the terms that have one.
    sum: f64,
    endless_terms: usize,
    open_terms: usize,
    /// The sum of the terms' sizes, which bounds its rounding error.
    size: f64,
}

fn least_of(coefficient: f64, (lower, upper): (f64, f64)) -> f64 {
    if coefficient == 0.0 { 0.0 } else { coefficient * if coefficient > 0.0 { lower } else { upper } }
}

impl Least {
    fn of(row: &[(usize, f64)], sign: f64, bounds: &Bounds) -> Least {
        let mut least = Least::default();
        for &(variable, coefficient) in row {
            let term = least_of(sign * coefficient, bounds[variable]);
            least.open_terms += usize::from(bounds[variable].0 < bounds[variable].1);
            if term.is_finite() {
                (least.sum, least.size) = (least.sum + term, least.size + term.abs());
            } else {
                least.endless_terms += 1;
            }
        }
        least
    }
}

impl Program {
    /// Narrows the variables' bounds to the points that may cost less than `cutoff`, and tells whether any are left.
    pub(super) fn tighten_bounds(&self, bounds: &mut Bounds, cutoff: f64) -> bool {
        let objective: Vec<(usize, f64)> =
            self.costs.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
        for _ in 0..MOST_ROUNDS {
            let Some(mut has_changed) = self.tighten_by(&objective, 1.0, cutoff, false, bounds) else { return false };
            for (row, &(lower, upper)) in self.rows.iter().zip(&self.bounds[self.costs.len()..]) {
                for (sign, limit) in [(1.0, upper), (-1.0, -lower)] {
                    let Some(changes) = self.tighten_by(row, sign, limit, true, bounds) else { return false };
                    has_changed |= changes;
                }
            }
            if !has_changed {
                break;
            }
        }
        true
    }

    /// Whether `sign * row <= limit` has changed a bound; `None` if it cannot hold.
    fn tighten_by(
        &self,
        row: &[(usize, f64)],
        sign: f64,
        limit: f64,
        is_row: bool,
        bounds: &mut Bounds,
    ) -> Option<bool> {
        if limit.is_infinite() {
            return Some(false);
        }
        let least = Least::of(row, sign, bounds);
        let error = TOLERANCE + ROUNDING * (least.size + limit.abs());
        if least.endless_terms == 0 && least.sum > limit + error {
            return None;
        }
        let mut has_changed = false;
        for &(variable, coefficient) in row.iter().filter(|_| least.endless_terms <= 1) {
            let (coefficient, (lower, upper)) = (sign * coefficient, bounds[variable]);
            let own = least_of(coefficient, (lower, upper));
            if coefficient == 0.0 || lower == upper || own.is_finite() && least.endless_terms == 1 {
                continue;
            }
            let room = limit - least.sum + if own.is_finite() { own } else { 0.0 };
            // The most that the variable can be or, under a negative coefficient, its negative.
            let most = if self.is_integer[variable] {
                ((room + error) / coefficient.abs()).floor()
            } else if is_row && least.open_terms == 1 {
                // A real gets only bounds that are rows themselves, so that no solution rests on a rounded one.
                let others = row.iter().filter(|term| term.0 != variable).map(|term| sign * term.1 * bounds[term.0].0);
                (limit - others.sum::<f64>()) / coefficient.abs()
            } else {
                continue;
            };
            let narrower = if coefficient > 0.0 {
                (lower, most.clamp(lower, upper))
            } else {
                ((-most).clamp(lower, upper), upper)
            };
            if most.abs() < LARGEST_WHOLE && narrower != (lower, upper) {
                (bounds[variable], has_changed) = (narrower, true);
            }
        }
        Some(has_changed)
    }

    /// The program within these bounds, with the large terms of fixed variables moved to the rows' limits, where they
    /// no longer drown the other terms. `None` if there are no such terms.
    pub(super) fn without_fixed_giants(&self, bounds: &Bounds) -> Option<Program> {
        let is_giant = |term: &(usize, f64)| term.1.abs() > LARGEST_ENTRY && bounds[term.0].0 == bounds[term.0].1;
        let mut simpler = self.rows.iter().flatten().any(is_giant).then(|| self.clone())?;
        let (variables, limits) = simpler.bounds.split_at_mut(bounds.len());
        variables.copy_from_slice(bounds);
        for (row, (lower, upper)) in simpler.rows.iter_mut().zip(limits) {
            let fixed: f64 = row.extract_if(.., |term| is_giant(term)).map(|term| term.1 * bounds[term.0].0).sum();
            (*lower, *upper) = (*lower - fixed, *upper - fixed);
        }
        Some(simpler)
    }

    /// Cuts each large coefficient of an integer down to what switches its row off. The whole points stay the same.
    pub(super) fn tighten_coefficients(&mut self) {
        let (variables, limits) = self.bounds.split_at_mut(self.costs.len());
        for (row, (lower, upper)) in self.rows.iter_mut().zip(limits) {
            let (sign, limit) = match (lower.is_finite(), upper.is_finite()) {
                (false, true) => (1.0, upper),
                (true, false) => (-1.0, lower),
                _ => continue,
            };
            for place in 0..row.len() {
                let (variable, coefficient) = (row[place].0, sign * row[place].1);
                if !self.is_integer[variable] || coefficient.abs() <= LARGEST_ENTRY {
                    continue;
                }
                // By how much the row can exceed its limit. One step of the variable need take off no more.
                let most = Least::of(row, -sign, variables);
                let excess = (-most.sum - sign * *limit + ROUNDING * most.size).ceil().max(1.0);
                if most.endless_terms == 0 && excess < coefficient.abs() {
                    let worst = if coefficient > 0.0 { variables[variable].1 } else { variables[variable].0 };
                    let smaller = sign * excess.copysign(coefficient);
                    *limit = (*limit - row[place].1 * worst) + smaller * worst;
                    row[place].1 = smaller;
                }
            }
        }
    }
}
