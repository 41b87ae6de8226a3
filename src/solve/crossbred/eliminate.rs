//! Small linear systems: a test of 256 at once, and the solution of one.
//!
//! A system is stored column after column, the constants first.

use super::macaulay::Column;
use super::vector::Vector;
use crate::algebra::processor::Processor;
use crate::solve::lanes::Lanes;

/// The lanes whose system may have a solution. `matrix` is room for the systems, and `lacking` for one column.
#[inline(always)]
pub fn consistent_lanes(processor: Processor, systems: &[Lanes], matrix: &mut [Lanes], lacking: &mut [Lanes]) -> Lanes {
    match processor.has_avx2() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the processor has AVX2.
        true => unsafe { super::vector::avx2::consistent_lanes(systems, matrix, lacking) },
        _ => consistent_lanes_with::<Lanes>(systems, matrix, lacking),
    }
}

/// Each step has a pivot in the first row, clears the last column with it, and drops both. The same pass gathers the
/// next pivot, by adding up rows until one has a one. Where the column is zero a step loses an equation, which can
/// only let a lane through, so a low rank needs no special care.
#[inline(always)]
pub fn consistent_lanes_with<V: Vector>(systems: &[Lanes], matrix: &mut [Lanes], lacking: &mut [Lanes]) -> Lanes {
    let rows = lacking.len();
    let unknowns = systems.len() / rows - 1;
    let mut without_pivot = V::load(&Lanes::ALL);
    for (lacking, entry) in lacking.iter_mut().zip(&systems[unknowns * rows..]) {
        *lacking = without_pivot.lanes();
        without_pivot = without_pivot.without(V::load(entry));
    }
    for index in 0..=unknowns {
        let (column, source) = (&mut matrix[index * rows..][..rows], &systems[index * rows..][..rows]);
        let mut pivot = V::load(&Lanes::NONE);
        for row in 0..rows {
            let entry = V::load(&source[row]);
            column[row] = entry.lanes();
            pivot = pivot.plus_product(entry, V::load(&lacking[row]));
        }
        column[0] = pivot.lanes();
    }
    for first in 0..unknowns {
        let (rest, last) = matrix.split_at_mut((unknowns - first) * rows);
        let (mut rest, next) = rest.split_at_mut(rest.len() - rows);
        let last = &last[first + 1..rows];
        let pivot = V::load(&next[first]);
        without_pivot = V::load(&Lanes::ALL);
        for ((entry, factor), lacking) in next[first + 1..].iter_mut().zip(last).zip(&mut *lacking) {
            let cleared = V::load(entry).plus_product(pivot, V::load(factor));
            (*entry, *lacking) = (cleared.lanes(), without_pivot.lanes());
            without_pivot = without_pivot.without(cleared);
        }
        while rest.len() >= 4 * rows {
            rest = clear::<V, 4>(rest, rows, last, lacking);
        }
        if rest.len() >= 2 * rows {
            rest = clear::<V, 2>(rest, rows, last, lacking);
        }
        if !rest.is_empty() {
            clear::<V, 1>(rest, rows, last, lacking);
        }
    }
    // The last search for a pivot was among the constants.
    without_pivot.lanes()
}

/// One step on the first `WIDTH` columns, whose pivots stay in registers. Returns the other columns.
#[inline(always)]
fn clear<'a, V: Vector, const WIDTH: usize>(
    mut columns: &'a mut [Lanes],
    rows: usize,
    last: &[Lanes],
    lacking: &[Lanes],
) -> &'a mut [Lanes] {
    let height = last.len();
    let lacking = &lacking[..height];
    let mut block: [&mut [Lanes]; WIDTH] = std::array::from_fn(|_| Default::default());
    let mut gathered = [V::load(&Lanes::NONE); WIDTH];
    let mut pivots = gathered;
    for column in 0..WIDTH {
        let (head, tail) = columns.split_at_mut(rows);
        pivots[column] = V::load(&head[rows - height - 1]);
        (block[column], columns) = (&mut head[rows - height..][..height], tail);
    }
    for row in 0..height {
        let (factor, lacking) = (V::load(&last[row]), V::load(&lacking[row]));
        for column in 0..WIDTH {
            let cleared = V::load(&block[column][row]).plus_product(pivots[column], factor);
            block[column][row] = cleared.lanes();
            gathered[column] = gathered[column].plus_product(cleared, lacking);
        }
    }
    for column in 0..WIDTH {
        block[column][0] = gathered[column].lanes();
    }
    columns
}

/// One solution of the system in `lane`, with a bit for each unknown. `kernel` gets a basis of the differences.
#[inline(always)]
pub fn solve_lane(matrix: &[Lanes], rows: usize, lane: usize, kernel: &mut Vec<u128>) -> Option<u128> {
    let (word, bit) = (lane / 64 % 4, lane % 64);
    let gather = |entries: &[Lanes]| entries.iter().rev().fold(0, |bits, entry| bits << 1 | entry.0[word] >> bit & 1);
    // Each column comes with the unknowns whose columns it is the sum of.
    let mut columns: Vec<(Column, u128)> = Vec::with_capacity(matrix.len() / rows);
    for (index, entries) in matrix.chunks_exact(rows).enumerate() {
        let (low, high) = entries.split_at(rows.min(64));
        columns.push((Column::from(gather(low)) | Column::from(gather(high)) << 64, 1 << index >> 1));
    }
    kernel.clear();
    loop {
        let (column, unknowns) = columns.pop()?;
        if columns.is_empty() {
            return (column == 0).then_some(unknowns);
        }
        if column == 0 {
            kernel.push(unknowns);
        }
        let pivot = column & column.wrapping_neg();
        for other in &mut columns {
            let mask = std::hint::select_unpredictable(other.0 & pivot != 0, u128::MAX, 0);
            *other = (other.0 ^ column & mask, other.1 ^ unknowns & mask);
        }
    }
}
