//! What only a whole process shows: files left open, the standard streams, and exit statuses.

use std::path::Path;
use std::process::{Command, Output, Stdio};

fn run(folder: &Path, code: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sbx"));
    command.args(["-c", code]).current_dir(folder).env("TMPDIR", folder).stdin(Stdio::null()).output().unwrap()
}

#[test]
fn a_file_left_open_is_written_however_the_script_ends() {
    for (ending, status) in [("pass", 0), ("1/0", 1), ("exit(3)", 3)] {
        let folder = tempfile::tempdir().unwrap();
        let done = run(folder.path(), &format!("f = open('out', 'w'); f.write('key'); tmp_filename(); {ending}"));
        assert_eq!(done.status.code(), Some(status));
        assert_eq!(std::fs::read(folder.path().join("out")).unwrap(), b"key");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1, "temporary files are removed");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_failed_write_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    for ending in ["pass", "del f", "f.close()", "exit()", "1/0"] {
        let done = run(folder.path(), &format!("f = open('/dev/full', 'w'); f.write('key'); {ending}"));
        assert_eq!(done.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&done.stderr).contains("No space left"), "{ending}");
    }
}

#[test]
fn output_keeps_its_order_and_its_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let done = run(folder.path(), r"import os, sys; print(1); os.system('echo 2'); sys.stdout.buffer.write(b'\xff')");
    assert_eq!(done.stdout, b"1\n2\n\xff");
}
