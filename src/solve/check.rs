//! Evaluating equations at many points at once, which makes it cheap to check every solution.

use super::engine::{Halt, Sink};
use super::lanes::{self, Lanes};
use super::point::Point;
use super::system::{Equation, System};
use crate::algebra::processor::Processor;

#[inline(always)]
pub fn evaluate(equation: &Equation, values: &[Lanes]) -> Lanes {
    let mut sum = Lanes::NONE;
    for monomial in equation.monomials() {
        sum ^= match *monomial {
            // One arm for both lengths spares a branch that is hard to predict.
            [first, ..] if monomial.len() <= 2 => {
                values[first as usize] & values[monomial[monomial.len() - 1] as usize]
            }
            _ => monomial.iter().fold(Lanes::ALL, |product, &variable| product & values[variable as usize]),
        };
    }
    sum
}

/// Which of up to 256 points, given by their words, are solutions. The last equations are tried first.
pub fn solutions_among<'a>(system: &System, points: impl ExactSizeIterator<Item = &'a [u64]> + Clone) -> Lanes {
    let mut alive = Lanes::first(points.len());
    let values = lanes::slice(points, system.variable_count);
    Processor::detect().run(
        #[inline(always)]
        || {
            for equation in system.equations.iter().rev() {
                alive &= !evaluate(equation, &values);
                if alive.is_empty() {
                    break;
                }
            }
            alive
        },
    )
}

/// Hands what `produce` finds to `consume`, `size` points at a time, which is at most 256.
/// Nothing is lost when `produce` fails.
pub fn in_batches(
    size: usize,
    produce: impl FnOnce(&mut Sink) -> Result<(), Halt>,
    mut consume: impl FnMut(&[Point]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut batch = Vec::new();
    let outcome = produce(&mut |point| {
        batch.push(point.clone());
        if batch.len() < size {
            return Ok(());
        }
        let consumed = consume(&batch);
        batch.clear();
        consumed
    });
    if !batch.is_empty() {
        consume(&batch)?;
    }
    outcome
}

/// Passes on what `produce` finds, and fails rather than pass on a point that is no solution.
pub fn checked(
    system: &System,
    batch_size: usize,
    produce: impl FnOnce(&mut Sink) -> Result<(), Halt>,
    sink: &mut Sink,
) -> Result<(), Halt> {
    in_batches(batch_size, produce, |points| {
        if solutions_among(system, points.iter().map(Point::words)).count() < points.len() {
            return Err(Halt::Failed("the solver gave a point that does not satisfy the equations".into()));
        }
        points.iter().try_for_each(&mut *sink)
    })
}
