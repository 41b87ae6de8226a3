mod misuse;

use std::sync::{Arc, Mutex};

use super::CandidateKind;
use super::catalogue::catalogue;
use crate::runtime::{Exception, Value};
use crate::session::{Console, Session, Settings, Stream};

#[derive(Clone, Default)]
struct Output(Arc<Mutex<String>>);

impl Console for Output {
    fn write(&mut self, _: Stream, text: &str) -> std::io::Result<()> {
        self.0.lock().unwrap().push_str(text);
        Ok(())
    }
}

pub struct Prompt(pub Session, Output);

impl Prompt {
    pub fn after(script: &str) -> Prompt {
        let output = Output::default();
        let mut session = Session::new(Settings::default(), Box::new(output.clone()));
        session.run("<setup>", script).unwrap();
        Prompt(session, output)
    }

    fn printed(&self) -> String {
        std::mem::take(&mut self.1.0.lock().unwrap())
    }

    fn candidates(&mut self, text: &str) -> Vec<String> {
        self.0.complete(text, text.len()).candidates.into_iter().map(|it| it.text).collect()
    }

    /// Each text has one candidate, which adds the ending beside it.
    fn finishes(&mut self, cases: &[(&str, &str)]) {
        for (text, ending) in cases {
            let found = self.0.complete(text, text.len());
            let results: Vec<_> =
                found.candidates.iter().map(|it| format!("{}{}", &text[..found.start], it.text)).collect();
            assert_eq!(results, [format!("{text}{ending}")]);
        }
    }

    /// The first line of the help at the `|`.
    fn heading(&mut self, text: &str) -> Option<String> {
        let page = self.0.inspect(&text.replace('|', ""), text.find('|').unwrap(), false)?;
        page.lines().next().map(String::from)
    }
}

const VALUES: &str = "
R.<a, b> = BooleanPolynomialRing(); S = SBox(0, 1, 3, 2); K = GF(16, 'z'); M = matrix(GF(2), 2); größe = 1
F = Sequence([a*b]); rows = [[S], 'text']; table = {'first key': S, \"it's\": 1, 3: M}; position = 0
class Cipher:
    '''A toy.'''
    def __init__(self, key, rounds=4): self.box, self._secret = S, key
    def encrypt(self, block, /, tweak=None, *, verbose=False):
        '''Encrypts a block.

        Twice, to be sure.
        '''
        return block
    @staticmethod
    def schedule(master): pass
cipher = Cipher(1)
";

#[test]
fn names_and_attributes_are_completed() {
    Prompt::after(VALUES).finishes(&[
        ("x = BooleanPolynomialRi", "ng"),
        ("nonl", "ocal"),
        ("ZeroDiv", "isionError"),
        ("grö", "ße"),
        ("fresh_one, other = 1, 2\nfresh_", "one"),
        ("def f(argument_one):\n    return argument_", "one"),
        ("R.<unseen, y> = QQ[]\nunse", "en"),
        ("S.difference_distribution_t", "able"),
        ("SBox.is_involu", "tion"),
        ("K.multiplicative_gen", "erator"),
        ("M.T.right_kernel_m", "atrix"),
        ("cipher.box.is_perm", "utation"),
        ("cipher._s", "ecret"),
        ("Cipher(5).enc", "rypt"),
        ("rows[position][-1].is_perm", "utation"),
        ("table['first key'].is_perm", "utation"),
        ("table[3].nro", "ws"),
        ("F[0].nvari", "ables"),
        ("'a'.upp", "er"),
        ("b'a'.dec", "ode"),
        ("5.digit", "s"),
        ("(5).digit", "s"),
        ("[1, 2].app", "end"),
        ("{1: 2}.item", "s"),
        ("os.path.splite", "xt"),
        ("print(f'{S.is_perm", "utation"),
        ("$ 'open\n)) S.is_perm", "utation"),
        ("%time S.is_perm", "utation"),
        ("import itertools as it\nit.perm", "utations"),
        ("L = GF(4)\nL.charac", "teristic"),
    ]);
}

#[test]
fn arguments_keys_and_modules_are_completed() {
    let mut prompt = Prompt::after(VALUES);
    prompt.finishes(&[
        ("cipher.encrypt(f(1, 2), twe", "ak="),
        ("Cipher(1,\n  rounds", "="),
        ("cipher.schedule(mast", "er="),
        ("5.digits(padt", "o="),
        ("table['first ", "key"),
        ("table['it", "\\'s"),
        ("import iterto", "ols"),
        ("import os, sage.crypto.boolean_f", "unction"),
        ("from sage.crypto.sboxes import AES, Skipj", "ack"),
        ("from sage.crypto import sboxe", "s"),
        ("from collections import (deque,\n  Count", "er"),
        ("from os imp", "ort"),
        ("x = %timei", "t"),
        ("%%timei", "t"),
    ]);
    assert_eq!(prompt.candidates("cipher.encrypt(")[..2], ["tweak=", "verbose="]);
    assert!(!prompt.candidates("cipher.encrypt(tweak=1, ").contains(&"tweak=".into()));
    assert_eq!(prompt.candidates("cipher."), ["box", "encrypt", "schedule"]);
    assert_eq!(prompt.candidates("table["), ["'first key'", "'it\\'s'"]);
    for text in ["# S.is_", "f(1, # pri", "x = 12", "unknown.", "def pri", "'no such file"] {
        assert_eq!(prompt.candidates(text), [""; 0], "{text}");
    }
}

#[test]
fn paths_are_completed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("my runs")).unwrap();
    std::fs::write(folder.path().join("my runs/it's.sage"), "").unwrap();
    std::fs::write(folder.path().join(".hidden"), "").unwrap();
    let mut prompt = Prompt::after("");
    for (text, ending) in [
        ("load('@/", "my runs/"),
        ("open(\"@/my runs/i", "t's.sage"),
        ("open('@/my runs/i", "t\\'s.sage"),
        ("open('@/.h", "idden"),
        ("%run -i @/m", "y\\ runs/"),
        ("%attach @/my\\ runs/i", "t\\'s.sage"),
        ("%save \"@/my r", "uns/"),
        ("load('~", "/"),
    ] {
        prompt.finishes(&[(&text.replace('@', folder.path().to_str().unwrap()), ending)]);
    }
}

#[test]
fn help_is_found_at_the_cursor() {
    let mut prompt = Prompt::after(VALUES);
    for (text, heading) in [
        ("cipher.enc|rypt(1)", "Cipher.encrypt(block, /, tweak=None, *, verbose=False)"),
        ("Cipher([1, |", "class Cipher(key, rounds=4)"),
        ("Cipher(1, rou|nds=2)", "class Cipher(key, rounds=4)"),
        ("Cipher(undefined|", "class Cipher(key, rounds=4)"),
        ("cipher.schedule()|", "Cipher.schedule(master)"),
        ("print(|größe)", "größe: Integer = 1"),
        ("'a'.encode(|", "str.encode(encoding='utf-8', errors='strict')"),
        ("%ru|n", "%run [-i] [-t] FILE [ARGUMENT...]"),
        ("matrix.jordan_block(|", "matrix.jordan_block(eigenvalue, size, sparse=False)"),
        ("5.gcd(|", "Integer.gcd(b=None)"),
        ("os.pa|th", "module os.path"),
    ] {
        assert_eq!(prompt.heading(text).as_deref(), Some(heading));
    }
    assert_eq!([prompt.heading("1 + |"), prompt.heading("# len|")], [None, None]);
    let method = prompt.0.inspect("cipher.encrypt", 9, true).unwrap();
    assert!(method.contains("\n\nEncrypts a block.\n\nTwice, to be sure.\n\nSource (<setup>, line 7):\ndef encrypt("));
    assert!(method.ends_with("    return block\n"), "{method}");
    assert!(prompt.0.inspect("Cipher", 0, true).unwrap().ends_with("    def schedule(master): pass\n"));
}

#[test]
fn questions_are_answered() {
    let mut prompt = Prompt::after(VALUES);
    for (question, part) in [
        ("help", "To find your way"),
        ("help()", "To find your way"),
        ("help(S.inverse)", "SBox.inverse()\n"),
        ("help(cipher)", "A toy.\n\nMethods:\n    encrypt, schedule\n\nAttributes:\n    box\n"),
        ("help(math)", "isqrt"),
        ("help('itertools')", "module itertools"),
        ("help('misty_construction')", "from sage.crypto.sbox import misty_construction"),
        ("help('nonlinearity')", "SBox.nonlinearity("),
        ("M.lift_centered?", "Example:\n    sbx: matrix(GF(7), [[1, 6]]).lift_centered()\n"),
        ("?M.rank", "Example:\n    sbx: M = matrix(QQ, [[1, 2], [3, 4]])\n    sbx: M.rank()\n    2\n"),
        ("cipher.schedule??", "def schedule(master): pass"),
        ("*box*?", "\nread_sbox\n"),
        ("S.*permut*?", "S.is_permutation\n"),
    ] {
        prompt.0.run_cell(question).unwrap();
        let answer = prompt.printed();
        assert!(answer.contains(part), "{question}\n{answer}");
    }
    assert!(prompt.0.run_cell("help('no_such_thing')").unwrap_err().to_string().starts_with("NameError"));
}

const TRIPWIRES: &str = "
import sys, functools, json
def trip(*args): print('tripped'); return 0
class Key(str):
    __hash__ = lambda self: trip() + str.__hash__(self)
    __eq__ = trip
class Descriptor:
    __get__ = __set__ = trip
class Trap:
    __getattr__ = __getattribute__ = __dir__ = __getitem__ = __repr__ = __str__ = __eq__ = __hash__ = trip
    __len__ = __bool__ = __iter__ = __call__ = __index__ = __class_getitem__ = write = flush = trip
    __doc__ = __wrapped__ = __name__ = computed = property(trip)
    kept = functools.cached_property(trip)
    described = Descriptor()
class Table(dict):
    __getitem__ = __missing__ = keys = items = __iter__ = trip
trap = Trap(); table = Table(x=trap); keyed = {Key('x'): trap, trap: 1}; traps = [trap]
class Below(Trap): pass
parent = super(Below, Below())
cached = functools.cache(trap); static = staticmethod(trap)
def with_default(x=trap, y=[trap], z=(trap,)): pass
json.__getattr__ = json.__dir__ = trip
";

#[test]
fn no_user_code_runs() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.py"), "print('tripped')").unwrap();
    let mut prompt = Prompt::after(&format!("{TRIPWIRES}sys.path.append({:?})", folder.path()));
    prompt.printed();
    assert!(prompt.candidates("import min").contains(&"mine".into()));
    for name in "trap Trap table keyed traps parent cached static with_default json trip() mine".split(' ') {
        for path in ["", ".computed", ".kept", ".described", ".missing", ".__doc__", "['x']", "[0]", "[trap]"] {
            for ending in ["", ".", ".__", "(", "[", "['"] {
                let text = format!("import mine\n{name}{path}{ending}");
                prompt.0.complete(&text, text.len());
                prompt.0.inspect(&text, text.len(), true);
                assert_eq!(prompt.printed(), "", "{text}");
            }
        }
    }
    prompt.candidates("from mine import ");
    assert_eq!(prompt.printed(), "");
    prompt.0.run("<check>", "trap.computed").unwrap();
    assert_eq!(prompt.printed(), "tripped\n");
}

#[test]
fn any_text_and_cursor_is_safe() {
    let pieces =
        "S . ( ) [ ] { } ' \" ''' f' \\ # , = % * 5 1. é 😀 \u{200b} \n \r import from as def x table %run ; : ~ /";
    let pieces: Vec<&str> = pieces.split(' ').chain([" "]).collect();
    let (mut prompt, mut random) = (Prompt::after(VALUES), fastrand::Rng::with_seed(7));
    for round in 0..600 {
        let text: String = (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let cursor = text.floor_char_boundary(random.usize(..text.len() + 3));
        let shown = text.clone();
        // The session would hide a panic.
        let start = prompt.0.look(move |globals| {
            super::inspect(&text, cursor, globals, true);
            // A question that has no answer searches the whole library.
            if round % 20 == 0 {
                let _ = super::query(&text, globals, true);
            }
            super::complete(&text[..cursor], globals).start
        });
        assert!(start.is_some_and(|start| start <= cursor && shown.is_char_boundary(start)), "{shown:?} at {cursor}");
    }
    assert_eq!(prompt.0.complete("é", 1).start, 0);
    assert_eq!(prompt.0.complete("pri", usize::MAX).start, 0);
}

#[test]
fn a_long_list_keeps_its_common_beginning() {
    let mut prompt = Prompt::after("R = BooleanPolynomialRing(100000, 'key'); R.inject_variables(verbose=False)");
    let found = prompt.candidates("key");
    assert_eq!((found.len(), &*found[0], &*found[1999]), (2000, "key0", "key99999"));
    prompt.finishes(&[("R.nge", "ns"), ("key99999.nvari", "ables")]);
}

#[test]
fn everything_public_has_a_description_and_an_example() {
    let gaps = Prompt::after("").0.look(|_| {
        let items = catalogue();
        assert!(items.iter().any(|item| item.entry.name == "SBox.nonlinearity"));
        let gaps = items.iter().filter_map(|item| {
            let is_error = matches!(&item.value, Value::Class(it) if it.is_subclass(&Exception::BaseException.class()));
            let is_pythons = !item.module.is_empty() && !item.module.starts_with("sage") && item.module != "brial";
            let needs_example = !is_error && !is_pythons && item.kind != CandidateKind::Module;
            let gap = match &item.entry {
                entry if entry.description.is_empty() => "description",
                entry if entry.example.is_empty() && needs_example => "example",
                _ => return None,
            };
            Some(format!("{} has no {gap}\n", item.entry.name))
        });
        gaps.collect::<String>()
    });
    assert!(gaps.as_ref().is_some_and(String::is_empty), "{}", gaps.unwrap_or_default());
}
