//! Polynomial rings over a field, modulo an ideal.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use dashu_int::{IBig, UBig};
use fastrand::Rng;

use super::Comparison::DegRevLex;
use super::macaulay::{Matrix, Polynomial};
use super::scalars::Elements;
use super::{Monomial, MonomialOrder, Multivariate, Term, standard_monomials};
use crate::algebra::{Element, Error, Kind, Result, Ring};
use crate::control;

/// Elements are the cover's polynomials in normal form.
pub struct IdealQuotient {
    pub cover: Ring,
    pub generators: Vec<Element>,
    basis: Vec<Element>,
    names: Vec<String>,
    is_field: OnceCell<bool>,
}

impl PartialEq for IdealQuotient {
    fn eq(&self, other: &IdealQuotient) -> bool {
        (&self.cover, &self.generators, &self.names) == (&other.cover, &other.generators, &other.names)
    }
}

impl Eq for IdealQuotient {}

impl Hash for IdealQuotient {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.cover, &self.generators, &self.names).hash(state);
    }
}

impl Ring {
    /// For a [`Multivariate`] ring, and the reduced Gröbner `basis` of the generators.
    pub fn modulo_ideal(&self, generators: Vec<Element>, basis: Vec<Element>, names: Vec<String>) -> Ring {
        Ring::unique(IdealQuotient { cover: self.clone(), generators, basis, names, is_field: OnceCell::new() })
    }
}

impl IdealQuotient {
    fn polynomials(&self) -> &Multivariate {
        self.cover.downcast().expect("the cover is a ring in several variables")
    }

    /// Whether a polynomial of the cover is in normal form, and so an element.
    pub fn is_reduced(&self, polynomial: &Element) -> bool {
        let leading = || self.basis.iter().filter_map(|member| member.terms().first());
        !polynomial.terms().iter().any(|term| leading().any(|head| head.monomial.divides(&term.monomial)))
    }

    fn reduce(&self, polynomial: &Element) -> Result<Element> {
        self.polynomials().remainder(polynomial, &self.basis)
    }

    fn monomials(&self) -> Result<Option<Vec<Monomial>>> {
        standard_monomials(&self.basis, self.names.len(), None)
    }

    /// The Frobenius map is injective if there are no nilpotents, and then fixes one dimension for each factor field.
    fn has_frobenius_of_field(&self, monomials: &[Monomial], size: &UBig) -> Result<bool> {
        let (ring, mut images, mut moves) = (self.polynomials(), Vec::new(), Vec::new());
        for monomial in monomials {
            let monomial = ring.monomial(monomial.clone());
            let image = self.power(&monomial, size)?;
            moves.push(ring.subtract(&image, &monomial)?);
            images.push(image);
        }
        let rank = |polynomials: &[Element]| -> Result<usize> {
            let field = Elements(ring.base.clone());
            let mut matrix = Matrix::new(&field, &ring.order);
            polynomials.iter().try_for_each(|it| matrix.push(&Polynomial::import(&field, it), &Monomial::default()))?;
            Ok(matrix.echelon_form(&[])?.len())
        };
        let verdict = rank(&images)? == monomials.len() && rank(&moves)? + 1 == monomials.len();
        Ok(*self.is_field.get_or_init(|| verdict))
    }

    /// The basis after adjoining a greatest variable `t` with `t * element = 1`.
    fn adjoin_inverse(&self, element: &Element) -> Result<(Ring, Vec<Element>)> {
        let inner = self.polynomials();
        let names = [&[String::new()], self.cover.names()].concat();
        let wider = inner.base.multivariate(&names, MonomialOrder([&[(DegRevLex, 1)], &inner.order.0[..]].concat()))?;
        let mut system = self.basis.iter().map(|it| wider.convert(&self.cover, it)).collect::<Result<Vec<_>>>()?;
        let product = wider.multiply(&wider.generator(0)?, &wider.convert(&self.cover, element)?)?;
        system.push(wider.subtract(&product, &wider.one())?);
        let basis = wider.downcast::<Multivariate>().expect("it was just made").groebner_basis(&system)?;
        Ok((wider, basis))
    }
}

impl fmt::Display for IdealQuotient {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let generators: Vec<_> =
            self.generators.iter().map(|it| self.cover.format(it).unwrap_or("...".into())).collect();
        write!(formatter, "Quotient of {} by the ideal ({})", self.cover, generators.join(", "))
    }
}

impl Kind for IdealQuotient {
    fn characteristic(&self) -> UBig {
        if self.one().is_zero() { UBig::ONE } else { self.cover.characteristic() }
    }

    fn zero(&self) -> Element {
        self.cover.zero()
    }

    fn one(&self) -> Element {
        if self.basis.first().is_some_and(|it| self.cover.is_one(it)) { self.zero() } else { self.cover.one() }
    }

    fn integer(&self, value: &IBig) -> Result<Element> {
        self.reduce(&self.cover.integer(value)?)
    }

    fn add(&self, left: &Element, right: &Element) -> Result<Element> {
        self.cover.add(left, right)
    }

    fn sum(&self, terms: &[&Element]) -> Result<Element> {
        self.cover.sum(terms)
    }

    fn negate(&self, element: &Element) -> Result<Element> {
        self.cover.negate(element)
    }

    fn multiply(&self, left: &Element, right: &Element) -> Result<Element> {
        self.reduce(&self.cover.multiply(left, right)?)
    }

    fn square(&self, element: &Element) -> Result<Element> {
        self.reduce(&self.cover.square(element)?)
    }

    /// If there is an inverse, the adjoined one reduces to it.
    fn try_invert(&self, element: &Element) -> Result<Option<Element>> {
        let (wider, basis) = self.adjoin_inverse(element)?;
        let candidate =
            wider.downcast::<Multivariate>().expect("it has variables").remainder(&wider.generator(0)?, &basis)?;
        let Some(candidate) = self.polynomials().import(&wider, &candidate)? else { return Ok(None) };
        Ok(self.is_one(&self.multiply(element, &candidate)?).then_some(candidate))
    }

    fn is_nilpotent(&self, element: &Element) -> Result<bool> {
        let (wider, basis) = self.adjoin_inverse(element)?;
        Ok(basis == [wider.one()])
    }

    fn compare(&self, left: &Element, right: &Element) -> Ordering {
        self.cover.compare(left, right)
    }

    fn format(&self, element: &Element) -> Result<String> {
        self.polynomials().format_with(element, &self.names)
    }

    fn random(&self, generator: &mut Rng) -> Result<Element> {
        self.reduce(&self.cover.random(generator)?)
    }

    fn is_field(&self) -> Result<bool> {
        let Some(monomials) = self.monomials()? else { return Ok(false) };
        if monomials.len() <= 1 {
            return Ok(monomials.len() == 1);
        }
        let Some(size) = self.polynomials().base.order()? else {
            return Err(Error::NotImplemented(format!("cannot tell whether {self} is a field")));
        };
        self.is_field.get().copied().map_or_else(|| self.has_frobenius_of_field(&monomials, &size), Ok)
    }

    fn order(&self) -> Result<Option<UBig>> {
        let Some(monomials) = self.monomials()? else { return Ok(None) };
        let scalars = if monomials.is_empty() { Some(UBig::ONE) } else { self.polynomials().base.order()? };
        Ok(scalars.map(|scalars| scalars.pow(monomials.len())))
    }

    /// The digits of the place are the coefficients of the standard monomials.
    fn element_at(&self, place: &UBig) -> Result<Element> {
        let (base, mut place, mut terms) = (&self.polynomials().base, place.clone(), Vec::new());
        let Some((monomials, radix)) = self.monomials()?.zip(base.order()?) else {
            return Err(Error::NotImplemented(format!("cannot list the elements of {self}")));
        };
        for monomial in monomials {
            control::check()?;
            terms.push(Term { monomial, coefficient: base.element_at(&(&place % &radix))? });
            place /= &radix;
        }
        self.polynomials().collect(terms)
    }

    fn names(&self) -> &[String] {
        &self.names
    }

    fn generator(&self, index: usize) -> Result<Element> {
        self.reduce(&self.cover.generator(index)?)
    }

    fn base(&self) -> Option<&Ring> {
        self.cover.base()
    }

    fn embed(&self, constant: Element) -> Result<Element> {
        self.reduce(&self.cover.embed(constant)?)
    }

    fn constant(&self, element: &Element) -> Option<Element> {
        self.cover.constant(element)
    }

    fn accepts(&self, source: &Ring) -> Result<bool> {
        self.cover.coerces_from(source)
    }

    fn convert_from(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        self.cover.convert_from(source, element)?.map(|lifted| self.reduce(&lifted)).transpose()
    }

    fn convert_into(&self, target: &Ring, element: &Element) -> Result<Option<Element>> {
        self.cover.convert_into(target, element)
    }
}
