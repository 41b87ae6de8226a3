//! `save` and `load`: round trips, damaged files, the disk, and the lasting file of version 1.

use std::path::Path;

use crate::command_line::{Finished, assert_prints, finish, sbx};
use crate::files;

/// Runs code in the folder, with the helpers of `tests/saved` and that path as `SAVED`.
fn run_in(folder: &Path, code: &str) -> Finished {
    let saved = files::root().join("tests/saved");
    let prelude = format!("SAVED = {saved:?} + '/'; load(SAVED + 'values.sage', SAVED + 'reader.sbx')");
    let scripts = tempfile::tempdir().unwrap();
    let script = scripts.path().join("test.sage");
    std::fs::write(&script, format!("{prelude}\n{code}\n")).unwrap();
    finish(sbx(&[script.to_str().unwrap()]).current_dir(folder), "")
}

fn run(code: &str) -> Finished {
    run_in(tempfile::tempdir().unwrap().path(), code)
}

#[track_caller]
fn assert_passes(code: &str) {
    assert_prints(run(&format!("{code}\nprint('done')")), "done\n");
}

#[test]
fn the_file_of_version_1_opens_whole() {
    assert_passes("loaded = load(SAVED + 'version1')\nassert_same(version1(), loaded)");
}

#[test]
fn the_lasting_files_have_every_tag_and_so_has_the_page() {
    let page = std::fs::read_to_string(files::root().join("docs/saved-files.md")).unwrap();
    let listed = |heading: &str| {
        let section = page.split_once(heading).unwrap().1.split("\n### ").next().unwrap();
        section.lines().filter_map(|line| line.strip_prefix("| `")?.get(..4)).collect::<Vec<_>>().join(", ")
    };
    assert_passes(&format!(
        "walk = Walk(open(SAVED + 'version1.sobj', 'rb').read())
later = Walk(open(SAVED + 'classes.sobj', 'rb').read())
def known(before):
    faults = [refusal(loads, sealed(before + [code, 255])) for code in range(256)]
    return {{code for code, fault in enumerate(faults) if '%#04x is unknown' % code not in fault}}
assert walk.tags | later.tags == known([]) == {{{}}}
assert walk.ring_tags == known([0x25, 0]) == {{{}}}
assert Walk(dumps(version1())).tags == walk.tags",
        listed("### Values"),
        listed("### Rings")
    ));
}

#[test]
fn random_nested_values_come_back() {
    assert_passes(
        "set_random_seed(1)
samples = [item for group in version1().values() if isinstance(group, list) for item in group]
rings = [item.parent() for name in ('fields', 'boolean', 'univariate', 'quotients') for item in version1()[name][:2]]
def key():
    return choice([randint(-9, 9), ZZ(getrandbits(randint(1, 300))) * choice([1, -1]), str(random()), (1, random())])
def value(depth, made):
    kind, size = randrange(9 if depth else 4), randrange(5)
    if kind < 4:
        ring = choice(rings + [GF(2), ZZ, QQ])
        return [key(), choice(samples + made), ring.random_element(), random_matrix(ring, size, randrange(3))][kind]
    if kind < 6:
        return [tuple(value(depth - 1, made) for _ in range(size)), {key() for _ in range(size)}][kind - 4]
    made.append([] if kind < 8 else {})
    container = made[-1]
    items = [value(depth - 1, made) for _ in range(size)]
    container.extend(items) if kind < 8 else container.update((key(), item) for item in items)
    return container
for _ in range(150):
    original = value(4, [])
    assert_same(original, loads(dumps(original)))
for bits in range(200):
    edges = [sign * (2^bits + offset) for sign in (1, -1) for offset in (-1, 0, 1)]
    assert loads(dumps(edges)) == edges",
    );
}

#[test]
fn no_nesting_is_too_deep() {
    assert_passes(
        "for wrap in (lambda it: [it], lambda it: (it,), lambda it: {0: it}):
    nest = None
    for _ in range(100000):
        nest = wrap(nest)
    nest, depth = loads(dumps(nest)), 0
    while nest is not None:
        nest, depth = nest[0], depth + 1
    assert depth == 100000",
    );
}

#[test]
fn loaded_elements_mix_with_those_of_another_process() {
    let folder = tempfile::tempdir().unwrap();
    let rings = "B.<u,v> = BooleanPolynomialRing(); K.<a> = GF(2^8); R = declare_ring([Block('y', 2)], {})
from sage.sat.boolean_polynomials import solve as solve_sat";
    let rings = format!("from sage.rings.polynomial.pbori import Block, declare_ring\n{rings}");
    let first = "save([u*v, a, R.gen(1), solve_sat([u + 1, v])], 'kept'); count, f, g = 3, lambda: 0, iter([])
save_session()";
    let saved = run_in(folder.path(), &format!("{rings}\n{first}"));
    assert!(saved.errors.starts_with("note: g is left out") && saved.status == 0, "{}", saved.errors);
    let second = "print(f + u, f.parent() is B, b * a, y + R.gen(1), found[0][u]); load_session(); print(count)";
    let loaded = run_in(folder.path(), &format!("f, b, y, found = load('kept.sobj')\n{rings}\n{second}"));
    assert_prints(loaded, "u*v + u True a^2 0 1\n3\n");
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    assert_passes(
        "file = dumps(version1())
assert 'empty' in refusal(loads, b'') and 'newer' in refusal(loads, sealed([2], 2))
assert 'damaged' in refusal(loads, file + b'x') and 'version 0' in refusal(loads, sealed([2], 0))
for place in range(len(file)):
    assert place == 0 or 'cut short' in refusal(loads, file[:place])
    changed = bytearray(file)
    changed[place] ^^= 1 << place % 8
    refusal(loads, changed)",
    );
}

#[test]
fn damage_under_a_right_checksum_gives_an_error_or_a_sound_value() {
    assert_passes(
        "set_random_seed(2)
for group in version1().values():
    body = dumps(group)[20:-4]
    for length in sample(range(len(body)), min(len(body), 30)):
        assert 'not valid' in refusal(loads, sealed(body[:length]))
    for _ in range(60):
        changed, place = bytearray(body), randrange(len(body))
        changed[place] = choice([changed[place] ^^ 1 << randrange(8), randrange(12), randrange(256)])
        try:
            value = loads(sealed(changed), timeout=2)
        except (ValueError, MemoryError, TimeoutError):
            continue
        assert_same(value, loads(dumps(value)))",
    );
}

#[test]
fn files_that_lie_are_refused() {
    assert_passes(
        "huge = [255] * 8 + [1]
for body, fault in [
    ([0x60] + huge, 'beyond the end'),
    ([0x29, 0, 4, 2, 0] + huge + huge, 'beyond the end'),
    ([0x80, 1, 0x01, 0], 'part of itself'),
    ([0x01, 0], 'reference'),
    ([0x25, 0, 4, 9], 'not a prime'),
    ([0x25, 0, 5, 0, 4, 2, 3, 0b101, 1, 97, 0, 0], 'irreducible'),
    ([0x26, 0, 3, 5, 5], 'outside its ring'),
    ([0x26, 0, 6, 1, 1, 97, 1, 0, 1, 1, 0, 1, 1], 'variable'),
    ([0x89, 2, 0x06, 2, 0x06, 2], 'permutation'),
    ([0x61, 1, 0x60, 0], 'unhashable'),
]:
    assert fault in refusal(loads, sealed(body)), fault
doubling = [0x81, 1] + [0x80, 2] * 80 + [0x80, 0] + [byte for number in range(81, 1, -1) for byte in (0x01, number)]
assert 'seconds of work' in refusal(loads, sealed(doubling), expected=TimeoutError, timeout=0.1)",
    );
}

#[test]
fn loading_uses_nothing_that_a_script_redefined() {
    assert_passes(
        "import collections, sage.combinat.permutation
kept = [Counter('a'), Permutation([2, 1])]
file = dumps(kept)
collections.Counter = sage.combinat.permutation.Permutation = Permutation = list = None
assert [type(item) for item in loads(file)] == [type(item) for item in kept]",
    );
}

#[test]
fn a_refusal_names_the_place_and_leaves_the_file() {
    let code = "save(1, 'x')
class Counter(dict): pass
for value in [len, {'runs': [0, (1, Counter())]}, [defaultdict(lambda: 0)], {len: 1}]:
    print(refusal(save, value, 'x', expected=TypeError))
print(load('x'), os.listdir())";
    let expected = "cannot save a value of type 'function'
cannot save a value of type 'Counter', found at value['runs'][1][1]
cannot save a value of type 'function', found at value[0].default_factory
cannot save a value of type 'function', found at value.keys()[0]
1 ['x.sobj']\n";
    assert_prints(run(code), expected);
}

#[test]
fn names_are_completed_as_in_sage() {
    let code = "save(1, 'a'); save(2, 'b.sobj'); 3.save('c.txt'); Permutation([1]).save('d.sage')
save(SBox(0, 1, 3, 2).plot(), 'e.svg')
print(sorted(os.listdir()), load('a.sobj', 'b', 'c.txt', 'd.sage'))
print(refusal(load, 'f', expected=FileNotFoundError))";
    let expected = "['a.sobj', 'b.sobj', 'c.txt.sobj', 'd.sage.sobj', 'e.svg'] [1, 2, 3, [1]]
[Errno 2] No such file or directory: 'f.sobj'\n";
    assert_prints(run(code), expected);
}

#[test]
fn data_is_never_run() {
    assert_passes(
        r"def put(name, contents):
    with open(name, 'wb') as file:
        file.write(contents)
    return name
assert load(put('whole.sage', dumps(5))) == 5
for name in ('a.sobj', 'b.dat', 'c'):
    assert 'not saved by sbx' in refusal(load, put(name, b'print(1)'))
    assert 'empty' in refusal(load, put(name, b''))
damaged = put('d.sage', b'#' + dumps('\nprint(1)\n#')[1:])
assert 'damaged' in refusal(load, damaged) and 'holds data' in refusal(attach, damaged)",
    );
}

#[test]
fn pickles_are_refused_and_never_lost() {
    let finished = run("import shutil
for name, kept in [('sage_compressed', 'x.sobj.pickle'), ('sage_plain', 'x.sobj.2.pickle')]:
    shutil.copy(SAVED + name + '.sobj', 'x.sobj')
    assert 'does not read pickles' in refusal(load, 'x')
    save(7, 'x')
    print(load('x'), open(kept, 'rb').read() == open(SAVED + name + '.sobj', 'rb').read())");
    assert_eq!(finished.output, "7 True\n7 True\n", "{}", finished.errors);
    assert!(finished.errors.contains("now kept as 'x.sobj.pickle'"));
}

#[test]
fn the_pickle_module_reads_values_in_turn() {
    assert_passes(
        "import pickle
with open('log', 'wb') as file:
    pickle.dump([1], file), pickle.dump(GF(3)(2), file)
with open('log', 'rb') as file:
    assert (pickle.load(file), pickle.load(file)) == ([1], GF(3)(2))
    refusal(pickle.load, file, expected=EOFError)
refusal(pickle.dumps, len, expected=pickle.PicklingError)
refusal(pickle.loads, b'junk', expected=pickle.UnpicklingError)",
    );
}

/// Runs a script in the folder after a command of the shell.
fn run_after(setting: &str, folder: &Path, code: &str) -> std::process::Output {
    std::fs::write(folder.join("test.sage"), code).unwrap();
    let line = format!("{setting}; exec \"$0\" test.sage");
    std::process::Command::new("sh")
        .args(["-c", &line, env!("CARGO_BIN_EXE_sbx")])
        .current_dir(folder)
        .output()
        .unwrap()
}

#[test]
fn links_permissions_and_the_umask_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let code = "mode = lambda: oct(os.stat('real.sobj').st_mode & 0o777)
save(1, 'link'); print(mode()); os.chmod('real.sobj', 0o664)
save(2, 'link'); print(mode(), load('real'), os.path.islink('link.sobj'))";
    let done = run_after("umask 027; ln -s real.sobj link.sobj", folder.path(), code);
    assert_eq!(String::from_utf8_lossy(&done.stdout), "0o640\n0o664 2 True\n");
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let code = "save(1, 'x')
try:
    save(bytes(10^6), 'x')
except OSError as error:
    print(error.filename, load('x'), sorted(os.listdir()))";
    let done = run_after("trap '' XFSZ; ulimit -f 8", folder.path(), code);
    assert_eq!(String::from_utf8_lossy(&done.stdout), "x.sobj 1 ['test.sage', 'x.sobj']\n");
}

#[test]
fn the_file_of_classes_opens_whole() {
    assert_passes(
        "load(SAVED + 'classes.sage')
for loaded in load(SAVED + 'classes'), loads(dumps(classes())):
    assert_same(classes()['own'], loaded['own'])
    for name, group in classes().items():
        assert [(type(it), repr(it)) for it in group] == [(type(it), repr(it)) for it in loaded[name]], name
    assert [len(order) for order in loaded['orders']] == [0, 5]
    assert loaded['results'][2].spurious == classes()['results'][2].spurious
result = hardness(SBox(7, 6, 0, 4, 2, 5, 1, 3).equations(), runs=3)
assert loads(dumps(result)) == result and loads(dumps(log(3))) == RR(log(3))
timing = %timeit -q -o -n 1 -r 2 0
for value in timing, SBox(1, 0).plot():
    assert vars(loads(dumps(value))) == vars(value)",
    );
}

#[test]
fn instances_keep_their_cycles_and_no_constructor_runs() {
    assert_passes(
        "class Node(SageObject):
    made = 0
    class Inner:
        __slots__ = ('x',)
    def __init__(self, parent):
        Node.made += 1
        self.parent, self.children, self.inner = parent, [], Node.Inner()
    @cached_method
    def depth(self): return 1 + self.parent.depth() if self.parent else 0
root = Node(None); root.children = [Node(root), Node(root)]; root.inner.x = 5; root.children[0].depth()
again = loads(dumps(root))
assert Node.made == 3 and type(again) is Node and again.inner.x == 5
assert all(child.parent is again and child.depth() == 1 for child in again.children)",
    );
}

#[test]
fn instances_are_found_as_keys_whatever_their_hash_rests_on() {
    assert_passes(
        "class Key:
    def __init__(self, parts): self.parts = parts
    def __hash__(self): return hash(frozenset(self.parts))
    def __eq__(self, other): return isinstance(other, Key) and self.parts == other.parts
set_random_seed(3)
for _ in range(60):
    keys = [Key([i]) for i in range(3)]
    for _ in range(5):
        keys.append(Key(choice([list, set, frozenset, dict.fromkeys])(sample(keys, 2))))
    value = [key.parts for key in keys] + [set(keys), frozenset(keys), {(key, 1): key for key in keys}]
    shuffle(value)
    assert loads(dumps(value)) == value",
    );
}

#[test]
fn classes_that_would_not_come_back_are_refused() {
    assert_passes(
        "import enum
class Plain: pass
class Hooked:
    def __getstate__(self): return 1
class Unique(UniqueRepresentation): pass
def local():
    class Hidden: pass
    return Hidden()
holder, old = Plain(), Plain()
holder.step = len
assert refusal(dumps, [holder], expected=TypeError).endswith('found at value[0].step')
class Plain: pass
Bits = enum.Flag('Bits', 'A B')
for value in Hooked(), Unique(), local(), old, Bits.A | Bits.B:
    refusal(dumps, value, expected=TypeError)",
    );
}

#[test]
fn a_file_reaches_only_the_plain_classes_that_scripts_have_defined() {
    assert_passes(
        "import subprocess
from subprocess import Popen
open('mine.py', 'w').write('print(\"imported\")\\nclass A: pass')
def instance(module, name):
    return sealed([0x68, len(module), *module.encode(), len(name), *name.encode(), 0])
for module, name in ('subprocess', 'Popen'), ('__main__', 'Popen'), ('mine', 'A'), ('__main__', 'refusal'):
    assert 'no such class' in refusal(loads, instance(module, name))
class Table(dict): pass
assert \"derives from 'dict'\" in refusal(loads, instance('__main__', 'Table'))
load(SAVED + 'classes.sage')
file = dumps(Pair(1, 2))
Pair = namedtuple('Pair', 'cipher plain')
assert 'other fields' in refusal(loads, file)
set_random_seed(4)
for group in classes().values():
    body = dumps(group)[20:-4]
    for _ in range(200):
        changed = bytearray(body)
        changed[randrange(len(body))] = choice([randrange(12), randrange(256)])
        try:
            loads(sealed(changed), timeout=2)
        except (ValueError, MemoryError, TimeoutError) as error:
            assert 'bug' not in str(error)",
    );
}

#[test]
fn a_session_opens_without_its_classes() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "class Run: pass\nrun, count = Run(), 3; run.rounds = 4; save_session()");
    let loaded = run_in(folder.path(), "load_session(); print(run.rounds, count)");
    assert!(loaded.output == "4 3\n" && loaded.errors.contains("the class Run is not defined"), "{}", loaded.errors);
}
