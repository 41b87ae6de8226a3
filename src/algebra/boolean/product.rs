//! Multiplication: the choice of a method, and the plainest one.

use super::key::{Key, Layout, Mask, Stored, with_key};
use super::local::{Positions, globalise};
use super::sum::{merge, sort_and_cancel};
use super::{BooleanPolynomial, BooleanRing, Variable, dense_product, sparse_product};
use crate::control::{self, Measure, Meter, Stop};

pub(super) type Pair<'a> = (&'a BooleanPolynomial, &'a BooleanPolynomial);

/// Up to this many products of terms for each pair, looking for a better method costs more than it saves.
const SMALL_WORK: usize = 128;
/// Products of terms are sorted once there are this many, or as many as the sum so far has.
const LEAST_BATCH: usize = 1 << 16;

/// How many products of terms the pair has.
pub(super) fn work_of((left, right): &Pair) -> usize {
    left.term_count().saturating_mul(right.term_count())
}

/// How many keys are sorted between two checks for an interrupt.
const LONGEST_SORT: usize = if cfg!(test) { 1 << 8 } else { 1 << 21 };

impl BooleanPolynomial {
    pub fn multiply(&self, other: &BooleanPolynomial) -> Result<BooleanPolynomial, Stop> {
        assert!(self.ring() == other.ring(), "factors share a ring");
        if self.is_zero() || other.is_one() {
            Ok(self.clone())
        } else if other.is_zero() || self.is_one() {
            Ok(other.clone())
        } else if work_of(&(self, other)) <= SMALL_WORK {
            with_key!(self.ring().layout_for(|| self.degree() + other.degree()), K => {
                let product = small_product::<K>(&self.terms().keys(), &other.terms().keys());
                Ok(BooleanPolynomial::from_sorted_keys(self.ring(), product))
            })
        } else if self == other {
            Ok(self.clone())
        } else {
            self.ring().sum_of_pairs(&[(self, other)])
        }
    }
}

impl BooleanRing {
    /// Much faster than multiplying and adding one at a time.
    pub fn sum_of_products<'a>(&self, pairs: impl IntoIterator<Item = Pair<'a>>) -> Result<BooleanPolynomial, Stop> {
        let pairs: Vec<_> = pairs.into_iter().filter(|pair| work_of(pair) > 0).collect();
        assert!(pairs.iter().all(|pair| pair.0.ring() == self && pair.1.ring() == self), "factors share a ring");
        match pairs[..] {
            [(left, right)] => left.multiply(right),
            _ => self.sum_of_pairs(&pairs),
        }
    }

    fn sum_of_pairs(&self, pairs: &[Pair]) -> Result<BooleanPolynomial, Stop> {
        let work = pairs.iter().map(work_of).fold(0, usize::saturating_add);
        if work <= SMALL_WORK * pairs.len() {
            return self.term_by_term(pairs);
        }
        let meter = Meter::start_if(work > 1 << 20, "Boolean product", Measure::Unknown);
        meter.describe(format_args!("{work} pairs of terms"));
        let variables = BooleanPolynomial::variables_of(pairs.iter().flat_map(|&(left, right)| [left, right]));
        if dense_product::suits(variables.len(), work) {
            return dense_product::sum_of_products(self, pairs, &variables);
        }
        if let [pair] = pairs {
            return self.sparse_product(pair, &variables);
        }
        let products = pairs.iter().map(|(left, right)| left.multiply(right)).collect::<Result<Vec<_>, _>>()?;
        self.sum(&products)
    }

    /// Works on masks: the ring's own, or in a large ring those of the variables at hand.
    fn sparse_product(&self, pair: &Pair, variables: &[Variable]) -> Result<BooleanPolynomial, Stop> {
        let layout = if self.layout(0) < Layout::Packed { self.layout(0) } else { Layout::choose(variables.len(), 0) };
        match layout {
            Layout::Mask1 => self.product_of_masks::<1>(pair, variables),
            Layout::Mask2 => self.product_of_masks::<2>(pair, variables),
            Layout::Mask3 => self.product_of_masks::<3>(pair, variables),
            Layout::Mask5 => self.product_of_masks::<5>(pair, variables),
            Layout::Packed | Layout::List => self.term_by_term(&[*pair]),
        }
    }

    fn product_of_masks<const WORDS: usize>(
        &self,
        pair: &Pair,
        variables: &[Variable],
    ) -> Result<BooleanPolynomial, Stop>
    where
        Mask<WORDS>: Key,
    {
        if self.layout(0) < Layout::Packed {
            let product = sparse_product::multiply::<WORDS>(&pair.0.terms().keys(), &pair.1.terms().keys())?;
            return Ok(BooleanPolynomial::from_sorted_keys(self, product));
        }
        let positions = Positions::new(variables);
        let product = sparse_product::multiply::<WORDS>(&positions.localise(pair.0), &positions.localise(pair.1))?;
        let product = Mask::store(product);
        with_key!(self.layout(product.degree()), K => {
            control::reserve::<K>(product.len())?;
            Ok(BooleanPolynomial::from_sorted_keys(self, globalise::<K>(&product, variables)))
        })
    }

    fn term_by_term(&self, pairs: &[Pair]) -> Result<BooleanPolynomial, Stop> {
        let degree = || pairs.iter().map(|(left, right)| left.degree() + right.degree()).max().unwrap_or(0);
        with_key!(self.layout_for(degree), K => Ok(BooleanPolynomial::from_sorted_keys(self, sort_in_batches::<K>(pairs)?)))
    }
}

fn small_product<K: Key>(left: &[K], right: &[K]) -> Vec<K> {
    if let ([left], [right]) = (left, right) {
        return vec![left.times(right)];
    }
    let mut keys = Vec::with_capacity(left.len() * right.len());
    left.iter().for_each(|factor| keys.extend(right.iter().map(|key| key.times(factor))));
    sort_and_cancel(keys)
}

/// As `sort_and_cancel`, in pieces between which it can be interrupted.
fn sort_in_halves<K: Key>(mut keys: Vec<K>) -> Result<Vec<K>, Stop> {
    control::check()?;
    if keys.len() <= LONGEST_SORT {
        return Ok(sort_and_cancel(keys));
    }
    let later = sort_in_halves(keys.split_off(keys.len() / 2))?;
    Ok(merge(&sort_in_halves(keys)?, &later))
}

fn sort_in_batches<K: Key>(pairs: &[Pair]) -> Result<Vec<K>, Stop> {
    let work = pairs.iter().map(work_of).fold(0, usize::saturating_add);
    let (mut sum, mut batch) = (Vec::new(), Vec::with_capacity(work.min(LEAST_BATCH)));
    for (left, right) in pairs {
        let right = right.terms().keys::<K>();
        for factor in left.terms().keys::<K>().iter() {
            batch.extend(right.iter().map(|key| key.times(factor)));
            if batch.len() > sum.len().max(LEAST_BATCH) {
                control::reserve::<K>(4 * batch.len())?;
                sum = merge(&sum, &sort_in_halves(std::mem::take(&mut batch))?);
            }
        }
    }
    let batch = sort_in_halves(batch)?;
    Ok(if sum.is_empty() { batch } else { merge(&sum, &batch) })
}
