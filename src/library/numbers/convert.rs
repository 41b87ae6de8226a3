//! Making numbers of strings, digits and other values.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::rounding::{Direction, to_whole};
use crate::control;
use crate::control::integers::{self, Cost};
use crate::runtime::number::reserve_bits;
use crate::runtime::{Kind, Result, Value, error, fail};

/// The contents of a string or of bytes.
pub(super) fn text_of(value: &Value) -> Option<String> {
    match value.plain() {
        Value::Str(text) => Some(text.to_string()),
        Value::Bytes(bytes) => Some(String::from_utf8_lossy(&bytes.data.borrow()).into_owned()),
        _ => None,
    }
}

/// The integer, rational or float that the value is or stands for.
pub fn as_number(value: &Value) -> Result<Option<Value>> {
    match value.plain() {
        plain if plain.is_number() => Ok(Some(plain.clone())),
        Value::Native(object) => object.to_number(),
        _ => value.as_index()?.map_or_else(|| Ok(value.as_float()?.map(Value::float)), |whole| Ok(Some(whole))),
    }
}

pub fn to_number(value: &Value) -> Result<Value> {
    as_number(value)?.ok_or_else(|| error!(TypeError, "must be real number, not {}", value.type_name()))
}

/// The exact value of a finite number, floats included.
pub(super) fn to_fraction(value: &Value) -> Result<RBig> {
    match to_number(value)? {
        Value::Float(number, _) if number.is_nan() => fail!(ValueError, "cannot convert float NaN to integer"),
        Value::Float(number, _) => {
            RBig::try_from(number).map_err(|_| error!(OverflowError, "cannot convert float infinity to integer"))
        }
        exact => Ok(exact.as_rational().unwrap_or_default()),
    }
}

/// `None` unless every underscore stands between two digits.
fn without_underscores(text: &str, radix: u32) -> Option<String> {
    let is_digit = |character: char| character.is_digit(radix);
    let separates = |(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    text.match_indices('_').all(separates).then(|| text.replace('_', ""))
}

/// With base 0 a prefix decides, and otherwise the base is ten.
fn parse_integer(text: &str, base: i64) -> Result<Option<IBig>> {
    if base != 0 && !(2..=36).contains(&base) {
        fail!(ValueError, "base must be >= 2 and <= 36, or 0");
    }
    let text = text.trim().to_ascii_lowercase();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(|(prefix, radix)| {
        let rest = unsigned.strip_prefix(prefix).filter(|_| base == 0 || base == i64::from(radix))?;
        Some((rest.strip_prefix('_').unwrap_or(rest), radix))
    });
    let (digits, radix) = prefixed.unwrap_or((unsigned, if base == 0 { 10 } else { base as u32 }));
    reserve_bits(digits.len() * radix.ilog2() as usize)?;
    let digits = without_underscores(digits, radix).filter(|digits| !digits.starts_with('+'));
    let Some(digits) = digits else { return Ok(None) };
    let cost = Cost::Halving(if radix.is_power_of_two() { 0 } else { digits.len() * radix.ilog2() as usize });
    let magnitude = cost.run("reading digits", || UBig::from_str_radix(&digits, radix).ok())?.map(IBig::from);
    Ok(magnitude.map(|magnitude| if text.starts_with('-') { -magnitude } else { magnitude }))
}

/// Least significant first. Halving keeps long lists fast.
fn from_digits(digits: &[Value], base: &IBig) -> Result<IBig> {
    control::check()?;
    if digits.len() <= 64 {
        let append = |high: IBig, digit| Ok(high * base + to_integer(digit, None)?.extract::<IBig>("a digit")?);
        return digits.iter().rev().try_fold(IBig::ZERO, append);
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    Ok(integers::product(&from_digits(high, base)?, &integers::power(base, low.len())?)? + from_digits(low, base)?)
}

/// `Integer(value, base)`
pub fn to_integer(value: &Value, base: Option<&Value>) -> Result<Value> {
    if value.is_integer() {
        return Ok(value.clone().with_kind(Kind::Sage));
    }
    if let Some(text) = text_of(value) {
        let parsed = parse_integer(&text.replace(' ', ""), base.map_or(Ok(0), |base| base.extract("the base"))?)?;
        return parsed.map(Value::integer).ok_or_else(|| error!(TypeError, "unable to convert '{text}' to an integer"));
    }
    if let Some(base) = base.filter(|_| !value.is_number() && !matches!(value.plain(), Value::Dict(_)))
        && let Some(digits) = value.try_iterate()?
    {
        let (digits, base) = (digits.into_vec()?, base.extract::<IBig>("the base")?);
        reserve_bits(digits.len().saturating_mul(dashu_base::BitTest::bit_len(&base)))?;
        return from_digits(&digits, &base).map(Value::integer);
    }
    match as_number(value)? {
        None if value.is_none() => Ok(Value::integer(0)),
        None => fail!(TypeError, "unable to coerce <class '{}'> to an integer", value.type_name()),
        Some(Value::Rational(it)) if !it.is_int() => fail!(TypeError, "no conversion of this rational to integer"),
        Some(Value::Float(number, _)) if number.fract() != 0.0 => {
            fail!(TypeError, "Attempt to coerce non-integral RealNumber to Integer")
        }
        Some(whole) => to_whole(&whole, Direction::TowardZero, Kind::Sage),
    }
}

/// `int(value, base)`
pub fn to_int(value: &Value, base: Option<i64>) -> Result<Value> {
    if let (Value::Str(text), radix @ 2..=36) = (value, base.unwrap_or(10))
        && let Ok(number) = i128::from_str_radix(text, radix as u32)
    {
        return Ok(Value::wide(number, Kind::Python));
    }
    if let Some(text) = text_of(value) {
        let base = base.unwrap_or(10);
        // `010` was once octal, so Python reads it only in a base that is given. Sage reads it as ten.
        let unsigned = text.trim().trim_start_matches(['+', '-']);
        let is_padded =
            unsigned.starts_with('0') && unsigned.trim_start_matches(['0', '_']).starts_with(char::is_numeric);
        let Some(parsed) = parse_integer(&text, base)?.filter(|_| base != 0 || !is_padded) else {
            fail!(ValueError, "invalid literal for int() with base {base}: {}", value.repr()?);
        };
        return Ok(Value::big(parsed, Kind::Python));
    }
    if base.is_some() {
        fail!(TypeError, "int() can't convert non-string with explicit base");
    }
    let Some(number) = value.call_special("__int__", &[])?.map_or_else(|| as_number(value), |it| Ok(Some(it)))? else {
        let name = value.type_name();
        fail!(TypeError, "int() argument must be a string, a bytes-like object or a real number, not '{name}'");
    };
    to_whole(&number, Direction::TowardZero, Kind::Python)
}

/// `float(value)`
pub fn to_float(value: &Value) -> Result<f64> {
    if value.downcast::<super::precision::Rounded>().is_some() {
        // A real beyond the doubles becomes infinite, where an integer is refused.
        return Ok(to_fraction(value)?.to_f64().value());
    }
    let Some(text) = text_of(value) else {
        let name = value.type_name();
        let unsuitable = || error!(TypeError, "float() argument must be a string or a real number, not '{name}'");
        return value.as_float()?.ok_or_else(unsuitable);
    };
    match without_underscores(text.trim(), 10).and_then(|text| text.parse().ok()) {
        Some(number) => Ok(number),
        None => fail!(ValueError, "could not convert string to float: {}", value.repr()?),
    }
}
