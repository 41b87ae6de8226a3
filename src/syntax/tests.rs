use super::tree::{ExprKind, StmtKind};
use super::{Dialect, Span, parse, parse_expression};

const ACCEPTED: &str = include_str!("../../grammar/accepted.txt");
const REJECTED: &str = include_str!("../../grammar/rejected.txt");

fn samples(file: &str) -> impl Iterator<Item = (Dialect, &str)> {
    file.split("\n---").skip(1).map(|sample| {
        let (heading, text) = sample.split_once('\n').unwrap_or_default();
        (if heading == " python" { Dialect::Python } else { Dialect::Sage }, text)
    })
}

/// The tree without its spans, and with the library's names as plain names.
fn shape(text: &str) -> String {
    let tree = format!("{:?}", parse(text, Dialect::Sage).unwrap_or_else(|error| panic!("{text}: {error:?}")));
    let pieces = tree
        .split("Span {")
        .map(|piece| piece.strip_prefix(" start").map_or(piece, |span| &span[span.find('}').unwrap()..]));
    pieces.collect::<String>().replace("Builtin(", "Name(")
}

fn assert_same_meaning(pairs: &[(&str, &str)]) {
    for (text, meaning) in pairs {
        assert_eq!(shape(text), shape(meaning), "{text}");
    }
}

#[test]
fn the_accepted_samples_parse_with_any_line_ending() {
    for (dialect, text) in samples(ACCEPTED) {
        for ending in ["\n", "\r\n", "\r"] {
            assert_eq!(parse(&text.replace('\n', ending), dialect).err(), None, "{text}");
        }
    }
}

#[test]
fn the_rejected_samples_get_their_messages() {
    let wrong = samples(REJECTED).filter_map(|(dialect, sample)| {
        let (message, marked) = sample.split_once('\n').unwrap();
        let span = Span::between(marked.find('«').unwrap(), marked.find('»').unwrap() - '«'.len_utf8());
        let error = parse(&marked.replace(['«', '»'], ""), dialect).err();
        let is_right = error.as_ref().is_some_and(|error| error.message == message && error.span == span);
        (!is_right).then(|| format!("{marked}\n{error:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn operators_group_as_in_python() {
    assert_same_meaning(&[
        ("a | b ^^ c & d << e + f * g", "a | (b ^^ (c & (d << (e + (f * g)))))"),
        ("a * b + c << d & e ^^ f | g", "(((((a * b) + c) << d) & e) ^^ f) | g"),
        ("a - b * c - d", "(a - (b * c)) - d"),
        ("-a ^ -b ^ c * d", "(-(a ** (-(b ** c)))) * d"),
        ("not a == b or c and d", "(not (a == b)) or (c and d)"),
        ("lambda: a if b else c if d else e", "lambda: (a if b else (c if d else e))"),
    ]);
    assert_ne!(shape("a < b < c"), shape("(a < b) < c"));
    assert_ne!(shape("a - b - c"), shape("a - (b - c)"));
}

#[test]
fn sage_and_python_2_become_calls() {
    assert_same_meaning(&[
        ("R.<x,y> = F(2)", "R = F(2, names=('x', 'y')); x, y = R._first_ngens(2r)"),
        ("R.<x,y>=GF(2)[]", "R = GF(2)['x, y']; x, y = R._first_ngens(2r)"),
        ("R.0^2 + R.10.f()", "R.gen(0)**2 + R.gen(10).f()"),
        ("[1..n]", "ellipsis_range(1, ..., n)"),
        ("[1,3,..,9]", "ellipsis_range(1, 3, ..., 9)"),
        ("(a..)", "ellipsis_iter(a, ...)"),
        ("sum(1..9)", "sum(ellipsis_iter(1, ..., 9))"),
        ("5.bits() + 010", "(5).bits() + 10"),
        ("a ^= 0x1fL", "a **= 31r"),
        ("R.<x>, y = F()", "R, y = F(names=('x',)); x, = R._first_ngens(1r)"),
        ("exec 'a' + b", "exec('a' + b)"),
        ("exec a in b, c", "exec(a, b, c)"),
        ("print `a` + `b, c`", "print(repr(a) + repr((b, c)))"),
        ("0777L, ur'\\d'", "511r, r'\\d'"),
        ("\u{200b}if\u{200d} a\u{200b}b\u{200c}:\u{2009}1\u{200d}", "if ab: 1"),
        ("print", "print()"),
        ("print a, b,", "print(a, b, end=' ')"),
        ("print >>f, a", "print(a, file=f)"),
        ("print (a) % b", "print(a % b)"),
        ("raise E, 'm'", "raise E('m')"),
    ]);
}

#[test]
fn strings_have_their_values() {
    assert_same_meaning(&[
        (r"'\x41\101\u0041\U00000041' 'b'", "'AAAAb'"),
        (r"'\d\'\\'", r#"r"\d'" '\\'"#),
        ("'''a\r\nb\\\r\nc'''", r"'a\nbc'"),
        (r"b'\u\377'", r"b'\\u\xff'"),
        ("f'{a = }{b=:x}'", "f'a = {a!r}b={b:x}'"),
        ("'a' f'{b}' 'c'", "f'a{b}c'"),
    ]);
    let bytes = parse_expression(r" b'\xff\0a'", Dialect::Sage).unwrap();
    assert!(matches!(bytes.kind, ExprKind::Bytes(bytes) if *bytes == [255, 0, b'a']));
}

#[test]
fn errors_say_whether_more_input_could_help() {
    let is_unfinished = |text| parse(text, Dialect::Sage).unwrap_err().unfinished;
    for text in ["f(1,\n", "[1 +\n2", "'''a\n", "a + \\\n", "if a:\n", "if a:\n if b:", "@a\n", "try: a\n", "f'''{a\n"]
    {
        assert!(is_unfinished(text), "{text}");
    }
    for text in ["a +\n", "f(1 2,\n", "'a\n", "if a\n", "if a:\nb\n", "f(1\nx = 2\n"] {
        assert!(!is_unfinished(text), "{text}");
    }
}

#[test]
fn a_long_sum_is_flat() {
    let tree = parse(&format!("1{}", " + x*y".repeat(20_000)), Dialect::Sage).unwrap();
    let StmtKind::Expr(sum) = &tree[0].kind else { panic!("not an expression") };
    assert!(matches!(&sum.kind, ExprKind::Binary(_, terms) if terms.len() == 20_000));
}

#[test]
fn every_kind_of_nesting_is_capped() {
    let nestings = [
        ("(", ")"),
        ("[1, ", "]"),
        ("{1: ", "}"),
        ("f(k=", ")"),
        ("a[1:", "]"),
        ("[*", "]"),
        ("f'{", "}'"),
        ("`", "`"),
        ("-", ""),
        ("not ", ""),
        ("2^", ""),
        ("lambda: ", ""),
        ("a if b else ", ""),
        ("%time ", ""),
        ("", ".a"),
        ("", "()"),
        ("(", ".a)"),
        ("[a for a in ", "]"),
    ];
    let check = move || {
        for (before, after) in nestings {
            let nested = |depth| parse(&format!("{}x{}", before.repeat(depth), after.repeat(depth)), Dialect::Sage);
            assert_eq!(nested(495).err(), None, "{before}");
            assert!(nested(1001).unwrap_err().message.contains("nested"), "{before}");
        }
    };
    // What a session keeps for the parser.
    std::thread::Builder::new().stack_size(64 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn damaged_samples_get_errors_that_point_into_the_text() {
    let mut random = fastrand::Rng::with_seed(1);
    let alphabet: Vec<char> = ACCEPTED.chars().chain(REJECTED.chars()).filter(|c| !c.is_ascii_lowercase()).collect();
    for (dialect, sample) in samples(ACCEPTED) {
        for _ in 0..300 {
            let mut characters: Vec<char> = sample.chars().collect();
            for _ in 0..random.usize(1..4) {
                let start = random.usize(..=characters.len());
                let end = (start + random.usize(..4).pow(3)).min(characters.len());
                characters.splice(start..end, random.choice(&alphabet).copied());
            }
            let text: String = characters.into_iter().collect();
            if let Err(error) = parse(&text, dialect) {
                assert!(text.get(error.span.bytes()).is_some(), "{text}: {error:?}");
            }
        }
    }
}
