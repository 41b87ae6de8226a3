//! Reduction modulo a fixed polynomial.

use super::polynomials::products;
use super::{Element, Result, Ring, dense};
use crate::control;

/// The table is quadratic in the degree, so larger moduli use long division.
const LARGEST_TABULATED_DEGREE: usize = 512;

pub struct Reduction {
    base: Ring,
    modulus: Vec<Element>,
    /// For each coefficient of a remainder, the high degrees of a product that add to it, in rising order, with
    /// their weights. A weight of one is left out.
    sources: Vec<Vec<(usize, Option<Element>)>>,
}

impl Reduction {
    /// The leading coefficient of `modulus` is a unit.
    pub fn new(base: &Ring, modulus: &[Element]) -> Result<Reduction> {
        let degree = modulus.len() - 1;
        let mut sources = Vec::new();
        if (1..=LARGEST_TABULATED_DEGREE).contains(&degree) {
            sources.resize(degree, Vec::new());
            let mut power = dense::zeros(base, degree - 1)?;
            power.push(base.one());
            for high in degree..2 * degree - 1 {
                power.insert(0, base.zero());
                power = dense::divide(base, &power, modulus)?.1.coefficients().to_vec();
                for (low, weight) in dense::terms(&power) {
                    sources[low].push((high, (!base.is_one(weight)).then(|| weight.clone())));
                }
            }
        }
        Ok(Reduction { base: base.clone(), modulus: modulus.to_vec(), sources })
    }

    pub fn reduce(&self, coefficients: Vec<Element>) -> Result<Element> {
        if coefficients.len() >= 2 * self.sources.len() {
            return Ok(products::divide(&self.base, &coefficients, &self.modulus)?.1);
        }
        let mut remainder = Vec::with_capacity(self.sources.len());
        let (mut plain, mut weighted) = (Vec::new(), Vec::new());
        for (low, sources) in coefficients.iter().zip(&self.sources) {
            control::check()?;
            plain.clear();
            weighted.clear();
            plain.extend((!low.is_zero()).then_some(low));
            for (high, weight) in sources {
                match (coefficients.get(*high).filter(|high| !high.is_zero()), weight) {
                    (None, _) => {}
                    (Some(high), None) => plain.push(high),
                    (Some(high), Some(weight)) => weighted.push((high, weight)),
                }
            }
            let mut total = if let [only] = plain[..] { only.clone() } else { self.base.sum(&plain)? };
            if !weighted.is_empty() {
                total = self.base.add(&total, &self.base.sum_of_products(&weighted)?)?;
            }
            remainder.push(total);
        }
        Ok(Element::dense(remainder))
    }
}
