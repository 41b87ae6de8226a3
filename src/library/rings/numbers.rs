//! `ZZ` and `QQ`. Their elements are the runtime's own numbers.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::ring_methods::random_generator;
use super::{Behaviour, ELEMENT, RING, convert};
use crate::algebra::kinds::{Integers, Rationals};
use crate::algebra::{Element, Member, Ring};
use crate::library::numbers::convert::to_integer;
use crate::library::numbers::rational::to_rational;
use crate::runtime::{Args, BinaryOp, NativeType, Result, Value, builtins, fail, help};

pub struct Numbers;

static INTEGERS: NativeType =
    NativeType::new("IntegerRing_class").base(&RING).methods(&[INTEGER_METHODS]).help(help! {
        /// The ring of the integers, `ZZ`.
        ///
        /// sbx: ZZ('ff', 16)
        /// 255
    });
static RATIONALS: NativeType = NativeType::new("RationalField").base(&RING).methods(&[RATIONAL_METHODS]).help(help! {
    /// The field of the rational numbers, `QQ`.
    ///
    /// sbx: QQ(0.75)
    /// 3/4
});

impl Behaviour for Numbers {
    fn applies_to(&self, ring: &Ring) -> bool {
        ring.is::<Integers>() || ring.is::<Rationals>()
    }

    fn ring_type(&self, ring: &Ring) -> &'static NativeType {
        if ring.is::<Integers>() { &INTEGERS } else { &RATIONALS }
    }

    fn element_type(&self) -> &'static NativeType {
        &ELEMENT
    }

    fn construct(&self, ring: &Ring, value: &Value) -> Result<Option<Element>> {
        let number = if ring.is::<Integers>() { to_integer(value, None)? } else { to_rational(value)?.into() };
        convert(ring, &number).map(Some)
    }

    fn construct_with_options(&self, ring: &Ring, args: Args) -> Result<Option<Value>> {
        ring.is::<Integers>().then(|| WITH_BASE[0].call(args)).transpose()
    }
}

builtins!(
    static WITH_BASE: Builtins;

    /// Reads a string in a base, or a list of digits with the lowest first.
    ///
    /// sbx: ZZ('FA', 16), ZZ([0, 1, 1], 2)
    /// (250, 6)
    #[name("ZZ")]
    fn with_base(x: &Value, base: &Value) -> Result<Value> {
        to_integer(x, Some(base))
    }
);

builtins!(
    pub static GLOBALS: Builtins;

    /// The ring of integers. `ZZ(x)` converts to an integer, and `ZZ(x, base)` reads a string or a list of digits.
    ///
    /// sbx: ZZ('0x5B'), ZZ('FA', 16), ZZ([0, 1, 1], 2)
    /// (91, 250, 6)
    #[name("ZZ")]
    #[kind(Property)]
    fn integers() -> Ring {
        Ring::integers()
    }

    /// The field of rational numbers.
    ///
    /// sbx: QQ('6/4')
    /// 3/2
    #[name("QQ")]
    #[kind(Property)]
    fn rationals() -> Ring {
        Ring::rationals()
    }

    /// The same ring as `ZZ`.
    ///
    /// sbx: IntegerRing()
    /// Integer Ring
    #[name("IntegerRing")]
    fn integer_ring() -> Ring {
        Ring::integers()
    }

    /// The same field as `QQ`.
    ///
    /// sbx: RationalField()
    /// Rational Field
    #[name("RationalField")]
    fn rational_field() -> Ring {
        Ring::rationals()
    }
);

builtins!(
    static INTEGER_METHODS: Builtins;

    /// A uniformly random integer from `range(x)` or `range(x, y)`; without bounds, most often a small one.
    ///
    /// sbx: ZZ.random_element(5, 6)
    /// 5
    fn random_element(this: Ring, x: Option<IBig>, y: Option<IBig>, distribution: Option<&str>) -> Result<Member> {
        let (x, y) = match distribution {
            Some("uniform") if x.is_none() && y.is_none() => (Some(IBig::from(-2)), Some(IBig::from(3))),
            None | Some("uniform") => (x, y),
            Some("1/n") => (None, None),
            Some(other) => fail!(NotImplementedError, "sbx has the distributions 'uniform' and '1/n', not '{other}'"),
        };
        let (low, high) = match (x, y) {
            (Some(low), Some(high)) => (low, high),
            (Some(high), None) | (None, Some(high)) => (IBig::ZERO, high),
            (None, None) => return Ok(this.member(this.random(&mut random_generator())?)),
        };
        if low >= high {
            fail!(TypeError, "there is no integer from {low} up to, and not including, {high}");
        }
        let offsets = Ring::residues((high - &low).unsigned_abs());
        let offset = Ring::integers().convert(&offsets, &offsets.random(&mut random_generator())?)?;
        Ok(Member::integer(low + offset.integer()))
    }

    /// The integers modulo `n`.
    ///
    /// sbx: ZZ.quotient(12)
    /// Ring of integers modulo 12
    #[name("quotient", "quo", "quotient_ring")]
    fn quotient(_this: Ring, n: IBig) -> Ring {
        Ring::residues(n.unsigned_abs())
    }
);

builtins!(
    static RATIONAL_METHODS: Builtins;

    /// A random fraction. With bounds, its numerator and its denominator are uniform up to them.
    ///
    /// sbx: QQ.random_element(1, 1) in (-1, 0, 1)
    /// True
    #[name("random_element")]
    fn random_fraction(this: Ring, num_bound: Option<IBig>, den_bound: Option<IBig>) -> Result<Value> {
        let Some(most) = num_bound.or(den_bound.clone()) else {
            return Ok(this.member(this.random(&mut random_generator())?).into());
        };
        let between =
            |low, high: IBig| random_element(Ring::integers(), Some(low), Some(high + 1u8), None).map(Value::from);
        between(-&most, most.clone())?.binary(BinaryOp::Div, &between(IBig::ONE, den_bound.unwrap_or(most))?)
    }
);
