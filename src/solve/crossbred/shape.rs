//! The parameters of a search, and the model of its cost on random equations that chooses them.

use crate::control::Control;
use crate::solve::lanes::LANE_COUNT;

/// The outer variables that tell the lanes apart.
pub const LANE_VARIABLES: usize = LANE_COUNT.ilog2() as usize;
pub const HIGHEST_DEGREE: usize = 4;
const MOST_OUTER: usize = 63;
const MOST_ROWS: usize = u128::BITS as usize;
/// Each row beyond the number of unknowns halves the share of systems that survive. More do not pay.
const MOST_SPARE_ROWS: usize = 10;
const MOST_FREE: usize = MOST_ROWS + MOST_OUTER;
const CHUNK_CYCLES: f64 = 4e6;
const MOST_STEPPED: usize = 10;

/// The variables are, from the lowest up, kept, outer and fixed.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The degree up to which the equations are multiplied.
    pub degree: usize,
    /// The unknowns of the linear systems.
    pub kept: usize,
    /// There is a linear system for each value of these.
    pub outer: usize,
    /// The equations of a linear system.
    pub rows: usize,
}

/// What the model knows of a job.
#[derive(Clone, Copy)]
pub struct Size {
    pub variables: usize,
    /// The equations of degree two at most.
    pub quadratics: usize,
    pub monomials: usize,
    /// The part of the search that is expected to yield the solutions wanted.
    pub share: f64,
}

fn binomial(count: usize, chosen: usize) -> f64 {
    (0..chosen).map(|taken| count.saturating_sub(taken) as f64 / (taken + 1) as f64).product()
}

fn monomials_up_to(variables: usize, degree: usize) -> f64 {
    (0..=degree).map(|exact| binomial(variables, exact)).sum()
}

impl Shape {
    pub fn free(&self) -> usize {
        self.kept + self.outer
    }

    /// The outer variables that the Gray code runs over. Those above them number the chunks.
    pub fn stepped(&self) -> usize {
        let affordable = (CHUNK_CYCLES / self.batch_cycles()) as u64 | 1;
        (affordable.ilog2() as usize).clamp(3, MOST_STEPPED).min(self.outer.saturating_sub(LANE_VARIABLES))
    }

    pub fn chunk_count(&self) -> u64 {
        1 << self.outer.saturating_sub(LANE_VARIABLES + self.stepped())
    }

    /// To update and eliminate one system in each lane.
    fn batch_cycles(&self) -> f64 {
        let (kept, rows) = (self.kept as f64, self.rows as f64);
        let updates = (rows - kept) * kept * kept / 2.0 + kept.powi(3) / 3.0;
        50.0 + 2.0 * updates + (3.0 + self.degree as f64) * rows * (kept + 1.0)
    }

    /// To take up a chunk and run through it, survivors apart.
    pub fn chunk_cycles(&self) -> f64 {
        let entries = |variables| {
            monomials_up_to(variables, self.degree - 1) * self.kept as f64 + monomials_up_to(variables, self.degree)
        };
        let inner = self.outer.min(LANE_VARIABLES + self.stepped());
        2.0 * entries(self.outer)
            + 2.0 * entries(inner) * self.rows as f64
            + (self.stepped() as f64).exp2() * self.batch_cycles()
    }

    /// To solve one system alone.
    pub fn survivor_cycles(&self) -> f64 {
        300.0 + 4.0 * (self.rows * (self.kept + 1)) as f64
    }

    /// The monomials with two or more kept variables, and the multiples of the equations that are to cancel them.
    fn matrix(&self, quadratics: usize) -> (f64, f64) {
        let products = |kept| binomial(self.kept, kept) * monomials_up_to(self.outer, self.degree - kept);
        ((2..=self.degree).map(products).sum(), quadratics as f64 * monomials_up_to(self.free(), self.degree - 2))
    }

    fn preparation_cycles(&self, size: Size) -> f64 {
        let (products, multiples) = self.matrix(size.quadratics);
        let terms = monomials_up_to(self.free(), 2) * monomials_up_to(self.free(), self.degree - 2);
        1e5 + 30.0 * size.monomials as f64
            + terms * (60.0 + size.quadratics as f64)
            + products * multiples * (1.0 + products.min(multiples) / 3000.0)
    }

    /// How many independent polynomials of `degree` are linear in the kept variables, if the equations are random.
    /// The series (1 + t)^kept / (1 + t²)^quadratics counts, by degree in those, the monomials that do not cancel.
    fn linear_count(&self, quadratics: usize, degree: usize) -> f64 {
        let uncancelled = |exact: usize| -> f64 {
            let term = |pairs: usize| {
                let sign = if pairs == 1 { -1.0 } else { 1.0 };
                sign * binomial((quadratics + pairs).saturating_sub(1), pairs) * binomial(self.kept, exact - 2 * pairs)
            };
            (0..=exact / 2).map(term).sum()
        };
        (2..=degree)
            .map(|exact| -uncancelled(exact) * monomials_up_to(self.outer, degree - exact))
            .sum::<f64>()
            .max(0.0)
    }

    /// The search for one value of the fixed variables, where a system leaves `survival` survivors on average.
    fn sweep_cycles(&self, survival: f64) -> f64 {
        self.chunk_count() as f64 * self.chunk_cycles() + (self.outer as f64).exp2() * survival * self.survivor_cycles()
    }

    /// The shape with as many rows as is best, if there are enough.
    fn priced(size: Size, degree: usize, kept: usize, outer: usize) -> Option<Priced> {
        let shape = Shape { degree, kept, outer, rows: kept };
        // A multiple by an outer variable says nothing new once that has a value.
        let repeats = outer as f64 * shape.linear_count(size.quadratics, degree - 1);
        let spare = shape.linear_count(size.quadratics, degree) - repeats - kept as f64;
        if spare < 1.0 {
            return None;
        }
        let shape = Shape { rows: kept + (spare as usize + 2).min(MOST_SPARE_ROWS), ..shape };
        let survival = (-spare).exp2() + (kept as f64 - shape.rows as f64).exp2();
        let (preparation, sweep) = (shape.preparation_cycles(size), shape.sweep_cycles(survival));
        let rounds = ((size.variables - shape.free()).min(900) as f64).exp2();
        let expected = (rounds * size.share).max(1.0) * preparation + rounds * size.share * sweep;
        Some(Priced { shape, sweep, cycles: rounds * (preparation + sweep), expected })
    }
}

#[derive(Clone, Copy)]
pub struct Priced {
    pub shape: Shape,
    /// The cycles for all linear systems at one value of the fixed variables.
    pub sweep: f64,
    /// The cycles for the complete search.
    pub cycles: f64,
    /// The cycles until there are enough solutions.
    expected: f64,
}

/// The best of the shapes that fit in memory and are `allowed`.
pub fn cheapest(size: Size, allowed: impl Fn(&Shape) -> bool) -> Option<Priced> {
    let most_bits = 2.0 * Control::current().budget() as f64;
    let mut best: Option<Priced> = None;
    for free in (2..=size.variables.min(MOST_FREE)).rev() {
        for degree in 2..=HIGHEST_DEGREE {
            let kept = free.saturating_sub(MOST_OUTER).max(1)..free.min(MOST_ROWS - MOST_SPARE_ROWS);
            // The most that can be kept is nearly always best, so only the last few are priced.
            let is_possible = |&kept: &usize| {
                let shape = Shape { degree, kept, outer: free - kept, rows: kept };
                let (products, multiples) = shape.matrix(size.quadratics);
                allowed(&shape) && products * multiples < most_bits
            };
            let possible = kept.rev().filter(is_possible);
            for priced in possible.filter_map(|kept| Shape::priced(size, degree, kept, free - kept)).take(8) {
                if best.is_none_or(|best| priced.expected < best.expected) {
                    best = Some(priced);
                }
            }
        }
        // Each further fixed variable doubles the preparations, of which the cheapest reads the system.
        let rounds = ((size.variables - free).min(900) as f64).exp2() * size.share;
        if best.is_some_and(|best| rounds * (1e5 + 30.0 * size.monomials as f64) > best.expected) {
            break;
        }
    }
    best
}
