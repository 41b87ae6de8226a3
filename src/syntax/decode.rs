//! From bytes to text, for whole files and for input that arrives a line at a time.

use std::io::{self, BufRead};

/// What Windows-1252 has at 0x80 to 0x9f. Its other bytes are Latin-1's.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// How many bytes are looked at for the zeros of UTF-16.
const SAMPLE_BYTES: usize = 512;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
}

impl Encoding {
    /// Without a byte-order mark, UTF-16 shows in the zero halves of its ASCII characters.
    fn of(bytes: &[u8]) -> Encoding {
        let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
        let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        match bytes {
            [0xff, 0xfe, ..] => Encoding::Utf16 { is_big_endian: false },
            [0xfe, 0xff, ..] => Encoding::Utf16 { is_big_endian: true },
            _ if zeros(0).abs_diff(zeros(1)) > sample.len() / 8 => {
                Encoding::Utf16 { is_big_endian: zeros(0) > zeros(1) }
            }
            _ => Encoding::Utf8,
        }
    }

    fn width(self) -> usize {
        if matches!(self, Encoding::Utf8) { 1 } else { 2 }
    }

    /// The code unit in `width` bytes.
    fn unit(self, bytes: &[u8]) -> u16 {
        match self {
            Encoding::Utf8 => bytes[0].into(),
            Encoding::Utf16 { is_big_endian: true } => u16::from_be_bytes([bytes[0], bytes[1]]),
            Encoding::Utf16 { is_big_endian: false } => u16::from_le_bytes([bytes[0], bytes[1]]),
        }
    }

    fn decode(self, bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        if let Encoding::Utf16 { .. } = self {
            let characters = char::decode_utf16(bytes.chunks_exact(self.width()).map(|pair| self.unit(pair)));
            text.extend(characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)));
        } else {
            let legacy = |&byte: &u8| WINDOWS_1252.chars().nth(usize::from(byte & 0x7f)).unwrap_or(byte.into());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(legacy));
            }
        }
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
    }
}

/// Reads UTF-8 or UTF-16, and makes every line end `\n`. A byte that is not UTF-8 is taken for Windows-1252, so that a
/// comment saved in a legacy code page does no harm.
pub fn decode(bytes: &[u8]) -> String {
    Encoding::of(bytes).decode(bytes)
}

/// Does what [`decode`] does, and never waits for more than the line that is asked for.
pub struct LineDecoder {
    encoding: Option<Encoding>,
    /// The last line ended with `\r`, so a `\n` may still belong to it.
    follows_return: bool,
}

impl LineDecoder {
    pub const NEW: LineDecoder = LineDecoder { encoding: None, follows_return: false };

    /// The next line with its end, or nothing at the end of the input.
    pub fn read(&mut self, input: &mut dyn BufRead) -> io::Result<String> {
        let encoding = match self.encoding {
            Some(known) => known,
            None => *self.encoding.insert(Encoding::of(input.fill_buf()?)),
        };
        let (mut line, mut buffer) = (Vec::new(), [0; 2]);
        let bytes = &mut buffer[..encoding.width()];
        loop {
            match input.read_exact(bytes) {
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break,
                outcome => outcome?,
            }
            let [is_return, is_feed] = [b'\r', b'\n'].map(|end| encoding.unit(bytes) == u16::from(end));
            if std::mem::replace(&mut self.follows_return, is_return) && is_feed {
                continue;
            }
            line.extend_from_slice(bytes);
            if is_return || is_feed {
                break;
            }
        }
        Ok(encoding.decode(&line))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines() {
        let clean = "a = 1\n\n# é “上”\nb";
        for (mark, end) in ["", "\u{feff}"].into_iter().flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end))) {
            let text = format!("{mark}{}", clean.replace('\n', end));
            let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
            for bytes in [text.as_bytes().to_vec(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
                assert_eq!(decode(&bytes), clean);
                let (mut decoder, mut input) = (LineDecoder::NEW, &bytes[..]);
                for line in clean.split_inclusive('\n').chain([""]) {
                    assert_eq!(decoder.read(&mut input).unwrap(), line);
                }
            }
        }
    }

    #[test]
    fn other_bytes_are_windows_1252() {
        assert_eq!(decode(b"#\xe9 \x93a\x94\xa0\x9f"), "#é “a”\u{a0}Ÿ");
    }
}
