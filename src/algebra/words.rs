//! Inner loops for rings whose elements are single words.

use crate::algebra::kinds::Residues;
use crate::algebra::{Element, Result, Ring};

/// From this length on, a row over GF(2^n) pays for tables of the factor's multiples.
const TABLE_LENGTH: usize = 48;

pub enum WordRing<'a> {
    Modular(u64),
    /// Characteristic two, where adding is exclusive or.
    Binary(&'a Ring),
    Other(&'a Ring),
}

impl WordRing<'_> {
    pub fn of(ring: &Ring) -> WordRing<'_> {
        match u64::try_from(ring.characteristic()) {
            Ok(modulus) if ring.is::<Residues>() && modulus < 1 << 63 => WordRing::Modular(modulus),
            Ok(2) => WordRing::Binary(ring),
            _ => WordRing::Other(ring),
        }
    }

    /// `target += factor * source`
    pub fn add_multiple(&self, target: &mut [u64], source: &[u64], factor: u64) -> Result<()> {
        let times = |ring: &Ring, word| ring.multiply(&Element::Word(factor), &Element::Word(word));
        let pairs = target.iter_mut().zip(source);
        match *self {
            _ if factor == 0 => {}
            WordRing::Modular(modulus) if source.len() < 4 && modulus < 1 << 32 => {
                pairs.for_each(|(target, source)| *target = (*target + factor * source) % modulus);
            }
            WordRing::Modular(modulus) => {
                // Shoup's multiplication: one division for the row, and none for an entry.
                let ratio = (u128::from(factor) << 64) / u128::from(modulus);
                let reduce_once = |word: u64| word.min(word.wrapping_sub(modulus));
                for (target, &source) in pairs {
                    let quotient = ((u128::from(ratio as u64) * u128::from(source)) >> 64) as u64;
                    let product = factor.wrapping_mul(source).wrapping_sub(quotient.wrapping_mul(modulus));
                    *target = reduce_once(*target + reduce_once(product));
                }
            }
            WordRing::Binary(ring) if source.len() >= TABLE_LENGTH => {
                let used_bits = source.iter().fold(0, |bits, word| bits | word);
                let mut tables = [[0u64; 16]; 16];
                let tables = &mut tables[..(64 - used_bits.leading_zeros() as usize).div_ceil(4)];
                for bit in 0..4 * tables.len() {
                    let image = if used_bits >> bit == 0 { 0 } else { times(ring, 1 << bit)?.word() };
                    let (table, half) = (&mut tables[bit / 4], 1 << (bit % 4));
                    (0..half).for_each(|low| table[half + low] = table[low] ^ image);
                }
                for (target, &source) in pairs {
                    for (nibble, table) in tables.iter().enumerate() {
                        *target ^= table[(source >> (4 * nibble)) as usize & 15];
                    }
                }
            }
            WordRing::Binary(ring) => {
                for (target, &source) in pairs {
                    *target ^= times(ring, source)?.word();
                }
            }
            WordRing::Other(ring) => {
                for (target, &source) in pairs {
                    *target = ring.add(&Element::Word(*target), &times(ring, source)?)?.word();
                }
            }
        }
        Ok(())
    }
}
