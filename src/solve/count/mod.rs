//! Counts zeros exactly, and lists them only where they are few.

mod narrow;
mod quadratic;
#[cfg(test)]
mod tests;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use self::narrow::{Sweep, failing_points};
use super::engine::{Halt, Job};
use super::shard::Shard;
use super::system::{Equation, System, Variable};
use super::{Report, Request, simplify, solve};
use crate::algebra::bits::words;
use crate::control::{self, Stop};

const MOST_TABLE_VARIABLES: usize = 18;
/// Zeros are listed if the logarithm of their expected number is at most this.
const MOST_LISTED_BITS: f64 = 18.0;
/// The most entries in the tables of a sweep, which takes about a second for them.
const MOST_SWEPT: f64 = (1 << 24) as f64;
/// A sweep with so few entries for each variable is as quick as reading the system.
const SWEPT_AT_ONCE: f64 = 256.0;
/// An equation in so few variables is not assumed to hold at half the points.
const MOST_WEIGHED_VARIABLES: usize = 8;
const MOST_ELIMINATION_SECONDS: f64 = 1.0;
/// Bounds the total length of the systems whose counts are remembered.
const MOST_REMEMBERED: usize = 1 << 23;

/// The number of zeros over all the system's variables.
pub fn count_zeros(system: &System) -> Result<UBig, Halt> {
    Counter::new(MOST_TABLE_VARIABLES, MOST_LISTED_BITS, MOST_SWEPT).count(system)
}

/// The number of zeros that are in a shard of the search for all of them.
pub fn count_shard(system: &System, shard: Shard) -> Result<UBig, Halt> {
    let count_cube = |cube: &Vec<_>| count_zeros(&simplify::fix(system, cube)?.0);
    if shard.is_whole() { count_zeros(system) } else { shard.cubes(whole(system))?.iter().map(count_cube).sum() }
}

struct Counter {
    most_table_variables: usize,
    most_listed_bits: f64,
    most_swept: f64,
    /// Branches often lead to the same part again.
    known: FxHashMap<Vec<Variable>, UBig>,
    remembered: usize,
}

fn whole(system: &System) -> Job<'_> {
    Job { system, targets: None, wanted: usize::MAX }
}

impl Counter {
    fn new(most_table_variables: usize, most_listed_bits: f64, most_swept: f64) -> Counter {
        Counter { most_table_variables, most_listed_bits, most_swept, known: FxHashMap::default(), remembered: 0 }
    }

    fn count(&mut self, system: &System) -> Result<UBig, Halt> {
        control::check()?;
        control::check_stack()?;
        let shorter = simplify::shorten(whole(system))?;
        let system = shorter.as_ref().map_or(system, |(shorter, _)| shorter);
        if system.equations.iter().any(Equation::is_one) {
            return Ok(UBig::ZERO);
        }
        let Some(mut parts) = simplify::split(system) else { return self.count_connected(system) };
        parts.sort_by_key(|(part, _)| part.variable_count);
        let mut product = UBig::ONE;
        for (part, _) in &parts {
            product *= self.count_connected(part)?;
            if product.is_zero() {
                break;
            }
        }
        Ok(product)
    }

    fn count_connected(&mut self, system: &System) -> Result<UBig, Halt> {
        if system.equations.iter().all(Equation::is_zero) {
            return Ok(UBig::ONE << system.variable_count);
        }
        if system.variable_count <= self.most_table_variables {
            return Ok(count_in_table(system)?.into());
        }
        let key = spelling(system);
        if let Some(count) = self.known.get(&key) {
            return Ok(count.clone());
        }
        let count = self.count_large(system)?;
        if self.remembered + key.len() <= MOST_REMEMBERED {
            self.remembered += key.len();
            self.known.insert(key, count.clone());
        }
        Ok(count)
    }

    fn count_large(&mut self, system: &System) -> Result<UBig, Halt> {
        let is_linear = system.degree() <= 1;
        if !is_linear {
            let sweep = Sweep::plan(system)?.filter(|sweep| sweep.work <= self.most_swept);
            let within = |work: f64| sweep.as_ref().filter(|sweep| sweep.work <= work);
            if let Some(sweep) = within(SWEPT_AT_ONCE * system.variable_count as f64) {
                return Ok(sweep.count(system)?);
            }
            if let Some(count) = quadratic::count(system)? {
                return Ok(count);
            }
            let bits = expected_bits(system)?;
            if bits <= self.most_listed_bits
                && within(16.0 * bits.exp2()).is_none()
                && let Some(count) = count_by_listing(system, 16 << bits.max(10.0) as u32)?
            {
                return Ok(count.into());
            }
            if let Some(sweep) = sweep {
                return Ok(sweep.count(system)?);
            }
        }
        let seconds = if is_linear { f64::INFINITY } else { MOST_ELIMINATION_SECONDS };
        if let Some((smaller, _)) = simplify::eliminate_linear(whole(system), seconds)? {
            return self.count(&smaller);
        }
        let mut uses = vec![0usize; system.variable_count];
        system.equations.iter().flat_map(Equation::factors).for_each(|&variable| uses[variable as usize] += 1);
        // Among equals the middle one, which is the likeliest to cut a chain in halves.
        let merit = |&variable: &usize| (uses[variable], variable.min(uses.len() - variable));
        let variable = (0..uses.len()).max_by_key(merit).unwrap_or_default() as Variable;
        let mut count_with = |value| self.count(&simplify::fix(system, &[(variable, value)])?.0);
        Ok(count_with(false)? + count_with(true)?)
    }
}

/// Numbers that tell a connected system from every other.
fn spelling(system: &System) -> Vec<Variable> {
    let mut numbers = Vec::new();
    for equation in &system.equations {
        numbers.push(equation.monomials().len() as Variable);
        for monomial in equation.monomials() {
            numbers.push(monomial.len() as Variable);
            numbers.extend(monomial);
        }
    }
    numbers
}

fn count_in_table(system: &System) -> Result<usize, Stop> {
    let failing = failing_points(&Vec::from_iter(&system.equations), system.variable_count, |&it| it as usize)?;
    Ok((1 << system.variable_count) - words::count_ones(&failing))
}

/// The logarithm of the number of zeros, were the equations independent.
fn expected_bits(system: &System) -> Result<f64, Stop> {
    let mut bits = system.variable_count as f64;
    for equation in &system.equations {
        let (alone, _) = System::compact(vec![equation.clone()], &[]);
        bits += match alone.variable_count {
            count @ ..=MOST_WEIGHED_VARIABLES => (count_in_table(&alone)? as f64).log2() - count as f64,
            _ => -1.0,
        };
    }
    Ok(bits)
}

/// `None` if there are `limit` zeros or more.
fn count_by_listing(system: &System, limit: usize) -> Result<Option<usize>, Halt> {
    let request = Request { job: Job { wanted: limit, ..whole(system) }, engine: None, bytes_per_solution: 0 };
    let mut count = 0;
    solve(&request, &mut Report::default(), &mut |_| {
        count += 1;
        Ok(())
    })?;
    Ok((count < limit).then_some(count))
}
