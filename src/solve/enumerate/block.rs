//! The inner loops of exhaustive search. A block of 2¹³ points is 16 groups of 32 rows of 16 points.

use std::ops::{BitXor, BitXorAssign};

use crate::solve::lanes::set_bits;
use crate::solve::processor::Processor;

/// Variables 0 to 3 tell the points of a row apart.
pub const ROW_VARIABLES: usize = 4;
/// The next nine number the rows: five within a group, and four for the group.
const INDEX_VARIABLES: usize = 9;
pub const BLOCK_VARIABLES: usize = ROW_VARIABLES + INDEX_VARIABLES;
pub const ROW_COUNT: usize = 1 << INDEX_VARIABLES;
const GROUP_ROWS: usize = 32;

/// The values of sixteen polynomials, one a bit, at sixteen points.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Row(pub [u16; 16]);

pub type Table = [Row; ROW_COUNT];
/// The coefficients of the variables that number the rows, and then the constant.
pub type Affine = [Row; INDEX_VARIABLES + 1];

impl Row {
    pub const ZERO: Row = Row([0; 16]);

    #[inline(always)]
    fn zeros(self) -> u16 {
        let mut zeros = 0;
        for point in 0..16 {
            zeros |= u16::from(self.0[point] == 0) << point;
        }
        zeros
    }
}

impl BitXorAssign for Row {
    #[inline(always)]
    fn bitxor_assign(&mut self, other: Row) {
        for point in 0..16 {
            self.0[point] ^= other.0[point];
        }
    }
}

impl BitXor for Row {
    type Output = Row;

    #[inline(always)]
    fn bitxor(mut self, other: Row) -> Row {
        self ^= other;
        self
    }
}

#[inline(always)]
pub fn affine_part(coefficients: &[Row]) -> Affine {
    let mut affine = [coefficients[0]; _];
    for (variable, row) in affine[..INDEX_VARIABLES].iter_mut().enumerate() {
        *row = coefficients[1 << variable];
    }
    affine
}

/// The Möbius transform: turns the coefficient of each monomial into the value at each point.
#[inline(always)]
pub fn evaluate(table: &mut Table) {
    // Three variables a pass, so that eight rows stay in registers.
    for stride in [1, 8, 64] {
        for eighths in table.chunks_exact_mut(8 * stride) {
            for offset in 0..stride {
                let at = |eighth: usize| eighths[eighth * stride + offset];
                let [a, b, c, d] = evaluate_two([at(0), at(1), at(2), at(3)]);
                let [e, f, g, h] = evaluate_two([at(4), at(5), at(6), at(7)]);
                for (eighth, row) in [(1, b), (2, c), (3, d), (4, a ^ e), (5, b ^ f), (6, c ^ g), (7, d ^ h)] {
                    eighths[eighth * stride + offset] = row;
                }
            }
        }
    }
}

#[inline(always)]
fn evaluate_two([a, b, c, d]: [Row; 4]) -> [Row; 4] {
    [a, a ^ b, a ^ c, a ^ b ^ c ^ d]
}

/// Notes, in increasing order, each of the first `size` points at which `table` plus `affine` is zero.
#[inline(always)]
pub fn find_zeros(processor: Processor, table: &Table, affine: &Affine, size: usize, mut note: impl FnMut(usize)) {
    let groups = if processor.has_avx2() { groups_with_zeros(table, affine) } else { !0 };
    if groups == 0 {
        return;
    }
    let mut within_group = [Row::ZERO; GROUP_ROWS];
    for row in 1..GROUP_ROWS {
        within_group[row] = within_group[row & (row - 1)] ^ affine[row.trailing_zeros() as usize];
    }
    for group in set_bits(groups.into()).take_while(|group| (group * GROUP_ROWS) << ROW_VARIABLES < size) {
        let base = set_bits(group as u64).fold(affine[INDEX_VARIABLES], |sum, bit| sum ^ affine[5 + bit]);
        for (index, &offset) in (group * GROUP_ROWS..).zip(&within_group) {
            for point in set_bits((table[index] ^ base ^ offset).zeros().into()) {
                if index << ROW_VARIABLES | point < size {
                    note(index << ROW_VARIABLES | point);
                }
            }
        }
    }
}

/// A bit for each group in which `find_zeros` has something to find. Its portable twin is to look in every group.
#[inline(always)]
fn groups_with_zeros(table: &Table, affine: &Affine) -> u16 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the one caller has asked `Processor::has_avx2`.
    return unsafe { avx2::groups_with_zeros(table, affine) };
    #[cfg(not(target_arch = "x86_64"))]
    !0
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        __m256i, _mm256_cmpeq_epi16, _mm256_movemask_epi8, _mm256_or_si256, _mm256_setzero_si256, _mm256_xor_si256,
    };

    use super::{Affine, GROUP_ROWS, INDEX_VARIABLES, Row, Table};

    #[inline(always)]
    fn vector(row: Row) -> __m256i {
        // SAFETY: both types are 32 bytes in which every pattern of bits is valid.
        unsafe { std::mem::transmute(row) }
    }

    /// Three instructions a row. Groups, and the eights within one, come in Gray-code order, where a step is one sum.
    #[target_feature(enable = "avx2")]
    pub fn groups_with_zeros(table: &Table, affine: &Affine) -> u16 {
        let add = |sum, variable: usize| _mm256_xor_si256(sum, vector(affine[variable]));
        let mut base = vector(affine[INDEX_VARIABLES]);
        let mut groups = 0;
        for step in 0..16usize {
            let group = step ^ step >> 1;
            let rows = &table[group * GROUP_ROWS..][..GROUP_ROWS];
            let eight = |first: usize, base| {
                let equal = |row: usize, value| _mm256_cmpeq_epi16(vector(rows[first + row]), value);
                let two = |row, value| _mm256_or_si256(equal(row, value), equal(row + 1, add(value, 0)));
                let four = |row, value| _mm256_or_si256(two(row, value), two(row + 2, add(value, 1)));
                _mm256_or_si256(four(0, base), four(4, add(base, 2)))
            };
            let (mut hits, mut value) = (_mm256_setzero_si256(), base);
            for (first, changed) in [(0, 3), (8, 4), (24, 3), (16, 4)] {
                hits = _mm256_or_si256(hits, eight(first, value));
                value = add(value, changed);
            }
            groups |= u16::from(_mm256_movemask_epi8(hits) != 0) << group;
            base = add(base, 5 + (step + 1).trailing_zeros() as usize);
        }
        groups
    }
}
