//! The embeddings between Conway fields.

use super::Galois;
use crate::algebra::{Element, Error, Kind, Result};

impl Galois {
    pub(super) fn holds(&self, other: &Galois) -> bool {
        let is_larger = self.degree > other.degree && self.degree.is_multiple_of(other.degree);
        self.in_lattice && other.in_lattice && self.prime == other.prime && is_larger
    }

    /// The image of an element of a subfield in the lattice.
    pub(super) fn include(&self, subfield: &Galois, element: &Element) -> Result<Element> {
        let root = self.power(&self.generator(0)?, &(self.unit_count() / subfield.unit_count()))?;
        self.evaluate(&subfield.coordinates(element), &root)
    }

    /// The preimage of an element of a larger field in the lattice, by elimination on leading digits.
    pub(super) fn restrict(&self, larger: &Galois, element: &Element) -> Result<Option<Element>> {
        let leading = |image: &Element| larger.coordinates(image).into_iter().enumerate().rfind(|(_, c)| !c.is_zero());
        let mut pivots: Vec<Option<(Element, Element, Element)>> = vec![None; larger.degree];
        let reduce = |pivots: &[Option<(Element, Element, Element)>], mut image: Element, mut source: Element| {
            while let Some((place, digit)) = leading(&image) {
                let Some((pivot, row, row_source)) = &pivots[place] else { break };
                let factor = self.prime.divide(&digit, pivot)?;
                image = larger.subtract(&image, &larger.multiply(row, &larger.embed(factor.clone())?)?)?;
                source = self.subtract(&source, &self.multiply(row_source, &self.embed(factor)?)?)?;
            }
            Ok::<_, Error>((image, source))
        };
        for power in (0..self.degree).map(|exponent| self.element(self.characteristic.pow(exponent))) {
            let (image, source) = reduce(&pivots, larger.include(self, &power)?, power)?;
            let (place, digit) = leading(&image).expect("an embedding keeps a basis independent");
            pivots[place] = Some((digit, image, source));
        }
        let (rest, source) = reduce(&pivots, element.clone(), self.zero())?;
        rest.is_zero().then(|| self.negate(&source)).transpose()
    }
}
