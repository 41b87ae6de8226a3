//! `float` and `RealNumber`.

use crate::runtime::NativeType;

pub static FLOAT: NativeType = NativeType::new("float");
pub static REAL: NativeType = NativeType::new("RealNumber");
