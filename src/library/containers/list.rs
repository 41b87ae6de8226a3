//! `list`.

use crate::runtime::NativeType;

pub static LIST: NativeType = NativeType::new("list");
