//! Rows of the difference table, and of its Walsh transform.

use std::ops::{Add, Sub};

const BATCH: usize = 8;

/// Gives `visit` one input of each pair that differs by `difference`, which is not zero, and both outputs.
#[inline(always)]
pub fn for_each_pair(table: &[u16], difference: usize, mut visit: impl FnMut(usize, u16, u16)) {
    // Adding its own upper part to an index makes room for a zero at the difference's top bit.
    let upper = usize::MAX << difference.ilog2();
    for index in 0..table.len() / 2 {
        let input = index + (index & upper);
        visit(input, table[input], table[input ^ difference]);
    }
}

/// Adds row `difference` of the difference table to `row`.
#[inline(always)]
pub fn count_differences(table: &[u16], difference: usize, row: &mut [i32]) {
    if difference == 0 {
        row[0] += table.len() as i32;
        return;
    }
    if difference < BATCH {
        return for_each_pair(table, difference, |_, output, partner| row[usize::from(output ^ partner)] += 2);
    }
    // A load may have to wait for the addresses of all earlier stores, so a batch is loaded before any is counted.
    let (batches, _) = table.as_chunks::<BATCH>();
    let upper = usize::MAX << (difference / BATCH).ilog2();
    for index in 0..batches.len() / 2 {
        let place = index + (index & upper);
        let (outputs, partners) = (&batches[place], &batches[place ^ (difference / BATCH)]);
        let columns: [u16; BATCH] = std::array::from_fn(|lane| outputs[lane] ^ partners[lane ^ (difference % BATCH)]);
        for column in columns {
            row[usize::from(column)] += 2;
        }
    }
}

#[inline(always)]
fn walsh_stage<T: Copy + Add<Output = T> + Sub<Output = T>>(values: &mut [T], distance: usize) {
    for group in values.chunks_exact_mut(2 * distance) {
        let (low, high) = group.split_at_mut(distance);
        for (low, high) in low.iter_mut().zip(high) {
            (*low, *high) = (*low + *high, *low - *high);
        }
    }
}

#[inline(always)]
pub fn walsh_transform<T: Copy + Add<Output = T> + Sub<Output = T>>(values: &mut [T]) {
    // The stages within a vector register are only fast when their distance is a constant.
    walsh_stage(values, 1);
    walsh_stage(values, 2);
    walsh_stage(values, 4);
    for stage in 3..values.len().ilog2() {
        walsh_stage(values, 1 << stage);
    }
}
