//! Tasks in forked processes. A run's output ends only once every process that shares its pipe has gone.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};

use libc::{SIGINT, SIGKILL, SIGTERM};

use crate::command_line::{Finished, assert_prints, finish, sbx, script};
use crate::files;

const PRELUDE: &str = "
import multiprocessing as mp, os, time
from concurrent.futures import ProcessPoolExecutor
";

fn run(code: &str) -> Finished {
    script("a.sage", format!("{PRELUDE}{code}"), &[])
}

fn holds(name: &str) {
    let path = files::root().join("tests/parallel").join(name);
    assert_prints(finish(&mut sbx(&["--threads", "4", path.to_str().unwrap()]), ""), "ok\n");
}

#[test]
fn pools_and_executors_act_as_in_python() {
    holds("pools.py");
}

#[test]
fn processes_and_queues_act_as_in_python() {
    holds("processes.py");
}

#[test]
fn values_come_back_whole() {
    holds("values.sage");
}

#[test]
fn closures_run_and_no_wait_is_endless() {
    holds("beyond.py");
}

#[test]
fn the_decorator_acts_as_in_sage() {
    holds("decorator.sage");
}

#[test]
fn nothing_is_written_twice_or_out_of_order() {
    let code = "
log = open('log', 'w')
def note(word): print(word, end=' '); log.write(word); return tmp_filename()
note('a')
with mp.Pool(1) as pool:
    note('b'); path = pool.apply(note, ['c']); note('d')
list(parallel(note)(['e']))
print(open('log').read(), os.path.exists(path))
mp.Process(target=lambda: (time.sleep(0.1), print('last'))).start()
mp.Process(target=time.sleep, args=[999], daemon=True).start()";
    assert_prints(run(code), "a b c d e abcde True\nlast\n");
}

#[test]
fn a_session_with_a_console_of_its_own_gets_its_workers_output() {
    let folder = tempfile::tempdir().unwrap();
    let text = "sbx: import multiprocessing\nsbx: multiprocessing.Pool(1).map(print, 'ab')\na\nb\n[None, None]\n";
    std::fs::write(folder.path().join("a.txt"), text).unwrap();
    let finished = finish(sbx(&["test", "a.txt"]).current_dir(&folder), "");
    assert_eq!(finished.status, 0, "{}", finished.output);
}

#[test]
fn a_result_that_cannot_travel_is_computed_here() {
    let finished = run("def adder(n): return lambda x: x + n\nprint([f(1) for f in mp.Pool(2).map(adder, range(9))])");
    assert_eq!(finished.output, "[1, 2, 3, 4, 5, 6, 7, 8, 9]\n");
    assert!(finished.errors.starts_with("note: the function <lambda>") && finished.errors.lines().count() == 1);
}

#[test]
fn a_worker_keeps_the_budget() {
    let code = "
def grow():
    rows = []
    while True: rows.append([0] * 1000)
try: mp.Pool(1).apply(grow)
except MemoryError as error: print(error)";
    let finished = finish(&mut sbx(&["--memory", "200M", "-c", &format!("{PRELUDE}{code}")]), "");
    assert_prints(finished, "this needs more than the budget of 200 MB\n");
}

#[test]
fn no_worker_outlives_a_signal() {
    let ways = [
        "mp.Pool(2).map(spin, [1, 0, 0, 0], 1)",
        "with ProcessPoolExecutor(2) as workers: list(workers.map(spin, [1, 0, 0, 0]))",
        "list(parallel(2)(spin)([1, 0, 0, 0]))",
        "child = mp.Process(target=lambda: mp.Pool(1).map(spin, [1])); child.start(); child.join()",
    ];
    let spin = "def spin(speaks):\n    if speaks: print('ready')\n    while True: pass\n";
    for way in ways {
        // A negative number stands for the whole group, which is what a terminal signals.
        for (signal, sign) in [(SIGTERM, 1), (SIGKILL, 1), (SIGINT, 1), (SIGINT, -1)] {
            let folder = tempfile::tempdir().unwrap();
            let mut command = sbx(&["-c", &format!("{PRELUDE}{spin}{way}")]);
            let mut child = command.env("TMPDIR", folder.path()).process_group(0).spawn().unwrap();
            let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
            output.read_line(&mut text).unwrap();
            // SAFETY: a system call that takes plain integers, on a child that has not been waited for.
            assert_eq!(unsafe { libc::kill(sign * child.id() as libc::pid_t, signal) }, 0);
            output.read_to_string(&mut text).unwrap();
            let status = child.wait().unwrap();
            let ending = status.signal().or(status.code().map(|code| code - 128));
            assert_eq!((&*text, ending), ("ready\n", Some(signal)), "{way}");
        }
    }
}
