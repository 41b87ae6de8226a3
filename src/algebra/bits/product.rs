//! Products: row by row where the left factor is sparse, else Strassen-Winograd down to bands for the tables.

use super::tables::{self, LINE_WORDS};
use super::tuning::Tuning;
use super::window::{Window, WindowMut};
use super::{BitMatrix, words};
use crate::control::{self, Control, Measure, Meter, Stop};
use std::ops::Range;

/// A left factor with up to this many entries is applied in less time than tables take to set up.
const FEW_ENTRIES: usize = 32 * 32;
/// A left factor is sparse if its words have fewer ones than this on average.
const SPARSE_ONES_PER_WORD: usize = 2;
/// So is one whose columns of words have fewer ones than their tables would have entries.
const SPARSE_ONES_PER_COLUMN: usize = 200;

impl BitMatrix {
    pub fn multiply(&self, right: &BitMatrix) -> Result<BitMatrix, Stop> {
        assert_eq!(self.column_count(), right.row_count());
        let mut product = BitMatrix::zero(self.row_count(), right.column_count())?;
        if (self.stride(), right.stride()) == (1, 1) && self.row_count() * self.column_count() <= FEW_ENTRIES {
            for (sum, &selector) in product.words.iter_mut().zip(&self.words) {
                *sum = words::set_bits(selector).fold(0, |sum, row| sum ^ right.words[row]);
            }
        } else {
            let _meter = meter("matrix product", self.words.len() as f64 * right.stride() as f64);
            add_product(&mut product.window_mut(), self.window(), right.window(), &Tuning::detect())?;
        }
        Ok(product)
    }
}

/// For work that is mostly products. Each counts as its rows times the words in a row of each factor.
pub fn meter(name: &'static str, work: f64) -> Meter {
    Meter::start_if(work > 1e6, name, Measure::Credits(work))
}

/// Adds `left * right` to `sum`.
pub fn add_product(sum: &mut WindowMut, left: Window, right: Window, tuning: &Tuning) -> Result<(), Stop> {
    let (rows, width) = (sum.rows.min(left.rows), sum.width.min(right.width));
    let left = left.part(0..rows, 0..right.rows.div_ceil(64));
    let right = right.part(0..64 * left.width, 0..width);
    if right.rows == 0 {
        return Ok(());
    }
    let mut sum = sum.part_mut(0..rows, 0..width);
    if is_sparse(left, tuning) {
        add_row_by_row(&mut sum, left, right, tuning).map(|()| control::credit(rows * left.width * width))
    } else if rows.min(right.rows).min(64 * width) >= tuning.strassen_side {
        add_by_seven_products(&mut sum, left, right, tuning)
    } else {
        add_by_bands(sum, left, right, tuning)
    }
}

fn is_sparse(left: Window, tuning: &Tuning) -> bool {
    let most = (SPARSE_ONES_PER_WORD * left.rows).max(SPARSE_ONES_PER_COLUMN) * left.width;
    tuning.processor.run(
        #[inline(always)]
        || {
            let (mut ones, mut row) = (0, 0);
            while ones <= most && row < left.rows {
                ones += words::count_ones(left.row(row));
                row += 1;
            }
            ones <= most
        },
    )
}

fn add_row_by_row(sum: &mut WindowMut, left: Window, right: Window, tuning: &Tuning) -> Result<(), Stop> {
    tuning.processor.run(
        #[inline(always)]
        || {
            for row in 0..sum.rows {
                control::check()?;
                let target = sum.row_mut(row);
                for index in words::ones(left.row(row)).take_while(|&index| index < right.rows) {
                    words::add(target, right.row(index));
                }
            }
            Ok(())
        },
    )
}

fn add_by_bands(sum: WindowMut, left: Window, right: Window, tuning: &Tuning) -> Result<(), Stop> {
    let is_parallel = sum.rows * left.width * sum.width >= tuning.parallel_work && sum.rows > 1;
    let threads = if is_parallel { rayon::current_num_threads() } else { 1 };
    let threads = threads.min(sum.rows.div_ceil(tuning.large_table_rows / 4));
    let bands = sum.rows.div_ceil(tuning.band_rows).next_multiple_of(threads);
    add_in_bands(sum, left, right, bands, threads > 1, tuning)
}

fn add_in_bands(
    mut sum: WindowMut,
    left: Window,
    right: Window,
    bands: usize,
    is_parallel: bool,
    tuning: &Tuning,
) -> Result<(), Stop> {
    if bands == 1 || sum.rows == 1 {
        return tables::add_product(&mut sum, left, right, tuning);
    }
    let (top_bands, rows) = (bands / 2, sum.rows);
    let middle = (rows * top_bands).div_ceil(bands);
    let (top, bottom) = sum.split(middle);
    let control = Control::current();
    let add = |sum, rows, bands| {
        control.enter(|| add_in_bands(sum, left.part(rows, 0..left.width), right, bands, is_parallel, tuning))
    };
    let add_top = || add(top, 0..middle, top_bands);
    let add_bottom = || add(bottom, middle..rows, bands - top_bands);
    let (first, second) = if is_parallel { rayon::join(add_top, add_bottom) } else { (add_top(), add_bottom()) };
    first.and(second)
}

/// Adds matrices of any size to `sum`, a band of rows at a time.
fn add_terms(mut sum: WindowMut, terms: &[Window], tuning: &Tuning) {
    if sum.rows < 2 || 4 * sum.rows * sum.width < tuning.parallel_work {
        return terms.iter().for_each(|&term| sum.add(term));
    }
    let middle = sum.rows / 2;
    let (top, bottom) = sum.split(middle);
    let add = |half, rows: Range<usize>| {
        add_terms(half, &Vec::from_iter(terms.iter().map(|term| term.part(rows.clone(), 0..term.width))), tuning);
    };
    rayon::join(|| add(top, 0..middle), || add(bottom, middle..usize::MAX));
}

/// Winograd's form of Strassen's step, in an order that needs one temporary quarter for each of the three matrices.
fn add_by_seven_products(sum: &mut WindowMut, left: Window, right: Window, tuning: &Tuning) -> Result<(), Stop> {
    let (rows, depth) = (sum.rows.div_ceil(2), left.width.div_ceil(2));
    let width = sum.width.div_ceil(2);
    let width = if width > LINE_WORDS { width.next_multiple_of(LINE_WORDS) } else { width };
    let quarters = |rows: usize, width: usize| {
        [(0, 0), (0, width), (rows, 0), (rows, width)].map(|(row, word)| (row..row + rows, word..word + width))
    };
    let [a11, a12, a21, a22] = quarters(rows, depth).map(|(rows, words)| left.part(rows, words));
    let [b11, b12, b21, b22] = quarters(64 * depth, width).map(|(rows, words)| right.part(rows, words));
    let [c11, c12, c21, c22] = &quarters(rows, width);
    macro_rules! quarter {
        ($place:ident) => {
            sum.part_mut($place.0.clone(), $place.1.clone())
        };
    }
    let mut storage = [
        BitMatrix::zero(rows, 64 * depth)?,
        BitMatrix::zero(64 * depth, 64 * width)?,
        BitMatrix::zero(rows, 64 * width)?,
    ];
    let [mut a, mut b, mut c] = storage.each_mut().map(BitMatrix::window_mut);

    let add = |sum: &mut WindowMut, terms: &[Window]| add_terms(sum.part_mut(0..sum.rows, 0..sum.width), terms, tuning);

    add(&mut a, &[a21, a22]);
    add(&mut b, &[b11, b12]);
    add_product(&mut c, a.whole(), b.whole(), tuning)?;
    add(&mut quarter!(c12), &[c.whole()]);
    add(&mut quarter!(c22), &[c.whole()]);

    c.clear();
    add_product(&mut c, a11, b11, tuning)?;
    add(&mut quarter!(c11), &[c.whole()]);
    add_product(&mut quarter!(c11), a12, b21, tuning)?;

    add(&mut a, &[a11]);
    add(&mut b, &[b22]);
    add_product(&mut c, a.whole(), b.whole(), tuning)?;
    add(&mut quarter!(c12), &[c.whole()]);

    add(&mut a, &[a12]);
    add_product(&mut quarter!(c12), a.whole(), b22, tuning)?;
    add(&mut b, &[b21]);
    add_product(&mut quarter!(c21), a22, b.whole(), tuning)?;

    a.clear();
    add(&mut a, &[a11, a21]);
    add(&mut b, &[b11, b21]);
    add_product(&mut c, a.whole(), b.whole(), tuning)?;
    add(&mut quarter!(c21), &[c.whole()]);
    add(&mut quarter!(c22), &[c.whole()]);
    // The eighth product, which was saved.
    control::credit(rows * depth * width);
    Ok(())
}
