//! Integer programs and convex hulls, as trail searches use them. They are scripts, on the module `_branching`.

use super::Exports;
use crate::runtime::{Result, Value, builtins, fail};
use crate::solve::integer::{Ending, Program};

pub static MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

fn numbers(list: &Value) -> Result<Vec<f64>> {
    list.extract::<Vec<Value>>("a list")?.iter().map(|number| number.extract::<f64>("a number")).collect()
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Whether the search ended within `work`, or `None` if the cost has no lower bound; and the best point that costs less than `known`, if it found one.
    /// `bounds` has a pair for each variable and then for each row.
    ///
    /// sbx: import _branching; _branching.minimize([1], [True], [[0]], [[2]], [[0, 9], [3, 9]], 99, 1000)
    /// (True, [2.0])
    fn minimize(
        costs: Value,
        is_integer: Vec<Value>,
        variables: Vec<Value>,
        coefficients: Vec<Value>,
        bounds: Vec<Value>,
        known: f64,
        work: usize,
    ) -> Result<(Option<bool>, Option<Vec<Value>>)> {
        let (costs, mut rows, mut pairs) = (numbers(&costs)?, Vec::new(), Vec::new());
        for (variables, coefficients) in variables.iter().zip(&coefficients) {
            let variables = numbers(variables)?.into_iter().map(|variable| variable as usize);
            rows.push(variables.zip(numbers(coefficients)?).collect::<Vec<_>>());
        }
        for pair in &bounds {
            let [lower, upper] = numbers(pair)?[..] else { fail!(ValueError, "bounds come in pairs") };
            pairs.push((lower, upper));
        }
        let is_integer = is_integer.iter().map(|flag| flag.extract::<bool>("a flag")).collect::<Result<Vec<_>>>()?;
        let width = costs.len();
        if is_integer.len() != width
            || pairs.len() != width + rows.len()
            || rows.iter().flatten().any(|term| term.0 >= width)
        {
            fail!(ValueError, "the parts of the program differ in size");
        }
        let (ending, best) = Program { costs, is_integer, rows, bounds: pairs }.minimize(known, work)?;
        if ending == Ending::Inexact {
            fail!(ArithmeticError, "rounding errors spoilt the search: bring the coefficients closer in size");
        }
        let is_complete = (ending != Ending::Unbounded).then_some(ending == Ending::Complete);
        Ok((is_complete, best.map(|point| point.into_iter().map(Value::float).collect())))
    }
);
