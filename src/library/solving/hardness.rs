//! The measurements behind `hardness`.

use super::limits::{Timeout, within};
use super::systems::{Count, read_question};
use crate::runtime::{Dict, Result, Value, builtins};
use crate::solve::engine::Counters;
use crate::solve::groebner::solving_degree;
use crate::solve::hardness::efforts;

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The counters of clause learning in each run, and the solving degree if `degree_work` is enough to find it.
    ///
    /// sbx: from _effort import measure
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: len(measure([u*v + w], 1, 3, 0, 10^6)[0])
    /// 3
    fn measure(
        system: &Value,
        solutions: Count,
        runs: usize,
        seed: i64,
        degree_work: usize,
        timeout: Option<Timeout>,
    ) -> Result<Value> {
        let system = read_question(system, None)?.system;
        within(timeout, || {
            let runs = efforts(&system, solutions.0, runs, seed.cast_unsigned())?.iter().map(as_dict).collect();
            let degree = solving_degree(&system, degree_work as u64)?;
            Ok(Value::tuple([Value::list(runs), degree.map_or(Value::None, |degree| Value::int(degree as i64))]))
        })
    }
);

fn as_dict(counters: &Counters) -> Value {
    let dict = Dict::new();
    super::report::add_counters(&dict, counters);
    dict.into()
}
