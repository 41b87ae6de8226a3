//! Making a field: the proof that its modulus is irreducible, and its tables.

use std::cell::{Cell, OnceCell};
use std::iter::{once, successors};
use std::rc::Rc;

use dashu_int::UBig;

use super::{Arithmetic, Galois, Notation};
use crate::algebra::arithmetic::factor;
use crate::algebra::galois::{OddModulus, Tables, WideModulus, WordModulus, conway_polynomial};
use crate::algebra::{Element, Error, Kind, Result, Ring, check_name, dense};

impl Ring {
    /// The extension of this prime field by a root of `x^degree + tail`.
    pub fn galois_field(&self, degree: usize, tail: UBig, name: &str, notation: Notation) -> Result<Ring> {
        check_name(name)?;
        Galois { names: [name.into()], notation, ..Galois::candidate(self, degree, tail) }.proven()
    }

    /// Sage's `GF(p^degree)` without a name, where the Conway polynomial is known.
    pub fn lattice_field(&self, degree: usize, notation: Notation) -> Result<Option<Ring>> {
        let Some(tail) = conway_polynomial(self, degree)? else { return Ok(None) };
        let names = [format!("z{degree}")];
        Galois { names, notation, in_lattice: true, ..Galois::candidate(self, degree, tail) }.proven().map(Some)
    }
}

impl Galois {
    /// A ring that can add and multiply, but may not be a field.
    pub(in crate::algebra) fn candidate(prime: &Ring, degree: usize, tail: UBig) -> Galois {
        let characteristic = prime.characteristic();
        let order = characteristic.pow(degree);
        let arithmetic = if *prime == Ring::gf2() {
            let wide = WideModulus::new(degree, &tail);
            WordModulus::narrowing(&wide).map_or(Arithmetic::Wide(wide), Arithmetic::Word)
        } else {
            Arithmetic::Odd(OddModulus::new(&characteristic, degree, &tail))
        };
        Galois {
            prime: prime.clone(),
            fits_word: order <= UBig::ONE << 64,
            characteristic,
            degree,
            order,
            tail,
            names: ["x".into()],
            notation: Notation::Polynomial,
            in_lattice: false,
            arithmetic,
            is_proven: Cell::new(false),
            tables: OnceCell::new(),
            traces_of_basis: OnceCell::new(),
        }
    }

    fn proven(self) -> Result<Ring> {
        let ring = Ring::unique(self);
        let field: &Galois = ring.downcast().expect("it was made from one");
        if !field.is_proven.get() {
            if !field.has_irreducible_modulus()? {
                let modulus = dense::format(&field.prime, field.modulus().coefficients(), "x")?;
                let message = format!("finite field modulus must be irreducible but it is not: {modulus}");
                return Err(Error::Value(format!("{message} factors over {}", field.prime)));
            }
            if field.order <= Tables::LARGEST_ORDER.into() {
                let tables = field.tabulate()?;
                field.tables.get_or_init(|| Rc::new(tables));
            }
            field.is_proven.set(true);
        }
        Ok(ring)
    }

    /// Rabin's test. Once `x^q = x` the ring is a product of subfields, in which the units are the roots of `u^(q-1) = 1`.
    pub(in crate::algebra) fn has_irreducible_modulus(&self) -> Result<bool> {
        let root = self.generator(0)?;
        let (mut conjugate, mut differences) = (root.clone(), self.one());
        for step in 1..=self.degree {
            conjugate = self.power(&conjugate, &self.characteristic)?;
            if step < self.degree && self.degree.is_multiple_of(step) {
                differences = self.multiply(&differences, &self.subtract(&conjugate, &root)?)?;
            }
        }
        Ok(conjugate == root && self.is_one(&self.power(&differences, &self.unit_count())?))
    }

    /// Whether the element has order `q - 1`, given the factors of that.
    pub(in crate::algebra) fn generates_units(&self, element: &Element, factors: &[(UBig, usize)]) -> Result<bool> {
        for (prime, _) in factors {
            if self.is_one(&self.power(element, &(self.unit_count() / prime))?) {
                return Ok(false);
            }
        }
        Ok(self.is_one(&self.power(element, &self.unit_count())?))
    }

    /// The base of the logarithms decides the order of iteration. Like Sage, this tries binomials first.
    fn tabulate(&self) -> Result<Tables> {
        let (factors, units) = (factor(&self.unit_count())?, self.unit_count().to_f64().value() as u64);
        let prime = self.characteristic.to_f64().value() as u64;
        let root = prime - conway_polynomial(&self.prime, 1)?.map_or(1, |tail| tail.to_f64().value() as u64);
        let constants = || once(0).chain(successors(Some(root), |it| Some(it * root % prime)).take(prime as usize - 1));
        let binomials = (1..self.degree as u32).flat_map(|top| constants().map(move |low| prime.pow(top) + low));
        for base in binomials.chain(1..=units).map(Element::Word) {
            if self.generates_units(&base, &factors)? {
                let (mut cycle, mut power) = (Vec::new(), self.one());
                for _ in 0..units {
                    cycle.push(power.word() as u16);
                    power = self.multiply(&power, &base)?;
                }
                return Ok(Tables::new(prime as u32, &cycle));
            }
        }
        unreachable!("the units of a finite field are a cyclic group")
    }
}
