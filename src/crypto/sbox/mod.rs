//! S-boxes: lookup tables from `input_bits` to `output_bits` bits.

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

    /// `None` unless the S-box is a permutation.
    pub fn inverse(&self) -> Option<SBox> {
        if self.input_bits() != self.output_bits {
            return None;
        }
        let mut table = vec![0; self.table.len()];
        for (input, &output) in self.table.iter().enumerate() {
            table[usize::from(output)] = input as u16;
        }
        let undoes = self.table.iter().enumerate().all(|(input, &output)| table[usize::from(output)] == input as u16);
        undoes.then_some(SBox { table, output_bits: self.output_bits })
    }
}
