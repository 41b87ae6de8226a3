//! Generators that share no variable, not even through others, have separate bases.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::boolean::BooleanPolynomial;
use crate::control::{self, Stop};

/// The generators other than zero, in as many groups as possible without a variable in common.
pub fn independent(generators: &[BooleanPolynomial]) -> Result<Vec<Vec<BooleanPolynomial>>, Stop> {
    let mut links: Vec<usize> = (0..generators.len()).collect();
    let mut first_user = FxHashMap::default();
    for (index, generator) in generators.iter().enumerate() {
        control::check()?;
        for variable in generator.variables() {
            let other = representative(&mut links, *first_user.entry(variable).or_insert(index));
            links[other] = index;
        }
    }
    let mut parts: IndexMap<usize, Vec<BooleanPolynomial>, FxBuildHasher> = IndexMap::default();
    for (index, generator) in generators.iter().enumerate().filter(|(_, generator)| !generator.is_zero()) {
        parts.entry(representative(&mut links, index)).or_default().push(generator.clone());
    }
    Ok(parts.into_values().collect())
}

fn representative(links: &mut [usize], mut index: usize) -> usize {
    while links[index] != index {
        links[index] = links[links[index]];
        index = links[index];
    }
    index
}
