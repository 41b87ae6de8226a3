//! Inverses, kernels and linear systems, all read off a reduced echelon form.

use super::{BitMatrix, words};
use crate::control::{self, Stop};

/// The columns below `count` that are not among the increasing `pivots`.
fn free_columns(pivots: &[usize], count: usize) -> Result<Vec<usize>, Stop> {
    control::reserve::<usize>(count - pivots.len())?;
    let mut pivots = pivots.iter().peekable();
    Ok((0..count).filter(|column| pivots.next_if_eq(&column).is_none()).collect())
}

/// Gauss-Jordan elimination in place, on up to 64 rows: a column of the inverse takes the place of each column that is
/// cleared. Says whether there is an inverse.
fn invert_words(rows: &mut [u64]) -> bool {
    let mut swaps = [0u8; 64];
    for column in 0..rows.len() {
        let Some(found) = (column..rows.len()).find(|&row| rows[row] >> column & 1 == 1) else { return false };
        rows.swap(column, found);
        swaps[column] = found as u8;
        let pivot_row = rows[column];
        rows.iter_mut().for_each(|row| *row ^= (pivot_row ^ 1 << column) & (*row >> column & 1).wrapping_neg());
        rows[column] = pivot_row;
    }
    // Swapped rows of a matrix are swapped columns of its inverse.
    for (column, &other) in swaps[..rows.len()].iter().enumerate().rev() {
        if usize::from(other) != column {
            for row in rows.iter_mut() {
                let differs = (*row >> column ^ *row >> other) & 1;
                *row ^= differs << column | differs << other;
            }
        }
    }
    true
}

impl BitMatrix {
    /// `None` if the matrix, which must be square, is singular.
    pub fn inverse(&self) -> Result<Option<BitMatrix>, Stop> {
        assert_eq!(self.row_count(), self.column_count());
        if self.stride() == 1 {
            let mut inverse = self.clone();
            return Ok(invert_words(&mut inverse.words).then_some(inverse));
        }
        self.solve_right(&BitMatrix::identity(self.row_count())?)
    }

    /// The solution of `self * X = target` whose free unknowns are zero, if there is any.
    pub fn solve_right(&self, target: &BitMatrix) -> Result<Option<BitMatrix>, Stop> {
        let unknowns = self.column_count();
        let mut solution = BitMatrix::zero(unknowns, target.column_count())?;
        let mut system = self.augment(target)?;
        for (row, pivot) in system.echelonize_reduced()?.into_iter().enumerate() {
            if pivot >= unknowns {
                return Ok(None);
            }
            words::copy(solution.row_mut(pivot), 0, system.row(row), unknowns, target.column_count());
        }
        Ok(Some(solution))
    }

    /// The rows are the basis, in reduced echelon form, of the `x` with `self * x = 0`.
    pub fn right_kernel(&self) -> Result<BitMatrix, Stop> {
        // With pivots taken from the right, each free column starts its own vector, so no second elimination is needed.
        let count = self.column_count();
        let mut mirrored = self.mirrored()?;
        let pivots = mirrored.echelonize_reduced()?;
        mirrored.truncate_rows(pivots.len());
        let free = free_columns(&pivots, count)?;
        let dependence = mirrored.select_columns(&free)?.mirrored()?;
        let mut basis = BitMatrix::zero(count, free.len())?;
        for (row, pivot) in pivots.iter().enumerate() {
            basis.row_mut(count - 1 - pivot).copy_from_slice(dependence.row(row));
        }
        free.iter().rev().enumerate().for_each(|(index, column)| basis.set(count - 1 - column, index, true));
        basis.transpose()
    }

    /// As [`BitMatrix::right_kernel`], for `x * self = 0`.
    pub fn left_kernel(&self) -> Result<BitMatrix, Stop> {
        self.transpose()?.right_kernel()
    }

    /// The columns in reverse order.
    fn mirrored(&self) -> Result<BitMatrix, Stop> {
        let count = self.column_count();
        let mut result = BitMatrix::zero(self.row_count(), count)?;
        let mut reversed = Vec::new();
        for (row, target) in result.rows_mut().enumerate() {
            reversed.clear();
            reversed.extend(self.row(row).iter().rev().map(|word| word.reverse_bits()));
            words::copy(target, 0, &reversed, 64 * reversed.len() - count, count);
        }
        Ok(result)
    }
}
