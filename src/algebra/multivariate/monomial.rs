//! Products of powers of variables.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::algebra::{Error, Result};

pub type Variable = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Power {
    pub variable: Variable,
    pub exponent: u32,
}

/// The default is the monomial 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    degree: u32,
    /// By ascending variable, with no exponent zero.
    powers: SmallVec<[Power; 4]>,
}

#[cold]
pub fn overflow() -> Error {
    Error::Arithmetic("exponent overflow: the degree of a monomial must be below 2^32".into())
}

impl Monomial {
    pub fn variable(variable: Variable) -> Monomial {
        Monomial { degree: 1, powers: smallvec::smallvec![Power { variable, exponent: 1 }] }
    }

    /// The variables are distinct, and in any order.
    pub fn new(powers: impl IntoIterator<Item = Power>) -> Result<Monomial> {
        let mut powers: SmallVec<[Power; 4]> = powers.into_iter().filter(|power| power.exponent > 0).collect();
        powers.sort_unstable_by_key(|power| power.variable);
        let degree = powers.iter().try_fold(0u32, |degree, power| degree.checked_add(power.exponent));
        Ok(Monomial { degree: degree.ok_or_else(overflow)?, powers })
    }

    #[inline]
    pub fn degree(&self) -> u32 {
        self.degree
    }

    pub fn is_one(&self) -> bool {
        self.degree == 0
    }

    #[inline]
    pub fn powers(&self) -> &[Power] {
        &self.powers
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> + Clone {
        self.powers.iter().map(|power| power.variable)
    }

    pub fn exponent(&self, variable: Variable) -> u32 {
        self.powers.iter().find(|power| power.variable == variable).map_or(0, |power| power.exponent)
    }

    /// A divisor's signature has no bit that its multiple's lacks.
    pub fn signature(&self) -> u128 {
        self.variables().fold(0, |bits, variable| bits | 1 << (variable % 128))
    }

    #[inline]
    pub fn divides(&self, multiple: &Monomial) -> bool {
        let mut others = multiple.powers.iter();
        self.degree <= multiple.degree
            && self.powers.iter().all(|power| {
                let other = others.find(|other| other.variable >= power.variable);
                other.is_some_and(|other| other.variable == power.variable && other.exponent >= power.exponent)
            })
    }

    #[inline]
    pub fn times(&self, other: &Monomial) -> Result<Monomial> {
        let mut product = Monomial::default();
        product.set_product(self, other).map(|()| product)
    }

    /// Reuses this monomial's storage.
    #[inline]
    pub fn set_product(&mut self, left: &Monomial, right: &Monomial) -> Result<()> {
        self.degree = left.degree.checked_add(right.degree).ok_or_else(overflow)?;
        self.set_merged(&left.powers, &right.powers, |left, right| left + right);
        Ok(())
    }

    pub fn lcm(&self, other: &Monomial) -> Result<Monomial> {
        let mut merged = Monomial::default();
        merged.set_merged(&self.powers, &other.powers, u32::max);
        Monomial::new(merged.powers)
    }

    /// For a `divisor` that divides this monomial.
    pub fn over(&self, divisor: &Monomial) -> Monomial {
        let mut quotient = Monomial { degree: self.degree - divisor.degree, powers: SmallVec::new() };
        quotient.set_merged(&self.powers, &divisor.powers, |left, right| left - right);
        quotient.powers.retain(|power| power.exponent > 0);
        quotient
    }

    #[inline]
    fn set_merged(&mut self, mut left: &[Power], mut right: &[Power], combine: impl Fn(u32, u32) -> u32) {
        self.powers.clear();
        while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
            let power;
            (power, left, right) = match first.variable.cmp(&second.variable) {
                Ordering::Less => (*first, left_rest, right),
                Ordering::Greater => (*second, left, right_rest),
                Ordering::Equal => {
                    (Power { exponent: combine(first.exponent, second.exponent), ..*first }, left_rest, right_rest)
                }
            };
            self.powers.push(power);
        }
        self.powers.extend_from_slice(if left.is_empty() { right } else { left });
    }
}
