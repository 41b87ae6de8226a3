//! Lattice reduction by Lenstra, Lenstra and Lovász, in de Weger's form, which needs only integers.

use dashu_base::DivEuclid;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::Matrix;
use crate::algebra::{Element, Result};
use crate::control;

/// Gram and Schmidt's data, scaled to integers.
struct Lattice {
    basis: Vec<Vec<IBig>>,
    /// The Gram determinant of the first `k` rows.
    volumes: Vec<IBig>,
    /// For `j < k`, the coefficient of row `k` along row `j`, times `volumes[j + 1]`.
    shares: Vec<Vec<IBig>>,
}

impl Matrix {
    /// A reduced basis of the span of rows of integers, after a zero row for each dependence. `1/4 < delta <= 1`.
    pub fn lll(&self, delta: &RBig) -> Result<Matrix> {
        let rank = self.rank()?;
        let source = if rank < self.rows { &self.echelon()?.0 } else { self };
        let row = |row| (0..self.columns).map(|column| source.get(row, column).integer().clone()).collect();
        let mut lattice = Lattice { basis: (0..rank).map(row).collect(), volumes: vec![IBig::ONE], shares: Vec::new() };
        let mut k = 0;
        while k < rank {
            control::check()?;
            if k == lattice.shares.len() {
                lattice.take_in(k);
            }
            if k > 0 && lattice.swaps(k, delta) {
                k -= 1;
            } else {
                (0..k.saturating_sub(1)).rev().for_each(|j| lattice.shorten(k, j));
                k += 1;
            }
        }
        Matrix::from_fn(&self.ring, self.rows, self.columns, &mut |row, column| {
            let place = row.checked_sub(self.rows - rank);
            Ok(Element::Integer(place.map_or(IBig::ZERO, |place| lattice.basis[place][column].clone())))
        })
    }
}

impl Lattice {
    fn take_in(&mut self, k: usize) {
        self.shares.push(Vec::new());
        for j in 0..=k {
            let mut share: IBig = self.basis[k].iter().zip(&self.basis[j]).map(|(left, right)| left * right).sum();
            for i in 0..j {
                share = (&self.volumes[i + 1] * share - &self.shares[k][i] * &self.shares[j][i]) / &self.volumes[i];
            }
            if j < k { self.shares[k].push(share) } else { self.volumes.push(share) }
        }
    }

    /// Takes the nearest multiple of row `j` off row `k`.
    fn shorten(&mut self, k: usize, j: usize) {
        let volume = &self.volumes[j + 1];
        let factor = (&self.shares[k][j] * IBig::from(2) + volume).div_euclid(volume * IBig::from(2));
        if !factor.is_zero() {
            self.shares[k][j] -= &factor * volume;
            for rows in [&mut self.basis, &mut self.shares] {
                let (earlier, later) = rows.split_at_mut(k);
                later[0].iter_mut().zip(&earlier[j]).for_each(|(target, source)| *target -= &factor * source);
            }
        }
    }

    /// Exchanges row `k` with the one before it if they fail Lovász's condition.
    fn swaps(&mut self, k: usize, delta: &RBig) -> bool {
        self.shorten(k, k - 1);
        let (share, volumes) = (self.shares[k][k - 1].clone(), &mut self.volumes);
        let swapped = &volumes[k - 1] * &volumes[k + 1] + &share * &share;
        if &swapped * delta.denominator() >= &volumes[k] * &volumes[k] * delta.numerator() {
            return false;
        }
        let volume = swapped / &volumes[k];
        self.basis.swap(k, k - 1);
        self.shares[k].pop();
        self.shares.swap(k, k - 1);
        self.shares[k].push(share.clone());
        for row in &mut self.shares[k + 1..] {
            let old = row[k].clone();
            row[k] = (&volumes[k + 1] * &row[k - 1] - &share * &old) / &volumes[k];
            row[k - 1] = (&volume * old + &share * &row[k]) / &volumes[k + 1];
        }
        volumes[k] = volume;
        true
    }
}
