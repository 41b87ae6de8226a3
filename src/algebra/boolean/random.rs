//! Random polynomials.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{BooleanPolynomial, BooleanRing, Variable};
use crate::control::{self, Stop};

/// What to draw.
pub struct RandomShape<'a> {
    /// Distinct variables to draw from; `None` for all of the ring's.
    pub variables: Option<&'a [Variable]>,
    pub most_degree: usize,
    /// Asking for more terms than there are monomials gives half of them.
    pub terms: usize,
    /// Whether all degrees are equally likely, as opposed to all monomials.
    pub degree_first: bool,
}

impl BooleanRing {
    pub fn random(&self, shape: &RandomShape, generator: &mut Rng) -> Result<BooleanPolynomial, Stop> {
        let count = shape.variables.map_or(self.variable_count(), <[_]>::len);
        // Logarithms of how many monomials there are of each degree: the numbers themselves can overflow a float.
        let mut logarithms = vec![0.0];
        for degree in 1..=shape.most_degree.min(count) {
            logarithms.push(logarithms[degree - 1] + ((count - degree + 1) as f64 / degree as f64).ln());
        }
        let available = logarithms.iter().map(|it| it.exp().round()).sum::<f64>() as usize;
        let wanted = if shape.terms > available { available.div_ceil(2) } else { shape.terms };
        control::reserve::<Variable>(wanted.saturating_mul(logarithms.len() + 32))?;

        let greatest = logarithms.iter().copied().fold(0.0, f64::max);
        let (mut thresholds, mut total) = (Vec::new(), 0.0);
        for logarithm in logarithms {
            thresholds.push(total);
            total += if shape.degree_first { 1.0 } else { (logarithm - greatest).exp() };
        }
        let mut monomials = FxHashSet::default();
        while monomials.len() < wanted {
            control::check()?;
            let draw = generator.f64() * total;
            monomials.insert(random_subset(count, thresholds.partition_point(|&it| it <= draw) - 1, generator));
        }
        let variable = |&index: &Variable| shape.variables.map_or(index, |variables| variables[index as usize]);
        Ok(self.polynomial(monomials.iter().map(|monomial| monomial.iter().map(variable))))
    }
}

/// Floyd's sampling, whose cost does not depend on `count`.
fn random_subset(count: usize, size: usize, generator: &mut Rng) -> Vec<Variable> {
    let mut subset = BTreeSet::new();
    for top in (count - size) as Variable..count as Variable {
        if !subset.insert(generator.u32(..=top)) {
            subset.insert(top);
        }
    }
    Vec::from_iter(subset)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::boolean::TermOrder;

    #[test]
    fn a_random_polynomial_has_the_shape_asked_for() {
        let (ring, generator) = (BooleanRing::numbered("x", 3000, TermOrder::Lex), &mut Rng::with_seed(1));
        let variables = [4, 9, 700, 701, 1500, 2999];
        for (terms, expected, degree_first) in [(0, 0, false), (15, 15, true), (22, 22, false), (23, 11, false)] {
            let shape = RandomShape { variables: Some(&variables), most_degree: 2, terms, degree_first };
            let drawn = ring.random(&shape, generator).unwrap();
            assert_eq!(drawn.term_count(), expected);
            assert!(drawn.degree() <= 2 && drawn.variables().iter().all(|variable| variables.contains(variable)));
        }
        let shape = RandomShape { variables: None, most_degree: 3000, terms: 5, degree_first: false };
        let drawn = ring.random(&shape, generator).unwrap();
        assert!(drawn.monomials().all(|monomial| (1300..1700).contains(&monomial.degree())));
    }
}
