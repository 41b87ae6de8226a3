//! Library code written in the language itself. It is compiled when a script first names it.

use std::rc::Rc;

use crate::runtime::{Dict, Mode, Result, Source, Value, compile, run};
use crate::syntax::Dialect;

/// A module's text. The module may also have builtins, which the text can import from it.
pub struct Script {
    pub path: &'static str,
    /// Which of its names are predefined.
    pub globals: &'static [&'static str],
    dialect: Dialect,
    pub text: &'static str,
}

macro_rules! scripts {
    ($($path:literal: $dialect:ident $file:literal $(predefines $($name:ident)+)?;)+) => {
        &[$(Script {
            path: $path,
            globals: &[$($(stringify!($name)),+)?],
            dialect: Dialect::$dialect,
            text: include_str!($file),
        }),+]
    };
}

pub static SCRIPTS: &[Script] = scripts! {
    "Crypto.Util.Padding": Python "modules/pycryptodome/padding.sbx";
    "Crypto.Util.number": Python "modules/pycryptodome/number.sbx";
    "Crypto.Util.strxor": Python "modules/pycryptodome/strxor.sbx";
    "__future__": Python "modules/future.sbx";
    "_argparse_help": Python "modules/system/argparse_help.sbx";
    "_boolean_blocks": Python "boolean/blocks.sbx";
    "_boolean_sets": Sage "boolean/sets.sbx";
    "_capture": Python "interactive/capture.py";
    "_commands": Python "interactive/commands.py";
    "_display": Python "display/forms.sbx";
    "_magic_arguments": Python "interactive/magic_arguments.sbx";
    "_magics": Python "interactive/magics.sbx";
    "_chart_axes": Python "display/axes.sbx";
    "_chart_layers": Python "display/layers.sbx";
    "_latex_notation": Python "display/notation.sbx";
    "_mathjax": Python "display/mathjax.sbx";
    "_svg": Python "display/svg.sbx";
    "IPython.display": Python "display/ipython.sbx" predefines display;
    "sage.misc.latex": Python "display/latex.sbx" predefines latex LatexExpr;
    "sage.plot.plot": Python "display/charts.sbx" predefines Graphics bar_chart histogram line line2d list_plot
        list_plot_loglog list_plot_semilogy matrix_plot plot point point2d points text;
    "sage.repl.rich_output.pretty_print": Python "display/show.sbx" predefines show pretty_print view html
        pretty_print_default;
    "_multivariate_classes": Sage "multivariate/classes.sbx";
    "_multivariate_conjugates": Sage "multivariate/conjugates.sbx";
    "_multivariate_graph": Sage "multivariate/graph.sbx";
    "_multivariate_macaulay": Sage "multivariate/macaulay.sbx";
    "_multivariate_polynomials": Sage "multivariate/polynomials.sbx";
    "_multivariate_rings": Sage "multivariate/rings.sbx";
    "_multivariate_sequences": Sage "multivariate/sequences.sbx";
    "_multivariate_variables": Python "multivariate/variables.py";
    "_multivariate_zeros": Sage "multivariate/zeros.sbx";
    "_fraction_methods": Sage "rings/fractions.sbx" predefines Frac FractionField;
    "_univariate_methods": Sage "rings/univariate.sbx";
    "_matrix_lattices": Sage "matrices/lattices.sbx";
    "_matrix_rearranging": Sage "matrices/rearranging.sbx";
    "_matrix_spectra": Sage "matrices/spectra.sbx";
    "_multivariate_hilbert": Sage "multivariate/hilbert.sbx";
    "_space_members": Sage "vectors/space_members.sbx";
    "_subspaces": Sage "vectors/subspaces.sbx";
    "sage.calculus.functional": Sage "numbers/calculus.sbx" predefines taylor jacobian find_root gamma log_gamma
        harmonic_number RealDistribution;
    "sage.combinat.matrices.hadamard_matrix": Sage "matrices/hadamard.sbx" predefines hadamard_matrix;
    "sage.coding.codes_catalog": Sage "vectors/codes.sbx";
    "sage.rings.continued_fraction": Sage "numbers/continued_fraction.sbx" predefines continued_fraction
        rational_reconstruction;
    "sage.rings.monomials": Sage "rings/monomials.sbx" predefines monomials;
    "sage.rings.polynomial.polynomial_gf2x": Sage "rings/irreducibles.sbx";
    "sage.rings.power_series_ring": Sage "rings/series_rings.sbx" predefines PowerSeriesRing LaurentSeriesRing O;
    "sage.rings.power_series_ring_element": Sage "rings/series.sbx";
    "_binary_strings": Sage "ciphers/strings.sbx";
    "_cipher_words": Python "ciphers/words.sbx";
    "sage.crypto.block_cipher.des": Python "ciphers/des.sbx";
    "sage.crypto.block_cipher.present": Python "ciphers/present.sbx";
    "sage.crypto.block_cipher.sdes": Sage "ciphers/sdes.sbx";
    "sage.monoids.string_monoid": Sage "ciphers/monoid.sbx" predefines BinaryStrings;
    "_convex_hull": Python "programs/hull.sbx";
    "_program_clauses": Python "programs/clauses.sbx";
    "_program_functions": Python "programs/functions.sbx";
    "_program_search": Python "programs/search.sbx";
    "sage.geometry.polyhedron.constructor": Sage "programs/polyhedron.sbx" predefines Polyhedron;
    "sage.numerical.mip": Python "programs/program.sbx" predefines MixedIntegerLinearProgram;
    "_crew": Python "modules/parallel/crew.py";
    "_messages": Python "modules/parallel/messages.py";
    "_outcomes": Python "modules/parallel/outcomes.py";
    "_workers": Python "modules/parallel/workers.py";
    "_records": Python "modules/records.sbx";
    "_sbox_networks": Sage "sboxes/networks.sbx";
    "_resistance": Sage "solving/resistance.sbx" predefines raa hardness;
    "_sbox_checking": Sage "sboxes/checking.sbx";
    "_sbox_systems": Sage "sboxes/systems.sbx";
    "_small_aes_cipher": Sage "small_aes/cipher.sbx";
    "_small_aes_coordinates": Sage "small_aes/coordinates.sbx";
    "_small_aes_inversion": Sage "small_aes/inversion.sbx";
    "_small_aes_systems": Sage "small_aes/systems.sbx";
    "_report_arrays": Python "report/arrays.py";
    "_report_cases": Python "report/cases.py";
    "_report_command": Python "report/command.sbx";
    "_report_figures": Python "report/figures.sbx";
    "_report_grid": Python "report/grid.sbx";
    "_report_page": Python "report/page.sbx";
    "_report_plot": Python "report/plot.sbx";
    "_report_reader": Python "report/reader.sbx" predefines parse_sbox parse_sboxes read_sbox read_sboxes;
    "_report_rows": Python "report/rows.py";
    "_report_sections": Python "report/sections.sbx";
    "_report_sheets": Python "report/sheets.py";
    "_report_strings": Python "report/strings.py";
    "_report_tables": Python "report/tables.py";
    "_report_words": Python "report/words.sbx";
    "_sre_compiler": Python "modules/re/compiler.sbx";
    "_strptime": Python "modules/system/strptime.sbx";
    "_timedelta": Python "modules/system/timedelta.sbx";
    "abc": Python "modules/abc.sbx";
    "argparse": Python "modules/system/argparse.sbx";
    "array": Python "modules/array.sbx";
    "ast": Python "modules/ast.sbx";
    "atexit": Python "modules/system/atexit.py";
    "base64": Python "modules/base64.sbx";
    "binascii": Python "modules/binascii.sbx";
    "bisect": Python "modules/bisect.sbx";
    "brial": Python "boolean/polybori.sbx";
    "collections": Python "modules/collections.sbx";
    "collections.abc": Python "modules/collections_abc.sbx";
    "concurrent.futures": Python "modules/parallel/futures.py";
    "concurrent.futures.process": Python "modules/parallel/executor.py";
    "contextlib": Python "modules/contextlib.sbx";
    "copy": Python "modules/copy.sbx" predefines copy deepcopy;
    "csv": Python "modules/system/csv.sbx";
    "cysignals.alarm": Python "modules/system/alarm.py" predefines alarm cancel_alarm AlarmInterrupt;
    "cysignals.signals": Python "modules/system/alarm_interrupt.py";
    "dataclasses": Python "modules/dataclasses.sbx";
    "datetime": Python "modules/system/datetime.sbx";
    "enum": Python "modules/enum.sbx";
    "fnmatch": Python "modules/system/fnmatch.sbx";
    "fractions": Python "modules/fractions.sbx";
    "functools": Python "modules/functools.sbx";
    "glob": Python "modules/system/glob.sbx";
    "hashlib": Python "modules/hashlib.sbx";
    "heapq": Python "modules/heapq.sbx";
    "hmac": Python "modules/hmac.sbx";
    "io": Python "modules/system/io.sbx";
    "itertools": Python "modules/itertools/grouping.sbx";
    "json": Python "modules/json/json.py";
    "json.decoder": Python "modules/json/decoder.sbx";
    "logging": Python "modules/system/logging.sbx";
    "multiprocessing": Python "modules/parallel/multiprocessing.py";
    "multiprocessing.connection": Python "modules/parallel/connection.py";
    "multiprocessing.pool": Python "modules/parallel/pool.py";
    "multiprocessing.process": Python "modules/parallel/process.py";
    "multiprocessing.queues": Python "modules/parallel/queues.py";
    "multiprocessing.sharedctypes": Python "modules/parallel/sharedctypes.py";
    "multiprocessing.synchronize": Python "modules/parallel/synchronize.py";
    "numbers": Python "modules/numbers.sbx";
    "operator": Python "modules/operator.sbx";
    "os": Python "modules/system/os.sbx";
    "os.path": Python "modules/system/os_path.sbx";
    "pathlib": Python "modules/system/pathlib.sbx";
    "pickle": Python "saving/pickle.sbx";
    "pprint": Python "modules/pprint.sbx";
    "queue": Python "modules/parallel/queue.py";
    "random": Python "modules/random.sbx";
    "re": Python "modules/re/re.sbx";
    "sage.arith.misc": Sage "numbers/theory.sbx" predefines factor prime_divisors prime_factors radical odd_part
        is_squarefree is_square is_prime_power primes primes_first_n nth_prime prime_pi random_prime euler_phi
        carmichael_lambda moebius sigma number_of_divisors crt CRT CRT_list legendre_symbol jacobi_symbol
        quadratic_residues primitive_root;
    "sage.coding.linear_code": Sage "vectors/linear_code.sbx" predefines LinearCode;
    "sage.combinat.combinat": Sage "combinatorics/counting.sbx" predefines multinomial gaussian_binomial q_binomial
        fibonacci catalan_number falling_factorial rising_factorial stirling_number1 stirling_number2 bell_number
        number_of_partitions;
    "sage.combinat.combination": Sage "combinatorics/selections.sbx" predefines Combinations Set Subsets powerset
        subsets cartesian_product cartesian_product_iterator Tuples UnorderedTuples;
    "sage.misc.mrange": Sage "combinatorics/ranges.sbx" predefines mrange mrange_iter xmrange xmrange_iter;
    "sage.sets.primes": Sage "numbers/primes.sbx" predefines Primes;
    "sage.combinat.enumerated": Sage "combinatorics/family.sbx";
    "sage.combinat.partition": Sage "combinatorics/sums.sbx" predefines IntegerVectors Partition Partitions
        Compositions;
    "sage.combinat.permutation": Sage "combinatorics/permutations.sbx" predefines Permutation Permutations Arrangements;
    "sage.crypto.boolean_function": Sage "boolean_functions/functions.sbx";
    "sage.crypto.sboxes": Sage "sboxes/catalogue.sbx";
    "sage.crypto.util": Sage "boolean_functions/util.sbx";
    "sage.crypto.lfsr": Sage "rings/lfsr.sbx" predefines lfsr_sequence lfsr_autocorrelation lfsr_connection_polynomial;
    "sage.crypto.sbox": Sage "sboxes/sbox.sbx";
    "sage.crypto.mq": Sage "small_aes/mq.sbx";
    "sage.crypto.mq.mpolynomialsystemgenerator": Sage "small_aes/generator.sbx";
    "sage.crypto.mq.sr": Sage "small_aes/sr.sbx";
    "sage.groups.generic": Sage "fields/groups.sbx" predefines discrete_log;
    "sage.rings.finite_rings.element_base": Sage "fields/elements.sbx";
    "sage.rings.finite_rings.finite_field_base": Sage "fields/rings.sbx";
    "sage.rings.finite_rings.hom_finite_field": Sage "fields/morphisms.sbx" predefines Hom End;
    "sage.groups.matrix_gps.linear": Sage "matrices/groups.sbx" predefines GL SL;
    "sage.matrix.matrix1": Sage "matrices/entries.sbx";
    "sage.matrix.matrix2": Sage "matrices/structure.sbx";
    "sage.matrix.matrix_space": Sage "matrices/space.sbx" predefines MatrixSpace Mat;
    "sage.matrix.special": Sage "matrices/special.sbx" predefines identity_matrix zero_matrix ones_matrix
        diagonal_matrix random_matrix block_matrix block_diagonal_matrix column_matrix companion_matrix jordan_block
        elementary_matrix det transpose rank kernel;
    "sage.misc.cachefunc": Python "modules/caching.sbx" predefines cached_function cached_method CachedFunction
        lazy_attribute;
    "sage.misc.converting_dict": Python "multivariate/converting_dict.sbx";
    "sage.misc.randstate": Python "modules/randstate.sbx" predefines betavariate choice current_randstate expovariate
        gammavariate gauss getrandbits initial_seed lognormvariate normalvariate paretovariate randint random randrange
        sample seed set_random_seed shuffle uniform vonmisesvariate weibullvariate;
    "sage.misc.temporary_file": Python "modules/system/temporary_file.sbx" predefines tmp_filename tmp_dir;
    "sage.misc.verbose": Python "modules/system/verbose.sbx" predefines verbose set_verbose get_verbose;
    "sage.modules.free_module": Sage "vectors/spaces.sbx" predefines FreeModule VectorSpace span;
    "sage.modules.free_module_element": Sage "vectors/rare.sbx";
    "sage.modules.quotient_module": Sage "vectors/quotient.sbx";
    "sage.rings.polynomial.pbori": Python "boolean/polybori.sbx";
    "sage.rings.polynomial.pbori.blocks": Python "boolean/polybori.sbx";
    "sage.rings.polynomial.pbori.gbcore": Python "boolean/polybori.sbx";
    "sage.rings.polynomial.pbori.pbori": Python "boolean/polybori.sbx";
    "sage.rings.polynomial.polynomial_element": Sage "rings/polynomials.sbx" predefines cyclotomic_polynomial;
    "sage.rings.ideal": Sage "multivariate/named_ideals.sbx" predefines FieldIdeal;
    "sage.rings.polynomial.multi_polynomial_ideal": Sage "multivariate/ideal.sbx";
    "sage.rings.polynomial.multi_polynomial_sequence": Sage "multivariate/sequence_classes.sbx";
    "sage.stats.basic_stats": Sage "combinatorics/summaries.sbx" predefines mean median variance std table;
    "sage.structure.factorization": Sage "numbers/factorization.sbx" predefines Factorization;
    "sage.structure.sage_object": Python "modules/sage_object.sbx" predefines SageObject UniqueRepresentation
        CachedRepresentation;
    "sage.parallel.decorate": Python "modules/parallel/decorate.py" predefines parallel fork;
    "secrets": Python "modules/secrets.sbx";
    "_exchange_files": Python "exchange/files.sbx" predefines read_model read_system write_system;
    "_exchange_answers": Python "exchange/answers.py";
    "_sat_bridge": Python "exchange/bridge.sbx";
    "_sat_solvers": Python "exchange/solvers.sbx";
    "_solve_command": Python "exchange/command.sbx";
    "sage.sat.boolean_polynomials": Python "exchange/learning.sbx";
    "sage.sat.converters": Python "exchange/converter_names.sbx";
    "sage.sat.converters.polybori": Python "exchange/encoder.sbx";
    "sage.sat.solvers": Python "exchange/solver_names.sbx";
    "sage.sat.solvers.cryptominisat": Python "exchange/solver_names.sbx";
    "sage.sat.solvers.dimacs": Python "exchange/dimacs.sbx";
    "sage.sat.solvers.picosat": Python "exchange/solver_names.sbx";
    "sage.sat.solvers.sat_lp": Python "exchange/solver_names.sbx";
    "sage.sat.solvers.satsolver": Python "exchange/satsolver.sbx" predefines SAT;
    "shutil": Python "modules/system/shutil.sbx";
    "signal": Python "modules/system/signal.py";
    "statistics": Python "modules/statistics.sbx";
    "string": Python "modules/string.sbx";
    "struct": Python "modules/struct.sbx";
    "subprocess": Python "modules/system/subprocess.sbx";
    "sys": Python "modules/system/sys.sbx";
    "tempfile": Python "modules/system/tempfile.sbx";
    "textwrap": Python "modules/textwrap.sbx";
    "time": Python "modules/system/time.sbx" predefines sleep;
    "timeit": Python "modules/system/timeit.sbx";
    "tqdm": Python "modules/system/tqdm.sbx";
    "tqdm.auto": Python "modules/system/tqdm_auto.sbx";
    "tqdm.autonotebook": Python "modules/system/tqdm_auto.sbx";
    "tqdm.notebook": Python "modules/system/tqdm_auto.sbx";
    "traceback": Python "modules/system/traceback.sbx";
    "typing": Python "modules/typing.sbx";
    "warnings": Python "modules/system/warnings.sbx";
    "weakref": Python "modules/weakref.py";
    "zlib": Python "modules/zlib.sbx";
};

impl Script {
    /// Whether the text has a function or a class of this name.
    pub fn defines(&self, name: &str) -> bool {
        ["def", "class"].iter().any(|word| self.text.contains(&format!("\n{word} {name}(")))
    }

    pub fn defines_class(&self, name: &str) -> bool {
        ['(', ':'].iter().any(|next| self.text.contains(&format!("\nclass {name}{next}")))
    }

    /// Whether the text imports the name from one of the library's private modules.
    pub fn passes_on(&self, name: &str) -> bool {
        self.text
            .lines()
            .any(|line| line.starts_with("from _") && line.split(' ').skip(3).any(|it| it.trim_matches(',') == name))
    }

    pub fn docstring(&self) -> Option<&'static str> {
        self.text.trim_start_matches('r').strip_prefix("\"\"\"")?.split("\"\"\"").next()
    }

    pub fn run(&self, globals: Rc<Dict>) -> Result<()> {
        let source = Source::new(&format!("{}{}>", Source::LIBRARY_PREFIX, self.path), self.text, self.dialect);
        run(compile(&source, Mode::Script, false)?, globals.clone(), None)?;
        ORIGINALS.with(|originals| originals.set_str(self.path, Value::Dict(Rc::new(Dict::clone(&globals)))));
        Ok(())
    }
}

thread_local! {
    /// For each module that has run, its globals as its own text left them.
    static ORIGINALS: Dict = Dict::new();
}

/// What the text of a module defines under a name, whatever scripts have assigned to the module since.
pub fn original(path: &str, name: &str) -> Result<Value> {
    super::modules::import(path)?;
    ORIGINALS.with(|originals| originals.get_str(path)).unwrap_or_default().item(&name.into())
}
