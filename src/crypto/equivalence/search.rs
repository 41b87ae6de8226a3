//! Guess and refine: points of the target are pinned until all colours differ, and the source tries to follow.

use rustc_hash::FxHashMap;

use super::colouring::{Colouring, Subject, Tactic};
use crate::control::Stop;

/// How many failed guesses a new one is compared with. Each comparison is a search of its own.
const MOST_COMPARISONS: usize = 3;

/// An equivalence, as the target's input for each input of the source. Each tactic has permutations on which it is
/// very slow, so they take turns, with growing allowances, until one finishes.
pub fn match_inputs(source: &mut Subject, target: &mut Subject, linear: bool) -> Result<Option<Vec<usize>>, Stop> {
    let mut allowance = 8 * source.table().len();
    loop {
        for (pins_largest_class, uses_all_derivatives) in [(true, false), (false, false), (true, true), (false, true)] {
            source.tactic = Tactic { pins_largest_class, uses_all_derivatives };
            target.tactic = source.tactic;
            source.allowance.set(allowance);
            let found = Target::new(target, target.start(linear))?.reach(source, source.start(linear))?;
            if found.is_some() || source.allowance.get() > 0 {
                return Ok(found);
            }
        }
        allowance = allowance.saturating_mul(2);
    }
}

/// One refinement of the target.
struct Step {
    trace: Vec<u64>,
    /// The colour of the point that is pinned next, if two points still share one.
    next: Option<u64>,
}

/// A permutation with one sequence of guesses, taken to the end.
struct Target<'a> {
    subject: &'a Subject,
    steps: Vec<Step>,
    pins: Vec<usize>,
    point_of_colour: FxHashMap<u64, usize>,
}

impl<'a> Target<'a> {
    fn new(subject: &'a Subject, mut colouring: Colouring) -> Result<Target<'a>, Stop> {
        let mut steps = Vec::new();
        loop {
            let trace = colouring.settle(subject)?;
            let point = point_to_pin(&colouring.colours, subject.tactic);
            steps.push(Step { trace, next: point.map(|point| colouring.colours[point]) });
            match point {
                Some(point) => colouring = colouring.pinned(point),
                None => {
                    let point_of_colour = colouring.colours.into_iter().zip(0..).collect();
                    return Ok(Target { subject, steps, pins: colouring.pins, point_of_colour });
                }
            }
        }
    }

    /// An equivalence that respects the colours, as the target's input for each input of the source.
    fn reach(&self, source: &Subject, mut colouring: Colouring) -> Result<Option<Vec<usize>>, Stop> {
        if colouring.follows(source, &self.steps[0].trace)? { self.extend(source, &colouring, 0) } else { Ok(None) }
    }

    /// Goes on from a colouring that has followed the step at `depth`, which is at most the width plus one.
    fn extend(&self, source: &Subject, colouring: &Colouring, depth: usize) -> Result<Option<Vec<usize>>, Stop> {
        let Some(colour) = self.steps[depth].next else { return Ok(self.read_off(source, colouring)) };
        let size = colouring.colours.len();
        let mut refuted = Refuted { points: vec![false; size], symmetries: Vec::new() };
        let mut failures: Vec<Target> = Vec::new();
        'guesses: for point in (0..size).filter(|&point| colouring.colours[point] == colour) {
            if refuted.points[point] {
                continue;
            }
            let mut guess = colouring.pinned(point);
            if !guess.follows(source, &self.steps[depth + 1].trace)? {
                continue;
            }
            // A guess fails if a symmetry of the source takes it to one that has failed.
            for failure in &failures {
                if let Some(symmetry) = failure.reach(source, colouring.pinned(point))? {
                    refuted.symmetries.push(symmetry);
                    refuted.add(point);
                    continue 'guesses;
                }
            }
            if let Some(map) = self.extend(source, &guess, depth + 1)? {
                return Ok(Some(map));
            }
            refuted.add(point);
            if failures.len() < MOST_COMPARISONS {
                failures.push(Target::new(source, colouring.pinned(point))?);
            }
        }
        Ok(None)
    }

    /// The one map that respects the final colours, if it is an equivalence. This check trusts no hash.
    fn read_off(&self, source: &Subject, colouring: &Colouring) -> Option<Vec<usize>> {
        let inputs: Vec<usize> =
            colouring.colours.iter().map(|colour| self.point_of_colour.get(colour).copied()).collect::<Option<_>>()?;
        let mut outputs = vec![0; inputs.len()];
        source.table().iter().zip(&inputs).for_each(|(&y, &image)| outputs[y] = self.subject.table()[image]);
        let is_bijective = colouring.class_count() == inputs.len();
        let keeps_pins = colouring.pins.iter().map(|&pin| &inputs[pin]).eq(&self.pins);
        (is_bijective && keeps_pins && is_affine(&inputs) && is_affine(&outputs)).then_some(inputs)
    }
}

/// Guesses that cannot succeed, closed under the symmetries found so far.
struct Refuted {
    points: Vec<bool>,
    symmetries: Vec<Vec<usize>>,
}

impl Refuted {
    fn add(&mut self, point: usize) {
        self.points[point] = true;
        let mut pending: Vec<usize> = (0..self.points.len()).filter(|&point| self.points[point]).collect();
        while let Some(point) = pending.pop() {
            for symmetry in &self.symmetries {
                if !std::mem::replace(&mut self.points[symmetry[point]], true) {
                    pending.push(symmetry[point]);
                }
            }
        }
    }
}

/// Points that are alone in their class do not count.
fn point_to_pin(colours: &[u64], tactic: Tactic) -> Option<usize> {
    let mut sizes = FxHashMap::<u64, usize>::default();
    colours.iter().for_each(|&colour| *sizes.entry(colour).or_default() += 1);
    let rank = |size: usize| if tactic.pins_largest_class { colours.len() - size } else { size };
    (0..colours.len()).filter(|&point| sizes[&colours[point]] > 1).min_by_key(|&point| rank(sizes[&colours[point]]))
}

fn is_affine(table: &[usize]) -> bool {
    (1..table.len()).all(|x| table[x] == table[x & (x - 1)] ^ table[1 << x.trailing_zeros()] ^ table[0])
}
