//! From a file's bytes to its text.

/// Reads UTF-8, or UTF-16 after a byte-order mark. A byte that is not UTF-8 is taken for Latin-1, so that a comment
/// saved in a legacy code page does no harm.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            let mut text = String::with_capacity(rest.len());
            for chunk in rest.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }
            text
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        for bytes in [&b"#\xc3\xa9"[..], b"\xef\xbb\xbf#\xc3\xa9", b"#\xe9", b"\xff\xfe#\0\xe9\0", b"\xfe\xff\0#\0\xe9"]
        {
            assert_eq!(decode(bytes), "#é");
        }
    }
}
