//! Counts the zeros of a few quadratic equations in many variables.
//!
//! The count is the mean, over all sums f of the equations, of the sum of (-1)^f(x) over all x. For a quadratic f that
//! is zero or ± a power of two, and splitting off one product of two affine forms after another finds it.

use dashu_int::{IBig, UBig};

use crate::algebra::bits::{BitMatrix, words};
use crate::control::{self, Stop};
use crate::solve::system::{Equation, System};

/// The logarithm of the most word operations that are spent.
const MOST_WORK_BITS: f64 = 30.0;

/// `None` if the system is not quadratic, or has too many equations for this to pay.
pub fn count(system: &System) -> Result<Option<UBig>, Stop> {
    let (size, equations) = (system.variable_count, system.equations.len());
    let work_bits = equations as f64 + ((size as f64).powi(2) * size.div_ceil(64) as f64).log2();
    if system.degree() > 2 || work_bits > MOST_WORK_BITS || 2 * equations > size {
        return Ok(None);
    }
    let mut form = Form { products: BitMatrix::zero(size, size)?, linear: vec![0; size.div_ceil(64)], constant: false };
    let mut total = IBig::ONE << size;
    for step in 1..1u64 << equations {
        form.add(&system.equations[step.trailing_zeros() as usize]);
        total += form.clone().character_sum()?;
    }
    Ok(Some((total >> equations).into_parts().1))
}

#[derive(Clone)]
struct Form {
    /// Symmetric, with a zero diagonal.
    products: BitMatrix,
    linear: Vec<u64>,
    constant: bool,
}

impl Form {
    fn add(&mut self, equation: &Equation) {
        for monomial in equation.monomials() {
            match *monomial {
                [] => self.constant ^= true,
                [variable] => words::flip(&mut self.linear, variable as usize),
                [first, second, ..] => {
                    words::flip(self.products.row_mut(first as usize), second as usize);
                    words::flip(self.products.row_mut(second as usize), first as usize);
                }
            }
        }
    }

    /// u*v + u*A + v*B is (u + B)*(v + A) + A*B, and summing over u and v leaves twice the sum for A*B and the rest.
    fn character_sum(mut self) -> Result<IBig, Stop> {
        let size = self.products.row_count();
        let mut exponent = size;
        let (mut left, mut right) = (self.linear.clone(), self.linear.clone());
        for first in 0..size {
            control::check()?;
            let Some(second) = words::ones(self.products.row(first)).next() else { continue };
            words::flip(self.products.row_mut(first), second);
            words::flip(self.products.row_mut(second), first);
            let (left_constant, right_constant) = (self.take(first, &mut left), self.take(second, &mut right));
            words::ones(&left).for_each(|row| words::add(self.products.row_mut(row), &right));
            words::ones(&right).for_each(|row| words::add(self.products.row_mut(row), &left));
            for ((linear, &left), &right) in self.linear.iter_mut().zip(&left).zip(&right) {
                *linear ^= (left & right) ^ (left * u64::from(right_constant)) ^ (right * u64::from(left_constant));
            }
            self.constant ^= left_constant && right_constant;
            exponent -= 1;
        }
        let sign = if self.constant { IBig::NEG_ONE } else { IBig::ONE };
        Ok(if words::is_zero(&self.linear) { sign << exponent } else { IBig::ZERO })
    }

    /// Removes the terms with a variable. Its cofactor's linear part goes to `cofactor`, and its constant is returned.
    fn take(&mut self, variable: usize, cofactor: &mut [u64]) -> bool {
        cofactor.copy_from_slice(self.products.row(variable));
        self.products.row_mut(variable).fill(0);
        words::ones(cofactor).for_each(|row| words::flip(self.products.row_mut(row), variable));
        let constant = words::get(&self.linear, variable);
        words::set(&mut self.linear, variable, false);
        constant
    }
}
