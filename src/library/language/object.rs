//! `object` and `NoneType`.

use crate::runtime::NativeType;

pub static OBJECT: NativeType = NativeType::new("object");
pub static NONE: NativeType = NativeType::new("NoneType");
