//! Turns a native stack that is running out into an error.

use std::cell::Cell;

use super::{Stop, memory};

/// The size of a session's stack. Only the part in use takes memory.
pub const STACK_BYTES: usize = 256 << 20;
/// Kept for code that recurses to a bounded depth without checking, such as the parser.
const HEADROOM: usize = 64 << 20;
/// The top of the stack, which ordinary work uses again and again.
const WARM_BYTES: usize = 1 << 20;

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

/// Gives back the pages that deep recursion has touched, which would count against the budget for ever.
pub fn release_stack() {
    let page = memory::configuration(libc::_SC_PAGESIZE).max(1);
    let (start, end) = (LOWEST_ADDRESS.get().next_multiple_of(page), stack_address().saturating_sub(WARM_BYTES));
    if start > 0 && end > start {
        // SAFETY: the pages belong to this thread's stack, and lie far below every live frame.
        unsafe { libc::madvise(start as *mut libc::c_void, (end - start) / page * page, libc::MADV_DONTNEED) };
    }
}

/// To be called by every function that recurses as deep as a user's data.
#[inline]
pub fn check_stack() -> Result<(), Stop> {
    if stack_address() < LOWEST_ADDRESS.get() { Err(Stop::TooDeep) } else { Ok(()) }
}

/// Whether less than half of the stack is in use. Beyond that, calls go on in frames on the heap.
#[inline]
pub fn is_stack_shallow() -> bool {
    stack_address() > LOWEST_ADDRESS.get() + (STACK_BYTES - HEADROOM) / 2
}
