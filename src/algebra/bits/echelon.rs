//! Echelon forms.

use super::BitMatrix;
use crate::control::{self, Stop};

impl BitMatrix {
    /// Brings the matrix to an echelon form, and returns the pivots' columns. A stop leaves the entries meaningless.
    pub fn echelonize(&mut self) -> Result<Vec<usize>, Stop> {
        self.echelonize_reduced()
    }

    /// As [`BitMatrix::echelonize`], to the reduced echelon form.
    pub fn echelonize_reduced(&mut self) -> Result<Vec<usize>, Stop> {
        let mut pivots = Vec::new();
        for column in 0..self.column_count() {
            control::check()?;
            let rank = pivots.len();
            let Some(found) = (rank..self.row_count()).find(|&row| self.get(row, column)) else { continue };
            self.swap_rows(rank, found);
            for row in 0..self.row_count() {
                if row != rank && self.get(row, column) {
                    self.add_row(row, rank);
                }
            }
            pivots.push(column);
        }
        Ok(pivots)
    }

    pub fn rank(&self) -> Result<usize, Stop> {
        Ok(self.try_clone()?.echelonize()?.len())
    }
}
