//! `str`, with the methods that bytes lack, and the functions that make strings.

use super::codec::{self, Codec};
use super::format::{ascii_repr, fill_template};
use super::{bytes, letters, search, shape, split};
use crate::control;
use crate::runtime::{
    Bytes, Dict, Exception, Given, Keywords, NativeType, Rest, Result, Text, Value, builtins, error, fail, is_printable,
};

pub static STR: NativeType = NativeType::new("str").constructor(CONSTRUCTOR).methods(&[
    METHODS,
    letters::METHODS,
    search::METHODS,
    shape::METHODS,
    split::METHODS,
]);

fn code_point(character: char) -> Value {
    Value::int(u32::from(character).into())
}

pub fn character(code: i64) -> Result<char> {
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => Ok(character),
        None if (0xd800..0xe000).contains(&code) => {
            fail!(ValueError, "sbx strings cannot hold the surrogate {code:#x}")
        }
        None => fail!(ValueError, "chr() arg not in range(0x110000)"),
    }
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// The value as `print` shows it; with an `encoding`, the text that bytes stand for.
    ///
    /// sbx: str(1/3), str(b'key', 'ascii')
    /// ('1/3', 'key')
    #[name("str")]
    fn construct(object: Given, encoding: Option<&str>, errors: Option<&str>) -> Result<Value> {
        match object.0 {
            None => Ok("".into()),
            Some(object) if encoding.or(errors).is_some() => {
                let data = object.extract::<&Bytes>("what str() decodes")?.data.borrow();
                Ok(Codec::named(encoding.unwrap_or("utf-8"))?.decode(&data, errors.unwrap_or("strict"))?.into())
            }
            Some(text @ Value::Str(_)) => Ok(text.clone()),
            Some(&Value::Int(digit @ 0..10, _)) => Ok(Value::Str(char::from(b'0' + digit as u8).into())),
            Some(object) => Ok(object.str()?.into()),
        }
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The value as it would be typed.
    ///
    /// sbx: print(repr('a\n'))
    /// 'a\n'
    fn repr(object: &Value) -> Result<String> {
        object.repr()
    }

    /// Like `repr`, with escapes for everything beyond ASCII.
    ///
    /// sbx: print(ascii('Γ'))
    /// '\u0393'
    fn ascii(object: &Value) -> Result<String> {
        ascii_repr(object)
    }

    /// The value laid out by `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`.
    ///
    /// sbx: format(0x63, '08b'), format(2.5, '>7.2f')
    /// ('01100011', '   2.50')
    fn format(value: &Value, #[default("")] format_spec: &str) -> Result<String> {
        value.format(format_spec)
    }

    /// The character with this code.
    ///
    /// sbx: chr(65)
    /// 'A'
    fn chr(code: i64) -> Result<Text> {
        character(code).map(Text::from)
    }

    /// The code of a single character or byte.
    ///
    /// sbx: ord('A')
    /// 65
    fn ord(character: &Value) -> Result<Value> {
        match character.plain() {
            Value::Str(text) if text.char_count() == 1 => Ok(code_point(text.char_at(0))),
            Value::Bytes(bytes) if bytes.data.borrow().len() == 1 => Ok(Value::int(bytes.data.borrow()[0].into())),
            text @ (Value::Str(_) | Value::Bytes(_)) => {
                fail!(TypeError, "ord() expected a character, but string of length {} found", text.length()?)
            }
            other => fail!(TypeError, "ord() expected string of length 1, but {} found", other.type_name()),
        }
    }
);

builtins!(
    static METHODS: Builtins;

    /// A copy with each `{field!conversion:spec}` replaced by an argument.
    ///
    /// sbx: 'S[{0:#04x}] = {out:08b}'.format(1, out=124)
    /// 'S[0x01] = 01111100'
    #[name("format")]
    fn fill(this: &str, values: Rest, named: Keywords) -> Result<String> {
        fill_template(this, &values, &|name| match named.0.iter().find(|(key, _)| key.as_str() == name) {
            Some((_, value)) => Ok(Value::clone(value)),
            None => Err(crate::runtime::Error::missing_key(&name.into())),
        })
    }

    /// Like `format`, with the fields looked up in `mapping`.
    ///
    /// sbx: '{bits} bits'.format_map({'bits': 128})
    /// '128 bits'
    fn format_map(this: &str, mapping: &Value) -> Result<String> {
        fill_template(this, &[], &|name| mapping.item(&name.into()))
    }

    /// The bytes of the string in UTF-8, ASCII, Latin-1 or UTF-16. As in Python 2, `'hex'` gives hexadecimal digits.
    ///
    /// sbx: 'é'.encode(), 'AB'.encode('hex')
    /// (b'\xc3\xa9', '4142')
    fn encode(this: &str, #[default("utf-8")] encoding: &str, #[default("strict")] errors: &str) -> Result<Value> {
        if encoding == "hex" {
            // A Python 2 string holds bytes, so `'\xff'` is one of them.
            return Ok(codec::to_hex(&Codec::Latin1.encode(this, errors)?).into());
        }
        Ok(Value::bytes(Codec::named(encoding)?.encode(this, errors)?))
    }

    /// Python 2's `decode('hex')`: a character for each pair of digits.
    ///
    /// sbx: '4142'.decode('hex')
    /// 'AB'
    fn decode(this: &str, encoding: Option<&str>) -> Result<String> {
        if encoding != Some("hex") {
            return Err(error!(AttributeError, "'str' object has no attribute 'decode'")
                .with_hint("a string is already decoded; only decode('hex') applies to it"));
        }
        Ok(codec::from_latin1(&bytes::parse_hex(this)?))
    }

    /// A copy for comparing without regard to case.
    ///
    /// sbx: 'AES'.casefold()
    /// 'aes'
    fn casefold(this: &str) -> String {
        this.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
    }

    /// Whether it is one or more decimal digits.
    ///
    /// sbx: '128'.isdecimal()
    /// True
    fn isdecimal(this: &str) -> bool {
        !this.is_empty() && this.chars().all(letters::is_decimal)
    }

    /// Whether it is one or more numerals of any kind.
    ///
    /// sbx: '128'.isnumeric()
    /// True
    fn isnumeric(this: &str) -> bool {
        !this.is_empty() && this.chars().all(char::is_numeric)
    }

    /// Whether `repr` would show every character as itself.
    ///
    /// sbx: 'round key'.isprintable()
    /// True
    fn isprintable(this: &str) -> bool {
        this.chars().all(is_printable)
    }

    /// Whether it has the form of a name.
    ///
    /// sbx: 'round key'.isidentifier()
    /// False
    fn isidentifier(this: &str) -> bool {
        this.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
            && this.chars().all(unicode_ident::is_xid_continue)
    }

    /// A table for `translate`: from a dict, or from two strings of one length and a third of characters to delete.
    ///
    /// sbx: 'abc'.translate(str.maketrans('ab', 'xy'))
    /// 'xyc'
    #[kind(Static)]
    fn maketrans(from: &Value, to: Option<&str>, #[default("")] delete: &str) -> Result<Dict> {
        let table = Dict::new();
        let Some(to) = to else {
            for (key, value) in from.extract::<&Dict>("the only argument of maketrans")?.items() {
                table.set(if key.as_str().is_some() { ord(&key)? } else { key.to_index()? }, value)?;
            }
            return Ok(table);
        };
        let from: &str = from.extract("the first argument of maketrans")?;
        if from.chars().count() != to.chars().count() {
            fail!(ValueError, "the first two maketrans arguments must have equal length");
        }
        for (old, new) in from.chars().zip(to.chars().map(code_point)).chain(delete.chars().map(|it| (it, Value::None)))
        {
            table.set(code_point(old), new)?;
        }
        Ok(table)
    }

    /// A copy with each character replaced by the entry for its code in `table`, if there is one.
    ///
    /// sbx: '0110'.translate(str.maketrans('01', '10'))
    /// '1001'
    fn translate(this: &str, table: &Value) -> Result<String> {
        let mut result = String::with_capacity(this.len());
        for old in this.chars() {
            control::check()?;
            let entry = match table {
                Value::Dict(dict) => dict.get(&code_point(old))?,
                _ => match table.item(&code_point(old)) {
                    Err(error) if error.is(Exception::LookupError) => None,
                    entry => Some(entry?),
                },
            };
            match entry {
                None => result.push(old),
                Some(Value::None) => {}
                Some(Value::Str(text)) => result.push_str(&text),
                Some(code) => result.push(character(code.extract("an entry of the table")?)?),
            }
        }
        Ok(result)
    }
);
