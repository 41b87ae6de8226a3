//! Sharing the rows of a large table among the cores.

use std::ops::Range;

use rayon::prelude::*;

use crate::algebra::Result;
use crate::control::{Control, Measure, Meter};

/// Below this many entries, waking other threads costs more than it saves.
const PARALLEL_ENTRIES: usize = if cfg!(test) { 1 << 11 } else { 1 << 21 };

pub type Share<'a> = &'a mut dyn Iterator<Item = usize>;

/// Measures the jobs of a table that has so many entries.
#[inline]
pub fn table_meter(jobs: usize, entries: usize) -> Meter {
    Meter::start_if(entries >= PARALLEL_ENTRIES, "S-box table", Measure::Total(jobs as f64))
}

/// Deals the jobs, which have `entries` entries in all, to calls of `work`, and merges their results.
#[inline]
pub fn share_out<T: Send>(
    mut jobs: Range<usize>,
    entries: usize,
    work: &(dyn Fn(Share) -> Result<T> + Sync),
    merge: fn(T, T) -> T,
) -> Result<T> {
    if entries < PARALLEL_ENTRIES {
        return work(&mut jobs);
    }
    let (control, shares) = (Control::current(), rayon::current_num_threads());
    let meter = table_meter(jobs.len(), entries);
    let share = |index: usize| {
        control.enter(|| work(&mut (jobs.start + index..jobs.end).step_by(shares).inspect(|_| meter.add(1))))
    };
    let results = (0..shares).into_par_iter().map(share).reduce_with(|left, right| Ok(merge(left?, right?)));
    results.expect("there is at least one thread")
}
