//! Polynomial rings in several variables, and their quotients by ideals.

use super::scripted::{CLASS_METHODS, POLYNOMIAL_METHODS, QUOTIENT_METHODS, RING_METHODS};
use super::{polynomial, substitution};
use crate::algebra::multivariate::{Comparison, IdealQuotient, Monomial, MonomialOrder, Multivariate, Power, Term};
use crate::algebra::{Element, Member, Ring};
use crate::library::boolean::Order;
use crate::library::rings::{Behaviour, ELEMENT, Named, OfKind, RING, convert, names_from};
use crate::runtime::{Args, Iter, NativeType, Result, Value, builtins, fail, help};

static POLYNOMIAL_RING: NativeType =
    NativeType::new("MPolynomialRing").base(&RING).methods(&[METHODS, RING_METHODS]).help(help! {
        /// A ring of polynomials in several variables.
        ///
        /// sbx: R.<x, y> = QQ[]
        /// sbx: R
        /// Multivariate Polynomial Ring in x, y over Rational Field
    });
static POLYNOMIAL: NativeType = NativeType::new("MPolynomial")
    .base(&ELEMENT)
    .methods(&[polynomial::METHODS, substitution::METHODS, POLYNOMIAL_METHODS])
    .help(help! {
        /// A polynomial in several variables.
        ///
        /// sbx: R.<x, y> = QQ[]
        /// sbx: (x + y)^2
        /// x^2 + 2*x*y + y^2
    });
static QUOTIENT_RING: NativeType =
    NativeType::new("QuotientRing").base(&RING).methods(&[COVER, QUOTIENT_METHODS]).help(help! {
        /// The polynomials in several variables modulo an ideal.
        ///
        /// sbx: R.<x, y> = QQ[]
        /// sbx: R.quotient(x^2 - y).gens()
        /// (xbar, ybar)
    });
static CLASS: NativeType =
    NativeType::new("QuotientRingElement").base(&ELEMENT).methods(&[LIFT, CLASS_METHODS]).help(help! {
        /// The class of a polynomial in several variables, modulo an ideal.
        ///
        /// sbx: R.<x, y> = QQ[]
        /// sbx: R.quotient(x^2 - y).gen(0)^3
        /// xbar*ybar
    });

impl Named for Multivariate {
    const RING: &str = "a polynomial ring in several variables";
    const ELEMENT: &str = "a polynomial in several variables";
}

impl Named for IdealQuotient {
    const RING: &str = "a quotient by an ideal";
    const ELEMENT: &str = "an element of a quotient by an ideal";
}

pub type PolynomialRing = OfKind<Multivariate, Ring>;

/// `order` is anything that `TermOrder` reads, and by default degrevlex.
pub fn polynomial_ring(base: &Ring, names: &[String], order: Option<&Value>) -> Result<Ring> {
    let Some(order) = order else {
        return Ok(base.multivariate(names, MonomialOrder::plain(Comparison::DegRevLex, names.len()))?);
    };
    let blocks = Order::read(order)?.blocks_for(names.len())?.into_iter().map(|(name, length)| {
        (Comparison::ALL.iter().find(|it| it.1 == name).expect("every named order has a comparison").0, length)
    });
    Ok(base.multivariate(names, MonomialOrder(blocks.collect()))?)
}

/// Each prefix with each tuple of indices below the `counts`, the prefixes changing fastest.
pub fn array_of_names(prefixes: &Value, counts: &[usize]) -> Result<Vec<String>> {
    let prefixes = names_from(prefixes, None)?;
    crate::control::reserve::<[String; 4]>(
        counts.iter().fold(prefixes.len(), |all, &count| all.saturating_mul(count)),
    )?;
    let suffixes = counts.iter().fold(vec![String::new()], |starts, &count| {
        starts.iter().flat_map(|start| (0..count).map(move |index| format!("{start}{index}"))).collect()
    });
    let names = suffixes.iter().flat_map(|suffix| prefixes.iter().map(move |prefix| format!("{prefix}{suffix}")));
    names_from(&names.collect::<Vec<_>>().into(), None)
}

/// Reads one exponent for each variable.
fn monomial_from(ring: &Ring, exponents: &Value) -> Result<Monomial> {
    let exponents = if exponents.is_integer() { vec![exponents.clone()] } else { exponents.to_vec()? };
    if exponents.len() != ring.names().len() {
        fail!(TypeError, "a monomial of {ring} has {} exponents, not {}", ring.names().len(), exponents.len());
    }
    let mut powers = Vec::new();
    for (variable, exponent) in (0..).zip(&exponents) {
        let Ok(exponent) = u32::try_from(exponent.extract::<usize>("an exponent")?) else {
            fail!(OverflowError, "exponent overflow ({})", exponent.repr()?)
        };
        powers.push(Power { variable, exponent });
    }
    Ok(Monomial::new(powers)?)
}

pub fn kind_of(ring: &Ring) -> &Multivariate {
    ring.downcast().expect("the caller has checked the kind of ring")
}

pub struct Polynomials;

impl Behaviour for Polynomials {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Multivariate>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &POLYNOMIAL_RING
    }

    fn element_type(&self) -> &'static NativeType {
        &POLYNOMIAL
    }

    /// From a dict of coefficients by exponents.
    fn construct(&self, ring: &Ring, value: &Value) -> Result<Option<Element>> {
        let Value::Dict(dict) = value.plain() else { return Ok(None) };
        let term = |(exponents, coefficient): (Value, Value)| {
            Ok(Term {
                monomial: monomial_from(ring, &exponents)?,
                coefficient: convert(&kind_of(ring).base, &coefficient)?,
            })
        };
        Ok(Some(kind_of(ring).collect(dict.items().into_iter().map(term).collect::<Result<_>>()?)?))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Member, args: Args) -> Result<Option<Value>> {
        substitution::call(this, args).map(Some)
    }

    /// Pairs of a coefficient and a monomial.
    fn iterate(&self, this: &Member) -> Result<Option<Iter>> {
        let kind = kind_of(&this.ring);
        let pair = |term: &Term| {
            Value::from((
                kind.base.member(term.coefficient.clone()),
                this.ring.member(kind.monomial(term.monomial.clone())),
            ))
        };
        Ok(Some(Iter::over(this.element.terms().iter().map(pair).collect::<Vec<_>>())))
    }

    /// The coefficient for some exponents, or of a monomial.
    fn item(&self, this: &Member, key: &Value) -> Result<Option<Value>> {
        if key.downcast::<crate::library::rings::ElementObject>().is_some() {
            return Ok(Some(polynomial::coefficient_of(this, key)?.into()));
        }
        let kind = kind_of(&this.ring);
        Ok(Some(kind.base.member(kind.coefficient(&this.element, &monomial_from(&this.ring, key)?)).into()))
    }
}

pub struct Quotients;

impl Behaviour for Quotients {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<IdealQuotient>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &QUOTIENT_RING
    }

    fn element_type(&self) -> &'static NativeType {
        &CLASS
    }
}

builtins!(
    static METHODS: Builtins;

    /// The order of the monomials.
    ///
    /// sbx: GF(2)['x,y'].term_order()
    /// Degree reverse lexicographic term order
    fn term_order(this: PolynomialRing) -> Result<Order> {
        let blocks: Vec<_> =
            this.kind().order.0.iter().map(|(it, length)| format!("{}({length})", it.name())).collect();
        Order::read(&blocks.join(",").into())
    }
);

builtins!(
    static COVER: Builtins;

    /// The polynomial ring of which this is a quotient.
    ///
    /// sbx: R.<x,y> = GF(2)[]
    /// sbx: R.quotient(x*y).cover_ring() is R
    /// True
    #[name("cover_ring", "ambient")]
    fn cover_ring(this: OfKind<IdealQuotient, Ring>) -> Ring {
        this.kind().cover.clone()
    }

    /// The ideal that is zero in this ring.
    ///
    /// sbx: R.<x,y> = GF(2)[]
    /// sbx: R.quotient(x*y).defining_ideal().gens()
    /// [x*y]
    fn defining_ideal(this: OfKind<IdealQuotient, Ring>) -> Result<Value> {
        let IdealQuotient { cover, generators, .. } = this.kind();
        Value::from(cover.clone()).call_method("ideal", &[super::ideals::members(cover, generators.clone()).into()])
    }
);

builtins!(
    static LIFT: Builtins;

    /// The polynomial in normal form that stands for the class.
    ///
    /// sbx: R.<x,y> = GF(2)[]
    /// sbx: R.quotient(x*y + 1)(x^2*y).lift()
    /// x
    fn lift(this: OfKind<IdealQuotient, Member>) -> Member {
        this.kind().cover.member(this.element.clone())
    }
);
