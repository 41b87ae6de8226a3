//! `ZZ` and `QQ`. Their elements are the runtime's own numbers.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::ring_methods::random_generator;
use super::{Behaviour, ELEMENT, RING, convert};
use crate::algebra::kinds::{Integers, Rationals};
use crate::algebra::{Element, Member, Ring};
use crate::control;
use crate::runtime::{Args, NativeType, Result, Value, builtins, fail};

pub struct Numbers;

static INTEGERS: NativeType = NativeType::new("IntegerRing_class").base(&RING).methods(&[INTEGER_METHODS]);
static RATIONALS: NativeType = NativeType::new("RationalField").base(&RING);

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
        match value.as_str() {
            Some(text) if ring.is::<Integers>() => Ok(Some(Element::Integer(parse(text, 0)?))),
            _ => value.as_index()?.map(|integer| convert(ring, &integer)).transpose(),
        }
    }

    fn construct_with_options(&self, ring: &Ring, args: Args) -> Result<Option<Value>> {
        ring.is::<Integers>().then(|| WITH_BASE[0].call(args)).transpose()
    }
}

/// A base of 0 is read from the prefix, and is 10 without one.
fn parse(text: &str, base: u32) -> Result<IBig> {
    let trimmed = text.trim().to_ascii_lowercase();
    let unsigned = trimmed.strip_prefix(['-', '+']).unwrap_or(&trimmed).trim_start();
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(|(prefix, radix)| {
        unsigned.strip_prefix(prefix).filter(|_| base == 0 || base == radix).map(|digits| (digits, radix))
    });
    let (digits, radix) = prefixed.unwrap_or((unsigned, if base == 0 { 10 } else { base }));
    match UBig::from_str_radix(digits, radix) {
        Ok(magnitude) if trimmed.starts_with('-') => Ok(-magnitude),
        Ok(magnitude) => Ok(magnitude.into()),
        Err(_) => fail!(TypeError, "unable to convert '{text}' to an integer in base {radix}"),
    }
}

/// By halves, which is much faster than Horner's rule on long lists.
fn from_digits(digits: &[IBig], base: &IBig) -> Result<IBig> {
    control::check()?;
    if digits.len() <= 64 {
        return Ok(digits.iter().rev().fold(IBig::ZERO, |total, digit| total * base + digit));
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    Ok(from_digits(low, base)? + from_digits(high, base)? * base.pow(low.len()))
}

builtins!(
    static WITH_BASE: Builtins;

    /// Reads a string in a base, or a list of digits with the lowest first.
    ///
    /// sbx: ZZ('FA', 16), ZZ([0, 1, 1], 2)
    /// (250, 6)
    #[name("ZZ")]
    fn with_base(x: &Value, base: IBig) -> Result<Member> {
        let integer = |value: &Value| convert(&Ring::integers(), value).map(|element| element.integer().clone());
        Ok(Member::integer(match (x.as_str(), x.plain()) {
            (Some(text), _) => match u32::try_from(&base) {
                Ok(base @ (0 | 2..=36)) => parse(text, base)?,
                _ => fail!(ValueError, "the base of a string must be from 2 to 36, not {base}"),
            },
            (_, Value::List(_) | Value::Tuple(_)) if base > IBig::ONE => {
                let digits = x.to_vec()?.iter().map(integer).collect::<Result<Vec<_>>>()?;
                control::reserve::<u8>(digits.len().saturating_mul(base.bit_len()))?;
                from_digits(&digits, &base)?
            }
            (_, Value::List(_) | Value::Tuple(_)) => fail!(ValueError, "the base must be at least 2, not {base}"),
            _ => integer(x)?,
        }))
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
    fn random_element(this: Ring, x: Option<IBig>, y: Option<IBig>) -> Result<Member> {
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
