//! Finds consequences of the equations that are linear in the kept variables.

use rustc_hash::FxHashMap;

use super::shape::Shape;
use crate::algebra::bits::{BitMatrix, words};
use crate::control::{self, Stop};
use crate::solve::system::{Equation, System};

/// A column of a linear system, with a bit for each row.
pub type Column = u128;

/// A linear system whose entries are polynomials in the outer variables.
pub struct LinearSystem {
    /// The outer monomials, as masks.
    pub monomials: Vec<u64>,
    /// The coefficients of each monomial: in the constant column, and then in that of each kept variable.
    pub columns: Vec<Column>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Monomial {
    kept: u128,
    outer: u64,
}

impl Monomial {
    fn times(self, other: Monomial) -> Monomial {
        Monomial { kept: self.kept | other.kept, outer: self.outer | other.outer }
    }

    fn is_linear(self) -> bool {
        self.kept.count_ones() <= 1
    }
}

/// The monomials of degree two at most: 1, then for each variable its products with those below it and itself.
fn quadratic_monomials(shape: Shape) -> Vec<Monomial> {
    let variable = |index: usize| match index.checked_sub(shape.kept) {
        None => Monomial { kept: 1 << index, outer: 0 },
        Some(outer) => Monomial { kept: 0, outer: 1 << outer },
    };
    let products = (0..shape.free()).flat_map(|high| (0..=high).map(move |low| variable(high).times(variable(low))));
    std::iter::once(Monomial::default()).chain(products).collect()
}

/// A row for each of the `count` quadratic monomials, which marks the equations that have it.
fn occurrences(system: &System, count: usize) -> Result<BitMatrix, Stop> {
    let quadratics: Vec<&Equation> = system.equations.iter().filter(|equation| equation.degree() <= 2).collect();
    let mut matrix = BitMatrix::zero(count, quadratics.len())?;
    for (index, equation) in quadratics.into_iter().enumerate() {
        control::check()?;
        for monomial in equation.monomials() {
            let place = monomial.last().map_or(0, |&high| 1 + high * (high + 1) / 2 + monomial[0]);
            words::flip(matrix.row_mut(place as usize), index);
        }
    }
    Ok(matrix)
}

/// Adds `bits` to `row` from column `start` on.
fn add_at(row: &mut [u64], start: usize, bits: &[u64]) {
    for (index, &word) in (start / 64..).zip(bits) {
        let shifted = u128::from(word) << (start % 64);
        row[index] ^= shifted as u64;
        if shifted >> 64 != 0 {
            row[index + 1] ^= (shifted >> 64) as u64;
        }
    }
}

fn sum_at(places: &[u64], values: &[Column]) -> Column {
    let word_sum = |(&word, values): (&u64, &[Column])| words::set_bits(word).fold(0, |sum, bit| sum ^ values[bit]);
    places.iter().zip(values.chunks(64)).map(word_sum).fold(0, |sum, part| sum ^ part)
}

/// `count` random vectors of the right kernel, one in each bit of the entries.
fn random_kernel(mut matrix: BitMatrix, count: usize) -> Result<Vec<Column>, Stop> {
    let pivots = matrix.echelonize()?;
    let mut random = fastrand::Rng::with_seed(0);
    control::reserve::<Column>(matrix.column_count())?;
    let mut vectors: Vec<Column> = (0..matrix.column_count()).map(|_| random.u128(..1 << count)).collect();
    for (row, &pivot) in pivots.iter().enumerate().rev() {
        control::check()?;
        let sum = sum_at(matrix.row(row), &vectors);
        vectors[pivot] ^= sum;
    }
    Ok(vectors)
}

/// Random sums of multiples of the quadratic equations, among those in which all products of kept variables cancel.
/// They vanish at every solution, however few of them are independent.
pub fn linearise(system: &System, shape: Shape) -> Result<LinearSystem, Stop> {
    let terms = quadratic_monomials(shape);
    let occurrences = occurrences(system, terms.len())?;
    let equations = occurrences.column_count();
    let is_multiplier = |it: &Monomial| (it.kept.count_ones() + it.outer.count_ones()) as usize + 2 <= shape.degree;
    let multipliers: Vec<Monomial> = terms.iter().copied().filter(is_multiplier).collect();

    let mut places = FxHashMap::default();
    for multiplier in &multipliers {
        control::check()?;
        control::reserve::<(Monomial, usize)>(places.len())?;
        for product in terms.iter().map(|term| term.times(*multiplier)).filter(|product| !product.is_linear()) {
            let next = places.len();
            places.entry(product).or_insert(next);
        }
    }
    let mut matrix = BitMatrix::zero(places.len(), multipliers.len() * equations)?;
    for (index, multiplier) in multipliers.iter().enumerate() {
        control::check()?;
        for (row, term) in terms.iter().enumerate() {
            if let Some(&place) = places.get(&term.times(*multiplier)) {
                add_at(matrix.row_mut(place), index * equations, occurrences.row(row));
            }
        }
    }
    let weights = random_kernel(matrix, shape.rows)?;

    let mut linear = LinearSystem { monomials: Vec::new(), columns: Vec::new() };
    let mut starts = FxHashMap::default();
    for (multiplier, weights) in multipliers.iter().zip(weights.chunks(equations.max(1))) {
        control::check()?;
        control::reserve::<Column>(linear.columns.len())?;
        for (row, product) in terms.iter().map(|term| term.times(*multiplier)).enumerate() {
            if product.is_linear() {
                let start = *starts.entry(product.outer).or_insert_with(|| {
                    linear.monomials.push(product.outer);
                    linear.columns.resize(linear.columns.len() + shape.kept + 1, 0);
                    linear.columns.len() - shape.kept - 1
                });
                let column = product.kept.checked_ilog2().map_or(0, |variable| variable as usize + 1);
                linear.columns[start + column] ^= sum_at(occurrences.row(row), weights);
            }
        }
    }
    Ok(linear)
}
