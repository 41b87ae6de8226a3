//! `groebner_basis`, for ideals and sequences of Boolean polynomials.

use super::limits::{Timeout, within};
use super::report::recorded;
use crate::library::boolean::Equations;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Error, FromValue, Keywords, Result, Value, builtins, fail};
use crate::solve::engine::Counters;
use crate::solve::groebner::{self, Algorithm, Log, Round};

/// Options of Sage that steer its search, or let it stop short of the reduced basis. No value makes ours wrong.
const TUNING_HINTS: &[&str] = &[
    "clean_and_restart_algorithm",
    "clean_arguments",
    "easy_linear_polynomials",
    "eliminate_identical_variables",
    "exchange",
    "faugere",
    "fglm_bound",
    "fix_deg_bound",
    "gauss_on_linear",
    "heuristic",
    "implementation",
    "implications",
    "incremental",
    "interpolation_gb",
    "invert",
    "lazy",
    "linear_algebra_in_last_block",
    "ll",
    "ll_constants",
    "llfirst",
    "llfirstonthefly",
    "max_growth",
    "minsb",
    "modified_linear_algebra",
    "noro",
    "other_ordering_first",
    "recursion",
    "red_tail",
    "red_tail_deg_growth",
    "redsb",
    "selection_size",
    "step_factor",
    "unique_ideal_generator",
];
/// Options of Sage that ask for something else than the basis. They are accepted only when switched off.
const UNAVAILABLE: &[&str] =
    &["convert_with_fglm_from_ring", "convert_with_fglm_to_ring", "draw_matrices", "preprocess_only", "preprocessor"];

const TABLE_HEADING: &str = "degree    pairs      rows   columns      new\n";

builtins!(
    pub static BASIS_METHODS: Builtins;

    /// The reduced Gröbner basis in the ring's order, from the greatest leading monomial down.
    ///
    /// It is interpolated from the zeros if those are few, and otherwise found by F4 or Buchberger's algorithm.
    /// `algorithm='f4'`, `'points'` or `'buchberger'` forces a route. `prot=True` prints F4's rounds and the work done.
    /// `deg_bound=d` leaves out the pairs of a degree above d: the result generates the ideal, but may be no basis.
    /// `timeout=` is in seconds. Sage's tuning options are accepted and change nothing.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v + w, v + w).groebner_basis()
    /// [u*w + w, v + w]
    fn groebner_basis(
        this: Equations,
        algorithm: Option<&str>,
        timeout: Option<Timeout>,
        options: Keywords,
    ) -> Result<Value> {
        let algorithm = algorithm_named(algorithm)?;
        let Options { shows_protocol, degree_bound } = Options::read(&options)?;
        if degree_bound.is_some() && algorithm == Algorithm::Points {
            fail!(ValueError, "deg_bound limits the degree of pairs, and algorithm='points' forms none");
        }
        let (mut heading, mut written) = (TABLE_HEADING, Ok(()));
        let mut print_round = |Round { degree, pairs, rows, columns, new_polynomials }| {
            if shows_protocol && written.is_ok() {
                let line = format!("{degree:>6} {pairs:>8} {rows:>9} {columns:>9} {new_polynomials:>8}\n");
                written = console::write(Stream::Output, &[std::mem::take(&mut heading), &line].concat());
            }
        };
        let (basis, counters) = within(timeout, || compute(&this, algorithm, degree_bound, &mut print_round))?;
        written?;
        if shows_protocol {
            counters
                .iter()
                .try_for_each(|(name, amount)| console::write(Stream::Output, &format!("{name}: {amount}\n")))?;
        }
        Ok(basis.to_sequence(true))
    }
);

pub fn reduced_basis(system: &Equations) -> Result<Equations> {
    Ok(compute(system, Algorithm::Automatic, None, &mut |_| {})?.0)
}

fn compute(
    system: &Equations,
    algorithm: Algorithm,
    degree_bound: Option<usize>,
    observer: &mut dyn FnMut(Round),
) -> Result<(Equations, Counters)> {
    recorded(|report| {
        report.engine = "groebner";
        report.reason = "a Gröbner basis was needed".into();
        let mut log = Log { counters: &mut report.counters, observer: Some(&mut *observer) };
        let mut basis = groebner::groebner_basis(&system.ring, &system.polynomials, algorithm, degree_bound, &mut log)?;
        if basis.is_empty() {
            basis.push(system.ring.zero());
        }
        Ok((system.with(basis), report.counters.clone()))
    })
}

fn algorithm_named(name: Option<&str>) -> Result<Algorithm> {
    Ok(match name {
        // Sage's name for its default.
        None | Some("" | "polybori") => Algorithm::Automatic,
        Some("f4") => Algorithm::F4,
        Some("points") => Algorithm::Points,
        Some("buchberger") => Algorithm::Buchberger,
        Some(other) => {
            fail!(ValueError, "unknown algorithm '{other}': choose 'f4', 'points' or 'buchberger', or leave it out")
        }
    })
}

#[derive(Default)]
struct Options {
    shows_protocol: bool,
    degree_bound: Option<usize>,
}

impl Options {
    fn read(options: &Keywords) -> Result<Options> {
        let mut wanted = Options::default();
        for &(name, value) in &options.0 {
            let name: &str = name;
            if matches!(name, "prot" | "full_prot") {
                wanted.shows_protocol |= value.truth()?;
            } else if name == "deg_bound" {
                // As in Sage, zero and False mean no bound.
                if value.truth()? {
                    let Some(bound) = usize::from_value(value)? else {
                        fail!(TypeError, "deg_bound must be an integer")
                    };
                    wanted.degree_bound = Some(bound);
                }
            } else if UNAVAILABLE.contains(&name) {
                if value.truth()? {
                    fail!(
                        NotImplementedError,
                        "groebner_basis() has no option '{name}': it gives the whole reduced basis"
                    );
                }
            } else if !TUNING_HINTS.contains(&name) {
                let known = ["algorithm", "deg_bound", "prot", "timeout"].iter().chain(TUNING_HINTS).chain(UNAVAILABLE);
                return Err(Error::unexpected_keyword("groebner_basis", name, known.copied()));
            }
        }
        Ok(wanted)
    }
}
