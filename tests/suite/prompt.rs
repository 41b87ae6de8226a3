//! The prompt, through a pseudo-terminal.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::{TempDir, tempdir};
use vt100::Color;

use crate::terminal::{CTRL_C, CTRL_D, Terminal, text_of};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const HOME: &str = "\x1b[H";
const END: &str = "\x1b[F";
const BACKSPACE: &str = "\x7f";
const ALT_ENTER: &str = "\x1b\r";
const CTRL_R: &str = "\x12";

const PROGRAM: &str = "\
def f(n):
    total = 0

    for i in range(n):
        if i % 2:
            total += i
        else:
            pass
    return total
rows = [f(4),
        f(6)]

print('sum', sum(rows))
";

const TRANSCRIPT: &str = "\
sage: a = 6
sage: a * 7
42
sage: for i in [1, 2]:
....:     a += i
....:
sage: B.<x> = BooleanPolynomialRing(); B
Boolean PolynomialRing in x
sage: print('sum', a + 4)
sum is not code
";

fn open() -> (Terminal, TempDir) {
    let home = tempdir().unwrap();
    (Terminal::open(home.path()), home)
}

fn open_with(home: &Path, prepare: impl FnOnce(&mut Command) -> &mut Command) -> Terminal {
    let mut command = Terminal::command(home);
    prepare(&mut command);
    let mut terminal = Terminal::spawn(command);
    terminal.wait_for("sbx: ");
    terminal
}

fn write(home: &Path, name: &str, content: impl AsRef<[u8]>) {
    std::fs::create_dir_all(home.join("sbx")).unwrap();
    std::fs::write(home.join(name), content).unwrap();
}

fn bracketed(text: &str) -> String {
    format!("\x1b[200~{}\x1b[201~", text.replace('\n', "\r"))
}

/// Types the keys, and waits for the cursor to be there. The banner is row 0.
fn reach(terminal: &mut Terminal, keys: &str, place: (u16, u16)) {
    terminal.exchange(keys, &[]);
    terminal.wait_until(&format!("cursor at {place:?}"), |screen| screen.cursor_position() == place);
}

#[test]
fn blocks_run_and_interrupts_keep_the_variables() {
    let (mut terminal, _home) = open();
    terminal.exchange("for x in [111]:\rprint(x * 2)\rwhile True: pass\r\r", &["222"]);
    terminal.exchange(CTRL_C, &["KeyboardInterrupt", "sbx: "]);
    terminal.see(&format!("x = (0,\r{CTRL_C}x * 3\r"), "sbx: x = (0,\n....:\nsbx: x * 3\n333\nsbx:");
}

#[test]
fn the_session_ends_in_every_usual_way() {
    let after_block = format!("if 1:\r  1\r\r{CTRL_D}");
    for (keys, status) in [(CTRL_D, 0), ("exit\r", 0), ("quit\r", 0), ("exit(3)\r", 3), (&after_block, 0)] {
        let (mut terminal, _home) = open();
        terminal.exchange(keys, &[]);
        assert_eq!(terminal.child.wait().unwrap().code(), Some(status), "{keys:?}");
    }
}

#[test]
fn blocks_are_indented_as_they_are_typed() {
    let (mut terminal, _home) = open();
    let keys = format!("def f(a):\rif a:\rb = 1\relse:\rreturn 2\r\t{BACKSPACE}return b\r\rf(0), f(1)\r");
    let block = "\
sbx: def f(a):
....:     if a:
....:         b = 1
....:     else:
....:         return 2
....:     return b
....:";
    terminal.see(&keys, &format!("{block}\nsbx: f(0), f(1)\n(2, 1)\nsbx:"));
}

#[test]
fn a_block_comes_back_whole_and_is_edited_whole() {
    let home = tempdir().unwrap();
    Terminal::open(home.path()).see("for i in [1]:\rprint(i)\r\r", "1\nsbx:");
    let mut terminal = Terminal::open(home.path());
    terminal.see(UP, "sbx: for i in [1]:\n....:     print(i)");
    reach(&mut terminal, &format!("{HOME}{LEFT}"), (1, 18));
    terminal
        .see(&format!("{LEFT}{LEFT}, 2{END}\ri *= 7"), "sbx: for i in [1, 2]:\n....:     i *= 7\n....:     print(i)");
    let joined = format!("{DOWN}{UP}{END};{RIGHT}{BACKSPACE}{ALT_ENTER}");
    terminal.see(&joined, "sbx: for i in [1, 2]:\n....:     i *= 7;    print(i)\n7\n14\nsbx:");
}

#[test]
fn typing_is_coloured_and_brackets_are_matched() {
    let (mut terminal, _home) = open();
    terminal.exchange("not (a[1]) or $ 'open", &[]);
    terminal.wait_until("the colours", |screen| {
        let colours = [5, 10, 12, 25].map(|column| screen.cell(1, column).unwrap().fgcolor());
        colours == [Color::Idx(2), Color::Default, Color::Idx(6), Color::Idx(3)]
    });
    let underlined = |screen: &vt100::Screen| -> Vec<u16> {
        (0..30).filter(|&column| screen.cell(1, column).unwrap().underline()).collect()
    };
    terminal.exchange(&format!("{HOME}{}", RIGHT.repeat(4)), &[]);
    terminal.wait_until("the round brackets marked", |screen| underlined(screen) == [9, 14]);
    terminal.see(CTRL_C, "'open\nsbx:");
    assert_eq!(underlined(terminal.screen()), [0u16; 0]);
}

#[test]
fn history_suggests_and_is_searched() {
    let (mut terminal, _home) = open();
    terminal.see("111 * 4\r5 + 5\r", "10\nsbx:");
    terminal.see("11", "10\nsbx: 111 * 4");
    assert_eq!(terminal.screen().cell(5, 7).unwrap().fgcolor(), Color::Idx(8));
    terminal.see("\r", "sbx: 11\n11\nsbx:");
    for accept in [RIGHT, END] {
        terminal.see(&format!("111{accept}\r"), "sbx: 111 * 4\n444\nsbx:");
        terminal.see(&format!("5{UP}\r"), "sbx: 5 + 5\n10\nsbx:");
    }
    terminal.see(&format!("{CTRL_R}* 4\r"), "sbx: 111 * 4\n444\nsbx:");
}

#[test]
fn two_prompts_share_a_damaged_history() {
    let home = tempdir().unwrap();
    write(home.path(), "sbx/history", b"\xff\0\n\"1 + 1\"\n\"cut sho");
    let mut terminals = [Terminal::open(home.path()), Terminal::open(home.path())];
    for (index, entry) in [(0, "20"), (1, "30"), (0, "40")] {
        terminals[index].see(&format!("{entry}\r"), &format!("{entry}\n{entry}\nsbx:"));
    }
    let mut terminal = Terminal::open(home.path());
    for entry in ["40", "30", "20", "1 + 1"] {
        terminal.see(UP, &format!("sbx: {entry}"));
    }
}

#[test]
fn a_history_that_cannot_be_written_lasts_for_the_session() {
    let home = tempdir().unwrap();
    std::fs::create_dir_all(home.path().join("sbx/history")).unwrap();
    Terminal::open(home.path()).see(&format!("6 * 7\r{UP}\r"), "42\nsbx: 6 * 7\n42\nsbx:");
}

#[test]
fn tab_completes_and_lists() {
    let (mut terminal, _home) = open();
    terminal.see("round_key, round_keys, round_kind = 1, 2, 3\r", "3\nsbx:");
    terminal.see("if 1:\rprint(round_kin\t)\r\r", "....:     print(round_kind)\n....:\n3\nsbx:");
    terminal.see("0 + round_k\t", "round_key   round_keys  round_kind\nsbx: 0 + round_k");
}

#[test]
fn pastes_run_however_they_arrive() {
    let with_margin: String = PROGRAM.lines().map(|line| format!("  {line}\n")).collect();
    for text in [PROGRAM, TRANSCRIPT, &with_margin, &PROGRAM.replace("    ", "\t")] {
        let ways = [bracketed(text) + "\r", text.replace('\n', "\r"), text.replace('\n', "\r\n"), text.into()];
        for keys in ways {
            let (mut terminal, _home) = open();
            let shown = terminal.exchange(&keys, &["sum 13"]);
            assert!(!shown.contains("Error"), "{keys:?} gave {}", text_of(terminal.screen()));
        }
    }
}

#[test]
fn the_rest_of_a_wrong_block_does_not_run() {
    let (mut terminal, _home) = open();
    let shown = terminal.exchange("def f():\r    1 +* 2\r    print(111 * 2)\r\r", &["SyntaxError", "sbx: "]);
    assert!(!(shown + &terminal.exchange("111 * 3\r", &["333"])).contains("222"));
}

#[test]
fn indented_lines_may_be_sent_one_by_one() {
    let (mut terminal, _home) = open();
    terminal.see("if 0:\r", "sbx: if 0:\n....:");
    terminal.see("  1\r", "....:   1\n....:");
    terminal.see("else:\r  2\r", "....: else:\n....:   2\n....:");
    terminal.see("\r", "....:\n2\nsbx:");
}

#[test]
fn a_huge_paste_is_not_drawn_again_for_each_key() {
    let terms: Vec<_> = (0..30_000).map(|term| term.to_string()).collect();
    for separator in [", ", ",\n"] {
        let text = format!("print('length', len([{}]))\n", terms.join(separator));
        let (mut terminal, _home) = open();
        let shown = terminal.exchange(&text, &["length 30000"]);
        assert!(shown.len() < 100 * text.len(), "{} bytes", shown.len());
    }
}

#[test]
fn the_deepest_nesting_leaves_the_session_open() {
    let (mut terminal, _home) = open();
    let nested = |depth| bracketed(&format!("{}111 * 2{}", "(".repeat(depth), ")".repeat(depth))) + "\r";
    terminal.exchange(&nested(990), &["222", "sbx: "]);
    terminal.exchange(&nested(5000), &["Error", "sbx: "]);
}

#[test]
fn output_without_a_line_end_is_kept() {
    let (mut terminal, _home) = open();
    terminal.see("print(12, end='')\r", "'')\n12\nsbx:");
    terminal.see("print(34)\r", "12\nsbx: print(34)\n34\nsbx:");
}

#[test]
fn the_prompt_opens_after_a_script_that_fails() {
    let home = tempdir().unwrap();
    write(home.path(), "a.sbx", "import sys\nword = sys.argv[1]\n1/0\n");
    for arguments in [["-i", "a.sbx", "-x"], ["-i", "-c", "word = '-x'; 1/0"]] {
        let mut terminal = open_with(home.path(), |command| command.args(arguments));
        assert!(text_of(terminal.screen()).starts_with("ZeroDivisionError"));
        terminal.see("word\r", "'-x'\nsbx:");

        let mut piped = Terminal::command(home.path());
        piped.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = piped.spawn().unwrap();
        child.stdin.take().unwrap().write_all(b"word\n").unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"'-x'\n"[..]));
    }
}

#[test]
fn the_startup_file_runs_only_before_a_prompt() {
    let home = tempdir().unwrap();
    let home = home.path();
    write(home, "sbx/init.sbx", "key = 1\nundefined\n");
    write(home, "other.sbx", "key = 2\n");
    let ask = "globals().get('key', 0)\r";
    let mut terminal = open_with(home, |command| command);
    assert!(text_of(terminal.screen()).contains("init.sbx:2:1"));
    terminal.see(ask, "\n1\nsbx:");
    open_with(home, |command| command.env("SBX_STARTUP", "other.sbx")).see(ask, "\n2\nsbx:");
    open_with(home, |command| command.arg("--no-startup")).see(ask, "\n0\nsbx:");
    for arguments in [&["-c", "pass"][..], &[]] {
        assert_eq!(Terminal::command(home).args(arguments).stdin(Stdio::null()).output().unwrap().stderr, b"");
    }
}

#[test]
fn colour_can_be_turned_off() {
    let home = tempdir().unwrap();
    let has_colour = |no_color| {
        let mut terminal = open_with(home.path(), |command| command.env("NO_COLOR", no_color));
        let shown = terminal.exchange("if 1:\r(undefined)\r\r", &["NameError", "sbx: "]);
        shown.split("\x1b[").any(|rest| rest.trim_start_matches(|it| matches!(it, '0'..='9' | ';')).starts_with('m'))
    };
    assert!(has_colour("") && !has_colour("1"));
}

#[test]
fn a_dumb_terminal_gets_no_escape_sequences() {
    let home = tempdir().unwrap();
    let mut terminal = open_with(home.path(), |command| command.env("TERM", "dumb"));
    let mut shown = terminal.exchange(PROGRAM, &["sum 13", "sbx: "]);
    shown += &terminal.exchange("undefined\n", &["NameError", "sbx: "]);
    assert!(!shown.contains('\x1b'), "{shown:?}");
}
