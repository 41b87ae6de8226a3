//! Values, the compiler, the evaluator and machine code. Knows no rings, and reaches the library only through [`Host`].
//!
//! A session owns a thread, so all interpreter state is thread-local and no handle is passed around.

mod compile;
pub mod console;
mod declare;
pub mod errands;
mod error;
mod eval;
mod exception;
mod host;
pub mod jit;
pub mod memory;
pub mod number;
mod protocol;
mod source;
mod value;

pub use compile::{Code, Mode, compile};
pub use declare::{
    Args, Builtin, BuiltinKind, Builtins, FromValue, Given, IntoResult, Keywords, NativeType, Parameter, Rest, Role,
    did_you_mean,
};
pub(crate) use declare::{builtins, help};
pub use error::{Error, Location, Result};
pub(crate) use error::{error, fail};
pub use eval::{Generator, Resumed, context, run};
pub use exception::Exception;
pub use host::{CoreTypes, Host, install_host};
pub use memory::{Holder, Tracer};
pub use number::{Kind, whole};
pub use protocol::{combine_hashes, hash_integer, holds, is_printable, position, repr_guarded};
pub use source::Source;
pub use value::{
    Bytes, Class, Dict, Function, Handle, Instance, Iter, List, MemberForm, Object, Pool, PoolRules, Range, Set, Slice,
    Text, Tuple, Value, Walk, bury_if_deep, empty_graveyard,
};

pub use crate::syntax::tree::{BinaryOp, CompareOp, UnaryOp};
