//! What the runtime needs from the library above it.

use std::sync::OnceLock;

use super::{BinaryOp, NativeType, Result, Value};

pub struct Host {
    pub types: CoreTypes,
    /// The predefined global of this name. The compiler asks for its statement helpers as `%import` and the like.
    pub global: fn(&str) -> Result<Option<Value>>,
    /// `format(value, spec)`
    pub format: fn(&Value, &str) -> Result<String>,
    /// `template % values`, where the template is a string or bytes.
    pub interpolate: fn(&Value, &Value) -> Result<Value>,
    /// Arithmetic on Sage's reals where an operand or the result is beyond the range of a double.
    pub beyond_doubles: fn(BinaryOp, &Value, &Value) -> Result<Option<Value>>,
    /// A native value's `__len__` or the like, which no table of methods lists.
    pub special_method: fn(&Value, &str) -> Result<Option<Value>>,
}

/// The constructors and methods of the runtime's own values.
pub struct CoreTypes {
    pub object: &'static NativeType,
    pub class: &'static NativeType,
    pub none: &'static NativeType,
    pub boolean: &'static NativeType,
    pub int: &'static NativeType,
    pub integer: &'static NativeType,
    pub rational: &'static NativeType,
    pub float: &'static NativeType,
    pub real: &'static NativeType,
    pub text: &'static NativeType,
    pub bytes: &'static NativeType,
    pub bytearray: &'static NativeType,
    pub list: &'static NativeType,
    pub tuple: &'static NativeType,
    pub dict: &'static NativeType,
    pub set: &'static NativeType,
    pub frozenset: &'static NativeType,
    pub range: &'static NativeType,
    pub slice: &'static NativeType,
    pub function: &'static NativeType,
    pub iterator: &'static NativeType,
    pub generator: &'static NativeType,
    pub exception: &'static NativeType,
}

static HOST: OnceLock<&'static Host> = OnceLock::new();

pub fn install_host(host: &'static Host) {
    HOST.get_or_init(|| host);
}

#[inline]
pub(super) fn host() -> &'static Host {
    HOST.get().expect("a session installs the host before it makes a value")
}
