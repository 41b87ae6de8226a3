//! Cloning a value: one more reference, and a copy of its bytes.
//!
//! The derived form builds each variant anew, which is too long to inline and takes a call for every integer.

use std::mem::forget;

use super::{Handle, Value};

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        if let Value::Int(small, kind) = *self {
            return Value::Int(small, kind);
        }
        macro_rules! count {
            ($($variant:ident)+) => {
                match self {
                    $(Value::$variant(shared, ..) => forget(shared.clone()),)+
                    Value::Native(Handle::Counted(shared)) => forget(shared.clone()),
                    Value::Unbound | Value::None | Value::Ellipsis | Value::NotImplemented | Value::Bool(_) => {}
                    Value::Int(..) | Value::Wide(..) | Value::Float(..) | Value::Builtin(_) => {}
                    Value::Native(Handle::Pooled(_)) => {}
                }
            };
        }
        count!(Big Rational Str Bytes List Tuple Dict Set Range Slice Function Method Class Instance Iterator Generator Cell);
        // SAFETY: the copy owns the reference that was just counted, and every other field is `Copy`.
        unsafe { std::ptr::read(self) }
    }
}
