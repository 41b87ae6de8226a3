//! Monomials as lists of variables.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::algebra::boolean::{TermOrder, Variable};

/// Distinct variables in increasing order.
pub type Factors = SmallVec<[Variable; 10]>;

pub fn product(mut left: &[Variable], mut right: &[Variable]) -> Factors {
    let mut union = Factors::new();
    while let (Some(&from_left), Some(&from_right)) = (left.first(), right.first()) {
        union.push(from_left.min(from_right));
        left = &left[usize::from(from_left <= from_right)..];
        right = &right[usize::from(from_right <= from_left)..];
    }
    left.iter().chain(right).for_each(|&variable| union.push(variable));
    union
}

/// The variables of `monomial` that `other` lacks.
pub fn without(monomial: &[Variable], other: &[Variable]) -> Factors {
    monomial.iter().copied().filter(|variable| !other.contains(variable)).collect()
}

/// The divisors of one degree less.
pub fn largest_divisors(monomial: &[Variable]) -> impl Iterator<Item = Factors> {
    monomial.iter().map(|&variable| without(monomial, &[variable]))
}

/// A monomial with a summary that settles most questions of divisibility at once.
#[derive(Clone, Debug)]
pub struct Summarised {
    /// Bit `v % 64` for each variable `v`.
    summary: u64,
    /// Whether all variables are below 64, so that the summary tells everything.
    is_narrow: bool,
    pub factors: Factors,
}

impl Summarised {
    pub fn new(factors: Factors) -> Summarised {
        let summary = factors.iter().fold(0, |summary, variable| summary | 1 << (variable % 64));
        Summarised { summary, is_narrow: factors.last().is_none_or(|&last| last < 64), factors }
    }

    #[inline]
    pub fn contains(&self, variable: Variable) -> bool {
        self.summary >> (variable % 64) & 1 == 1
            && (self.is_narrow && variable < 64 || self.factors.contains(&variable))
    }

    /// A bit for each variable that `other` lacks, if all variables of both have a bit of their own.
    #[inline]
    pub fn narrow_quotient(&self, other: &Summarised) -> Option<u64> {
        (self.is_narrow && other.is_narrow).then_some(self.summary & !other.summary)
    }

    #[inline]
    pub fn divides(&self, other: &Summarised) -> bool {
        self.summary & !other.summary == 0
            && (self.is_narrow && other.is_narrow
                || self.factors.iter().all(|variable| other.factors.contains(variable)))
    }
}

/// A monomial that compares by a term order, for heaps.
pub struct Ranked<'a, T> {
    pub order: &'a TermOrder,
    pub factors: Factors,
    pub tag: T,
}

impl<T> Ord for Ranked<'_, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.order.compare_variables(self.factors.iter().copied(), other.factors.iter().copied())
    }
}

impl<T> PartialOrd for Ranked<'_, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.factors == other.factors
    }
}

impl<T> Eq for Ranked<'_, T> {}
