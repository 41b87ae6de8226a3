//! Which pairs of an input and an output word an S-box rules out.

use crate::control::{self, Stop};
use crate::crypto::equivalence::hadamard_transform;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// An input and its image.
    Values,
    /// The non-zero entries of the difference distribution table.
    Differences,
    /// The non-zero entries of the linear approximation table.
    Masks,
}

impl Relation {
    /// Whether each pair is outside the relation. The output word is the low part of the index.
    pub fn forbidden_pairs(self, table: &[u16], output_bits: usize) -> Result<Vec<bool>, Stop> {
        control::reserve::<bool>(table.len() << output_bits)?;
        let mut forbidden = vec![true; table.len() << output_bits];
        for (input, row) in forbidden.chunks_exact_mut(1 << output_bits).enumerate() {
            control::check()?;
            match self {
                Relation::Values => row[usize::from(table[input])] = false,
                Relation::Differences => {
                    (0..table.len()).for_each(|x| row[usize::from(table[x] ^ table[x ^ input])] = false)
                }
                Relation::Masks => {
                    let mut sums = vec![0u64; row.len()];
                    for (x, &y) in table.iter().enumerate() {
                        let sign = if (x & input).count_ones().is_multiple_of(2) { 1 } else { -1 };
                        sums[usize::from(y)] = sums[usize::from(y)].wrapping_add_signed(sign);
                    }
                    hadamard_transform(&mut sums);
                    row.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = sum == 0);
                }
            }
        }
        Ok(forbidden)
    }
}
