//! Cutting strings and bytes apart, and joining them.

use std::ops::Range;

use memchr::memmem;

use super::strand::Strand;
use crate::control;
use crate::runtime::{Result, Value, builtins, error};

/// The first `limit` runs of characters that are not spaces, and where the next one begins, in the order given.
fn words(
    this: Strand,
    characters: impl Iterator<Item = (Range<usize>, char)>,
    limit: usize,
    rest: impl Fn(Range<usize>) -> Range<usize>,
) -> Result<Vec<Value>> {
    let mut characters = characters.map(|(place, character)| (place, this.is_space(character)));
    let mut pieces = Vec::new();
    while let Some((first, _)) = characters.find(|(_, space)| !space) {
        if pieces.len() == limit {
            pieces.push(this.piece(rest(first)));
            break;
        }
        let last = characters.by_ref().take_while(|(_, space)| !space).last().map_or(first.clone(), |(place, _)| place);
        push_piece(&mut pieces, this.piece(first.start.min(last.start)..first.end.max(last.end)))?;
    }
    Ok(pieces)
}

fn push_piece(pieces: &mut Vec<Value>, piece: Value) -> Result<()> {
    control::check()?;
    Ok(control::push(pieces, piece)?)
}

fn limit(maxsplit: i64) -> usize {
    maxsplit.try_into().unwrap_or(usize::MAX)
}

fn in_three(this: Strand, middle: Range<usize>) -> Value {
    Value::tuple([0..middle.start, middle.clone(), middle.end..this.data().len()].map(|part| this.piece(part)))
}

fn is_line_break(this: Strand, character: char) -> bool {
    matches!(character, '\n' | '\r')
        || this.is_text() && matches!(character, '\x0b' | '\x0c' | '\x1c'..='\x1e' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn joined(this: Strand, items: &[Value]) -> Result<Value> {
    if let Strand::Text(separator) = this
        && let Some(size) = items.iter().try_fold(0, |size, item| Some(size + item.as_str()?.len()))
    {
        let size = separator.len().saturating_mul(items.len()).saturating_add(size);
        let mut result = control::reserve::<u8>(size).map(|()| String::with_capacity(size))?;
        for (index, item) in items.iter().filter_map(Value::as_str).enumerate() {
            if index > 0 && !separator.is_empty() {
                result.push_str(separator);
            }
            // Bits and digits are joined one by one, and a call to copy each would take most of the time.
            if let &[byte] = item.as_bytes() { result.push(char::from(byte & 127)) } else { result.push_str(item) }
        }
        return Ok(result.into());
    }
    let separator = this.data();
    let mut size = separator.len().saturating_mul(items.len().saturating_sub(1));
    for (index, item) in items.iter().enumerate() {
        let expected = if this.is_text() { "str instance" } else { "a bytes-like object" };
        let mismatch = |_| error!(TypeError, "sequence item {index}: expected {expected}, {} found", item.type_name());
        size = size.saturating_add(this.operand(item).map_err(mismatch)?.len());
    }
    control::reserve::<u8>(size)?;
    let mut result = Vec::with_capacity(size);
    for (index, item) in items.iter().enumerate() {
        if index > 0 && !separator.is_empty() {
            result.extend_from_slice(&separator);
        }
        result.extend_from_slice(&this.operand(item)?);
    }
    Ok(this.like(result))
}

builtins!(
    pub static METHODS: Builtins;

    /// The pieces between each `sep`, or between runs of white space; at most `maxsplit` cuts are made.
    ///
    /// sbx: 'x0 + x1 + 1'.split(' + ')
    /// ['x0', 'x1', '1']
    fn split(this: Strand, sep: Option<&Value>, #[default(-1)] maxsplit: i64) -> Result<Vec<Value>> {
        let data = this.data();
        let Some(sep) = sep else {
            return words(this, this.characters(), limit(maxsplit), |first| first.start..data.len());
        };
        let (separator, mut pieces, mut start) = (this.separator(sep)?, Vec::new(), 0);
        for at in memmem::find_iter(&data, &*separator).take(limit(maxsplit)) {
            push_piece(&mut pieces, this.piece(start..at))?;
            start = at + separator.len();
        }
        pieces.push(this.piece(start..data.len()));
        Ok(pieces)
    }

    /// Like `split`, but cuts from the right.
    ///
    /// sbx: 'k_1_7'.rsplit('_', 1)
    /// ['k_1', '7']
    fn rsplit(this: Strand, sep: Option<&Value>, #[default(-1)] maxsplit: i64) -> Result<Vec<Value>> {
        let mut pieces = Vec::new();
        if let Some(sep) = sep {
            let (data, separator) = (this.data(), this.separator(sep)?);
            let mut end = data.len();
            for at in memmem::rfind_iter(&data, &*separator).take(limit(maxsplit)) {
                push_piece(&mut pieces, this.piece(at + separator.len()..end))?;
                end = at;
            }
            pieces.push(this.piece(0..end));
        } else {
            pieces = words(this, this.characters().rev(), limit(maxsplit), |last| 0..last.end)?;
        }
        pieces.reverse();
        Ok(pieces)
    }

    /// The lines, with their endings if `keepends`.
    ///
    /// sbx: 'one\ntwo'.splitlines()
    /// ['one', 'two']
    fn splitlines(this: Strand, #[default(false)] keepends: bool) -> Result<Vec<Value>> {
        let (data, mut lines, mut start) = (this.data(), Vec::new(), 0);
        for (place, _) in this.characters().filter(|&(_, character)| is_line_break(this, character)) {
            if place.start >= start {
                let next = place.end + usize::from(data[place.start..].starts_with(b"\r\n"));
                push_piece(&mut lines, this.piece(start..if keepends { next } else { place.start }))?;
                start = next;
            }
        }
        lines.extend((start < data.len()).then(|| this.piece(start..data.len())));
        Ok(lines)
    }

    /// What precedes the first `sep`, `sep` itself, and what follows.
    ///
    /// sbx: 'y=x+1'.partition('=')
    /// ('y', '=', 'x+1')
    fn partition(this: Strand, sep: &Value) -> Result<Value> {
        let (data, separator) = (this.data(), this.separator(sep)?);
        let found = memmem::find(&data, &separator);
        Ok(in_three(this, found.map_or(data.len()..data.len(), |at| at..at + separator.len())))
    }

    /// Like `partition`, at the last `sep`.
    ///
    /// sbx: 'round key'.rpartition(' ')
    /// ('round', ' ', 'key')
    fn rpartition(this: Strand, sep: &Value) -> Result<Value> {
        let separator = this.separator(sep)?;
        Ok(in_three(this, memmem::rfind(&this.data(), &separator).map_or(0..0, |at| at..at + separator.len())))
    }

    /// The items, with this between them.
    ///
    /// sbx: ' + '.join('x%d' % i for i in range(3))
    /// 'x0 + x1 + x2'
    fn join(this: Strand, iterable: &Value) -> Result<Value> {
        match iterable {
            Value::List(list) => joined(this, &list.borrow()),
            _ => joined(this, &iterable.to_vec()?),
        }
    }
);
