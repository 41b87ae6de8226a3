//! The inner loops of exhaustive search, with a row in each AVX2 register. Their portable twins are in `block`.

use std::arch::x86_64::{
    __m256i, _mm256_cmpeq_epi16, _mm256_movemask_epi8, _mm256_or_si256, _mm256_setzero_si256, _mm256_xor_si256,
};

use super::block::{self, Affine, GROUP_ROWS, INDEX_VARIABLES, Row, Table};

#[inline(always)]
fn vector(row: Row) -> __m256i {
    // SAFETY: both types are 32 bytes in which every pattern of bits is valid.
    unsafe { std::mem::transmute(row) }
}

#[inline(always)]
fn row(vector: __m256i) -> Row {
    // SAFETY: as for `vector`.
    unsafe { std::mem::transmute(vector) }
}

#[target_feature(enable = "avx2")]
pub fn evaluate(table: &mut Table) {
    block::evaluate_with(table, |left, right| row(_mm256_xor_si256(vector(left), vector(right))));
}

#[inline]
#[target_feature(enable = "avx2")]
pub fn find_zeros(table: &Table, affine: &Affine, size: usize, note: impl FnMut(usize)) {
    let groups = groups_with_zeros(table, affine);
    if groups != 0 {
        let zeros = |row| _mm256_movemask_epi8(_mm256_cmpeq_epi16(vector(row), _mm256_setzero_si256())) as u32;
        block::search_groups(groups, table, affine, size, zeros, note);
    }
}

/// A bit for each group that has a zero, at three instructions a row.
/// Groups, and the eights within one, come in Gray-code order, where a step is one sum.
#[target_feature(enable = "avx2")]
fn groups_with_zeros(table: &Table, affine: &Affine) -> u16 {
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
