//! Minimised clauses for an S-box.

use super::SBoxObject;
use crate::crypto::clauses::{Relation, minimal_cover};
use crate::runtime::{Result, Value, builtins, fail};

/// The number of each bit's variable, from the least significant bit up.
fn variables(given: Option<Vec<Value>>, name: &str, first: usize, width: usize, big_endian: bool) -> Result<Vec<i64>> {
    let mut numbers: Vec<i64> = match given {
        Some(given) => given.iter().map(|number| number.extract("a variable")).collect::<Result<_>>()?,
        None => (first as i64..).take(width).collect(),
    };
    if numbers.len() != width {
        fail!(TypeError, "{name} must have {width} variables, not {}", numbers.len());
    }
    if numbers.iter().any(|&number| number == 0 || number == i64::MIN) {
        fail!(ValueError, "the variables in {name} must be non-zero integers that can be negated");
    }
    if big_endian {
        numbers.reverse();
    }
    Ok(numbers)
}

builtins!(
    pub static METHODS: Builtins;

    /// Few clauses that hold exactly on a relation: 'values', possible 'differences', or 'masks' with a bias.
    /// No clause and no literal can be dropped. `xi` and `yi` number the variables as in `cnf`, and `format` is `None`,
    /// 'dimacs' or 'dimacs_headless'. The search for fewer clauses takes time in proportion to `effort`.
    ///
    /// sbx: SBox(0, 0, 0, 1).minimized_cnf()
    /// [(1, -3), (2, -3), (-1, -2, 3)]
    #[name("minimized_cnf", "minimised_cnf")]
    fn minimized_cnf(
        this: &SBoxObject,
        xi: Option<Vec<Value>>,
        yi: Option<Vec<Value>>,
        format: Option<&str>,
        #[default("values")] relation: &str,
        #[default(1)] effort: usize,
    ) -> Result<Value> {
        let relation = match relation {
            "values" => Relation::Values,
            "differences" => Relation::Differences,
            "masks" => Relation::Masks,
            _ => fail!(ValueError, "relation must be 'values', 'differences' or 'masks', not '{relation}'"),
        };
        if let Some(format) = format.filter(|format| !["dimacs", "dimacs_headless"].contains(format)) {
            fail!(ValueError, "format must be None, 'dimacs' or 'dimacs_headless', not '{format}'");
        }
        let (input_bits, output_bits) = (this.sbox.input_bits(), this.sbox.output_bits());
        let inputs = variables(xi, "xi", 1, input_bits, this.big_endian)?;
        let numbers = [variables(yi, "yi", input_bits + 1, output_bits, this.big_endian)?, inputs].concat();
        let mut clauses: Vec<Vec<i64>> = Vec::new();
        for cube in minimal_cover(&relation.forbidden_pairs(this.sbox.table(), output_bits)?, effort as u64)? {
            let bits = (0..numbers.len()).rev().filter(|bit| cube.fixed >> bit & 1 == 1);
            clauses
                .push(bits.map(|bit| if cube.values >> bit & 1 == 1 { -numbers[bit] } else { numbers[bit] }).collect());
        }
        clauses.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        if format.is_none() {
            let tuple = |clause: Vec<i64>| Value::tuple(clause.into_iter().map(Value::int).collect::<Vec<_>>());
            return Ok(Value::list(clauses.into_iter().map(tuple).collect()));
        }
        let highest = numbers.iter().map(|number| number.abs()).max().unwrap_or(0);
        let mut text =
            if format == Some("dimacs") { format!("p cnf {highest} {}\n", clauses.len()) } else { String::new() };
        for clause in clauses {
            text.extend(clause.iter().map(|literal| format!("{literal} ")));
            text.push_str("0\n");
        }
        Ok(text.into())
    }
);
