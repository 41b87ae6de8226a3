//! Boolean polynomials and their methods.

use super::handles::{Parent, Polynomial};
use super::ideal::{generators_in, remainder};
use super::substitution::{self, Assignment};
use super::{monomial_value, ring};
use crate::algebra::boolean::{Monomial, Variable};
use crate::algebra::{Element, Member, Ring};
use crate::control;
use crate::library::rings::{self, Behaviour};
use crate::runtime::{Args, FromValue, Iter, Keywords, NativeType, Result, Value, builtins, error};

pub static POLYNOMIAL: NativeType = NativeType::new("BooleanPolynomial")
    .base(&rings::ELEMENT)
    .constructor(CONSTRUCTOR)
    .methods(&[METHODS, TERM_METHODS, super::polybori::POLYNOMIAL_METHODS]);

pub struct Polynomials;

impl Behaviour for Polynomials {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.as_boolean().is_some()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &ring::RING
    }

    fn element_type(&self) -> &'static NativeType {
        &POLYNOMIAL
    }

    fn construct(&self, ring: &Ring, value: &Value) -> Result<Option<Element>> {
        // A set of monomials stands for their sum.
        let sum = value.own_attributes().and_then(|attributes| attributes.get_str("_sum_of_terms"));
        sum.map_or_else(|| Ok(value.is_none().then(|| ring.zero())), |sum| rings::convert(ring, &sum).map(Some))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Member, args: Args) -> Result<Option<Value>> {
        Polynomial::of(this).map(|this| substitution::call(&this, args)).transpose()
    }

    fn length(&self, this: &Member) -> Option<usize> {
        Some(this.element.boolean().term_count())
    }

    fn contains(&self, this: &Member, item: &Value) -> Result<Option<bool>> {
        let item = Polynomial::from_value(item)?.filter(|item| *item.parent.in_tower() == this.ring);
        Ok(item.map(|item| item.term_count() == 1 && this.element.boolean().has_term(&item.variables())))
    }

    fn iterate(&self, this: &Member) -> Result<Option<Iter>> {
        let ring = this.ring.clone();
        Ok(Some(Iter::new(this.element.boolean().ordered_terms().map(move |term| Ok(monomial_value(&ring, term))))))
    }
}

/// The variables of an argument that has to be a monomial.
pub fn monomial_argument(ring: &Parent, value: &Value) -> Result<Vec<Variable>> {
    let polynomial = ring.convert(value)?;
    let variables = polynomial.as_monomial().map(|monomial| monomial.variables().collect());
    variables.ok_or_else(|| error!(ValueError, "expected a monomial, not {polynomial}"))
}

/// The terms in the ring's order.
pub fn monomial_values(this: &Polynomial) -> Result<Vec<Value>> {
    control::reserve::<[Value; 10]>(this.term_count())?;
    let mut values = Vec::with_capacity(this.term_count());
    for term in this.ordered_terms() {
        control::check()?;
        values.push(monomial_value(this.parent.in_tower(), term));
    }
    Ok(values)
}

/// As in Sage, zero has the degree -1.
fn degree_value(degree: Option<usize>) -> Value {
    degree.map_or(Value::int(-1), Value::size)
}

/// Zero stands in for the leading monomial that zero lacks.
fn leading_value(this: &Polynomial, leading: Option<Monomial>) -> Value {
    leading.map_or_else(|| this.parent.value(this.parent.zero()), |it| this.parent.monomial_value(it.variables()))
}

fn bit(value: bool) -> Member {
    Ring::gf2().member(Element::Word(value.into()))
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// An element of a Boolean ring. Calling the type gives the zero of `parent`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: BooleanPolynomial(B)
    /// 0
    #[name("BooleanPolynomial")]
    fn zero_of(parent: Parent) -> Value {
        parent.value(parent.zero())
    }
);

builtins!(
    pub static METHODS: Builtins;

    /// Replaces variables, all at once, by the values that a dict or keywords give them.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w).subs({u: v + 1}, w=u)
    /// u
    #[name("subs", "substitute")]
    fn subs(this: Polynomial, in_dict: Option<&Value>, keywords: Keywords) -> Result<Value> {
        Assignment::new(&this.parent, in_dict, keywords.0)?.apply(&this)
    }

    /// The highest degree of a term, which is -1 for zero. With a variable `x`, 1 if it occurs and otherwise 0.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w).degree()
    /// 2
    #[name("degree", "deg", "total_degree")]
    fn degree(this: Polynomial, x: Option<&Value>) -> Result<Value> {
        let Some(x) = x else { return Ok(degree_value((!this.is_zero()).then(|| this.degree()))) };
        let variable = this.parent.variable_for(x)?;
        Ok(Value::int(this.variables().contains(&variable).into()))
    }

    /// The variables that occur.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*w + 1).variables()
    /// (u, w)
    fn variables(this: Polynomial) -> Value {
        this.parent.variable_tuple(this.variables())
    }

    /// The `i`th of the variables that occur.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*w + 1).variable(1)
    /// w
    fn variable(this: Polynomial, #[default(0)] i: i64) -> Result<Value> {
        variables(this).item(&Value::int(i))
    }

    /// How many variables occur.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*w + 1).nvariables()
    /// 2
    #[name("nvariables", "n_variables", "n_vars")]
    fn nvariables(this: Polynomial) -> Value {
        Value::size(this.variables().len())
    }

    /// The product of the variables that occur.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + w).vars_as_monomial()
    /// u*w
    fn vars_as_monomial(this: Polynomial) -> Value {
        this.parent.monomial_value(this.variables())
    }

    /// The ring of the polynomial.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: u.ring()
    /// Boolean PolynomialRing in u, v, w
    fn ring(this: Polynomial) -> Parent {
        this.parent
    }

    /// Whether the polynomial is 0 or 1.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B(1).is_constant()
    /// True
    #[name("is_constant", "constant")]
    fn is_constant(this: Polynomial) -> bool {
        this.as_constant().is_some()
    }

    /// Whether the polynomial is a variable.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + 1).is_gen()
    /// False
    #[name("is_gen", "is_generator")]
    fn is_gen(this: Polynomial) -> bool {
        this.as_variable().is_some()
    }

    /// Whether at most one variable occurs.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + 1).is_univariate()
    /// True
    fn is_univariate(this: Polynomial) -> bool {
        this.variables().len() <= 1
    }

    /// Whether all terms have one degree.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + v*w).is_homogeneous()
    /// True
    fn is_homogeneous(this: Polynomial) -> bool {
        let degree = this.degree();
        this.monomials().all(|monomial| monomial.degree() == degree)
    }

    /// The remainder on division by a list of polynomials, or by the generators of an ideal.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v).reduce([u + w])
    /// v*w
    fn reduce(this: Polynomial, divisors: &Value) -> Result<Value> {
        let divisors = generators_in(&this.parent, divisors)?;
        remainder(&this, &divisors)
    }
);

builtins!(
    pub static TERM_METHODS: Builtins;

    /// The terms, from the leading one down.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w + 1).monomials()
    /// [u*v, w, 1]
    #[name("monomials", "terms")]
    fn monomials(this: Polynomial) -> Result<Vec<Value>> {
        monomial_values(&this)
    }

    /// The greatest term in the ring's order.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + v*w).lm()
    /// u
    #[name("lm", "lt", "lead")]
    fn lm(this: Polynomial) -> Value {
        leading_value(&this, this.leading_monomial())
    }

    /// The degree of the leading term.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + v*w).lead_deg()
    /// 1
    fn lead_deg(this: Polynomial) -> Value {
        Value::size(this.leading_monomial().map_or(0, Monomial::degree))
    }

    /// The greatest term in lexicographic order, whatever the ring's order.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + v*w).lex_lead()
    /// u
    #[name("lex_lead", "first_term")]
    fn lex_lead(this: Polynomial) -> Value {
        leading_value(&this, this.monomials().next())
    }

    /// The degree of the greatest term in lexicographic order.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + v*w).lex_lead_deg()
    /// 1
    fn lex_lead_deg(this: Polynomial) -> Value {
        degree_value(this.monomials().next().map(Monomial::degree))
    }

    /// The constant term, in GF(2).
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + 1).constant_coefficient()
    /// 1
    fn constant_coefficient(this: Polynomial) -> Member {
        bit(this.constant_term())
    }

    /// Whether 1 is among the terms.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u + 1).has_constant_part()
    /// True
    fn has_constant_part(this: Polynomial) -> bool {
        this.constant_term()
    }

    /// The coefficient of the monomial `mon`, in GF(2).
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w).monomial_coefficient(u)
    /// 0
    fn monomial_coefficient(this: Polynomial, mon: &Value) -> Result<Member> {
        Ok(bit(mon.truth()? && this.has_term(&monomial_argument(&this.parent, mon)?)))
    }

    /// The sum of the terms of degree `deg`.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w + 1).graded_part(1)
    /// w
    fn graded_part(this: Polynomial, deg: i64) -> Value {
        let terms = this.monomials().filter(|monomial| monomial.degree() as i64 == deg);
        this.parent.value(this.parent.polynomial(terms.map(Monomial::variables)))
    }

    /// Whether the leading term of `rhs` divides this one's.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v + w).reducible_by(v + 1)
    /// True
    fn reducible_by(this: Polynomial, rhs: &Value) -> Result<bool> {
        let divisor = this.parent.convert(rhs)?;
        let divides = |(term, factor): (Monomial, Monomial)| {
            factor.variables().all(|variable| term.variables().any(|other| other == variable))
        };
        Ok(this.leading_monomial().zip(divisor.leading_monomial()).is_some_and(divides))
    }

    /// Whether there is exactly one term.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (u*v).is_monomial()
    /// True
    fn is_monomial(this: Polynomial) -> bool {
        this.term_count() == 1
    }

    /// A polynomial in at most one variable as an element of `ring`, by default of GF(2)[that variable].
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: (v + 1).univariate_polynomial().list()
    /// [1, 1]
    fn univariate_polynomial(this: Polynomial, ring: Option<Ring>) -> Result<Value> {
        let name = match this.variables()[..] {
            [] => "x",
            [only] => this.parent.name(only),
            _ => return Err(error!(ValueError, "polynomial must involve at most one variable")),
        };
        let ring = ring.map_or_else(|| Value::from(Ring::gf2()).item(&name.into()), |ring| Ok(ring.into()))?;
        ring.call(&[vec![Value::int(this.constant_term().into()), Value::size(this.degree())].into()])
    }
);
