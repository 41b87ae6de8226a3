//! What the leading monomials of a Gröbner basis tell about its ideal.

use rustc_hash::FxHashSet;

use super::{Monomial, Variable};
use crate::algebra::{Element, Result};
use crate::control;

fn leads(basis: &[Element]) -> Vec<&Monomial> {
    basis.iter().filter_map(|it| it.terms().first()).map(|lead| &lead.monomial).collect()
}

/// Whether only finitely many monomials in the `variables` are standard.
pub(super) fn is_bounded(basis: &[Element], mut variables: impl Iterator<Item = Variable>) -> bool {
    let leads = leads(basis);
    let pure: FxHashSet<_> = leads.iter().filter(|it| it.powers().len() == 1).flat_map(|it| it.variables()).collect();
    leads.iter().any(|lead| lead.is_one()) || variables.all(|variable| pure.contains(&variable))
}

/// The monomials that no leading monomial divides, all or those of one degree. `None` for infinitely many.
pub fn standard_monomials(
    basis: &[Element],
    variable_count: usize,
    degree: Option<u32>,
) -> Result<Option<Vec<Monomial>>> {
    let variables: Vec<Variable> = (0..variable_count as Variable).collect();
    if degree.is_none() && !is_bounded(basis, variables.iter().copied()) {
        return Ok(None);
    }
    let mut monomials = standard_up_to(basis, &variables, degree.unwrap_or(u32::MAX), usize::MAX)?;
    monomials.retain(|monomial| degree.is_none_or(|degree| monomial.degree() == degree));
    Ok(Some(monomials))
}

/// By rising degree, and so with 1 first. Stops soon after `enough` of them.
pub(super) fn standard_up_to(
    basis: &[Element],
    variables: &[Variable],
    degree: u32,
    enough: usize,
) -> Result<Vec<Monomial>> {
    let leads = leads(basis);
    let is_standard = |monomial: &Monomial| !leads.iter().any(|lead| lead.divides(monomial));
    let mut found: Vec<Monomial> = Some(Monomial::default()).filter(is_standard).into_iter().collect();
    let mut next = 0;
    while let Some(parent) = found.get(next).filter(|it| it.degree() < degree && found.len() <= enough).cloned() {
        control::check()?;
        let last = parent.variables().last().unwrap_or(0);
        for &variable in variables.iter().filter(|&&variable| variable >= last) {
            let child = parent.times(&Monomial::variable(variable))?;
            if is_standard(&child) {
                control::push(&mut found, child)?;
            }
        }
        next += 1;
    }
    Ok(found)
}

/// A largest set of variables that holds no leading monomial; its size is the dimension. `None` for the whole ring.
pub fn independent_variables(basis: &[Element], variable_count: usize) -> Result<Option<Vec<Variable>>> {
    let supports: Vec<Vec<Variable>> = leads(basis).iter().map(|lead| lead.variables().collect()).collect();
    let mut best = None;
    find_cover(supports, &mut Vec::new(), &mut best)?;
    Ok(best.map(|cover| (0..variable_count as Variable).filter(|variable| !cover.contains(variable)).collect()))
}

/// Branch and bound for a smallest set of variables that meets every support.
fn find_cover(
    mut supports: Vec<Vec<Variable>>,
    chosen: &mut Vec<Variable>,
    best: &mut Option<Vec<Variable>>,
) -> Result<()> {
    control::check()?;
    control::check_stack()?;
    let mut seen = FxHashSet::<Variable>::default();
    let mut is_apart = |support: &&Vec<Variable>| {
        let apart = support.iter().all(|variable| !seen.contains(variable));
        seen.extend(support.iter().filter(|_| apart));
        apart
    };
    let least_needed = supports.iter().filter(&mut is_apart).count();
    if best.as_ref().is_some_and(|best| chosen.len() + least_needed >= best.len()) {
        return Ok(());
    }
    let Some(shortest) = supports.iter().min_by_key(|support| support.len()).cloned() else {
        *best = Some(chosen.clone());
        return Ok(());
    };
    for variable in shortest {
        chosen.push(variable);
        find_cover(supports.iter().filter(|support| !support.contains(&variable)).cloned().collect(), chosen, best)?;
        chosen.pop();
        supports.iter_mut().for_each(|support| support.retain(|&other| other != variable));
    }
    Ok(())
}
