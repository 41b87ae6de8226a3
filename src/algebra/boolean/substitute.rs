//! Replacing variables.

use super::local::Positions;
use super::{BooleanPolynomial, BooleanRing, PolynomialBuilder, Variable};
use crate::control::{self, Measure, Meter, Stop};

impl BooleanPolynomial {
    /// The same polynomial in the variables `image(v)` of `target`. Two variables may have one image.
    pub fn rename(&self, target: &BooleanRing, image: impl Fn(Variable) -> Variable) -> BooleanPolynomial {
        target.polynomial(self.monomials().map(|monomial| monomial.variables().map(&image)))
    }

    /// Replaces all variables at once by polynomials of `target`. `image` is asked once for each variable that occurs.
    pub fn substitute(
        &self,
        target: &BooleanRing,
        image: impl FnMut(Variable) -> BooleanPolynomial,
    ) -> Result<BooleanPolynomial, Stop> {
        let variables = self.variables();
        let images: Vec<_> = variables.iter().copied().map(image).collect();
        let positions = Positions::new(&variables);
        if images.iter().all(|image| image.as_constant().is_some()) {
            return Ok(target.constant(self.evaluate(|variable| !images[positions.of(variable) as usize].is_zero())));
        }
        Substitution { target, images, positions }.apply(self)
    }
}

struct Substitution<'a> {
    target: &'a BooleanRing,
    images: Vec<BooleanPolynomial>,
    positions: Positions<'a>,
}

/// A term, as its variables whose images are sums, and the variables of `target` that its other variables become.
struct SplitTerm<'a> {
    sums: &'a [u32],
    plain: &'a [Variable],
}

impl Substitution<'_> {
    /// Variables that become constants or monomials, as untouched ones do, are dealt with term by term.
    fn apply(&self, polynomial: &BooleanPolynomial) -> Result<BooleanPolynomial, Stop> {
        assert!(self.images.iter().all(|image| image.ring() == self.target), "the images lie in the target");
        control::reserve::<[usize; 16]>(polynomial.term_count())?;
        let (mut sums, mut plain, mut ends) = (Vec::new(), Vec::new(), vec![(0, 0)]);
        'terms: for monomial in polynomial.monomials() {
            control::check()?;
            let start = (sums.len(), plain.len());
            for position in monomial.variables().map(|variable| self.positions.of(variable)) {
                let image = &self.images[position as usize];
                if let Some(factor) = image.as_monomial() {
                    plain.extend(factor.variables());
                } else if image.is_zero() {
                    sums.truncate(start.0);
                    plain.truncate(start.1);
                    continue 'terms;
                } else {
                    sums.push(position);
                }
            }
            ends.push((sums.len(), plain.len()));
        }
        let split = |ends: &[(usize, usize)]| SplitTerm {
            sums: &sums[ends[0].0..ends[1].0],
            plain: &plain[ends[0].1..ends[1].1],
        };
        let mut terms: Vec<_> = ends.windows(2).map(split).collect();
        terms.sort_by_key(|term| term.sums);
        let _meter = Meter::start_if(terms.len() > 64, "substitution", Measure::Unknown);
        self.horner(&terms, 0)
    }

    /// The image of sorted terms, leaving out the first `depth` sums, which they share.
    fn horner(&self, terms: &[SplitTerm], depth: usize) -> Result<BooleanPolynomial, Stop> {
        control::check()?;
        control::check_stack()?;
        let (finished, unfinished) = terms.split_at(terms.partition_point(|term| term.sums.len() == depth));
        let mut builder = PolynomialBuilder::new(self.target);
        finished.iter().for_each(|term| builder.push(term.plain.iter().copied()));
        let rest = builder.finish();
        if unfinished.is_empty() {
            return Ok(rest);
        }
        let mut cofactors = Vec::new();
        for group in unfinished.chunk_by(|left, right| left.sums[depth] == right.sums[depth]) {
            cofactors.push((&self.images[group[0].sums[depth] as usize], self.horner(group, depth + 1)?));
        }
        Ok(&self.target.sum_of_products(cofactors.iter().map(|(image, cofactor)| (*image, cofactor)))? + &rest)
    }
}
