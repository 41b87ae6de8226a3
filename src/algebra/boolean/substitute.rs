//! Replacing variables.

use super::{BooleanPolynomial, BooleanRing, Variable};
use crate::control::Stop;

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
        let mut parts = Vec::new();
        for monomial in self.monomials() {
            let mut factors =
                monomial.variables().map(|variable| &images[variables.partition_point(|&v| v < variable)]);
            parts.push(factors.try_fold(target.one(), |product, factor| product.multiply(factor))?);
        }
        target.sum(&parts)
    }
}
