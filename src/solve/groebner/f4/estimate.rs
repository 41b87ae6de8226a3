//! What F4 costs in a degree order on a system without structure.

use crate::solve::system::System;

/// Matrices of a higher degree are out of reach wherever trying every point is.
const HIGHEST_DEGREE: usize = 8;

/// Infinite unless there are enough equations to expect few zeros.
///
/// A semi-regular system is solved in the first degree where (1 + z)ⁿ / ∏ (1 + z^dᵢ) has no positive coefficient.
pub fn seconds(system: &System) -> f64 {
    if system.equations.len() < system.variable_count {
        return f64::INFINITY;
    }
    let mut monomials = [1.0; HIGHEST_DEGREE + 1];
    for degree in 1..=HIGHEST_DEGREE {
        let choices = (system.variable_count + 1).saturating_sub(degree);
        monomials[degree] = monomials[degree - 1] * choices as f64 / degree as f64;
    }
    let mut series = monomials;
    for step in system.equations.iter().map(|equation| equation.degree()).filter(|&degree| degree > 0) {
        (step..=HIGHEST_DEGREE).for_each(|degree| series[degree] -= series[degree - step]);
    }
    let Some(degree) = series.iter().position(|&coefficient| coefficient <= 0.0) else { return f64::INFINITY };
    let columns: f64 = monomials.iter().take(degree.max(system.degree()) + 1).sum();
    2e-7 * system.monomial_count() as f64 + 1e-5 * columns + columns * columns * (3e-10 + columns * 3e-14)
}
