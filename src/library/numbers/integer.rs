//! `bool` and `int` and `Integer`.

use crate::runtime::NativeType;

pub static BOOL: NativeType = NativeType::new("bool");
pub static INT: NativeType = NativeType::new("int");
pub static INTEGER: NativeType = NativeType::new("Integer");
