//! Eliminates variables that are constant, or equal to another variable or its complement.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Definition;
use crate::control::{self, Stop};
use crate::solve::engine::Job;
use crate::solve::incidence::Incidence;
use crate::solve::system::{Equation, System, Variable};

/// Each complement in a monomial doubles it.
const HIGHEST_DEGREE_FOR_COMPLEMENTS: usize = 6;

/// A variable, or none, plus a constant.
#[derive(Clone, Copy)]
struct Literal {
    variable: Option<Variable>,
    constant: bool,
}

/// Eliminated equations become zero. Returns false on meeting a contradiction.
pub fn eliminate(system: &mut System, job: Job, definitions: &mut Vec<Definition>) -> Result<bool, Stop> {
    // Short equations come first, so that a long one is rewritten once and not after each elimination.
    let entry = |system: &System, index: u32| Reverse((system.equations[index as usize].monomials().len(), index));
    let all = (0..system.equations.len() as u32).map(|index| entry(system, index));
    let mut queue: BinaryHeap<_> = all.filter(|&Reverse((length, _))| length <= 3).collect();
    if queue.is_empty() {
        return Ok(true);
    }
    let mut is_queued = vec![false; system.equations.len()];
    let allows_complements = system.degree() <= HIGHEST_DEGREE_FOR_COMPLEMENTS;
    let incidence = Incidence::new(system);
    let mut occurrences: Vec<Vec<u32>> =
        (0..system.variable_count as Variable).map(|variable| incidence.equations_of(variable).to_vec()).collect();
    let mut images = vec![None; system.variable_count];
    while let Some(Reverse((_, index))) = queue.pop() {
        control::check()?;
        is_queued[index as usize] = false;
        let equation = &mut system.equations[index as usize];
        if equation.factors().iter().any(|&variable| images[variable as usize].is_some()) {
            *equation = rewrite(equation, &images);
        }
        if equation.is_one() {
            return Ok(false);
        }
        let constant = equation.monomials().any(<[Variable]>::is_empty);
        let eliminated: Vec<(Variable, Literal)> =
            match (equation.monomials().len() - usize::from(constant), equation.factors()) {
                // One variable, or a product that is one.
                (1, factors) if constant || factors.len() == 1 => {
                    factors.iter().map(|&factor| (factor, Literal { variable: None, constant })).collect()
                }
                (2, &[first, second]) if allows_complements || !constant => {
                    let worth = |variable| (job.is_target(variable), occurrences[variable as usize].len());
                    let (lost, kept) = if worth(first) < worth(second) { (first, second) } else { (second, first) };
                    vec![(lost, Literal { variable: Some(kept), constant })]
                }
                _ => continue,
            };
        *equation = Equation::default();
        for (variable, image) in eliminated {
            images[variable as usize] = Some(image);
            let mut definition = Equation::default();
            [variable].into_iter().chain(image.variable).for_each(|term| definition.push([term]));
            if image.constant {
                definition.push([]);
            }
            definitions.push((variable, definition));
            let affected = std::mem::take(&mut occurrences[variable as usize]);
            let waking = affected.iter().filter(|&&other| !std::mem::replace(&mut is_queued[other as usize], true));
            queue.extend(waking.map(|&other| entry(system, other)));
            if let Some(kept) = image.variable {
                occurrences[kept as usize].extend(affected);
            }
        }
    }
    Ok(true)
}

fn resolve(variable: Variable, images: &[Option<Literal>]) -> Literal {
    let mut literal = Literal { variable: Some(variable), constant: false };
    while let Some(image) = literal.variable.and_then(|variable| images[variable as usize]) {
        literal = Literal { variable: image.variable, constant: image.constant ^ literal.constant };
    }
    literal
}

fn rewrite(equation: &Equation, images: &[Option<Literal>]) -> Equation {
    let mut terms: Vec<smallvec::SmallVec<[Variable; 4]>> = Vec::with_capacity(equation.monomials().len());
    for monomial in equation.monomials() {
        let start = terms.len();
        terms.push(Default::default());
        for &factor in monomial {
            let Literal { variable, constant } = resolve(factor, images);
            let end = terms.len();
            match variable {
                Some(variable) => {
                    if constant {
                        terms.extend_from_within(start..);
                    }
                    terms[start..end].iter_mut().for_each(|term| term.push(variable));
                }
                None if constant => {}
                None => terms.truncate(start),
            }
        }
    }
    Equation::sum_of(terms)
}
