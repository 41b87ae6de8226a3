//! Divisors that each say what one variable is, in terms of variables that none of them defines.
//!
//! They are a Gröbner basis, and a normal form is one substitution. That multiplies whole polynomials, where division
//! would visit each monomial of each partial product.

use rustc_hash::FxHashMap;

use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, Variable};
use crate::control::{self, Stop};

pub struct Definitions<'a> {
    ring: &'a BooleanRing,
    /// Each divisor, by the variable that is its leading monomial.
    led_by: FxHashMap<Variable, &'a BooleanPolynomial>,
}

impl<'a> Definitions<'a> {
    /// `None` if the divisors are of any other kind.
    pub fn new(ring: &'a BooleanRing, divisors: &'a [BooleanPolynomial]) -> Option<Definitions<'a>> {
        let mut led_by = FxHashMap::default();
        for divisor in divisors {
            let Some(lead) = divisor.leading_monomial() else { continue };
            let variable = lead.variables().next().filter(|_| lead.degree() == 1)?;
            if led_by.insert(variable, divisor).is_some() {
                return None;
            }
        }
        let is_reduced = led_by.iter().all(|(own, divisor)| {
            divisor.variables().iter().all(|variable| variable == own || !led_by.contains_key(variable))
        });
        is_reduced.then_some(Definitions { ring, led_by })
    }

    pub fn normal_form(&self, polynomial: &BooleanPolynomial) -> Result<BooleanPolynomial, Stop> {
        control::check()?;
        polynomial.substitute(self.ring, |variable| {
            let itself = self.ring.monomial([variable]);
            self.led_by.get(&variable).map_or_else(|| itself.clone(), |&divisor| divisor + &itself)
        })
    }
}
