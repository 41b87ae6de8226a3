//! Monomials packed into sortable keys.
//!
//! In every packing the order of the keys is the lexicographic order of the monomials, with x0 the greatest variable.
//!
//! ```text
//! Mask<W>   rings of up to 320 variables     x0·x2 = 1010 0000 …        one bit a variable, x0 the highest
//! Packed    larger rings, up to degree 7     x0·x2 = !0 !2 0 0 0 0 0    18 bits a factor, 0 for none
//! List      all else                         x0·x2 = [!0, !2]
//! ```

use std::borrow::Cow;
use std::hash::Hash;

use smallvec::SmallVec;

use super::monomial::View;
use super::{Monomial, Variable};

pub(super) trait Key: Clone + Ord + Hash + Stored {
    /// Whether `times` is a few instructions, and takes products of any degree.
    const MULTIPLIES_FAST: bool = false;

    /// The variables must be distinct, in ascending order, and few enough for the packing.
    fn from_ascending(variables: impl IntoIterator<Item = Variable>) -> Self;

    fn monomial(&self) -> Monomial<'_>;

    /// The product must fit the packing.
    fn times(&self, other: &Self) -> Self;

    /// Whether this comes strictly before `other` in a polynomial.
    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        self > other
    }

    fn one() -> Self {
        Self::from_ascending([])
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Mask<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Mask<WORDS> {
    /// The lowest-numbered variable that `other` lacks, as a word and a bit in it.
    #[inline]
    pub fn first_outside(&self, other: &Self) -> Option<(usize, u64)> {
        let mut rests = (0..WORDS).map(|word| (word, self.0[word] & !other.0[word]));
        rests.find(|&(_, rest)| rest != 0).map(|(word, rest)| (word, 1 << rest.ilog2()))
    }
}

impl<const WORDS: usize> Key for Mask<WORDS>
where
    Self: Stored,
{
    const MULTIPLIES_FAST: bool = true;

    #[inline]
    fn from_ascending(variables: impl IntoIterator<Item = Variable>) -> Self {
        let mut words = [0; WORDS];
        for variable in variables {
            words[variable as usize / 64] |= 1 << (63 - variable % 64);
        }
        Mask(words)
    }

    #[inline]
    fn monomial(&self) -> Monomial<'_> {
        Monomial(View::Mask(&self.0))
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Mask(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// A long subtraction, because a branch on each word is mispredicted half of the time.
    #[inline]
    fn precedes(&self, other: &Self) -> bool {
        (0..WORDS).rev().fold(false, |borrow, word| other.0[word].borrowing_sub(self.0[word], borrow).1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Packed(pub u128);

impl Packed {
    const LANE_BITS: u32 = 18;
    const FULL_LANE: u32 = (1 << Self::LANE_BITS) - 1;
    const FIRST_LANE: u32 = u128::BITS - Self::LANE_BITS;
    pub const CAPACITY: usize = (u128::BITS / Self::LANE_BITS) as usize;

    #[inline]
    pub fn degree(self) -> usize {
        (u128::BITS - self.0.trailing_zeros()).div_ceil(Self::LANE_BITS) as usize
    }

    #[inline]
    fn first_lane(self) -> u32 {
        (self.0 >> Self::FIRST_LANE) as u32
    }

    /// Removes and returns the lowest-numbered variable.
    #[inline]
    pub fn take_first(&mut self) -> Option<Variable> {
        let lane = self.first_lane();
        self.0 <<= Self::LANE_BITS;
        (lane != 0).then(|| Self::FULL_LANE - lane)
    }

    #[inline]
    fn from_lanes(lanes: impl Iterator<Item = u32>) -> Packed {
        let (bits, count) =
            lanes.fold((0, 0), |(bits, count), lane| (bits << Self::LANE_BITS | lane as u128, count + 1));
        Packed(bits.unbounded_shl(u128::BITS - count * Self::LANE_BITS))
    }
}

impl Key for Packed {
    #[inline]
    fn from_ascending(variables: impl IntoIterator<Item = Variable>) -> Self {
        Packed::from_lanes(variables.into_iter().map(|variable| Self::FULL_LANE - variable))
    }

    #[inline]
    fn monomial(&self) -> Monomial<'_> {
        Monomial(View::Packed(self))
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        let mut factors = [*self, *other];
        Packed::from_lanes(std::iter::from_fn(|| {
            let lane = factors[0].first_lane().max(factors[1].first_lane());
            for factor in &mut factors {
                factor.0 = if factor.first_lane() == lane { factor.0 << Self::LANE_BITS } else { factor.0 };
            }
            (lane != 0).then_some(lane)
        }))
    }
}

/// The complements of the variables' numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct List(SmallVec<[u32; 10]>);

impl Key for List {
    fn from_ascending(variables: impl IntoIterator<Item = Variable>) -> Self {
        List(variables.into_iter().map(|variable| !variable).collect())
    }

    fn monomial(&self) -> Monomial<'_> {
        Monomial(View::List(&self.0))
    }

    fn times(&self, other: &Self) -> Self {
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        let mut union = SmallVec::new();
        while let (Some(&from_left), Some(&from_right)) = (left.first(), right.first()) {
            union.push(from_left.max(from_right));
            left = &left[usize::from(from_left >= from_right)..];
            right = &right[usize::from(from_right >= from_left)..];
        }
        union.extend_from_slice(left);
        union.extend_from_slice(right);
        List(union)
    }
}

/// Ties a type of key to its variant of [`Terms`].
pub(super) trait Stored: Sized {
    fn store(keys: Vec<Self>) -> Terms;
    fn stored_in(terms: &Terms) -> Option<&[Self]>;
    fn stored_in_mut(terms: &mut Terms) -> Option<&mut Vec<Self>>;
}

macro_rules! layouts {
    ($($name:ident: $key:ty),*) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Layout { $($name),* }

        #[derive(Clone, PartialEq, Eq, Hash)]
        pub(super) enum Terms { $($name(Vec<$key>)),* }

        impl Terms {
            pub fn layout(&self) -> Layout {
                match self { $(Terms::$name(_) => Layout::$name),* }
            }
        }

        $(impl Stored for $key {
            fn store(keys: Vec<Self>) -> Terms {
                Terms::$name(keys)
            }

            #[inline]
            fn stored_in(terms: &Terms) -> Option<&[Self]> {
                if let Terms::$name(keys) = terms { Some(keys) } else { None }
            }

            #[inline]
            fn stored_in_mut(terms: &mut Terms) -> Option<&mut Vec<Self>> {
                if let Terms::$name(keys) = terms { Some(keys) } else { None }
            }
        })*
    };
}

layouts!(Mask1: Mask<1>, Mask2: Mask<2>, Mask3: Mask<3>, Mask5: Mask<5>, Packed: Packed, List: List);

/// Evaluates the body with a name for the layout's type of key.
macro_rules! with_key {
    ($layout:expr, $key:ident => $body:expr) => {{
        use $crate::algebra::boolean::key::{Layout, List, Mask, Packed};
        match $layout {
            Layout::Mask1 => with_key!(@ $key = Mask<1>, $body),
            Layout::Mask2 => with_key!(@ $key = Mask<2>, $body),
            Layout::Mask3 => with_key!(@ $key = Mask<3>, $body),
            Layout::Mask5 => with_key!(@ $key = Mask<5>, $body),
            Layout::Packed => with_key!(@ $key = Packed, $body),
            Layout::List => with_key!(@ $key = List, $body),
        }
    }};
    (@ $key:ident = $type:ty, $body:expr) => {{
        type $key = $type;
        $body
    }};
}

/// Evaluates the body with a name for the vector of keys, whatever their type.
macro_rules! with_keys {
    ($terms:expr, $keys:ident => $body:expr) => {{
        use $crate::algebra::boolean::key::Terms;
        match $terms {
            Terms::Mask1($keys) => $body,
            Terms::Mask2($keys) => $body,
            Terms::Mask3($keys) => $body,
            Terms::Mask5($keys) => $body,
            Terms::Packed($keys) => $body,
            Terms::List($keys) => $body,
        }
    }};
}

pub(super) use {with_key, with_keys};

impl Layout {
    pub fn choose(variable_count: usize, degree: usize) -> Layout {
        match variable_count {
            0..=64 => Layout::Mask1,
            65..=128 => Layout::Mask2,
            129..=192 => Layout::Mask3,
            193..=320 => Layout::Mask5,
            _ if variable_count <= Packed::FULL_LANE as usize && degree <= Packed::CAPACITY => Layout::Packed,
            _ => Layout::List,
        }
    }
}

impl Terms {
    #[inline]
    pub fn len(&self) -> usize {
        with_keys!(self, keys => keys.len())
    }

    #[inline]
    pub fn monomial(&self, position: usize) -> Monomial<'_> {
        with_keys!(self, keys => keys[position].monomial())
    }

    pub fn degree(&self) -> usize {
        match self {
            Terms::Packed(keys) => Packed(keys.iter().fold(0, |lanes, key| lanes | key.0)).degree(),
            _ => with_keys!(self, keys => keys.iter().map(|key| key.monomial().degree()).max().unwrap_or(0)),
        }
    }

    /// The keys, repacked if they are stored otherwise. They must fit the packing.
    #[inline]
    pub fn keys<K: Key>(&self) -> Cow<'_, [K]> {
        K::stored_in(self).map_or_else(|| Cow::Owned(self.repacked()), Cow::Borrowed)
    }

    pub fn repacked<K: Key>(&self) -> Vec<K> {
        (0..self.len()).map(|position| K::from_ascending(self.monomial(position).variables())).collect()
    }
}
