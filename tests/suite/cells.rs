//! The magics that work with files, in a piped session.

use std::path::Path;
use std::process::Command;

/// The output and the errors of a session in this folder.
fn session(folder: &Path, input: &str) -> [String; 2] {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    std::io::Write::write_all(&mut file, input.as_bytes()).unwrap();
    let done =
        Command::new(env!("CARGO_BIN_EXE_sbx")).current_dir(folder).stdin(file.reopen().unwrap()).output().unwrap();
    [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn run_gives_arguments_and_takes_over_the_variables() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("my work")).unwrap();
    let script = "found = sys.argv[1:], 'n' in globals()\nexit()\n";
    std::fs::write(folder.path().join("my work/attack.sage"), script).unwrap();
    let input =
        "n = 3\n%cd -q my work\n%run attack -r $n 'a $n'\nfound\n%cd -q -\n%run -i my\\ work/attack.sage\nfound\n";
    assert_eq!(session(folder.path(), input), ["(['-r', '3', 'a $n'], False)\n([], True)\n", ""]);
}

#[test]
fn an_attached_file_is_reloaded_and_an_error_in_it_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let input = "def put(text): open('k.sage', 'w').write(text)\nput('k = 1')\n%attach k.sage\nk\nput('k = 2^5')\nk\n\
        put('k = (')\nk\nput('k = 33')\nk\ndetach('k.sage'); put('k = 4')\nk, attached_files()\n";
    let [output, errors] = session(folder.path(), input);
    let (notices, values): (Vec<_>, Vec<_>) = output.lines().partition(|line| line.starts_with("### reloading"));
    assert_eq!((notices.len(), values), (3, vec!["1", "32", "32", "33", "(33, [])"]));
    assert!(errors.starts_with("SyntaxError") && errors.contains("k.sage:1"), "{errors}");
}

#[test]
fn a_saved_session_runs_again_and_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let input = "sage: a = 2^3\nsage: a / 0\nsage: %who\nsage: %%time\n....: a += 1\n....:\nsage: a + 1\nsage: b = _\n\
        sage: %save all\nsage: %save first.sbx 1\nsage: %save all 1\n";
    assert!(session(folder.path(), input)[1].contains("does not overwrite 'all.sage' without -f"));
    let [output, errors] = session(folder.path(), "%load all.sage\na, b\n%runfile first.sbx\na\n");
    assert!(output.ends_with("(9, 10)\n8\n") && errors.is_empty(), "{output}{errors}");
}

#[test]
fn a_cell_magic_in_a_notebook_file_ends_with_its_cell() {
    let folder = tempfile::tempdir().unwrap();
    let cell = |code| format!(r#"{{"cell_type": "code", "source": "{code}"}}"#);
    let cells = [r"%matplotlib inline", r"%%timeit -q -n2 -r1\nprint(1)", "print(2)"].map(cell).join(",");
    std::fs::write(folder.path().join("n.ipynb"), format!(r#"{{"cells": [{cells}]}}"#)).unwrap();
    assert_eq!(session(folder.path(), "%run n.ipynb\n"), ["1\n1\n2\n", ""]);
}
