//! Shards, lazy searches, ElimLin, and what the planner says of itself.

use std::time::Duration;

use fastrand::Rng;

use super::random::random_targets;
use super::systems::{Cipher, assorted, dense_quadratic, plant, random_point, system};
use super::*;
use crate::solve::count::count_shard;
use crate::solve::lazy::{LazySearch, News};
use crate::solve::shard::Shard;
use crate::solve::system::Equation;
use crate::solve::{explain, hardness, solve_shard};

fn in_shard(job: Job, engine: Choice, shard: Shard) -> (Vec<Point>, Report) {
    let (mut points, mut report) = (Vec::new(), Report::default());
    let keep = &mut |point: &Point| {
        points.push(point.clone());
        Ok(())
    };
    solve_shard(&Request { job, engine, bytes_per_solution: 0 }, shard, &mut report, keep).unwrap();
    (points, report)
}

fn shards(count: u32) -> impl Iterator<Item = Shard> {
    (0..count).filter_map(move |index| Shard::new(index, count))
}

#[test]
fn shards_add_up_whichever_engine_runs_each() {
    let mut random = Rng::with_seed(1);
    for round in 0..400 {
        let system = assorted(&mut random, round % 10);
        let targets = random_targets(&mut random, &system);
        let job = Job { targets: (round % 2 == 0).then_some(&targets[..]), ..everything(&system) };
        let project = |point: &Point| Point::from_fn(system.variable_count, |v| job.is_target(v) && point.get(v));
        let mut found = Vec::new();
        for shard in shards(random.u32(1..12)) {
            let (points, _) = in_shard(job, [PLANNER, ENUMERATE, PROPAGATE][random.usize(..3)], shard);
            assert_eq!(in_shard(Job { wanted: 3, ..job }, PLANNER, shard).0.len(), points.len().min(3));
            if job.targets.is_none() {
                assert_eq!(count_shard(&system, shard), Ok(points.len().into()));
            }
            found.extend(points.iter().map(project));
        }
        let expected: BTreeSet<Point> = by_plain_evaluation(&system).iter().map(project).collect();
        assert_eq!(sorted(found), Vec::from_iter(expected), "{job:?}");
    }
}

#[test]
fn shards_divide_the_work() {
    let counter = |report: Report, wanted| report.counters.iter().find(|&(name, _)| name == wanted).unwrap().1;
    let dense = dense_quadratic(&mut Rng::with_seed(2), 22, 22);
    for shard in shards(5) {
        let points = counter(in_shard(everything(&dense), ENUMERATE, shard).1, "points");
        assert!(points.abs_diff((1 << 22) / 5) < (1 << 22) / 40, "{points}");
    }
    let cipher = Cipher { rounds: 5 }.attack(0xBEEF, &[0x1234, 0xA5C3]);
    let (_, report) = in_shard(everything(&cipher), PROPAGATE, Shard::new(3, 16).unwrap());
    assert!(counter(report, "guessed_variables") <= 12);
}

fn lazily(system: &System, most: usize) -> Vec<Point> {
    let targets = (0..system.variable_count as Variable).collect();
    let mut search = LazySearch::new(system.clone(), targets, PLANNER, Shard::WHOLE).unwrap();
    let mut points = Vec::new();
    while points.len() < most {
        match search.advance(Duration::from_secs(1)) {
            News::Searching => {}
            News::Found(point) => points.push(point),
            News::Over => return search.end().0.map(|()| points).unwrap(),
        }
    }
    points
}

/// Independent chains, in each of which no two neighbours are one.
fn chains(count: Variable, length: Variable) -> System {
    let links = (0..count * length).filter(|link| (link + 1) % length != 0);
    system((count * length) as usize, links.map(|link| vec![vec![link, link + 1]]))
}

#[test]
fn lazy_searches_give_every_solution_once() {
    let mut random = Rng::with_seed(3);
    for round in 0..40 {
        let system = assorted(&mut random, round % 8);
        assert_eq!(sorted(lazily(&system, usize::MAX)), by_plain_evaluation(&system));
    }
    for endless in [chains(2, 60), chains(2, 15), dense_quadratic(&mut random, 60, 6)] {
        let points = lazily(&endless, 1100);
        assert!(points.iter().all(|point| endless.holds_at(point)));
        assert_eq!(points.iter().collect::<BTreeSet<_>>().len(), 1100);
    }
}

#[test]
fn elimlin_finds_linear_equations_that_are_hidden() {
    let mut random = Rng::with_seed(4);
    let mut hidden = dense_quadratic(&mut random, 70, 20);
    for index in 0..56 {
        let linear: Vec<[Variable; 1]> = (0..70).filter(|_| random.bool()).map(|variable| [variable]).collect();
        let terms = hidden.equations[index].monomials().chain(linear.iter().map(|term| &term[..]));
        hidden.equations.push(Equation::sum_of(terms));
    }
    let point = random_point(&mut random, 70);
    plant(&mut hidden, &point);
    let explanation = explain(everything(&hidden)).unwrap();
    assert!(explanation.variables <= 14, "{explanation:?}");
    assert!(solutions(everything(&hidden), PLANNER).contains(&point));
}

#[test]
fn the_engine_that_is_explained_is_the_one_that_runs() {
    let cipher = Cipher { rounds: 5 }.attack(0xBEEF, &[0x1234, 0xA5C3]);
    for system in [cipher, dense_quadratic(&mut Rng::with_seed(5), 20, 20), system(40, [vec![vec![0], vec![1]]])] {
        let (explanation, report) = (
            explain(everything(&system)).unwrap(),
            try_solving(Job { wanted: 9, ..everything(&system) }, PLANNER).unwrap().1,
        );
        assert_eq!((explanation.engine, explanation.reason), (report.engine, report.reason));
    }
}

#[test]
fn efforts_depend_on_the_seed_alone() {
    let system = dense_quadratic(&mut Rng::with_seed(6), 10, 10);
    let efforts = |seed| hardness::efforts(&system, usize::MAX, 4, seed).unwrap();
    assert_eq!(efforts(1), efforts(1));
    assert_ne!(efforts(1), efforts(2));
    assert!(efforts(1).windows(2).any(|pair| pair[0] != pair[1]));
}
