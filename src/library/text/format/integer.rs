//! Formatting integers.

use dashu_base::{Signed, UnsignedAbs};

use super::spec::Spec;
use super::unknown_code;
use crate::control::integers;
use crate::library::text::string::character;
use crate::runtime::{Result, Value, error, fail};

/// As `format` does.
pub fn write(out: &mut String, integer: &Value, spec: &Spec) -> Result<()> {
    match spec.code {
        Some(code) if !"bcdnoxX".contains(code) => {
            Err(unknown_code(code, if matches!(integer, Value::Bool(_)) { "bool" } else { "int" }))
        }
        _ if spec.precision.is_some() => fail!(ValueError, "Precision not allowed in integer format specifier"),
        _ if spec.no_negative_zero => {
            fail!(ValueError, "Negative zero coercion (z) not allowed in integer format specifier")
        }
        Some('c') if spec.sign.is_some() => fail!(ValueError, "Sign not allowed with integer format specifier 'c'"),
        Some('c') if spec.alternate => {
            fail!(ValueError, "Alternate form (#) not allowed with integer format specifier 'c'")
        }
        Some('c') => spec.write_number(out, false, "", "", &to_character(integer)?.to_string()),
        _ => write_digits(out, integer, spec),
    }
}

pub fn to_character(integer: &Value) -> Result<char> {
    character(integer.extract("a character's code")?)
        .map_err(|_| error!(OverflowError, "%c arg not in range(0x110000)"))
}

/// The precision is the least number of digits, as for `%`.
pub fn write_digits(out: &mut String, integer: &Value, spec: &Spec) -> Result<()> {
    let (radix, prefix) = match spec.code {
        Some('b') => (2, "0b"),
        Some('o') => (8, "0o"),
        Some('x') => (16, "0x"),
        Some('X') => (16, "0X"),
        _ => (10, ""),
    };
    let (mut buffer, mut long) = ([0; 64], String::new());
    let (negative, digits) = if let Value::Int(small, _) = integer {
        let start = fill_from_the_right(&mut buffer, small.unsigned_abs(), radix);
        (*small < 0, &mut buffer[start..])
    } else {
        let big = integer.as_big().unwrap_or_default();
        let negative = big.is_negative();
        long = integers::text(&big.unsigned_abs().into(), radix)?;
        (negative, &mut buffer[..0])
    };
    let digits = if long.is_empty() { str::from_utf8_mut(digits).unwrap_or_default() } else { long.as_mut_str() };
    if spec.code == Some('X') {
        digits.make_ascii_uppercase();
    }
    let extended = spec.precision.map(|least| "0".repeat(least.saturating_sub(digits.len())) + digits);
    spec.write_number(
        out,
        negative,
        if spec.alternate { prefix } else { "" },
        extended.as_deref().unwrap_or(digits),
        "",
    )
}

/// Returns where the digits start. The radix is ten or a power of two, so no division is left to the processor.
fn fill_from_the_right(buffer: &mut [u8; 64], mut number: u64, radix: u32) -> usize {
    let mut start = buffer.len();
    loop {
        let digit;
        (number, digit) = if radix == 10 {
            (number / 10, number % 10)
        } else {
            (number >> radix.ilog2(), number & u64::from(radix - 1))
        };
        start -= 1;
        buffer[start] = b"0123456789abcdef"[digit as usize];
        if number == 0 {
            return start;
        }
    }
}
