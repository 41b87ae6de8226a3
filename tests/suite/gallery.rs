//! Wrong programs, each beside its whole report. `UPDATE_GALLERY=1` rewrites the reports.

use std::process::Command;

use crate::files;

#[test]
fn wrong_programs_get_their_reports() {
    let programs = ["sage", "py"].map(|extension| files::below("tests/gallery", extension)).concat();
    assert!(!programs.is_empty());
    for program in programs {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sbx"));
        let done = command.arg(program.file_name().unwrap()).current_dir(program.parent().unwrap()).output().unwrap();
        let (report, snapshot) = (String::from_utf8(done.stderr).unwrap(), program.with_extension("txt"));
        if std::env::var_os("UPDATE_GALLERY").is_some() {
            std::fs::write(&snapshot, &report).unwrap();
        }
        assert_eq!(done.status.code(), Some(1), "{}", program.display());
        assert_eq!(report, std::fs::read_to_string(snapshot).unwrap(), "{}", program.display());
    }
}
