//! Products of matrices.

use super::{BitMatrix, words};
use crate::control::{self, Stop};

impl BitMatrix {
    pub fn multiply(&self, right: &BitMatrix) -> Result<BitMatrix, Stop> {
        assert_eq!(self.column_count(), right.row_count());
        let mut product = BitMatrix::zero(self.row_count(), right.column_count())?;
        for (row, sum) in product.rows_mut().enumerate() {
            control::check()?;
            words::ones(self.row(row)).for_each(|index| words::add(sum, right.row(index)));
        }
        Ok(product)
    }
}
