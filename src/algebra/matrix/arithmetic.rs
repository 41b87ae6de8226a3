//! Sums, products and powers.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::IBig;

use super::binary_field::Packing;
use super::small_prime::SmallModulus;
use super::{Matrix, Storage};
use crate::algebra::kinds::{Integers, Rationals};
use crate::algebra::words::WordRing;
use crate::algebra::{Element, Error, Member, Operation, Result, Ring};
use crate::control::{self, Measure, Meter};

/// Smaller matrices report no progress.
pub(super) const METERED_SIDE: usize = 32;

impl Matrix {
    pub fn add(&self, other: &Matrix) -> Result<Matrix> {
        self.entrywise("+", Operation::Add, other)
    }

    pub fn sub(&self, other: &Matrix) -> Result<Matrix> {
        self.entrywise("-", Operation::Subtract, other)
    }

    fn entrywise(&self, symbol: &str, operation: Operation, other: &Matrix) -> Result<Matrix> {
        let [left, right] = self.meet(symbol, other, self.has_shape_of(other))?;
        if let (Some(left), Some(right)) = (left.bits(), right.bits()) {
            let mut sum = left.try_clone()?;
            sum += right;
            return Ok(Matrix::from_bits(sum));
        }
        Matrix::from_fn(&left.ring, self.rows, self.columns, &mut |row, column| {
            operation.within(&left.ring, &left.get(row, column), &right.get(row, column))
        })
    }

    pub fn neg(&self) -> Result<Matrix> {
        if self.bits().is_some() { self.try_clone() } else { self.map(&self.ring, &mut |it| self.ring.negate(&it)) }
    }

    pub fn scale(&self, factor: &Member) -> Result<Matrix> {
        let Some(ring) = self.ring.common(&factor.ring)? else {
            let (left, right) = (&factor.ring, self.space_name());
            return Err(Error::Type(format!("unsupported operand parent(s) for *: '{left}' and '{right}'")));
        };
        match factor.to(&ring)? {
            zero if zero.is_zero() => Matrix::zero(&ring, self.rows, self.columns),
            one if ring.is_one(&one) => self.change_ring(&ring),
            factor => self.over(&ring)?.map(&ring, &mut |entry| ring.multiply(&factor, &entry)),
        }
    }

    pub fn mul(&self, other: &Matrix) -> Result<Matrix> {
        let fits = self.columns == other.rows;
        if fits
            && self.bits().is_some() != other.bits().is_some()
            && self.ring.common(&other.ring)?.is_some_and(|ring| ring != Ring::gf2())
        {
            return match self.bits() {
                Some(_) => self.sums_of_rows(other),
                None => other.transpose()?.sums_of_rows(&self.transpose()?)?.transpose(),
            };
        }
        let [left, right] = self.meet("*", other, fits)?;
        let (ring, inner, columns) = (&left.ring, self.columns, other.columns);
        if let (Some(left), Some(right)) = (left.bits(), right.bits()) {
            return Ok(Matrix::from_bits(left.multiply(right)?));
        }
        let meter =
            Meter::start_if(inner >= METERED_SIDE, "matrix product", Measure::Total((self.rows * columns) as f64));
        if let (Storage::Words(left), Storage::Words(right)) = (&left.storage, &right.storage) {
            if let Some(packing) = Packing::of(ring, self.rows.min(inner), columns)? {
                return packing.product(ring, left, right, columns, &meter);
            }
            if let Some(modulus) = SmallModulus::of(ring, columns).filter(|_| inner > 2) {
                return modulus.product(ring, left, right, columns, &meter);
            }
            let (arithmetic, mut product) = (WordRing::of(ring), super::filled(0, self.rows.saturating_mul(columns))?);
            for (target, factors) in product.chunks_mut(columns.max(1)).zip(left.chunks(inner.max(1))) {
                control::check()?;
                meter.add(columns);
                for (source, &factor) in right.chunks(columns.max(1)).zip(factors) {
                    arithmetic.add_multiple(target, source, factor)?;
                }
            }
            return Ok(Matrix { ring: ring.clone(), rows: self.rows, columns, storage: Storage::Words(product) });
        }
        // Clearing and packing pay once a row meets several columns.
        if ring.is::<Rationals>() || ring.is::<Integers>() && self.rows.min(columns) >= 4 {
            return left.product_on_integers(&right, &meter);
        }
        let right = right.transpose()?;
        if let (Some(left), Some(right)) = (left.small_integers(), right.small_integers()) {
            return Matrix::from_fn(ring, self.rows, columns, &mut |row, column| {
                meter.set((row * columns) as u64);
                let pairs = left[row * inner..][..inner].iter().zip(&right[column * inner..]);
                let total: i128 = pairs.map(|(&left, &right)| i128::from(i64::from(left) * i64::from(right))).sum();
                Ok(Element::Integer(total.into()))
            });
        }
        let (left, right, mut pairs) = (left.elements()?, right.elements()?, Vec::new());
        Matrix::from_fn(ring, self.rows, columns, &mut |row, column| {
            control::check()?;
            meter.set((row * columns + column) as u64);
            let all = left[row * inner..][..inner].iter().zip(&right[column * inner..]);
            pairs.clear();
            pairs.extend(all.filter(|(left, right)| !left.is_zero() && !right.is_zero()));
            ring.sum_of_products(&pairs)
        })
    }

    /// The product of a matrix over GF(2) with one over a larger ring, which takes no multiplications.
    fn sums_of_rows(&self, other: &Matrix) -> Result<Matrix> {
        let ring = self.ring.common(&other.ring)?.unwrap_or_else(|| other.ring.clone());
        let other = other.over(&ring)?;
        let (entries, mut terms) = (other.elements()?, Vec::new());
        Matrix::from_fn(&ring, self.rows, other.columns, &mut |row, column| {
            let chosen = (0..self.columns).filter(|&place| !self.get(row, place).is_zero());
            terms.clear();
            terms.extend(chosen.map(|place| &entries[place * other.columns + column]));
            ring.sum(&terms)
        })
    }

    pub fn power(&self, exponent: &IBig) -> Result<Matrix> {
        self.require_square()?;
        if exponent.sign() == Sign::Negative {
            return self.inverse()?.power(&-exponent);
        }
        let exponent = exponent.unsigned_abs();
        let Some(top_bit) = exponent.bit_len().checked_sub(1) else { return Matrix::identity(&self.ring, self.rows) };
        let mut power = self.try_clone()?;
        for bit in (0..top_bit).rev() {
            control::check()?;
            power = power.mul(&power)?;
            if exponent.bit(bit) {
                power = power.mul(self)?;
            }
        }
        Ok(power)
    }

    /// Adds `factor` times row `source` to row `target`, from column `start` on.
    pub fn add_multiple_of_row(&mut self, target: usize, source: usize, factor: &Element, start: usize) -> Result<()> {
        let columns = self.columns;
        match &mut self.storage {
            _ if factor.is_zero() || start >= columns => {}
            Storage::Bits(bits) if start == 0 => bits.add_row(target, source),
            Storage::Words(words) if target != source => {
                let ranges = [target, source].map(|row| row * columns + start..(row + 1) * columns);
                let [target, source] = words.get_disjoint_mut(ranges).expect("two different rows");
                WordRing::of(&self.ring).add_multiple(target, source, factor.word())?;
            }
            _ => {
                for column in start..columns {
                    let entry = self.get(source, column);
                    if !entry.is_zero() {
                        let sum = self.ring.add(&self.get(target, column), &self.ring.multiply(factor, &entry)?)?;
                        self.set(target, column, sum)?;
                    }
                }
            }
        }
        Ok(())
    }

    pub fn scale_row(&mut self, row: usize, factor: &Element, start: usize) -> Result<()> {
        (start..self.columns).try_for_each(|it| self.set(row, it, self.ring.multiply(factor, &self.get(row, it))?))
    }
}
