//! `Rational`.

use crate::runtime::NativeType;

pub static RATIONAL: NativeType = NativeType::new("Rational");
