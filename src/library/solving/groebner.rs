//! `groebner_basis`, for ideals and sequences of Boolean polynomials.

use super::report::recorded;
use crate::library::boolean::Equations;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Error, Keywords, Result, Value, builtins, fail};
use crate::solve::engine::Counters;
use crate::solve::groebner::{self, Algorithm};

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
const UNAVAILABLE: &[&str] = &[
    "convert_with_fglm_from_ring",
    "convert_with_fglm_to_ring",
    "deg_bound",
    "draw_matrices",
    "preprocess_only",
    "preprocessor",
];

builtins!(
    pub static BASIS_METHODS: Builtins;

    /// The reduced Gröbner basis in the ring's order, from the greatest leading monomial down.
    ///
    /// It is interpolated from the zeros if those are few, and otherwise found by Buchberger's algorithm.
    /// `algorithm='points'` or `'buchberger'` forces a route. `prot=True` prints the work done.
    /// Sage's tuning options are accepted and change nothing.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: B.ideal(u*v + w, v + w).groebner_basis()
    /// [u*w + w, v + w]
    fn groebner_basis(this: Equations, algorithm: Option<&str>, options: Keywords) -> Result<Value> {
        let algorithm = algorithm_named(algorithm)?;
        let shows_protocol = wants_protocol(&options)?;
        let (basis, counters) = compute(&this, algorithm)?;
        if shows_protocol {
            counters
                .iter()
                .try_for_each(|(name, amount)| console::write(Stream::Output, &format!("{name}: {amount}\n")))?;
        }
        Ok(basis.to_sequence(true))
    }
);

pub fn reduced_basis(system: &Equations) -> Result<Equations> {
    Ok(compute(system, Algorithm::Automatic)?.0)
}

fn compute(system: &Equations, algorithm: Algorithm) -> Result<(Equations, Counters)> {
    recorded(|report| {
        report.engine = "groebner";
        report.reason = "a Gröbner basis was needed".into();
        let mut basis = groebner::groebner_basis(&system.ring, &system.polynomials, algorithm, &mut report.counters)?;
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
        Some("points") => Algorithm::Points,
        Some("buchberger") => Algorithm::Buchberger,
        Some(other) => {
            fail!(ValueError, "unknown algorithm '{other}': choose 'points' or 'buchberger', or leave it out")
        }
    })
}

/// Checks all the options on the way.
fn wants_protocol(options: &Keywords) -> Result<bool> {
    let mut wanted = false;
    for &(name, value) in &options.0 {
        let name: &str = name;
        if matches!(name, "prot" | "full_prot") {
            wanted |= value.truth()?;
        } else if UNAVAILABLE.contains(&name) {
            if value.truth()? {
                fail!(NotImplementedError, "groebner_basis() has no option '{name}': it gives the whole reduced basis");
            }
        } else if !TUNING_HINTS.contains(&name) {
            let known = ["algorithm", "prot"].iter().chain(TUNING_HINTS).chain(UNAVAILABLE);
            return Err(Error::unexpected_keyword("groebner_basis", name, known.copied()));
        }
    }
    Ok(wanted)
}
