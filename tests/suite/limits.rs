//! What goes beyond a limit raises an ordinary exception, and the session keeps its variables.

use crate::command_line::{Finished, finish, sbx};

fn with_memory(budget: &str, input: &str) -> Finished {
    finish(&mut sbx(&["--memory", budget]), input)
}

fn assert_all_raise(class: &str, programs: &[&str]) {
    // An unoptimised build has large frames, and the stack counts against the budget.
    let budget = if class == "RecursionError" { "500M" } else { "32M" };
    for program in programs {
        let done = with_memory(budget, &format!("kept = 7\n{program}\na = b = None\nkept\n"));
        assert!(done.errors.starts_with(class), "{program}\n{}", done.errors);
        assert_eq!((&*done.output, done.status), ("7\n", 1), "{program}");
    }
}

#[test]
fn huge_integers_are_refused() {
    assert_all_raise("OverflowError", &["2^(2^40)", "int(3)**int(10^12)", "1 << 2^40", "(2/3)^(2^40)"]);
}

#[test]
fn huge_requests_are_refused() {
    assert_all_raise(
        "MemoryError",
        &[
            "[0] * 10^12",
            "(0,) * 10^12",
            "'a' * 10^12",
            "b'a' * 10^12",
            "bytearray(10^12)",
            "list(range(10^12))",
            "[1..10^12]",
            "'a'.ljust(10^12)",
            "f'{1:1000000000000}'",
            "int(1).to_bytes(10^12, 'big')",
            "('a' * 10^6).replace('a', 'b' * 10^6)",
            "PolynomialRing(GF(2), 10^10, 'x')",
            "B = BooleanPolynomialRing(60, 'x'); solve_sat([sum(B.gens())], n=infinity)",
        ],
    );
    assert_all_raise("ValueError", &["BooleanPolynomialRing(10^10, 'x')"]);
}

#[test]
fn endless_growth_is_stopped() {
    assert_all_raise(
        "MemoryError",
        &[
            "a = []\nwhile True: a.append(1)",
            "a = {}\nwhile True: a[len(a)] = 1",
            "a = set(range(10^12))",
            "a = 'a'\nwhile True: a += a",
            "a = (1,)\nwhile True: a = a + a",
            "a = None\nwhile True: a = [a]",
            "str(['a' * 10^6] * 10^6)",
            "prod(v + 1 for v in BooleanPolynomialRing(60, 'x').gens())",
        ],
    );
}

#[test]
fn endless_recursion_is_stopped() {
    assert_all_raise("RecursionError", &["def f(n): return f(n + 1)\nf(0)", "def g(): yield from g()\nlist(g())"]);
}

#[test]
fn memory_that_a_failure_took_is_there_again() {
    let work = "len([i for i in range(2 * 10^5)])";
    for waste in ["a = []\nwhile True: a.append([1])", "a = []\nfor i in range(10^5): a = [a]\nb = repr(a)"] {
        let done = with_memory("32M", &format!("{waste}\na = b = None\n{work}\n"));
        assert_eq!(done.output, "200000\n", "{waste}\n{}", done.errors);
    }
}
