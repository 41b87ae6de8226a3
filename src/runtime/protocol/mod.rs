//! What can be done with any value: each operation is a method of `Value`, with all types' cases side by side.

mod arithmetic;
mod attribute;
mod call;
mod compare;
mod hash;
mod item;
mod iterate;
mod positions;
mod quiet;
mod repr;

pub use compare::holds;
pub use hash::{combine_hashes, hash_integer};
pub use positions::position;
pub use repr::{is_printable, repr_guarded};
