//! Signals, exit functions, and what a run leaves behind. The work is endless, so only the signal can end it.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdout, Command, ExitStatus};

use libc::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, c_int};
use tempfile::TempDir;

use crate::command_line::{assert_prints, sbx, script, session};
use crate::terminal::Terminal;

const PRELUDE: &str = "
import atexit, os, signal, subprocess, sys, tempfile, time
def quadratics(n):
    x = BooleanPolynomialRing(n, 'x').gens()
    forms = [sum(sample(x, n // 2)) for _ in x]
    return [sum(a * choice(forms) for a in x) + 1 for _ in range(n + 1)]
def ready(): print('ready', flush=True)
";

const ENDLESS: [&str; 12] = [
    "while True: pass",
    "sum(range(10^15))",
    "solve_sat(F, solver='enumerate')",
    "solve_sat(F, solver='crossbred')",
    "solve_sat(F, solver='cdcl')",
    "solve_sat(F, solver='splr')",
    "next(iter_solutions(F, solver='enumerate'))",
    "ideal(F).groebner_basis()",
    "time.sleep(999)",
    "input()",
    "os.read(os.pipe()[0], 1)",
    "os.system('sleep 999 | cat')",
];

/// A process in a folder of its own, which also takes its temporary files.
struct Run {
    child: Child,
    output: BufReader<ChildStdout>,
    folder: TempDir,
}

impl Run {
    /// Returns once the code has called `ready`.
    fn start(code: &str) -> Run {
        Run::spawn(&mut sbx(&["-c", &format!("{PRELUDE}{code}")]), "")
    }

    fn spawn(command: &mut Command, input: &str) -> Run {
        let folder = tempfile::tempdir().unwrap();
        let mut child = command.current_dir(&folder).env("TMPDIR", folder.path()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        let mut run = Run { output: BufReader::new(child.stdout.take().unwrap()), child, folder };
        run.expect("ready");
        run
    }

    #[track_caller]
    fn expect(&mut self, wanted: &str) {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        assert_eq!(line.trim_end(), wanted);
    }

    fn send(&self, signal: c_int) {
        // SAFETY: a system call that takes plain integers, on a child that has not been waited for.
        assert_eq!(unsafe { libc::kill(self.child.id() as libc::pid_t, signal) }, 0);
    }

    /// The rest of the output. It ends only once every child that shares the pipe has gone too.
    fn end_by(&mut self, signal: c_int) -> (String, ExitStatus) {
        // The work has usually begun by then. It is no fault if it has not.
        std::thread::sleep(std::time::Duration::from_millis(100));
        self.send(signal);
        let mut rest = String::new();
        self.output.read_to_string(&mut rest).unwrap();
        (rest, self.child.wait().unwrap())
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        self.folder.path().read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect()
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_signal_ends_any_work_in_order() {
    let setup = "F = quadratics(60); log = open('log', 'w'); print('kept', file=log)
tmp_filename(), tmp_dir(), tempfile.NamedTemporaryFile(); atexit.register(print, 'not as in Python')";
    for (work, signal) in ENDLESS.iter().zip([SIGTERM, SIGHUP, SIGUSR1].into_iter().cycle()) {
        let mut run = Run::start(&format!("{setup}\ntry:\n    ready()\n    {work}\nexcept:\n    print('caught')"));
        let (output, status) = run.end_by(signal);
        assert_eq!((&*output, status.signal()), ("", Some(signal)), "{work}");
        assert_eq!((run.read("log"), run.files()), ("kept\n".into(), vec!["log".into()]), "{work}");
    }
}

#[test]
fn a_handler_can_raise_from_inside_any_work() {
    let setup =
        "F = quadratics(60); signal.signal(signal.SIGTERM, lambda *_: sys.exit(7)); atexit.register(print, 'b')";
    for work in ENDLESS {
        let mut run = Run::start(&format!("{setup}\ntry:\n    ready()\n    {work}\nfinally:\n    print('a')"));
        let (output, status) = run.end_by(SIGTERM);
        assert_eq!((&*output, status.code()), ("a\nb\n", Some(7)), "{work}");
    }
}

#[test]
fn a_doubled_signal_does_not_cut_the_exit_functions_short() {
    let code = "def keep(): os.system(f'kill -TERM {os.getpid()}'); time.sleep(0.05); print('saved')
atexit.register(keep); signal.signal(signal.SIGTERM, lambda *_: sys.exit(0)); ready(); time.sleep(999)";
    assert_eq!(Run::start(code).end_by(SIGTERM).0, "saved\n");
}

#[test]
fn work_goes_on_after_a_handler_returns() {
    let setup = "F = quadratics(60); signal.signal(signal.SIGUSR1, lambda number, _: print('heard', flush=True))";
    for work in ENDLESS {
        let mut run = Run::start(&format!("{setup}\nready()\n{work}\nprint('over')"));
        for _ in 0..2 {
            std::thread::sleep(std::time::Duration::from_millis(30));
            run.send(SIGUSR1);
            run.expect("heard");
        }
        assert_eq!(run.end_by(SIGTERM).0, "", "{work}");
    }
}

#[test]
fn answers_stay_right_under_a_stream_of_signals() {
    let code = "import signal
ticks = []
def work():
    set_random_seed(1); x = BooleanPolynomialRing(22, 'x').gens()
    F = [sum(a * choice(x) for a in x) + 1 for _ in range(16)]
    return len(solve_sat(F, n=oo)), ideal(F).groebner_basis(), sorted(str(i^3) for i in range(10^5))
calm = work()
signal.signal(signal.SIGALRM, lambda *_: ticks.append(GF(7)(len(ticks))))
signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
while len(ticks) < 50:
    assert work() == calm
print(signal.setitimer(signal.ITIMER_REAL, 0)[1])";
    assert_prints(script("a.sage", code, &[]), "0.001\n");
}

#[test]
fn lines_are_whole_and_none_is_lost() {
    let code = "log = open('log', 'w'); ready()
sys.stdout = open('copy', 'w')
for i in range(10^15):
    log.write('result '); log.write(str(i)); log.write('\\n'); print('result', i)";
    let mut run = Run::start(code);
    run.end_by(SIGTERM);
    let (log, copy) = (run.read("log"), run.read("copy"));
    assert!(log.ends_with('\n') && log.lines().zip(0..).all(|(line, i)| line == format!("result {i}")));
    assert!(log.starts_with(&copy) && log.len() - copy.len() < 30);
}

#[test]
fn a_save_that_is_cut_short_leaves_the_old_file_alone() {
    let mut run = Run::start("data = bytes(3 * 10^7); save(data, 'x'); ready()\nwhile True: save(data, 'x')");
    run.end_by(SIGTERM);
    assert_eq!(run.files(), ["x.sobj"]);
    assert!(run.folder.path().join("x.sobj").metadata().unwrap().len() > 30_000_000);
}

#[test]
#[cfg(target_os = "linux")]
fn children_go_too_even_if_they_are_deaf() {
    let code = "subprocess.Popen('trap \"\" TERM; sleep 999 & echo ready; wait', shell=True); time.sleep(999)";
    assert_eq!(Run::start(code).end_by(SIGHUP).1.signal(), Some(SIGHUP));
}

#[test]
fn output_that_nobody_reads_does_not_hold_up_the_end() {
    let mut run = Run::start("open('log', 'w').write('kept'); ready()\nwhile True: print('x' * 999)");
    std::thread::sleep(std::time::Duration::from_millis(100));
    run.send(SIGTERM);
    assert_eq!((run.child.wait().unwrap().signal(), run.read("log")), (Some(SIGTERM), "kept".into()));
}

#[test]
fn a_signal_that_is_ignored_from_the_start_stays_so() {
    let mut command = sbx(&["-c", &format!("{PRELUDE}ready(); time.sleep(999)")]);
    // SAFETY: a system call that is allowed between `fork` and `exec`.
    unsafe { command.pre_exec(|| Ok(_ = libc::signal(SIGHUP, libc::SIG_IGN))) };
    let mut run = Run::spawn(&mut command, "");
    run.send(SIGHUP);
    assert_eq!(run.end_by(SIGTERM).1.signal(), Some(SIGTERM));
}

#[test]
fn a_session_that_waits_for_input_calls_handlers_and_exit_functions() {
    let input =
        format!("{PRELUDE}_ = atexit.register(print, 'saved'), signal.signal(15, lambda *_: exit(3))\nready()\n");
    for (signal, expected) in [(SIGTERM, 3), (SIGINT, 130)] {
        let (output, status) = Run::spawn(&mut sbx(&[]), &input).end_by(signal);
        assert_eq!((&*output, status.code()), ("saved\n", Some(expected)));
    }
}

#[test]
fn the_prompt_ends_in_order() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal
        .exchange("name = tmp_filename(); print(name, file=open('name', 'w')); 6 * 7 * 10101\r", &["424242", "sbx: "]);
    // SAFETY: a system call that takes plain integers, on a child that has not been waited for.
    unsafe { libc::kill(terminal.child.id() as libc::pid_t, SIGHUP) };
    assert_eq!(terminal.child.wait().unwrap().signal(), Some(SIGHUP));
    let name = std::fs::read_to_string(home.path().join("name")).unwrap();
    assert!(name.starts_with('/') && !std::path::Path::new(name.trim_end()).exists());
}

#[test]
fn exit_functions_run_last_first_however_the_script_ends() {
    let setup = "import atexit, os
for word in 'cb': atexit.register(print, word, end='')
atexit.register(lambda: 1 / 0); atexit.register(len); atexit.unregister(len); atexit.register(print, 'a', end='')\n";
    for (ending, status) in [("", 0), ("exit(4)", 4), ("[][0]", 1)] {
        for finished in [script("a.py", format!("{setup}{ending}"), &[]), session(&format!("{setup}{ending}"))] {
            assert!(finished.output.ends_with("abc") && finished.status == status, "{}", finished.output);
            assert_eq!(finished.errors.matches("Exception ignored in atexit").count(), 1, "{}", finished.errors);
        }
    }
    assert_prints(script("a.py", format!("{setup}os._exit(0)"), &[]), "");
}

#[test]
fn the_signal_module_answers_as_pythons_does() {
    let code = "import os, signal
def show(number, frame): print(signal.Signals(number).name)
print(signal.getsignal(signal.SIGINT) is signal.default_int_handler, repr(signal.signal(signal.SIGINT, show)) != '')
os.kill(os.getpid(), signal.SIGINT)
print(repr(signal.signal(signal.SIGTERM, signal.SIG_IGN)), repr(signal.SIGTERM))
signal.raise_signal(signal.SIGTERM)
signal.signal(signal.SIGALRM, show)
print(signal.alarm(500), 400 < signal.alarm(0) <= 500)
signal.setitimer(signal.ITIMER_REAL, 0.2); signal.pause()
for arguments in (signal.SIGKILL, show), (0, show), (signal.SIGHUP, None), ('TERM', show):
    try: signal.signal(*arguments)
    except Exception as error: print(type(error).__name__)";
    let expected = "True True\nSIGINT\n<Handlers.SIG_DFL: 0> <Signals.SIGTERM: 15>\n0 True\nSIGALRM\n\
        OSError\nValueError\nTypeError\nTypeError\n";
    assert_prints(script("a.py", code, &[]), expected);
}

#[test]
fn sages_alarm_limits_a_solve() {
    let code =
        "F = quadratics(60)\ntry: alarm(0.05); solve_sat(F)\nexcept AlarmInterrupt: print('late')\ncancel_alarm()";
    assert_prints(script("a.sage", format!("{PRELUDE}{code}"), &[]), "late\n");
}

#[test]
fn a_write_beyond_the_limit_on_sizes_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let line = "ulimit -f 8; exec \"$0\" -c \"save(bytes(10^6), 'x')\"";
    let done = Command::new("sh").args(["-c", line, env!("CARGO_BIN_EXE_sbx")]).current_dir(&folder).output().unwrap();
    assert!(done.status.code() == Some(1) && done.stderr.starts_with(b"OSError"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
