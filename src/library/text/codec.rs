//! Between text and bytes.

use std::ops::Range;

use crate::runtime::{Error, Result, error, fail};

#[derive(Clone, Copy, PartialEq)]
pub enum Codec {
    Utf8,
    /// UTF-8 after a byte-order mark.
    Utf8Marked,
    Ascii,
    Latin1,
    /// Little-endian, unless a byte-order mark says otherwise.
    Utf16Marked,
    Utf16Little,
    Utf16Big,
}

const MARK: &str = "\u{feff}";

pub fn to_hex(data: &[u8]) -> String {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    data.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}

pub fn from_latin1(data: &[u8]) -> String {
    data.iter().map(|&byte| char::from(byte)).collect()
}

/// A character as a backslash and its code.
pub fn escaped(character: char) -> String {
    match u32::from(character) {
        code @ ..0x100 => format!("\\x{code:02x}"),
        code @ ..0x1_0000 => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    }
}

fn unknown_handler(name: &str) -> Error {
    error!(LookupError, "unknown error handler name '{name}'")
}

impl Codec {
    pub fn named(name: &str) -> Result<Codec> {
        Ok(match name.to_lowercase().replace(['-', '_', ' '], "").as_str() {
            "utf8" | "u8" => Codec::Utf8,
            "utf8sig" => Codec::Utf8Marked,
            "ascii" | "usascii" => Codec::Ascii,
            "latin1" | "latin" | "l1" | "iso88591" => Codec::Latin1,
            "utf16" => Codec::Utf16Marked,
            "utf16le" => Codec::Utf16Little,
            "utf16be" => Codec::Utf16Big,
            _ => {
                return Err(error!(LookupError, "unknown encoding: {name}")
                    .with_hint("sbx has utf-8, utf-8-sig, ascii, latin-1, utf-16, utf-16-le and utf-16-be"));
            }
        })
    }

    fn name(self) -> &'static str {
        match self {
            Codec::Utf8 | Codec::Utf8Marked => "utf-8",
            Codec::Ascii => "ascii",
            Codec::Latin1 => "latin-1",
            Codec::Utf16Marked | Codec::Utf16Little => "utf-16-le",
            Codec::Utf16Big => "utf-16-be",
        }
    }

    pub fn encode(self, text: &str, errors: &str) -> Result<Vec<u8>> {
        match self {
            Codec::Utf8 => Ok(text.into()),
            Codec::Utf8Marked => Ok([MARK, text].concat().into()),
            Codec::Ascii => self.encode_below(128, text, errors),
            Codec::Latin1 => self.encode_below(256, text, errors),
            Codec::Utf16Marked => Codec::Utf16Little.encode(&[MARK, text].concat(), errors),
            Codec::Utf16Little => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Codec::Utf16Big => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        }
    }

    fn encode_below(self, limit: u32, text: &str, errors: &str) -> Result<Vec<u8>> {
        let mut data = Vec::with_capacity(text.len());
        for (at, character) in text.chars().enumerate() {
            match (u32::from(character), errors) {
                (code, _) if code < limit => data.push(code as u8),
                (_, "ignore") => {}
                (_, "replace") => data.push(b'?'),
                (_, "backslashreplace") => data.extend(escaped(character).bytes()),
                (code, "xmlcharrefreplace") => data.extend(format!("&#{code};").bytes()),
                (_, "strict") => {
                    let what = match text.chars().skip(at).take_while(|&it| u32::from(it) >= limit).count() {
                        1 => format!("character '{}' in position {at}", escaped(character)),
                        run => format!("characters in position {at}-{}", at + run - 1),
                    };
                    let name = self.name();
                    fail!(UnicodeEncodeError, "'{name}' codec can't encode {what}: ordinal not in range({limit})");
                }
                _ => return Err(unknown_handler(errors)),
            }
        }
        Ok(data)
    }

    pub fn decode(self, data: &[u8], errors: &str) -> Result<String> {
        let (codec, mut at) = match (self, data) {
            (Codec::Utf8Marked, [0xef, 0xbb, 0xbf, ..]) => (Codec::Utf8, 3),
            (Codec::Utf16Marked, [0xff, 0xfe, ..]) => (Codec::Utf16Little, 2),
            (Codec::Utf16Marked, [0xfe, 0xff, ..]) => (Codec::Utf16Big, 2),
            _ => (self, 0),
        };
        let mut text = String::with_capacity(data.len());
        while let Some((fault, reason)) = codec.decode_until_fault(&data[at..], &mut text) {
            let (first, end) = (at + fault.start, at + fault.end);
            match errors {
                "ignore" => {}
                "replace" => text.push(char::REPLACEMENT_CHARACTER),
                "backslashreplace" => text.extend(data[first..end].iter().map(|&byte| escaped(byte.into()))),
                "strict" => {
                    let what = match data[first..end] {
                        [byte] => format!("byte {byte:#04x} in position {first}"),
                        _ => format!("bytes in position {first}-{}", end - 1),
                    };
                    fail!(UnicodeDecodeError, "'{}' codec can't decode {what}: {reason}", codec.name());
                }
                _ => return Err(unknown_handler(errors)),
            }
            at = end;
        }
        Ok(text)
    }

    /// Appends what is well formed, and returns the place of the first fault with its reason.
    fn decode_until_fault(self, data: &[u8], text: &mut String) -> Option<(Range<usize>, &'static str)> {
        match self {
            Codec::Latin1 => {
                text.push_str(&from_latin1(data));
                None
            }
            Codec::Ascii => {
                let good = data.iter().take_while(|byte| byte.is_ascii()).count();
                text.push_str(&from_latin1(&data[..good]));
                (good < data.len()).then_some((good..good + 1, "ordinal not in range(128)"))
            }
            Codec::Utf8 | Codec::Utf8Marked => {
                let chunk = data.utf8_chunks().next()?;
                text.push_str(chunk.valid());
                let fault = chunk.valid().len()..chunk.valid().len() + chunk.invalid().len();
                let reason = match chunk.invalid().first()? {
                    0xc2..=0xf4 if fault.end == data.len() => "unexpected end of data",
                    0xc2..=0xf4 => "invalid continuation byte",
                    _ => "invalid start byte",
                };
                Some((fault, reason))
            }
            Codec::Utf16Marked | Codec::Utf16Little | Codec::Utf16Big => {
                let unit = if self == Codec::Utf16Big { u16::from_be_bytes } else { u16::from_le_bytes };
                let mut at = 0;
                for character in char::decode_utf16(data.as_chunks().0.iter().copied().map(unit)) {
                    match character.map_err(|fault| fault.unpaired_surrogate()) {
                        Ok(character) => {
                            text.push(character);
                            at += 2 * character.len_utf16();
                        }
                        Err(0xdc00..) => return Some((at..at + 2, "illegal encoding")),
                        Err(_) if at + 4 > data.len() => return Some((at..data.len(), "unexpected end of data")),
                        Err(_) => return Some((at..at + 2, "illegal UTF-16 surrogate")),
                    }
                }
                (at < data.len()).then_some((at..at + 1, "truncated data"))
            }
        }
    }
}
