//! Boolean polynomials, and what can be read off them.

use std::cmp::{Ordering, Reverse};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use rustc_hash::FxBuildHasher;

use super::key::{Key, Layout, Mask, Terms, with_keys};
use super::{BooleanRing, Monomial, TermOrder, Variable};

/// Immutable, one pointer wide, and cheap to clone. Equal polynomials have the same representation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BooleanPolynomial(Arc<Contents>);

struct Contents {
    ring: BooleanRing,
    /// Strictly descending, whatever the ring's order, in the layout that the ring gives to this degree.
    terms: Terms,
    /// One more than the degree, once that is known.
    degree: AtomicU32,
    /// The result of [`BooleanPolynomial::hash_by_names`], once that is known.
    hash: AtomicU64,
}

impl PartialEq for Contents {
    fn eq(&self, other: &Contents) -> bool {
        self.ring == other.ring && self.terms == other.terms
    }
}

impl Eq for Contents {}

impl Hash for Contents {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.ring, &self.terms).hash(state);
    }
}

impl BooleanPolynomial {
    /// The keys must be strictly descending.
    pub(super) fn from_sorted_keys<K: Key>(ring: &BooleanRing, mut keys: Vec<K>) -> BooleanPolynomial {
        assert!(!cfg!(any(test, debug_assertions)) || keys.is_sorted_by(|left, right| left > right));
        if keys.capacity() > 2 * keys.len() + 8 {
            keys.shrink_to_fit();
        }
        let mut terms = K::store(keys);
        if terms.layout() == Layout::List && ring.layout(terms.degree()) == Layout::Packed {
            terms = Terms::Packed(terms.repacked());
        }
        BooleanPolynomial(Arc::new(Contents { ring: ring.clone(), terms, degree: 0.into(), hash: 0.into() }))
    }

    #[inline]
    pub(super) fn terms(&self) -> &Terms {
        &self.0.terms
    }

    /// `None` if anyone else holds the terms. The caller keeps them in order, and in their layout.
    #[inline]
    pub(super) fn terms_mut(&mut self) -> Option<&mut Terms> {
        let contents = Arc::get_mut(&mut self.0)?;
        (contents.degree, contents.hash) = (0.into(), 0.into());
        Some(&mut contents.terms)
    }

    #[inline]
    pub fn ring(&self) -> &BooleanRing {
        &self.0.ring
    }

    #[inline]
    pub fn term_count(&self) -> usize {
        self.terms().len()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.term_count() == 1 && self.constant_term()
    }

    #[inline]
    pub fn constant_term(&self) -> bool {
        with_keys!(self.terms(), keys => keys.last().is_some_and(|last| *last == Key::one()))
    }

    pub fn as_constant(&self) -> Option<bool> {
        (self.is_zero() || self.is_one()).then(|| self.is_one())
    }

    pub fn as_monomial(&self) -> Option<Monomial<'_>> {
        (self.term_count() == 1).then(|| self.terms().monomial(0))
    }

    pub fn as_variable(&self) -> Option<Variable> {
        self.as_monomial().filter(|monomial| monomial.degree() == 1)?.variables().next()
    }

    /// Whether the product of these variables, distinct and ascending, is a term.
    pub fn has_term(&self, variables: &[Variable]) -> bool {
        let place = |term: Monomial| variables.iter().copied().map(Reverse).cmp(term.variables().map(Reverse));
        with_keys!(self.terms(), keys => keys.binary_search_by(|key| place(key.monomial())).is_ok())
    }

    /// Zero for both constants.
    pub fn degree(&self) -> usize {
        if self.0.degree.load(Relaxed) == 0 {
            self.0.degree.store(self.terms().degree() as u32 + 1, Relaxed);
        }
        self.0.degree.load(Relaxed) as usize - 1
    }

    /// A hash that is the same in every ring with these variables. It is kept, so `mix` must always be the same.
    pub fn hash_by_names(&self, mix: impl Fn(u64) -> u64) -> u64 {
        if self.0.hash.load(Relaxed) == 0 {
            // Sums, because another ring may have the same variables in another order.
            let name = |variable| mix(FxBuildHasher.hash_one(self.ring().name(variable)));
            let terms = self.monomials().map(|term| mix(term.variables().map(name).fold(1, u64::wrapping_add)));
            self.0.hash.store(terms.fold(0, u64::wrapping_add), Relaxed);
        }
        self.0.hash.load(Relaxed)
    }

    /// In descending lexicographic order, whatever the ring's order.
    #[inline]
    pub fn monomials(&self) -> impl DoubleEndedIterator<Item = Monomial<'_>> + ExactSizeIterator + Clone {
        let terms = self.terms();
        (0..terms.len()).map(move |position| terms.monomial(position))
    }

    /// The sum of the terms at these increasing positions of [`Self::monomials`].
    pub fn select(&self, positions: impl Iterator<Item = usize>) -> BooleanPolynomial {
        fn pick<K: Clone>(keys: &[K], positions: impl Iterator<Item = usize>) -> Vec<K> {
            let mut picked = Vec::new();
            positions.for_each(|position| picked.push(keys[position].clone()));
            picked
        }
        with_keys!(self.terms(), keys => BooleanPolynomial::from_sorted_keys(self.ring(), pick(keys, positions)))
    }

    /// In the ring's order, the leading one first.
    pub fn ordered_monomials(&self) -> Vec<Monomial<'_>> {
        self.ordered_positions().into_iter().map(|position| self.terms().monomial(position)).collect()
    }

    /// The same, each as a polynomial of its own.
    pub fn ordered_terms(&self) -> impl ExactSizeIterator<Item = BooleanPolynomial> + use<> {
        let this = self.clone();
        self.ordered_positions().into_iter().map(move |position| {
            with_keys!(this.terms(), keys => Self::from_sorted_keys(this.ring(), keys[position..=position].to_vec()))
        })
    }

    fn ordered_positions(&self) -> Vec<usize> {
        let mut positions: Vec<_> = (0..self.term_count()).collect();
        let (order, at) = (self.ring().order(), |&position: &usize| self.terms().monomial(position));
        if *order == TermOrder::DegNegLex {
            positions.reverse();
        }
        match order {
            TermOrder::Lex => {}
            TermOrder::DegLex | TermOrder::DegNegLex => {
                positions.sort_by_key(|position| Reverse(at(position).degree()))
            }
            _ => positions.sort_by(|left, right| order.compare(at(right), at(left))),
        }
        positions
    }

    pub fn leading_monomial(&self) -> Option<Monomial<'_>> {
        match self.ring().order() {
            TermOrder::Lex => self.monomials().next(),
            // Of several maxima, `max_by_key` returns the last.
            TermOrder::DegLex => self.monomials().rev().max_by_key(|monomial| monomial.degree()),
            TermOrder::DegNegLex => self.monomials().max_by_key(|monomial| monomial.degree()),
            order => self.monomials().max_by(|&left, &right| order.compare(left, right)),
        }
    }

    /// The variables that occur, in ascending order.
    pub fn variables(&self) -> Vec<Variable> {
        match self.terms() {
            Terms::Mask1(keys) => variables_of_masks(keys),
            Terms::Mask2(keys) => variables_of_masks(keys),
            Terms::Mask3(keys) => variables_of_masks(keys),
            Terms::Mask5(keys) => variables_of_masks(keys),
            _ => distinct(self.monomials().flat_map(Monomial::variables), self.term_count(), self.ring()),
        }
    }

    /// The variables that occur in any of the polynomials, in ascending order.
    pub fn variables_of<'a>(polynomials: impl IntoIterator<Item = &'a BooleanPolynomial>) -> Vec<Variable> {
        sorted_without_repeats(polynomials.into_iter().flat_map(BooleanPolynomial::variables))
    }

    pub fn evaluate(&self, value_of: impl Fn(Variable) -> bool) -> bool {
        let ones = match self.terms() {
            Terms::Mask1(keys) => masks_satisfied(keys, value_of),
            Terms::Mask2(keys) => masks_satisfied(keys, value_of),
            Terms::Mask3(keys) => masks_satisfied(keys, value_of),
            Terms::Mask5(keys) => masks_satisfied(keys, value_of),
            _ => self.monomials().filter(|monomial| monomial.variables().all(&value_of)).count(),
        };
        ones % 2 == 1
    }

    /// Compares term by term from the leading ones, in the ring's order.
    pub fn compare(&self, other: &BooleanPolynomial) -> Ordering {
        let order = self.ring().order();
        // Sorting a list of polynomials is mostly decided here, without putting their terms in order.
        if let (Some(left), Some(right)) = (self.leading_monomial(), other.leading_monomial())
            && order.compare(left, right).is_ne()
        {
            return order.compare(left, right);
        }
        let terms = self.ordered_monomials().into_iter().zip(other.ordered_monomials());
        let difference = terms.map(|(left, right)| order.compare(left, right)).find(|verdict| verdict.is_ne());
        difference.unwrap_or_else(|| self.term_count().cmp(&other.term_count()))
    }
}

fn variables_of_masks<const WORDS: usize>(keys: &[Mask<WORDS>]) -> Vec<Variable>
where
    Mask<WORDS>: Key,
{
    keys.iter().fold(Mask::one(), |union, key| union.times(key)).monomial().variables().collect()
}

/// How many of the monomials are 1 at the point.
fn masks_satisfied<const WORDS: usize>(keys: &[Mask<WORDS>], value_of: impl Fn(Variable) -> bool) -> usize
where
    Mask<WORDS>: Key,
{
    let support = keys.iter().fold(Mask::one(), |union, key| union.times(key));
    let point = Mask::from_ascending(support.monomial().variables().filter(|&variable| value_of(variable)));
    keys.iter().filter(|key| key.times(&point) == point).count()
}

/// A table of the whole ring is used only where the terms outnumber its entries.
fn distinct(occurrences: impl Iterator<Item = Variable>, term_count: usize, ring: &BooleanRing) -> Vec<Variable> {
    if term_count * 4 >= ring.variable_count() {
        let mut seen = vec![false; ring.variable_count()];
        occurrences.for_each(|variable| seen[variable as usize] = true);
        return (0..).zip(seen).filter_map(|(variable, seen)| seen.then_some(variable)).collect();
    }
    sorted_without_repeats(occurrences)
}

fn sorted_without_repeats(occurrences: impl Iterator<Item = Variable>) -> Vec<Variable> {
    let mut variables: Vec<_> = occurrences.collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

impl fmt::Display for BooleanPolynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.is_zero() {
            return formatter.write_str("0");
        }
        let (mut separator, mut factors) = ("", Vec::new());
        for monomial in self.ordered_monomials() {
            if monomial.degree() == 0 {
                write!(formatter, "{separator}1")?;
            }
            factors.extend(monomial.variables());
            if *self.ring().order() == TermOrder::DegRevLex {
                factors.reverse();
            }
            for variable in factors.drain(..) {
                formatter.write_str(separator)?;
                formatter.write_str(self.ring().name(variable))?;
                separator = "*";
            }
            separator = " + ";
        }
        Ok(())
    }
}

impl fmt::Debug for BooleanPolynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
