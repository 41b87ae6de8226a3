//! The values of number and string literals.

use dashu_int::IBig;

use super::prompts::MASK;
use super::tree::ExprKind;
use super::{Dialect, Span, SyntaxError};

/// The digits of a number without their underscores and suffix, and whose number the suffix makes it.
fn digits_of(written: &str, dialect: Dialect) -> (String, Dialect) {
    let digits = written.trim_end_matches(['r', 'R', 'l', 'L']);
    (digits.replace('_', ""), if digits.len() < written.len() { Dialect::Python } else { dialect })
}

fn not_a_number(written: &str, span: Span) -> SyntaxError {
    SyntaxError::new(format!("'{written}' is not a number"), span)
}

pub fn integer(written: &str, dialect: Dialect, span: Span) -> Result<ExprKind, SyntaxError> {
    let (digits, owner) = digits_of(written, dialect);
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', b'o' | b'O', ..] => (8, &digits[2..]),
        [b'0', b'b' | b'B', ..] => (2, &digits[2..]),
        // Sage reads these as decimal. Of the Pythons only 2 reads them, as octal.
        [b'0', rest @ ..] if owner == Dialect::Python && rest.iter().any(|&digit| digit != b'0') => {
            if digits.contains(['8', '9']) {
                return Err(SyntaxError::new("a decimal number cannot begin with 0", span));
            }
            (8, &digits[..])
        }
        _ => (10, &digits[..]),
    };
    let value = IBig::from_str_radix(digits, radix).map_err(|_| not_a_number(written, span))?;
    Ok(ExprKind::Int(value, owner))
}

pub fn float(written: &str, dialect: Dialect, span: Span) -> Result<ExprKind, SyntaxError> {
    let (digits, owner) = digits_of(written, dialect);
    Ok(ExprKind::Float(digits.parse().map_err(|_| not_a_number(written, span))?, owner))
}

/// How the characters between a literal's quotes are read.
#[derive(Clone, Copy)]
pub struct Style {
    pub raw: bool,
    pub bytes: bool,
}

/// The style of the string literal at `span`, and the span between its quotes.
pub fn unquote(text: &str, span: Span) -> (Style, Span) {
    let written = &text[span.bytes()];
    let quoted = written.trim_start_matches(char::is_alphabetic);
    let prefix = &written[..written.len() - quoted.len()];
    let quote = if quoted.starts_with("'''") || quoted.starts_with("\"\"\"") { 3 } else { 1 };
    let style = Style { raw: prefix.contains(['r', 'R']), bytes: prefix.contains(['b', 'B']) };
    (style, Span { start: span.start + prefix.len() as u32 + quote, end: span.end - quote })
}

/// The characters at `span` with their escapes replaced. In a bytes literal each stands for one byte.
pub fn unescape(text: &str, span: Span, style: Style) -> Result<String, SyntaxError> {
    let mut rest = &text[span.bytes()];
    if style.bytes && !rest.is_ascii() {
        return Err(SyntaxError::new("a bytes literal can hold only ASCII characters", span)
            .hint("write other bytes as \\xNN, or call .encode() on a string"));
    }
    let mut value = String::with_capacity(rest.len());
    while let Some(at) = rest.find(|character| matches!(character, '\r' | MASK) || (character == '\\' && !style.raw)) {
        value.push_str(&rest[..at]);
        rest = &rest[at..];
        let start = span.end as usize - rest.len();
        let (character, length) =
            escape(rest, style).map_err(|message| SyntaxError::new(message, Span::between(start, start + 2)))?;
        value.extend(character);
        rest = &rest[length..];
    }
    value.push_str(rest);
    Ok(value)
}

/// What the escape or line end at the start of `text` stands for, and its length.
fn escape(text: &str, style: Style) -> Result<(Option<char>, usize), String> {
    let (character, length) = match text.as_bytes() {
        [0, ..] => return Ok((None, 1)),
        [b'\r', b'\n', ..] => ('\n', 2),
        [b'\r', ..] => ('\n', 1),
        [_, b'\r', b'\n', ..] => return Ok((None, 3)),
        [_, b'\r' | b'\n', ..] => return Ok((None, 2)),
        [_, same @ (b'\\' | b'\'' | b'"'), ..] => (char::from(*same), 2),
        [_, b'a', ..] => ('\x07', 2),
        [_, b'b', ..] => ('\x08', 2),
        [_, b'f', ..] => ('\x0c', 2),
        [_, b'n', ..] => ('\n', 2),
        [_, b'r', ..] => ('\r', 2),
        [_, b't', ..] => ('\t', 2),
        [_, b'v', ..] => ('\x0b', 2),
        [_, b'0'..=b'7', ..] => {
            let digits = text[1..].chars().take(3).map_while(|digit| digit.to_digit(8));
            let (code, length) = digits.fold((0, 1), |(code, length), digit| (code * 8 + digit, length + 1));
            return Ok((char::from_u32(if style.bytes { code % 256 } else { code }), length));
        }
        [_, b'x', ..] => hexadecimal(text, 2)?,
        [_, b'u', ..] if !style.bytes => hexadecimal(text, 4)?,
        [_, b'U', ..] if !style.bytes => hexadecimal(text, 8)?,
        [_, b'N', ..] if !style.bytes => {
            return Err("sbx has no table of character names for \\N; write the character, or \\u and its code".into());
        }
        _ => ('\\', 1),
    };
    Ok((Some(character), length))
}

fn hexadecimal(text: &str, count: usize) -> Result<(char, usize), String> {
    let digits = text.get(2..2 + count).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let digits = digits.ok_or_else(|| format!("expected {count} hexadecimal digits after {}", &text[..2]))?;
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    Ok((character.ok_or_else(|| format!("there is no character {}", &text[..2 + count]))?, 2 + count))
}
