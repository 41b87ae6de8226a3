//! Every script in `tests/differential/` prints what CPython or Sage prints, which `regenerate` there has recorded.

use std::fs;
use std::process::Command;

use crate::files;

fn check_scripts(extension: &str) {
    let scripts = files::below("tests/differential", extension);
    assert!(!scripts.is_empty());
    for script in scripts {
        let (name, run) = (script.display(), Command::new(env!("CARGO_BIN_EXE_sbx")).arg(&script).output().unwrap());
        assert!(run.status.success(), "{name}: {}", String::from_utf8_lossy(&run.stderr));
        let expected = fs::read_to_string(script.with_extension("txt")).unwrap();
        assert_eq!(String::from_utf8(run.stdout).unwrap(), expected, "{name}");
    }
}

#[test]
fn python_scripts_print_what_cpython_prints() {
    check_scripts("py");
}

#[test]
fn sage_scripts_print_what_sage_prints() {
    check_scripts("sage");
}
