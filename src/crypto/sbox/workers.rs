//! Sharing the rows of a large table among the cores.

use std::iter::StepBy;
use std::ops::Range;

use rayon::prelude::*;

use crate::algebra::Result;
use crate::control::Control;

/// Below this many entries, waking other threads costs more than it saves.
const PARALLEL_ENTRIES: usize = if cfg!(test) { 1 << 11 } else { 1 << 21 };

pub type Share = StepBy<Range<usize>>;

/// Deals the jobs, which have `entries` entries in all, to calls of `work`, and merges their results.
#[inline]
pub fn share_out<T: Send>(
    jobs: Range<usize>,
    entries: usize,
    work: &(dyn Fn(Share) -> Result<T> + Sync),
    merge: fn(T, T) -> T,
) -> Result<T> {
    if entries < PARALLEL_ENTRIES {
        return work(jobs.step_by(1));
    }
    let (control, shares) = (Control::current(), rayon::current_num_threads());
    let share = |index: usize| control.enter(|| work((jobs.start + index..jobs.end).step_by(shares)));
    let results = (0..shares).into_par_iter().map(share).reduce_with(|left, right| Ok(merge(left?, right?)));
    results.expect("there is at least one thread")
}
