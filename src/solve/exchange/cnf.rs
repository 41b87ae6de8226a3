//! Clauses that come from outside, and not from our own encoding.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::NamedSystem;
use super::parser::product;
use crate::control::{self, Stop};
use crate::solve::sat::{Formula, Literal, Parity, literal};
use crate::solve::system::{Equation, System, Variable};

/// What a solver and a name take for a variable, so that an absurd count is refused at once.
const BYTES_PER_VARIABLE: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Cnf {
    pub formula: Formula,
    /// By the variables' numbers in the file, which count from 1.
    pub named: BTreeMap<u32, String>,
}

fn variable_of(literal: Literal) -> Variable {
    literal.unsigned_abs() - 1
}

/// The polynomial that is 1 where all the literals hold.
pub(super) fn product_of(literals: impl Iterator<Item = Literal> + Clone) -> Result<Equation, Stop> {
    let plain: Vec<Variable> = literals.clone().filter(|&it| it > 0).map(variable_of).collect();
    literals.filter(|&it| it < 0).try_fold(Equation::sum_of([plain]), |so_far, negated| {
        product(&so_far, &Equation::sum_of([&[variable_of(negated)][..], &[]]))
    })
}

/// The given name of each number, or else one like `x7`. Underscores keep them apart.
pub(super) fn distinct_names(
    numbers: impl Iterator<Item = u32>,
    named: &BTreeMap<u32, impl AsRef<str>>,
) -> Vec<String> {
    let given: FxHashSet<&str> = named.values().map(AsRef::as_ref).collect();
    let mut used = FxHashSet::default();
    let name_of = |number| match named.get(&number).map(AsRef::as_ref) {
        Some(name) if used.insert(name) => name.to_string(),
        _ => {
            let mut name = format!("x{number}");
            while given.contains(name.as_str()) {
                name.push('_');
            }
            name
        }
    };
    numbers.map(name_of).collect()
}

impl Cnf {
    /// Makes sure that there are this many variables.
    pub fn grow(&mut self, count: usize) -> Result<(), Stop> {
        if count > self.formula.variable_count {
            // Measuring costs a system call, so steady growth is measured only as it doubles.
            if count.leading_zeros() != self.formula.variable_count.leading_zeros() {
                control::reserve::<[u8; BYTES_PER_VARIABLE]>(count)?;
            }
            self.formula.variable_count = count;
        }
        Ok(())
    }

    pub fn include(&mut self, literals: &[Literal]) -> Result<(), Stop> {
        self.grow(literals.iter().map(|literal| literal.unsigned_abs() as usize).max().unwrap_or(0))
    }

    pub fn add_clause(&mut self, literals: &[Literal]) -> Result<(), Stop> {
        self.include(literals)?;
        self.formula.add_clause(literals.iter().copied())
    }

    /// The sum of the literals is `odd`.
    pub fn add_xor(&mut self, literals: &[Literal], odd: bool) -> Result<(), Stop> {
        self.include(literals)?;
        let mut all: Vec<Variable> = literals.iter().copied().map(variable_of).collect();
        all.sort_unstable();
        let variables = all.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect();
        let odd = literals.iter().fold(odd, |odd, &literal| odd ^ (literal < 0));
        control::push(&mut self.formula.parities, Parity { variables, odd })
    }

    pub fn names(&self) -> Vec<String> {
        distinct_names(1..=self.formula.variable_count as u32, &self.named)
    }

    /// The variables that a solution is about: those with names, if any have.
    pub fn targets(&self) -> Vec<Variable> {
        if self.named.is_empty() {
            return (0..self.formula.variable_count as Variable).collect();
        }
        self.named.keys().map(|number| number - 1).collect()
    }

    pub fn holds_at(&self, value: &dyn Fn(Variable) -> bool) -> bool {
        let is_true = |&literal: &Literal| value(variable_of(literal)) == (literal > 0);
        let is_met = |parity: &Parity| parity.variables.iter().fold(false, |sum, &it| sum ^ value(it)) == parity.odd;
        self.formula.clauses().all(|clause| clause.iter().any(is_true)) && self.formula.parities.iter().all(is_met)
    }

    /// A clause with k positive literals has 2^k terms.
    pub fn to_polynomials(&self) -> Result<NamedSystem, Stop> {
        let mut equations = Vec::new();
        for clause in self.formula.clauses() {
            control::push(&mut equations, product_of(clause.iter().map(|literal| -literal))?)?;
        }
        for Parity { variables, odd } in &self.formula.parities {
            equations.push(Equation::sum_of(variables.chunks(1).chain(odd.then_some(&[][..]))));
        }
        Ok(NamedSystem {
            system: System { variable_count: self.formula.variable_count, equations },
            names: self.names(),
        })
    }

    /// Keeps part `index` of `count`. The most used targets are read as a binary number, and each part has a range of
    /// its values, so the parts are disjoint and depend on nothing but the file.
    pub fn keep_shard(&mut self, index: u32, count: u32) -> Result<(), Stop> {
        let mut uses = vec![0i64; self.formula.variable_count];
        for clause in self.formula.clauses() {
            match clause {
                // A variable with a known value would leave half of the parts empty.
                &[unit] => uses[variable_of(unit) as usize] = i64::MIN,
                _ => clause.iter().for_each(|&literal| uses[variable_of(literal) as usize] += 1),
            }
        }
        self.formula.parities.iter().flat_map(|parity| &parity.variables).for_each(|&it| uses[it as usize] += 1);
        let mut digits = self.targets();
        digits.sort_by_key(|&variable| Reverse(uses[variable as usize]));
        // Three more digits make the ranges equal to within an eighth.
        digits.truncate(count.ilog2() as usize + if count.is_power_of_two() { 0 } else { 4 });
        digits.reverse();
        let [start, end] = [0, 1].map(|step| ((u128::from(index) + step) << digits.len()) / u128::from(count));
        if start == end {
            return self.formula.add_clause([]);
        }
        for (bound, is_lower) in [(start, true), (end - 1, false)] {
            // The number passes a bound if it departs from it in the wrong direction at the highest digit that differs.
            let is_tight = |place: &usize| (bound >> place & 1 == 1) == is_lower;
            for place in (0..digits.len()).filter(is_tight) {
                let escapes = (place + 1..digits.len()).filter(|higher| !is_tight(higher));
                self.formula.add_clause(escapes.chain([place]).map(|place| literal(digits[place], is_lower)))?;
            }
        }
        Ok(())
    }
}
