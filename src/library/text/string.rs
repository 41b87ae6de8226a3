//! `str`.

use crate::runtime::NativeType;

pub static STR: NativeType = NativeType::new("str");
