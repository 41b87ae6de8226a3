//! Elimination: Gauss's over fields, Hermite's over the integers and Bareiss's over other domains.

use super::binary_field::Packing;
use super::rational::Cleared;
use super::small_prime::SmallModulus;
use super::{Matrix, Storage};
use crate::algebra::kinds::{Integers, Univariate};
use crate::algebra::multivariate::Multivariate;
use crate::algebra::{Element, Error, Result, Ring};
use crate::control::{self, Measure, Meter};

/// Whether the ring is known to have no zero divisors.
pub fn is_domain(ring: &Ring) -> Result<bool> {
    if ring.is::<Integers>() || ring.is_field()? {
        return Ok(true);
    }
    match ring.base() {
        Some(base) if ring.is::<Univariate>() || ring.is::<Multivariate>() => is_domain(base),
        _ => Ok(false),
    }
}

impl Matrix {
    /// The reduced echelon form, with its zero rows, and the columns of its pivots. Over the integers, Hermite's form.
    pub fn echelon(&self) -> Result<(Matrix, Vec<usize>)> {
        if !self.ring.is::<Integers>() && self.suits_primes() {
            return self.echelon_by_primes(&Cleared::of(self)?);
        }
        let mut form = self.try_clone()?;
        let pivots = match &mut form.storage {
            Storage::Bits(bits) => bits.echelonize_reduced()?,
            _ if self.ring.is::<Integers>() => form.hermite()?,
            _ if self.ring.is_field()? => form.gauss(true)?.0,
            _ => return Err(self.not_over_this_ring("echelon form")),
        };
        Ok((form, pivots))
    }

    /// As `echelon`, but over a field the entries above the pivots stay.
    pub fn unreduced_echelon(&self) -> Result<(Matrix, Vec<usize>)> {
        let mut form = self.try_clone()?;
        let pivots = match &mut form.storage {
            Storage::Bits(bits) => bits.echelonize()?,
            _ if self.ring.is_field()? => form.gauss(false)?.0,
            _ => return self.echelon(),
        };
        Ok((form, pivots))
    }

    pub(super) fn not_over_this_ring(&self, what: &str) -> Error {
        Error::NotImplemented(format!("{what} is not implemented over '{}', which is not a field", self.ring))
    }

    pub fn pivots(&self) -> Result<Vec<usize>> {
        if self.suits_primes() {
            return self.pivots_by_primes();
        }
        let mut form = self.try_clone()?;
        match &mut form.storage {
            Storage::Bits(bits) => Ok(bits.echelonize()?),
            _ if self.ring.is_field()? => Ok(form.gauss(false)?.0),
            _ if is_domain(&self.ring)? => Ok(form.bareiss()?.0),
            _ => Err(self.not_over_this_ring("rank")),
        }
    }

    pub fn rank(&self) -> Result<usize> {
        if let Some(bits) = self.bits() { Ok(bits.rank()?) } else { Ok(self.pivots()?.len()) }
    }

    /// Moves the first row from `top` on that is not zero in `column` to `top`, and says whether that was a swap.
    fn raise_pivot(&mut self, top: usize, column: usize) -> Option<bool> {
        let row = (top..self.rows).find(|&row| !self.get(row, column).is_zero())?;
        self.swap_rows(row, top);
        Some(row != top)
    }

    /// Measures the entries that are worked on below the pivots, if the rank is full.
    pub(super) fn elimination_meter(&self) -> Meter {
        let is_large = self.rows.min(self.columns) >= super::arithmetic::METERED_SIDE;
        let work = (0..self.rows.min(self.columns)).map(|top| ((self.rows - top) * (self.columns - top)) as f64);
        Meter::start_if(is_large, "elimination", Measure::Total(if is_large { work.sum() } else { 0.0 }))
    }

    /// Gives the pivots' columns, and the determinant if there is a pivot in each row and column.
    pub(super) fn gauss(&mut self, reduced: bool) -> Result<(Vec<usize>, Element)> {
        let (meter, columns) = (self.elimination_meter(), self.columns);
        if let Storage::Words(entries) = &mut self.storage {
            if let Some(packing) = Packing::of(&self.ring, self.rows, columns)? {
                return packing.gauss(&self.ring, entries, columns, reduced, &meter);
            }
            if let Some(modulus) = SmallModulus::of(&self.ring, columns) {
                let (pivots, determinant) = modulus.gauss(entries, columns, reduced, &meter)?;
                return Ok((pivots, Element::Word(determinant)));
            }
        }
        self.plain_gauss(reduced, &meter)
    }

    pub(super) fn plain_gauss(&mut self, reduced: bool, meter: &Meter) -> Result<(Vec<usize>, Element)> {
        let ring = self.ring.clone();
        let (mut pivots, mut determinant) = (Vec::new(), ring.one());
        for column in 0..self.columns {
            let top = pivots.len();
            let Some(swapped) = self.raise_pivot(top, column) else { continue };
            let pivot = self.get(top, column);
            self.scale_row(top, &ring.invert(&pivot)?, column)?;
            determinant = ring.multiply(&determinant, &if swapped { ring.negate(&pivot)? } else { pivot })?;
            for row in (if reduced { 0 } else { top }..self.rows).filter(|&row| row != top) {
                control::check()?;
                self.add_multiple_of_row(row, top, &ring.negate(&self.get(row, column))?, column)?;
            }
            meter.add((self.rows - top) * (self.columns - column));
            pivots.push(column);
        }
        Ok((pivots, determinant))
    }

    /// As `gauss`, with exact divisions only: every entry stays a minor of the matrix.
    pub(super) fn bareiss(&mut self) -> Result<(Vec<usize>, Element)> {
        let ring = self.ring.clone();
        let (mut pivots, mut previous, mut is_odd) = (Vec::new(), ring.one(), false);
        let meter = self.elimination_meter();
        for column in 0..self.columns {
            let top = pivots.len();
            let Some(swapped) = self.raise_pivot(top, column) else { continue };
            let pivot = self.get(top, column);
            for row in top + 1..self.rows {
                control::check()?;
                let factor = ring.negate(&self.get(row, column))?;
                for place in column + 1..self.columns {
                    let (ours, theirs) = (self.get(row, place), self.get(top, place));
                    let minor = ring.sum_of_products(&[(&pivot, &ours), (&factor, &theirs)])?;
                    self.set(row, place, ring.divide(&minor, &previous)?)?;
                }
            }
            meter.add((self.rows - top) * (self.columns - column));
            (previous, is_odd) = (pivot, is_odd != swapped);
            pivots.push(column);
        }
        Ok((pivots, if is_odd { ring.negate(&previous)? } else { previous }))
    }

    /// Takes in one row at a time and keeps the rows so far reduced, which bounds the entries (Kannan and Bachem).
    fn hermite(&mut self) -> Result<Vec<usize>> {
        let mut pivots: Vec<usize> = Vec::new();
        let meter = Meter::start("Hermite form", Measure::Count("rows"));
        for next in 0..self.rows {
            meter.set(next as u64);
            let new = pivots.len();
            self.swap_rows(new, next);
            for column in 0..self.columns {
                if self.get(new, column).is_zero() {
                    continue;
                }
                match pivots.binary_search(&column) {
                    Ok(row) => loop {
                        self.reduce_entry(new, row, column)?;
                        if self.get(new, column).is_zero() {
                            break;
                        }
                        self.swap_rows(new, row);
                    },
                    Err(row) => {
                        if *self.get(new, column).integer() < 0.into() {
                            self.scale_row(new, &Element::Integer((-1).into()), column)?;
                        }
                        (row..new).rev().for_each(|above| self.swap_rows(above, above + 1));
                        pivots.insert(row, column);
                        break;
                    }
                }
            }
            for row in (0..pivots.len()).rev() {
                (row + 1..pivots.len()).try_for_each(|below| self.reduce_entry(row, below, pivots[below]))?;
            }
        }
        Ok(pivots)
    }

    /// Leaves in `row` the remainder of its entry in `column` by that of `pivot_row`.
    fn reduce_entry(&mut self, row: usize, pivot_row: usize, column: usize) -> Result<()> {
        control::check()?;
        let (quotient, _) = self.ring.divide_with_remainder(&self.get(row, column), &self.get(pivot_row, column))?;
        self.add_multiple_of_row(row, pivot_row, &self.ring.negate(&quotient)?, column)
    }
}
