use super::cnf::Cnf;
use super::{Fault, Format, NamedSystem, dimacs, polynomials, writing};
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
    match Format::of(text, false) {
        Format::Plain => polynomials::read_plain(text),
        Format::Anf => polynomials::read_anf(text),
        Format::Dimacs => Ok(dimacs::read(text, true)?.to_polynomials()?),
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
        ("x1 + y", 1, "first line"),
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
