//! Random loops, each run in batches and one round at a time.

use std::cell::Cell;
use std::sync::{Arc, Mutex};

use fastrand::Rng;

use crate::{Console, Session, Settings, Stream};

thread_local! {
    static ROUNDS: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn count_rounds(rounds: usize) {
    ROUNDS.set(ROUNDS.get() + rounds);
}

/// The output, and the rounds that the session's thread has run in batches.
#[derive(Clone, Default)]
struct Recorder(Arc<Mutex<(String, usize)>>);

impl Console for Recorder {
    fn write(&mut self, _: Stream, text: &str) -> std::io::Result<()> {
        let mut record = self.0.lock().unwrap();
        record.0 += text;
        record.1 += ROUNDS.take();
        Ok(())
    }
}

const PRELUDE: &str = "
K.<w> = GF(2^4); E = list(K); P = [GF(7)(i) for i in range(16)]; BOX = SBox([12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2])
S = [(7 * i + 3) % 16 for i in range(16)]; MIXED = [1, int(2), True, 2^70, 5, 0, -3, False] * 2; PAIRS = [(i, i % 3) for i in range(170)]
def slowly(items):
    yield from items
def shown(v):
    if isinstance(v, dict): return [(shown(key), shown(item)) for key, item in v.items()]
    return [shown(item) for item in v] if isinstance(v, (list, tuple, set)) else (type(v).__name__, v)
def parity(v): return bin(v).count('1') & 1
def dot(u, v, n=4): return sum((u >> i) & (v >> i) & 1 for i in «range(n)»)
def times(u, v):
    r = 0
    while v > 0:
        if v & 1: r ^^= u
        u, v = u << 1, v >> 1
    return r
def halves(v): return v >> 2, v & 3
def moved(v):
    for i, p in «enumerate(S)»:
        if v == p: return i
    return -1
def counted(v):
    global calls
    calls += 1
    return v
def odd(v):
    if v % 37: kept = v
    return kept
class Cipher:
    mask = 15
    def __init__(self): self.box = S[::-1]
    def apply(self, v): return self.box[v & self.mask]
cipher = Cipher()
";

const START: &str = "a, b, t, u, e, x, y = 1, int(2), 0, False, K(0), 0, 0
L, M, T, D, Z = [0] * 16, [], [[0] * 4 for _ in 'rows'], dict.fromkeys(range(16), 0), set()";

/// In these `$` stands for an expression, `?` for a condition, and `@` for a block on the lines after it.
#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "($ + $)", "($ - $)", "($ * $)", "($ & $)", "($ | $)", "($ ^^ $)", "($ >> ($ & 7))", "($ << ($ & 63))", "($ % 7)",
    "($ // 3)", "($ % ($ & 31))", "(-$)", "(~int($))", "((-1)^($ & 3))", "($ if ? else $)", "(?)", "($ and $)", "S[$ & 15]",
    "S[$ % 33 - 16]", "MIXED[$ & 15]", "BOX($ & 15)", "BOX[$ % 17]", "parity($)", "dot($, $)", "times($, $ & 15)", "halves($)[1]",
    "moved($ & 31)", "counted($)", "odd($)", "cipher.apply($)", "ZZ($)", "abs($)", "max($, $)", "ZZ($ & 255).popcount()",
    "int($).bit_count()", "len(S)", "PAIRS[$ & 63][1]", "($ * 0x9E3779B97F4A7C15 & 2^64 - 1)",
    "sum($ for j in «range(3)»)", "any(? for j in «(1, 2)»)", "{1: 2}.get($, 3)",
];
const CARRIED: &[&str] = &["a", "b", "t", "u", "L[x & 15]", "len(M)", "D[3]", "T[x & 3][1]", "calls"];
const LEAVES: &[&str] = &["x", "x", "x", "x", "y", "1", "3", "int(5)", "True", "2^62"];
#[rustfmt::skip]
const CONDITIONS: &[&str] = &[
    "$ < $", "$ == $", "$ >= $", "$ != 1", "$ <= 9", "x > 60", "not $", "$ & 1", "$ in (1, 2, 3)", "$ not in D", "$ is None",
    "E[$ & 15] == 1", "E[x & 15] != E[$ & 15]", "x % 50 == 49", "0 < $ < 9",
];
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "a = $", "b = $", "y = $", "t += $", "t += $", "t -= $", "t ^^= $", "u |= ?", "u &= $", "a, b = halves($)", "a, b = $, $",
    "a = ($, $)[0]", "L[$ & 15] += 1", "L[$ & 15] -= $", "L[$ & 15] ^^= $", "L[$ % 17] = $", "M.append($)", "M.append(($, x))",
    "T[$ & 3][$ & 3] += $", "D[$ & 15] += 1", "D[$ & 31] = $", "Z.add($)", "e += E[$ & 15] * w^($ & 7)", "M.append(1 + P[$ & 15]^2)",
    "M.append(E[x & 15] / E[$ & 15])", "M += [$ for j in «S[:2]»]", "if ?:@", "if ?:@\nelse:@", "if ?: continue", "if x == 177: break",
    "if $ > a: a = x", "if x == 130: print(x)", "for y in «range(3)»:@", "for y, b in «zip(S, (4, 5))»:@", "for y in «S»:\n  if ?: break",
];
const LOOPS: &[&str] = &[
    "for x in «range(300)»:@",
    "for x in «srange(150, -9, -1)»:@",
    "for x, y in «PAIRS»:@",
    "for y, x in «enumerate(MIXED * 12)»:@",
    "for y in «range(5)»:\n  for x in «range(40)»:\n    pass@@",
    "M = [$ for x in «range(200)» if ?]",
    "Z = {$ for x in «range(200)»}; D = {x: $ for x in «range(99)»}",
    "t = sum($ for x in «range(200)»)",
];

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("\n  {line}")).collect()
}

fn fill(template: &str, depth: usize, random: &mut Rng) -> String {
    let mut text = String::new();
    let mut rest = template.chars().peekable();
    while let Some(mark) = rest.next() {
        let mut pick = |choices: &[&str]| fill(choices[random.usize(..choices.len())], depth + 1, random);
        text += &match mark {
            '$' | '?' if depth > 2 => pick(LEAVES),
            '$' => match random.u8(..20) {
                0 => fill(CARRIED[random.usize(..CARRIED.len())], depth, random),
                1..8 => fill("$", 9, random),
                _ => fill(EXPRESSIONS[random.usize(..EXPRESSIONS.len())], depth + 1, random),
            },
            '?' => pick(CONDITIONS),
            '@' if depth > 2 => indented("t += 1"),
            '@' => {
                let count = random.usize(1..4);
                let statement = |_| fill(STATEMENTS[random.usize(..STATEMENTS.len())], depth + 1, random);
                let block = indented(&(0..count).map(statement).collect::<Vec<_>>().join("\n"));
                if rest.next_if_eq(&'@').is_some() { indented(&block) } else { block }
            }
            _ => mark.into(),
        };
    }
    text
}

/// A loop at the top level or in a function, whose variables are printed however it ends.
fn program(random: &mut Rng) -> String {
    let attempt = indented(&fill(LOOPS[random.usize(..LOOPS.len())], 0, random));
    let body = format!(
        "{START}\ntry:{attempt}\nexcept Exception as error: print(repr(error))\nprint(shown([a, b, t, u, e, x, y, L, M, T, D, Z, calls]))"
    );
    if random.bool() {
        format!("calls = 0\n{body}")
    } else {
        format!("calls = 0\ndef main():{}\nmain()", indented(&body))
    }
}

#[test]
fn batches_do_what_single_rounds_do() {
    let count = std::env::var("LOOPS").map_or(400, |count| count.parse().unwrap());
    // A generator is never run in batches.
    let mut runs = [("", ""), ("slowly(", ")")].map(|(open, close)| {
        let recorder = Recorder::default();
        let mut session = Session::new(Settings::default(), Box::new(recorder.clone()));
        move |text: &str| {
            session
                .run("loop", &text.replace('«', open).replace('»', close))
                .unwrap_or_else(|it| panic!("{it}\n{text}"));
            std::mem::take(&mut *recorder.0.lock().unwrap())
        }
    });
    runs.iter_mut().for_each(|run| drop(run(PRELUDE)));
    let (mut random, mut batched) = (Rng::with_seed(1), 0);
    for _ in 0..count {
        let text = program(&mut random);
        let [(fast, rounds), (slow, _)] = runs.each_mut().map(|run| run(&text));
        assert_eq!(fast, slow, "{text}");
        batched += usize::from(rounds >= 24);
    }
    assert!(batched > count / 3, "only {batched} loops ran in batches");
}
