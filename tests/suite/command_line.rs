//! The binary as a user runs it: scripts, strings, piped sessions, and the reports of errors.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Finished {
    pub output: String,
    pub errors: String,
    pub status: i32,
}

pub fn sbx(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sbx"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished { output: text(done.stdout), errors: text(done.stderr), status: done.status.code().unwrap() }
}

fn run(arguments: &[&str]) -> Finished {
    finish(&mut sbx(arguments), "")
}

pub fn session(input: &str) -> Finished {
    finish(&mut sbx(&[]), input)
}

pub fn script(name: &str, text: impl AsRef<[u8]>, arguments: &[&str]) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    finish(sbx(&[name]).args(arguments).current_dir(&folder), "")
}

#[track_caller]
pub fn assert_prints(finished: Finished, output: &str) {
    assert_eq!((&*finished.output, &*finished.errors, finished.status), (output, "", 0));
}

/// A running process whose output and errors go to one pipe.
struct Running {
    child: Child,
    input: Option<ChildStdin>,
    lines: Receiver<String>,
}

impl Running {
    fn start(arguments: &[&str]) -> Running {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut child = sbx(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Running { input: child.stdin.take(), child, lines }
    }

    fn send(&mut self, text: &str) {
        self.input.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// The next line that is not part of a report's picture.
    fn line(&self) -> String {
        let mut lines = std::iter::repeat_with(|| self.lines.recv_timeout(PATIENCE).unwrap());
        lines.find(|line| !line.starts_with([' ', '─'])).unwrap()
    }

    fn interrupt(&self) {
        assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", self.child.id())).status().unwrap().success());
    }

    fn status(&mut self) -> Option<i32> {
        self.input = None;
        self.child.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_string_or_a_script_runs_without_echo() {
    assert_prints(run(&["-c", "-1; print(2^10)"]), "1024\n");
    assert_prints(script("a.sbx", "1\nprint(6^2, 6^^2)", &[]), "36 4\n");
    assert_prints(script("a.py", "print(6^2)", &[]), "4\n");
    assert_prints(finish(&mut sbx(&["-"]), "1\nprint(2)\n"), "2\n");
}

#[test]
fn all_after_the_file_belongs_to_the_script() {
    let text = "import sys\nprint(sys.argv)";
    assert_prints(script("a.sbx", text, &["--help", "-c", "x"]), "['a.sbx', '--help', '-c', 'x']\n");
    assert_prints(run(&["--threads", "1", "-c", text, "x"]), "['-c', 'x']\n");
}

#[test]
fn the_version_is_the_packages() {
    assert_prints(run(&["--version"]), concat!("sbx ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn mistakes_on_the_command_line_exit_with_2() {
    let mistakes: [(&[&str], &str); 5] = [
        (&["--thread", "1"], "--threads"),
        (&["--threads", "0"], "--threads"),
        (&["--memory", "500"], "500M"),
        (&["no-such-file.sbx"], "no-such-file.sbx"),
        (&["."], "directory"),
    ];
    for (arguments, mention) in mistakes {
        let finished = run(arguments);
        assert!(finished.status == 2 && finished.errors.contains(mention), "{arguments:?}: {}", finished.errors);
    }
}

#[test]
fn transcripts_are_checked() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("right.md"), "sbx: 1 + 1\n2\n").unwrap();
    std::fs::write(folder.path().join("wrong.md"), "\nsbx: 1 + 1\n3\n").unwrap();
    let check = |files: &[&str]| finish(sbx(&["test"]).args(files).current_dir(&folder), "");
    assert_prints(check(&["right.md"]), "right.md: 1 of 1 examples hold\n");
    let finished = check(&["wrong.md", "right.md"]);
    assert!(finished.status == 1 && finished.output.starts_with("wrong.md:2:"), "{}", finished.output);
    assert_eq!(check(&[]).status, 2);
}

#[test]
fn the_memory_budget_is_an_ordinary_exception() {
    let text = "try: a = [0] * 10^8\nexcept MemoryError: print('refused')";
    assert_prints(run(&["--memory", "100M", "-c", text]), "refused\n");
}

#[test]
fn a_script_stops_at_its_first_error_with_a_traceback() {
    let finished = script("a.sbx", "def f(é):\n    return é + undefined\nprint(1)\nf(2)\nprint(3)\n", &[]);
    assert_eq!((&*finished.output, finished.status), ("1\n", 1));
    assert!(finished.errors.starts_with("NameError: name 'undefined' is not defined"), "{}", finished.errors);
    for part in ["a.sbx:2:16", "2 │     return é + undefined", "in f", "a.sbx:4:1"] {
        assert!(finished.errors.contains(part), "{}", finished.errors);
    }
    assert!(!finished.errors.contains('\x1b'));
}

#[test]
fn a_script_with_wrong_syntax_does_not_start() {
    let finished = script("a.sbx", "print(1)\nif 1:\nprint(2)\n", &[]);
    assert_eq!((&*finished.output, finished.status), ("", 1));
    assert!(finished.errors.starts_with("IndentationError: expected an indented block"), "{}", finished.errors);
}

#[test]
fn reports_stay_short() {
    let long_line = script("a.sbx", format!("x = {}undefined{}", "1 + ".repeat(5000), " + 1".repeat(5000)), &[]);
    assert!(long_line.errors.contains("a.sbx:1:20005") && long_line.errors.len() < 2000, "{}", long_line.errors);
    let recursion = run(&["-c", "def f(): g()\ndef g(): f()\nf()"]);
    assert!(recursion.errors.starts_with("RecursionError") && recursion.errors.lines().count() < 100);
    assert_eq!(run(&["-c", "def f(): f()\nf()"]).errors.matches("def f()").count(), 1);
}

#[test]
fn exit_sets_the_status() {
    assert_eq!(run(&["-c", "raise SystemExit(3)"]).status, 3);
    assert_prints(session("1\nraise SystemExit\n2\n"), "1\n");
    let finished = run(&["-c", "raise SystemExit('no key')"]);
    assert_eq!((&*finished.errors, finished.status), ("no key\n", 1));
}

#[test]
fn a_piped_session_echoes_values_and_ends_blocks_at_unindented_statements() {
    let input = "x = 3\nx\nNone\n'a'\ndef f(n):\n    n += 1\n\n# a note\n    return n\nf(x)\nif x < 0: pass\n\nelse:\n    print('b')";
    assert_prints(session(input), "3\n'a'\n4\nb\n");
    assert_prints(session(""), "");
}

#[test]
fn a_piped_session_goes_on_after_errors() {
    let finished = session("x = 1\n\nundefined\nx\nfor i in [1]\n    print(i)\ny = (2\nx + 1\n");
    assert_eq!((&*finished.output, finished.status), ("1\n2\n", 1));
    let places: Vec<_> = finished.errors.split_whitespace().filter(|word| word.starts_with("<stdin>")).collect();
    assert_eq!(places, ["<stdin>:3:1", "<stdin>:5:13", "<stdin>:7:5"]);
}

#[test]
fn a_piped_session_answers_at_once_and_in_order() {
    let mut running = Running::start(&[]);
    running.send("print(1); 1 // 0\n");
    assert_eq!(running.line(), "1");
    assert!(running.line().starts_with("ZeroDivisionError"));
    running.send("for i in [2]:\n    print(i)\n3\n");
    assert_eq!([running.line(), running.line()], ["2", "3"]);
    assert_eq!(running.status(), Some(1));
}

#[test]
fn output_is_seen_during_a_computation_and_an_interrupt_ends_it() {
    let mut running = Running::start(&["-c", "print('started')\nwhile True: pass"]);
    assert_eq!(running.line(), "started");
    running.interrupt();
    assert_eq!(running.line(), "KeyboardInterrupt");
    assert_eq!(running.status(), Some(130));
}

#[test]
fn a_session_keeps_its_variables_after_an_interrupt() {
    let mut running = Running::start(&[]);
    running.send("x = 5\nif x:\n  print('started')\n  while True: pass\nx\n");
    assert_eq!(running.line(), "started");
    running.interrupt();
    assert_eq!([running.line(), running.line()], ["KeyboardInterrupt", "5"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = sbx(&["-c", "while True:\n  try: print('y')\n  except OSError: pass"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((&*done.stderr, done.status.code()), (&b""[..], Some(141)));
}
