//! Arithmetic on floats, and their printed forms.

use crate::runtime::host::host;
use crate::runtime::{BinaryOp, Kind, Result, Value, fail};

fn is_real(value: &Value) -> bool {
    matches!(value, Value::Float(_, Kind::Sage))
}

pub(super) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let result = in_doubles(op, left, right);
    let out_of_range = match &result {
        Ok(Some(Value::Float(number, _))) => !number.is_normal() && left.truth()? && right.truth()?,
        other => other.is_err(),
    };
    if out_of_range
        && (is_real(left) || is_real(right))
        && let Some(wide) = (host().beyond_doubles)(op, left, right)?
    {
        return Ok(Some(wide));
    }
    result
}

fn in_doubles(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let (Some(a), Some(b)) = (left.as_float()?, right.as_float()?) else { return Ok(None) };
    // Sage's integers do not turn a Python float into one of Sage's.
    let kind = if is_real(left) || is_real(right) { Kind::Sage } else { Kind::Python };
    let result = match op {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        BinaryOp::Div if b != 0.0 || kind == Kind::Sage => a / b,
        // Sage's reals leave the remainder of least magnitude.
        BinaryOp::Mod if kind == Kind::Sage => libm::remainder(a, b),
        BinaryOp::Div | BinaryOp::FloorDiv | BinaryOp::Mod if b == 0.0 => {
            fail!(ZeroDivisionError, "float division by zero")
        }
        BinaryOp::FloorDiv => floor_quotient(a, b),
        BinaryOp::Shl | BinaryOp::Shr if is_real(left) && right.is_integer() => {
            libm::ldexp(a, if op == BinaryOp::Shl { b } else { -b } as i32)
        }
        BinaryOp::Mod => remainder(a, b),
        BinaryOp::Pow if kind == Kind::Python && a == 0.0 && b < 0.0 => {
            fail!(ZeroDivisionError, "0.0 cannot be raised to a negative power")
        }
        BinaryOp::Pow => {
            let result = power(a, b)?;
            if kind == Kind::Python && result.is_infinite() && a.is_finite() && b.is_finite() {
                fail!(OverflowError, "the result is too large for a float");
            }
            result
        }
        _ => return Ok(None),
    };
    Ok(Some(Value::Float(result, kind)))
}

/// The quotient that goes with [`remainder`].
fn floor_quotient(dividend: f64, divisor: f64) -> f64 {
    let rest = dividend % divisor;
    let overshoots = rest != 0.0 && (rest < 0.0) != (divisor < 0.0);
    let nearly_whole = (dividend - rest) / divisor - f64::from(u8::from(overshoots));
    let below = nearly_whole.floor();
    (if nearly_whole - below > 0.5 { below + 1.0 } else { below }).copysign(dividend / divisor)
}

/// It has the divisor's sign.
fn remainder(dividend: f64, divisor: f64) -> f64 {
    match dividend % divisor {
        0.0 => 0f64.copysign(divisor),
        rest if (rest < 0.0) != (divisor < 0.0) => rest + divisor,
        rest => rest,
    }
}

pub(super) fn power(base: f64, exponent: f64) -> Result<f64> {
    if base < 0.0 && exponent.is_finite() && exponent.fract() != 0.0 {
        fail!(ValueError, "a fractional power of a negative number is complex, and sbx has no complex numbers");
    }
    Ok(base.powf(exponent))
}

/// The digits and the decimal exponent in Rust's `{:e}` form of a magnitude.
fn decompose(scientific: &str) -> (String, i32) {
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

fn with_point(digits: &str, exponent: i32) -> String {
    let Ok(whole) = usize::try_from(exponent).map(|exponent| exponent + 1) else {
        return format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize));
    };
    let padded = format!("{digits:0<whole$}");
    format!("{}.{}", &padded[..whole], &padded[whole..])
}

/// As Python prints a float: the shortest digits that read back.
pub fn float_repr(number: f64) -> String {
    if !number.is_finite() {
        return number.to_string().to_lowercase();
    }
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let (mut digits, mut exponent) = decompose(&format!("{:e}", number.abs()));
    // Between two equally near forms Python takes the even one, as only Rust's fixed precision does.
    let nearest = format!("{:.*e}", digits.len() - 1, number.abs());
    if nearest.parse() == Ok(number.abs()) {
        (digits, exponent) = decompose(&nearest);
    }
    if !(-4..16).contains(&exponent) {
        return format!("{sign}{}e{exponent:+03}", with_point(&digits, 0).trim_end_matches('.'));
    }
    let fixed = with_point(&digits, exponent);
    format!("{sign}{fixed}{}", if fixed.ends_with('.') { "0" } else { "" })
}

/// As Sage prints a real number, with this many significant digits (15 for the usual 53 bits).
pub fn real_repr(number: f64, significant: usize) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    if number.is_nan() {
        return "NaN".into();
    } else if number.is_infinite() {
        return format!("{}infinity", if number < 0.0 { "-" } else { "+" });
    } else if number == 0.0 {
        return format!("{sign}0.{}", "0".repeat(significant));
    }
    let (digits, exponent) = decompose(&format!("{:.*e}", significant.max(1) - 1, number.abs()));
    real_layout(number < 0.0, &digits, exponent)
}

/// Sage's form of a real number with these digits, the first of which stands for `10^exponent`.
pub fn real_layout(negative: bool, digits: &str, exponent: i32) -> String {
    let sign = if negative { "-" } else { "" };
    if (-5..6).contains(&exponent) {
        format!("{sign}{}", with_point(digits, exponent))
    } else {
        format!("{sign}{}e{exponent}", with_point(digits, 0))
    }
}
