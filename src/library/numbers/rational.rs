//! `Rational`.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::convert::{as_number, text_of, to_fraction, to_integer};
use super::rounding::scale;
use super::{common, roots};
use crate::runtime::{BinaryOp, Kind, NativeType, Result, Value, builtins, error, fail};

pub static RATIONAL: NativeType = NativeType::new("Rational").constructor(NEW_RATIONAL).methods(&[
    common::METHODS,
    EXACT_METHODS,
    PARTS,
    super::theory::methods::METHODS,
    crate::library::saving::METHODS,
]);

/// Reads `-3/4`, `12` and `1.5e-3`.
pub(super) fn parse_fraction(text: &str) -> Result<Option<RBig>> {
    let text = text.trim();
    if let Some((above, below)) = text.split_once('/') {
        let (Ok(above), Ok(below)) = (above.trim().parse::<IBig>(), below.trim().parse::<IBig>()) else {
            return Ok(None);
        };
        return Ok((!below.is_zero()).then(|| RBig::from_parts_signed(above, below)));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if decimals.starts_with(['+', '-']) {
        return Ok(None);
    }
    let (Ok(digits), Ok(exponent)) = ([whole, decimals].concat().parse::<IBig>(), exponent.parse::<i32>()) else {
        return Ok(None);
    };
    let places = decimals.matches(char::is_numeric).count() as i64;
    Ok(Some(RBig::from(digits) * scale(10, i64::from(exponent) - places)?))
}

pub(super) fn simplest_fraction(number: f64) -> Result<RBig> {
    let exact = to_fraction(&Value::float(number))?;
    if exact.is_int() {
        return Ok(exact);
    }
    let halfway = |neighbour: f64| {
        Ok::<_, crate::runtime::Error>((to_fraction(&Value::float(neighbour))? + &exact) / RBig::from(2))
    };
    Ok(RBig::simplest_in(halfway(number.next_down())?, halfway(number.next_up())?))
}

/// `Rational(value)`
pub fn to_rational(value: &Value) -> Result<RBig> {
    if let Some(text) = text_of(value) {
        return parse_fraction(&text)?.ok_or_else(|| error!(TypeError, "unable to convert '{text}' to a rational"));
    }
    if let Value::Tuple(pair) = value.plain()
        && let [above, below] = &pair[..]
    {
        return to_fraction(&to_integer(above, None)?.binary(BinaryOp::Div, &to_integer(below, None)?)?);
    }
    match as_number(value)? {
        Some(Value::Float(number, _)) => simplest_fraction(number),
        Some(exact) => to_fraction(&exact),
        None if value.is_none() => Ok(RBig::ZERO),
        None => fail!(TypeError, "unable to convert {} to a rational", value.repr()?),
    }
}

builtins!(
    static NEW_RATIONAL: Builtins;

    /// A fraction, from a number, a string or a pair. A float gives the simplest fraction that rounds to it.
    ///
    /// sbx: Rational('6/8'), Rational((1, 3)), Rational(0.2)
    /// (3/4, 1/3, 1/5)
    #[name("Rational")]
    fn rational(x: Option<&Value>) -> Result<RBig> {
        x.map_or(Ok(RBig::ZERO), to_rational)
    }
);

builtins!(
    pub static PARTS: Builtins;

    /// The numerator in lowest terms.
    ///
    /// sbx: (-6/8).numerator()
    /// -3
    #[name("numerator", "numer")]
    fn numerator(this: &Value) -> Result<Value> {
        Ok(Value::integer(to_fraction(this)?.into_parts().0))
    }

    /// The denominator in lowest terms, which is positive.
    ///
    /// sbx: int(20).denominator
    /// 1
    #[name("denominator", "denom")]
    fn denominator(this: &Value) -> Result<Value> {
        Ok(Value::integer(to_fraction(this)?.into_parts().1))
    }
);

builtins!(
    pub static EXACT_METHODS: Builtins;

    /// The numerator and the denominator.
    ///
    /// sbx: 20.as_integer_ratio()
    /// (20, 1)
    fn as_integer_ratio(this: &Value) -> Result<(Value, Value)> {
        let kind: Kind = this.kind();
        Ok((numerator(this)?.with_kind(kind), denominator(this)?.with_kind(kind)))
    }

    /// The larger of the numerator's magnitude and the denominator.
    ///
    /// sbx: 20.height()
    /// 20
    fn height(this: &Value) -> Result<Value> {
        let (numerator, denominator) = to_fraction(this)?.into_parts();
        Ok(Value::integer(numerator.unsigned_abs().max(denominator)))
    }

    /// Whether the number is the square of a rational.
    ///
    /// sbx: 49.is_square(), (4/9).is_square(), 8.is_square()
    /// (True, True, False)
    fn is_square(this: &Value) -> Result<bool> {
        Ok(roots::exact_square_root(&to_fraction(this)?)?.is_some())
    }

    /// The quotient and the remainder.
    ///
    /// sbx: (-7).quo_rem(2)
    /// (-4, 1)
    fn quo_rem(this: &Value, other: &Value) -> Result<(Value, Value)> {
        super::functions::quotient_and_remainder(this, other)
    }
);
