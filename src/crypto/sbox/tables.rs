//! The tables of an S-box, with their uniformities and spectra. Those two never hold more than a row for each core.

use super::SBox;
use super::boomerang::Classes;
use super::differences::{count_differences, walsh_transform};
use super::nibble::Nibbles;
use super::spectrum::{Histogram, Spectrum};
use super::workers::{Share, share_out, table_meter};
use crate::algebra::processor::Processor;
use crate::algebra::{Error, Result};
use crate::control;

/// Rows are input differences or masks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Difference,
    /// Of absolute biases, which are half the Walsh coefficients.
    Linear,
    Autocorrelation,
    /// Half the autocorrelation.
    DifferentialLinear,
    /// Only permutations have it.
    Boomerang,
    FeistelBoomerang,
}

impl Table {
    pub const COUNT: usize = Table::FeistelBoomerang as usize + 1;

    /// The stretches of a row past the first that depend on the S-box.
    #[inline(always)]
    fn telling_parts(self, difference: usize, row: &[i32]) -> [&[i32]; 2] {
        match self {
            Table::Difference => [row, &[]],
            Table::FeistelBoomerang => [&row[1..difference], &row[difference + 1..]],
            _ => [&row[1..], &[]],
        }
    }
}

#[inline(always)]
fn peak(entries: &[i32]) -> u32 {
    let mut peak = 0;
    for entry in entries {
        peak = entry.unsigned_abs().max(peak);
    }
    peak
}

impl SBox {
    pub fn column_count(&self, table: Table) -> usize {
        if table == Table::FeistelBoomerang { self.table.len() } else { self.output_count() }
    }

    #[inline]
    fn require(&self, table: Table) -> Result<()> {
        if table == Table::Boomerang && !self.is_permutation() {
            return Err(Error::Type("S-Box must be a permutation".into()));
        }
        Ok(())
    }

    /// Fills `row`, which holds zeros, for any table but the linear one.
    fn fill_row(&self, table: Table, difference: usize, classes: &mut Classes, row: &mut [i32]) -> Result<()> {
        control::check()?;
        match table {
            Table::Boomerang => return classes.count::<false>(self, difference, row),
            Table::FeistelBoomerang => return classes.count::<true>(self, difference, row),
            _ => count_differences(&self.table, difference, row),
        }
        if table == Table::DifferentialLinear {
            row.iter_mut().for_each(|entry| *entry >>= 1);
        }
        if table != Table::Difference {
            Processor::detect().run(
                #[inline(always)]
                || walsh_transform(row),
            );
        }
        Ok(())
    }

    /// Row after row.
    pub fn entries(&self, table: Table) -> Result<Vec<i32>> {
        self.require(table)?;
        let columns = self.column_count(table);
        control::reserve::<i32>(self.table.len() * columns)?;
        let (mut entries, mut classes) = (vec![0; self.table.len() * columns], Classes::default());
        if table == Table::Linear {
            self.fill_linear_table(&mut entries)?;
        } else {
            let meter = table_meter(self.table.len(), entries.len());
            for (difference, row) in entries.chunks_exact_mut(columns).enumerate() {
                meter.add(1);
                self.fill_row(table, difference, &mut classes, row)?;
            }
        }
        Ok(entries)
    }

    /// Shows `visit` the telling parts of the rows, until it returns `false`.
    fn visit_rows(
        &self,
        table: Table,
        differences: &mut dyn Iterator<Item = usize>,
        visit: &mut dyn FnMut(&[i32]) -> bool,
    ) -> Result<()> {
        let (mut row, mut classes) = (vec![0; self.column_count(table)], Classes::default());
        for difference in differences {
            self.fill_row(table, difference, &mut classes, &mut row)?;
            if !table.telling_parts(difference, &row).into_iter().all(|part| part.is_empty() || visit(part)) {
                break;
            }
            row.fill(0);
        }
        Ok(())
    }

    /// The largest absolute value in the table, apart from the entries that are the same for all S-boxes.
    pub fn uniformity(&self, table: Table) -> Result<u32> {
        self.require(table)?;
        match (table, Nibbles::of(self)) {
            (Table::Linear, _) => return self.highest_bias(),
            (Table::Difference, Some(nibbles)) => return Ok(nibbles.differential_uniformity()),
            (Table::Boomerang, Some(nibbles)) => return Ok(nibbles.boomerang_uniformity()),
            _ => {}
        }
        let ceiling = self.table.len() as u32 >> u32::from(table == Table::DifferentialLinear);
        let work = |differences: Share| {
            let (processor, mut highest) = (Processor::detect(), 0);
            self.visit_rows(table, differences, &mut |entries| {
                highest = highest.max(processor.run(
                    #[inline(always)]
                    || peak(entries),
                ));
                highest < ceiling
            })?;
            Ok(highest)
        };
        share_out(1..self.table.len(), self.table.len().pow(2), &work, u32::max)
    }

    /// Of the entries that `uniformity` looks at.
    pub fn spectrum(&self, table: Table) -> Result<Spectrum> {
        self.require(table)?;
        if table == Table::Linear {
            return Ok(self.bias_histogram()?.into_spectrum());
        }
        let work = |differences: Share| {
            let mut histogram = Histogram::new(self.table.len());
            self.visit_rows(table, differences, &mut |entries| {
                entries.iter().for_each(|&entry| histogram.add(entry));
                true
            })?;
            Ok(histogram)
        };
        Ok(share_out(1..self.table.len(), self.table.len().pow(2), &work, Histogram::merged)?.into_spectrum())
    }
}
