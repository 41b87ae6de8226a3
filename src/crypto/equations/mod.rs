//! The polynomial relations between the input and output bits of an S-box.
//!
//! The variables are the input bits and then the output bits. A point and a monomial are both masks of variables.

mod minimal;
mod profile;
mod relations;
mod sparse;
#[cfg(test)]
mod tests;

pub use minimal::minimal_system;
pub use profile::profile;
pub use relations::Relations;

use super::sbox::SBox;
use crate::algebra::bits::words::set_bits;
use crate::control::{self, Stop};
use crate::solve::system::{Equation, System, Variable};

pub type Mask = u32;
/// Distinct monomials, whose sum is meant.
pub type Polynomial = Vec<Mask>;

/// The points (x, S(x)), in the order of x.
pub struct Graph {
    points: Vec<Mask>,
    input_bits: usize,
    variable_count: usize,
}

impl Graph {
    /// With `big_endian`, the first variable of each side is its most significant bit.
    pub fn of(sbox: &SBox, big_endian: bool) -> Graph {
        let (input_bits, output_bits) = (sbox.input_bits(), sbox.output_bits());
        let arranged = |word: u16, width: usize| {
            if big_endian { Mask::from(word.reverse_bits()) >> (16 - width) } else { Mask::from(word) }
        };
        let point = |(input, &output)| arranged(input as u16, input_bits) | arranged(output, output_bits) << input_bits;
        let points = sbox.table().iter().enumerate().map(point).collect();
        Graph { points, input_bits, variable_count: input_bits + output_bits }
    }

    /// The monomials up to a degree: by rising degree, and within one in descending lexicographic order.
    fn monomials(&self, degree: usize) -> Result<Vec<Mask>, Stop> {
        let mut monomials: Vec<Mask> = vec![0];
        let mut next = 0;
        while let Some(&monomial) = monomials.get(next).filter(|it| (it.count_ones() as usize) < degree) {
            control::check()?;
            for variable in (Mask::BITS - monomial.leading_zeros()) as usize..self.variable_count {
                control::push(&mut monomials, monomial | 1 << variable)?;
            }
            next += 1;
        }
        Ok(monomials)
    }

    fn system<'a>(&self, polynomials: impl IntoIterator<Item = &'a Polynomial>) -> System {
        let equation = |polynomial: &Polynomial| {
            let mut equation = Equation::default();
            polynomial.iter().for_each(|&monomial| equation.push(variables(monomial)));
            equation
        };
        System { variable_count: self.variable_count, equations: polynomials.into_iter().map(equation).collect() }
    }
}

/// A monomial's variables, in increasing order.
pub fn variables(monomial: Mask) -> impl Iterator<Item = Variable> {
    set_bits(monomial.into()).map(|variable| variable as Variable)
}
