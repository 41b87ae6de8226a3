//! `range` and `slice`.

use crate::runtime::NativeType;

pub static RANGE: NativeType = NativeType::new("range");
pub static SLICE: NativeType = NativeType::new("slice");
