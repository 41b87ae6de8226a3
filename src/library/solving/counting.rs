//! `count_solutions`.

#![allow(non_snake_case, reason = "the parameter `F` has the name that it has in `solve_sat`")]

use super::limits::{Timeout, within};
use super::systems::read_question;
use crate::runtime::{Result, Value, builtins};
use crate::solve::count::count_shard;
use crate::solve::shard::Shard;

builtins!(
    pub static GLOBALS: Builtins;

    /// The exact number of common zeros of the Boolean polynomials `F`, over the variables that occur.
    ///
    /// `timeout` and `shard` are as for `solve_sat`.
    ///
    /// sbx: B = BooleanPolynomialRing(100, 'v')
    /// sbx: count_solutions([sum(B.gens()[:80]), B.gen(90) * B.gen(91)]) == 2^79 * 3
    /// True
    fn count_solutions(F: &Value, timeout: Option<Timeout>, #[default(Shard::WHOLE)] shard: Shard) -> Result<Value> {
        let question = read_question(F, None)?;
        within(timeout, || Ok(Value::integer(count_shard(&question.system, shard)?)))
    }
);
