//! Inverses, kernels and linear systems.

use super::Matrix;
use crate::algebra::kinds::{Integers, Residues};
use crate::algebra::{Element, Error, Result, Ring};

impl Matrix {
    /// The inverse of a matrix of integers is over the rationals.
    pub fn inverse(&self) -> Result<Matrix> {
        self.require_square()?;
        let inverse = if let Some(bits) = self.bits() {
            bits.inverse()?.map(Matrix::from_bits)
        } else if self.ring.is::<Integers>() || self.ring.is::<Residues>() || self.ring.is_field()? {
            self.solve_right(&Matrix::identity(&self.ring, self.rows)?)?
        } else {
            let factor = self.ring.try_invert(&self.determinant()?)?;
            if let (None, Some(field)) = (&factor, self.ring.rational_functions()?) {
                return self.over(&field)?.inverse();
            }
            factor.map(|factor| self.adjugate()?.scale(&self.ring.member(factor))).transpose()?
        };
        let (size, ring) = (self.rows, &self.ring);
        inverse.ok_or_else(|| {
            Error::ZeroDivision(format!(
                "matrix must be nonsingular, but this {size} x {size} one has no inverse over {ring}"
            ))
        })
    }

    /// A solution of `self * X = target`, if there is any: over a field, the one whose free unknowns are zero.
    /// Integers are taken as rationals.
    pub fn solve_right(&self, target: &Matrix) -> Result<Option<Matrix>> {
        if self.rows != target.rows {
            let (ours, theirs) = (self.rows, target.rows);
            let message =
                format!("number of rows of self must equal that of the right-hand side, not {ours} and {theirs}");
            return Err(Error::Value(message));
        }
        if let (Some(bits), Some(target)) = (self.bits(), target.bits()) {
            return Ok(bits.solve_right(target)?.map(Matrix::from_bits));
        }
        let [this, target] = self.meet("solve_right", target, true)?;
        let ring = this.ring();
        if ring.is::<Integers>() {
            this.over(&Ring::rationals())?.solve_right(&target)
        } else if ring.is_field()? {
            let (form, pivots) = this.augment(&target)?.echelon()?;
            self.place_solution(&form.block(0, self.columns, self.rows, target.columns)?, &pivots)
        } else if ring.is::<Residues>() {
            this.solve_modular(&target)
        } else if self.ring.is_field()? {
            // Only the right-hand side is symbolic, so the row operations are found over the field.
            let (form, mut pivots) = self.augment(&Matrix::identity(&self.ring, self.rows)?)?.echelon()?;
            pivots.retain(|&column| column < self.columns);
            self.place_solution(&form.block(0, self.columns, self.rows, self.rows)?.mul(&target)?, &pivots)
        } else if self.rows == self.columns && ring.try_invert(&this.determinant()?)?.is_some() {
            this.inverse()?.mul(&target).map(Some)
        } else if let Some(field) = ring.rational_functions()? {
            this.over(&field)?.solve_right(&target)
        } else {
            Err(this.not_over_this_ring("solving a system without an inverse"))
        }
    }

    /// From the right-hand side of a system in reduced echelon form.
    fn place_solution(&self, side: &Matrix, pivots: &[usize]) -> Result<Option<Matrix>> {
        let rest = side.block(pivots.len(), 0, side.rows - pivots.len(), side.columns)?;
        if pivots.last().is_some_and(|&column| column >= self.columns) || !rest.is_zero() {
            return Ok(None);
        }
        let mut solution = Matrix::zero(&side.ring, self.columns, side.columns)?;
        for (row, &pivot) in pivots.iter().enumerate() {
            solution.set_block(pivot, 0, &side.row(row)?)?;
        }
        Ok(Some(solution))
    }

    /// The kernel of `[-target | self]` has the rows `[1 | X^T]` exactly if `X` is a solution.
    fn solve_modular(&self, target: &Matrix) -> Result<Option<Matrix>> {
        let (kernel, count) = (target.neg()?.augment(self)?.kernel_lattice()?, target.columns);
        if kernel.block(0, 0, count, count)? != Matrix::identity(&kernel.ring, count)? {
            return Ok(None);
        }
        kernel.block(0, count, count, self.columns)?.transpose()?.change_ring(&self.ring).map(Some)
    }

    /// In Hermite's form, the integer vectors that a matrix of integers or residues maps to zero.
    fn kernel_lattice(&self) -> Result<Matrix> {
        let integers = Ring::integers();
        let mut lattice = self.transpose()?.over(&integers)?.augment(&Matrix::identity(&integers, self.columns)?)?;
        if self.ring != integers {
            let modulus = integers.member(Element::Integer(self.ring.characteristic().into()));
            lattice = Matrix::identity(&integers, lattice.columns)?.scale(&modulus)?.stack(&lattice)?;
        }
        let (form, pivots) = lattice.echelon()?;
        let rank = pivots.partition_point(|&column| column < self.rows);
        form.block(rank, self.rows, pivots.len() - rank, self.columns)
    }

    /// The rows are the basis, in echelon form, of the `x` with `self * x = 0`. Modulo a composite they generate them.
    pub fn right_kernel_basis(&self) -> Result<Matrix> {
        if let Some(bits) = self.bits() {
            return Ok(Matrix::from_bits(bits.right_kernel()?));
        }
        let all: Vec<usize> = (0..self.columns).collect();
        if self.ring.is_field()? {
            // With pivots taken from the right, each free column starts its own vector.
            let mirrored: Vec<usize> = all.into_iter().rev().collect();
            let basis = self.select(&(0..self.rows).collect::<Vec<_>>(), &mirrored)?.free_kernel_basis()?;
            return basis.select(&(0..basis.rows).rev().collect::<Vec<_>>(), &mirrored);
        }
        if !self.ring.is::<Integers>() && !self.ring.is::<Residues>() {
            return Err(self.not_over_this_ring("the kernel"));
        }
        let basis = self.kernel_lattice()?.change_ring(&self.ring)?;
        let is_used = |&row: &usize| all.iter().any(|&column| !basis.get(row, column).is_zero());
        basis.select(&(0..basis.rows).filter(is_used).collect::<Vec<_>>(), &all)
    }

    /// Over a field, the basis of the right kernel that is the identity in the columns without a pivot.
    pub fn free_kernel_basis(&self) -> Result<Matrix> {
        let (form, pivots) = self.echelon()?;
        let free: Vec<usize> = (0..self.columns).filter(|column| pivots.binary_search(column).is_err()).collect();
        Matrix::from_fn(
            &self.ring,
            free.len(),
            self.columns,
            &mut |index, column| match pivots.binary_search(&column) {
                Ok(row) => self.ring.negate(&form.get(row, free[index])),
                Err(_) => Ok(if column == free[index] { self.ring.one() } else { self.ring.zero() }),
            },
        )
    }
}
