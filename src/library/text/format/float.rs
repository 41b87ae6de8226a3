//! Formatting Python's floats.

use super::spec::{Spec, repeat};
use super::unknown_code;
use crate::runtime::Result;
use crate::runtime::number::float_repr;

/// Beyond so many places every float has only zeros, and Rust refuses very large precisions.
const EXACT_PLACES: usize = 1100;

pub fn write(out: &mut String, number: f64, spec: &Spec) -> Result<()> {
    if let Some(code) = spec.code.filter(|&code| code != 'n' && !spec.wants_float()) {
        return Err(unknown_code(code, "float"));
    }
    let percent = spec.code == Some('%');
    let magnitude = if percent { number.abs() * 100.0 } else { number.abs() };
    let mut text = if magnitude.is_finite() { finite(magnitude, spec) } else { float_repr(magnitude) };
    text.extend(percent.then_some('%'));
    if matches!(spec.code, Some('E' | 'F' | 'G')) {
        text.make_ascii_uppercase();
    }
    spec.write_decimal(out, number.is_sign_negative() && !number.is_nan(), &text)
}

fn finite(magnitude: f64, spec: &Spec) -> String {
    let precision = spec.precision.unwrap_or(6);
    let (mut text, exponent) = match spec.code {
        Some('f' | 'F' | '%') => (fixed(magnitude, precision), None),
        Some('e' | 'E') => {
            let (mantissa, exponent) = scientific(magnitude, precision);
            (mantissa, Some(exponent))
        }
        None if spec.precision.is_none() => split_exponent(&float_repr(magnitude)),
        _ => general(magnitude, precision.max(1), spec),
    };
    if spec.alternate && !text.contains('.') {
        text.push('.');
    }
    text.extend(exponent.map(|exponent| format!("e{exponent:+03}")));
    text
}

pub fn split_exponent(text: &str) -> (String, Option<i64>) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, ""));
    (mantissa.to_owned(), exponent.parse().ok())
}

fn fixed(magnitude: f64, places: usize) -> String {
    let mut text = format!("{magnitude:.*}", places.min(EXACT_PLACES));
    repeat(&mut text, '0', places.saturating_sub(EXACT_PLACES));
    text
}

fn scientific(magnitude: f64, places: usize) -> (String, i64) {
    let (mut mantissa, exponent) = split_exponent(&format!("{magnitude:.*e}", places.min(EXACT_PLACES)));
    repeat(&mut mantissa, '0', places.saturating_sub(EXACT_PLACES));
    (mantissa, exponent.unwrap_or(0))
}

/// The type `g`; or no type, which keeps a digit after the point and so turns to an exponent sooner.
fn general(magnitude: f64, significant: usize, spec: &Spec) -> (String, Option<i64>) {
    let (mantissa, exponent) = scientific(magnitude, significant - 1);
    let places = significant as i64 - 1 - exponent;
    let plain = exponent >= -4 && places >= i64::from(spec.code.is_none());
    let mut text = if plain { fixed(magnitude, places as usize) } else { mantissa };
    if !spec.alternate && text.contains('.') {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    if plain && spec.code.is_none() && !text.contains('.') {
        text.push_str(".0");
    }
    (text, (!plain).then_some(exponent))
}
