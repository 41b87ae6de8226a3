//! The method of the Four Russians, for a band of rows.
//!
//! The result is made one panel at a time: a strip that is a cache line wide, packed so that it stays in cache.
//! A word of the left factor selects among 64 rows of the right one. It is cut into groups of bits, each group has a
//! table of all sums of its rows, and so a row of the panel takes one look-up for each group.

use super::tuning::Tuning;
use super::window::{Window, WindowMut};
use super::words::{self, ROWS_AHEAD};
use crate::control::{self, Stop};
use std::array;

/// The width of a full panel.
pub const LINE_WORDS: usize = 8;
/// How many words of each row of the left factor are packed at once.
const PACKED_DEPTH: usize = 128;

/// Adds `left * right` to `sum`. They have matching sizes, but `right` may end within the last word of `left`.
pub fn add_product(sum: &mut WindowMut, left: Window, right: Window, tuning: &Tuning) -> Result<(), Stop> {
    let kernel = match (sum.width, sum.rows >= tuning.large_table_rows) {
        (1, false) => add_by_panels::<1, 4>,
        (1, true) => add_by_panels::<1, 8>,
        (2, false) => add_by_panels::<2, 4>,
        (2, true) => add_by_panels::<2, 8>,
        (3 | 4, false) => add_by_panels::<4, 4>,
        (3 | 4, true) => add_by_panels::<4, 8>,
        (_, false) => add_by_panels::<LINE_WORDS, 4>,
        (_, true) => add_by_panels::<LINE_WORDS, 8>,
    };
    for start in (0..left.width).step_by(PACKED_DEPTH) {
        let end = start + PACKED_DEPTH;
        kernel(sum, left.part(0..left.rows, start..end), right.part(64 * start..64 * end, 0..right.width), tuning)?;
    }
    Ok(())
}

/// Panels are `WIDTH` words wide, and groups have `BITS` bits.
fn add_by_panels<const WIDTH: usize, const BITS: usize>(
    sum: &mut WindowMut,
    left: Window,
    right: Window,
    tuning: &Tuning,
) -> Result<(), Stop> {
    let (rows, table_lines) = (sum.rows, 64usize.div_ceil(BITS) << BITS);
    let line_words = WIDTH * (table_lines + rows + 64);
    let mut buffer = vec![0; LINE_WORDS + line_words + rows * left.width];
    let misalignment = buffer.as_ptr().addr().wrapping_neg() / 8 % LINE_WORDS;
    let (lines, selectors) = buffer[misalignment..].split_at_mut(line_words);
    let (tables, lines) = lines.as_chunks_mut::<WIDTH>().0.split_at_mut(table_lines);
    let (sources, panel) = lines.split_at_mut(64);
    let selectors = &mut selectors[..rows * left.width];
    tuning.processor.run(
        #[inline(always)]
        || {
            pack_by_columns(selectors, left);
            let mut weights = [0; PACKED_DEPTH];
            for (weight, selectors) in weights.iter_mut().zip(selectors.chunks_exact(rows)) {
                *weight = words::count_ones(selectors);
            }
            for start in (0..sum.width).step_by(WIDTH) {
                control::check()?;
                control::credit(selectors.len() * WIDTH.min(sum.width - start));
                for (word, selectors) in selectors.chunks_exact(rows).enumerate() {
                    if weights[word] == 0 {
                        continue;
                    }
                    let strip = right.part(64 * word..64 * (word + 1), start..start + WIDTH);
                    for (row, source) in sources.iter_mut().enumerate() {
                        *source = if row < strip.rows { load(strip.row(row)) } else { [0; WIDTH] };
                    }
                    if 2 * weights[word] < table_lines + rows {
                        add_one_by_one(panel, selectors, sources);
                    } else {
                        fill_tables::<WIDTH, BITS>(tables, sources);
                        // The next sources are a row apart, which the processor does not foresee.
                        let next = right.part(64 * (word + 1)..64 * (word + 2), start..start + WIDTH);
                        (0..next.rows).for_each(|row| words::prefetch(next.row(row)));
                        add_from_tables::<WIDTH, BITS>(panel, selectors, tables);
                    }
                }
                for (row, line) in panel.iter_mut().enumerate() {
                    if row + ROWS_AHEAD < rows {
                        words::prefetch(&sum.row(row + ROWS_AHEAD)[start..sum.width.min(start + WIDTH)]);
                    }
                    let target = &mut sum.row_mut(row)[start..];
                    match target.first_chunk_mut() {
                        Some(target) => *target = plus(target, line),
                        None => words::add(target, line),
                    }
                    *line = [0; WIDTH];
                }
            }
            Ok(())
        },
    )
}

/// Lists the first word of every row, then the second, and so on.
#[inline(always)]
fn pack_by_columns(packed: &mut [u64], source: Window) {
    // A few rows at a time, so that whole cache lines are written.
    for first in (0..source.rows).step_by(2 * LINE_WORDS) {
        let end = source.rows.min(first + 2 * LINE_WORDS);
        for (word, column) in packed.chunks_exact_mut(source.rows).enumerate() {
            for (row, target) in (first..end).zip(&mut column[first..end]) {
                *target = source.row(row)[word];
            }
        }
    }
}

#[inline(always)]
fn load<const WIDTH: usize>(words: &[u64]) -> [u64; WIDTH] {
    match words.first_chunk() {
        Some(line) => *line,
        None => array::from_fn(|index| words.get(index).copied().unwrap_or(0)),
    }
}

#[inline(always)]
fn plus<const WIDTH: usize>(left: &[u64; WIDTH], right: &[u64; WIDTH]) -> [u64; WIDTH] {
    let mut sum = *left;
    for index in 0..WIDTH {
        sum[index] ^= right[index];
    }
    sum
}

#[inline(always)]
fn add_one_by_one<const WIDTH: usize>(panel: &mut [[u64; WIDTH]], selectors: &[u64], sources: &[[u64; WIDTH]]) {
    for (line, &selector) in panel.iter_mut().zip(selectors) {
        for bit in words::set_bits(selector) {
            *line = plus(line, &sources[bit]);
        }
    }
}

/// Entry 0 of each table stays zero, and each source doubles the part that is filled.
#[inline(always)]
fn fill_tables<const WIDTH: usize, const BITS: usize>(tables: &mut [[u64; WIDTH]], sources: &[[u64; WIDTH]]) {
    for (table, sources) in tables.chunks_exact_mut(1 << BITS).zip(sources.chunks(BITS)) {
        for (bit, &source) in sources.iter().enumerate() {
            let (filled, rest) = table.split_at_mut(1 << bit);
            for (new, old) in rest.iter_mut().zip(filled) {
                *new = plus(old, &source);
                keep_scalar_loop();
            }
        }
    }
}

#[inline(always)]
fn add_from_tables<const WIDTH: usize, const BITS: usize>(
    panel: &mut [[u64; WIDTH]],
    selectors: &[u64],
    tables: &[[u64; WIDTH]],
) {
    let groups = 64usize.div_ceil(BITS);
    // Otherwise the compiler works out an address for each table beforehand, and keeps them on the stack.
    let tables = &std::hint::black_box(tables)[..groups << BITS];
    for (line, &selector) in panel.iter_mut().zip(selectors) {
        if selector != 0 {
            let mut sum = *line;
            for group in 0..groups {
                sum = plus(&sum, &tables[(group << BITS) + (selector >> (group * BITS)) as usize % (1 << BITS)]);
            }
            *line = sum;
        }
    }
}

/// A line is a vector already. This stops the compiler from vectorising across lines, which takes shuffles.
#[inline(always)]
fn keep_scalar_loop() {
    std::hint::black_box(());
}
