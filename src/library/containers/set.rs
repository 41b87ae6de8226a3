//! `set` and `frozenset`.

use crate::runtime::NativeType;

pub static SET: NativeType = NativeType::new("set");
pub static FROZENSET: NativeType = NativeType::new("frozenset");
