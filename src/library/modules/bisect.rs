//! `bisect`

use crate::library::Exports;
use crate::runtime::{CompareOp, Result, Value, builtins, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

/// The first position whose item, or its key, is not `before` the place that is sought.
fn search(
    items: &Value,
    (low, high): (i64, Option<i64>),
    key: Option<&Value>,
    before: &dyn Fn(&Value) -> Result<bool>,
) -> Result<Value> {
    if low < 0 {
        fail!(ValueError, "lo must be non-negative");
    }
    let (mut low, mut high) = (low, if let Some(high) = high { high } else { items.length()? as i64 });
    while low < high {
        let middle = low + (high - low) / 2;
        let item = items.item(&Value::int(middle))?;
        let item = if let Some(key) = key { key.call(&[item])? } else { item };
        if before(&item)? { low = middle + 1 } else { high = middle }
    }
    Ok(Value::int(low))
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Where `x` belongs in the sorted `a`, before any equal items.
    ///
    /// sbx: import bisect; bisect.bisect_left([1, 4, 4], 4), bisect.bisect([1, 4, 4], 4)
    /// (1, 3)
    fn bisect_left(a: &Value, x: &Value, #[default(0)] lo: i64, hi: Option<i64>, key: Option<&Value>) -> Result<Value> {
        search(a, (lo, hi), key, &|item| item.test(CompareOp::Lt, x))
    }

    /// Where `x` belongs in the sorted `a`, after any equal items.
    #[name("bisect_right", "bisect")]
    fn bisect(a: &Value, x: &Value, #[default(0)] lo: i64, hi: Option<i64>, key: Option<&Value>) -> Result<Value> {
        search(a, (lo, hi), key, &|item| Ok(!x.test(CompareOp::Lt, item)?))
    }
);
