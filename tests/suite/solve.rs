//! `sbx solve` from outside. The functions and Sage's classes are in the transcript `exchange_sat`.

use crate::command_line::{Finished, assert_prints, finish, sbx, script};

const PLAIN: &str = "# c is free\nb, a, c\na*b + a # so b\na + 1\n";

fn solve(arguments: &[&str], input: &str) -> Finished {
    finish(sbx(&["solve", "-"]).args(arguments), input)
}

fn sorted(output: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = output.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn every_format_gives_every_declared_variable_its_values() {
    let anf = "c var 0 b\nc var 1 a\nc var 2 c\nx(0)*x1 + 1\n";
    let named = "c var 1 b\nc var 2 a\nc var 3 c\np cnf 4 2\n1 0\nx-1 2 0\n";
    for text in [PLAIN, anf, named] {
        for solver in [&[][..], &["--solver", "splr"], &["--solver", "enumerate"], &["--solver", "kissat"]] {
            let all = solve(&[&["--all"], solver].concat(), text);
            assert_eq!((sorted(&all.output), all.status), (vec!["b=1 a=1 c=0", "b=1 a=1 c=1"], 0), "{}", all.errors);
            let one = solve(solver, text).output;
            assert!(one.lines().count() == 1 && all.output.contains(&one), "{one}");
        }
    }
    assert_prints(solve(&[], "p cnf 2 2\n-1 0\n1 2 0\n"), "x1=0 x2=1\n");
}

#[test]
fn a_file_is_read_as_windows_saves_it() {
    let folder = tempfile::tempdir().unwrap();
    let saved = "\u{feff}# clé\r\nu, v\r\nu*v + 1".encode_utf16().flat_map(u16::to_le_bytes);
    std::fs::write(folder.path().join("system.txt"), saved.collect::<Vec<_>>()).unwrap();
    assert_prints(finish(sbx(&["solve", "system.txt"]).current_dir(&folder), ""), "u=1 v=1\n");
}

#[test]
fn shards_add_up_to_the_whole() {
    for text in ["a, b, c, d, e\na*b + c*d + e\n", "p cnf 5 2\n1 2 -3 0\nx3 4 5 0\n"] {
        let parts = ["0/3", "1/3", "2/3"].map(|shard| solve(&["--all", "--shard", shard], text).output);
        assert!(parts.iter().filter(|part| !part.is_empty()).count() > 1);
        assert_eq!(sorted(&parts.concat()), sorted(&solve(&["--all"], text).output));
    }
}

/// One pigeon too many for the holes, which takes clause learning for ever to refute.
fn pigeons(holes: usize) -> String {
    let mut text = String::new();
    for pigeon in 0..=holes {
        text += &((1..=holes).map(|hole| format!("{} ", pigeon * holes + hole)).collect::<String>() + "0\n");
        for (other, hole) in (0..pigeon).flat_map(|other| (1..=holes).map(move |hole| (other, hole))) {
            text += &format!("-{} -{} 0\n", pigeon * holes + hole, other * holes + hole);
        }
    }
    text
}

#[test]
fn each_ending_has_its_status_and_leaves_the_output_empty() {
    for (done, status, message) in [
        (solve(&[], "a, b\na + b\na + z\n"), 1, "line 3: 'z' is not among"),
        (solve(&[], "p cnf 2 2\n1 2 0\n"), 1, "line 1: 'p cnf' declares 2 clauses"),
        (solve(&["--solver", "magic"], PLAIN), 2, "no solver 'magic'"),
        (solve(&["--competition", "--all"], ""), 2, "cannot be used with"),
        (solve(&["--competition"], "a,b\n7\na+b\n"), 1, "line 2: a Boolean system has the characteristic 2"),
        (solve(&["--shard", "4/4"], ""), 2, "0/4 to 3/4"),
        (finish(&mut sbx(&["solve", "absent.txt"]), ""), 2, "cannot read 'absent.txt'"),
        (solve(&["--all"], "a, b\na*b + 1\na\n"), 3, "no solution"),
        (solve(&[], &pigeons(3)), 3, "no solution"),
        (solve(&["--timeout", "0.1"], &pigeons(20)), 4, "gave up after 0.1 s"),
    ] {
        assert_eq!((done.status, done.output.as_str()), (status, ""), "{}", done.errors);
        assert!(done.errors.contains(message), "{}", done.errors);
    }
}

#[test]
fn a_time_out_keeps_the_solutions_so_far() {
    let names: Vec<String> = (0..60).map(|number| format!("v{number}")).collect();
    let done = solve(&["--all", "--timeout", "0.3"], &format!("{}\nv0 + 1\n", names.join(",")));
    assert_eq!(done.status, 4, "{}", done.errors);
    assert!(done.errors.ends_with(&format!("so far: {}\n", done.output.lines().count())), "{}", done.errors);
    assert!(done.output.lines().all(|line| line.starts_with("v0=1 ") && line.split(' ').count() == 60));
}

#[test]
fn an_outside_program_is_run_and_its_model_is_checked() {
    let code = r#"
from sage.sat.solvers.dimacs import DIMACS
for command in ["sh -c 'grep -q \"^-2 0\" {input} && echo v 1 -2 0'", ["sh", "-c", "echo UNSAT > {output}"], "echo v 1 2 0", "true"]:
    solver = DIMACS(command)
    solver.add_clause((1, 2)); solver.add_clause((-2,))
    try:
        print(solver())
    except ValueError as error:
        print(error)
"#;
    let expected = "(None, True, False)\nFalse\n\
        DIMACS Solver: 'echo v 1 2 0' gave a model that does not satisfy the clause (-2,)\n\
        DIMACS Solver: 'true' gave no answer: there is no model, and no line 's UNSATISFIABLE'\n";
    assert_prints(script("outside.sbx", code, &[]), expected);
}

#[test]
fn an_outside_program_that_crashed_is_reported_with_its_status() {
    let code = r#"
from sage.sat.solvers.dimacs import DIMACS
for line in ["echo UNSAT; kill -KILL $$", "exit 139", "exit 3", "echo UNSAT; exit 10", "echo UNSAT; exit 20", "echo v 1 0; exit 10"]:
    solver = DIMACS(["sh", "-c", line])
    solver.add_clause((1, 2))
    try:
        print(solver(assumptions=[-1]))
    except ValueError as error:
        print(str(error).split("' ", 1)[1])
"#;
    let expected = "crashed with status -9, which is SIGKILL\ncrashed with status 139, which is SIGSEGV\n\
        ended with status 3 and gave no answer: there is no model, and no line 's UNSATISFIABLE'\n\
        found no model, but ended with status 10, which says that there is one\nFalse\n\
        gave a model that does not satisfy the clause (-1,)\n";
    assert_prints(script("crashing.sbx", code, &[]), expected);
}

#[test]
fn a_competition_gets_its_lines_and_its_status() {
    let aux = "c var 1 key\np cnf 2 2\n1 0\n-2 0\n";
    for (options, text, status, output) in [
        (&[][..], aux, 10, "s SATISFIABLE\nv 1 -2 0\n"),
        (&["--solver", "enumerate"], aux, 10, "s SATISFIABLE\nv 1 -2 0\n"),
        (&[], "p cnf 0 0\n", 10, "s SATISFIABLE\nv 0\n"),
        (&[], "b, a\nb\na + 1\n", 10, "c var 1 b\nc var 2 a\ns SATISFIABLE\nv -1 2 0\n"),
        (&[], &pigeons(3), 20, "s UNSATISFIABLE\n"),
        (&[], "a + 1, a\n", 20, "s UNSATISFIABLE\n"),
        (&["--timeout", "0.1"], &pigeons(20), 0, "s UNKNOWN\n"),
    ] {
        let done = solve(&[&["--competition"], options].concat(), text);
        assert_eq!((done.status, done.output.as_str()), (status, output), "{}", done.errors);
    }
    let units: String = (1..=100).map(|variable| format!("-{variable} 0\n")).collect();
    let output = solve(&["--competition"], &units).output;
    let lines = || output.lines().skip(1);
    assert!(lines().all(|line| line.len() <= 78 && line.starts_with("v ")), "{output}");
    let literals: Vec<i32> = lines().flat_map(|line| line[2..].split(' ')).map(|word| word.parse().unwrap()).collect();
    assert_eq!(literals, (1..=100).map(|variable| -variable).chain([0]).collect::<Vec<_>>());
}

/// A limit on the size of files stands in for a full disk.
#[test]
fn a_file_that_cannot_be_written_whole_keeps_what_it_had() {
    let code = r#"
B = BooleanPolynomialRing(3000, 'v'); F = [v + 1 for v in B.gens()]
solver = SAT()
for v in range(1, 3000): solver.add_clause((v,))
from sage.crypto.sboxes import PRESENT
for write in [lambda path: write_system(F, path), solver.clauses, PRESENT.plot('ddt').save]:
    for path in ['old.svg', 'new.svg']:
        try:
            write(path)
        except OSError as error:
            print(error.strerror)
write_system(F[0], '/dev/null')
print(os.listdir('.'), open('old.svg').read())
"#;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("old.svg"), "before").unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" -c \"$1\"", env!("CARGO_BIN_EXE_sbx"), code]);
    let output = shell.current_dir(&folder).output().unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "File too large\n".repeat(6) + "['old.svg'] before\n",
        "{output:?}"
    );
}
