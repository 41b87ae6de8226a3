//! What surrounds the body in every version: the magic, the version, the length and the checksum.

use crate::runtime::{Result, error, fail};

/// No text begins with the first byte, and the rest shows a transfer that changed the ends of lines.
const MAGIC: &[u8; 8] = b"\x89SBX\r\n\x1a\n";
const VERSION: u32 = 1;
pub const HEADER_BYTES: usize = 20;
const CHECKSUM_BYTES: usize = 4;

/// Completes a file that has room for its header before the body.
pub fn seal(mut file: Vec<u8>) -> Vec<u8> {
    let length = (file.len() - HEADER_BYTES) as u64;
    file[..HEADER_BYTES].copy_from_slice(&[&MAGIC[..], &VERSION.to_le_bytes(), &length.to_le_bytes()].concat());
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

/// Whether a file that begins so is a pickle, plain or compressed with zlib or bzip2.
pub fn is_pickle(start: &[u8]) -> bool {
    matches!(
        start,
        [0x80, 2..=5, ..] | [0x78, 0x01 | 0x9c | 0xda, ..] | [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..]
    )
}

/// Whether a file that begins so cannot be a script. A header has zeros even when its magic is lost.
pub fn is_data(start: &[u8]) -> bool {
    let is_utf16 = matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) && !start[2..].starts_with(&MAGIC[2..]);
    start.first() == MAGIC.first() || is_pickle(start) || start.contains(&0) && !is_utf16
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// The body of a whole and undamaged file.
pub fn open<'a>(file: &'a [u8], name: &str) -> Result<&'a [u8]> {
    let size = file.len();
    if size == 0 {
        fail!(ValueError, "{name} is empty");
    }
    if is_pickle(file) {
        let reason = "sbx does not read pickles, because they are programs that call Python's and Sage's own code";
        return Err(error!(ValueError, "{name} is a pickle from Sage or Python: {reason}").with_hint(
            "to carry it over, run open('data.sage', 'w').write('data = ' + repr(load('FILE.sobj'))) in Sage; \
             then define its rings here and load('data.sage')",
        ));
    }
    if !MAGIC.starts_with(&file[..size.min(MAGIC.len())]) {
        return Err(error!(ValueError, "{name} was not saved by sbx, or its beginning is damaged")
            .with_hint("load runs a file as a script only if its name ends in .sage, .sbx, .py or .ipynb"));
    }
    if size < HEADER_BYTES {
        fail!(ValueError, "{name} is cut short: it ends within its header");
    }
    let (version, length) = (little_endian(&file[8..12]), little_endian(&file[12..HEADER_BYTES]));
    if version > VERSION.into() {
        fail!(
            ValueError,
            "{name} has format version {version} and needs a newer sbx: this one reads version {VERSION}"
        );
    }
    let expected = length.saturating_add((HEADER_BYTES + CHECKSUM_BYTES) as u64);
    if size as u64 != expected {
        let fault = if expected > size as u64 { "cut short" } else { "damaged" };
        fail!(ValueError, "{name} is {fault}: it has {size} bytes, and its header says {expected}");
    }
    let (covered, checksum) = file.split_at(size - CHECKSUM_BYTES);
    if u64::from(crc32fast::hash(covered)) != little_endian(checksum) {
        fail!(ValueError, "{name} is damaged: its checksum does not match");
    }
    if version == 0 {
        fail!(ValueError, "{name} is damaged: there is no format version 0");
    }
    Ok(&covered[HEADER_BYTES..])
}
