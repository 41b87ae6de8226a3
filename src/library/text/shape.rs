//! Trimming and padding strings and bytes.

use std::ops::Range;

use super::strand::Strand;
use crate::control;
use crate::runtime::{Result, Value, builtins, fail};

fn trimmed(this: Strand, chars: Option<&Value>, left: bool, right: bool) -> Result<Value> {
    let (data, unwanted) = (this.data(), chars.map(|chars| this.operand(chars)).transpose()?);
    let stays = |(place, character): &(Range<usize>, char)| match &unwanted {
        Some(unwanted) => !unwanted.windows(place.len()).any(|it| *it == data[place.clone()]),
        None => !this.is_space(*character),
    };
    let start = if left { this.characters().find(stays).map_or(data.len(), |(place, _)| place.start) } else { 0 };
    let end = if right { this.characters().rfind(stays).map_or(start, |(place, _)| place.end) } else { data.len() };
    Ok(this.piece(start..end))
}

fn shortfall(this: Strand, width: i64) -> usize {
    usize::try_from(width).unwrap_or(0).saturating_sub(this.length())
}

fn padded(this: Strand, before: usize, after: usize, fill: Option<&Value>) -> Result<Value> {
    let given = fill.map(|fill| this.operand(fill)).transpose()?;
    if fill.map(Value::length).transpose()?.is_some_and(|length| length != 1) {
        fail!(TypeError, "The fill character must be exactly one character long");
    }
    let fill = given.as_deref().unwrap_or(b" ");
    control::reserve::<u8>((before + after).saturating_mul(fill.len()))?;
    Ok(this.like([&fill.repeat(before), &*this.data(), &fill.repeat(after)].concat()))
}

builtins!(
    pub static METHODS: Builtins;

    /// A copy without white space, or without any of `chars`, at both ends.
    ///
    /// sbx: '[0, 1]\n'.strip('[]\n')
    /// '0, 1'
    fn strip(this: Strand, chars: Option<&Value>) -> Result<Value> {
        trimmed(this, chars, true, true)
    }

    /// Like `strip`, at the beginning only.
    ///
    /// sbx: '  key  '.lstrip()
    /// 'key  '
    fn lstrip(this: Strand, chars: Option<&Value>) -> Result<Value> {
        trimmed(this, chars, true, false)
    }

    /// Like `strip`, at the end only.
    ///
    /// sbx: '  key  '.rstrip()
    /// '  key'
    fn rstrip(this: Strand, chars: Option<&Value>) -> Result<Value> {
        trimmed(this, chars, false, true)
    }

    /// A copy filled up to `width` on the right.
    ///
    /// sbx: 'round key'.ljust(11, '*')
    /// 'round key**'
    fn ljust(this: Strand, width: i64, fillchar: Option<&Value>) -> Result<Value> {
        padded(this, 0, shortfall(this, width), fillchar)
    }

    /// A copy filled up to `width` on the left.
    ///
    /// sbx: '63'.rjust(4, '.')
    /// '..63'
    fn rjust(this: Strand, width: i64, fillchar: Option<&Value>) -> Result<Value> {
        padded(this, shortfall(this, width), 0, fillchar)
    }

    /// A copy filled up to `width` on both sides.
    ///
    /// sbx: 'round key'.center(11, '*')
    /// '*round key*'
    fn center(this: Strand, width: i64, fillchar: Option<&Value>) -> Result<Value> {
        let missing = shortfall(this, width);
        let before = missing / 2 + (missing & width as usize & 1);
        padded(this, before, missing - before, fillchar)
    }

    /// A copy filled up to `width` with zeros, which follow any sign.
    ///
    /// sbx: '101'.zfill(8)
    /// '00000101'
    fn zfill(this: Strand, width: i64) -> Result<Value> {
        let (data, missing) = (this.data(), shortfall(this, width));
        control::reserve::<u8>(missing)?;
        let mut result = vec![b'0'; missing + data.len()];
        result[missing..].copy_from_slice(&data);
        if matches!(data.first(), Some(b'+' | b'-')) {
            result.swap(0, missing);
        }
        Ok(this.like(result))
    }

    /// A copy with spaces for tabs, which stop every `tabsize` columns.
    ///
    /// sbx: 'a\tb'.expandtabs(4)
    /// 'a   b'
    fn expandtabs(this: Strand, #[default(8)] tabsize: i64) -> Result<Value> {
        let (data, stop) = (this.data(), usize::try_from(tabsize).unwrap_or(0));
        control::reserve::<u8>(memchr::memchr_iter(b'\t', &data).count().saturating_mul(stop))?;
        let (mut result, mut column) = (Vec::new(), 0usize);
        for (place, character) in this.characters() {
            if character == '\t' {
                result.resize(result.len() + stop - column.checked_rem(stop).unwrap_or(0), b' ');
            } else {
                result.extend_from_slice(&data[place]);
            }
            column = if matches!(character, '\t' | '\n' | '\r') { 0 } else { column + 1 };
        }
        Ok(this.like(result))
    }
);
