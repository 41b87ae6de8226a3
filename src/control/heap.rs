//! An allocator that keeps a session's freed small blocks for reuse, and counts by how much its heap has grown.
//!
//! Scripts make and drop small tuples, lists and instances by the million, and the system's allocator takes several
//! times as long for each as a list of free blocks. Every block is the system's own, so any thread may free it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null_mut;

/// Blocks of class `c` have `STEP * c + SPARE` bytes, which are the sizes that glibc hands out anyway.
const STEP: usize = 16;
const SPARE: usize = 8;
const CLASSES: usize = 40;
const KEPT_BYTES_OF_A_CLASS: usize = 256 << 10;

/// Free blocks of one size. Each begins with the address of the next.
struct Shelf {
    first: Cell<*mut u8>,
    /// How many more it takes; none on a thread that keeps no blocks.
    room: Cell<usize>,
}

thread_local! {
    static SHELVES: [Shelf; CLASSES] =
        const { [const { Shelf { first: Cell::new(null_mut()), room: Cell::new(0) } }; CLASSES] };
    static GROWTH: Cell<usize> = const { Cell::new(0) };
}

/// The allocator of the binary. A program that uses sbx as a library may choose another.
#[doc(hidden)]
pub struct Allocator;

#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    Some((layout.size() + STEP - 1 - SPARE) / STEP).filter(|&class| class < CLASSES && layout.align() <= SPARE)
}

fn layout_of(class: usize) -> Layout {
    Layout::array::<u64>((STEP * class + SPARE) / 8).expect("the size is small")
}

/// What the system is asked for.
fn rounded(layout: Layout) -> Layout {
    class_of(layout).map_or(layout, layout_of)
}

fn count(taken: usize, returned: usize) {
    GROWTH.set(GROWTH.get().saturating_add(taken).saturating_sub(returned));
}

#[inline(never)]
unsafe fn take_from_system(layout: Layout) -> *mut u8 {
    count(layout.size(), 0);
    // SAFETY: the caller's layout has a size, and rounding does not shrink it.
    unsafe { System.alloc(rounded(layout)) }
}

#[inline(never)]
unsafe fn return_to_system(block: *mut u8, layout: Layout) {
    count(0, layout.size());
    // SAFETY: the system gave the block for this same rounded layout.
    unsafe { System.dealloc(block, rounded(layout)) }
}

// SAFETY: a block on a shelf is free, is as large and as aligned as any request of its class, and leaves the shelf
// before it is handed out. All else is passed on to the system.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let reuse = |shelf: &Shelf| {
            let block = Some(shelf.first.get()).filter(|block| !block.is_null())?;
            // SAFETY: `dealloc` wrote the link.
            shelf.first.set(unsafe { block.cast::<*mut u8>().read() });
            shelf.room.set(shelf.room.get() + 1);
            Some(block)
        };
        let kept = class_of(layout).and_then(|class| SHELVES.with(|shelves| reuse(&shelves[class])));
        // SAFETY: the caller's contract.
        kept.unwrap_or_else(|| unsafe { take_from_system(layout) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let keep = |shelf: &Shelf| {
            shelf.room.set(shelf.room.get().checked_sub(1)?);
            // SAFETY: the block is ours now, and has room and alignment for an address.
            unsafe { block.cast::<*mut u8>().write(shelf.first.replace(block)) };
            Some(())
        };
        if class_of(layout).and_then(|class| SHELVES.with(|shelves| keep(&shelves[class]))).is_none() {
            // SAFETY: the caller's contract.
            unsafe { return_to_system(block, layout) }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if class_of(layout).is_none() {
            count(layout.size(), 0);
            // SAFETY: the caller's contract.
            return unsafe { System.alloc_zeroed(layout) };
        }
        // SAFETY: the caller's contract, and a block that is not null has this many bytes.
        unsafe {
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout, and that the block is live and has `layout`.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match (class_of(layout), class_of(wanted)) {
                (None, None) => {
                    count(size, layout.size());
                    System.realloc(block, layout, size)
                }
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

/// Runs `work`, during which this thread keeps freed blocks.
pub fn keeping_blocks<T>(work: impl FnOnce() -> T) -> T {
    let each = |visit: fn(Layout, &Shelf)| {
        SHELVES.with(|shelves| shelves.iter().enumerate().for_each(|(class, shelf)| visit(layout_of(class), shelf)));
    };
    each(|layout, shelf| shelf.room.set(KEPT_BYTES_OF_A_CLASS / layout.size()));
    let result = work();
    each(|layout, shelf| {
        while !shelf.first.get().is_null() {
            // SAFETY: the shelf has a block of this layout, which goes straight back.
            unsafe { return_to_system(Allocator.alloc(layout), layout) }
        }
        shelf.room.set(0);
    });
    result
}

/// The bytes that this thread holds above its lowest point since `restart_growth`. Zero under another allocator.
#[inline]
pub fn growth() -> usize {
    GROWTH.get()
}

pub fn restart_growth() {
    GROWTH.set(0);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_keep_their_bytes_through_reuse_and_resizing() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut live: Vec<(*mut u8, Layout, u8)> = Vec::new();
        // SAFETY: each block is used within its layout, and freed once.
        keeping_blocks(|| unsafe {
            for round in 0..20_000 {
                let size = random.usize(1..900);
                if round < 19_000 && random.bool() {
                    let layout = Layout::from_size_align(size, 1 << random.u8(..6)).unwrap();
                    let block = Allocator.alloc_zeroed(layout);
                    assert!(block.addr().is_multiple_of(layout.align()));
                    live.push((block, layout, 0));
                } else if !live.is_empty() {
                    let (block, layout, byte) = live.swap_remove(random.usize(..live.len()));
                    let moved = Allocator.realloc(block, layout, size);
                    assert!(std::slice::from_raw_parts(moved, size.min(layout.size())).iter().all(|&it| it == byte));
                    moved.write_bytes(round as u8, size);
                    let layout = Layout::from_size_align(size, layout.align()).unwrap();
                    if random.bool() {
                        live.push((moved, layout, round as u8))
                    } else {
                        Allocator.dealloc(moved, layout)
                    }
                }
            }
            live.drain(..).for_each(|(block, layout, _)| Allocator.dealloc(block, layout));
        });
        assert!(SHELVES.with(|shelves| shelves.iter().all(|shelf| shelf.first.get().is_null())));
    }
}
