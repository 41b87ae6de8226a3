//! The record of the last solve, and the forecast of one.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use crate::runtime::{Dict, Kind, Value, builtins};
use crate::solve::engine::Counters;
use crate::solve::{Explanation, Report};

thread_local! {
    /// With its wall time in seconds.
    static LAST: RefCell<Option<(Report, f64)>> = const { RefCell::new(None) };
}

/// Runs `work` and keeps its report for `last_solve`, also when it fails or is interrupted.
pub fn recorded<T>(work: impl FnOnce(&mut Report) -> T) -> T {
    let (start, mut report) = (Instant::now(), Report::default());
    let outcome = work(&mut report);
    record(report, start.elapsed());
    outcome
}

pub fn record(report: Report, time: Duration) {
    LAST.set(Some((report, time.as_secs_f64())));
}

pub fn add_counters(dict: &Dict, counters: &Counters) {
    counters.iter().for_each(|(name, count)| dict.set_str(name, Value::int(count.try_into().unwrap_or(i64::MAX))));
}

pub fn explanation_dict(explanation: Explanation) -> Dict {
    let seconds = |seconds| Value::Float(seconds, Kind::Python);
    let estimates = Dict::new();
    explanation.estimates.into_iter().for_each(|(engine, price)| estimates.set_str(engine, seconds(price)));
    let dict = Dict::new();
    dict.set_str("engine", explanation.engine.into());
    dict.set_str("reason", explanation.reason.into());
    dict.set_str("seconds", explanation.seconds.map_or(Value::None, seconds));
    dict.set_str("hedge", explanation.hedge.map_or(Value::None, Value::from));
    dict.set_str("variables", Value::int(explanation.variables as i64));
    dict.set_str("equations", Value::int(explanation.equations as i64));
    dict.set_str("parts", Value::int(explanation.parts as i64));
    dict.set_str("estimates", estimates.into());
    dict
}

builtins!(
    pub static GLOBALS: Builtins;

    /// What the last solve did, as a dict: its `engine`, the `reason` for that choice, the `seconds` it took, and the
    /// engine's counters. `None` before the first solve.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: found = solve_sat([u*v + w], n=infinity, solver='enumerate')
    /// sbx: last_solve()['engine'], last_solve()['points']
    /// ('enumerate', 8)
    fn last_solve() -> Option<Dict> {
        let (report, seconds) = LAST.with_borrow(Clone::clone)?;
        let record = Dict::new();
        record.set_str("engine", report.engine.into());
        record.set_str("reason", report.reason.into());
        record.set_str("seconds", Value::Float(seconds, Kind::Python));
        add_counters(&record, &report.counters);
        Some(record)
    }
);
