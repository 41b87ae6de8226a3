//! The prompt, through a pseudo-terminal.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command};
use std::ptr::null_mut;
use std::sync::mpsc::{self, Receiver};

use crate::command_line::PATIENCE;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const RED: &str = "\x1b[31m";

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    /// Starts sbx with its history in `state`, and waits for the first prompt.
    fn open(state: &Path, no_color: &str) -> Terminal {
        let (mut ours, mut theirs) = (0, 0);
        // SAFETY: the call fills in two new descriptors, which the files then own.
        let (keyboard, device) = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), null_mut()), 0);
            (File::from_raw_fd(ours), File::from_raw_fd(theirs))
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_sbx"));
        command.env("XDG_STATE_HOME", state).env("TERM", "xterm").env("NO_COLOR", no_color);
        command.stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap()).stderr(device);
        // SAFETY: both system calls are allowed between `fork` and `exec`. They make Ctrl-C reach the child.
        unsafe {
            command.pre_exec(|| match libc::setsid() < 0 || libc::ioctl(0, libc::TIOCSCTTY as _, 0) < 0 {
                true => Err(io::Error::last_os_error()),
                false => Ok(()),
            });
        }
        let (sender, screen) = mpsc::channel();
        let display = io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || display.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
        let terminal = Terminal { child: command.spawn().unwrap(), keyboard, screen };
        terminal.wait_for("sbx: ");
        terminal
    }

    /// All that appears up to and including `text`.
    fn wait_for(&self, text: &str) -> String {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            let byte = self.screen.recv_timeout(PATIENCE);
            seen.push(byte.unwrap_or_else(|_| panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen))));
        }
        String::from_utf8(seen).unwrap()
    }

    /// Types the keys, and waits for each of the answers in turn.
    fn exchange(&mut self, keys: &str, answers: &[&str]) -> String {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        answers.iter().map(|answer| self.wait_for(answer)).collect()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn blocks_run_and_interrupts_keep_the_variables() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(state.path(), "");
    terminal.exchange("for x in [111]:\r", &["....: "]);
    terminal.exchange("    print(x * 2)\r", &["\n", "....: "]);
    terminal.exchange("    while True: pass\r", &["\n", "....: "]);
    terminal.exchange("\r", &["222"]);
    terminal.exchange(CTRL_C, &["KeyboardInterrupt", "sbx: "]);
    terminal.exchange("x = (0,\r", &["....: "]);
    terminal.exchange(CTRL_C, &["\n", "sbx: "]);
    terminal.exchange("x * 3\r", &["333", "sbx: "]);
    terminal.exchange(CTRL_D, &[]);
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn history_outlives_a_killed_session() {
    let state = tempfile::tempdir().unwrap();
    Terminal::open(state.path(), "").exchange("111 * 4\r", &["444"]);
    let shown = Terminal::open(state.path(), "").exchange(&format!("{UP}\r"), &["444"]);
    assert!(shown.contains("111 * 4"));
}

#[test]
fn errors_have_colour_unless_it_is_turned_off() {
    let state = tempfile::tempdir().unwrap();
    let report = |no_color| Terminal::open(state.path(), no_color).exchange("undefined\r", &["NameError", "sbx: "]);
    assert!(report("").contains(RED));
    assert!(!report("1").contains("\x1b[3"));
}
