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
