//! Addition.

use std::ops::Add;

use super::key::{Key, with_key};
use super::{BooleanPolynomial, BooleanRing};
use crate::control::{self, Stop};

impl Add for &BooleanPolynomial {
    type Output = BooleanPolynomial;

    fn add(self, other: &BooleanPolynomial) -> BooleanPolynomial {
        assert!(self.ring() == other.ring(), "the terms of a sum share a ring");
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        with_key!(self.terms().layout().max(other.terms().layout()), K => {
            BooleanPolynomial::from_sorted_keys(self.ring(), merge::<K>(&self.terms().keys(), &other.terms().keys()))
        })
    }
}

impl BooleanRing {
    /// Much faster than adding one at a time.
    pub fn sum<'a>(&self, parts: impl IntoIterator<Item = &'a BooleanPolynomial>) -> Result<BooleanPolynomial, Stop> {
        self.sum_of_slice(&parts.into_iter().filter(|part| !part.is_zero()).collect::<Vec<_>>())
    }

    fn sum_of_slice(&self, parts: &[&BooleanPolynomial]) -> Result<BooleanPolynomial, Stop> {
        assert!(parts.iter().all(|part| part.ring() == self), "the terms of a sum share a ring");
        if let [only] = parts {
            return Ok((*only).clone());
        }
        let layout = parts.iter().map(|part| part.terms().layout()).fold(self.layout(0), Ord::max);
        with_key!(layout, K => Ok(BooleanPolynomial::from_sorted_keys(self, sum_keys::<K>(parts)?)))
    }
}

/// Parts with fewer terms than this, on average, are cheaper to sort together than to merge.
const SHORT_PART: usize = 8;

fn sum_keys<K: Key>(parts: &[&BooleanPolynomial]) -> Result<Vec<K>, Stop> {
    let total: usize = parts.iter().map(|part| part.term_count()).sum();
    control::check()?;
    control::reserve::<K>(total)?;
    if let [left, right] = parts {
        return Ok(merge(&left.terms().keys(), &right.terms().keys()));
    }
    if parts.len() < 2 || total < SHORT_PART * parts.len() {
        let mut keys = Vec::with_capacity(total);
        parts.iter().for_each(|part| keys.extend_from_slice(&part.terms().keys()));
        return Ok(sort_and_cancel(keys));
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    Ok(merge(&sum_keys(left)?, &sum_keys(right)?))
}

/// The sum of two strictly descending runs.
pub(super) fn merge<K: Key>(mut left: &[K], mut right: &[K]) -> Vec<K> {
    let mut sum = Vec::with_capacity(left.len() + right.len());
    while let (Some(from_left), Some(from_right)) = (left.first(), right.first()) {
        let verdict = from_left.cmp(from_right);
        if verdict.is_ne() {
            sum.push(if verdict.is_gt() { from_left } else { from_right }.clone());
        }
        left = &left[usize::from(verdict.is_ge())..];
        right = &right[usize::from(verdict.is_le())..];
    }
    sum.extend_from_slice(left);
    sum.extend_from_slice(right);
    sum
}

/// The sum of keys in any order, as a strictly descending run.
pub(super) fn sort_and_cancel<K: Key>(mut keys: Vec<K>) -> Vec<K> {
    keys.sort_unstable_by(|left, right| right.cmp(left));
    let mut kept = 0;
    for position in 0..keys.len() {
        if kept > 0 && keys[kept - 1] == keys[position] {
            kept -= 1;
        } else {
            keys.swap(kept, position);
            kept += 1;
        }
    }
    keys.truncate(kept);
    keys
}
