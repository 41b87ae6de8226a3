//! How many relations of each kind an S-box has, and how nearly they define it.

use super::{Graph, Relations};
use crate::solve::count::count_zeros;
use crate::solve::engine::Halt;

/// The figures for all relations up to a degree, or for the bi-affine ones.
#[derive(Debug)]
pub struct Level {
    pub degree: usize,
    pub is_biaffine: bool,
    pub monomials: usize,
    pub equations: usize,
    /// How many points outside the graph satisfy all the relations.
    pub spurious: u64,
}

/// Linear, bi-affine, quadratic and so on up to `degree`. Each level's relations include those before.
pub fn profile(graph: &Graph, degree: usize) -> Result<Vec<Level>, Halt> {
    let mut levels: Vec<Level> = Vec::new();
    for degree in 1..=degree {
        for &is_biaffine in if degree == 2 { &[true, false][..] } else { &[false] } {
            let relations = if is_biaffine { Relations::biaffine(graph)? } else { Relations::up_to(graph, degree)? };
            let equations = relations.rows.row_count();
            let spurious = match levels.last() {
                Some(last) if last.spurious == 0 || last.equations == equations => last.spurious,
                _ => spurious_count(graph, &relations)?,
            };
            levels.push(Level { degree, is_biaffine, monomials: relations.monomials.len(), equations, spurious });
        }
    }
    Ok(levels)
}

pub(super) fn spurious_count(graph: &Graph, relations: &Relations) -> Result<u64, Halt> {
    let zeros = count_zeros(&graph.system(&relations.polynomials()?))?;
    Ok(u64::try_from(zeros).expect("there are at most 32 variables") - graph.points.len() as u64)
}
