//! The core of `struct`: numbers to and from packed bytes.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::control;
use crate::library::Exports;
use crate::runtime::{Class, Dict, Error, Exception, Kind, Rest, Result, Value, builtins, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

thread_local! {
    static ERROR: Rc<Class> = {
        let attributes = Dict::new();
        attributes.set_str("__module__", "struct".into());
        attributes.set_str("__doc__", "The values or bytes do not fit the format.".into());
        Class::derive("error", &Exception::Exception.class(), attributes)
    };
}

fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::with_arguments(ERROR.with(Rc::clone), vec![message.into().into()]))
}

/// So many values of one code, side by side.
struct Run {
    code: u8,
    start: usize,
    size: usize,
    count: usize,
}

struct Format {
    is_big_endian: bool,
    runs: SmallVec<[Run; 4]>,
    size: usize,
}

impl Format {
    fn read(format: &Value) -> Result<Format> {
        match format.plain() {
            Value::Str(text) => Format::parse(text.as_bytes()),
            Value::Bytes(bytes) if !bytes.mutable => Format::parse(&bytes.data.borrow()),
            _ => fail!(TypeError, "Struct() argument 1 must be a str or bytes object, not {}", format.type_name()),
        }
    }

    fn parse(text: &[u8]) -> Result<Format> {
        let (mode, codes) = match text {
            [mode @ (b'@' | b'=' | b'<' | b'>' | b'!'), codes @ ..] => (*mode, codes),
            _ => (b'@', text),
        };
        let mut format = Format { is_big_endian: matches!(mode, b'>' | b'!'), runs: SmallVec::new(), size: 0 };
        let mut repeats = None::<usize>;
        for &code in codes {
            let size = match code {
                b'0'..=b'9' => {
                    repeats = Some(repeats.unwrap_or(0).saturating_mul(10).saturating_add(usize::from(code - b'0')));
                    continue;
                }
                _ if code.is_ascii_whitespace() && repeats.is_none() => continue,
                b'l' | b'L' | b'n' | b'N' | b'P' if mode == b'@' => 8,
                b'x' | b'c' | b's' | b'p' | b'b' | b'B' | b'?' => 1,
                b'h' | b'H' | b'e' => 2,
                b'i' | b'I' | b'l' | b'L' | b'f' => 4,
                b'q' | b'Q' | b'd' => 8,
                _ => return refuse("bad char in struct format"),
            };
            let (start, count) =
                (format.size.next_multiple_of(if mode == b'@' { size } else { 1 }), repeats.take().unwrap_or(1));
            let (size, count) = if b"spx".contains(&code) { (count, 1) } else { (size, count) };
            format.size = size.saturating_mul(count).saturating_add(start);
            if isize::try_from(format.size).is_err() {
                return refuse("total struct size too long");
            }
            format.runs.extend((code != b'x').then_some(Run { code, start, size, count }));
        }
        if repeats.is_some() { refuse("repeat count given without format specifier") } else { Ok(format) }
    }

    fn count(&self) -> usize {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// The code and the bytes of each value.
    fn fields(&self) -> impl Iterator<Item = (u8, std::ops::Range<usize>)> {
        self.runs.iter().flat_map(|run| {
            (0..run.count).map(|index| (run.code, run.start + index * run.size..run.start + (index + 1) * run.size))
        })
    }
}

/// The widths of a float's exponent and of its fraction.
fn widths(code: u8) -> (u32, u32) {
    match code {
        b'e' => (5, 10),
        b'f' => (8, 23),
        _ => (11, 52),
    }
}

fn float_to_bits(number: f64, code: u8) -> Result<u64> {
    let (exponent_width, width) = widths(code);
    let (infinity, lowest) = (((1u64 << exponent_width) - 1) << width, 3 - (1 << (exponent_width - 1)));
    let bits = if number.is_finite() {
        let exponent = if number == 0.0 { lowest } else { libm::frexp(number).1.max(lowest) };
        let digits = libm::ldexp(number.abs(), width as i32 + 1 - exponent).round_ties_even() as u64;
        match (((exponent - lowest) as u64) << width) + digits {
            bits if bits < infinity => bits,
            _ => fail!(OverflowError, "float too large to pack with {} format", char::from(code)),
        }
    } else {
        infinity | u64::from(number.is_nan()) << (width - 1)
    };
    Ok(bits | u64::from(number.is_sign_negative()) << (exponent_width + width))
}

fn float_from_bits(bits: u64, code: u8) -> f64 {
    let (exponent_width, width) = widths(code);
    let (fraction, exponent) = (bits & ((1 << width) - 1), (bits >> width) as i32 & ((1 << exponent_width) - 1));
    let size = match exponent == (1 << exponent_width) - 1 {
        true if fraction == 0 => f64::INFINITY,
        true => f64::NAN,
        false => {
            let digits = fraction | u64::from(exponent > 0) << width;
            libm::ldexp(digits as f64, exponent.max(1) + 1 - (1 << (exponent_width - 1)) - width as i32)
        }
    };
    if bits >> (exponent_width + width) == 0 { size } else { -size }
}

fn encode(value: &Value, code: u8, field: &mut [u8], is_big_endian: bool) -> Result<()> {
    let bits = match (code, value.plain()) {
        (b'c', Value::Bytes(bytes)) if let (&[byte], false) = (&bytes.data.borrow()[..], bytes.mutable) => byte.into(),
        (b'c', _) => return refuse("char format requires a bytes object of length 1"),
        (b's' | b'p', Value::Bytes(bytes)) => {
            let (prefix, room) = field.split_at_mut(usize::from(code == b'p').min(field.len()));
            let (data, length) = (bytes.data.borrow(), room.len().min(bytes.data.borrow().len()));
            room[..length].copy_from_slice(&data[..length]);
            prefix.fill(length.min(255) as u8);
            return Ok(());
        }
        (b's' | b'p', _) => return refuse(format!("argument for '{}' must be a bytes object", char::from(code))),
        (b'?', _) => value.truth()?.into(),
        (b'e' | b'f' | b'd', _) => match value.as_float()? {
            Some(number) => float_to_bits(number, code)?,
            None => return refuse("required argument is not a float"),
        },
        _ => {
            let Some(number) = value.as_index()? else { return refuse("required argument is not an integer") };
            let lowest = if code.is_ascii_lowercase() { -1i128 << (8 * field.len() - 1) } else { 0 };
            let highest = lowest + (1 << (8 * field.len())) - 1;
            match number.as_wide() {
                Some((number, _)) if (lowest..=highest).contains(&number) => number as u64,
                _ => return refuse(format!("'{}' format requires {lowest} <= number <= {highest}", char::from(code))),
            }
        }
    };
    field.copy_from_slice(&bits.to_le_bytes()[..field.len()]);
    if is_big_endian {
        field.reverse();
    }
    Ok(())
}

fn decode(code: u8, field: &[u8], is_big_endian: bool) -> Value {
    let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
    let bits = || if is_big_endian { field.iter().fold(0, append) } else { field.iter().rev().fold(0, append) };
    match (code, field) {
        (b'p', [length, text @ ..]) => Value::bytes(text[..text.len().min(usize::from(*length))].to_vec()),
        (b'c' | b's' | b'p', _) => Value::bytes(field.to_vec()),
        (b'?', _) => (bits() != 0).into(),
        (b'e' | b'f' | b'd', _) => Value::float(float_from_bits(bits(), code)),
        _ if code.is_ascii_lowercase() => {
            Value::int((bits() as i64) << (64 - 8 * field.len()) >> (64 - 8 * field.len()))
        }
        _ => Value::wide(bits().into(), Kind::Python),
    }
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The class of the errors for values or bytes that do not fit the format.
    ///
    /// sbx: import struct; issubclass(struct.error, Exception)
    /// True
    #[kind(Property)]
    fn error() -> Value {
        ERROR.with(Rc::clone).into()
    }

    /// How many bytes a format takes.
    ///
    /// sbx: import struct
    /// sbx: struct.calcsize('>2I')
    /// 8
    fn calcsize(format: &Value) -> Result<Value> {
        Format::read(format).map(|format| Value::size(format.size))
    }

    /// The values as bytes, laid out by a format.
    ///
    /// sbx: import struct
    /// sbx: struct.pack('>HB', 258, 3)
    /// b'\x01\x02\x03'
    fn pack(format: &Value, values: Rest) -> Result<Value> {
        let format = Format::read(format)?;
        if values.len() != format.count() {
            return refuse(format!("pack expected {} items for packing (got {})", format.count(), values.len()));
        }
        control::reserve::<u8>(format.size)?;
        let mut packed = vec![0; format.size];
        for ((code, field), value) in format.fields().zip(values.iter()) {
            encode(value, code, &mut packed[field], format.is_big_endian)?;
        }
        Ok(Value::bytes(packed))
    }

    /// The values that the bytes hold, by a format.
    ///
    /// sbx: import struct
    /// sbx: struct.unpack('>HB', b'\x01\x02\x03')
    /// (258, 3)
    fn unpack(format: &Value, buffer: &Value) -> Result<Value> {
        let (format, Value::Bytes(bytes)) = (Format::read(format)?, buffer.plain()) else {
            fail!(TypeError, "a bytes-like object is required, not '{}'", buffer.type_name());
        };
        let data = bytes.data.borrow();
        if data.len() != format.size {
            return refuse(format!("unpack requires a buffer of {} bytes", format.size));
        }
        control::reserve::<[Value; 2]>(format.count())?;
        let mut values = Vec::with_capacity(format.count());
        values.extend(format.fields().map(|(code, field)| decode(code, &data[field], format.is_big_endian)));
        Ok(Value::tuple(values))
    }
);
