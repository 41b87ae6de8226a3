//! Ending child processes together with those that they have started, such as the commands of a shell's pipeline.

use std::fs;
use std::time::Duration;

use super::ending::wait_until;

/// How long children have to tidy up before they are killed.
const TIME_TO_LEAVE: Duration = Duration::from_millis(300);

/// The parent of a process that still runs. Only Linux tells, and only with `/proc`.
fn parent_of(process: u32) -> Option<u32> {
    let status = fs::read(format!("/proc/{process}/stat")).ok()?;
    // The program's name, in brackets, may hold any bytes.
    let mut fields = str::from_utf8(status.rsplit(|&byte| byte == b')').next()?).ok()?.split_ascii_whitespace();
    fields.next().filter(|&state| state != "Z").and(fields.next())?.parse().ok()
}

fn with_descendants(mut family: Vec<u32>) -> Vec<u32> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let parents: Vec<(u32, u32)> = processes.filter_map(|process| Some((process, parent_of(process)?))).collect();
    let mut next = 0;
    while let Some(&member) = family.get(next) {
        let children = parents.iter().filter(|it| it.1 == member && !family.contains(&it.0)).map(|it| it.0);
        family.extend(children.collect::<Vec<_>>());
        next += 1;
    }
    family
}

fn signal_all(processes: &[u32], signal: libc::c_int) {
    for &process in processes {
        // SAFETY: a system call that takes plain integers.
        unsafe { libc::kill(process as libc::pid_t, signal) };
    }
}

/// Kills a child that has not been waited for, and its descendants.
pub fn kill(child: u32) {
    signal_all(&with_descendants(vec![child]), libc::SIGKILL);
}

/// Asks children that have not been waited for, and their descendants, to end. Those that stay are killed.
pub(super) fn dismiss(children: Vec<u32>) {
    if children.is_empty() {
        return;
    }
    let mut family = with_descendants(children);
    signal_all(&family, libc::SIGTERM);
    let have_left = |family: &mut Vec<u32>| {
        // SAFETY: a system call that takes plain integers and a null pointer, which it allows.
        family.retain(|&it| match unsafe { libc::waitpid(it as libc::pid_t, std::ptr::null_mut(), libc::WNOHANG) } {
            0 => true,
            -1 => parent_of(it).is_some(),
            _ => false,
        });
        family.is_empty()
    };
    wait_until(TIME_TO_LEAVE, || have_left(&mut family));
    if !family.is_empty() {
        signal_all(&with_descendants(family.clone()), libc::SIGKILL);
        wait_until(TIME_TO_LEAVE, || have_left(&mut family));
    }
}
