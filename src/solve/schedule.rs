//! Runs a divisible search on all cores and delivers its solutions in the search's own order.
//!
//! The search is a queue of tasks. In each round the first few work for one slice, and those that do not finish split
//! in two. Slices are measured in counted cycles and no decision looks at the clock or the number of threads, so the
//! solutions, their order and the counters are the same on every run.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::engine::{Halt, Sink};
use super::point::Point;
use crate::control::Control;

/// Turns the engines' counted cycles into estimates of one core's time.
pub const SECONDS_PER_CYCLE: f64 = 0.35e-9;
const SLICE_CYCLES: u64 = 1_500_000;
/// A task ends its slice early when it has found this many solutions.
pub const PLENTY: usize = 256;
const WIDEST_ROUND: usize = 128;
const MOST_TASKS: usize = 16 * WIDEST_ROUND;

#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub cycles: u64,
    /// What the engine reports: points or branches tried.
    pub tried: u64,
}

pub trait Task: Send + Sized {
    /// Works for about `cycles`, or until [`PLENTY`] solutions are `found`.
    fn advance(&mut self, cycles: u64, found: &mut Vec<Point>) -> Effort;

    fn is_finished(&self) -> bool;

    /// Gives away the later part of what is left.
    fn split_off(&mut self) -> Option<Self>;
}

struct Entry<T> {
    task: T,
    /// Solutions that wait for the tasks before this one.
    found: Vec<Point>,
}

/// Gives up, as [`Halt::Unsuited`], after `patience` estimated seconds. Adds its work to `effort` however it ends,
/// and shows that to `report` after each round.
pub fn run<T: Task>(
    task: T,
    patience: f64,
    sink: &mut Sink,
    effort: &mut Effort,
    report: &dyn Fn(Effort),
) -> Result<(), Halt> {
    let control = Control::current();
    let mut queue = VecDeque::from([Entry { task, found: Vec::new() }]);
    // Rounds widen with the work done, so a short search never starts a thread, nor does one that its sink holds up.
    let mut barren_slices = 0;
    while !queue.is_empty() {
        if effort.cycles as f64 * SECONDS_PER_CYCLE > patience {
            return Err(Halt::Unsuited("the search is much larger than estimated".into()));
        }
        let width = (barren_slices / 3 * 2).clamp(1, WIDEST_ROUND).min(queue.len());
        let mut round: Vec<Entry<T>> = queue.drain(..width).collect();
        let advance = |entry: &mut Entry<T>| {
            let may_work = entry.found.len() < PLENTY && !entry.task.is_finished() && control.check().is_ok();
            if may_work { entry.task.advance(SLICE_CYCLES, &mut entry.found) } else { Effort::default() }
        };
        let efforts: Vec<Effort> = match &mut round[..] {
            [only] => vec![advance(only)],
            several => several.par_iter_mut().with_max_len(1).map(advance).collect(),
        };
        for slice in efforts {
            effort.cycles += slice.cycles;
            effort.tried += slice.tried;
        }
        report(*effort);
        barren_slices = if round[0].found.len() < PLENTY { barren_slices + width } else { 0 };
        for mut entry in round.into_iter().rev() {
            let should_split = barren_slices > 0 && entry.found.len() < PLENTY && queue.len() < MOST_TASKS;
            if should_split && let Some(task) = entry.task.split_off() {
                queue.push_front(Entry { task, found: Vec::new() });
            }
            if !entry.task.is_finished() || !entry.found.is_empty() {
                queue.push_front(entry);
            }
        }
        deliver(&mut queue, sink)?;
        if let Err(stop) = control.check() {
            // The turn of these solutions will never come, and whoever set a time limit still wants them.
            queue.iter().flat_map(|entry| &entry.found).try_for_each(&mut *sink)?;
            return Err(stop.into());
        }
    }
    Ok(())
}

fn deliver<T: Task>(queue: &mut VecDeque<Entry<T>>, sink: &mut Sink) -> Result<(), Halt> {
    while let Some(first) = queue.front_mut() {
        first.found.drain(..).try_for_each(|point| sink(&point))?;
        if !first.task.is_finished() {
            break;
        }
        queue.pop_front();
    }
    Ok(())
}
