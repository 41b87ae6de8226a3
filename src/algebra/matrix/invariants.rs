//! Determinants, and characteristic and minimal polynomials. Polynomials are coefficients from the constant one up.

use super::Matrix;
use crate::algebra::kinds::Integers;
use crate::algebra::{Element, Result, Ring};
use crate::control;

impl Matrix {
    pub fn determinant(&self) -> Result<Element> {
        self.require_square()?;
        let (pivots, determinant) = if self.bits().is_some() {
            return Ok(Element::Word((self.rank()? == self.rows).into()));
        } else if self.suits_primes() {
            return self.determinant_by_primes();
        } else if self.ring.is::<Integers>() {
            self.try_clone()?.bareiss()?
        } else if self.ring.is_field()? {
            self.try_clone()?.gauss(false)?
        } else {
            return Ok(self.neg()?.berkowitz()?.swap_remove(0));
        };
        Ok(if pivots.len() == self.rows { determinant } else { self.ring.zero() })
    }

    pub fn characteristic_polynomial(&self) -> Result<Vec<Element>> {
        self.require_square()?;
        if self.ring.is_field()? && self.ring.is_finite()? { self.by_cyclic_subspaces() } else { self.berkowitz() }
    }

    /// Without divisions, through the leading principal submatrices.
    pub(super) fn berkowitz(&self) -> Result<Vec<Element>> {
        let ring = &self.ring;
        let mut descending = vec![ring.one()];
        for size in 0..self.rows {
            let (corner, row) = (self.block(0, 0, size, size)?, self.block(size, 0, 1, size)?);
            let mut column = self.block(0, size, size, 1)?;
            let mut series = vec![ring.one(), ring.negate(&self.get(size, size))?];
            for step in 0..size {
                if step > 0 {
                    column = corner.mul(&column)?;
                }
                series.push(ring.negate(&row.mul(&column)?.get(0, 0))?);
            }
            descending = convolve(ring, &descending, &series, size + 2)?;
        }
        descending.reverse();
        Ok(descending)
    }

    /// The product of the polynomials of a chain of cyclic subspaces, each taken modulo those before it.
    fn by_cyclic_subspaces(&self) -> Result<Vec<Element>> {
        let (mut span, mut product) = (Span::new(self)?, vec![self.ring.one()]);
        for start in 0..self.rows {
            if span.pivots.len() < self.rows {
                let factor = span.close(self, self.unit_row(start)?)?;
                product = convolve(&self.ring, &product, &factor, product.len() + factor.len() - 1)?;
            }
        }
        Ok(product)
    }

    pub fn minimal_polynomial(&self) -> Result<Vec<Element>> {
        self.require_square()?;
        if self.ring.is::<Integers>() {
            let rationals = Ring::rationals();
            let coefficients = self.over(&rationals)?.minimal_polynomial()?;
            return coefficients.iter().map(|coefficient| self.ring.convert(&rationals, coefficient)).collect();
        }
        if !self.ring.is_field()? {
            return Err(self.not_over_this_ring("the minimal polynomial"));
        }
        // `reached` is invariant and annihilated by the product so far, so vectors in it need no look.
        let (mut reached, mut product) = (Span::new(self)?, vec![self.ring.one()]);
        for start in 0..self.rows {
            let unit = self.unit_row(start)?;
            if product.len() <= self.rows && reached.close(self, unit.clone())?.len() > 1 {
                let mut rest = Matrix::zero(&self.ring, 1, self.rows)?;
                for coefficient in product.iter().rev() {
                    rest = rest.mul(self)?.add(&unit.scale(&self.ring.member(coefficient.clone()))?)?;
                }
                if !rest.is_zero() {
                    let factor = Span::new(self)?.close(self, rest)?;
                    product = convolve(&self.ring, &product, &factor, product.len() + factor.len() - 1)?;
                }
            }
        }
        Ok(product)
    }

    fn unit_row(&self, place: usize) -> Result<Matrix> {
        let mut row = Matrix::zero(&self.ring, 1, self.columns)?;
        row.set(0, place, self.ring.one())?;
        Ok(row)
    }

    /// By the theorem of Cayley and Hamilton, so over any ring.
    pub fn adjugate(&self) -> Result<Matrix> {
        let (negated, identity) = (self.neg()?, Matrix::identity(&self.ring, self.rows)?);
        let mut total = Matrix::zero(&self.ring, self.rows, self.rows)?;
        for coefficient in negated.characteristic_polynomial()?.into_iter().skip(1).rev() {
            total = total.mul(&negated)?.add(&identity.scale(&self.ring.member(coefficient))?)?;
        }
        Ok(total)
    }
}

/// The first `count` coefficients of a product.
fn convolve(ring: &Ring, left: &[Element], right: &[Element], count: usize) -> Result<Vec<Element>> {
    let coefficient = |degree: usize| {
        control::check()?;
        let lows = (degree + 1).saturating_sub(right.len())..left.len().min(degree + 1);
        ring.sum_of_products(&lows.map(|low| (&left[low], &right[degree - low])).collect::<Vec<_>>())
    };
    (0..count).map(coefficient).collect()
}

/// An invariant subspace. Each row is a vector of it, then the combination of the vectors taken in that gave it.
struct Span {
    rows: Matrix,
    pivots: Vec<usize>,
}

impl Span {
    fn new(map: &Matrix) -> Result<Span> {
        Ok(Span { rows: Matrix::zero(&map.ring, map.rows + 1, 2 * map.rows + 1)?, pivots: Vec::new() })
    }

    /// Takes in `vector` and its images, and gives the least monic polynomial that maps it into the earlier span.
    fn close(&mut self, map: &Matrix, mut vector: Matrix) -> Result<Vec<Element>> {
        let (ring, size, first) = (&map.ring, map.rows, self.pivots.len());
        loop {
            control::check()?;
            let new = self.pivots.len();
            self.rows.set_block(new, 0, &vector.augment(&Matrix::zero(ring, 1, size + 1)?)?)?;
            self.rows.set(new, size + new, ring.one())?;
            for (row, &pivot) in self.pivots.iter().enumerate() {
                self.rows.add_multiple_of_row(new, row, &ring.negate(&self.rows.get(new, pivot))?, 0)?;
            }
            let Some(pivot) = (0..size).find(|&column| !self.rows.get(new, column).is_zero()) else {
                return Ok((first..=new).map(|place| self.rows.get(new, size + place)).collect());
            };
            let leading = self.rows.get(new, pivot);
            if !ring.is_one(&leading) {
                self.rows.scale_row(new, &ring.invert(&leading)?, pivot)?;
            }
            self.pivots.push(pivot);
            vector = vector.mul(map)?;
        }
    }
}
