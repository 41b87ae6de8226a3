//! The inner loops of exhaustive search. A block of 2¹³ points is 16 groups of 32 rows of 16 points.

use std::ops::{BitXor, BitXorAssign};

#[cfg(target_arch = "x86_64")]
use super::avx2;
use crate::algebra::processor::Processor;
use crate::solve::lanes::set_bits;

/// Variables 0 to 3 tell the points of a row apart.
pub const ROW_VARIABLES: usize = 4;
/// The next nine number the rows: five within a group, and four for the group.
pub const INDEX_VARIABLES: usize = 9;
pub const BLOCK_VARIABLES: usize = ROW_VARIABLES + INDEX_VARIABLES;
pub const ROW_COUNT: usize = 1 << INDEX_VARIABLES;
pub const GROUP_ROWS: usize = 32;

/// The values of sixteen polynomials, one a bit, at sixteen points.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub struct Row(pub [u16; 16]);

pub type Table = [Row; ROW_COUNT];
/// The coefficients of the variables that number the rows, and then the constant.
pub type Affine = [Row; INDEX_VARIABLES + 1];

impl Row {
    pub const ZERO: Row = Row([0; 16]);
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
    let coefficients = &coefficients[..ROW_COUNT];
    let mut affine = [coefficients[0]; _];
    for (variable, row) in affine[..INDEX_VARIABLES].iter_mut().enumerate() {
        *row = coefficients[1 << variable];
    }
    affine
}

/// The Möbius transform: turns the coefficient of each monomial into the value at each point.
pub fn evaluate(processor: Processor, table: &mut Table) {
    match processor.has_avx2() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the processor has AVX2.
        true => unsafe { avx2::evaluate(table) },
        _ => evaluate_with(table, Row::bitxor),
    }
}

#[inline(always)]
pub fn evaluate_with(table: &mut Table, add: impl Fn(Row, Row) -> Row) {
    evaluate_three::<1>(table, &add);
    evaluate_three::<8>(table, &add);
    evaluate_three::<64>(table, &add);
}

/// Three variables in one pass, so that eight rows stay in registers.
#[inline(always)]
fn evaluate_three<const STRIDE: usize>(table: &mut Table, add: &impl Fn(Row, Row) -> Row) {
    for rows in table.chunks_exact_mut(8 * STRIDE) {
        for offset in 0..STRIDE {
            let at = |eighth: usize| eighth * STRIDE + offset;
            let [a, b, c, d] = evaluate_two([rows[at(0)], rows[at(1)], rows[at(2)], rows[at(3)]], add);
            let [e, f, g, h] = evaluate_two([rows[at(4)], rows[at(5)], rows[at(6)], rows[at(7)]], add);
            (rows[at(1)], rows[at(2)], rows[at(3)]) = (b, c, d);
            (rows[at(4)], rows[at(5)], rows[at(6)], rows[at(7)]) = (add(a, e), add(b, f), add(c, g), add(d, h));
        }
    }
}

#[inline(always)]
fn evaluate_two([a, b, c, d]: [Row; 4], add: &impl Fn(Row, Row) -> Row) -> [Row; 4] {
    [a, add(a, b), add(a, c), add(add(a, b), add(c, d))]
}

/// Notes, in increasing order, each of the first `size` points at which `table` plus `affine` is zero.
#[inline(always)]
pub fn find_zeros(processor: Processor, table: &Table, affine: &Affine, size: usize, note: impl FnMut(usize)) {
    match processor.has_avx2() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the processor has AVX2.
        true => unsafe { avx2::find_zeros(table, affine, size, note) },
        _ => search_groups(!0, table, affine, size, zeros, note),
    }
}

/// Two bits for each point of the row, set where it is zero.
#[inline(always)]
fn zeros(row: Row) -> u32 {
    if row.0.iter().fold(u16::MAX, |least, &value| least.min(value)) > 0 {
        return 0;
    }
    row.0.iter().rev().fold(0, |zeros, &value| zeros << 2 | (3 * u32::from(value == 0)))
}

/// `find_zeros` in the groups whose bits are set.
#[inline(always)]
pub fn search_groups(
    groups: u16,
    table: &Table,
    affine: &Affine,
    size: usize,
    zeros: impl Fn(Row) -> u32,
    mut note: impl FnMut(usize),
) {
    let mut within_group = [Row::ZERO; GROUP_ROWS];
    for row in 1..GROUP_ROWS {
        within_group[row] = within_group[row & (row - 1)] ^ affine[row.trailing_zeros() as usize];
    }
    for group in set_bits(groups.into()).take_while(|group| (group * GROUP_ROWS) << ROW_VARIABLES < size) {
        let base = set_bits(group as u64).fold(affine[INDEX_VARIABLES], |sum, bit| sum ^ affine[5 + bit]);
        for (index, &offset) in (group * GROUP_ROWS..).zip(&within_group) {
            for bit in set_bits(u64::from(zeros(table[index] ^ base ^ offset) & 0x5555_5555)) {
                let point = (index << ROW_VARIABLES) + bit / 2;
                if point < size {
                    note(point);
                }
            }
        }
    }
}
