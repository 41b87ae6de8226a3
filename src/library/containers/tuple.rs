//! `tuple`.

use crate::runtime::NativeType;

pub static TUPLE: NativeType = NativeType::new("tuple");
