//! Runs up to 128 rounds of a `for` loop side by side, each in a lane, so that an instruction is decoded once for all.
//!
//! A batch changes nothing while it runs: it notes what the rounds would write. A lane is cut, with all lanes after
//! it, when it would raise an error, leave the loop, do something that batches do not know, or read what an earlier
//! round writes. The lanes before the cut are then committed in order, and the ordinary evaluator goes on from there.
//! So a batch can be a waste of time, which makes the loop wait longer for the next, but it cannot change a result.

mod access;
mod arithmetic;
mod buffer;
mod calls;
mod column;
mod effects;
mod intrinsics;
mod lanes;
mod lookups;
mod machine;
#[cfg(test)]
mod tests;
mod variables;

use self::lanes::MOST_LANES;
use self::machine::Batch;
use crate::runtime::compile::quick::Pace;
use crate::runtime::{Function, Iter, Result, Value};

const FEWEST_LANES: usize = 28;
/// A loop whose last try failed risks only this many.
const TRIAL_LANES: usize = 64;
/// An instruction costs a batch about what this many rounds pay for it alone, and one more for every five lanes.
const FIXED_COST: usize = 16;

/// Runs as many rounds as pay of the loop that ends with the instruction `at`, and sets when to come back.
#[inline(never)]
pub fn run(function: &Function, at: usize, pace: &Pace, slots: &mut [Value], walk: &mut Iter) -> Result<()> {
    loop {
        let left = walk.plain_rounds().map(|left| usize::try_from(left).unwrap_or(usize::MAX));
        let most = if pace.failures.get() == 0 { MOST_LANES } else { TRIAL_LANES };
        let width = match left {
            Some(0) => return Ok(()),
            // The loop may be longer than this from its start, which is where the wait ends.
            Some(left @ ..FEWEST_LANES) if !pace.awaits_start.replace(true) => {
                pace.wait.set(left as u16 - 1);
                return Ok(());
            }
            Some(..FEWEST_LANES) | None => break,
            // No remainder is too short for a batch of its own.
            Some(left) => {
                if left <= most {
                    left
                } else {
                    most.min(left - FEWEST_LANES)
                }
            }
        };
        let mut batch = Batch::new(width, slots);
        batch.run_rounds(function, at, walk);
        let (outcome, steps, work) = batch.finish();
        let done = outcome.map_or(Ok(0), |outcome| outcome.commit(slots))?;
        walk.skip_rounds(done);
        #[cfg(test)]
        tests::count_rounds(done);
        if work * done <= steps * width * (FIXED_COST + width / 5) {
            break;
        }
        pace.failures.set(0);
        pace.awaits_start.set(false);
        if done < width {
            pace.wait.set(0);
            return Ok(());
        }
    }
    pace.awaits_start.set(false);
    pace.failures.set((pace.failures.get() + 1).min(6));
    pace.wait.set(16 << (2 * pace.failures.get() - 1));
    Ok(())
}
