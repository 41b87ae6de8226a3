//! sbx on a pseudo-terminal, with a model of the screen that its user sees.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command};
use std::ptr::null_mut;
use std::sync::mpsc::{self, Receiver};

use crate::command_line::PATIENCE;

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
const ROWS: u16 = 40;
const COLUMNS: u16 = 80;

pub struct Terminal {
    pub child: Child,
    keyboard: File,
    output: Receiver<u8>,
    /// Has been given the bytes that were waited for, and no later ones.
    display: vt100::Parser,
}

impl Terminal {
    /// sbx with colour, working in `home` and keeping its own files under `home/sbx`.
    pub fn command(home: &Path) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sbx"));
        command.current_dir(home).env("XDG_STATE_HOME", home).env("XDG_CONFIG_HOME", home);
        command.env("TERM", "xterm").env_remove("NO_COLOR").env_remove("SBX_STARTUP");
        command
    }

    /// Waits for nothing.
    pub fn spawn(mut command: Command) -> Terminal {
        let (mut ours, mut theirs) = (0, 0);
        let mut size = libc::winsize { ws_row: ROWS, ws_col: COLUMNS, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the call fills in two new descriptors, which the files then own.
        let (keyboard, device) = unsafe {
            assert_eq!(libc::openpty(&mut ours, &mut theirs, null_mut(), null_mut(), &raw mut size), 0);
            (File::from_raw_fd(ours), File::from_raw_fd(theirs))
        };
        command.stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap()).stderr(device);
        // SAFETY: both system calls are allowed between `fork` and `exec`. They make Ctrl-C reach the child.
        unsafe {
            command.pre_exec(|| match libc::setsid() < 0 || libc::ioctl(0, libc::TIOCSCTTY as _, 0) < 0 {
                true => Err(io::Error::last_os_error()),
                false => Ok(()),
            });
        }
        let (sender, output) = mpsc::channel();
        let reader = io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || reader.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte)));
        let display = vt100::Parser::new(ROWS.try_into().unwrap(), COLUMNS.try_into().unwrap(), 0);
        Terminal { child: command.spawn().unwrap(), keyboard, output, display }
    }

    /// Starts `Terminal::command(home)`, and waits for the first prompt.
    pub fn open(home: &Path) -> Terminal {
        let mut terminal = Terminal::spawn(Terminal::command(home));
        terminal.wait_for("sbx: ");
        terminal
    }

    /// Shows bytes until `is_done` holds of them and the screen, and returns them.
    fn show_until(&mut self, awaited: &str, is_done: impl Fn(&[u8], &vt100::Screen) -> bool) -> String {
        let mut seen = Vec::new();
        while !is_done(&seen, self.screen()) {
            let Ok(byte) = self.output.recv_timeout(PATIENCE) else {
                let (screen, cursor) = (self.screen().contents(), self.screen().cursor_position());
                panic!("no {awaited:?} on this screen, with the cursor at {cursor:?}:\n{screen}");
            };
            self.display.process(&[byte]);
            seen.push(byte);
        }
        String::from_utf8_lossy(&seen).into_owned()
    }

    /// All that is written, escape sequences too, up to and including `text`.
    pub fn wait_for(&mut self, text: &str) -> String {
        self.show_until(text, |seen, _| seen.ends_with(text.as_bytes()))
    }

    /// Waits until the screen is as described.
    pub fn wait_until(&mut self, description: &str, holds: impl Fn(&vt100::Screen) -> bool) {
        self.show_until(description, |_, screen| holds(screen));
    }

    /// Types the keys, and waits for each of the answers in turn.
    pub fn exchange(&mut self, keys: &str, answers: &[&str]) -> String {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        answers.iter().map(|answer| self.wait_for(answer)).collect()
    }

    /// Types the keys, and waits until the text on the screen ends with `ending`. Spaces that end a row do not count.
    pub fn see(&mut self, keys: &str, ending: &str) {
        self.exchange(keys, &[]);
        self.wait_until(ending, |screen| text_of(screen).ends_with(ending.trim_end()));
    }

    /// The text, colours and cursor after the last wait.
    pub fn screen(&self) -> &vt100::Screen {
        self.display.screen()
    }
}

/// The rows, without the space after each and after the last.
pub fn text_of(screen: &vt100::Screen) -> String {
    screen.rows(0, COLUMNS).map(|row| row.trim_end().to_owned()).collect::<Vec<_>>().join("\n").trim_end().into()
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
