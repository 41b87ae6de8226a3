//! Machine code does what instructions do, and is made only where it pays.

use std::path::Path;

use crate::command_line::{Finished, finish, sbx};
use crate::files;

/// The run, with the lines of the compiler's log apart.
fn logged(arguments: &[&str], is_eager: bool) -> (Finished, Vec<String>) {
    let mut command = sbx(arguments);
    command.env("SBX_JIT_LOG", "1").env_remove("SBX_EAGER_JIT").envs(is_eager.then_some(("SBX_EAGER_JIT", "1")));
    let mut done = finish(&mut command, "");
    let (log, errors): (Vec<&str>, Vec<&str>) = done.errors.lines().partition(|line| line.starts_with("jit: "));
    let log = log.into_iter().map(String::from).collect();
    done.errors = errors.join("\n");
    (done, log)
}

fn count(log: &[String], event: &str) -> usize {
    log.iter().filter(|line| line.contains(event)).count()
}

/// Gives how many units the eager run made.
fn assert_runs_alike(script: &Path) -> usize {
    let name = script.to_str().unwrap();
    let ((plain, none), (compiled, log)) = (logged(&["--no-jit", name], true), logged(&[name], true));
    let outcome = |done: Finished| (done.output, done.errors, done.status);
    assert_eq!(outcome(compiled), outcome(plain), "{}", std::fs::read_to_string(script).unwrap());
    assert_eq!((none.len(), count(&log, "cannot be compiled")), (0, 0), "{name}");
    count(&log, "compiled with")
}

/// `SBX_FUZZ_DEPTH=20` tries twenty times as many.
fn check_random_programs(dialect: &str) {
    let programs = 30 * std::env::var("SBX_FUZZ_DEPTH").map_or(1, |depth| depth.parse().unwrap());
    let (folder, generator) = (tempfile::tempdir().unwrap(), files::root().join("tests/fuzz/programs.py"));
    let arguments = [generator.to_str().unwrap(), "1", &programs.to_string(), dialect];
    assert_eq!(finish(sbx(&arguments).current_dir(&folder), "").errors, "");
    let units: usize = files::below(folder.path(), dialect).iter().map(|script| assert_runs_alike(script)).sum();
    assert!(units > 3 * programs, "{units}");
}

#[test]
fn random_python_programs_run_alike() {
    check_random_programs("py");
}

#[test]
fn random_sage_programs_run_alike() {
    check_random_programs("sage");
}

#[test]
fn the_differential_scripts_run_alike() {
    let scripts = ["py", "sage"].map(|dialect| files::below("tests/differential", dialect)).concat();
    assert!(scripts.iter().map(|script| assert_runs_alike(script)).sum::<usize>() > scripts.len());
}

#[test]
fn only_hot_code_is_compiled_and_once() {
    assert!(logged(&["-c", "print(sum(i^2 for i in range(100)))"], false).1.is_empty());
    let program = "
def rol(x, r): return (x << r | x >> 64 - r) % 2^64
x = 1
for i in range(100000): x = rol(x * 0x9E3779B97F4A7C15 & 2^64 - 1, 5) ^^ i
print(x)";
    let ((plain, _), (compiled, log)) = (logged(&["--no-jit", "-c", program], false), logged(&["-c", program], false));
    assert_eq!((compiled.output, log.len(), count(&log, "compiled with")), (plain.output, 1, 1), "{log:?}");
}

#[test]
fn a_guess_that_keeps_failing_is_given_up() {
    let program = "
table, misses = [1, 2, 3], 0
for i in range(300000):
    try: table[i & 3]
    except IndexError: misses += 1
print(misses)";
    let (done, log) = logged(&["-c", program], false);
    assert_eq!((&*done.output, count(&log, "given up")), ("75000\n", 1));
    assert!(count(&log, "compiled with") <= 3, "{log:?}");
}

#[test]
fn recursion_ends_at_the_same_depth() {
    let program = "
import sys
def leaf(n): return n + 1
def middle(n): return leaf(n)
def down(n):
    global deepest
    deepest = middle(n)
    down(n + 1)
for limit in 3000, 50, 1000000:
    sys.setrecursionlimit(limit)
    try: down(0)
    except RecursionError: print(deepest)";
    let ((plain, _), (compiled, log)) = (logged(&["--no-jit", "-c", program], false), logged(&["-c", program], false));
    assert_eq!((compiled.output.lines().count(), &compiled.output), (3, &plain.output));
    assert!(count(&log, "compiled with") > 0);
}

#[test]
fn a_square_of_a_float_has_the_same_last_bit() {
    let program = "
x, total = float(0.3), 0
for i in range(100000): x = (x * 7 + i) % 1000; total ^^= hash((x - 500) ** int(2))
print(total)";
    let ((plain, _), (compiled, log)) = (logged(&["--no-jit", "-c", program], false), logged(&["-c", program], false));
    assert_eq!((compiled.output, compiled.errors), (plain.output, String::new()));
    assert!(count(&log, "compiled with") > 0);
}

#[test]
fn a_short_loop_is_written_out_once_it_has_run_long() {
    let program = "
def spread(x):
    y = 0
    for i in range(15, -1, -3): y = y * 3 + (x >> i & 7) & 0xFFFFF
    return y
print(sum(map(spread, range(3000))))";
    let ((plain, _), (compiled, log)) = (logged(&["--no-jit", "-c", program], false), logged(&["-c", program], true));
    assert_eq!((compiled.output, compiled.errors), (plain.output, String::new()));
    assert!(count(&log, "discarded after 0 failed guards") > 0, "{log:?}");
}
