//! `format`, `str.format` and `%`.

mod float;
mod integer;
mod percent;
mod real;
mod spec;
mod template;

pub use percent::interpolate;
use spec::Spec;
pub use template::fill_template;

use super::codec::escaped;
use crate::runtime::{Error, Kind, Result, Value, error, fail};

/// `format(value, spec)`
pub fn format(value: &Value, spec: &str) -> Result<String> {
    if let Value::Instance(_) = value
        && let Some(result) = value.call_special("__format__", &[spec.into()])?
    {
        return Ok(result.extract::<&str>("the result of __format__")?.to_owned());
    }
    if spec.is_empty() {
        return value.str();
    }
    let (plain, mut out) = (&crate::library::numbers::exact_logarithm::estimated(value.plain()), String::new());
    if !plain.is_number() && !matches!(plain, Value::Str(_) | Value::Native(_)) {
        return Err(unsupported(value));
    }
    let spec = Spec::parse(spec, plain)?;
    match plain {
        Value::Str(text) => write_text(&mut out, text, &spec)?,
        Value::Float(number, Kind::Sage) => real::write(&mut out, *number, &spec)?,
        Value::Float(number, Kind::Python) => float::write(&mut out, *number, &spec)?,
        _ if plain.is_integer() && !spec.wants_float() => integer::write(&mut out, plain, &spec)?,
        _ => write_converted(&mut out, plain, &spec)?,
    }
    Ok(out)
}

/// Rationals and ring elements become what the spec's type asks for.
fn write_converted(out: &mut String, value: &Value, spec: &Spec) -> Result<()> {
    if spec.wants_float() {
        return float::write(out, value.as_float()?.ok_or_else(|| unsupported(value))?, spec);
    }
    match (value.as_index()?, spec.code) {
        (Some(integer), _) if spec.code != Some('s') => integer::write(out, &integer, spec),
        // Cutting the text short, as a precision would, shows another number.
        (_, None | Some('s')) if spec.precision.is_none() => {
            let text = value.str()?;
            match value {
                Value::Rational(_) => {
                    spec.write_number(out, text.starts_with('-'), "", "", text.trim_start_matches('-'))
                }
                _ => write_text(out, &text, spec),
            }
        }
        _ => Err(unsupported(value)),
    }
}

fn write_text(out: &mut String, text: &str, spec: &Spec) -> Result<()> {
    let refused = match spec {
        Spec { code: Some(code), .. } if *code != 's' => return Err(unknown_code(*code, "str")),
        Spec { grouping: Some(mark), .. } => fail!(ValueError, "Cannot specify '{mark}' with 's'."),
        Spec { sign: Some(' '), .. } => "Space",
        Spec { sign: Some(_), .. } => "Sign",
        Spec { no_negative_zero: true, .. } => "Negative zero coercion (z)",
        Spec { alternate: true, .. } => "Alternate form (#)",
        Spec { align: Some('='), .. } => "'=' alignment",
        _ => return spec.write_text(out, text),
    };
    fail!(ValueError, "{refused} not allowed in string format specifier")
}

fn unsupported(value: &Value) -> Error {
    error!(TypeError, "unsupported format string passed to {}.__format__", value.type_name())
}

fn unknown_code(code: char, type_name: &str) -> Error {
    error!(ValueError, "Unknown format code '{code}' for object of type '{type_name}'")
}

/// `ascii(value)`
pub fn ascii_repr(value: &Value) -> Result<String> {
    Ok(value
        .repr()?
        .chars()
        .map(|it| if it.is_ascii() { it.into() } else { escaped(it) })
        .collect::<Vec<String>>()
        .concat())
}
