//! Every script in `examples/` runs, passes its own checks, and prints what `tests/expected/` says.

use std::fs;
use std::process::Command;

use crate::files;

/// A line that starts with "time" holds measurements, and only its title is compared.
fn without_timings(output: &str) -> Vec<&str> {
    fn title(line: &str) -> &str {
        line.trim_end_matches(|character: char| !character.is_alphabetic())
    }
    output.lines().map(|line| if line.starts_with("time") { title(line) } else { line }).collect()
}

#[test]
fn examples_print_what_is_expected() {
    let mut scripts = files::below("examples", "sbx");
    scripts.retain(|script| script.parent().is_some_and(|folder| folder.ends_with("examples")));
    assert_eq!(scripts.len(), files::below("tests/expected", "txt").len());
    for script in scripts {
        let name = script.file_stem().unwrap().to_str().unwrap();
        let run = Command::new(env!("CARGO_BIN_EXE_sbx")).arg(&script).output().unwrap();
        assert!(run.status.success() && run.stderr.is_empty(), "{name}: {}", String::from_utf8_lossy(&run.stderr));
        let expected = fs::read_to_string(files::root().join(format!("tests/expected/{name}.txt"))).unwrap();
        assert_eq!(without_timings(&String::from_utf8(run.stdout).unwrap()), without_timings(&expected), "{name}");
    }
}
