//! Eliminates outputs: variables that occur once in the whole system, as a term of their own.
//! Whatever the other variables are, such a variable can make its equation hold.

use super::Definition;
use crate::control::{self, Stop};
use crate::solve::engine::Job;
use crate::solve::system::{System, Variable};

/// Eliminated equations become zero.
pub fn eliminate(system: &mut System, job: Job, definitions: &mut Vec<Definition>) -> Result<(), Stop> {
    // For each variable the number of occurrences and the sum of their equations' indices, which names the last one.
    let mut occurrences = vec![(0usize, 0); system.variable_count];
    for (index, equation) in system.equations.iter().enumerate() {
        for &variable in equation.factors() {
            let (count, indices) = &mut occurrences[variable as usize];
            (*count, *indices) = (*count + 1, *indices ^ index);
        }
    }
    let mut is_queued = vec![false; system.equations.len()];
    let singles = occurrences.iter().filter(|&&(count, _)| count == 1).map(|&(_, index)| index);
    let mut queue: Vec<usize> = singles.filter(|&index| !std::mem::replace(&mut is_queued[index], true)).collect();
    while let Some(index) = queue.pop() {
        control::check()?;
        is_queued[index] = false;
        let equation = &system.equations[index];
        let has_only_targets = equation.factors().iter().all(|&variable| job.is_target(variable));
        let is_output = |variable: Variable| {
            occurrences[variable as usize].0 == 1 && (has_only_targets || !job.is_target(variable))
        };
        let Some(&[output]) = equation.monomials().find(|monomial| matches!(monomial, &&[only] if is_output(only)))
        else {
            continue;
        };
        for &variable in equation.factors() {
            let (count, indices) = &mut occurrences[variable as usize];
            (*count, *indices) = (*count - 1, *indices ^ index);
            if *count == 1 && *indices != index && !std::mem::replace(&mut is_queued[*indices], true) {
                queue.push(*indices);
            }
        }
        definitions.push((output, std::mem::take(&mut system.equations[index])));
    }
    Ok(())
}
