//! The prompt, through a pseudo-terminal.

use crate::terminal::{CTRL_C, CTRL_D, Terminal};

const UP: &str = "\x1b[A";
const RED: &str = "\x1b[31m";

#[test]
fn blocks_run_and_interrupts_keep_the_variables() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(state.path());
    terminal.exchange("for x in [111]:\r", &["....: "]);
    terminal.exchange("    print(x * 2)\r", &["\n", "....: "]);
    terminal.exchange("    while True: pass\r", &["\n", "....: "]);
    terminal.exchange("\r", &["222"]);
    terminal.exchange(CTRL_C, &["KeyboardInterrupt", "sbx: "]);
    terminal.exchange("x = (0,\r", &["....: "]);
    terminal.exchange(CTRL_C, &["\n", "sbx: "]);
    terminal.see("x * 3\r", "sbx: x * 3\n333\nsbx: ");
    terminal.exchange(CTRL_D, &[]);
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn history_outlives_a_killed_session() {
    let state = tempfile::tempdir().unwrap();
    Terminal::open(state.path()).exchange("111 * 4\r", &["444"]);
    let shown = Terminal::open(state.path()).exchange(&format!("{UP}\r"), &["444"]);
    assert!(shown.contains("111 * 4"));
}

#[test]
fn errors_have_colour_unless_it_is_turned_off() {
    let state = tempfile::tempdir().unwrap();
    let report = |no_color| {
        let mut command = Terminal::command(state.path());
        command.env("NO_COLOR", no_color);
        let mut terminal = Terminal::spawn(command);
        terminal.wait_for("sbx: ");
        terminal.exchange("undefined\r", &["NameError", "sbx: "])
    };
    assert!(report("").contains(RED));
    assert!(!report("1").contains("\x1b[3"));
}
