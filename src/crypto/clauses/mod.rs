//! Few clauses for a relation between the inputs and outputs of an S-box.

mod cover;
mod relation;

use cover::Cover;
pub use relation::Relation;

use crate::control::{self, Stop};
use crate::solve::sat::Cube;

/// The search's allowance for each point of the space, and in all, at effort 1.
const WORK_PER_POINT: u64 = 8_000;
const MOST_WORK: u64 = 100_000_000;

/// Cubes that hold exactly the forbidden points, so that each is the negation of a clause. None can be widened or
/// dropped. The search exchanges one cube at a time, and goes on with one fewer whenever all points are covered.
pub fn minimal_cover(forbidden: &[bool], effort: u64) -> Result<Vec<Cube>, Stop> {
    let allowance = (forbidden.len() as u64 * WORK_PER_POINT).min(MOST_WORK).saturating_mul(effort);
    let mut cover = Cover::new(forbidden)?;
    loop {
        while cover.has_needless_cube() {
            control::check()?;
            cover.drop_cheapest();
        }
        let best = cover.cubes();
        cover.drop_cheapest();
        loop {
            control::check()?;
            if best.len() <= 1 || cover.work >= allowance {
                return Ok(best);
            }
            cover.drop_cheapest();
            cover.patch();
            if cover.is_complete() {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn covers_are_exact_prime_and_irredundant() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let (variables, density) = (round % 9, rng.u32(..=10));
            let forbidden: Vec<bool> = (0..1 << variables).map(|_| rng.u32(..10) < density).collect();
            let cubes = minimal_cover(&forbidden, u64::from(round % 4 == 0)).unwrap();
            let holds = |cube: &Cube, point: usize| (point ^ cube.values) & cube.fixed == 0;
            let times = |point: usize| cubes.iter().filter(|cube| holds(cube, point)).count();
            let points = || 0..forbidden.len();
            assert!(points().all(|point| forbidden[point] == (times(point) > 0)));
            for cube in &cubes {
                assert!(points().any(|point| holds(cube, point) && times(point) == 1));
                for bit in (0..variables).map(|variable| 1 << variable).filter(|bit| cube.fixed & bit != 0) {
                    assert!(points().any(|point| holds(cube, point ^ bit) && !forbidden[point]));
                }
            }
        }
    }
}
