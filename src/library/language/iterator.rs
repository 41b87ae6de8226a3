//! `iterator` and `generator`.

use crate::runtime::NativeType;

pub static ITERATOR: NativeType = NativeType::new("iterator");
pub static GENERATOR: NativeType = NativeType::new("generator");
