//! The binary's allocator: the system's, behind a short list of freed small blocks for each size and thread.
//!
//! Scripts make and drop small objects all the time, and taking one from a list is a few instructions. Every block
//! comes from the system and all but a bounded few go back to it, so freed memory still leaves the process, as the
//! memory budget needs. It is a module of the binary, so that the library imposes no allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

const ALIGNMENT: usize = 16;
/// The sizes of blocks are 16, 24, 40 and so on, which glibc serves without waste.
const SIZE_COUNT: usize = 32;
const LONGEST_LIST: usize = 128;

pub struct BlockCache;

/// Each block starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    length: Cell<usize>,
}

struct FreeLists([FreeList; SIZE_COUNT]);

thread_local! {
    static FREE: FreeLists =
        const { FreeLists([const { FreeList { first: Cell::new(ptr::null_mut()), length: Cell::new(0) } }; SIZE_COUNT]) };
}

impl FreeList {
    #[inline]
    fn pop(&self) -> Option<*mut u8> {
        self.length.set(self.length.get().checked_sub(1)?);
        // SAFETY: the list is not empty, so `push` has written an address at the start of its first block.
        Some(self.first.replace(unsafe { self.first.get().cast::<*mut u8>().read() }))
    }

    /// # Safety
    /// The block has this list's layout, and nothing else uses it.
    #[inline]
    unsafe fn push(&self, block: *mut u8) -> bool {
        let has_room = self.length.get() < LONGEST_LIST;
        if has_room {
            self.length.set(self.length.get() + 1);
            // SAFETY: every block has the size and the alignment for an address.
            unsafe { block.cast::<*mut u8>().write(self.first.replace(block)) };
        }
        has_room
    }
}

impl Drop for FreeLists {
    fn drop(&mut self) {
        for (index, list) in self.0.iter().enumerate() {
            while let Some(block) = list.pop() {
                // SAFETY: the system gave the block, with this layout.
                unsafe { System.dealloc(block, layout_of_list(index)) };
            }
        }
    }
}

#[inline]
fn list_for(layout: Layout) -> Option<usize> {
    let index = (layout.size() + 7) / ALIGNMENT;
    (index < SIZE_COUNT && layout.align() <= ALIGNMENT).then_some(index)
}

#[inline]
fn layout_of_list(index: usize) -> Layout {
    // SAFETY: the alignment is a power of two, and the size is small.
    unsafe { Layout::from_size_align_unchecked((ALIGNMENT * index + 8).max(ALIGNMENT), ALIGNMENT) }
}

/// What the system is asked for.
#[inline]
fn widened(layout: Layout) -> Layout {
    list_for(layout).map_or(layout, layout_of_list)
}

// SAFETY: the system allocates and frees every block with its widened layout, which is at least as large and as
// aligned as the one asked for. A list holds only freed blocks of its own layout, and only its thread reaches it.
// The methods are not inlined, because they have many thousands of callers.
unsafe impl GlobalAlloc for BlockCache {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let cached = list_for(layout).and_then(|index| FREE.try_with(|free| free.0[index].pop()).ok()?);
        // SAFETY: the size is not zero.
        cached.unwrap_or_else(|| unsafe { System.alloc(widened(layout)) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up the block, which has the widened layout.
        unsafe {
            if !list_for(layout).is_some_and(|index| FREE.try_with(|free| free.0[index].push(block)) == Ok(true)) {
                System.dealloc(block, widened(layout));
            }
        }
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the size is not zero, and a block that is not null has that many bytes.
        unsafe {
            if list_for(layout).is_none() {
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the new layout and gives up the block. Both blocks hold what is copied.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match (list_for(layout), list_for(wanted)) {
                (None, None) => System.realloc(block, layout, size),
                (old, new) if old == new => block,
                _ => {
                    let moved = self.alloc(wanted);
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    /// The test itself runs on this allocator. Blocks that overlap, or lose bytes as they move, change a vector.
    #[test]
    fn blocks_keep_their_bytes_through_resizing_and_other_threads() {
        let mut random = fastrand::Rng::with_seed(8);
        let mut vectors: Vec<(Vec<u8>, u8)> = vec![Default::default(); 2000];
        for _ in 0..8 {
            let churn = || {
                for _ in 0..10_000 {
                    let ((bytes, filling), length) = (&mut vectors[random.usize(..2000)], random.usize(..600));
                    assert!(bytes.iter().all(|byte| byte == filling));
                    match random.u8(..3) {
                        0 => (*bytes, *filling) = (vec![0; length], 0),
                        1 => (*bytes, *filling) = (vec![length as u8; length], length as u8),
                        _ => bytes.resize(length, *filling),
                    }
                    bytes.shrink_to_fit();
                }
            };
            std::thread::scope(|scope| scope.spawn(churn).join().unwrap());
        }
    }

    #[test]
    fn large_alignments_are_kept() {
        #[repr(align(128))]
        struct Aligned(u8);
        let boxes: Vec<_> = (0..50).map(|number| Box::new(Aligned(number))).collect();
        assert!(boxes.iter().all(|boxed| std::ptr::from_ref(&boxed.0).addr().is_multiple_of(128)));
    }
}
