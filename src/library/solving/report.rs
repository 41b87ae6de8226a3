//! The record of the last solve.

use std::cell::RefCell;
use std::time::Instant;

use crate::runtime::{Dict, Kind, Value, builtins};
use crate::solve::Report;

thread_local! {
    /// With its wall time in seconds.
    static LAST: RefCell<Option<(Report, f64)>> = const { RefCell::new(None) };
}

/// Runs `work` and keeps its report for `last_solve`, also when it fails or is interrupted.
pub fn recorded<T>(work: impl FnOnce(&mut Report) -> T) -> T {
    let (start, mut report) = (Instant::now(), Report::default());
    let outcome = work(&mut report);
    LAST.set(Some((report, start.elapsed().as_secs_f64())));
    outcome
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
        for (name, count) in report.counters.iter() {
            record.set_str(name, Value::int(count.try_into().unwrap_or(i64::MAX)));
        }
        Some(record)
    }
);
