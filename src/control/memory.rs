//! What the process holds, and what the machine allows it.

use super::cgroup;

/// The process's resident memory in bytes or, where the system does not tell, an estimate.
pub fn in_use() -> usize {
    resident(None).unwrap_or_else(estimate)
}

/// Whether the process holds more than `ceiling`, not counting what the allocator merely keeps for later.
pub fn exceeds(ceiling: usize) -> bool {
    // The peak is the cheapest figure to get, and the allocator's own the dearest.
    peak() > ceiling && in_use() > ceiling && {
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

/// The resident memory of this process, or of another.
#[cfg(not(target_os = "macos"))]
pub fn resident(process: Option<u32>) -> Option<usize> {
    let process = process.map_or("self".into(), |number| number.to_string());
    let pages: usize =
        std::fs::read_to_string(format!("/proc/{process}/statm")).ok()?.split(' ').nth(1)?.parse().ok()?;
    Some(pages * configuration(libc::_SC_PAGESIZE)).filter(|&bytes| bytes > 0)
}

#[cfg(target_os = "macos")]
pub fn resident(process: Option<u32>) -> Option<usize> {
    let (process, size) = (process.unwrap_or_else(std::process::id), size_of::<libc::proc_taskinfo>() as libc::c_int);
    // SAFETY: a system call that writes at most `size` bytes to a live `proc_taskinfo`, for which zeros are valid.
    unsafe {
        let mut task: libc::proc_taskinfo = std::mem::zeroed();
        let written =
            libc::proc_pidinfo(process as libc::c_int, libc::PROC_PIDTASKINFO, 0, (&raw mut task).cast(), size);
        (written == size).then_some(task.pti_resident_size as usize)
    }
}

/// Without `/proc`. The peak never falls, and what is allocated need not have been touched, so the lesser is taken.
fn estimate() -> usize {
    Some(peak().min(allocated().unwrap_or(usize::MAX))).filter(|&bytes| bytes < usize::MAX).unwrap_or(0)
}

/// The most that has ever been resident.
fn peak() -> usize {
    // SAFETY: a system call that writes one `rusage`, for which zeros are valid.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    // A sandbox may leave it at zero.
    if usage.ru_maxrss > 0 { usage.ru_maxrss as usize * unit } else { usize::MAX }
}

/// What the allocator has given out. The function is looked up, because glibc has had it only since 2.33.
fn allocated() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the symbol, if there is one, is a function of just this type, which takes the allocator's own locks.
    unsafe {
        let symbol = libc::dlsym(libc::RTLD_DEFAULT, c"mallinfo2".as_ptr());
        let ask = std::mem::transmute::<*mut libc::c_void, Option<extern "C" fn() -> libc::mallinfo2>>(symbol);
        ask.map(|ask| ask()).map(|totals| totals.uordblks + totals.hblkhd)
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}

/// Three quarters of the machine, or of what the process's control group allows.
pub fn default_budget() -> usize {
    let machine = configuration(libc::_SC_PHYS_PAGES).saturating_mul(configuration(libc::_SC_PAGESIZE));
    let group = cgroup::memory_limit().unwrap_or(usize::MAX);
    within_address_space(machine.min(group) / 4 * 3).max(32 << 20)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_covers_what_is_held() {
        let held = std::hint::black_box(vec![1u8; 48 << 20]);
        assert!((held.len()..1 << 40).contains(&estimate()), "{}", estimate());
        assert!(exceeds(held.len() / 2) && !exceeds(1 << 40));
    }
}
