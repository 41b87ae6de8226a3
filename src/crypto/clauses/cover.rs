//! A changing set of cubes inside the forbidden points, and what each cube alone covers.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::control::{self, Stop};
use crate::solve::sat::Cube;

#[derive(Clone, Copy)]
struct Point {
    times_covered: u32,
    /// The exclusive or of the slots that cover it, which is the slot itself when there is only one.
    slots: u32,
    /// Grows while the point is uncovered, so that hard points come first.
    weight: u32,
}

struct Slot {
    cube: Cube,
    /// The weight of the points that no other cube covers.
    loss: u64,
    /// The loss under which it stands in the ranking.
    ranked_loss: u64,
    birth: u64,
}

pub struct Cover<'a> {
    forbidden: &'a [bool],
    points: Vec<Point>,
    slots: Vec<Slot>,
    free_slots: Vec<usize>,
    /// Loss, birth and slot of each cube in use.
    ranking: BTreeSet<(u64, u64, usize)>,
    uncovered: Vec<usize>,
    births: u64,
    rng: Rng,
    /// About how many points have been looked at: a clock that is the same on every machine.
    pub work: u64,
}

impl<'a> Cover<'a> {
    /// Covers all forbidden points greedily.
    pub fn new(forbidden: &'a [bool]) -> Result<Cover<'a>, Stop> {
        control::reserve::<Point>(forbidden.len())?;
        let mut cover = Cover {
            forbidden,
            points: vec![Point { times_covered: 0, slots: 0, weight: 1 }; forbidden.len()],
            slots: Vec::new(),
            free_slots: Vec::new(),
            ranking: BTreeSet::new(),
            uncovered: Vec::new(),
            births: 0,
            rng: Rng::with_seed(0),
            work: 0,
        };
        for point in (0..forbidden.len()).filter(|&point| forbidden[point]) {
            if cover.points[point].times_covered == 0 {
                control::check()?;
                let cube = cover.widen(Cube { fixed: cover.all(), values: point });
                cover.add(cube);
            }
        }
        cover.work = 0;
        Ok(cover)
    }

    fn all(&self) -> usize {
        self.forbidden.len() - 1
    }

    pub fn is_complete(&self) -> bool {
        self.uncovered.is_empty()
    }

    pub fn has_needless_cube(&self) -> bool {
        self.ranking.first().is_some_and(|&(loss, ..)| loss == 0)
    }

    pub fn cubes(&self) -> Vec<Cube> {
        self.ranking.iter().map(|&(.., slot)| self.slots[slot].cube).collect()
    }

    /// Drops the cube that is missed least. The newest stays, unless it is needless, so that no step undoes the last.
    pub fn drop_cheapest(&mut self) {
        let may_go = |entry: &&(u64, u64, usize)| entry.0 == 0 || entry.1 != self.births;
        let Some(&entry) = self.ranking.iter().find(may_go).or(self.ranking.first()) else { return };
        self.ranking.remove(&entry);
        let slot = entry.2;
        self.free_slots.push(slot);
        let mut changed = Vec::new();
        for index in self.slots[slot].cube.points(self.all()) {
            self.work += 1;
            let point = &mut self.points[index];
            point.times_covered -= 1;
            point.slots ^= slot as u32;
            if point.times_covered == 0 {
                self.uncovered.push(index);
            } else if point.times_covered == 1 {
                self.slots[point.slots as usize].loss += u64::from(point.weight);
                changed.push(point.slots as usize);
            }
        }
        self.rank_again(&changed);
    }

    /// Adds a prime cube around a random uncovered point that takes in as many of the others as it can.
    pub fn patch(&mut self) {
        self.rng.shuffle(&mut self.uncovered);
        let Some(&first) = self.uncovered.first() else { return };
        let mut cube = Cube { fixed: self.all(), values: first };
        // Variables that can never be freed rule out most points at once.
        let bits = (0..self.all().count_ones()).map(|variable| 1 << variable);
        let blocked: usize = bits.filter(|bit| !self.forbidden[first ^ bit]).sum();
        let mut work = self.uncovered.len() as u64;
        for &other in &self.uncovered {
            let distance = (first ^ other) & cube.fixed;
            if distance != 0 && distance & blocked == 0 {
                let wider = Cube { fixed: cube.fixed ^ distance, ..cube };
                if wider.points(self.all()).inspect(|_| work += 1).all(|point| self.forbidden[point]) {
                    cube = wider;
                }
            }
        }
        self.work += work;
        cube = self.widen(cube);
        self.add(cube);
        self.uncovered.retain(|&point| (point ^ first) & cube.fixed != 0);
        self.uncovered
            .iter()
            .for_each(|&point| self.points[point].weight = self.points[point].weight.saturating_add(1));
    }

    /// Frees variables until none can be, each time the one that gains most from points covered at most once.
    fn widen(&mut self, mut cube: Cube) -> Cube {
        let all = self.all();
        let mut candidates = cube.fixed;
        loop {
            let mut best = None;
            for bit in (0..all.count_ones()).map(|variable| 1 << variable) {
                if candidates & bit == 0 {
                    continue;
                }
                let gain = Cube { values: cube.values ^ bit, ..cube }.points(all).try_fold(0, |gain, point| {
                    self.work += 1;
                    let worth = || [8, 1, 0][self.points[point].times_covered.min(2) as usize];
                    self.forbidden[point].then(|| gain + worth())
                });
                match gain {
                    Some(gain) => best = best.max(Some((gain + self.rng.u64(..2), self.rng.u32(..), bit))),
                    None => candidates ^= bit,
                }
            }
            let Some((.., bit)) = best else { return cube };
            cube.fixed ^= bit;
            candidates ^= bit;
        }
    }

    fn add(&mut self, cube: Cube) {
        let slot = self.free_slots.pop().unwrap_or(self.slots.len());
        let (mut loss, mut changed) = (0, Vec::new());
        for index in cube.points(self.all()) {
            let point = &mut self.points[index];
            if point.times_covered == 0 {
                loss += u64::from(point.weight);
            } else if point.times_covered == 1 {
                self.slots[point.slots as usize].loss -= u64::from(point.weight);
                changed.push(point.slots as usize);
            }
            point.times_covered += 1;
            point.slots ^= slot as u32;
        }
        self.births += 1;
        let filled = Slot { cube, loss, ranked_loss: loss, birth: self.births };
        match self.slots.get_mut(slot) {
            Some(old) => *old = filled,
            None => self.slots.push(filled),
        }
        self.ranking.insert((loss, self.births, slot));
        self.rank_again(&changed);
    }

    fn rank_again(&mut self, changed: &[usize]) {
        for &index in changed {
            let slot = &mut self.slots[index];
            if slot.ranked_loss != slot.loss {
                self.work += 30;
                self.ranking.remove(&(slot.ranked_loss, slot.birth, index));
                self.ranking.insert((slot.loss, slot.birth, index));
                slot.ranked_loss = slot.loss;
            }
        }
    }
}
