//! Conversion to and from other rings with named generators.

use super::{IdealQuotient, Monomial, Multivariate, Power, Term, Variable, variables_of};
use crate::algebra::kinds::Univariate;
use crate::algebra::{Element, Kind, Result, Ring};

/// The terms of a polynomial of any kind.
fn terms_of(source: &Ring, element: &Element) -> Result<Option<Vec<Term>>> {
    Ok(Some(match element {
        Element::Sparse(terms) => terms.to_vec(),
        Element::Boolean(polynomial) => {
            let one = Ring::gf2().one();
            let monomials = polynomial
                .monomials()
                .map(|it| Monomial::new(it.variables().map(|variable| Power { variable, exponent: 1 })));
            monomials
                .map(|monomial| Ok(Term { monomial: monomial?, coefficient: one.clone() }))
                .collect::<Result<_>>()?
        }
        Element::Dense(coefficients) if source.is::<Univariate>() => {
            let nonzero = coefficients.iter().zip(0..).filter(|(coefficient, _)| !coefficient.is_zero());
            let term = |(coefficient, exponent): (&Element, u32)| {
                Ok(Term {
                    monomial: Monomial::new([Power { variable: 0, exponent }])?,
                    coefficient: coefficient.clone(),
                })
            };
            nonzero.map(term).collect::<Result<_>>()?
        }
        _ => return Ok(None),
    }))
}

impl Multivariate {
    /// By name. As in Sage, a ring with other names and no more variables than this one is converted by position.
    pub(super) fn import(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        let (Some(base), Some(terms)) = (source.base(), terms_of(source, element)?) else { return Ok(None) };
        let by_position = !source.is::<Univariate>()
            && !source.is::<IdealQuotient>()
            && source.names().len() <= self.names().len()
            && !self.has_names_of(source)
            && !source.names().iter().any(|name| self.base.tower().any(|ring| ring.position_of(name).is_some()));
        let names = source.downcast::<IdealQuotient>().map_or(source.names(), |quotient| quotient.cover.names());
        let place = |variable: Variable| match by_position {
            true => Some(variable),
            false => self.position_of(&names[variable as usize]).map(|position| position as Variable),
        };
        let has_variables_below = !self.base.coerces_from(base)? && self.accepts(base)?;
        let mut images = Vec::with_capacity(terms.len());
        for Term { monomial, coefficient } in &terms {
            let renamed =
                monomial.powers().iter().map(|power| Some(Power { variable: place(power.variable)?, ..*power }));
            let Some(renamed) = renamed.collect::<Option<Vec<_>>>() else { return Ok(None) };
            let monomial = Monomial::new(renamed)?;
            if has_variables_below {
                let Some(inner) = self.import(base, coefficient)? else { return Ok(None) };
                images.extend_from_slice(self.times_term(inner.terms(), &monomial, &self.base.one())?.terms());
            } else {
                images.push(Term { monomial, coefficient: self.base.convert(base, coefficient)? });
            }
        }
        self.collect(images).map(Some)
    }

    /// Sends each variable that occurs to its namesake anywhere in the tower of `target`.
    pub(super) fn export(&self, target: &Ring, element: &Element) -> Result<Option<Element>> {
        let used = variables_of(element.terms());
        let namesake = |&variable: &Variable| {
            target.tower().find_map(|ring| Some((ring, ring.position_of(&self.names()[variable as usize])?)))
        };
        let Some(namesakes) = used.iter().map(namesake).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty()) else {
            return Ok(None);
        };
        let namesake = |variable| namesakes[used.partition_point(|&lower| lower < variable)];
        if let Some(booleans) = target.as_boolean().filter(|_| self.base == Ring::gf2()) {
            let monomials =
                element.terms().iter().map(|term| term.monomial.variables().map(|it| namesake(it).1 as Variable));
            return Ok(Some(booleans.polynomial(monomials).into()));
        }
        let image = |variable| {
            let (ring, position) = namesake(variable);
            target.convert(ring, &ring.generator(position)?)
        };
        self.evaluate(element, target, &image).map(Some)
    }
}
