//! Spaces of relations, as kernels of the matrix of the monomials' values on the graph.

use super::{Graph, Mask, Polynomial, variables};
use crate::algebra::bits::{BitMatrix, words};
use crate::control::{self, Stop};

/// How many more points than monomials a first, cheap look takes.
const SPARE_POINTS: usize = 64;

/// Independent polynomials that vanish on a graph: a row for each, and a column for each monomial.
pub struct Relations {
    pub(super) monomials: Vec<Mask>,
    pub(super) rows: BitMatrix,
}

/// The values of the variables at some points, from which those of polynomials follow a word at a time.
pub(super) struct Sample(BitMatrix);

impl Sample {
    const ALL_ONES: usize = Mask::BITS as usize;

    pub fn new(points: &[Mask]) -> Result<Sample, Stop> {
        let mut rows = BitMatrix::zero(points.len(), Sample::ALL_ONES + 1)?;
        for (row, &point) in points.iter().enumerate() {
            rows.row_mut(row)[0] = u64::from(point) | 1 << Sample::ALL_ONES;
        }
        Ok(Sample(rows.transpose()?))
    }

    pub fn everywhere(&self) -> &[u64] {
        self.0.row(Sample::ALL_ONES)
    }

    /// A row for each polynomial, and a column for each point.
    pub fn values<'a>(&self, polynomials: impl ExactSizeIterator<Item = &'a [Mask]>) -> Result<BitMatrix, Stop> {
        let mut values = BitMatrix::zero(polynomials.len(), self.0.column_count())?;
        let mut product = self.everywhere().to_vec();
        for (row, polynomial) in polynomials.enumerate() {
            control::check()?;
            for &monomial in polynomial {
                product.copy_from_slice(self.everywhere());
                for variable in variables(monomial) {
                    product.iter_mut().zip(self.0.row(variable as usize)).for_each(|(word, factor)| *word &= factor);
                }
                words::add(values.row_mut(row), &product);
            }
        }
        Ok(values)
    }
}

fn monomial_values(monomials: &[Mask], points: &[Mask]) -> Result<BitMatrix, Stop> {
    Sample::new(points)?.values(monomials.chunks(1))
}

/// Whether a few scattered points already show that there is no relation, as they do for most wide S-boxes.
fn plainly_has_none(graph: &Graph, monomials: &[Mask]) -> Result<bool, Stop> {
    let count = monomials.len() + SPARE_POINTS;
    if 2 * count > graph.points.len() {
        return Ok(false);
    }
    let points = fastrand::Rng::with_seed(0).choose_multiple(graph.points.iter().copied(), count);
    Ok(monomial_values(monomials, &points)?.rank()? == monomials.len())
}

impl Relations {
    /// The reduced echelon basis of all relations up to a degree, the highest degrees first.
    pub fn up_to(graph: &Graph, degree: usize) -> Result<Relations, Stop> {
        let mut monomials = graph.monomials(degree)?;
        monomials.sort_by_key(|monomial| monomial.count_zeros());
        Relations::among(graph, monomials)
    }

    /// The relations that are affine in the input and in the output.
    pub fn biaffine(graph: &Graph) -> Result<Relations, Stop> {
        let inputs: Mask = (1 << graph.input_bits) - 1;
        let mut monomials = graph.monomials(2)?;
        monomials.retain(|monomial| (monomial & inputs).count_ones() <= 1 && (monomial & !inputs).count_ones() <= 1);
        Relations::among(graph, monomials)
    }

    fn among(graph: &Graph, monomials: Vec<Mask>) -> Result<Relations, Stop> {
        let rows = if plainly_has_none(graph, &monomials)? {
            BitMatrix::zero(0, monomials.len())?
        } else {
            monomial_values(&monomials, &graph.points)?.left_kernel()?
        };
        Ok(Relations { monomials, rows })
    }

    /// The basis that Sage prints. Starting from the monomials, each point in turn removes the first polynomial that
    /// is one there, which is added to the others that are, and whose place goes to the first of the list.
    pub fn fitted(graph: &Graph, degree: usize) -> Result<Relations, Stop> {
        let monomials = graph.monomials(degree)?;
        let count = monomials.len();
        if plainly_has_none(graph, &monomials)? {
            return Ok(Relations { monomials, rows: BitMatrix::zero(0, count)? });
        }
        // All other points remove nothing.
        let independent = monomial_values(&monomials, &graph.points)?.echelonize()?;
        let points: Vec<Mask> = independent.into_iter().map(|index| graph.points[index]).collect();
        let mut rows = monomial_values(&monomials, &points)?.augment(&BitMatrix::identity(count)?)?;
        for point in 0..points.len() {
            control::check()?;
            let first = (point..count).find(|&row| rows.get(row, point)).expect("the points are independent");
            rows.swap_rows(point, first);
            for row in first + 1..count {
                if rows.get(row, point) {
                    rows.add_row(row, point);
                }
            }
        }
        Ok(Relations { monomials, rows: rows.submatrix(points.len()..count, points.len()..points.len() + count)? })
    }

    pub(super) fn polynomial(&self, row: &[u64]) -> Polynomial {
        words::ones(row).map(|column| self.monomials[column]).collect()
    }

    pub fn polynomials(&self) -> Result<Vec<Polynomial>, Stop> {
        // Callers make larger terms of them.
        control::reserve::<[u64; 12]>(self.rows.count_ones())?;
        Ok((0..self.rows.row_count()).map(|row| self.polynomial(self.rows.row(row))).collect())
    }
}
