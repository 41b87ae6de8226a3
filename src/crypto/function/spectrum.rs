//! The Walsh transform, and the figures that are read from it.

use std::ops::{Add, Sub};

use super::BooleanFunction;
use crate::control::{self, Stop};

/// So many coefficients fit the first-level cache.
const CACHED: usize = 1 << 12;

/// The transforms of all functions of three variables.
static OF_BYTE: [[i8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut step = 0;
    while step < 256 * 64 {
        let (byte, mask, point): (usize, usize, usize) = (step / 64, step / 8 % 8, step % 8);
        table[byte][mask] += 1 - 2 * (((byte >> point) ^ (mask & point).count_ones() as usize) & 1) as i8;
        step += 1;
    }
    table
};

#[inline]
fn butterflies<T: Copy + Add<Output = T> + Sub<Output = T>>(block: &mut [T]) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    low.iter_mut().zip(high).for_each(|(low, high)| (*low, *high) = (*low + *high, *low - *high));
}

/// Completes the transform of values whose blocks of `done` are transformed already.
fn transform<T: Copy + Add<Output = T> + Sub<Output = T>>(values: &mut [T], done: usize) -> Result<(), Stop> {
    if values.len() > CACHED {
        control::check()?;
        values.chunks_exact_mut(values.len() / 2).try_for_each(|half| transform(half, done))?;
        butterflies(values);
        return Ok(());
    }
    for level in done.ilog2()..values.len().ilog2() {
        // Blocks of a fixed length are unrolled, which matters most for the shortest.
        match level {
            3 => values.as_chunks_mut::<16>().0.iter_mut().for_each(|block| butterflies(block)),
            4 => values.as_chunks_mut::<32>().0.iter_mut().for_each(|block| butterflies(block)),
            _ => values.chunks_exact_mut(2 << level).for_each(butterflies),
        }
    }
    Ok(())
}

/// For each mask `a`, the sum of `(-1)^(f(x) + a·x)` over all `x`.
pub struct Spectrum(Vec<i32>);

impl Spectrum {
    pub fn of(function: &BooleanFunction) -> Result<Spectrum, Stop> {
        let size = function.point_count();
        control::reserve::<i32>(size)?;
        let mut values = Vec::with_capacity(size);
        if size < 8 {
            values.extend((0..size).map(|point| if function.get(point) { -1 } else { 1 }));
        }
        for byte in function.words.iter().flat_map(|word| word.to_le_bytes()).take(size / 8) {
            values.extend(OF_BYTE[usize::from(byte)].map(i32::from));
        }
        transform(&mut values, if size < 8 { 1 } else { 8 })?;
        Ok(Spectrum(values))
    }

    pub fn values(&self) -> &[i32] {
        &self.0
    }

    fn support(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().filter(|&(_, &value)| value != 0).map(|(mask, _)| mask)
    }

    fn linearity(&self) -> usize {
        self.0.iter().fold(0, |peak, value| value.abs().max(peak)) as usize
    }

    pub fn nonlinearity(&self) -> usize {
        (self.0.len() - self.linearity()) / 2
    }

    /// The squares add up to the square of the length, so the least possible peak makes them all equal.
    pub fn is_bent(&self) -> bool {
        self.linearity().pow(2) == self.0.len()
    }

    pub fn is_plateaued(&self) -> bool {
        let peak = self.linearity() as i32;
        self.0.iter().all(|&value| value == 0 || value.abs() == peak)
    }

    pub fn correlation_immunity(&self) -> usize {
        let orders = self.support().filter(|&mask| mask != 0).map(|mask| mask.count_ones() - 1);
        orders.min().unwrap_or(self.0.len().ilog2()) as usize
    }

    /// For each `a`, the sum of `(-1)^(f(x) + f(x + a))` over all `x`.
    pub fn autocorrelation(&self) -> Result<Vec<i64>, Stop> {
        control::reserve::<i64>(self.0.len())?;
        let mut values: Vec<i64> = self.0.iter().map(|&value| i64::from(value).pow(2)).collect();
        transform(&mut values, 1)?;
        let variables = values.len().ilog2();
        values.iter_mut().for_each(|value| *value >>= variables);
        Ok(values)
    }

    /// The sum of the autocorrelation's squares, by Parseval's identity.
    pub fn sum_of_squares(&self) -> u128 {
        let fourth_powers = self.0.iter().map(|value| u128::from(u64::from(value.unsigned_abs()).pow(2)).pow(2));
        fourth_powers.sum::<u128>() >> self.0.len().ilog2()
    }

    /// Independent masks to which exactly the linear structures are orthogonal: they span the support's differences.
    pub fn structure_constraints(&self) -> Result<Vec<usize>, Stop> {
        let origin = self.support().next().unwrap_or(0);
        let mut basis: Vec<usize> = Vec::new();
        for mask in self.support() {
            control::check()?;
            let rest = basis.iter().fold(mask ^ origin, |rest, known| rest.min(rest ^ known));
            basis.extend((rest != 0).then_some(rest));
        }
        Ok(basis)
    }
}
