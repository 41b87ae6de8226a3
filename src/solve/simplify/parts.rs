//! Splits a system into parts that share no variable.

use crate::solve::system::{System, Variable};

/// Each part with the original numbers of its variables, or `None` if the system is all of one piece.
/// The variables that occur nowhere make one part, which has no equations; the equations 1 = 0 make another.
pub fn split(system: &System) -> Option<Vec<(System, Vec<Variable>)>> {
    let mut parents: Vec<Variable> = (0..system.variable_count as Variable).collect();
    let mut occurs = vec![false; system.variable_count];
    for equation in &system.equations {
        let Some(&first) = equation.factors().first() else { continue };
        let joint = root(&mut parents, first);
        for &variable in equation.factors() {
            occurs[variable as usize] = true;
            let old = root(&mut parents, variable);
            parents[old as usize] = joint;
        }
    }
    let (free, constant) = (system.variable_count, system.variable_count + 1);
    let mut part_of_root = vec![None; system.variable_count + 2];
    let mut parts: Vec<(System, Vec<Variable>)> = Vec::new();
    let mut part_for = |root: usize, parts: &mut Vec<_>| {
        *part_of_root[root].get_or_insert_with(|| {
            parts.push(Default::default());
            parts.len() - 1
        })
    };
    let mut places = Vec::with_capacity(system.variable_count);
    for (variable, occurs) in (0..).zip(occurs) {
        let part = part_for(if occurs { root(&mut parents, variable) as usize } else { free }, &mut parts);
        places.push((part, parts[part].1.len() as Variable));
        parts[part].1.push(variable);
        parts[part].0.variable_count += 1;
    }
    if system.equations.iter().any(|equation| equation.is_one()) {
        part_for(constant, &mut parts);
    }
    if parts.len() <= 1 {
        return None;
    }
    for equation in system.equations.iter().filter(|equation| !equation.is_zero()) {
        let first = equation.factors().first();
        let part = first.map_or_else(|| part_for(constant, &mut parts), |&first| places[first as usize].0);
        let mut equation = equation.clone();
        equation.renumber(|variable| places[variable as usize].1);
        parts[part].0.equations.push(equation);
    }
    Some(parts)
}

fn root(parents: &mut [Variable], mut variable: Variable) -> Variable {
    while parents[variable as usize] != variable {
        parents[variable as usize] = parents[parents[variable as usize] as usize];
        variable = parents[variable as usize];
    }
    variable
}
