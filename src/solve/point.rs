//! Values for the variables of a system.

use smallvec::{SmallVec, smallvec};

use super::system::Variable;

/// Variable `v` is bit `v % 64` of word `v / 64`. Bits past the last variable are zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point(SmallVec<[u64; 2]>);

impl Point {
    pub fn zero(variable_count: usize) -> Point {
        Point(smallvec![0; variable_count.div_ceil(64)])
    }

    pub fn from_fn(variable_count: usize, mut value: impl FnMut(Variable) -> bool) -> Point {
        let mut point = Point::zero(variable_count);
        (0..variable_count as Variable).for_each(|variable| point.set(variable, value(variable)));
        point
    }

    #[inline]
    pub fn get(&self, variable: Variable) -> bool {
        self.0[variable as usize / 64] >> (variable % 64) & 1 == 1
    }

    #[inline]
    pub fn set(&mut self, variable: Variable, value: bool) {
        let word = &mut self.0[variable as usize / 64];
        *word = *word & !(1 << (variable % 64)) | u64::from(value) << (variable % 64);
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}
