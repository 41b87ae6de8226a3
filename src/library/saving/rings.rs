//! Rings. Each is defined where it first occurs, and known by its number afterwards.

use dashu_int::UBig;
use rustc_hash::FxHashSet;

use super::tags::{NOTATIONS, ORDERS, RingTag, code_of, entry_of};
use super::wire::{Input, Output, require};
use crate::algebra::boolean::BooleanRing;
use crate::algebra::kinds::{Fractions, Galois, Integers, Notation, Quotient, Rationals, Residues, Univariate};
use crate::algebra::multivariate::{Comparison, IdealQuotient, MonomialOrder, Multivariate};
use crate::algebra::{Element, Ring, check_name};
use crate::control;
use crate::library::boolean::Order;
use crate::runtime::{Result, error, fail};

/// Fields of this order or more print their elements as polynomials only.
const NOTATION_LIMIT: u32 = 1 << 16;

impl Output {
    pub fn ring(&mut self, ring: &Ring) -> Result<()> {
        let known = self.rings.get(ring).copied();
        self.size(known.unwrap_or(0));
        if known.is_none() {
            self.define(ring)?;
            self.rings.insert(ring.clone(), self.rings.len() + 1);
        }
        Ok(())
    }

    fn define(&mut self, ring: &Ring) -> Result<()> {
        if ring.is::<Integers>() {
            self.byte(RingTag::Integers as u8);
        } else if ring.is::<Rationals>() {
            self.byte(RingTag::Rationals as u8);
        } else if let Some(residues) = ring.downcast::<Residues>() {
            let is_zmod = *ring == Ring::residues(residues.modulus().clone());
            self.byte(if is_zmod { RingTag::Residues } else { RingTag::PrimeField } as u8);
            self.natural(residues.modulus());
        } else if let Some(field) = ring.downcast::<Galois>() {
            self.built_on(RingTag::ExtensionField, field.prime_field())?;
            self.coefficients(field.prime_field(), &field.modulus())?;
            self.blob(ring.names()[0].as_bytes())?;
            self.byte(code_of(&NOTATIONS, field.notation));
            self.byte(field.in_lattice.into());
        } else if let Some(booleans) = ring.as_boolean() {
            self.byte(RingTag::Boolean as u8);
            self.names(ring.names())?;
            let blocks = Order::of(booleans.order(), 0).blocks_for(booleans.variable_count())?;
            let named = |name| ORDERS.into_iter().find(|it| it.name() == name).expect("the table lists every order");
            self.order(&blocks.into_iter().map(|(name, size)| (named(name), size)).collect::<Vec<_>>());
        } else if let Some(polynomials) = ring.downcast::<Univariate>() {
            self.built_on(RingTag::Univariate, polynomials.coefficient_ring())?;
            self.blob(ring.names()[0].as_bytes())?;
        } else if let Some(polynomials) = ring.downcast::<Multivariate>() {
            self.built_on(RingTag::Multivariate, &polynomials.base)?;
            self.names(ring.names())?;
            self.order(&polynomials.order.0);
        } else if let Some(quotient) = ring.downcast::<Quotient>() {
            self.built_on(RingTag::Quotient, quotient.cover())?;
            self.element(quotient.cover(), quotient.modulus())?;
            self.blob(ring.names()[0].as_bytes())?;
        } else if let Some(quotient) = ring.downcast::<IdealQuotient>() {
            self.built_on(RingTag::IdealQuotient, &quotient.cover)?;
            self.size(quotient.generators.len());
            self.elements(&quotient.cover, &mut quotient.generators.iter().cloned())?;
            self.names(ring.names())?;
        } else if let Some(polynomials) = ring.base().filter(|_| ring.is::<Fractions>()) {
            self.built_on(RingTag::Fractions, polynomials)?;
        } else {
            fail!(TypeError, "cannot save {ring}");
        }
        Ok(())
    }

    fn built_on(&mut self, tag: RingTag, base: &Ring) -> Result<()> {
        self.byte(tag as u8);
        self.ring(base)
    }

    fn names(&mut self, names: &[String]) -> Result<()> {
        self.size(names.len());
        names.iter().try_for_each(|name| self.blob(name.as_bytes()))
    }

    fn order(&mut self, blocks: &[(Comparison, usize)]) {
        self.size(blocks.len());
        for &(comparison, size) in blocks {
            self.byte(code_of(&ORDERS, comparison));
            self.size(size);
        }
    }
}

impl<'a> Input<'a> {
    pub fn ring(&mut self) -> Result<Ring> {
        if let Some(known) = self.below(self.rings.len() + 1, "the number of a ring")?.checked_sub(1) {
            return Ok(self.rings[known].clone());
        }
        control::check_stack()?;
        let ring = self.definition()?;
        self.rings.push(ring.clone());
        Ok(ring)
    }

    fn definition(&mut self) -> Result<Ring> {
        Ok(match RingTag::from_code(self.byte()?)? {
            RingTag::Integers => Ring::integers(),
            RingTag::Rationals => Ring::rationals(),
            RingTag::Residues => {
                let modulus = self.natural()?;
                require(!modulus.is_zero(), "a modulus is zero")?;
                Ring::residues(modulus)
            }
            RingTag::PrimeField => Ring::prime_field(self.natural()?)?
                .ok_or_else(|| error!(ValueError, "the order of a prime field is not a prime"))?,
            RingTag::ExtensionField => self.extension_field()?,
            RingTag::Boolean => {
                // Families of variables have names such as `x(0)`, so any text will do.
                let names = self.distinct_names()?;
                require(!names.is_empty(), "a Boolean ring has no variables")?;
                let blocks =
                    self.order(names.len())?.0.into_iter().map(|(kind, size)| format!("{}({size})", kind.name()));
                let order = Order::read(&blocks.collect::<Vec<_>>().join(",").into())?.for_ring(names.len())?;
                Ring::boolean(&BooleanRing::new(names, order))
            }
            RingTag::Univariate => self.ring()?.polynomials(self.name()?)?,
            RingTag::Fractions => self
                .ring()?
                .rational_functions()?
                .ok_or_else(|| error!(ValueError, "a field of fractions is not of a polynomial ring"))?,
            RingTag::Multivariate => {
                let (base, names) = (self.ring()?, self.names()?);
                base.multivariate(&names, self.order(names.len())?)?
            }
            RingTag::Quotient => {
                let cover = self.ring()?;
                require(cover.is::<Univariate>(), "a quotient is not of a polynomial ring in one variable")?;
                let modulus = self.element(&cover)?;
                require(!modulus.is_zero(), "a modulus is zero")?;
                cover.quotient(&modulus, self.name()?)?
            }
            RingTag::IdealQuotient => {
                let cover = self.ring()?;
                let Some(polynomials) = cover.downcast::<Multivariate>() else {
                    fail!(ValueError, "a quotient is not of a polynomial ring in several variables");
                };
                let count = self.size()?;
                let (generators, names) = (self.elements(&cover, count)?, self.names()?);
                require(names.len() == cover.names().len(), "a quotient has the wrong number of names")?;
                // A stored basis could only be checked by computing it.
                let basis = polynomials.groebner_basis(&generators)?;
                cover.modulo_ideal(generators, basis, names)
            }
        })
    }

    fn extension_field(&mut self) -> Result<Ring> {
        let prime = self.ring()?;
        let characteristic = prime.characteristic();
        let is_prime_field = prime.is::<Residues>() && prime != Ring::residues(characteristic.clone());
        require(is_prime_field, "a finite field does not extend a prime field")?;
        let modulus = self.coefficients(&prime)?;
        require(
            modulus.length() > 1 && prime.is_one(&modulus.leading()),
            "a field's modulus is constant or not monic",
        )?;
        let (name, notation, in_lattice) = (self.name()?, entry_of(&NOTATIONS, self.byte()?)?, self.flag()?);
        let degree = modulus.length() - 1;
        let may_choose = || characteristic.pow(degree) < NOTATION_LIMIT.into();
        require(notation == Notation::Polynomial || may_choose(), "a large field has a notation of the small ones")?;
        if !in_lattice {
            let tail = value_at_characteristic(&prime, &modulus.coefficients()[..degree])?;
            return Ok(prime.galois_field(degree, tail, name, notation)?);
        }
        let fits =
            |ring: &Ring| ring.names()[0] == name && ring.downcast().map(Galois::modulus) == Some(modulus.clone());
        let field = prime.lattice_field(degree, notation)?.filter(fits);
        field.ok_or_else(|| error!(ValueError, "an unnamed field is not the one of its Conway polynomial"))
    }

    fn name(&mut self) -> Result<&'a str> {
        let name = self.text()?;
        Ok(check_name(name).map(|()| name)?)
    }

    fn names(&mut self) -> Result<Vec<String>> {
        let names = self.distinct_names()?;
        names.iter().try_for_each(|name| check_name(name))?;
        Ok(names)
    }

    fn distinct_names(&mut self) -> Result<Vec<String>> {
        let (count, mut seen) = (self.count::<[String; 6]>()?, FxHashSet::default());
        let name = |_| {
            control::check()?;
            let name = self.text()?;
            require(seen.insert(name), "a variable's name occurs twice").map(|()| name.to_owned())
        };
        (0..count).map(name).collect()
    }

    fn order(&mut self, variables: usize) -> Result<MonomialOrder> {
        let (count, mut blocks, mut left) = (self.count::<[usize; 2]>()?, Vec::new(), variables);
        for _ in 0..count {
            let (comparison, size) = (entry_of(&ORDERS, self.byte()?)?, self.below(left + 1, "the size of a block")?);
            require(size > 0 || count == 1, "a term order has an empty block")?;
            blocks.push((comparison, size));
            left -= size;
        }
        require(count > 0 && left == 0, "a term order does not cover the variables").map(|()| MonomialOrder(blocks))
    }
}

fn value_at_characteristic(prime: &Ring, coefficients: &[Element]) -> Result<UBig> {
    let residues: &Residues = prime.downcast().expect("it is a prime field");
    coefficients.iter().rev().try_fold(UBig::ZERO, |value, digit| {
        control::check()?;
        Ok(value * residues.modulus() + residues.lift(digit).into_parts().1)
    })
}
