//! `count_solutions`.

#![allow(non_snake_case, reason = "the parameter `F` has the name that it has in `solve_sat`")]

use super::systems::read_system;
use crate::control;
use crate::runtime::{Result, Value, builtins};
use crate::solve::count::count_zeros;
use crate::solve::system::{Equation, System};

builtins!(
    pub static GLOBALS: Builtins;

    /// The exact number of common zeros of the Boolean polynomials `F`, over the variables that occur.
    ///
    /// sbx: B = BooleanPolynomialRing(100, 'v')
    /// sbx: count_solutions([sum(B.gens()[:80]), B.gen(90) * B.gen(91)]) == 2^79 * 3
    /// True
    fn count_solutions(F: &Value) -> Result<Value> {
        let F = &if matches!(F, Value::Iterator(_) | Value::Generator(_)) { F.to_vec()?.into() } else { F.clone() };
        let polynomials = read_system(F, None)?.polynomials;
        control::reserve::<[u32; 8]>(polynomials.iter().map(|polynomial| polynomial.term_count()).sum())?;
        let (system, _) = System::compact(polynomials.iter().map(Equation::from).collect(), &[]);
        Ok(Value::integer(count_zeros(&system)?))
    }
);
