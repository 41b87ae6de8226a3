//! `function`.

use crate::runtime::NativeType;

pub static FUNCTION: NativeType = NativeType::new("function");
