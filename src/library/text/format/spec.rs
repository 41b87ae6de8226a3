//! A format specification, and the padding that it asks for.

use crate::control;
use crate::runtime::{Result, Value, error, fail};

#[derive(Clone, Copy, Default)]
pub struct Spec {
    pub fill: Option<char>,
    pub align: Option<char>,
    pub sign: Option<char>,
    pub no_negative_zero: bool,
    pub alternate: bool,
    /// A `0` before the width.
    pub zero: bool,
    pub width: usize,
    pub grouping: Option<char>,
    pub precision: Option<usize>,
    pub code: Option<char>,
}

/// Takes the next character off `rest`, if it is one of `choices`, which are ASCII.
#[inline]
pub fn take(rest: &mut &str, choices: &[u8]) -> Option<char> {
    let first = *rest.as_bytes().first().filter(|first| choices.iter().any(|choice| choice == *first))?;
    *rest = &rest[1..];
    Some(first.into())
}

/// Takes a width or a precision off `rest`, and makes sure that so much text would fit in memory.
#[inline]
pub fn take_size(rest: &mut &str) -> Result<Option<usize>> {
    let digits;
    (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    if digits.is_empty() {
        return Ok(None);
    }
    let size: i64 = digits.parse().map_err(|_| error!(ValueError, "Too many decimal digits in format string"))?;
    control::reserve::<char>(size as usize)?;
    Ok(Some(size as usize))
}

pub fn repeat(out: &mut String, character: char, count: usize) {
    out.extend(std::iter::repeat_n(character, count));
}

impl Spec {
    pub fn parse(text: &str, subject: &Value) -> Result<Spec> {
        let (mut spec, mut rest) = (Spec::default(), text);
        let mut characters = text.chars();
        if let (fill @ Some(_), align @ Some('<' | '>' | '^' | '=')) = (characters.next(), characters.next()) {
            (spec.fill, spec.align, rest) = (fill, align, characters.as_str());
        } else {
            spec.align = take(&mut rest, b"<>^=");
        }
        spec.sign = take(&mut rest, b"+- ");
        spec.no_negative_zero = take(&mut rest, b"z").is_some();
        spec.alternate = take(&mut rest, b"#").is_some();
        spec.zero = take(&mut rest, b"0").is_some();
        spec.width = take_size(&mut rest)?.unwrap_or(0);
        spec.grouping = take(&mut rest, b",_");
        if take(&mut rest, b".").is_some() {
            let missing = || error!(ValueError, "Format specifier missing precision");
            spec.precision = Some(take_size(&mut rest)?.ok_or_else(missing)?);
        }
        let mut characters = rest.chars();
        spec.code = characters.next();
        if characters.next().is_some() {
            fail!(ValueError, "Invalid format specifier '{text}' for object of type '{}'", subject.type_name());
        }
        match (spec.grouping, spec.code) {
            (Some('_'), Some('b' | 'o' | 'x' | 'X')) | (None, _) | (_, None | Some('d')) => Ok(spec),
            (Some(mark), Some(code)) if !spec.wants_float() => {
                fail!(ValueError, "Cannot specify '{mark}' with '{code}'.")
            }
            _ => Ok(spec),
        }
    }

    pub fn wants_float(&self) -> bool {
        matches!(self.code, Some('e' | 'E' | 'f' | 'F' | 'g' | 'G' | '%'))
    }

    fn fill(&self) -> char {
        self.fill.unwrap_or(if self.zero { '0' } else { ' ' })
    }

    /// How much filling goes before and after so many characters.
    fn margins(&self, align: char, length: usize) -> (usize, usize) {
        let missing = self.width.saturating_sub(length);
        match align {
            '<' => (0, missing),
            '^' => (missing / 2, missing - missing / 2),
            _ => (missing, 0),
        }
    }

    /// Cuts the text to the precision, and pads it.
    pub fn write_text(&self, out: &mut String, text: &str) -> Result<()> {
        let text =
            self.precision.and_then(|count| text.char_indices().nth(count)).map_or(text, |(end, _)| &text[..end]);
        let (before, after) = self.margins(self.align.unwrap_or('<'), text.chars().take(self.width).count());
        control::reserve::<u8>(text.len())?;
        repeat(out, self.fill(), before);
        out.push_str(text);
        repeat(out, self.fill(), after);
        Ok(())
    }

    /// Writes the sign, a `prefix` such as `0x`, the `digits` in their groups and whatever follows them.
    pub fn write_number(&self, out: &mut String, negative: bool, prefix: &str, digits: &str, tail: &str) -> Result<()> {
        let sign = if negative { Some('-') } else { self.sign.filter(|&sign| sign != '-') };
        let align = self.align.unwrap_or(if self.zero { '=' } else { '>' });
        let others = usize::from(sign.is_some()) + prefix.len() + tail.chars().count();
        let grouped = self.grouping.filter(|_| !digits.is_empty()).map(|mark| {
            let least = if align == '=' && self.fill() == '0' { self.width.saturating_sub(others) } else { 0 };
            in_groups(digits, mark, if matches!(self.code, Some('b' | 'o' | 'x' | 'X')) { 4 } else { 3 }, least)
        });
        let digits = grouped.as_deref().unwrap_or(digits);
        let (before, after) = self.margins(align, others + digits.len());
        let inside = if align == '=' { before } else { 0 };
        control::reserve::<u8>(digits.len())?;
        out.reserve(before + others + digits.len() + after);
        repeat(out, self.fill(), before - inside);
        out.extend(sign);
        out.push_str(prefix);
        repeat(out, self.fill(), inside);
        out.push_str(digits);
        out.push_str(tail);
        repeat(out, self.fill(), after);
        Ok(())
    }

    /// Writes a magnitude such as `1234.5e+06`.
    pub fn write_decimal(&self, out: &mut String, negative: bool, text: &str) -> Result<()> {
        let is_zero = || text.starts_with('0') && !text.contains(|it| matches!(it, '1'..='9'));
        let (digits, tail) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        self.write_number(out, negative && !(self.no_negative_zero && is_zero()), "", digits, tail)
    }
}

/// Leading zeros, grouped too, bring the result to `least` characters.
fn in_groups(digits: &str, mark: char, size: usize, least: usize) -> String {
    let count = digits.len().max(least - least.saturating_sub(1) / (size + 1));
    let mut grouped = String::new();
    for (index, digit) in std::iter::repeat_n('0', count - digits.len()).chain(digits.chars()).enumerate() {
        if index > 0 && (count - index).is_multiple_of(size) {
            grouped.push(mark);
        }
        grouped.push(digit);
    }
    grouped
}
