//! `bytes` and `bytearray`.

use crate::runtime::NativeType;

pub static BYTES: NativeType = NativeType::new("bytes");
pub static BYTEARRAY: NativeType = NativeType::new("bytearray");
