//! Library code written in the language itself. It is compiled when a script first names it.

use std::rc::Rc;

use crate::runtime::{Dict, Mode, Result, Source, compile, run};
use crate::syntax::Dialect;

/// A module's text. The module may also have builtins, which the text can import from it.
pub struct Script {
    pub path: &'static str,
    /// Which of its names are predefined.
    pub globals: &'static [&'static str],
    dialect: Dialect,
    text: &'static str,
}

#[rustfmt::skip]
pub static SCRIPTS: &[Script] = &[
    Script::new("__future__", Dialect::Python, include_str!("modules/future.sbx"), &[]),
    Script::new("sage.arith.misc", Dialect::Sage, include_str!("numbers/theory.sbx"), &[
        "factor", "prime_divisors", "prime_factors", "radical", "odd_part", "is_squarefree", "is_square",
        "is_prime_power", "primes", "primes_first_n", "nth_prime", "prime_pi", "random_prime", "euler_phi",
        "carmichael_lambda", "moebius", "sigma", "number_of_divisors", "crt", "CRT", "CRT_list", "legendre_symbol",
        "jacobi_symbol", "quadratic_residues", "primitive_root",
    ]),
    Script::new("sage.combinat.combinat", Dialect::Sage, include_str!("combinatorics/counting.sbx"), &[
        "multinomial", "gaussian_binomial", "q_binomial", "fibonacci", "catalan_number", "falling_factorial",
        "rising_factorial", "stirling_number1", "stirling_number2", "bell_number", "number_of_partitions",
    ]),
    Script::new("sage.combinat.combination", Dialect::Sage, include_str!("combinatorics/selections.sbx"), &[
        "Combinations", "Set", "Subsets", "powerset", "subsets", "cartesian_product", "cartesian_product_iterator",
        "Tuples", "UnorderedTuples",
    ]),
    Script::new("sage.combinat.enumerated", Dialect::Sage, include_str!("combinatorics/family.sbx"), &[]),
    Script::new("sage.combinat.partition", Dialect::Sage, include_str!("combinatorics/sums.sbx"), &[
        "IntegerVectors", "Partition", "Partitions", "Compositions",
    ]),
    Script::new("sage.combinat.permutation", Dialect::Sage, include_str!("combinatorics/permutations.sbx"), &[
        "Permutation", "Permutations", "Arrangements",
    ]),
    Script::new("sage.stats.basic_stats", Dialect::Sage, include_str!("combinatorics/summaries.sbx"), &[
        "mean", "median", "variance", "std", "table",
    ]),
    Script::new("sage.structure.factorization", Dialect::Sage, include_str!("numbers/factorization.sbx"), &[
        "Factorization",
    ]),
    Script::new("_sre_compiler", Dialect::Python, include_str!("modules/re/compiler.sbx"), &[]),
    Script::new("base64", Dialect::Python, include_str!("modules/base64.sbx"), &[]),
    Script::new("binascii", Dialect::Python, include_str!("modules/binascii.sbx"), &[]),
    Script::new("Crypto.Util.Padding", Dialect::Python, include_str!("modules/pycryptodome/padding.sbx"), &[]),
    Script::new("Crypto.Util.number", Dialect::Python, include_str!("modules/pycryptodome/number.sbx"), &[]),
    Script::new("Crypto.Util.strxor", Dialect::Python, include_str!("modules/pycryptodome/strxor.sbx"), &[]),
    Script::new("hashlib", Dialect::Python, include_str!("modules/hashlib.sbx"), &[]),
    Script::new("hmac", Dialect::Python, include_str!("modules/hmac.sbx"), &[]),
    Script::new("json", Dialect::Python, include_str!("modules/json.sbx"), &[]),
    Script::new("json.decoder", Dialect::Python, include_str!("modules/json_decoder.sbx"), &[]),
    Script::new("random", Dialect::Python, include_str!("modules/random.sbx"), &[]),
    Script::new("sage.misc.randstate", Dialect::Python, include_str!("modules/randstate.sbx"), &[
        "betavariate", "choice", "current_randstate", "expovariate", "gammavariate", "gauss", "getrandbits", "initial_seed",
        "lognormvariate", "normalvariate", "paretovariate", "randint", "random", "randrange", "sample", "seed",
        "set_random_seed", "shuffle", "uniform", "vonmisesvariate", "weibullvariate",
    ]),
    Script::new("re", Dialect::Python, include_str!("modules/re/re.sbx"), &[]),
    Script::new("secrets", Dialect::Python, include_str!("modules/secrets.sbx"), &[]),
    Script::new("struct", Dialect::Python, include_str!("modules/struct.sbx"), &[]),
    Script::new("_records", Dialect::Python, include_str!("modules/records.sbx"), &[]),
    Script::new("abc", Dialect::Python, include_str!("modules/abc.sbx"), &[]),
    Script::new("bisect", Dialect::Python, include_str!("modules/bisect.sbx"), &[]),
    Script::new("collections", Dialect::Python, include_str!("modules/collections.sbx"), &[]),
    Script::new("collections.abc", Dialect::Python, include_str!("modules/collections_abc.sbx"), &[]),
    Script::new("contextlib", Dialect::Python, include_str!("modules/contextlib.sbx"), &[]),
    Script::new("copy", Dialect::Python, include_str!("modules/copy.sbx"), &["copy", "deepcopy"]),
    Script::new("dataclasses", Dialect::Python, include_str!("modules/dataclasses.sbx"), &[]),
    Script::new("enum", Dialect::Python, include_str!("modules/enum.sbx"), &[]),
    Script::new("fractions", Dialect::Python, include_str!("modules/fractions.sbx"), &[]),
    Script::new("functools", Dialect::Python, include_str!("modules/functools.sbx"), &[]),
    Script::new("heapq", Dialect::Python, include_str!("modules/heapq.sbx"), &[]),
    Script::new("itertools", Dialect::Python, include_str!("modules/itertools/grouping.sbx"), &[]),
    Script::new("numbers", Dialect::Python, include_str!("modules/numbers.sbx"), &[]),
    Script::new("operator", Dialect::Python, include_str!("modules/operator.sbx"), &[]),
    Script::new("pprint", Dialect::Python, include_str!("modules/pprint.sbx"), &[]),
    Script::new("sage.misc.cachefunc", Dialect::Python, include_str!("modules/caching.sbx"),
        &["cached_function", "cached_method", "CachedFunction", "lazy_attribute"]),
    Script::new("sage.structure.sage_object", Dialect::Python, include_str!("modules/sage_object.sbx"),
        &["SageObject", "UniqueRepresentation", "CachedRepresentation"]),
    Script::new("statistics", Dialect::Python, include_str!("modules/statistics.sbx"), &[]),
    Script::new("string", Dialect::Python, include_str!("modules/string.sbx"), &[]),
    Script::new("textwrap", Dialect::Python, include_str!("modules/textwrap.sbx"), &[]),
    Script::new("typing", Dialect::Python, include_str!("modules/typing.sbx"), &[]),
    Script::new("argparse", Dialect::Python, include_str!("modules/system/argparse.sbx"), &[]),
    Script::new("csv", Dialect::Python, include_str!("modules/system/csv.sbx"), &[]),
    Script::new("datetime", Dialect::Python, include_str!("modules/system/datetime.sbx"), &[]),
    Script::new("fnmatch", Dialect::Python, include_str!("modules/system/fnmatch.sbx"), &[]),
    Script::new("gc", Dialect::Python, include_str!("modules/system/gc.sbx"), &[]),
    Script::new("glob", Dialect::Python, include_str!("modules/system/glob.sbx"), &[]),
    Script::new("io", Dialect::Python, include_str!("modules/system/io.sbx"), &[]),
    Script::new("logging", Dialect::Python, include_str!("modules/system/logging.sbx"), &[]),
    Script::new("os", Dialect::Python, include_str!("modules/system/os.sbx"), &[]),
    Script::new("os.path", Dialect::Python, include_str!("modules/system/os_path.sbx"), &[]),
    Script::new("pathlib", Dialect::Python, include_str!("modules/system/pathlib.sbx"), &[]),
    Script::new("shutil", Dialect::Python, include_str!("modules/system/shutil.sbx"), &[]),
    Script::new("subprocess", Dialect::Python, include_str!("modules/system/subprocess.sbx"), &[]),
    Script::new("sys", Dialect::Python, include_str!("modules/system/sys.sbx"), &[]),
    Script::new("tempfile", Dialect::Python, include_str!("modules/system/tempfile.sbx"), &[]),
    Script::new("time", Dialect::Python, include_str!("modules/system/time.sbx"), &[]),
    Script::new("timeit", Dialect::Python, include_str!("modules/system/timeit.sbx"), &[]),
    Script::new("tqdm", Dialect::Python, include_str!("modules/system/tqdm.sbx"), &[]),
    Script::new("traceback", Dialect::Python, include_str!("modules/system/traceback.sbx"), &[]),
    Script::new("warnings", Dialect::Python, include_str!("modules/system/warnings.sbx"), &[]),
    Script::new("_argparse_help", Dialect::Python, include_str!("modules/system/argparse_help.sbx"), &[]),
    Script::new("_strptime", Dialect::Python, include_str!("modules/system/strptime.sbx"), &[]),
    Script::new("_timedelta", Dialect::Python, include_str!("modules/system/timedelta.sbx"), &[]),
    Script::new("tqdm.auto", Dialect::Python, include_str!("modules/system/tqdm_auto.sbx"), &[]),
    Script::new("tqdm.autonotebook", Dialect::Python, include_str!("modules/system/tqdm_auto.sbx"), &[]),
    Script::new("tqdm.notebook", Dialect::Python, include_str!("modules/system/tqdm_auto.sbx"), &[]),
    Script::new("sage.misc.temporary_file", Dialect::Python, include_str!("modules/system/temporary_file.sbx"), &["tmp_filename", "tmp_dir"]),
    Script::new("sage.misc.verbose", Dialect::Python, include_str!("modules/system/verbose.sbx"), &["verbose", "set_verbose", "get_verbose"]),
];

impl Script {
    const fn new(path: &'static str, dialect: Dialect, text: &'static str, globals: &'static [&'static str]) -> Script {
        Script { path, globals, dialect, text }
    }

    /// Whether the text has a function or a class of this name.
    pub fn defines(&self, name: &str) -> bool {
        ["def", "class"].iter().any(|word| self.text.contains(&format!("\n{word} {name}(")))
    }

    pub fn run(&self, globals: Rc<Dict>) -> Result<()> {
        let source = Source::new(&format!("{}{}>", Source::LIBRARY_PREFIX, self.path), self.text, self.dialect);
        run(compile(&source, Mode::Script, false)?, globals, None).map(drop)
    }
}
