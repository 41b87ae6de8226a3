//! Damaged input gets an error that names it, whatever reads it. `SBX_FUZZ_DEPTH=50` tries fifty times as much.

use crate::command_line::{assert_prints, finish, sbx};

fn rounds(usual: usize) -> usize {
    usual * std::env::var("SBX_FUZZ_DEPTH").map_or(1, |depth| depth.parse().expect("the depth is a number"))
}

#[test]
fn the_readers_of_the_library_refuse_with_their_own_errors() {
    let folder = tempfile::tempdir().unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz/readers.py");
    assert_prints(finish(sbx(&["--memory", "300M", script, &rounds(40).to_string()]).current_dir(&folder), ""), "");
}

#[test]
fn a_damaged_transcript_passes_or_fails() {
    let good = "# é\n```text\nsbx: def f(a):\n....:     return a\nsbx: f('é')\n'é'\n\n  sbx: 1/0\n  ZeroDivisionError: ...\n```\n";
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    let words: Vec<&str> = good.split_inclusive([' ', '\n', '.']).chain(["\r", "\t", "\u{a0}", "\u{feff}"]).collect();
    let mut command = sbx(&["test"]);
    for round in 0..rounds(100) {
        let mut damaged = words.clone();
        for _ in 0..3 {
            damaged[random.usize(..words.len())] = words[random.usize(..words.len())];
        }
        std::fs::write(folder.path().join(round.to_string()), damaged.concat()).unwrap();
        command.arg(round.to_string());
    }
    let done = finish(command.current_dir(&folder), "");
    assert!(done.status == 1 && !done.errors.contains("panicked"), "{}", done.errors);
}
