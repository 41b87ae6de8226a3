//! Settings for the system's allocator, which belong to the process and so not to a session.

/// By default glibc grows a thread's heap one system call at a time, and hands large blocks back at once, so that a
/// loop over big polynomials pays for the same pages again and again.
pub fn keep_pages_for_reuse() {
    #[cfg(target_env = "gnu")]
    for (setting, value) in [
        (libc::M_ARENA_MAX, 1),
        (libc::M_TOP_PAD, 1 << 20),
        (libc::M_MMAP_THRESHOLD, 32 << 20),
        (libc::M_TRIM_THRESHOLD, 64 << 20),
    ] {
        // SAFETY: the allocator's own call, which takes two plain integers.
        unsafe { libc::mallopt(setting, value) };
    }
}

/// Asks for huge pages under the first stretch of the heap, where one fault then does the work of 512.
pub fn prefer_huge_pages() {
    #[cfg(all(target_env = "gnu", target_os = "linux"))]
    {
        const HUGE_PAGE: usize = 2 << 20;
        // Below the size at which a block gets a mapping of its own, so that freeing it leaves its pages in the heap.
        const STRETCH: usize = 14 * HUGE_PAGE;
        let mut stretch = std::hint::black_box(Vec::<u8>::with_capacity(STRETCH));
        let unaligned = stretch.as_ptr().align_offset(HUGE_PAGE).min(HUGE_PAGE);
        let aligned = stretch.as_mut_ptr().wrapping_add(unaligned);
        // SAFETY: a system call that gives advice about pages inside a live block, and changes none of its bytes.
        unsafe { libc::madvise(aligned.cast(), STRETCH - HUGE_PAGE, libc::MADV_HUGEPAGE) };
        // The part before the first huge page stays taken and untouched, so that what comes next starts in one.
        stretch.shrink_to(unaligned.max(1));
        std::mem::forget(std::hint::black_box(stretch));
    }
}
