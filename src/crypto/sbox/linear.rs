//! The linear approximation table, by Walsh transforms of sixteen components at once.

use std::array::from_fn;

use super::SBox;
use super::nibble::PARITIES;
use super::spectrum::Histogram;
use super::workers::{Share, share_out, table_meter};
use crate::algebra::Result;
use crate::algebra::processor::Processor;
use crate::control;

const LANES: usize = 16;
/// So many rows stay in the first-level cache while they go through the early stages.
const CACHED_ROWS: usize = 256;

/// The biases of sixteen neighbouring output masks under one input mask. Only ±2^15 does not fit: both wrap to -2^15.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Lanes([i16; LANES]);

#[inline(always)]
fn butterfly(left: Lanes, right: Lanes) -> (Lanes, Lanes) {
    let (mut sum, mut difference) = (left, left);
    for lane in 0..LANES {
        sum.0[lane] = left.0[lane].wrapping_add(right.0[lane]);
        difference.0[lane] = left.0[lane].wrapping_sub(right.0[lane]);
    }
    (sum, difference)
}

/// The stages of the transform that join rows `distance` or more apart, two stages to a pass.
#[inline(always)]
fn transform_from(rows: &mut [Lanes], mut distance: usize) {
    while 4 * distance <= rows.len() {
        for group in rows.chunks_exact_mut(4 * distance) {
            let (low, high) = group.split_at_mut(2 * distance);
            let ((first, second), (third, fourth)) = (low.split_at_mut(distance), high.split_at_mut(distance));
            for ((first, second), (third, fourth)) in first.iter_mut().zip(second).zip(third.iter_mut().zip(fourth)) {
                let (low, high) = (butterfly(*first, *second), butterfly(*third, *fourth));
                (*first, *third) = butterfly(low.0, high.0);
                (*second, *fourth) = butterfly(low.1, high.1);
            }
        }
        distance *= 4;
    }
    if distance < rows.len() {
        let (low, high) = rows.split_at_mut(distance);
        for (low, high) in low.iter_mut().zip(high) {
            (*low, *high) = butterfly(*low, *high);
        }
    }
}

/// Fills `rows` with the columns `LANES * strip ..` of the table.
#[inline(always)]
fn fill_strip(table: &[u16], strip: usize, rows: &mut [Lanes]) {
    let high_mask = (strip * LANES) as u16;
    for (rows, outputs) in rows.chunks_mut(CACHED_ROWS).zip(table.chunks(CACHED_ROWS)) {
        for (row, &output) in rows.iter_mut().zip(outputs) {
            let flip = -(((output & high_mask).count_ones() & 1) as i16);
            row.0 = PARITIES[usize::from(output) % LANES];
            row.0.iter_mut().for_each(|lane| *lane ^= flip);
        }
        transform_from(rows, 1);
    }
    transform_from(rows, CACHED_ROWS);
    // The transform was of 0 and -1, which are each a half less than the halved signs.
    rows[0].0.iter_mut().for_each(|lane| *lane = lane.wrapping_add((table.len() / 2) as i16));
}

/// The largest absolute value in each lane.
#[inline(always)]
fn peaks(rows: &[Lanes]) -> [u16; LANES] {
    let mut peaks = [0; LANES];
    for row in rows {
        // Without the barrier the compiler vectorises across rows, by gathering.
        let row = std::hint::black_box(row);
        for (peak, bias) in peaks.iter_mut().zip(row.0) {
            *peak = bias.unsigned_abs().max(*peak);
        }
    }
    peaks
}

impl SBox {
    fn strip_count(&self) -> usize {
        self.output_count().div_ceil(LANES)
    }

    /// The lanes of a strip that stand for components, which the zero mask does not.
    #[inline(always)]
    fn component_lanes(&self, strip: usize) -> std::ops::Range<usize> {
        usize::from(strip == 0)..self.output_count().min(LANES)
    }

    /// Undoes the wrapping: a bias of 2^15 belongs to an affine component, whose constant gives the sign.
    #[inline]
    fn widened(&self, bias: i16, output_mask: usize) -> i32 {
        let is_linear = || (usize::from(self.table[0]) & output_mask).count_ones().is_multiple_of(2);
        if bias == i16::MIN && is_linear() { 1 << 15 } else { bias.into() }
    }

    fn visit_strips(
        &self,
        strips: &mut dyn Iterator<Item = usize>,
        visit: &mut dyn FnMut(usize, &[Lanes]),
    ) -> Result<()> {
        let (processor, mut rows) = (Processor::detect(), vec![Lanes::default(); self.table.len()]);
        for strip in strips {
            control::check()?;
            processor.run(
                #[inline(always)]
                || fill_strip(&self.table, strip, &mut rows),
            );
            visit(strip, &rows);
        }
        Ok(())
    }

    pub(super) fn fill_linear_table(&self, entries: &mut [i32]) -> Result<()> {
        let meter = table_meter(self.strip_count(), entries.len());
        self.visit_strips(&mut (0..self.strip_count()), &mut |strip, rows| {
            meter.add(1);
            for (row, lanes) in entries.chunks_exact_mut(self.output_count()).zip(rows) {
                for (lane, (entry, bias)) in row[strip * LANES..].iter_mut().zip(lanes.0).enumerate() {
                    *entry = self.widened(bias, strip * LANES + lane);
                }
            }
        })
    }

    #[inline(always)]
    fn peak_of_strip(&self, strip: usize, rows: &[Lanes]) -> u32 {
        let (peaks, lanes) = (peaks(rows), self.component_lanes(strip));
        let counted: [u16; LANES] = from_fn(|lane| if lanes.contains(&lane) { peaks[lane] } else { 0 });
        counted.into_iter().fold(0, u16::max).into()
    }

    pub(super) fn highest_bias(&self) -> Result<u32> {
        let processor = Processor::detect();
        if let (Ok(table), 1) = (<&[u16; 16]>::try_from(self.table()), self.strip_count()) {
            return Ok(processor.run(
                #[inline(always)]
                || {
                    let mut rows = [Lanes::default(); 16];
                    fill_strip(table, 0, &mut rows);
                    self.peak_of_strip(0, &rows)
                },
            ));
        }
        let work = |strips: Share| {
            let mut highest = 0;
            self.visit_strips(strips, &mut |strip, rows| {
                highest = highest.max(processor.run(
                    #[inline(always)]
                    || self.peak_of_strip(strip, rows),
                ));
            })?;
            Ok(highest)
        };
        share_out(0..self.strip_count(), self.table.len() << self.output_bits, &work, u32::max)
    }

    pub(super) fn bias_histogram(&self) -> Result<Histogram> {
        let work = |strips: Share| {
            let mut histogram = Histogram::new(self.table.len());
            self.visit_strips(strips, &mut |strip, rows| {
                for row in rows {
                    for lane in self.component_lanes(strip) {
                        histogram.add(self.widened(row.0[lane], strip * LANES + lane));
                    }
                }
            })?;
            Ok(histogram)
        };
        share_out(0..self.strip_count(), self.table.len() << self.output_bits, &work, Histogram::merged)
    }

    /// Whether the biases of each component are zero or of one magnitude.
    pub fn is_plateaued(&self) -> Result<bool> {
        let holds = std::cell::Cell::new(true);
        self.visit_strips(&mut (0..self.strip_count()).take_while(|_| holds.get()), &mut |strip, rows| {
            let peaks = peaks(rows);
            let is_level = |row: &Lanes, lane: usize| row.0[lane] == 0 || row.0[lane].unsigned_abs() == peaks[lane];
            holds.set(rows.iter().all(|row| self.component_lanes(strip).all(|lane| is_level(row, lane))));
        })?;
        Ok(holds.get())
    }

    /// The least joint weight of two masks with a bias, the output mask not being zero. `None` without output bits.
    pub fn linear_branch_number(&self) -> Result<Option<u32>> {
        let least = std::cell::Cell::new(u32::MAX);
        let mut strips = (0..self.strip_count()).filter(|strip| strip.count_ones() < least.get());
        self.visit_strips(&mut strips, &mut |strip, rows| {
            for (input_mask, row) in rows.iter().enumerate() {
                let weight = input_mask.count_ones() + strip.count_ones();
                if weight < least.get() {
                    let biased = self.component_lanes(strip).filter(|&lane| row.0[lane] != 0);
                    least.set(biased.map(|lane| weight + lane.count_ones()).fold(least.get(), u32::min));
                }
            }
        })?;
        Ok(Some(least.get()).filter(|&least| least != u32::MAX))
    }
}
