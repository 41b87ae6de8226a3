//! Multiplication.

use super::key::{Key, with_key};
use super::sum::{merge, sort_and_cancel};
use super::{BooleanPolynomial, BooleanRing};
use crate::control::{self, Stop};

type Pair<'a> = (&'a BooleanPolynomial, &'a BooleanPolynomial);

impl BooleanPolynomial {
    pub fn multiply(&self, other: &BooleanPolynomial) -> Result<BooleanPolynomial, Stop> {
        self.ring().sum_of_pairs(&[(self, other)])
    }
}

impl BooleanRing {
    /// Much faster than multiplying and adding one at a time.
    pub fn sum_of_products<'a>(&self, pairs: impl IntoIterator<Item = Pair<'a>>) -> Result<BooleanPolynomial, Stop> {
        self.sum_of_pairs(&pairs.into_iter().collect::<Vec<_>>())
    }

    fn sum_of_pairs(&self, pairs: &[Pair]) -> Result<BooleanPolynomial, Stop> {
        assert!(pairs.iter().all(|pair| pair.0.ring() == self && pair.1.ring() == self), "factors share a ring");
        let degree = pairs.iter().map(|(left, right)| left.degree() + right.degree()).max().unwrap_or(0);
        with_key!(self.layout(degree), K => Ok(BooleanPolynomial::from_sorted_keys(self, term_by_term::<K>(pairs)?)))
    }
}

fn term_by_term<K: Key>(pairs: &[Pair]) -> Result<Vec<K>, Stop> {
    let (mut sum, mut batch) = (Vec::new(), Vec::new());
    for (left, right) in pairs {
        let right = right.terms().keys::<K>();
        for factor in left.terms().keys::<K>().iter() {
            control::check()?;
            batch.extend(right.iter().map(|key| key.times(factor)));
            if batch.len() > sum.len().max(1 << 16) {
                control::reserve::<K>(3 * batch.len())?;
                sum = merge(&sum, &sort_and_cancel(std::mem::take(&mut batch)));
            }
        }
    }
    Ok(merge(&sum, &sort_and_cancel(batch)))
}
