//! The file of earlier entries: one JSON string a line, so that damage to a line costs only that entry.
//!
//! A history that cannot be read or written is no reason to refuse a session, so every error here is ignored.

use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;

use crate::shell::folders;

pub const KEPT_ENTRIES: usize = 10_000;
/// Longer entries are pasted data, which would slow down every later start.
const LONGEST_ENTRY: usize = 100_000;

pub struct History(Option<PathBuf>);

impl History {
    pub fn of_user() -> History {
        let folder = folders::state().filter(|folder| std::fs::create_dir_all(folder).is_ok());
        History(folder.map(|folder| folder.join("history")))
    }

    /// The latest entries, oldest first. A file with twice as many is cut down to them.
    pub fn load(&self) -> Vec<String> {
        let Some(mut file) = self.open() else { return Vec::new() };
        let mut bytes = Vec::new();
        let is_read = file.read_to_end(&mut bytes).is_ok();
        let lines = bytes.split(|&byte| byte == b'\n');
        let mut entries: Vec<String> = lines.filter_map(|line| serde_json::from_slice(line).ok()).collect();
        let surplus = entries.drain(..entries.len().saturating_sub(KEPT_ENTRIES)).count();
        if is_read && surplus > KEPT_ENTRIES && file.set_len(0).is_ok() {
            let _ = file.write_all(entries.iter().map(|entry| record(entry)).collect::<String>().as_bytes());
        }
        entries
    }

    pub fn append(&self, entry: &str) {
        if entry.len() <= LONGEST_ENTRY
            && let Some(mut file) = self.open()
        {
            let _ = file.write_all(record(entry).as_bytes());
        }
    }

    /// Locked against other prompts, where the file system has locks.
    fn open(&self) -> Option<File> {
        let path = self.0.as_ref().filter(|path| path.is_file() || !path.exists())?;
        let writable = OpenOptions::new().read(true).append(true).create(true).mode(0o600).open(path);
        let file = writable.or_else(|_| File::open(path)).ok()?;
        let _ = file.lock();
        Some(file)
    }
}

/// The line end comes first, so that a record is not joined to one that was cut short.
fn record(entry: &str) -> String {
    format!("\n{}", serde_json::Value::from(entry))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_file_is_cut_to_its_latest_entries() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let entries: Vec<_> = (0..=2 * KEPT_ENTRIES).map(|number| format!("if a:\n    '\\{number}'")).collect();
        std::fs::write(&file, entries.iter().map(|entry| record(entry)).collect::<String>()).unwrap();
        let history = History(Some(file.path().into()));
        for _ in 0..2 {
            assert_eq!(history.load(), entries[KEPT_ENTRIES + 1..]);
        }
        assert_eq!(std::fs::read_to_string(&file).unwrap().trim().lines().count(), KEPT_ENTRIES);
    }
}
