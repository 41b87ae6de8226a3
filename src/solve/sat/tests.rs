//! The encoding and splr against plain evaluation.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::encode::{TABLE_VARIABLES, encode};
use super::table::Failures;
use super::*;
use crate::solve::engine::{Counters, Engine, Halt, Job};
use crate::solve::point::Point;
use crate::solve::system::{Equation, System, Variable};
use crate::solve::tests::by_plain_evaluation;
use crate::solve::tests::systems::assorted;

fn solutions(system: &System, targets: Option<&[Variable]>) -> Vec<Point> {
    let mut found = Vec::new();
    let mut sink = |point: &Point| {
        found.push(point.clone());
        Ok(())
    };
    Splr.run(Job { system, targets, wanted: usize::MAX }, &mut sink, &mut Counters::default()).unwrap();
    found.sort();
    found
}

#[test]
fn enumeration_loses_and_repeats_nothing() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let system = assorted(&mut rng, round % 10);
        let mut formula = encode(&system, [0, 4, TABLE_VARIABLES][rng.usize(..3)]).unwrap();
        formula.cut_parities().unwrap();
        let mut enumeration = Enumeration::of_clauses(&formula, system.variable_count, None).unwrap();
        let mut found = Vec::new();
        loop {
            match enumeration.advance(true).unwrap() {
                Progress::Searching => {}
                Progress::Found(point) => found.push(point),
                Progress::Complete => break,
            }
        }
        found.sort();
        assert_eq!(found, by_plain_evaluation(&system), "{system:?}");
    }
}

#[test]
fn each_value_of_the_targets_comes_once() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        let system = assorted(&mut rng, 13);
        let targets: Vec<Variable> = (0..13).filter(|_| rng.u8(..4) == 0).collect();
        let project = |point: &Point| targets.iter().map(|&target| point.get(target)).collect::<Vec<_>>();
        let expected: BTreeSet<_> = by_plain_evaluation(&system).iter().map(project).collect();
        let found = solutions(&system, Some(&targets));
        assert!(found.iter().all(|point| system.holds_at(point)));
        assert_eq!(found.len(), expected.len());
        assert_eq!(found.iter().map(project).collect::<BTreeSet<_>>(), expected);
    }
}

#[test]
fn constants_and_unused_variables() {
    let count = |variable_count, equations: &[&[&[Variable]]]| {
        let equations = equations.iter().map(|monomials| Equation::sum_of(*monomials)).collect();
        solutions(&System { variable_count, equations }, None).len()
    };
    assert_eq!(count(0, &[]), 1);
    assert_eq!(count(0, &[&[&[]]]), 0);
    assert_eq!(count(3, &[&[]]), 8);
    assert_eq!(count(3, &[&[&[0]]]), 4);
    assert_eq!(count(3, &[&[&[0]], &[&[0], &[]]]), 0);
}

#[test]
fn points_of_any_width_come_through() {
    let mut rng = Rng::with_seed(3);
    for variable_count in [63, 64, 65, 3000] {
        let mut gate = |v| Equation::sum_of([&[v][..], &[v - 1], &[rng.u32(..v), rng.u32(..v)], &[]]);
        let system = System { variable_count, equations: (4..variable_count as Variable).map(&mut gate).collect() };
        let mut found = solutions(&system, None);
        found.dedup();
        assert_eq!(found.len(), 16);
        assert!(found.iter().all(|point| system.holds_at(point)));
    }
}

#[test]
fn the_sink_ends_an_endless_search() {
    let system = System { variable_count: 200, equations: Vec::new() };
    let (mut remaining, mut counters) = (0..5, Counters::default());
    let mut sink = |_: &Point| remaining.next().map(drop).ok_or(Halt::Enough);
    assert_eq!(
        Splr.run(Job { system: &system, targets: None, wanted: 6 }, &mut sink, &mut counters),
        Err(Halt::Enough)
    );
    assert!(counters.iter().any(|(name, amount)| name == "decisions" && amount > 0));
}

#[test]
fn a_table_gives_the_usual_clauses_of_a_gate() {
    let and = Equation::sum_of([&[0, 1][..], &[2]]);
    let failures = Failures::of(&[&and], &[0, 1, 2]);
    let lengths: Vec<_> = failures.cover(3).unwrap().iter().map(|cube| cube.fixed.count_ones()).collect();
    assert_eq!(lengths, [3, 2, 2]);
    assert!(failures.cover(2).is_none());
}

#[test]
fn a_table_is_taken_in_the_sums_that_it_depends_on() {
    // (x0 + x3) x1 + x2 + x4
    let gate = Equation::sum_of([&[0, 1][..], &[1, 3], &[2], &[4]]);
    let (sums, failures) = Failures::of(&[&gate], &[0, 1, 2, 3, 4]).in_sums();
    assert_eq!(sums, [vec![0, 3], vec![1], vec![2, 4]]);
    assert!(failures == Failures::of(&[&Equation::sum_of([&[0, 1][..], &[2]])], &[0, 1, 2]));
}
