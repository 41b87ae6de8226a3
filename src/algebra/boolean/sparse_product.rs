//! Multiplication that splits both factors on their first variable, and so produces its terms in order.
//!
//! (x·f1 + f0)(x·g1 + g0) = x·(f1·(g1 + g0) + f0·g1) + f0·g0, where each part is a stretch of the sorted terms.
//! A variable of only one factor costs no merge, and terms cancel as soon as they meet.

use super::key::{Key, Mask};
use super::sum::{count_leading, merge, merge_into, sort_and_cancel_from};
use crate::control::{self, Stop};

/// Products of at most this many pairs of terms are written out and sorted.
const SMALL_PRODUCT: usize = 12;

/// The product of two strictly descending runs.
pub(super) fn multiply<const WORDS: usize>(
    left: &[Mask<WORDS>],
    right: &[Mask<WORDS>],
) -> Result<Vec<Mask<WORDS>>, Stop>
where
    Mask<WORDS>: Key,
{
    let mut product = Product { terms: Vec::new(), scratch: Vec::new() };
    product.append(Mask::one(), left, right)?;
    Ok(product.terms)
}

struct Product<const WORDS: usize> {
    terms: Vec<Mask<WORDS>>,
    scratch: Vec<Mask<WORDS>>,
}

impl<const WORDS: usize> Product<WORDS>
where
    Mask<WORDS>: Key,
{
    /// Appends `prefix · left · right` in order. The variables split on so far are in `prefix` or in neither factor,
    /// and the terms of one factor agree on them. Each level splits on a new variable, which bounds the depth.
    fn append<'a>(
        &mut self,
        prefix: Mask<WORDS>,
        mut left: &'a [Mask<WORDS>],
        mut right: &'a [Mask<WORDS>],
    ) -> Result<(), Stop> {
        while left.len().saturating_mul(right.len()) > SMALL_PRODUCT {
            control::check()?;
            if left.len() > right.len() {
                (left, right) = (right, left);
            }
            if left.len() == 1 && self.append_multiple(prefix, left[0], right)? {
                return Ok(());
            }
            let (word, bit) = left[0].times(&right[0]).first_outside(&prefix).expect("two terms differ in a variable");
            let has_variable = |term: &Mask<WORDS>| term.0[word] & bit != 0;
            let (left_with, left_without) = left.split_at(count_leading(left, has_variable));
            let (right_with, right_without) = right.split_at(count_leading(right, has_variable));
            let mut longer = prefix;
            longer.0[word] |= bit;
            if left_with.is_empty() {
                self.append(longer, left, right_with)?;
            } else if right_with.is_empty() {
                self.append(longer, left_with, right)?;
            } else if left_with.len() < right_with.len() {
                self.append_shared(longer, [right_with, right_without], [left_with, left_without])?;
            } else {
                self.append_shared(longer, [left_with, left_without], [right_with, right_without])?;
            }
            (left, right) = (left_without, right_without);
        }
        let start = self.terms.len();
        self.make_room(SMALL_PRODUCT)?;
        for factor in left {
            let factor = factor.times(&prefix);
            self.terms.extend(right.iter().map(|term| term.times(&factor)));
        }
        sort_and_cancel_from(&mut self.terms, start);
        Ok(())
    }

    /// Appends `prefix · factor · terms` in one pass, unless many terms have a variable of `factor`. The others keep
    /// their order.
    fn append_multiple(
        &mut self,
        prefix: Mask<WORDS>,
        factor: Mask<WORDS>,
        terms: &[Mask<WORDS>],
    ) -> Result<bool, Stop> {
        let overlaps = |term: &Mask<WORDS>| {
            (0..WORDS).fold(0, |shared, word| shared | term.0[word] & factor.0[word] & !prefix.0[word]) != 0
        };
        let (factor, overlapping) = (factor.times(&prefix), terms.iter().filter(|term| overlaps(term)).count());
        if overlapping > terms.len() / 2 {
            return Ok(false);
        }
        self.make_room(terms.len())?;
        if overlapping == 0 {
            self.terms.extend(terms.iter().map(|term| term.times(&factor)));
            return Ok(true);
        }
        self.scratch.clear();
        self.scratch.extend(terms.iter().filter(|term| !overlaps(term)).map(|term| term.times(&factor)));
        self.scratch.extend(terms.iter().filter(|term| overlaps(term)).map(|term| term.times(&factor)));
        sort_and_cancel_from(&mut self.scratch, terms.len() - overlapping);
        let (in_order, moved) = self.scratch.split_at(terms.len() - overlapping);
        merge_into(&mut self.terms, in_order, moved);
        Ok(true)
    }

    /// Appends the terms with a variable that both factors have. Each comes as its terms with and without it.
    fn append_shared(
        &mut self,
        prefix: Mask<WORDS>,
        left: [&[Mask<WORDS>]; 2],
        right: [&[Mask<WORDS>]; 2],
    ) -> Result<(), Stop> {
        let [with, without] = right.map(|part| part.iter().map(|term| term.times(&prefix)).collect::<Vec<_>>());
        let start = self.terms.len();
        self.append(prefix, left[0], &merge(&with, &without))?;
        let middle = self.terms.len();
        self.append(prefix, left[1], &with)?;
        if start < middle && middle < self.terms.len() {
            control::reserve::<Mask<WORDS>>(self.terms.len() - start)?;
            self.scratch.clear();
            merge_into(&mut self.scratch, &self.terms[start..middle], &self.terms[middle..]);
            self.terms.truncate(start);
            self.terms.extend_from_slice(&self.scratch);
        }
        Ok(())
    }

    #[inline]
    fn make_room(&mut self, more: usize) -> Result<(), Stop> {
        if self.terms.capacity() - self.terms.len() < more {
            control::reserve::<Mask<WORDS>>(self.terms.len() + more)?;
            self.terms.reserve(more);
        }
        Ok(())
    }
}
