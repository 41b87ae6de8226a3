//! Bit slicing: one variable's value at 256 points, worked on at once.

pub use crate::algebra::bits::words::set_bits;
use std::array;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use super::point::Point;

pub const LANE_COUNT: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(32))]
pub struct Lanes(pub [u64; 4]);

macro_rules! bitwise {
    ($Operator:ident, $operate:ident, $Assign:ident, $assign:ident) => {
        impl $Operator for Lanes {
            type Output = Lanes;

            #[inline(always)]
            fn $operate(self, Lanes([e, f, g, h]): Lanes) -> Lanes {
                let [a, b, c, d] = self.0;
                Lanes([a.$operate(e), b.$operate(f), c.$operate(g), d.$operate(h)])
            }
        }

        impl $Assign for Lanes {
            #[inline(always)]
            fn $assign(&mut self, other: Lanes) {
                *self = self.$operate(other);
            }
        }
    };
}

bitwise!(BitAnd, bitand, BitAndAssign, bitand_assign);
bitwise!(BitOr, bitor, BitOrAssign, bitor_assign);
bitwise!(BitXor, bitxor, BitXorAssign, bitxor_assign);

impl Not for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn not(self) -> Lanes {
        self ^ Lanes::ALL
    }
}

impl Lanes {
    pub const NONE: Lanes = Lanes([0; 4]);
    pub const ALL: Lanes = Lanes([!0; 4]);

    /// The lanes below `count`.
    #[inline]
    pub fn first(count: usize) -> Lanes {
        Lanes(array::from_fn(|word| !u64::MAX.unbounded_shl(count.saturating_sub(64 * word) as u32)))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Lanes::NONE
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The lanes that are set, in increasing order.
    pub fn members(self) -> impl Iterator<Item = usize> {
        (0..4).flat_map(move |word| set_bits(self.0[word]).map(move |bit| 64 * word + bit))
    }
}

/// The lanes of each variable, for up to 256 points whose words are given.
pub fn slice<'a>(points: impl ExactSizeIterator<Item = &'a [u64]> + Clone, variable_count: usize) -> Vec<Lanes> {
    let mut values = vec![Lanes::NONE; variable_count];
    for quarter in 0..points.len().div_ceil(64) {
        for (word, variables) in values.chunks_mut(64).enumerate() {
            let mut square = [0; 64];
            square.iter_mut().zip(points.clone().skip(64 * quarter)).for_each(|(row, point)| *row = point[word]);
            transpose(&mut square);
            variables.iter_mut().zip(square).for_each(|(lanes, row)| lanes.0[quarter] = row);
        }
    }
    values
}

/// Appends the points in the `chosen` lanes.
pub fn unslice(value_of: impl Fn(usize) -> Lanes, variable_count: usize, chosen: Lanes, points: &mut Vec<Point>) {
    for (quarter, lanes) in chosen.0.into_iter().enumerate().filter(|&(_, lanes)| lanes != 0) {
        let start = points.len();
        points.resize(start + lanes.count_ones() as usize, Point::zero(variable_count));
        for word in 0..variable_count.div_ceil(64) {
            let mut square = [0; 64];
            for (row, variable) in square.iter_mut().zip(64 * word..variable_count) {
                *row = value_of(variable).0[quarter];
            }
            transpose(&mut square);
            for (point, lane) in points[start..].iter_mut().zip(set_bits(lanes)) {
                point.words_mut()[word] = square[lane];
            }
        }
    }
}

/// Swaps the off-diagonal quarters of ever smaller squares.
fn transpose(square: &mut [u64; 64]) {
    let mut low_columns = u64::from(u32::MAX);
    for width in [32, 16, 8, 4, 2, 1] {
        for rows in square.chunks_exact_mut(2 * width) {
            let (upper, lower) = rows.split_at_mut(width);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let difference = (*upper >> width ^ *lower) & low_columns;
                *lower ^= difference;
                *upper ^= difference << width;
            }
        }
        low_columns ^= low_columns << (width / 2);
    }
}
