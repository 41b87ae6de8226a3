//! Linear and affine equivalence of permutations.

mod colouring;
mod search;
#[cfg(test)]
mod tests;

use colouring::Subject;
pub use colouring::hadamard_transform;
use search::match_inputs;

use super::catalogue;
use crate::control::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Maps {
    Linear,
    Affine,
}

/// The tables of two maps with `target(x) == outer(source(inner(x)))`.
pub struct Equivalence {
    pub inner: Vec<u32>,
    pub outer: Vec<u32>,
}

/// Both tables are permutations. The search is exhaustive, so `None` means that there are no such maps.
pub fn find(source: &[u32], target: &[u32], maps: Maps) -> Result<Option<Equivalence>, Stop> {
    let linear = maps == Maps::Linear;
    if source.len() != target.len() || linear && (source[0] == 0) != (target[0] == 0) {
        return Ok(None);
    }
    let (mut from, mut to) = (Subject::new(source), Subject::new(target));
    // The difference table takes quadratic time, and the zeros that linear maps fix often decide everything.
    let mut unaided = to.start(linear);
    let trace = unaided.settle(&to)?;
    if !from.start(linear).follows(&from, &trace)? {
        return Ok(None);
    }
    if unaided.class_count() < target.len() {
        from.study_differences()?;
        to.study_differences()?;
    }
    let Some(images) = match_inputs(&mut from, &mut to, linear)? else { return Ok(None) };
    let (mut inner, mut outer) = (vec![0; source.len()], vec![0; source.len()]);
    for (x, image) in images.into_iter().enumerate() {
        inner[image] = x as u32;
        outer[source[x] as usize] = target[image];
    }
    assert!(inner.iter().zip(target).all(|(&x, &y)| outer[source[x as usize] as usize] == y));
    assert!(!linear || inner[0] == 0 && outer[0] == 0);
    Ok(Some(Equivalence { inner, outer }))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    Equal,
    AffineEquivalent,
}

fn is_permutation(table: &[u32]) -> bool {
    let mut seen = vec![false; table.len()];
    table.iter().all(|&y| seen.get_mut(y as usize).is_some_and(|seen| !std::mem::replace(seen, true)))
}

/// The catalogue's entries that equal the table, then those that are affine equivalent if it is a permutation.
pub fn identify(table: &[u32]) -> Result<Vec<(&'static str, Likeness)>, Stop> {
    let studied = |table: &[u32]| {
        let mut subject = Subject::new(table);
        subject.study_differences().map(|()| subject)
    };
    let (mut found, mut others) = (Vec::new(), Vec::new());
    for entry in catalogue::entries().filter(|entry| 1 << entry.bits == table.len()) {
        let other = entry.table();
        if other == table {
            found.push((entry.name, Likeness::Equal));
        } else if is_permutation(&other) {
            others.push((entry.name, other));
        }
    }
    if is_permutation(table) && !others.is_empty() {
        let mut target = studied(table)?;
        for (name, other) in others {
            if match_inputs(&mut studied(&other)?, &mut target, false)?.is_some() {
                found.push((name, Likeness::AffineEquivalent));
            }
        }
    }
    Ok(found)
}
