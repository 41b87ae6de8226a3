//! Moves monomials between their ring and a short list of its variables.

use rustc_hash::FxHashMap;

use super::key::{Key, Terms, with_keys};
use super::{BooleanPolynomial, Variable};

/// From this many terms on, it pays to tabulate what each byte of a mask becomes.
const WORTH_TABLES: usize = 256;
/// Shorter lists of variables are searched rather than hashed.
const WORTH_HASHING: usize = 16;

/// Finds where a variable stands in a list.
pub(super) struct Positions<'a> {
    variables: &'a [Variable],
    index: FxHashMap<Variable, u32>,
}

impl<'a> Positions<'a> {
    pub fn new(variables: &'a [Variable]) -> Self {
        let indexed = if variables.len() < WORTH_HASHING { &[] } else { variables };
        Positions { variables, index: indexed.iter().copied().zip(0..).collect() }
    }

    #[inline]
    pub fn of(&self, variable: Variable) -> u32 {
        if self.index.is_empty() {
            self.variables.iter().position(|&listed| listed == variable).expect("the variable is listed") as u32
        } else {
            self.index[&variable]
        }
    }

    /// The terms with each variable replaced by its position. The list must be ascending, which keeps their order.
    pub fn localise<K: Key>(&self, polynomial: &BooleanPolynomial) -> Vec<K> {
        let monomials = polynomial.monomials();
        monomials.map(|monomial| K::from_ascending(monomial.variables().map(|variable| self.of(variable)))).collect()
    }
}

/// Undoes [`Positions::localise`].
pub(super) fn globalise<K: Key>(terms: &Terms, variables: &[Variable]) -> Vec<K> {
    let monomials = (0..terms.len()).map(|position| terms.monomial(position));
    monomials.map(|monomial| K::from_ascending(monomial.variables().map(|local| variables[local as usize]))).collect()
}

/// The terms as masks in which bit `i` stands for `variables[i]`.
pub(super) fn gather(terms: &Terms, variables: &[Variable]) -> Vec<u64> {
    assert!(variables.len() <= 64, "a mask holds 64 variables");
    if let Terms::Mask1(keys) = terms
        && keys.len() >= WORTH_TABLES
    {
        let mut images = [0; 64];
        for (bit, &variable) in variables.iter().enumerate().filter(|(_, variable)| **variable < 64) {
            images[63 - variable as usize] = 1 << bit;
        }
        let tables = ByteTables::new(&images);
        return keys.iter().map(|key| tables.apply(key.0[0])).collect();
    }
    let positions = Positions::new(variables);
    with_keys!(terms, keys => {
        keys.iter().map(|key| key.monomial().variables().map(|variable| 1 << positions.of(variable)).sum()).collect()
    })
}

/// Undoes [`gather`]. The monomials must fit the packing.
pub(super) fn scatter<K: Key>(masks: &[u64], variables: &[Variable]) -> Vec<K> {
    if variables.is_sorted_by(|left, right| left > right) && !K::MULTIPLIES_FAST {
        let highest_first = |mask: u64| set_bits(mask.reverse_bits()).map(|bit| variables[63 - bit]);
        return masks.iter().map(|&mask| K::from_ascending(highest_first(mask))).collect();
    }
    let factors: Vec<K> = variables.iter().map(|&variable| K::from_ascending([variable])).collect();
    let product = |mask: u64| set_bits(mask).fold(K::one(), |product, bit| product.times(&factors[bit]));
    if masks.len() < WORTH_TABLES || !K::MULTIPLIES_FAST {
        return masks.iter().map(|&mask| product(mask)).collect();
    }
    let byte_table =
        |(byte, bits): (usize, &[K])| (0..1 << bits.len()).map(|value| product(value << (8 * byte))).collect();
    let tables: Vec<Vec<K>> = factors.chunks(8).enumerate().map(byte_table).collect();
    let look_up = |mask: u64| {
        tables.iter().zip(mask.to_le_bytes()).fold(K::one(), |key, (table, byte)| key.times(&table[byte as usize]))
    };
    masks.iter().map(|&mask| look_up(mask)).collect()
}

/// Sends each bit of a word to a set of bits, a byte at a time.
struct ByteTables([[u64; 256]; 8]);

impl ByteTables {
    fn new(images: &[u64; 64]) -> Self {
        let mut tables = [[0; 256]; 8];
        for (table, images) in tables.iter_mut().zip(images.chunks(8)) {
            for value in 1..256usize {
                table[value] = table[value & (value - 1)] | images[value.trailing_zeros() as usize];
            }
        }
        ByteTables(tables)
    }

    #[inline]
    fn apply(&self, word: u64) -> u64 {
        self.0.iter().zip(word.to_le_bytes()).fold(0, |image, (table, byte)| image | table[byte as usize])
    }
}

/// From the lowest.
#[inline]
pub(super) fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}
