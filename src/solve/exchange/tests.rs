use super::cnf::Cnf;
use super::{Content, Fault, Format, NamedSystem, dimacs, writing};
use crate::solve::point::Point;
use crate::solve::system::{Equation, System};

fn zeros(system: &System) -> Vec<u32> {
    let point = |bits: u32| Point::from_fn(system.variable_count, |variable| bits >> variable & 1 == 1);
    (0..1 << system.variable_count).filter(|&bits| system.holds_at(&point(bits))).collect()
}

fn models(cnf: &Cnf) -> Vec<u32> {
    (0..1 << cnf.formula.variable_count).filter(|bits| cnf.holds_at(&|variable| bits >> variable & 1 == 1)).collect()
}

fn random_system(random: &mut fastrand::Rng) -> NamedSystem {
    let count = random.u32(1..7);
    let mut equation = |_| {
        let terms = random.usize(..8);
        Equation::sum_of((0..terms).map(|_| (0..random.usize(..3)).map(|_| random.u32(..count)).collect::<Vec<_>>()))
    };
    let system = System { variable_count: count as usize, equations: (0..2).map(&mut equation).collect() };
    NamedSystem { system, names: ["c", "p", "x1", "x0", "k[1,2]", "é"].map(String::from)[..count as usize].to_vec() }
}

fn read(text: &str) -> Result<NamedSystem, Fault> {
    read_named(text, "")
}

fn read_named(text: &str, ending: &str) -> Result<NamedSystem, Fault> {
    match Format::of(text, ending).read(text, true)? {
        Content::Polynomials(source) => Ok(source),
        Content::Clauses(cnf) => Ok(cnf.to_polynomials()?),
    }
}

fn mq_heading(field: &str, variables: usize, polynomials: usize) -> String {
    format!(
        "Galois Field : {field}\nNumber of variables (n) : {variables}\nNumber of polynomials (m) : {polynomials}\n\
         Seed : 0\nOrder : graded reverse lex order\n\n*********************\n"
    )
}

/// Each variable is `number + 1`, and the line says that its sum is 1.
fn wdsat_text(system: &System) -> String {
    let term = |monomial: &[u32]| {
        let factors: String = monomial.iter().map(|number| format!("{} ", number + 1)).collect();
        match monomial.len() {
            0 => "T ".into(),
            1 => factors,
            degree => format!(".{degree} {factors}"),
        }
    };
    let sums = system.equations.iter().map(|it| format!("x T {}0\n", it.monomials().map(term).collect::<String>()));
    format!("p cnf {} {}\n{}", system.variable_count, system.equations.len(), sums.collect::<String>())
}

/// Sorts the monomials by the definition of the order, with the constant as a last variable.
fn mq_text(system: &System) -> String {
    let count = system.variable_count as u32;
    let mut pairs: Vec<[u32; 2]> = (0..=count).flat_map(|low| (low..=count).map(move |high| [low, high])).collect();
    pairs.sort_by_key(|pair| (0..=count).rev().map(|v| pair.iter().filter(|&&it| it == v).count()).collect::<Vec<_>>());
    let row = |equation: &Equation| {
        let has = |pair: &[u32; 2]| equation.monomials().any(|it| it.iter().eq(pair.iter().filter(|&&v| v < count)));
        pairs.iter().map(|pair| if has(pair) { "1 " } else { "0 " }).collect::<String>() + ";\n"
    };
    mq_heading("GF(2)", system.variable_count, system.equations.len())
        + &String::from_iter(system.equations.iter().map(row))
}

#[test]
fn the_files_of_other_solvers_have_the_same_zeros() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let source = random_system(&mut random);
        for text in [wdsat_text(&source.system), mq_text(&source.system), writing::msolve(&source).unwrap()] {
            assert_eq!(zeros(&read(&text).unwrap().system), zeros(&source.system), "{text}");
        }
    }
}

#[test]
fn variables_that_are_not_declared_come_in_the_order_of_their_names() {
    for (text, ending, names) in [
        ("k10*k2 + b\na", "", "a b k2 k10"),
        ("x1 + X1 + x01", "", "X1 x1 x01"),
        ("x1*X1 + x(1)*x01 + x1", ".anf", "x1"),
        ("c + x1\nc", "", "c x1"),
        ("c0\nx1 + 1", "", "c0 x1"),
        ("c - a\nb", "", "a b c"),
        ("c the key\nkey*x(2) + x2", ".anf", "key x2"),
        ("comment + x9\nx1 + 1", ".anf", "x1"),
        ("c declared\nx2, x1\nx1 + 1", ".anf", "x2 x1"),
    ] {
        assert_eq!(read_named(text, ending).unwrap().names.join(" "), names, "{text}");
    }
}

#[test]
fn what_is_written_reads_back_with_the_same_names_and_zeros() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let source = random_system(&mut random);
        let count = source.names.len();
        let [clauses, with_xor] = [false, true].map(|xor| writing::dimacs(&source, xor));
        for text in [writing::plain(&source), writing::anf(&source), clauses, with_xor].map(Result::unwrap) {
            let back = read(&text).unwrap();
            assert_eq!(back.names[..count], source.names, "{text}");
            let mut found: Vec<u32> = zeros(&back.system).iter().map(|bits| bits % (1 << count)).collect();
            found.sort_unstable();
            assert_eq!(found, zeros(&source.system), "{text}");
        }
    }
}

#[test]
fn shards_of_clauses_partition_the_models() {
    let mut random = fastrand::Rng::with_seed(2);
    for count in (1..40).chain([100]) {
        let whole = dimacs::read(&writing::dimacs(&random_system(&mut random), true).unwrap(), true).unwrap();
        let part = |index| {
            let mut part = whole.clone();
            part.keep_shard(index, count).unwrap();
            models(&part)
        };
        let mut all: Vec<u32> = (0..count).flat_map(part).collect();
        all.sort_unstable();
        assert_eq!(all, models(&whole), "{count}");
    }
}

#[test]
fn spellings_mean_the_same() {
    for text in [
        "a, b\na*b + a + 1",
        "# note\n a;b,\n\n(b + 1)·a^2 = 1, # why",
        "c , d\n-c**3*(d ⊕ 1)*(1 + 0*c) == 1",
        "x(3)*x7 + x3 + 1",
        "x1 + 1\nc so, then\nx2",
        "x1\nx0 + 1",
        "x1 +1\nx2",
        "c, p\np + c + 1\np",
        "c a, b\np cnf 2 2\n1\n0 -2 0\n%\n0",
        "1 0\nx -1 -2 1 1 0",
        "c:note\nc-----\nc\nc ****\nc - x2\nx1 + 1\nx2",
        "[a*b + a +\n 1,\n a + 1]",
        "F = [\na + 1,\nb\n];",
        "a + 1, b",
        "#length of basis: 2 elements\n[1*b^1,\n1*a^1+1]:",
        "b\na + 1",
        "a, b\n{b, a = 1}",
        "a, b\n0\nb\na + 1",
        "a,b\n2\n3*a^2\n-1+2*b,\n+b*a + 10, b^2+b",
        "p cnf 2 2\nx .2 1 -2 0\n1 2 0",
        "x T 2 0\nx -1 T 0",
        &(mq_heading("GF(2)", 2, 2) + "1 0 0\n0 0 1;\n0 0 1 0 0 0 ;"),
    ] {
        assert_eq!(zeros(&read(text).unwrap().system), [1], "{text}");
    }
}

#[test]
fn a_malformed_file_gets_its_line_and_cause() {
    for (text, place, part) in [
        ("", 1, "no variables"),
        ("c only a comment", 1, "no variables"),
        ("a, b, a", 1, "'a' is listed twice"),
        ("a, b c", 1, "found 'c'"),
        ("a, b\n\na*z", 3, "'z' is not among"),
        ("a, b\na +", 2, "the line ends"),
        ("a, b\na b", 2, "found 'b'"),
        ("a, b\n(a + b", 2, "')'"),
        ("a, b\na ^ b", 2, "is a power"),
        ("a, b\n2", 2, "0 and 1"),
        ("a, b\na, b", 2, "one polynomial"),
        ("c + a\nc a", 2, "found 'a'"),
        ("[a + 1,\nb", 1, "not closed"),
        ("[a + 1\nb]", 2, "found 'b'"),
        ("[a] + b", 1, "after the list"),
        ("a,b\n65521\na+b", 2, "characteristic 2"),
        ("a,b\n0\na+b,\na", 2, "characteristic 2"),
        ("a,b\n2\na+b\na", 4, "found 'a'"),
        ("p cnf 2 2\nx T 1 0", 1, "declares 2"),
        ("p cnf 2 1\nx .3 1 2 0", 2, "'.3'"),
        ("p cnf 2 1\nx .2 1 3 0", 2, "beyond"),
        ("p cnf 2 1\nx T 1", 2, "closing 0"),
        (&mq_heading("GF(31)", 1, 1), 1, "GF(31)"),
        (&mq_heading("GF(2)[x] / x^8 + x^4 + x^3 + x^2 + 1", 1, 1), 1, "over GF(2)"),
        (&mq_heading("GF(2)", 1, 1).replace("graded reverse ", ""), 5, "order"),
        (&(mq_heading("GF(2)", 1, 2) + "1 0 1 ;"), 3, "declares 2"),
        (&(mq_heading("GF(2)", 1, 1) + "1 0 ;"), 8, "2 coefficients"),
        (&(mq_heading("GF(2)", 1, 1) + "1 0 1"), 8, "no closing"),
        (&(mq_heading("GF(2)", 1, 1) + "1 2 1 ;"), 8, "0 and 1"),
        ("p cnf 2", 1, "VARIABLES"),
        ("p cnf 2 1\n1 3 0", 2, "beyond"),
        ("p cnf 2 2\n1 2 0", 1, "declares 2 clauses"),
        ("p cnf 2 2\n1 0\n1\n2", 3, "closing 0"),
        ("p cnf 2 1\n1 b 0", 2, "found 'b'"),
    ] {
        let Err(Fault::Malformed { line, cause }) = read(text) else { panic!("{text:?} was read") };
        assert!(line == place && cause.contains(part), "{text:?}: line {line}: {cause}");
    }
}
