//! `dict`.

use crate::runtime::NativeType;

pub static DICT: NativeType = NativeType::new("dict");
