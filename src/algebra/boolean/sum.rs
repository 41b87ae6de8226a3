//! Addition.

use std::cmp::Ordering;
use std::ops::Add;

use super::key::{Key, Layout, Stored, with_key};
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

impl BooleanPolynomial {
    /// Adds a few terms to a polynomial that nobody else holds; `false` leaves it as it was.
    pub fn add_in_place(&mut self, other: &BooleanPolynomial) -> bool {
        let layout = other.terms().layout();
        // Lists go back to a packed layout when their long terms cancel.
        if other.term_count() > SHORT_PART || layout == Layout::List || self.ring() != other.ring() {
            return false;
        }
        with_key!(layout, K => {
            let Some(keys) = self.terms_mut().and_then(K::stored_in_mut) else { return false };
            toggle(keys, K::stored_in(other.terms()).unwrap_or_default());
        });
        true
    }
}

/// Inserts the keys that the run lacks, and removes the others.
fn toggle<K: Key>(run: &mut Vec<K>, keys: &[K]) {
    let mut place = 0;
    for key in keys {
        place += run[place..].partition_point(|other| other.precedes(key));
        if run.get(place).is_some_and(|other| !key.precedes(other)) {
            run.remove(place);
        } else {
            run.insert(place, key.clone());
        }
    }
}

impl BooleanRing {
    /// Much faster than adding one at a time.
    pub fn sum<'a>(&self, parts: impl IntoIterator<Item = &'a BooleanPolynomial>) -> Result<BooleanPolynomial, Stop> {
        self.sum_of_slice(&parts.into_iter().filter(|part| !part.is_zero()).collect::<Vec<_>>())
    }

    /// The sum of the distinct monomials that occur in any of the parts.
    pub fn union(&self, parts: &[BooleanPolynomial]) -> Result<BooleanPolynomial, Stop> {
        let layout = parts.iter().map(|part| part.terms().layout()).fold(self.layout(0), Ord::max);
        with_key!(layout, K => Ok(BooleanPolynomial::from_sorted_keys(self, distinct_keys::<K>(parts)?)))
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
/// A run this many times longer than the other is searched, and copied in stretches.
const LOPSIDED: usize = 16;
/// So few masks are sorted by insertion, since small products come nearly in order.
const FEW_KEYS: usize = 32;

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

fn distinct_keys<K: Key>(parts: &[BooleanPolynomial]) -> Result<Vec<K>, Stop> {
    let (mut keys, mut distinct) = (Vec::<K>::new(), 0);
    for (index, part) in parts.iter().enumerate() {
        control::check()?;
        control::reserve::<K>(part.term_count())?;
        keys.extend_from_slice(&part.terms().keys());
        // Dropping repeats on the way keeps the memory in proportion to the result.
        if keys.len() > 2 * distinct + (1 << 16) || index + 1 == parts.len() {
            sort_descending(&mut keys);
            keys.dedup();
            distinct = keys.len();
        }
    }
    Ok(keys)
}

/// The sum of two strictly descending runs.
pub(super) fn merge<K: Key>(left: &[K], right: &[K]) -> Vec<K> {
    let mut sum = Vec::with_capacity(left.len() + right.len());
    merge_into(&mut sum, left, right);
    sum
}

/// Appends the sum of two strictly descending runs.
pub(super) fn merge_into<K: Key>(sum: &mut Vec<K>, left: &[K], right: &[K]) {
    let (mut long, mut short) = if left.len() < right.len() { (right, left) } else { (left, right) };
    if long.len() > LOPSIDED * short.len() {
        for key in std::mem::take(&mut short) {
            let (before, rest) = long.split_at(count_leading(long, |other| other.precedes(key)));
            sum.extend_from_slice(before);
            long = rest.strip_prefix(std::slice::from_ref(key)).unwrap_or_else(|| {
                sum.push(key.clone());
                rest
            });
        }
    }
    while let (Some(from_long), Some(from_short)) = (long.first(), short.first()) {
        if from_long.precedes(from_short) {
            sum.push(from_long.clone());
            long = &long[1..];
            continue;
        }
        if from_short.precedes(from_long) {
            sum.push(from_short.clone());
        } else {
            long = &long[1..];
        }
        short = &short[1..];
    }
    sum.extend_from_slice(long);
    sum.extend_from_slice(short);
}

/// `partition_point` by doubling steps, so that the cost depends on the answer and not on the length.
#[inline]
pub(super) fn count_leading<K>(keys: &[K], leads: impl Fn(&K) -> bool) -> usize {
    let mut bound = 1;
    while bound <= keys.len() && leads(&keys[bound - 1]) {
        bound *= 2;
    }
    bound / 2 + keys[bound / 2..(bound - 1).min(keys.len())].partition_point(leads)
}

/// The sum of keys in any order, as a strictly descending run.
pub(super) fn sort_and_cancel<K: Key>(mut keys: Vec<K>) -> Vec<K> {
    sort_and_cancel_from(&mut keys, 0);
    keys
}

/// Replaces the keys from `start` on by their sum.
pub(super) fn sort_and_cancel_from<K: Key>(keys: &mut Vec<K>, start: usize) {
    let tail = &mut keys[start..];
    if tail.is_sorted_by(K::precedes) {
        return;
    }
    sort_descending(tail);
    let mut kept = 0;
    for position in 0..tail.len() {
        if kept > 0 && !tail[kept - 1].precedes(&tail[position]) {
            kept -= 1;
        } else {
            tail.swap(kept, position);
            kept += 1;
        }
    }
    keys.truncate(start + kept);
}

pub(super) fn sort_descending<K: Key>(keys: &mut [K]) {
    if K::MULTIPLIES_FAST && keys.len() <= FEW_KEYS {
        for end in 1..keys.len() {
            let (key, mut place) = (keys[end].clone(), end);
            while place > 0 && key.precedes(&keys[place - 1]) {
                keys[place] = keys[place - 1].clone();
                place -= 1;
            }
            keys[place] = key;
        }
        return;
    }
    // The sort only asks whether the verdict is `Less`, so the other arm is compiled away.
    keys.sort_unstable_by(
        |left, right| {
            if left.precedes(right) { Ordering::Less } else { right.cmp(left).max(Ordering::Equal) }
        },
    );
}
