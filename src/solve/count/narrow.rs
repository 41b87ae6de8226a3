//! Counts the zeros of a system that is shaped like a chain, a ring, a tree or a narrow grid.
//!
//! The variables are summed out one at a time. Each step joins the equations and earlier tables that have the variable
//! into one table of counts over its neighbours, so the cost is linear in the length and exponential only in the width.

use std::collections::BTreeSet;

use dashu_int::UBig;

use crate::algebra::bits::words;
use crate::algebra::boolean::moebius_transform;
use crate::control::{self, Stop};
use crate::solve::system::{Equation, System, Variable};

/// A table has at most two to this power of entries.
const MOST_NEIGHBOURS: usize = 20;

/// The variables in the order in which they are summed out, each with its neighbours at that time.
pub struct Sweep {
    steps: Vec<(Variable, Vec<Variable>)>,
    /// How many entries the tables have.
    pub work: f64,
}

/// For each value of some variables, in how many ways the variables that are gone satisfy their equations.
struct Table {
    variables: Vec<Variable>,
    counts: Vec<UBig>,
}

impl Sweep {
    /// Always takes the variable with the fewest neighbours. `None` if the system is too wide for that.
    pub fn plan(system: &System) -> Result<Option<Sweep>, Stop> {
        let mut neighbours = vec![BTreeSet::new(); system.variable_count];
        for equation in &system.equations {
            control::check()?;
            let variables = equation.variables();
            if variables.len() > MOST_NEIGHBOURS + 1 {
                return Ok(None);
            }
            for &variable in &variables {
                neighbours[variable as usize].extend(variables.iter().copied().filter(|&other| other != variable));
            }
        }
        let mut waiting: BTreeSet<(usize, Variable)> = neighbours.iter().map(BTreeSet::len).zip(0..).collect();
        let mut sweep = Sweep { steps: Vec::new(), work: 0.0 };
        while let Some((count, variable)) = waiting.pop_first() {
            control::check()?;
            if count > MOST_NEIGHBOURS {
                return Ok(None);
            }
            let around = Vec::from_iter(std::mem::take(&mut neighbours[variable as usize]));
            for &neighbour in &around {
                let its = &mut neighbours[neighbour as usize];
                waiting.remove(&(its.len(), neighbour));
                its.remove(&variable);
                its.extend(around.iter().copied().filter(|&other| other != neighbour));
                waiting.insert((its.len(), neighbour));
            }
            sweep.work += (count as f64).exp2();
            sweep.steps.push((variable, around));
        }
        Ok(Some(sweep))
    }

    pub fn count(&self, system: &System) -> Result<UBig, Stop> {
        let mut step_of = vec![0; system.variable_count];
        self.steps.iter().enumerate().for_each(|(step, (variable, _))| step_of[*variable as usize] = step);
        let first_step = |variables: &[Variable]| variables.iter().map(|&it| step_of[it as usize]).min();
        let mut due: Vec<(Vec<&Equation>, Vec<Table>)> = self.steps.iter().map(|_| Default::default()).collect();
        let mut total = UBig::ONE;
        for equation in &system.equations {
            match first_step(equation.factors()) {
                Some(step) => due[step].0.push(equation),
                None if equation.is_zero() => {}
                None => return Ok(UBig::ZERO),
            }
        }
        for (step, (variable, around)) in self.steps.iter().enumerate() {
            let (equations, tables) = std::mem::take(&mut due[step]);
            let table = sum_out(*variable, around, &equations, &tables)?;
            match first_step(around) {
                Some(next) => due[next].1.push(table),
                None => total *= &table.counts[0],
            }
        }
        Ok(total)
    }
}

/// The equations and tables have no variables but `variable` and those `around` it, which are in increasing order.
fn sum_out(variable: Variable, around: &[Variable], equations: &[&Equation], tables: &[Table]) -> Result<Table, Stop> {
    debug_assert!(!around.contains(&variable));
    // In a point, `variable` is bit 0.
    let bit_of = |other: &Variable| around.binary_search(other).map_or(0, |place| place + 1);
    let failing = failing_points(equations, around.len() + 1, bit_of)?;
    let places: Vec<Vec<usize>> = tables.iter().map(|table| table.variables.iter().map(bit_of).collect()).collect();
    control::reserve::<UBig>(1 << around.len())?;
    let mut counts = vec![UBig::ZERO; 1 << around.len()];
    for point in (0..2 * counts.len()).filter(|point| failing[point / 64] >> (point % 64) & 1 == 0) {
        control::check()?;
        let mut factors = tables.iter().zip(&places).map(|(table, bits)| {
            &table.counts[bits.iter().enumerate().map(|(place, bit)| (point >> bit & 1) << place).sum::<usize>()]
        });
        let first = factors.next().cloned().unwrap_or(UBig::ONE);
        counts[point / 2] += factors.fold(first, |product, factor| product * factor);
    }
    Ok(Table { variables: around.to_vec(), counts })
}

/// A bit for each point in so many variables: whether an equation fails there.
pub fn failing_points(
    equations: &[&Equation],
    variable_count: usize,
    bit_of: impl Fn(&Variable) -> usize,
) -> Result<Vec<u64>, Stop> {
    let mut failing = vec![0; (1usize << variable_count).div_ceil(64)];
    let mut values = failing.clone();
    for equation in equations {
        control::check()?;
        values.fill(0);
        equation.monomials().for_each(|it| words::flip(&mut values, it.iter().map(|it| 1 << bit_of(it)).sum()));
        moebius_transform(&mut values, variable_count);
        failing.iter_mut().zip(&values).for_each(|(word, values)| *word |= values);
    }
    Ok(failing)
}
