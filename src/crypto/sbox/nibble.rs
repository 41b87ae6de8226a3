//! The figures of 4-bit S-boxes, which searches ask for by the million. A row of a table is one vector register.

use std::array::from_fn;
use std::hint::black_box;

use super::SBox;

type Row = [u8; 16];

/// For each bit of a position, the bytes at whose position it is clear.
const LOWER_HALVES: [u128; 4] = [u128::MAX / 0x101, u128::MAX / 0x1_0001, u128::MAX / 0x1_0000_0001, u64::MAX as u128];

/// Entry `[x][y]` is the parity of `x & y`, as 0 or -1.
pub(super) static PARITIES: [[i16; 16]; 16] = {
    let mut parities = [[0; 16]; 16];
    let mut index = 0;
    while index < 256 {
        parities[index / 16][index % 16] = -((((index / 16) & index).count_ones() & 1) as i16);
        index += 1;
    }
    parities
};

/// An S-box with four input bits and at most four output bits.
pub struct Nibbles(Row);

/// Entry `[x][a]` is `table[x] ^ table[x ^ a]`.
#[inline(always)]
fn derivatives(table: Row) -> [Row; 16] {
    let mut shifted = [u128::from_le_bytes(table); 16];
    for (bit, lower) in LOWER_HALVES.into_iter().enumerate() {
        for x in 0..1 << bit {
            shifted[x | 1 << bit] = (shifted[x] & lower) << (8 << bit) | (shifted[x] >> (8 << bit)) & lower;
        }
    }
    from_fn(|x| (shifted[x] ^ u128::from_le_bytes([table[x]; 16])).to_le_bytes())
}

/// The barriers keep a row in one register. Without them the compiler takes it apart and vectorises across rows.
#[inline(always)]
fn count_matches(counts: &mut Row, left: &Row, right: &Row) {
    let (left, right) = (*black_box(left), *black_box(right));
    for lane in 0..16 {
        counts[lane] = counts[lane].wrapping_add(u8::from(left[lane] == right[lane]));
    }
}

#[inline(always)]
fn raise(highest: &mut Row, counts: &Row) {
    let (highest, counts) = (black_box(highest), *black_box(counts));
    for lane in 0..16 {
        highest[lane] = highest[lane].max(counts[lane]);
    }
}

#[inline(always)]
fn highest_past_zero(mut row: Row) -> u32 {
    row[0] = 0;
    row.into_iter().fold(0, u8::max).into()
}

impl Nibbles {
    #[inline]
    pub fn of(sbox: &SBox) -> Option<Nibbles> {
        let table: &[u16; 16] = sbox.table().try_into().ok().filter(|_| sbox.output_bits() <= 4)?;
        Some(Nibbles(from_fn(|x| table[x] as u8)))
    }

    pub fn differential_uniformity(&self) -> u32 {
        let (rows, mut highest) = (derivatives(self.0), [0; 16]);
        for (x, row) in rows.iter().enumerate() {
            let mut counts = [1; 16];
            for earlier in &rows[..x] {
                count_matches(&mut counts, row, earlier);
            }
            raise(&mut highest, &counts);
        }
        highest_past_zero(highest)
    }

    /// A boomerang returns from `x` when the inverse has equal derivatives at `S(x)` and `S(x ^ a)`.
    pub fn boomerang_uniformity(&self) -> u32 {
        let mut inverse = [0; 16];
        (0..16).for_each(|x| inverse[usize::from(self.0[x] & 15)] = x as u8);
        let (by_output, mut highest) = (derivatives(inverse), [0; 16]);
        let rows: [Row; 16] = from_fn(|x| by_output[usize::from(self.0[x] & 15)]);
        for difference in 1..16 {
            let mut counts = [0; 16];
            for x in 0..16 {
                count_matches(&mut counts, &rows[x], &rows[x ^ difference]);
            }
            raise(&mut highest, &counts);
        }
        highest_past_zero(highest)
    }

    pub fn degree(&self) -> u32 {
        let mut coefficients = u128::from_le_bytes(self.0);
        for (bit, lower) in LOWER_HALVES.into_iter().enumerate() {
            coefficients ^= (coefficients & lower) << (8 << bit);
        }
        let coefficients = coefficients.to_le_bytes();
        highest_past_zero(from_fn(|monomial| if coefficients[monomial] == 0 { 0 } else { monomial.count_ones() as u8 }))
    }
}
