//! `float` and `RealNumber`.

use super::common;
use super::convert::{to_float, to_fraction, to_number};
use super::precision::{DOUBLE, Rounded, approximate};
use super::rational::simplest_fraction;
use super::real_field::RealField;
use super::rounding::{Direction, to_whole};
use crate::runtime::number::real_repr;
use crate::runtime::{BinaryOp, Given, Kind, NativeType, Result, Value, builtins};

pub static FLOAT: NativeType =
    NativeType::new("float").constructor(NEW_FLOAT).methods(&[common::METHODS, METHODS, super::hexadecimal::METHODS]);
pub static REAL: NativeType = NativeType::new("RealNumber").constructor(NEW_REAL).methods(&[
    common::METHODS,
    METHODS,
    crate::library::saving::METHODS,
]);

/// The value of a function at `argument`: Python's float for Python's float, and otherwise Sage's real.
pub(super) fn like(argument: &Value, result: f64) -> Value {
    match (argument.plain(), argument.downcast::<Rounded>()) {
        (Value::Float(_, Kind::Python), _) => Value::float(result),
        (_, Some(coarse)) if coarse.precision < DOUBLE => {
            approximate(&Value::real(result), coarse.precision).unwrap_or(Value::real(result))
        }
        _ => Value::real(result),
    }
}

builtins!(
    static NEW_FLOAT: Builtins;

    /// Python's floating-point number, from a number or a string.
    ///
    /// sbx: float(1/4), float('1e-7')
    /// (0.25, 1e-07)
    fn float(x: Given) -> Result<Value> {
        x.0.map_or(Ok(0.0), to_float).map(Value::float)
    }
);

builtins!(
    static NEW_REAL: Builtins;

    /// Sage's real number of 53 bits, from a number or a string.
    ///
    /// sbx: RealNumber('1.5')
    /// 1.50000000000000
    #[name("RealNumber")]
    fn real_number(x: &Value) -> Result<Value> {
        RealField::Bits(DOUBLE).convert(x)
    }
);

builtins!(
    static METHODS: Builtins;

    /// The fractional part, which has the number's sign.
    ///
    /// sbx: (2.75).frac()
    /// 0.750000000000000
    fn frac(this: &Value) -> Result<Value> {
        this.binary(BinaryOp::Sub, &to_whole(this, Direction::TowardZero, Kind::Python)?)
    }

    /// The numerator and the denominator of the exact value.
    ///
    /// sbx: float(0.75).as_integer_ratio()
    /// (3, 4)
    fn as_integer_ratio(this: &Value) -> Result<(Value, Value)> {
        let (numerator, denominator) = to_fraction(this)?.into_parts();
        Ok((Value::big(numerator, this.kind()), Value::big(denominator.into(), this.kind())))
    }

    /// The exact value.
    ///
    /// sbx: (2.75).exact_rational()
    /// 11/4
    fn exact_rational(this: &Value) -> Result<Value> {
        to_fraction(this).map(Value::from)
    }

    /// The simplest fraction that rounds to the number.
    ///
    /// sbx: 0.1.simplest_rational()
    /// 1/10
    fn simplest_rational(this: f64) -> Result<Value> {
        simplest_fraction(this).map(Value::from)
    }

    /// The bits in the mantissa.
    ///
    /// sbx: (2.75).prec()
    /// 53
    #[name("precision", "prec")]
    fn precision(this: &Value) -> Value {
        Value::integer(this.downcast::<Rounded>().map_or(DOUBLE, |it| it.precision))
    }

    /// The number in decimal, by default with enough digits to read it back.
    ///
    /// sbx: (2.75).str()
    /// '2.7500000000000000'
    #[name("str")]
    fn to_text(this: &Value, digits: Option<usize>) -> Result<String> {
        match this.plain() {
            Value::Float(number, _) => Ok(real_repr(*number, digits.filter(|&it| it > 0).unwrap_or(17).min(1100))),
            _ => common::numerical_approx(this, None, digits.or(Some(15)))?.repr(),
        }
    }

    /// Whether this is the float that is not a number.
    ///
    /// sbx: (2.75).is_NaN()
    /// False
    #[name("is_NaN")]
    fn is_nan(this: &Value) -> bool {
        matches!(this.plain(), Value::Float(number, _) if number.is_nan())
    }

    /// Whether the number is infinite, with either sign.
    ///
    /// sbx: (2.75).is_infinity()
    /// False
    fn is_infinity(this: &Value) -> Result<bool> {
        Ok(matches!(to_number(this)?, Value::Float(number, _) if number.is_infinite()))
    }
);
