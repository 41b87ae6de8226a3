//! The elements of a ring that is already known.

use dashu_int::UBig;

use super::wire::{Input, Output, require};
use crate::algebra::bits::BitVector;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, PolynomialBuilder, Variable};
use crate::algebra::kinds::{Fractions, Galois, Quotient, Rationals, Residues, Univariate};
use crate::algebra::multivariate::{IdealQuotient, Monomial, Multivariate, Power, Term};
use crate::algebra::{Element, Ring};
use crate::control;
use crate::runtime::Result;

/// Where the coefficients of a polynomial ring, or of a quotient of one, lie.
fn base_of(ring: &Ring) -> &Ring {
    let cover = ring.downcast().map(Quotient::cover).or(ring.downcast::<IdealQuotient>().map(|it| &it.cover));
    cover.unwrap_or(ring).base().expect("a polynomial ring has a base")
}

impl Output {
    pub fn element(&mut self, ring: &Ring, element: &Element) -> Result<()> {
        match element {
            Element::Word(word) => self.word(*word),
            Element::Integer(number) if ring.is::<Residues>() || ring.is::<Galois>() => {
                self.natural(number.as_ubig().expect("a residue is not negative"));
            }
            Element::Integer(number) => self.integer(number),
            Element::Rational(number) => self.rational(number),
            Element::Boolean(polynomial) => self.boolean_polynomial(polynomial)?,
            Element::Dense(_) => self.coefficients(base_of(ring), element)?,
            Element::Sparse(terms) => self.terms(base_of(ring), terms)?,
        }
        Ok(())
    }

    /// A row of elements, whose length the reader knows.
    pub fn elements(&mut self, ring: &Ring, elements: &mut dyn Iterator<Item = Element>) -> Result<()> {
        if *ring == Ring::gf2() {
            let bits: BitVector = elements.map(|bit| !bit.is_zero()).collect();
            return self.bits(bits.words(), bits.len());
        }
        for element in elements {
            control::check()?;
            self.element(ring, &element)?;
        }
        Ok(())
    }

    pub fn coefficients(&mut self, base: &Ring, polynomial: &Element) -> Result<()> {
        self.size(polynomial.length());
        self.elements(base, &mut (0..).map_while(|degree| polynomial.coefficient(degree)))
    }

    fn terms(&mut self, base: &Ring, terms: &[Term]) -> Result<()> {
        self.size(terms.len());
        for term in terms {
            control::check()?;
            self.size(term.monomial.powers().len());
            let mut next = 0;
            for power in term.monomial.powers() {
                self.word((power.variable - next).into());
                self.word(power.exponent.into());
                next = power.variable + 1;
            }
            self.element(base, &term.coefficient)?;
        }
        Ok(())
    }

    /// Neighbouring monomials mostly begin alike, so each gives only the variables after the common beginning.
    fn boolean_polynomial(&mut self, polynomial: &BooleanPolynomial) -> Result<()> {
        self.size(polynomial.term_count());
        let (mut previous, mut current) = (Vec::<Variable>::new(), Vec::new());
        for monomial in polynomial.monomials() {
            control::check()?;
            current.clear();
            current.extend(monomial.variables());
            let kept = previous.iter().zip(&current).take_while(|(old, new)| old == new).count();
            self.size(kept);
            self.size(current.len() - kept);
            let mut next = current[..kept].last().map_or(0, |last| last + 1);
            for variable in &current[kept..] {
                self.word((variable - next).into());
                next = variable + 1;
            }
            std::mem::swap(&mut previous, &mut current);
        }
        Ok(())
    }
}

impl Input<'_> {
    pub fn element(&mut self, ring: &Ring) -> Result<Element> {
        control::check()?;
        if let Some(residues) = ring.downcast::<Residues>() {
            Ok(ring.integer(&self.residue(residues.modulus())?.into())?)
        } else if let Some(field) = ring.downcast::<Galois>() {
            Ok(field.element(self.residue(&field.order)?))
        } else if let Some(booleans) = ring.as_boolean() {
            self.boolean_polynomial(booleans).map(Element::from)
        } else if let Some(polynomials) = ring.downcast::<Univariate>() {
            self.coefficients(polynomials.coefficient_ring())
        } else if let Some(polynomials) = ring.downcast::<Multivariate>() {
            self.terms(polynomials, ring.names().len())
        } else if let Some(quotient) = ring.downcast::<Quotient>() {
            let lift = self.element(quotient.cover())?;
            require(lift.length() <= quotient.degree(), "an element of a quotient is not reduced").map(|()| lift)
        } else if let Some(quotient) = ring.downcast::<IdealQuotient>() {
            let lift = self.element(&quotient.cover)?;
            require(quotient.is_reduced(&lift), "an element of a quotient is not reduced").map(|()| lift)
        } else if let Some(fractions) = ring.downcast::<Fractions>() {
            let stored = self.coefficients(base_of(ring))?;
            require(matches!(stored.length(), 0 | 2), "a fraction does not have two parts")?;
            let [numerator, denominator] = fractions.parts(&stored);
            Ok(fractions.fraction(&numerator, &denominator)?)
        } else if ring.is::<Rationals>() {
            self.rational().map(Element::from)
        } else {
            self.integer().map(Element::Integer)
        }
    }

    fn residue(&mut self, bound: &UBig) -> Result<UBig> {
        let number = self.natural()?;
        require(number < *bound, "an element lies outside its ring").map(|()| number)
    }

    pub fn elements(&mut self, ring: &Ring, count: usize) -> Result<Vec<Element>> {
        let bits = (*ring == Ring::gf2()).then(|| self.bits(count)).transpose()?;
        self.expect(if bits.is_some() { 0 } else { count })?;
        control::reserve::<Element>(count)?;
        match bits {
            Some(bits) => Ok((0..count).map(|index| Element::Word(bits.get(index).into())).collect()),
            None => (0..count).map(|_| self.element(ring)).collect(),
        }
    }

    pub fn coefficients(&mut self, base: &Ring) -> Result<Element> {
        let count = self.size()?;
        let polynomial = Element::dense(self.elements(base, count)?);
        require(polynomial.length() == count, "a leading coefficient is zero").map(|()| polynomial)
    }

    /// One of `count` variables, given by its distance from `next`, the first that may follow.
    #[inline]
    fn variable(&mut self, next: usize, count: usize) -> Result<Variable> {
        Ok((next + self.below(count - next, "a variable")?) as Variable)
    }

    fn terms(&mut self, ring: &Multivariate, variables: usize) -> Result<Element> {
        let count = self.count::<[Term; 2]>()?;
        let (mut terms, mut powers) = (Vec::new(), Vec::<Power>::new());
        for _ in 0..count {
            for _ in 0..self.size()? {
                let variable = self.variable(powers.last().map_or(0, |last| last.variable as usize + 1), variables)?;
                let exponent = self.below(1 << u32::BITS, "an exponent")? as u32;
                require(exponent > 0, "an exponent is zero")?;
                powers.push(Power { variable, exponent });
            }
            terms.push(Term { monomial: Monomial::new(powers.drain(..))?, coefficient: self.element(&ring.base)? });
        }
        let polynomial = ring.collect(terms)?;
        require(polynomial.terms().len() == count, "a term is zero or occurs twice").map(|()| polynomial)
    }

    fn boolean_polynomial(&mut self, ring: &BooleanRing) -> Result<BooleanPolynomial> {
        let count = self.count::<u128>()?;
        let (mut builder, mut factors) = (PolynomialBuilder::new(ring), Vec::<Variable>::new());
        for _ in 0..count {
            control::check()?;
            factors.truncate(self.below(factors.len() + 1, "the beginning of a monomial")?);
            for _ in 0..self.size()? {
                let next = factors.last().map_or(0, |&last| last as usize + 1);
                factors.push(self.variable(next, ring.variable_count())?);
            }
            builder.push(factors.iter().copied());
        }
        let polynomial = builder.finish();
        require(polynomial.term_count() == count, "a term occurs twice").map(|()| polynomial)
    }
}
