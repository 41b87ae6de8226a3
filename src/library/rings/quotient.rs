//! Quotients of polynomial rings in one variable.

use super::conversion::list_of;
use super::of_kind::{Named, OfKind};
use super::polynomial::padded;
use super::univariate::{Polynomials, base_of, coefficients_from};
use super::{Behaviour, ELEMENT, RING, substitution};
use crate::algebra::kinds::Quotient;
use crate::algebra::{Element, Member, Ring};
use crate::runtime::{Iter, NativeType, Result, Value, builtins};

pub struct Quotients;

static QUOTIENT_RING: NativeType = NativeType::new("PolynomialQuotientRing").base(&RING).methods(&[RING_METHODS]);
static CLASS: NativeType =
    NativeType::new("PolynomialQuotientRingElement").base(&ELEMENT).methods(&[METHODS, substitution::METHODS]);

impl Named for Quotient {
    const RING: &str = "a quotient of a polynomial ring";
    const ELEMENT: &str = "an element of a quotient of a polynomial ring";
}

type QuotientRing = OfKind<Quotient, Ring>;
type Class = OfKind<Quotient, Member>;

impl Behaviour for Quotients {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Quotient>()
    }

    fn ring_type(&self, _ring: &Ring) -> &'static NativeType {
        &QUOTIENT_RING
    }

    fn element_type(&self) -> &'static NativeType {
        &CLASS
    }

    fn construct(&self, ring: &Ring, value: &Value) -> Result<Option<Element>> {
        let parts = ring.downcast::<Quotient>().zip(coefficients_from(base_of(ring), value)?);
        Ok(parts.map(|(quotient, coefficients)| quotient.reduce(coefficients)).transpose()?)
    }

    fn iterate(&self, this: &Member) -> Result<Option<Iter>> {
        this.ring.downcast().map(|quotient| all_coefficients(quotient, this).map(Iter::over)).transpose()
    }

    fn item(&self, this: &Member, key: &Value) -> Result<Option<Value>> {
        Polynomials.item(this, key)
    }
}

fn all_coefficients(quotient: &Quotient, class: &Member) -> Result<Vec<Value>> {
    Ok(list_of(base_of(&class.ring), padded(class, quotient.degree())?))
}

builtins!(
    static RING_METHODS: Builtins;

    /// The polynomial that is zero in this ring.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1').modulus()
    /// x^2 + 1
    fn modulus(this: QuotientRing) -> Member {
        this.kind().cover().member(this.kind().modulus().clone())
    }

    /// The degree of the modulus.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1').degree()
    /// 2
    fn degree(this: QuotientRing) -> Value {
        Value::integer(this.kind().degree())
    }

    /// The polynomial ring of which this is a quotient.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1').polynomial_ring()
    /// Univariate Polynomial Ring in x over Integer Ring
    #[name("polynomial_ring", "cover_ring", "ambient", "base")]
    fn polynomial_ring(this: QuotientRing) -> Ring {
        this.kind().cover().clone()
    }

    /// The polynomial of least degree in the class of `x`.
    ///
    /// sbx: Q = ZZ['x'].quotient('x^2 + 1')
    /// sbx: Q.lift(Q.gen()^3)
    /// -x
    #[name("lift")]
    fn lift_in(this: QuotientRing, x: Member) -> Result<Member> {
        Ok(this.kind().cover().member(x.to(&this)?))
    }
);

builtins!(
    static METHODS: Builtins;

    /// The coefficients from the constant one up, as many as the degree of the modulus.
    ///
    /// sbx: ZZ['x'].quotient('x^3 + 1').gen().list()
    /// [0, 1, 0]
    fn list(this: Class) -> Result<Vec<Value>> {
        all_coefficients(this.kind(), &this)
    }

    /// The polynomial of least degree in the class.
    ///
    /// sbx: (ZZ['x'].quotient('x^2 + 1').gen()^3).lift()
    /// -x
    fn lift(this: Class) -> Member {
        this.kind().cover().member(this.element.clone())
    }
);
