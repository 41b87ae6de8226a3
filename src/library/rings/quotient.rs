//! Quotients of polynomial rings in one variable.

use super::conversion::list_of;
use super::of_kind::{Named, OfKind};
use super::polynomial::{padded, scripted};
use super::univariate::{Polynomials, base_of, coefficients_from};
use super::{Behaviour, ELEMENT, RING, substitution};
use crate::algebra::factoring::monic;
use crate::algebra::kinds::Quotient;
use crate::algebra::polynomials::resultant;
use crate::algebra::{Element, Member, Ring, dense};
use crate::runtime::{Args, Iter, NativeType, Result, Value, builtins, help};

pub struct Quotients;

static QUOTIENT_RING: NativeType =
    NativeType::new("PolynomialQuotientRing").base(&RING).methods(&[RING_METHODS]).help(help! {
        /// The polynomials in one variable modulo one of them.
        ///
        /// sbx: P.<t> = GF(2)[]
        /// sbx: P.quotient(t^4 + 1, 'u')
        /// Univariate Quotient Polynomial Ring in u over Finite Field of size 2 with modulus t^4 + 1
    });
static CLASS: NativeType = NativeType::new("PolynomialQuotientRingElement")
    .base(&ELEMENT)
    .methods(&[METHODS, substitution::METHODS])
    .help(help! {
        /// The class of a polynomial in one variable, modulo another.
        ///
        /// sbx: P.<t> = GF(2)[]
        /// sbx: P.quotient(t^4 + 1, 'u').gen()^5
        /// u
    });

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

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Member, args: Args) -> Result<Option<Value>> {
        Polynomials.call(this, args)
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
    #[name("lift", "polynomial")]
    fn lift(this: Class) -> Member {
        this.kind().cover().member(this.element.clone())
    }

    /// The matrix whose rows are the products with the powers of the generator.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1').gen().matrix().list()
    /// [0, 1, -1, 0]
    fn matrix(this: Class) -> Result<Value> {
        scripted("multiplication_matrix", &[this.0.into()])
    }

    /// The trace of the multiplication by this element.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1')([3, 4]).trace()
    /// 6
    fn trace(this: Class) -> Result<Value> {
        scripted("class_trace", &[this.0.into()])
    }

    /// The determinant of the multiplication by this element.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1')([3, 4]).norm()
    /// 25
    fn norm(this: Class) -> Result<Member> {
        let (cover, modulus) = (this.kind().cover(), this.kind().modulus());
        Ok(base_of(cover).member(resultant(cover, &monic(cover, modulus)?, &this.element)?))
    }

    /// The characteristic polynomial of the multiplication by this element.
    ///
    /// sbx: ZZ['x'].quotient('x^2 + 1')([3, 4]).charpoly('t')
    /// t^2 - 6*t + 25
    fn charpoly(this: Class, #[default("x")] var: &str) -> Result<Member> {
        let cover = this.kind().cover();
        let ring = base_of(cover).polynomials(var)?;
        let outer = ring.polynomials("y")?;
        let widened = |it: &Element| dense::map(it.coefficients(), |coefficient| ring.embed(coefficient.clone()));
        let difference = outer.subtract(&outer.embed(ring.generator(0)?)?, &widened(&this.element)?)?;
        Ok(ring.member(resultant(&outer, &widened(&monic(cover, this.kind().modulus())?)?, &difference)?))
    }

    /// The monic polynomial of least degree, over a field of coefficients, that has this element as a root.
    ///
    /// sbx: (GF(2)['x'].quotient('x^4 + x + 1').gen()^5).minpoly()
    /// x^2 + x + 1
    #[name("minpoly", "minimal_polynomial")]
    fn minpoly(this: Class) -> Result<Value> {
        scripted("class_minimal_polynomial", &[this.0.into()])
    }

    /// The least positive exponent that gives one, for coefficients in a finite field.
    ///
    /// sbx: GF(2)['x'].quotient('x^4 + x^2 + 1').gen().multiplicative_order()
    /// 6
    fn multiplicative_order(this: Class) -> Result<Value> {
        scripted("class_order", &[this.0.into()])
    }
);
