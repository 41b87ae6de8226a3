//! One round of ElimLin: finds the linear equations that are sums of nonlinear ones, and eliminates with them.

use rustc_hash::FxHashMap;

use super::{Extension, eliminate_linear};
use crate::algebra::bits::{BitMatrix, words};
use crate::control::{self, Stop};
use crate::solve::engine::Job;
use crate::solve::system::{Equation, System, Variable};

const SECONDS_PER_MONOMIAL: f64 = 2e-8;
/// For each row, pivot and column of the matrix.
const SECONDS_PER_BIT: f64 = 2e-12;

/// `None` if no sum of the nonlinear equations is linear, or if the work would take more than about `most_seconds`.
pub fn eliminate_hidden(job: Job, most_seconds: f64) -> Result<Option<(System, Extension)>, Stop> {
    if job.system.monomial_count() as f64 * SECONDS_PER_MONOMIAL > most_seconds {
        return Ok(None);
    }
    let Some(system) = with_linear_sums(job.system, most_seconds)? else { return Ok(None) };
    eliminate_linear(Job { system: &system, ..job }, most_seconds)
}

/// The same system with its linear sums as further equations. The others stay as short as they were.
fn with_linear_sums(system: &System, most_seconds: f64) -> Result<Option<System>, Stop> {
    let (rows, column_of) = cancelling_equations(system)?;
    // Products come first, so an echelon form ends with the rows that have none.
    let (products, constant) = (column_of.len(), column_of.len() + system.variable_count);
    let work = rows.len() as f64 * rows.len().min(constant) as f64 * constant as f64;
    if rows.is_empty() || work * SECONDS_PER_BIT > most_seconds {
        return Ok(None);
    }
    let mut matrix = BitMatrix::zero(rows.len(), constant + 1)?;
    for (row, equation) in rows.iter().enumerate() {
        for monomial in equation.monomials() {
            let column = match *monomial {
                [] => constant,
                [only] => products + only as usize,
                _ => column_of[monomial],
            };
            matrix.set(row, column, true);
        }
    }
    let pivots = matrix.echelonize()?;
    let linear_rows = pivots.partition_point(|&column| column < products)..pivots.len();
    if linear_rows.is_empty() {
        return Ok(None);
    }
    let mut extended = system.clone();
    for row in linear_rows {
        let mut sum = Equation::default();
        for column in words::ones(matrix.row(row)) {
            sum.push((column < constant).then(|| (column - products) as Variable));
        }
        extended.equations.push(sum);
    }
    Ok(Some(extended))
}

type Columns<'a> = FxHashMap<&'a [Variable], usize>;

/// The nonlinear equations whose products all occur in another, and a number for each of those products.
fn cancelling_equations(system: &System) -> Result<(Vec<&Equation>, Columns<'_>), Stop> {
    fn products(equation: &Equation) -> impl Iterator<Item = &[Variable]> {
        equation.monomials().filter(|monomial| monomial.len() > 1)
    }
    control::reserve::<[usize; 4]>(system.monomial_count())?;
    let mut uses = Columns::default();
    system.equations.iter().flat_map(products).for_each(|product| *uses.entry(product).or_default() += 1);
    let may_cancel = |equation: &&Equation| equation.degree() > 1 && products(equation).all(|it| uses[it] > 1);
    let rows: Vec<&Equation> = system.equations.iter().filter(may_cancel).collect();
    let mut column_of = Columns::default();
    for product in rows.iter().copied().flat_map(products) {
        let next = column_of.len();
        column_of.entry(product).or_insert(next);
    }
    Ok((rows, column_of))
}
