//! All maps between rings: conversion, which the user asks for with `R(x)`, and coercion, which is the part of
//! conversion that is canonical and so applies by itself in mixed arithmetic.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::kinds::Integers;
use super::{Element, Error, Result, Ring, if_defined};
use crate::control;

const REMEMBERED_PAIRS: usize = 1 << 14;

thread_local! {
    /// Deciding can take a look at every variable of a ring, which no single operation should pay for.
    static COERCES: RefCell<FxHashMap<(u64, u64), bool>> = RefCell::default();
}

impl Ring {
    /// Whether there is a canonical homomorphism from `source` to this ring.
    pub fn coerces_from(&self, source: &Ring) -> Result<bool> {
        if self == source || source.is::<Integers>() {
            return Ok(true);
        }
        let pair = (self.serial(), source.serial());
        if let Some(known) = COERCES.with_borrow(|known| known.get(&pair).copied()) {
            return Ok(known);
        }
        let coerces = self.base().map_or(Ok(false), |base| base.coerces_from(source))?
            || self.accepts(source)?
            || source.coerces_into(self)?;
        COERCES.with_borrow_mut(|known| {
            if known.len() >= REMEMBERED_PAIRS {
                known.clear();
            }
            known.insert(pair, coerces);
        });
        Ok(coerces)
    }

    /// `self(element)`, for an element of `source`. Where a coercion exists, this is it.
    pub fn convert(&self, source: &Ring, element: &Element) -> Result<Element> {
        if self == source {
            return Ok(element.clone());
        }
        if source.is::<Integers>() {
            return self.integer(element.integer());
        }
        if let Some(base) = self.base()
            && base.coerces_from(source)?
        {
            return self.embed(base.convert(source, element)?);
        }
        if let Some(converted) = self.convert_from(source, element)? {
            return Ok(converted);
        }
        if let Some(converted) = source.convert_into(self, element)? {
            return Ok(converted);
        }
        if let Some(converted) = self.convert_as_constant(source, element)? {
            return Ok(converted);
        }
        Err(Error::Type(format!("cannot convert {} from {source} to {self}", source.format(element)?)))
    }

    /// Steps down one of the two towers, and from the foot of both goes through the integers.
    fn convert_as_constant(&self, source: &Ring, element: &Element) -> Result<Option<Element>> {
        if let (Some(base), Some(constant)) = (source.base(), source.constant(element)) {
            return if_defined(self.convert(base, &constant));
        }
        match self.base() {
            Some(base) => if_defined(base.convert(source, element))?.map(|constant| self.embed(constant)).transpose(),
            None => source.lift_to_integer(element).map(|integer| self.integer(&integer)).transpose(),
        }
    }

    /// The ring in which elements of this one and of `other` meet, if there is a canonical one.
    pub fn common(&self, other: &Ring) -> Result<Option<Ring>> {
        if self.coerces_from(other)? {
            return Ok(Some(self.clone()));
        }
        if other.coerces_from(self)? {
            return Ok(Some(other.clone()));
        }
        if let Some(ring) = self.meet(other).or_else(|| other.meet(self)) {
            return Ok(Some(ring));
        }
        control::check()?;
        if let (Some(left), Some(right)) = (self.base(), other.base())
            && self.names() == other.names()
        {
            return self.rebuilt_to_hold(left.common(right)?, other);
        }
        let around = |outer: &Ring, inner: &Ring| match outer.base() {
            Some(base) if !shares_a_name(outer, inner) => outer.rebuilt_to_hold(base.common(inner)?, inner),
            _ => Ok(None),
        };
        Ok(match (around(self, other)?, around(other, self)?) {
            // As for ZZ[x] and ZZ[y]: nothing says which variable is the outer one.
            (Some(one_way), Some(other_way)) if one_way != other_way => None,
            (one_way, other_way) => one_way.or(other_way),
        })
    }

    /// This construction on a new base, provided that `other` coerces into it.
    fn rebuilt_to_hold(&self, base: Option<Ring>, other: &Ring) -> Result<Option<Ring>> {
        let Some(base) = base else { return Ok(None) };
        let Some(ring) = if_defined(self.over(&base))?.flatten() else { return Ok(None) };
        Ok((ring.coerces_from(self)? && ring.coerces_from(other)?).then_some(ring))
    }
}

fn shares_a_name(outer: &Ring, inner: &Ring) -> bool {
    inner.tower().flat_map(|ring| ring.names()).any(|name| outer.position_of(name).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::laws::{booleans, polynomial, quotient};

    #[test]
    fn common_rings_are_built_where_neither_side_holds_the_other() -> Result<()> {
        let (integers, rationals, bits) = (Ring::integers(), Ring::rationals(), booleans(3));
        let residues = |modulus: u8| Ring::residues(modulus.into());
        let cases = [
            (integers.polynomials("x")?, rationals.clone(), Some(rationals.polynomials("x")?)),
            (Ring::gf2().polynomials("x")?, bits.clone(), Some(bits.polynomials("x")?)),
            (quotient(&Ring::gf2(), &[1, 1, 1])?, bits.clone(), Some(quotient(&bits, &[1, 1, 1])?)),
            (Ring::gf2().polynomials("v1")?, bits.clone(), Some(bits.clone())),
            (residues(8).polynomials("x")?, residues(12).polynomials("x")?, Some(residues(4).polynomials("x")?)),
            (integers.polynomials("x")?, integers.polynomials("y")?, None),
            (quotient(&bits, &[1, 1, 1])?, quotient(&bits, &[1, 0, 1])?, None),
            (Ring::gf2(), rationals, None),
            (residues(3), bits, None),
        ];
        for (left, right, common) in cases {
            assert_eq!(left.common(&right)?, common);
            assert_eq!(right.common(&left)?, common);
        }
        Ok(())
    }

    #[test]
    fn conversion_between_quotients_lifts_and_reduces() -> Result<()> {
        let (wide, narrow) = (quotient(&booleans(2), &[1, 1, 0, 1])?, quotient(&booleans(2), &[1, 0, 1])?);
        assert_eq!(narrow.convert(&wide, &polynomial(&wide, &[0, 1, 1])?)?, polynomial(&narrow, &[1, 1])?);
        assert!(matches!(Ring::integers().convert(&wide, &wide.generator(0)?), Err(Error::Type(_))));
        assert_eq!(Ring::integers().convert(&wide, &wide.one())?, Ring::integers().one());
        Ok(())
    }
}
