//! Colours of a permutation's points that every equivalence preserves.
//!
//! Colours are hashes. A collision merges two classes, which makes the search longer but loses no equivalence.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use crate::control::{self, Stop};

#[inline]
fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
fn combine(first: u64, second: u64) -> u64 {
    mix(mix(first).wrapping_add(second))
}

/// Does not depend on the order.
fn digest(colours: &[u64]) -> u64 {
    colours.iter().fold(0, |sum, &colour| sum.wrapping_add(mix(colour)))
}

/// Modulo 2^64.
pub fn hadamard_transform(values: &mut [u64]) {
    for level in 0..values.len().ilog2() {
        for block in values.chunks_exact_mut(2 << level) {
            let (low, high) = block.split_at_mut(1 << level);
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = (a.wrapping_add(*b), a.wrapping_sub(*b));
            }
        }
    }
}

/// A permutation, or its inverse.
struct Direction {
    table: Vec<usize>,
    /// A colour for each input mask, which translations leave alone.
    masks: Vec<u64>,
}

impl Direction {
    /// Colours each point by how it lies among the others. This tells apart all points in the affine span of those
    /// that have a colour of their own.
    fn spread(&self, colours: &mut [u64]) {
        let mut spectrum = colours.to_vec();
        hadamard_transform(&mut spectrum);
        // A translation changes signs in the spectrum, so the hash has to be an odd function.
        for (value, &mask) in spectrum.iter_mut().zip(&self.masks) {
            *value = mix(mask.wrapping_add(*value)).wrapping_sub(mix(mask.wrapping_sub(*value)));
        }
        hadamard_transform(&mut spectrum);
        colours.iter_mut().zip(spectrum).for_each(|(colour, value)| *colour = combine(*colour, value));
    }

    /// Carries colours to the outputs, both directly and along the derivative that two pinned inputs define.
    fn carry(&self, colours: &[u64], pins: Option<(usize, usize)>) -> Vec<u64> {
        let mut carried = vec![0; colours.len()];
        self.table.iter().zip(colours).for_each(|(&y, &colour)| carried[y] = colour);
        if let Some((origin, other)) = pins {
            let direct = carried.clone();
            for (x, &y) in self.table.iter().enumerate() {
                let partner = x ^ origin ^ other;
                let slope = y ^ self.table[partner] ^ self.table[origin];
                let seen = combine(combine(colours[x], colours[partner]), direct[slope]);
                carried[y] = carried[y].wrapping_add(seen);
                carried[slope] = carried[slope].wrapping_add(mix(seen));
            }
        }
        carried
    }

    /// Colours each point by the derivative in its direction from `origin`. This takes quadratic time.
    fn survey(&self, colours: &mut [u64], origin: usize) -> Result<(), Stop> {
        let outputs = self.carry(colours, None);
        let before = colours.to_vec();
        let mut sums = vec![0u64; colours.len()];
        for (other, colour) in colours.iter_mut().enumerate() {
            control::check()?;
            sums.fill(0);
            for (x, &y) in self.table.iter().enumerate() {
                let partner = x ^ origin ^ other;
                let slope = y ^ self.table[partner] ^ self.table[origin];
                sums[slope] = sums[slope].wrapping_add(before[x].wrapping_mul(before[partner]));
            }
            let seen = sums.iter().zip(&outputs).map(|(&sum, &output)| mix(sum ^ output));
            *colour = combine(*colour, seen.fold(0, u64::wrapping_add));
        }
        Ok(())
    }
}

/// Choices that change the length of a search, and never its verdict.
#[derive(Clone, Copy, Default)]
pub struct Tactic {
    pub pins_largest_class: bool,
    pub uses_all_derivatives: bool,
}

/// A permutation, with what is known of it before any guess.
pub struct Subject {
    forward: Direction,
    backward: Direction,
    colours: Vec<u64>,
    pub tactic: Tactic,
    /// How many more rounds of refinement it may follow. Once this is zero, a failure proves nothing.
    pub allowance: Cell<usize>,
}

impl Subject {
    pub fn new(table: &[u32]) -> Subject {
        let blank = vec![0; table.len()];
        let mut inverse = vec![0; table.len()];
        table.iter().enumerate().for_each(|(x, &y)| inverse[y as usize] = x);
        Subject {
            forward: Direction { table: table.iter().map(|&y| y as usize).collect(), masks: blank.clone() },
            backward: Direction { table: inverse, masks: blank.clone() },
            colours: blank,
            tactic: Tactic::default(),
            allowance: Cell::new(usize::MAX),
        }
    }

    /// Colours points and masks by the difference table, one row at a time.
    pub fn study_differences(&mut self) -> Result<(), Stop> {
        let table = &self.forward.table;
        let mut counts = vec![0u32; table.len()];
        let mut slopes = vec![0; table.len()];
        for difference in 1..table.len() {
            control::check()?;
            counts.fill(0);
            for (x, slope) in slopes.iter_mut().enumerate() {
                *slope = table[x] ^ table[x ^ difference];
                counts[*slope] += 1;
            }
            let row = counts.iter().fold(0u64, |sum, &count| sum.wrapping_add(mix(count.into())));
            self.forward.masks[difference] = mix(row);
            for (colour, &slope) in self.colours.iter_mut().zip(&slopes) {
                let entry = mix(row.wrapping_add(counts[slope].into()));
                *colour = colour.wrapping_add(entry);
                self.backward.masks[slope] = self.backward.masks[slope].wrapping_add(entry);
            }
        }
        for masks in [&mut self.forward.masks, &mut self.backward.masks] {
            masks.iter_mut().for_each(|colour| *colour = mix(*colour));
            hadamard_transform(masks);
        }
        Ok(())
    }

    pub fn table(&self) -> &[usize] {
        &self.forward.table
    }

    /// The colouring before any guess. Linear maps fix the zero of the inputs and that of the outputs.
    pub fn start(&self, linear: bool) -> Colouring {
        let colouring = Colouring { colours: self.colours.clone(), pins: Vec::new() };
        if linear { colouring.pinned(0).pinned(self.backward.table[0]) } else { colouring }
    }
}

#[derive(Clone)]
pub struct Colouring {
    /// By input.
    pub colours: Vec<u64>,
    /// The points that were given a colour of their own, in order.
    pub pins: Vec<usize>,
}

impl Colouring {
    /// Gives the point a colour of its own.
    pub fn pinned(&self, point: usize) -> Colouring {
        let mut colours = self.colours.clone();
        colours[point] = combine(colours[point], 1);
        Colouring { colours, pins: [&self.pins[..], &[point]].concat() }
    }

    /// One round of refinement, to the outputs and back. Returns a digest of the new colours.
    fn refine(&mut self, subject: &Subject) -> Result<u64, Stop> {
        control::check()?;
        let pins = if let [origin, .., latest] = self.pins[..] { Some((origin, latest)) } else { None };
        let mut outputs = subject.forward.carry(&self.colours, pins);
        subject.backward.spread(&mut outputs);
        let table = subject.table();
        self.colours = subject.backward.carry(&outputs, pins.map(|(origin, latest)| (table[origin], table[latest])));
        if let Some(&origin) = self.pins.first().filter(|_| subject.tactic.uses_all_derivatives) {
            subject.forward.survey(&mut self.colours, origin)?;
        }
        subject.forward.spread(&mut self.colours);
        Ok(digest(&self.colours))
    }

    pub fn class_count(&self) -> usize {
        self.colours.iter().collect::<FxHashSet<_>>().len()
    }

    /// Refines until no class splits, and returns the digest of each round.
    pub fn settle(&mut self, subject: &Subject) -> Result<Vec<u64>, Stop> {
        let mut trace = Vec::new();
        let mut classes = self.class_count();
        loop {
            trace.push(self.refine(subject)?);
            let before = std::mem::replace(&mut classes, self.class_count());
            if classes <= before || classes == self.colours.len() {
                return Ok(trace);
            }
        }
    }

    /// Refines for as long as the digests are those of `trace`, and tells whether all were.
    pub fn follows(&mut self, subject: &Subject, trace: &[u64]) -> Result<bool, Stop> {
        for &expected in trace {
            let cost = if subject.tactic.uses_all_derivatives { self.colours.len().div_ceil(16) } else { 1 };
            subject.allowance.set(subject.allowance.get().saturating_sub(cost));
            if subject.allowance.get() == 0 || self.refine(subject)? != expected {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
