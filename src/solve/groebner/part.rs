//! Generators that share no variable, not even through others, have separate bases.

use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, Variable};
use crate::solve::simplify;
use crate::solve::system::{Equation, System};

pub struct Part<'a> {
    pub ring: &'a BooleanRing,
    pub system: System,
    /// The ring's variable for each of the system's.
    pub variables: Vec<Variable>,
}

impl<'a> Part<'a> {
    /// As many parts as possible, the smallest first, because one contradiction settles the whole.
    pub fn split(ring: &'a BooleanRing, generators: &[BooleanPolynomial]) -> Vec<Part<'a>> {
        let Part { system, variables, .. } = Part::whole(ring, generators);
        let Some(mut pieces) = simplify::split(&system) else { return vec![Part { ring, system, variables }] };
        pieces.sort_by_key(|(system, _)| system.variable_count);
        let in_ring = |locals: Vec<Variable>| locals.iter().map(|&local| variables[local as usize]).collect();
        pieces.into_iter().map(|(system, locals)| Part { ring, system, variables: in_ring(locals) }).collect()
    }

    pub fn whole(ring: &'a BooleanRing, generators: &[BooleanPolynomial]) -> Part<'a> {
        let (system, variables) = System::compact(generators.iter().map(Equation::from).collect(), &[]);
        Part { ring, system, variables }
    }

    pub fn generators(&self) -> Vec<BooleanPolynomial> {
        let in_ring = |local: &Variable| self.variables[*local as usize];
        let generator =
            |equation: &Equation| self.ring.polynomial(equation.monomials().map(|term| term.iter().map(in_ring)));
        self.system.equations.iter().map(generator).collect()
    }
}
