//! The memory limit of the process's control group, which is how containers, Slurm and systemd confine a job.

use std::fs;
use std::path::{Path, PathBuf};

/// For each version of control groups: the controller, where it is usually mounted, and the files that hold limits.
/// A process above `memory.high` is not killed, but slowed to a crawl.
const VERSIONS: [(&str, &str, &[&str]); 2] = [
    ("", "/sys/fs/cgroup", &["memory.max", "memory.high"]),
    ("memory", "/sys/fs/cgroup/memory", &["memory.limit_in_bytes"]),
];

pub fn memory_limit() -> Option<usize> {
    limit_in(|path| fs::read(path).ok().map(|bytes| String::from_utf8_lossy(&bytes).into()))
}

/// The least limit of the group and of those above it. Without `/proc`, only the topmost can be found.
fn limit_in(read: impl Fn(&Path) -> Option<String>) -> Option<usize> {
    let [groups, mounts] =
        ["/proc/self/cgroup", "/proc/self/mountinfo"].map(|it| read(it.as_ref()).unwrap_or_default());
    let mut files = Vec::new();
    for (controller, usual_mount, names) in VERSIONS {
        let (root, mount) = mount_of(controller, &mounts).unwrap_or(("/", usual_mount));
        let group = group_of(controller, &groups).and_then(|group| Path::new(group).strip_prefix(root).ok());
        let folders = group.unwrap_or("".as_ref()).ancestors().map(|group| Path::new(mount).join(group));
        files.extend(folders.flat_map(|folder| names.iter().map(move |name| folder.join(name))));
    }
    files.iter().filter_map(|file: &PathBuf| read(file)?.trim().parse().ok()).min()
}

/// A line is `NUMBER:CONTROLLERS:PATH`.
fn group_of<'a>(controller: &str, groups: &'a str) -> Option<&'a str> {
    let mut entries = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
    entries.find(|(controllers, _)| controllers.split(',').any(|it| it == controller)).map(|entry| entry.1)
}

/// The group that is mounted, and where. A line is `ID ID DEVICE ROOT FOLDER ... - TYPE SOURCE OPTIONS`.
fn mount_of<'a>(controller: &str, mounts: &'a str) -> Option<(&'a str, &'a str)> {
    mounts.lines().rev().find_map(|line| {
        let (place, kind) = line.split_once(" - ")?;
        let is_wanted = match controller {
            "" => kind.starts_with("cgroup2 "),
            _ => kind.starts_with("cgroup ") && kind.split([' ', ',']).any(|option| option == controller),
        };
        let mut fields = place.split(' ').skip(3);
        fields.next().zip(fields.next()).filter(|_| is_wanted)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<usize> {
        limit_in(|path| files.iter().find(|file| Path::new(file.0) == path).map(|file| file.1.into()))
    }

    #[test]
    fn the_least_limit_from_the_job_upwards_counts() {
        let mut files = vec![
            ("/proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("/sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("/sys/fs/cgroup/slurm/job_8/memory.max", "10\n"),
        ];
        assert_eq!(limit(&files), None);
        files
            .extend([("/sys/fs/cgroup/slurm/job_7/memory.max", "500\n"), ("/sys/fs/cgroup/slurm/memory.max", "900\n")]);
        assert_eq!(limit(&files), Some(500));
        files.push(("/sys/fs/cgroup/slurm/job_7/step_0/memory.high", "400\n"));
        assert_eq!(limit(&files), Some(400));
    }

    #[test]
    fn version_1_is_found_wherever_it_is_mounted() {
        let files = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:cpuset,memory:/docker/ab/job\n0::/\n"),
            ("/proc/self/mountinfo", "9 8 0:3 /docker/ab /groups/m rw shared:1 - cgroup cgroup rw,cpuset,memory\n"),
            ("/groups/m/memory.limit_in_bytes", "9223372036854771712\n"),
            ("/groups/m/job/memory.limit_in_bytes", "300\n"),
        ];
        assert_eq!(limit(&files), Some(300));
    }

    #[test]
    fn a_container_without_proc_has_its_limit() {
        assert_eq!(limit(&[("/sys/fs/cgroup/memory.max", "700\n")]), Some(700));
        assert_eq!(limit(&[("/sys/fs/cgroup/memory/memory.limit_in_bytes", "600\n")]), Some(600));
    }
}
