//! Boolean monomials: polynomials of one term that iterate over their variables.

use super::handles::Polynomial;
use super::polynomial::{self, Polynomials};
use super::substitution;
use crate::algebra::boolean::BooleanPolynomial;
use crate::algebra::{Member, Ring};
use crate::library::rings::{self, Behaviour, ElementObject};
use crate::runtime::{Args, Iter, NativeType, Result, Value, builtins, error};

pub static MONOMIAL: NativeType = NativeType::new("BooleanMonomial")
    .base(&rings::ELEMENT)
    .constructor(CONSTRUCTOR)
    .methods(&[polynomial::METHODS, polynomial::TERM_METHODS, super::polybori::POLYNOMIAL_METHODS, METHODS]);

/// `term` has exactly one term.
pub fn monomial_value(ring: &Ring, term: BooleanPolynomial) -> Value {
    ElementObject::with_behaviour(ring.member(term.into()), &Monomials).into()
}

struct Monomials;

impl Behaviour for Monomials {
    fn applies_to(&self, ring: &Ring) -> bool {
        Polynomials.applies_to(ring)
    }

    fn ring_type(&self, ring: &Ring) -> &'static NativeType {
        Polynomials.ring_type(ring)
    }

    fn element_type(&self) -> &'static NativeType {
        &MONOMIAL
    }

    fn is_closed_under_products(&self) -> bool {
        true
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Member, args: Args) -> Result<Option<Value>> {
        Polynomial::of(this).map(|this| substitution::call(&this, args)).transpose()
    }

    fn length(&self, this: &Member) -> Option<usize> {
        Polynomials.length(this)
    }

    fn iterate(&self, this: &Member) -> Result<Option<Iter>> {
        Polynomial::of(this).map(|this| this.parent.variable_tuple(this.variables()).iterate()).transpose()
    }
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// A product of variables. Calling the type gives the empty product of a ring or monoid.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: BooleanMonomial(B)
    /// 1
    #[name("BooleanMonomial")]
    fn one_of(parent: &Value) -> Result<Value> {
        parent.call_method("one", &[])?.call_method("lm", &[])
    }
);

builtins!(
    static METHODS: Builtins;

    /// The indices of the variables, in ascending order.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: list((u*w).lm().iterindex())
    /// [0, 2]
    fn iterindex(this: Polynomial) -> Value {
        Value::iterator("iterindex", this.variables().into_iter().map(|variable| Ok(Value::int(variable.into()))))
    }

    /// The index of the first variable.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: w.lm().index()
    /// 2
    fn index(this: Polynomial) -> Result<Value> {
        let first = this.variables().first().map(|&variable| Value::int(variable.into()));
        first.ok_or_else(|| error!(ValueError, "no variables in constant monomial"))
    }

    /// The product of the variables that this monomial shares with `rhs`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v).lm().gcd((v*w).lm())
    /// v
    fn gcd(this: Polynomial, rhs: &Value) -> Result<Value> {
        let other = polynomial::monomial_argument(&this.parent, rhs)?;
        Ok(this.parent.monomial_value(this.variables().into_iter().filter(|it| other.binary_search(it).is_ok())))
    }

    /// The set of the monomials that divide this one.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*w).lm().divisors()
    /// {{u,w}, {u}, {w}, {}}
    fn divisors(this: &Value) -> Result<Value> {
        this.call_method("lead_divisors", &[])
    }

    /// The set of the products of this monomial with the divisors of `rhs`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: u.lm().multiples(w)
    /// {{u,w}, {u}}
    fn multiples(this: Value, rhs: Value) -> Result<Value> {
        super::polybori::with_sets("multiples", &[this, rhs])
    }
);
