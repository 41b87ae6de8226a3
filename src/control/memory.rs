//! What the process holds, and what the machine allows it.

use std::fs;

/// The process's resident memory in bytes, or zero where the system does not tell.
pub fn in_use() -> usize {
    held_by("self")
}

/// Whether the process holds more than `ceiling`, not counting what the allocator merely keeps for later.
pub fn exceeds(ceiling: usize) -> bool {
    in_use() > ceiling && {
        return_freed_pages();
        in_use() > ceiling
    }
}

fn return_freed_pages() {
    #[cfg(target_env = "gnu")]
    // SAFETY: the allocator's own call, which takes its locks and touches no live block.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Like [`in_use`], for any process, given by its number.
pub fn held_by(process: impl std::fmt::Display) -> usize {
    let statm = fs::read_to_string(format!("/proc/{process}/statm")).unwrap_or_default();
    let pages: usize = statm.split(' ').nth(1).and_then(|field| field.parse().ok()).unwrap_or(0);
    pages * configuration(libc::_SC_PAGESIZE)
}

/// Three quarters of the machine or container.
pub fn default_budget() -> usize {
    let machine = configuration(libc::_SC_PHYS_PAGES).saturating_mul(configuration(libc::_SC_PAGESIZE));
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .iter()
        .find_map(|path| fs::read_to_string(path).ok()?.trim().parse().ok())
        .unwrap_or(usize::MAX);
    within_address_space(machine.min(container) / 4 * 3).max(32 << 20)
}

/// Under `ulimit -v` at most a third of the limit, because address space also goes to stacks, to the allocator's
/// arenas, and to vectors that have doubled but not yet filled.
pub fn within_address_space(budget: usize) -> usize {
    budget.min(address_space_limit() / 3)
}

pub fn configuration(name: libc::c_int) -> usize {
    // SAFETY: a system call that takes and returns plain integers.
    usize::try_from(unsafe { libc::sysconf(name) }).unwrap_or(0)
}

fn address_space_limit() -> usize {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: a system call that writes one `rlimit`, through a pointer to a live one.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
}
