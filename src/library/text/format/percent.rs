//! `template % values`, for strings and bytes.

use dashu_ratio::RBig;

use super::spec::{Spec, take, take_size};
use super::{ascii_repr, float, integer};
use crate::control;
use crate::library::text::bytes::collect;
use crate::library::text::codec::{Codec, from_latin1};
use crate::runtime::{Result, Value, error, fail};

pub fn interpolate(template: &Value, values: &Value) -> Result<Value> {
    let Value::Bytes(bytes) = template else {
        return Ok(Interpolation::run(template.extract("a template")?, values, false)?.into());
    };
    // A character stands for each byte.
    let template = from_latin1(&bytes.data.borrow());
    Ok(bytes.like(Codec::Latin1.encode(&Interpolation::run(&template, values, true)?, "strict")?))
}

struct Interpolation<'a> {
    rest: &'a str,
    values: &'a Value,
    unused: &'a [Value],
    for_bytes: bool,
}

impl<'a> Interpolation<'a> {
    fn run(template: &'a str, values: &'a Value, for_bytes: bool) -> Result<String> {
        let unused = if let Value::Tuple(tuple) = values.plain() { tuple } else { std::slice::from_ref(values) };
        let mut this = Interpolation { rest: template, values, unused, for_bytes };
        let mut out = String::with_capacity(template.len() + 8);
        while let Some(at) = this.rest.bytes().position(|byte| byte == b'%') {
            out.push_str(&this.rest[..at]);
            this.rest = &this.rest[at + 1..];
            if take(&mut this.rest, b"%").is_some() {
                out.push('%');
                continue;
            }
            control::check()?;
            let named = this.named_value()?;
            let spec = this.spec()?;
            let value = if let Some(value) = &named { value } else { this.next_value()? };
            if !this.write(&mut out, value, spec)? {
                let index = template[..template.len() - this.rest.len()].chars().count() - 1;
                let code = spec.code.unwrap_or_default();
                fail!(ValueError, "unsupported format character '{code}' ({:#x}) at index {index}", u32::from(code));
            }
        }
        if !this.unused.is_empty() && !this.has_mapping() {
            let family = if for_bytes { "bytes" } else { "string" };
            fail!(TypeError, "not all arguments converted during {family} formatting");
        }
        Ok(out + this.rest)
    }

    fn has_mapping(&self) -> bool {
        match self.values.plain() {
            Value::Dict(_) | Value::List(_) => true,
            Value::Instance(instance) => instance.class.special("__getitem__").is_some(),
            Value::Native(object) => matches!(object.length(), Ok(Some(_))),
            _ => false,
        }
    }

    fn next_value(&mut self) -> Result<&'a Value> {
        self.unused.split_off_first().ok_or_else(|| error!(TypeError, "not enough arguments for format string"))
    }

    /// The value of a `(name)`, if one comes next.
    fn named_value(&mut self) -> Result<Option<Value>> {
        if take(&mut self.rest, b"(").is_none() {
            return Ok(None);
        } else if !self.has_mapping() {
            fail!(TypeError, "format requires a mapping");
        }
        let mut depth = 1;
        let closing = self.rest.bytes().position(|byte| {
            depth += i64::from(byte == b'(') - i64::from(byte == b')');
            depth == 0
        });
        let Some(end) = closing else { fail!(ValueError, "incomplete format key") };
        let name = &self.rest[..end];
        (self.rest, self.unused) = (&self.rest[end + 1..], &[]);
        let key = if self.for_bytes { Value::bytes(Codec::Latin1.encode(name, "strict")?) } else { name.into() };
        self.values.item(&key).map(Some)
    }

    /// Digits, or `*` for the next value.
    fn size(&mut self) -> Result<i64> {
        if take(&mut self.rest, b"*").is_none() {
            return Ok(take_size(&mut self.rest)?.unwrap_or(0) as i64);
        }
        let size: i64 = self.next_value()?.extract("the value for *")?;
        control::reserve::<char>(size.unsigned_abs() as usize)?;
        Ok(size)
    }

    fn spec(&mut self) -> Result<Spec> {
        let (mut spec, mut left) = (Spec::default(), false);
        while let Some(flag) = take(&mut self.rest, b"-+ #0") {
            match flag {
                '-' => left = true,
                '#' => spec.alternate = true,
                '0' => spec.zero = true,
                _ => spec.sign = spec.sign.max(Some(flag)),
            }
        }
        let width = self.size()?;
        spec.width = width.unsigned_abs() as usize;
        if left || width < 0 {
            (spec.align, spec.zero) = (Some('<'), false);
        }
        if take(&mut self.rest, b".").is_some() {
            spec.precision = Some(self.size()?.max(0) as usize);
        }
        take(&mut self.rest, b"hlL");
        let mut characters = self.rest.chars();
        spec.code = Some(characters.next().ok_or_else(|| error!(ValueError, "incomplete format"))?);
        self.rest = characters.as_str();
        Ok(spec)
    }

    /// `false` if there is no such conversion.
    fn write(&self, out: &mut String, value: &Value, spec: Spec) -> Result<bool> {
        let textual = Spec { align: spec.align.or(Some('>')), zero: false, ..spec };
        match (spec.code.unwrap_or_default(), value) {
            ('d' | 'i' | 'u' | 'o' | 'x' | 'X', Value::Int(..)) => integer::write_digits(out, value, &spec),
            (code @ ('d' | 'i' | 'u' | 'o' | 'x' | 'X'), _) => integer::write_digits(out, &whole(value, code)?, &spec),
            ('e' | 'E' | 'f' | 'F' | 'g' | 'G', _) => match value.as_float()? {
                Some(number) => float::write(out, number, &spec),
                None => fail!(TypeError, "must be real number, not {}", value.type_name()),
            },
            ('s' | 'b', _) if self.for_bytes => textual.write_text(out, &bytes_as_text(value)?),
            ('s', Value::Str(text)) => textual.write_text(out, text),
            ('s', _) => textual.write_text(out, &value.str()?),
            ('r', _) if !self.for_bytes => textual.write_text(out, &value.repr()?),
            ('r' | 'a', _) => textual.write_text(out, &ascii_repr(value)?),
            ('c', _) => Spec { precision: None, ..textual }.write_text(out, &self.character(value)?.to_string()),
            _ => return Ok(false),
        }?;
        Ok(true)
    }

    fn character(&self, value: &Value) -> Result<char> {
        match (value.plain(), value.as_index()?, self.for_bytes) {
            (Value::Str(text), _, false) if text.char_count() == 1 => Ok(text.char_at(0)),
            (Value::Bytes(bytes), _, true) if bytes.data.borrow().len() == 1 => Ok(bytes.data.borrow()[0].into()),
            (_, Some(code), false) => integer::to_character(&code),
            (_, Some(code), true) => {
                code.to_byte().map(char::from).map_err(|_| error!(OverflowError, "%c arg not in range(256)"))
            }
            (_, None, false) => fail!(TypeError, "%c requires int or char"),
            (_, None, true) => fail!(TypeError, "%c requires an integer in range(256) or a single byte"),
        }
    }
}

fn bytes_as_text(value: &Value) -> Result<String> {
    let converted = value.call_special("__bytes__", &[])?;
    match converted.as_ref().unwrap_or(value).plain() {
        bytes @ Value::Bytes(_) => Ok(from_latin1(&collect(bytes)?)),
        _ => fail!(
            TypeError,
            "%b requires a bytes-like object, or an object that implements __bytes__, not '{}'",
            value.type_name()
        ),
    }
}

/// The integer for a conversion. The decimal ones drop a fraction; the others refuse it.
fn whole(value: &Value, code: char) -> Result<Value> {
    let decimal = matches!(code, 'd' | 'i' | 'u');
    let number = match value.plain() {
        Value::Native(object) => object.to_number()?,
        _ if decimal => value.call_special("__int__", &[])?,
        _ => None,
    };
    let number = number.as_ref().unwrap_or(value);
    match (number.as_index()?, number.plain()) {
        (Some(integer), _) => Ok(integer),
        (_, Value::Rational(rational)) if decimal => Ok(Value::integer(rational.trunc())),
        (_, Value::Float(float, _)) if decimal => match RBig::try_from(*float) {
            Ok(exact) => Ok(Value::integer(exact.trunc())),
            Err(_) if float.is_nan() => fail!(ValueError, "cannot convert float NaN to integer"),
            Err(_) => fail!(OverflowError, "cannot convert float infinity to integer"),
        },
        _ => {
            let wanted = if decimal { "a real number" } else { "an integer" };
            fail!(TypeError, "%{code} format: {wanted} is required, not {}", value.type_name())
        }
    }
}
