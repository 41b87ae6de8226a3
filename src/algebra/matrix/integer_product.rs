//! Products of matrices of integers and rationals, in the narrowest words that hold the sums.

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Matrix;
use super::rational::Cleared;
use crate::algebra::kinds::Rationals;
use crate::algebra::processor::Processor;
use crate::algebra::{Element, Result};
use crate::control::{self, Meter, integers};

/// The rows of the left factor and the columns of the right one.
enum Lines<'a> {
    Narrow([Vec<i32>; 2]),
    Wide([Vec<i64>; 2]),
    Long([&'a [IBig]; 2]),
}

impl Lines<'_> {
    fn of(sides: [&[IBig]; 2], length: usize) -> Lines<'_> {
        fn words<'a, T: TryFrom<&'a IBig>>([left, right]: [&'a [IBig]; 2]) -> Option<[Vec<T>; 2]> {
            let all = |side: &'a [IBig]| side.iter().map(|entry| T::try_from(entry).ok()).collect::<Option<_>>();
            Some([all(left)?, all(right)?])
        }
        let bits = |side: &[IBig]| 1 + side.iter().map(BitTest::bit_len).max().unwrap_or(0);
        let sum_bits = bits(sides[0]) + bits(sides[1]) + length.bit_len();
        let narrow = (sum_bits < 64).then(|| words(sides)).flatten().map(Lines::Narrow);
        narrow.or_else(|| (sum_bits < 128).then(|| words(sides))?.map(Lines::Wide)).unwrap_or(Lines::Long(sides))
    }

    fn dot(&self, row: usize, column: usize, length: usize, processor: Processor) -> Result<IBig> {
        let (row, column) = (row * length..(row + 1) * length, column * length..(column + 1) * length);
        Ok(match self {
            Lines::Narrow([left, right]) => processor.run(
                #[inline(always)]
                || {
                    let mut total = 0;
                    for (&left, &right) in left[row].iter().zip(&right[column]) {
                        total += i64::from(left) * i64::from(right);
                    }
                    total.into()
                },
            ),
            Lines::Wide([left, right]) => {
                let pairs = left[row].iter().zip(&right[column]);
                pairs.map(|(&left, &right)| i128::from(left) * i128::from(right)).sum::<i128>().into()
            }
            Lines::Long([left, right]) => {
                let mut total = IBig::ZERO;
                for (left, right) in left[row].iter().zip(&right[column]).filter(|pair| !pair.0.is_zero()) {
                    total += integers::product(left, right)?;
                }
                total
            }
        })
    }
}

impl Matrix {
    /// Both are over the integers, or both over the rationals, where each entry needs only one common divisor.
    pub(super) fn product_on_integers(&self, other: &Matrix, meter: &Meter) -> Result<Matrix> {
        let (left, right) = (Cleared::of(self)?, Cleared::of(&other.transpose()?)?);
        let (lines, processor) = (Lines::of([&left.entries, &right.entries], self.columns), Processor::detect());
        let are_rationals = self.ring.is::<Rationals>();
        Matrix::from_fn(&self.ring, self.rows, other.columns, &mut |row, column| {
            control::check()?;
            meter.set((row * other.columns + column) as u64);
            let total = lines.dot(row, column, self.columns, processor)?;
            let denominator = || &left.factors[row] * &right.factors[column];
            Ok(if are_rationals { RBig::from_parts(total, denominator()).into() } else { Element::Integer(total) })
        })
    }
}
