use super::transcript::Recorder;
use super::{Echo, Session, Settings};

/// What each cell prints, and then its failure.
fn outputs<const COUNT: usize>(echo: Echo, cells: [&str; COUNT]) -> [String; COUNT] {
    let recorder = Recorder::default();
    let mut session =
        Session::new(Settings { echo, shorten_echo: true, ..Settings::default() }, Box::new(recorder.clone()));
    cells.map(|cell| {
        let failure = session.run_cell(cell).err().map(|failure| failure.to_string());
        (recorder.take() + &failure.unwrap_or_default()).trim_end().to_owned()
    })
}

fn echo_of(cell: &str) -> String {
    outputs(Echo::Last, [cell]).concat()
}

#[test]
fn the_prompt_echoes_every_value_and_a_notebook_the_last() {
    let cells = ["1\n2; 3", "for i in [4, 5]: i", "6\n7; # quiet", "8\nx = 9", "';' # ;"];
    assert_eq!(outputs(Echo::Every, cells), ["1\n2\n3", "4\n5", "6", "8", "';'"]);
    assert_eq!(outputs(Echo::Last, cells), ["3", "", "", "", "';'"]);
}

#[test]
fn a_cell_stops_at_its_first_error_which_has_its_place() {
    let mut session = Session::new(Settings::default(), Box::new(Recorder::default()));
    ["a = 0", " \n"].iter().for_each(|cell| session.run_cell(cell).unwrap());
    let failure = session.run_cell("  sage: a = 1; a\n  1\n  sage: a + b\n  sage: a = 2").unwrap_err();
    let frame = &failure.frames[0];
    assert_eq!((&*frame.name, frame.lines_before, &frame.text[frame.span.clone()]), ("<input 2>", 1, "b"));
    session.run_unrecorded("a += 10; a", true).unwrap();
    assert_eq!(session.evaluate("a, _, In[1:]").unwrap(), r"(11, 1, ['a = 0', 'a = 1; a\na + b\na = 2'])");
}

#[test]
fn a_users_underscore_is_left_alone() {
    let shown = outputs(Echo::Every, ["7", "for _ in 'ab': pass", "8", "_, _3", "del _", "9", "_, __"]);
    assert_eq!([&shown[3], &shown[6]], ["('b', 8)", "(9, 7)"]);
}

#[test]
fn a_cell_magic_takes_the_whole_cell() {
    let [timed, counted] =
        outputs(Echo::Last, ["%%time\na = []\n\n1\nlen(a)", "%%timeit -q -n3 -r 2 a.append(0)\n\na.append(1)\n%%\na"]);
    assert!(timed.starts_with("CPU times") && timed.lines().skip(2).eq(["0"]), "{timed}");
    assert_eq!(counted, "[0, 1, 1, 1, 0, 1, 1, 1]");
}

#[test]
fn reset_without_an_answer_deletes_nothing() {
    let [_, asked, kept] = outputs(Echo::Every, ["a = 1", "%reset", "a"]);
    assert!(asked.ends_with("Nothing done.") && kept == "1", "{asked}");
}

#[test]
fn a_huge_value_is_echoed_in_short_with_its_size() {
    let product = "B = BooleanPolynomialRing(14, 'x', order='deglex'); f = prod(v + 1 for v in B.gens())\n";
    for (cell, start, size) in [
        ("list(range(10^5))", "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ... 99987 more ..., 99997, ", "list of 100000 items"),
        ("{i: [i] * 5000 for i in range(2)}", "{0: [0, 0, 0, 0, 0, ... 4994 more ..., 0],\n 1: [", "dict of 2 items"),
        ("set(range(9000))", "{0, 1, ", "set of 9000 items"),
        ("'é' * 10^6", "'ééé", "str of 1000000 characters"),
        ("bytes(10^6)", r"b'\x00", "bytes of 1000000 bytes"),
        ("-2^(10^7)", "-904981730636080030139640266770", "Integer of 3010300 digits"),
        ("1 / 2^(10^6)", "1/990065622929589825069792361630", "over 301030 digits"),
        ("vector(GF(2), 10^4)", "(0, 0, ", "of 10000 items"),
        ("a = [0] * 9000; a[0] = a; a", "[[[[... 9000 more ...], 0, ", "list of 9000 items"),
        (&format!("{product}f"), "x0*x1*x2*x3*x4*x5*x6*x7*x8*x9*x10*x11*x12*x13 + ", "of 16384 terms"),
        (&format!("{product}Sequence([f, f])"), "[x0*x1*x2", "of 2 items"),
        (&format!("{product}ideal(f)"), "Ideal (x0*x1*x2", "of 1 item;"),
        ("ZZ['t']([-2, 1, -1] * 3000)", "-t^8999 + t^8998 - 2*t^8997 - ", "of 9000 terms"),
        ("class A:\n def __repr__(self): return 'a' * 10^6\nA()", "aaa", "A of 1000000 characters"),
    ] {
        let echo = echo_of(cell);
        assert!(echo.starts_with(start) && echo.contains(size) && echo.len() < 3000, "{cell}\n{echo:.3000}");
    }
}

#[test]
fn ordinary_values_and_print_are_whole() {
    assert_eq!(echo_of("list(range(1024))").lines().count(), 1024);
    assert_eq!(echo_of("print('a' * 10^5)").len(), 100_000);
    assert_eq!(echo_of("a = [1]; a.append(a); a"), "[1, [...]]");
    assert_eq!(echo_of("class A(list):\n def __repr__(self): return 'mine'\nA(range(9000))"), "mine");
    let sequence = "B.<u> = BooleanPolynomialRing(); Sequence([u] * 9000)";
    assert_eq!(echo_of(sequence), "Polynomial Sequence with 9000 Polynomials in 1 Variables");
}
