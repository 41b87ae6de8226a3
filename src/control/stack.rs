//! Turns a native stack that is running out into an error.

use std::cell::Cell;

use super::Stop;

/// The size of a session's stack. Only the part in use takes memory.
pub const STACK_BYTES: usize = 256 << 20;
/// Kept for code that recurses to a bounded depth without checking, such as the parser.
const HEADROOM: usize = 64 << 20;

thread_local! {
    static LOWEST_ADDRESS: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// To be called first on a thread whose stack has [`STACK_BYTES`].
pub fn mark_stack_base() {
    LOWEST_ADDRESS.set(stack_address().saturating_sub(STACK_BYTES - HEADROOM));
}

/// To be called by every function that recurses as deep as a user's data.
#[inline]
pub fn check_stack() -> Result<(), Stop> {
    if stack_address() < LOWEST_ADDRESS.get() { Err(Stop::TooDeep) } else { Ok(()) }
}
