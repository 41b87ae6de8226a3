//! `bytes` and `bytearray`: making them, and the methods that strings lack.

use super::codec::{self, Codec};
use super::{bytearray, letters, search, shape, split};
use crate::control;
use crate::runtime::{Bytes, Given, NativeType, Result, Value, builtins, error, fail};

pub static BYTES: NativeType = NativeType::new("bytes").constructor(CONSTRUCTOR).methods(&[
    METHODS,
    FROM_HEX,
    letters::METHODS,
    search::METHODS,
    shape::METHODS,
    split::METHODS,
]);

pub static BYTEARRAY: NativeType = NativeType::new("bytearray").constructor(bytearray::CONSTRUCTOR).methods(&[
    METHODS,
    bytearray::METHODS,
    letters::METHODS,
    search::METHODS,
    shape::METHODS,
    split::METHODS,
]);

/// The contents of bytes, or of an iterable of small numbers.
pub fn collect(source: &Value) -> Result<Vec<u8>> {
    if let Value::Bytes(bytes) = source.plain() {
        control::reserve::<u8>(bytes.data.borrow().len())?;
        return Ok(bytes.data.borrow().clone());
    }
    let Some(items) = source.try_iterate()? else {
        fail!(TypeError, "cannot convert '{}' object to bytes", source.type_name());
    };
    let mut data = Vec::new();
    for item in items {
        control::push(&mut data, item?.to_byte()?)?;
    }
    Ok(data)
}

/// What the arguments of either constructor stand for.
pub fn contents(source: Given, encoding: Option<&str>, errors: Option<&str>) -> Result<Vec<u8>> {
    let Some(source) = source.0 else { return Ok(Vec::new()) };
    match (source.as_str(), encoding) {
        (Some(text), Some(encoding)) => return Codec::named(encoding)?.encode(text, errors.unwrap_or("strict")),
        (Some(_), None) => fail!(TypeError, "string argument without an encoding"),
        (None, _) if encoding.or(errors).is_some() => fail!(TypeError, "encoding without a string argument"),
        (None, _) => {}
    }
    if let Some(result) = source.call_special("__bytes__", &[])? {
        return collect(&result);
    }
    let Some(count) = source.as_index()? else { return collect(source) };
    let count = usize::try_from(count.extract::<i64>("a count")?).map_err(|_| error!(ValueError, "negative count"))?;
    control::reserve::<u8>(count)?;
    Ok(vec![0; count])
}

/// Pairs of hexadecimal digits, with any white space between the pairs.
pub fn parse_hex(text: &str) -> Result<Vec<u8>> {
    let digit = |at: usize| {
        let value = text.as_bytes().get(at).and_then(|&byte| char::from(byte).to_digit(16));
        value.ok_or_else(|| error!(ValueError, "non-hexadecimal number found in fromhex() arg at position {at}"))
    };
    let (mut data, mut at) = (Vec::with_capacity(text.len() / 2), 0);
    while let Some(byte) = text.as_bytes().get(at) {
        if matches!(byte, b' ' | b'\t'..=b'\r') {
            at += 1;
        } else {
            data.push((digit(at)? << 4 | digit(at + 1)?) as u8);
            at += 2;
        }
    }
    Ok(data)
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// Immutable bytes: from numbers below 256, from a string and its encoding, or so many zeros.
    ///
    /// sbx: bytes([0x63, 0x7c]), bytes(2)
    /// (b'c|', b'\x00\x00')
    #[name("bytes")]
    fn construct(source: Given, encoding: Option<&str>, errors: Option<&str>) -> Result<Value> {
        contents(source, encoding, errors).map(Value::bytes)
    }
);

builtins!(
    static FROM_HEX: Builtins;

    /// The bytes that these hexadecimal digits spell.
    ///
    /// sbx: bytes.fromhex('63 7c')
    /// b'c|'
    #[kind(Static)]
    fn fromhex(string: &str) -> Result<Value> {
        parse_hex(string).map(Value::bytes)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Two hexadecimal digits a byte, with `sep` between groups that count from the right (if negative, the left).
    ///
    /// sbx: b'abc'.hex(), b'abc'.hex(' ', 2)
    /// ('616263', '61 6263')
    fn hex(this: &Bytes, sep: Option<&Value>, #[default(1)] bytes_per_sep: i64) -> Result<String> {
        let separator = match sep.map(Value::plain) {
            Some(Value::Bytes(bytes)) => Some(codec::from_latin1(&bytes.data.borrow())),
            other => other.map(|it| it.extract::<&str>("sep").map(String::from)).transpose()?,
        };
        let (data, group) = (this.data.borrow(), bytes_per_sep.unsigned_abs() as usize);
        control::reserve::<[u8; 3]>(data.len())?;
        Ok(match separator {
            Some(separator) if separator.len() != 1 => fail!(ValueError, "sep must be length 1."),
            Some(separator) if group > 0 => {
                let (head, rest) = data.split_at(if bytes_per_sep > 0 { data.len() % group } else { 0 });
                let groups = head.chunks(group).chain(rest.chunks(group));
                groups.map(codec::to_hex).collect::<Vec<_>>().join(&separator)
            }
            _ => codec::to_hex(&data),
        })
    }

    /// The text that the bytes stand for in UTF-8, ASCII, Latin-1 or UTF-16. As in Python 2, `'hex'` reads digits.
    ///
    /// sbx: b'\xc3\xa9'.decode(), b'a\xff'.decode(errors='ignore')
    /// ('é', 'a')
    fn decode(this: &Bytes, #[default("utf-8")] encoding: &str, #[default("strict")] errors: &str) -> Result<Value> {
        if encoding == "hex" {
            return fromhex(&codec::from_latin1(&this.data.borrow()));
        }
        Ok(Codec::named(encoding)?.decode(&this.data.borrow(), errors)?.into())
    }

    /// Python 2's `encode('hex')`, which is `hex()`.
    ///
    /// sbx: 'key'.encode()
    /// b'key'
    fn encode(this: &Bytes, encoding: Option<&str>) -> Result<String> {
        if encoding != Some("hex") {
            return Err(error!(AttributeError, "'bytes' object has no attribute 'encode'")
                .with_hint("bytes are already encoded; only encode('hex') applies to them"));
        }
        hex(this, None, 1)
    }

    /// A table for `translate` that takes each byte of `from` to its fellow in `to`.
    ///
    /// sbx: b'abc'.translate(bytes.maketrans(b'ab', b'xy'))
    /// b'xyc'
    #[kind(Static)]
    fn maketrans(from: &Bytes, to: &Bytes) -> Result<Value> {
        let (from, to) = (from.data.borrow(), to.data.borrow());
        if from.len() != to.len() {
            fail!(ValueError, "maketrans arguments must have same length");
        }
        let mut table: Vec<u8> = (0..=255).collect();
        from.iter().zip(to.iter()).for_each(|(&old, &new)| table[usize::from(old)] = new);
        Ok(Value::bytes(table))
    }

    /// A copy without the bytes in `delete`, and with the others put through a table of 256 bytes, such as an S-box.
    ///
    /// sbx: b'abc'.translate(bytes.maketrans(b'ab', b'xy'))
    /// b'xyc'
    fn translate(this: &Bytes, table: Option<&Bytes>, delete: Option<&Bytes>) -> Result<Value> {
        let mut data = this.data.borrow().clone();
        if let Some(delete) = delete {
            data.retain(|byte| !delete.data.borrow().contains(byte));
        }
        if let Some(table) = table.map(|table| table.data.borrow()) {
            if table.len() != 256 {
                fail!(ValueError, "translation table must be 256 characters long");
            }
            data.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
        }
        Ok(this.like(data))
    }
);
