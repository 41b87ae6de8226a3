//! The linear systems of one chunk, 256 at a time, in Gray-code order.
//!
//! A step changes one variable, so it adds a derivative to the systems. That is first brought up to date by a
//! derivative of the next order, and so on up to the constant ones.

use super::macaulay::{Column, LinearSystem};
use super::shape::{HIGHEST_DEGREE, LANE_VARIABLES, Shape};
use crate::solve::lanes::{LANE_COUNT, Lanes, set_bits};

/// The value of each monomial in the variables that tell the lanes apart.
static LANE_MONOMIALS: [Lanes; LANE_COUNT] = {
    let mut values = [Lanes::NONE; LANE_COUNT];
    let mut index = 0;
    while index < LANE_COUNT * LANE_COUNT {
        let (monomial, lane) = (index / LANE_COUNT, index % LANE_COUNT);
        values[monomial].0[lane / 64] |= ((lane & monomial == monomial) as u64) << (lane % 64);
        index += 1;
    }
    values
};

pub struct Walk {
    shape: Shape,
    /// Where the derivative by each set of stepped variables starts in `derivatives`, and where the last ends.
    starts: Vec<usize>,
    /// The first, by no variable, is the systems themselves.
    derivatives: Vec<Lanes>,
    /// The mask of the variables within a chunk.
    inner: u64,
    /// For each monomial of the linear system, the index of the one that is left of it within a chunk.
    remainders: Vec<u32>,
    columns: Vec<Column>,
}

/// How many columns can have an outer monomial. Only the constants reach the full degree.
#[inline(always)]
fn width(shape: Shape, monomial: u64) -> usize {
    match (monomial.count_ones() as usize).cmp(&shape.degree) {
        std::cmp::Ordering::Less => shape.kept + 1,
        std::cmp::Ordering::Equal => 1,
        std::cmp::Ordering::Greater => 0,
    }
}

impl Walk {
    pub fn new(linear: &LinearSystem, shape: Shape) -> Walk {
        let mut starts = vec![0];
        for set in 0..1 << shape.stepped() {
            starts.push(starts[set] + shape.rows * width(shape, set as u64));
        }
        let inner = (1 << (LANE_VARIABLES + shape.stepped())) - 1;
        let within: rustc_hash::FxHashMap<u64, u32> =
            linear.monomials.iter().copied().zip(0..).filter(|(monomial, _)| monomial & !inner == 0).collect();
        Walk {
            shape,
            derivatives: vec![Lanes::NONE; starts[starts.len() - 1]],
            starts,
            inner,
            remainders: linear.monomials.iter().map(|monomial| within[&(monomial & inner)]).collect(),
            columns: vec![0; linear.columns.len()],
        }
    }

    /// Goes to the first batch of `chunk`.
    #[inline(always)]
    pub fn start(&mut self, linear: &LinearSystem, chunk: u64) {
        let (shape, stride) = (self.shape, self.shape.kept + 1);
        let zeros = !(chunk << self.inner.count_ones() | self.inner);
        for (index, (&monomial, &remainder)) in linear.monomials.iter().zip(&self.remainders).enumerate() {
            if monomial & zeros == 0 {
                let added = &linear.columns[index * stride..][..width(shape, monomial)];
                for (sum, column) in self.columns[remainder as usize * stride..].iter_mut().zip(added) {
                    *sum ^= column;
                }
            }
        }
        self.derivatives.fill(Lanes::NONE);
        for (index, &monomial) in linear.monomials.iter().enumerate() {
            if monomial & !self.inner != 0 {
                continue;
            }
            let value = LANE_MONOMIALS[monomial as usize % LANE_COUNT];
            let entries = self.derivatives[self.starts[monomial as usize / LANE_COUNT]..].chunks_exact_mut(shape.rows);
            for (column, entries) in self.columns[index * stride..][..width(shape, monomial)].iter_mut().zip(entries) {
                let mut rows = std::mem::take(column);
                while rows != 0 {
                    entries[rows.trailing_zeros() as usize] ^= value;
                    rows &= rows - 1;
                }
            }
        }
        // So far these are derivatives at zero. Each is first used at the step whose number is its set.
        for set in (1..1usize << shape.stepped()).filter(|set| (set.count_ones() as usize) < shape.degree) {
            let ones = set >> 1 & !set;
            let mut subset = ones;
            while subset != 0 {
                self.add(set, set | subset);
                subset = (subset - 1) & ones;
            }
        }
    }

    /// Adds the derivative by `larger` to that by its subset `set`.
    #[inline(always)]
    fn add(&mut self, set: usize, larger: usize) {
        let (before, added) = self.derivatives[..self.starts[larger + 1]].split_at_mut(self.starts[larger]);
        for (sum, &entry) in before[self.starts[set]..].iter_mut().zip(&*added) {
            *sum ^= entry;
        }
    }

    /// Goes from the batch before `step` to the one where the stepped variables are the Gray code of `step`.
    #[inline(always)]
    pub fn step_to(&mut self, step: usize) {
        let (mut sets, mut order) = ([0; HIGHEST_DEGREE + 1], 0);
        for variable in set_bits(step as u64).take(self.shape.degree) {
            sets[order + 1] = sets[order] | 1 << variable;
            order += 1;
        }
        match order {
            0 => return,
            1 => return self.add(0, step),
            _ => {}
        }
        for lower in (2..order).rev() {
            self.add(sets[lower], sets[lower + 1]);
        }
        // The last two sums share a pass, as far as the second derivative has columns.
        let (before, second) = self.derivatives[..self.starts[sets[2] + 1]].split_at_mut(self.starts[sets[2]]);
        let (systems, first) = before[..self.starts[sets[1] + 1]].split_at_mut(self.starts[sets[1]]);
        for ((sum, first), &second) in systems.iter_mut().zip(&mut *first).zip(&*second) {
            *first ^= second;
            *sum ^= *first;
        }
        for (sum, &first) in systems[second.len()..].iter_mut().zip(&first[second.len()..]) {
            *sum ^= first;
        }
    }

    #[inline(always)]
    pub fn systems(&self) -> &[Lanes] {
        &self.derivatives[..self.starts[1]]
    }
}
