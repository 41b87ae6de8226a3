//! S-boxes: lookup tables from `input_bits` to `output_bits` bits.

mod boomerang;
mod differences;
mod linear;
mod nibble;
mod spectrum;
mod structure;
mod tables;
#[cfg(test)]
mod tests;
mod workers;

pub use spectrum::Spectrum;
pub use tables::Table;

use crate::algebra::{Error, Result};

/// The widest input, and the widest output.
pub const MAX_BITS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SBox {
    table: Vec<u16>,
    output_bits: usize,
}

impl SBox {
    /// The output is as wide as the largest entry.
    pub fn new(table: Vec<u16>) -> Result<SBox> {
        if !table.len().is_power_of_two() {
            return Err(Error::Type("lookup table length is not a power of 2".into()));
        }
        if table.len() > 1 << MAX_BITS {
            return Err(Error::Value(format!("an S-box has at most {MAX_BITS} input bits")));
        }
        let used = table.iter().fold(0, |used, entry| used | entry);
        Ok(SBox { table, output_bits: MAX_BITS - used.leading_zeros() as usize })
    }

    /// The same table with a wider output, whose top bits are always zero.
    pub fn with_output_bits(self, output_bits: usize) -> Result<SBox> {
        if !(self.output_bits..=MAX_BITS).contains(&output_bits) {
            let least = self.output_bits;
            return Err(Error::Value(format!("the output size must be between {least} and {MAX_BITS} bits")));
        }
        Ok(SBox { output_bits, ..self })
    }

    #[inline]
    pub fn table(&self) -> &[u16] {
        &self.table
    }

    #[inline]
    pub fn input_bits(&self) -> usize {
        self.table.len().trailing_zeros() as usize
    }

    #[inline]
    pub fn output_bits(&self) -> usize {
        self.output_bits
    }

    #[inline]
    fn output_count(&self) -> usize {
        1 << self.output_bits
    }

    pub fn is_permutation(&self) -> bool {
        match self.table.len() {
            _ if self.input_bits() != self.output_bits => false,
            size @ ..=64 => self.table.iter().fold(0, |seen, output| seen | 1 << output) == u64::MAX >> (64 - size),
            _ => self.is_balanced(),
        }
    }

    /// `None` unless the S-box is a permutation.
    pub fn inverse(&self) -> Option<SBox> {
        self.is_permutation().then(|| {
            let mut table = vec![0; self.table.len()];
            for (input, &output) in self.table.iter().enumerate() {
                table[usize::from(output)] = input as u16;
            }
            SBox { table, output_bits: self.output_bits }
        })
    }
}
