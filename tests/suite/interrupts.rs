//! Ctrl-C on a real terminal. The work would outlast the suite's patience, so it has to be stopped.

use crate::terminal::{CTRL_C, Terminal};

/// Gives `quadratics(n)`, a system that no engine can solve.
const DEFINITIONS: &str = "
import itertools, os, re, subprocess, time
def quadratics(n):
    x = BooleanPolynomialRing(n, 'x').gens()
    return [sum(a * sum(b for b in x if getrandbits(1)) for a in x) + 1 for _ in range(n + 1)]
";

pub fn script(home: &tempfile::TempDir, code: &str) -> std::process::Command {
    let mut command = Terminal::command(home.path());
    command.args(["-c", &format!("{DEFINITIONS}{code}")]).env_remove("SBX_PROGRESS");
    command
}

/// Interrupts each statement once the terminal shows its sign, and then expects `afterwards` to hold.
fn stops(setup: &str, cases: &[(&str, &str)], afterwards: &str) {
    let mut code = format!("{setup}\n");
    for (work, _) in cases {
        code += &format!("try:\n    print('begun'); {work}\nexcept KeyboardInterrupt:\n    print('stopped')\n");
        // Two interrupts in quick succession would end the process.
        code += "time.sleep(0.6)\n";
    }
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::spawn(script(&home, &format!("{code}print('holds:', {afterwards}, '.')")));
    for (_, sign) in cases {
        terminal.exchange("", &["begun", sign]);
        terminal.exchange(CTRL_C, &["stopped"]);
    }
    assert_eq!(terminal.exchange("", &["holds:", " ."]).split("holds:").last(), Some(" True ."));
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn loops_stop() {
    let cases = [("sum(range(10^15))", ""), ("0 in itertools.repeat(1)", ""), ("re.match('(a*)*b', 'a' * 99)", "")];
    stops("kept = [1]", &cases, "kept == [1]");
}

#[test]
fn searches_stop() {
    let cases = [
        ("solve_sat(F, solver='enumerate')", "enumerate: "),
        ("solve_sat(F, solver='propagate')", "propagate: "),
        ("solve_sat(F, solver='crossbred')", "crossbred"),
    ];
    stops("F = quadratics(60); G = list(F)", &cases, "F == G");
}

#[test]
fn learning_and_bases_stop() {
    let cases = [("solve_sat(F, solver='cdcl')", " conflicts"), ("ideal(F).groebner_basis()", "F4: round")];
    stops("F = quadratics(50)", &cases, "len(F) == 51");
}

#[test]
#[cfg(target_os = "linux")]
fn no_process_is_left() {
    let cases = [
        ("solve_sat(quadratics(50), solver='splr')", "splr"),
        ("gcd(a, b)", "gcd"),
        ("subprocess.run('trap \"\" INT; echo deaf; exec sleep 999', shell=True)", "deaf"),
    ];
    let children = "[open(f'/proc/self/task/{task}/children').read() for task in os.listdir('/proc/self/task')]";
    stops("a, b = getrandbits(4 * 10^7), getrandbits(4 * 10^7)", &cases, &format!("not any({children})"));
}

#[test]
fn waits_stop() {
    let cases = [("input('name? ')", "name? "), ("open(os.pipe()[0]).read()", ""), ("time.sleep(999)", "")];
    stops("", &cases, "True");
}

#[test]
fn updates_in_place_are_not_left_half_made() {
    let setup = "
def order(a, b):
    if {a, b} == {2, 3}:
        time.sleep(999)
    return a - b
items, total = [4, 1, 3, 2], [0]
A = random_matrix(QQ, 400, 800); B = copy(A)";
    let cases = [
        ("items.sort(cmp=order)", "running"),
        ("total += [sum(itertools.count())]", ""),
        ("A.echelonize()", "elimination"),
    ];
    stops(setup, &cases, "(items, total, A) == ([4, 1, 3, 2], [0], B)");
}

#[test]
fn the_prompt_goes_on_with_its_variables() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.exchange("kept = 6; input(str(kept * 111))\r", &["666"]);
    terminal.exchange(CTRL_C, &["KeyboardInterrupt", "sbx: "]);
    terminal.exchange("kept * 7000\r", &["42000"]);
}

#[test]
fn an_interrupt_between_runs_is_forgotten() {
    struct Mute;
    impl sbx::Console for Mute {
        fn write(&mut self, _: sbx::Stream, _: &str) -> std::io::Result<()> {
            Ok(())
        }
    }
    let mut session = sbx::Session::new(sbx::Settings::default(), Box::new(Mute));
    session.interrupter().interrupt();
    assert!(session.run("<test>", "for _ in range(1000): pass").is_ok());
}
