//! Moving entries about.

use super::{Matrix, Storage};
use crate::algebra::{Error, Result};

impl Matrix {
    pub fn transpose(&self) -> Result<Matrix> {
        match self.bits() {
            Some(bits) => Ok(Matrix::from_bits(bits.transpose()?)),
            None => Matrix::from_fn(&self.ring, self.columns, self.rows, &mut |row, column| Ok(self.get(column, row))),
        }
    }

    /// The given rows and columns, in any order and with any repeats.
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Result<Matrix> {
        if let Some(bits) = self.bits() {
            return Ok(Matrix::from_bits(bits.select_rows(rows)?.select_columns(columns)?));
        }
        Matrix::from_fn(&self.ring, rows.len(), columns.len(), &mut |row, column| {
            Ok(self.get(rows[row], columns[column]))
        })
    }

    /// The block of the given size whose first entry is at (`top`, `left`).
    pub fn block(&self, top: usize, left: usize, rows: usize, columns: usize) -> Result<Matrix> {
        match self.bits() {
            Some(bits) => Ok(Matrix::from_bits(bits.submatrix(top..top + rows, left..left + columns)?)),
            None => {
                Matrix::from_fn(&self.ring, rows, columns, &mut |row, column| Ok(self.get(top + row, left + column)))
            }
        }
    }

    pub fn row(&self, row: usize) -> Result<Matrix> {
        self.block(row, 0, 1, self.columns)
    }

    /// Overwrites the entries from (`top`, `left`) on with those of `block`, converted.
    pub fn set_block(&mut self, top: usize, left: usize, block: &Matrix) -> Result<()> {
        let block = block.over(&self.ring)?;
        if let (Storage::Bits(bits), Some(block)) = (&mut self.storage, block.bits()) {
            bits.set_block(top, left, block);
            return Ok(());
        }
        for row in 0..block.rows {
            (0..block.columns).try_for_each(|column| self.set(top + row, left + column, block.get(row, column)))?;
        }
        Ok(())
    }

    pub fn stack(&self, below: &Matrix) -> Result<Matrix> {
        if self.columns != below.columns {
            let (ours, theirs) = (self.columns, below.columns);
            return Err(Error::Type(format!("number of columns must be the same, not {ours} and {theirs}")));
        }
        self.join("stack", below, self.rows, 0)
    }

    pub fn augment(&self, right: &Matrix) -> Result<Matrix> {
        if self.rows != right.rows {
            return Err(Error::Type(format!("number of rows must be the same, {} != {}", self.rows, right.rows)));
        }
        self.join("augment", right, 0, self.columns)
    }

    fn join(&self, name: &str, other: &Matrix, top: usize, left: usize) -> Result<Matrix> {
        let [this, other] = self.meet(name, other, true)?;
        let mut whole = Matrix::zero(&this.ring, top + other.rows, left + other.columns)?;
        whole.set_block(0, 0, &this)?;
        whole.set_block(top, left, &other)?;
        Ok(whole)
    }

    pub fn swap_rows(&mut self, first: usize, second: usize) {
        let places = (0..self.columns).map(|column| (first * self.columns + column, second * self.columns + column));
        match &mut self.storage {
            Storage::Bits(bits) => bits.swap_rows(first, second),
            Storage::Small(entries) => places.for_each(|(first, second)| entries.swap(first, second)),
            Storage::Words(entries) => places.for_each(|(first, second)| entries.swap(first, second)),
            Storage::Elements(entries) => places.for_each(|(first, second)| entries.swap(first, second)),
        }
    }
}
