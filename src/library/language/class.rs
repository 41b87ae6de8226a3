//! `type`.

use crate::runtime::NativeType;

pub static TYPE: NativeType = NativeType::new("type");
