//! From equations to clauses and parity constraints.
//!
//! Equations in few variables, such as those of one small S-box, are taken together and get the clauses of their joint
//! truth table. Where that depends only on a sum of variables, such as state plus key, the sum gets a variable and a
//! parity constraint. Any other equation becomes a parity constraint on its monomials. Each sum and each monomial has
//! one variable for all its uses.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::formula::{Formula, LONGEST_PARITY, Parity, literal};
use super::table::{Cube, Failures};
use crate::control::{self, Stop};
use crate::solve::system::{Equation, System, Variable};

/// Enough for a 4-bit S-box with a key added to its input.
pub const TABLE_VARIABLES: usize = 12;
/// A table needs no new variables and propagates better, which is worth this many times the clauses.
const TABLE_ADVANTAGE: usize = 2;

/// Tables are used for at most `table_variables` variables.
pub fn encode(system: &System, table_variables: usize) -> Result<Formula, Stop> {
    let formula = Formula::new(system.variable_count);
    let mut encoder = Encoder { formula, ..Encoder::default() };
    let mut small = Vec::new();
    for equation in system.equations.iter().filter(|equation| !equation.is_zero()) {
        let variables = equation.variables();
        if equation.degree() > 1 && variables.len() <= table_variables {
            small.push((variables, equation));
        } else {
            encoder.add_parity(equation)?;
        }
    }
    for Group { variables, equations } in group(small)? {
        if !encoder.add_table(&equations, &variables)? {
            for equation in equations {
                if !encoder.add_table(&[equation], &equation.variables())? {
                    encoder.add_parity(equation)?;
                }
            }
        }
    }
    Ok(encoder.formula)
}

struct Group<'a> {
    variables: Vec<Variable>,
    equations: Vec<&'a Equation>,
}

/// Puts each equation with a wider one that has all its variables, if there is one.
fn group(mut equations: Vec<(Vec<Variable>, &Equation)>) -> Result<Vec<Group<'_>>, Stop> {
    equations.sort_by_key(|(variables, _)| Reverse(variables.len()));
    let mut groups: Vec<Group> = Vec::new();
    let mut groups_with: FxHashMap<Variable, Vec<usize>> = FxHashMap::default();
    for (variables, equation) in equations {
        control::check()?;
        let candidates = variables.iter().map(|variable| groups_with.get(variable).map_or(&[][..], Vec::as_slice));
        let fewest = candidates.min_by_key(|candidates| candidates.len()).unwrap_or_default();
        match fewest.iter().find(|&&index| variables.iter().all(|variable| groups[index].variables.contains(variable)))
        {
            Some(&index) => groups[index].equations.push(equation),
            None => {
                variables.iter().for_each(|&variable| groups_with.entry(variable).or_default().push(groups.len()));
                groups.push(Group { variables, equations: vec![equation] });
            }
        }
    }
    Ok(groups)
}

/// Clauses on sums of an equation's variables, which are given by their positions.
struct Cover {
    sums: Vec<Vec<usize>>,
    cubes: Vec<Cube>,
}

#[derive(Default)]
struct Encoder<'a> {
    formula: Formula,
    products: FxHashMap<&'a [Variable], Variable>,
    sums: FxHashMap<Vec<Variable>, Variable>,
    /// A cipher has the same few tables many times over. The key includes the limit on clauses.
    covers: FxHashMap<(Failures, usize), Option<Rc<Cover>>>,
}

impl<'a> Encoder<'a> {
    /// Adds nothing, and says so, if the table takes too many clauses.
    fn add_table(&mut self, equations: &[&Equation], variables: &[Variable]) -> Result<bool, Stop> {
        control::check()?;
        let most = TABLE_ADVANTAGE * equations.iter().map(|equation| clauses_as_parity(equation)).sum::<usize>();
        let entry = self.covers.entry((Failures::of(equations, variables), most));
        let cover = entry.or_insert_with_key(|(failures, most)| {
            let (sums, failures) = failures.in_sums();
            Some(Rc::new(Cover { sums, cubes: failures.cover(*most)? }))
        });
        let Some(cover) = cover.clone() else { return Ok(false) };
        let sums = cover.sums.iter().map(|terms| self.sum(terms.iter().map(|&term| variables[term]).collect()));
        let variables: Vec<Variable> = sums.collect();
        for cube in &cover.cubes {
            let fixed = variables.iter().enumerate().filter(|(bit, _)| cube.fixed >> bit & 1 == 1);
            self.formula.add_clause(fixed.map(|(bit, &variable)| literal(variable, cube.values >> bit & 1 == 0)))?;
        }
        Ok(true)
    }

    fn sum(&mut self, terms: Vec<Variable>) -> Variable {
        if let [only] = terms[..] {
            return only;
        }
        *self.sums.entry(terms).or_insert_with_key(|terms| {
            let sum = self.formula.new_variable();
            self.formula.parities.push(Parity { variables: [&terms[..], &[sum]].concat(), odd: false });
            sum
        })
    }

    fn add_parity(&mut self, equation: &'a Equation) -> Result<(), Stop> {
        let mut parity = Parity { variables: Vec::new(), odd: false };
        for monomial in equation.monomials() {
            control::check()?;
            match monomial {
                [] => parity.odd = true,
                [variable] => parity.variables.push(*variable),
                _ => parity.variables.push(self.product(monomial)?),
            }
        }
        parity.variables.sort_unstable();
        self.formula.parities.push(parity);
        Ok(())
    }

    fn product(&mut self, factors: &'a [Variable]) -> Result<Variable, Stop> {
        if let Some(&known) = self.products.get(factors) {
            return Ok(known);
        }
        let product = self.formula.new_variable();
        for &factor in factors {
            self.formula.add_clause([literal(product, false), literal(factor, true)])?;
        }
        self.formula
            .add_clause(factors.iter().map(|&factor| literal(factor, false)).chain([literal(product, true)]))?;
        self.products.insert(factors, product);
        Ok(product)
    }
}

/// About how many clauses the equation takes without a table.
fn clauses_as_parity(equation: &Equation) -> usize {
    let pieces = equation.monomials().len().div_ceil(LONGEST_PARITY - 2);
    (pieces << (LONGEST_PARITY - 1)) + equation.factors().len()
}
