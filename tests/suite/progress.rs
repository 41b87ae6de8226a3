//! The progress line, as a terminal shows it.

use std::process::Command;

use crate::interrupts::script;
use crate::terminal::{CTRL_C, Terminal, text_of};

/// Long enough for a line to be drawn, if it may be.
const PAUSE: &str = "time.sleep(1.5)";

/// All that the script writes to the terminal.
fn written(code: &str, adjust: impl FnOnce(&mut Command)) -> String {
    let home = tempfile::tempdir().unwrap();
    let mut command = script(&home, &format!("{code}\nprint('end')"));
    adjust(&mut command);
    Terminal::spawn(command).wait_for("end")
}

#[test]
fn a_search_shows_the_time_left_and_leaves_no_trace() {
    let home = tempfile::tempdir().unwrap();
    let code =
        "print('before')\ntry: solve_sat(quadratics(60), solver='enumerate')\nexcept BaseException: print('after')";
    let mut terminal = Terminal::spawn(script(&home, code));
    terminal.exchange("", &["] enumerate: 0%, ", " left"]);
    terminal.exchange(CTRL_C, &["after"]);
    assert_eq!(text_of(terminal.screen()).replace("^C", ""), "before\nafter");
}

#[test]
fn the_line_is_gone_when_the_prompt_returns() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.exchange("import os; any(iter(lambda: os.path.exists('go'), None))\r", &["] running"]);
    std::fs::write(home.path().join("go"), "").unwrap();
    terminal.wait_for("sbx: ");
    assert!(!text_of(terminal.screen()).contains("running"));
}

#[test]
fn without_colour_the_line_is_plain() {
    let home = tempfile::tempdir().unwrap();
    let mut command = script(&home, "time.sleep(999)");
    command.env("NO_COLOR", "1");
    let shown = Terminal::spawn(command).wait_for("running");
    assert!(shown.starts_with("\r\x1b[K[0:"), "{shown:?}");
}

#[test]
fn the_environment_turns_it_off() {
    for (name, value) in [("TERM", "dumb"), ("SBX_PROGRESS", "0")] {
        assert_eq!(written(PAUSE, |command| _ = command.env(name, value)), "end");
    }
}

#[test]
fn none_goes_to_a_pipe() {
    let home = tempfile::tempdir().unwrap();
    let output = script(&home, PAUSE).output().unwrap();
    assert!(output.status.success() && output.stdout.is_empty() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_half_written_line_is_left_alone() {
    assert_eq!(written(&format!("print('half', end=' '); {PAUSE}"), |_| ()), "half end");
}

#[test]
fn the_output_of_a_child_is_left_alone() {
    let shown = written("os.system('printf half; sleep 1.5; echo way')", |_| ());
    assert!(shown.contains("halfway\r\n"), "{shown:?}");
}

#[test]
fn a_background_job_shows_none() {
    let home = tempfile::tempdir().unwrap();
    let job = format!("set -m; \"$0\" -c 'import time; {PAUSE}; print(\"end\")' & wait");
    let mut command = Command::new("sh");
    command.args(["-c", &job, env!("CARGO_BIN_EXE_sbx")]).current_dir(home.path()).env("TERM", "xterm");
    assert!(!Terminal::spawn(command).wait_for("end").contains("running"));
}
