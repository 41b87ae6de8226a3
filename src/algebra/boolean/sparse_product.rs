//! Multiplication that splits both factors on their first variable, and so produces its terms in order.
//!
//! (x·f1 + f0)(x·g1 + g0) = x·(f1·(g1 + g0) + f0·g1) + f0·g0, where each part is a stretch of the sorted terms.
//! A variable of only one factor costs no merge, and terms cancel as soon as they meet.

use std::sync::{Mutex, PoisonError};

use super::key::{Key, Mask};
use super::ranked_product;
use super::sum::{count_leading, merge, merge_into, sort_and_cancel_from};
use crate::control::{self, Control, Stop};

/// Products of at most this many pairs of terms are written out and sorted.
const SMALL_PRODUCT: usize = 12;
/// From this many pairs of terms on, a product takes longer than waking other threads.
const PARALLEL_WORK: usize = if cfg!(test) { 1 << 9 } else { 1 << 14 };

/// The product of two strictly descending runs.
pub(super) fn multiply<const WORDS: usize>(
    left: &[Mask<WORDS>],
    right: &[Mask<WORDS>],
) -> Result<Vec<Mask<WORDS>>, Stop>
where
    Mask<WORDS>: Key,
{
    if let Some(product) = ranked_product::multiply(left, right)? {
        return Ok(product);
    }
    if left.len().min(right.len()) > SMALL_PRODUCT && left.len().saturating_mul(right.len()) >= PARALLEL_WORK {
        return multiply_in_parallel(left, right);
    }
    let mut product = Product::default();
    product.append(Mask::one(), left, right)?;
    Ok(product.terms)
}

/// The terms that start with each variable are a task of their own.
fn multiply_in_parallel<'a, const WORDS: usize>(
    mut left: &'a [Mask<WORDS>],
    mut right: &'a [Mask<WORDS>],
) -> Result<Vec<Mask<WORDS>>, Stop>
where
    Mask<WORDS>: Key,
{
    let mut tasks = Vec::new();
    while left.len().saturating_mul(right.len()) > SMALL_PRODUCT {
        let split = Split::new(Mask::one(), left, right);
        (left, right) = (split.left[1], split.right[1]);
        tasks.push((split, Ok(Vec::new())));
    }
    let (control, waiting) = (Control::current(), Mutex::new(tasks.iter_mut()));
    let next_task = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_all_threads(&|| {
        while let Some((split, terms)) = next_task() {
            let mut part = Product::default();
            *terms = control.enter(|| part.append_with_variable(split)).map(|()| part.terms);
        }
    });
    let mut product = Product::default();
    product.make_room(tasks.iter().flat_map(|task| &task.1).map(Vec::len).sum::<usize>() + SMALL_PRODUCT)?;
    for (_, terms) in tasks {
        product.terms.append(&mut terms?);
    }
    product.append(Mask::one(), left, right)?;
    Ok(product.terms)
}

/// This thread is one of them, so that the work starts before the others wake.
fn on_all_threads(work: &(dyn Fn() + Sync)) {
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| work()));
        work();
    });
}

/// Two factors, each as its terms with and without the first variable that is not yet split on.
struct Split<'a, const WORDS: usize> {
    /// It includes that variable.
    prefix: Mask<WORDS>,
    left: [&'a [Mask<WORDS>]; 2],
    right: [&'a [Mask<WORDS>]; 2],
}

impl<'a, const WORDS: usize> Split<'a, WORDS>
where
    Mask<WORDS>: Key,
{
    #[inline]
    fn new(mut prefix: Mask<WORDS>, left: &'a [Mask<WORDS>], right: &'a [Mask<WORDS>]) -> Self {
        let (word, bit) = left[0].times(&right[0]).first_outside(&prefix).expect("two terms differ in a variable");
        let split = |terms: &'a [Mask<WORDS>]| terms.split_at(count_leading(terms, |term| term.0[word] & bit != 0));
        prefix.0[word] |= bit;
        Split { prefix, left: split(left).into(), right: split(right).into() }
    }
}

#[derive(Default)]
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
            let split = Split::new(prefix, left, right);
            self.append_with_variable(&split)?;
            (left, right) = (split.left[1], split.right[1]);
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

    #[inline]
    fn append_with_variable(&mut self, &Split { prefix, left, right }: &Split<WORDS>) -> Result<(), Stop> {
        if left[0].is_empty() {
            self.append(prefix, left[1], right[0])
        } else if right[0].is_empty() {
            self.append(prefix, left[0], right[1])
        } else if left[0].len() < right[0].len() {
            self.append_shared(prefix, right, left)
        } else {
            self.append_shared(prefix, left, right)
        }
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
        let start = self.terms.len();
        self.scratch.clear();
        for part in right {
            self.scratch.extend(part.iter().map(|term| term.times(&prefix)));
        }
        let (with, without) = self.scratch.split_at(right[0].len());
        let sum = merge(with, without);
        self.append(prefix, left[0], &sum)?;
        let middle = self.terms.len();
        self.append(prefix, left[1], right[0])?;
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
