//! What follows from an S-box's algebraic normal form and its derivatives: degrees, linear structures, diffusion.

use super::differences::for_each_pair;
use super::nibble::Nibbles;
use super::spectrum::Spectrum;
use super::{MAX_BITS, SBox};
use crate::algebra::Result;
use crate::control;

/// A space of outputs, as a basis indexed by leading bit.
#[derive(Default)]
struct Span {
    basis: [u16; MAX_BITS],
    rank: usize,
}

impl Span {
    fn insert(&mut self, mut output: u16) {
        while output != 0 {
            let slot = &mut self.basis[output.ilog2() as usize];
            if *slot == 0 {
                *slot = output;
                self.rank += 1;
            }
            output ^= *slot;
        }
    }

    fn is_orthogonal_to(&self, mask: u16) -> bool {
        self.basis.iter().all(|output| (output & mask).count_ones().is_multiple_of(2))
    }
}

impl SBox {
    /// For each monomial, the output bits in which it occurs: one Möbius transform serves them all.
    fn monomial_coefficients(&self) -> Vec<u16> {
        let mut coefficients = self.table.clone();
        for bit in 0..self.input_bits() {
            for group in coefficients.chunks_exact_mut(2 << bit) {
                let (low, high) = group.split_at_mut(1 << bit);
                high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
            }
        }
        coefficients
    }

    /// The highest degree of a component; zero for a constant S-box.
    pub fn highest_degree(&self) -> u32 {
        if let Some(nibbles) = Nibbles::of(self) {
            return nibbles.degree();
        }
        let present = self.monomial_coefficients().into_iter().enumerate().filter(|&(_, outputs)| outputs != 0);
        present.map(|(monomial, _)| monomial.count_ones()).max().unwrap_or(0)
    }

    /// Of all components. One that is zero has degree -1.
    pub fn degree_spectrum(&self) -> Spectrum {
        let (coefficients, mut span, mut spectrum) = (self.monomial_coefficients(), Span::default(), Vec::new());
        // The masks of lower degree are those orthogonal to all coefficients so far.
        let lower = |span: &Span| 1u64 << (self.output_bits - span.rank);
        for degree in (0..=self.input_bits() as u32).rev() {
            let before = lower(&span);
            let monomials = (0..coefficients.len()).filter(|monomial| monomial.count_ones() == degree);
            monomials.for_each(|monomial| span.insert(coefficients[monomial]));
            spectrum.push((degree as i32, before - lower(&span)));
        }
        spectrum.push((-1, lower(&span) - 1));
        spectrum.into_iter().rev().filter(|&(_, count)| count > 0).collect()
    }

    /// The space in which the derivative varies, unless that is the whole output.
    fn confined_derivative(&self, difference: usize) -> Result<Option<Span>> {
        control::check()?;
        let (table, mut span) = (&self.table, Span::default());
        let is_free = (0..table.len()).any(|input| {
            span.insert(table[input] ^ table[input ^ difference] ^ table[0] ^ table[difference]);
            span.rank == self.output_bits
        });
        Ok((!is_free).then_some(span))
    }

    pub fn has_linear_structure(&self) -> Result<bool> {
        let mut found = (1..self.table.len()).filter_map(|difference| self.confined_derivative(difference).transpose());
        Ok(found.next().transpose()?.is_some())
    }

    /// The output masks and input differences for which a derivative is constant, with that constant, in order.
    pub fn linear_structures(&self) -> Result<Vec<[u16; 3]>> {
        let mut structures = Vec::new();
        for difference in 1..self.table.len() {
            let Some(span) = self.confined_derivative(difference)? else { continue };
            for mask in (1..self.output_count()).map(|mask| mask as u16).filter(|&mask| span.is_orthogonal_to(mask)) {
                let constant = ((self.table[0] ^ self.table[difference]) & mask).count_ones() as u16 & 1;
                control::push(&mut structures, [mask, difference as u16, constant])?;
            }
        }
        structures.sort_unstable();
        Ok(structures)
    }

    /// The least joint weight of a possible input and output difference.
    pub fn differential_branch_number(&self) -> Result<u32> {
        let mut least = u32::MAX;
        for difference in 1..self.table.len() {
            control::check()?;
            if difference.count_ones() < least {
                for_each_pair(&self.table, difference, |_, output, partner| {
                    least = least.min(difference.count_ones() + (output ^ partner).count_ones());
                });
            }
        }
        Ok(least)
    }

    /// Whether all outputs are equally frequent.
    pub fn is_balanced(&self) -> bool {
        let mut counts = vec![0; self.output_count()];
        self.table.iter().for_each(|&output| counts[usize::from(output)] += 1);
        counts.iter().all(|&count| count == self.table.len() >> self.output_bits)
    }
}
