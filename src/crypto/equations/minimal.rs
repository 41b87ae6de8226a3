//! Small, sparse systems whose zeros are exactly the graph: a greedy cover of the other points by light relations.

use rustc_hash::FxHashSet;

use super::profile::spurious_count;
use super::relations::Sample;
use super::sparse::light_relations;
use super::{Graph, Mask, Polynomial, Relations};
use crate::algebra::bits::words;
use crate::control::{self, Stop};
use crate::solve::engine::{Halt, Job};
use crate::solve::point::Point;
use crate::solve::{self, Report, Request};

/// How many spurious points guide the choice at a time.
const MOST_WITNESSES: usize = 1 << 16;
/// An equation costs its terms and one of these, which trades their number against their length.
const OVERHEADS: [usize; 3] = [8, 0, 1000];
/// With more variables only the first overhead is tried.
const MOST_VARIABLES_FOR_RETRIES: usize = 18;

/// A defining system of at most this degree from which no equation can be dropped, the shortest equation first.
/// If there is none, the number of spurious points that all relations together leave.
pub fn minimal_system(graph: &Graph, degree: usize) -> Result<Result<Vec<Polynomial>, u64>, Halt> {
    let relations = Relations::up_to(graph, degree)?;
    let spurious = spurious_count(graph, &relations)?;
    if spurious > 0 {
        return Ok(Err(spurious));
    }
    let search = Search { graph, points: graph.points.iter().copied().collect(), pools: light_relations(&relations)? };
    let tries = if graph.variable_count <= MOST_VARIABLES_FOR_RETRIES { OVERHEADS.len() } else { 1 };
    let systems = OVERHEADS[..tries].iter().map(|&overhead| search.system(overhead)).collect::<Result<Vec<_>, _>>()?;
    let size = |system: &Vec<Polynomial>| system.len() * system.iter().map(Vec::len).sum::<usize>();
    Ok(Ok(systems.into_iter().min_by_key(size).unwrap_or_default()))
}

struct Search<'a> {
    graph: &'a Graph,
    points: FxHashSet<Mask>,
    /// A later pool serves only for the points that the earlier one cannot exclude.
    pools: [Vec<Polynomial>; 2],
}

impl Search<'_> {
    fn system(&self, overhead: usize) -> Result<Vec<Polynomial>, Halt> {
        let mut chosen = Vec::new();
        let mut witnesses = self.first_witnesses();
        while !witnesses.is_empty() {
            self.cover(&witnesses, overhead, &mut chosen)?;
            witnesses = self.spurious_points(&chosen, MOST_WITNESSES)?;
        }
        // An equation that is needed stays so when others go, so one pass is enough.
        chosen.sort_by_key(Vec::len);
        for index in (0..chosen.len()).rev() {
            let equation = chosen.remove(index);
            if !self.spurious_points(&chosen, 1)?.is_empty() {
                chosen.insert(index, equation);
            }
        }
        Ok(chosen)
    }

    /// All points outside the graph, or random ones if they are too many.
    fn first_witnesses(&self) -> Vec<Mask> {
        let size = 1u64 << self.graph.variable_count;
        let mut random = fastrand::Rng::with_seed(0);
        let point = |index| if size <= MOST_WITNESSES as u64 { index } else { random.u64(..size) } as Mask;
        (0..size.min(MOST_WITNESSES as u64)).map(point).filter(|point| !self.points.contains(point)).collect()
    }

    /// Adds relations, each time the one that excludes most witnesses for its cost, until none is left.
    fn cover(&self, witnesses: &[Mask], overhead: usize, chosen: &mut Vec<Polynomial>) -> Result<(), Stop> {
        let sample = Sample::new(witnesses)?;
        let mut left = sample.everywhere().to_vec();
        for pool in &self.pools {
            if words::is_zero(&left) {
                break;
            }
            let values = sample.values(pool.iter().map(Vec::as_slice))?;
            loop {
                control::check()?;
                let occupied: Vec<usize> = (0..left.len()).filter(|&word| left[word] != 0).collect();
                let worth = |index: usize| {
                    let row = values.row(index);
                    let excluded: u32 = occupied.iter().map(|&word| (row[word] & left[word]).count_ones()).sum();
                    (u64::from(excluded) << 32) / (pool[index].len() + overhead) as u64
                };
                let best = (0..pool.len()).rev().map(|index| (worth(index), index)).max_by_key(|&(worth, _)| worth);
                let Some((1.., best)) = best else { break };
                left.iter_mut().zip(values.row(best)).for_each(|(word, excluded)| *word &= !excluded);
                chosen.push(pool[best].clone());
            }
        }
        Ok(())
    }

    /// Up to `most` zeros outside the graph.
    fn spurious_points(&self, polynomials: &[Polynomial], most: usize) -> Result<Vec<Mask>, Halt> {
        let system = self.graph.system(polynomials);
        let job = Job { system: &system, targets: None, wanted: self.points.len() + most };
        let mut found = Vec::new();
        let keep = &mut |point: &Point| {
            found.extend(point.words().first().map(|&word| word as Mask).filter(|it| !self.points.contains(it)));
            Ok(())
        };
        solve::solve(&Request { job, engine: None, bytes_per_solution: 0 }, &mut Report::default(), keep)?;
        Ok(found)
    }
}
