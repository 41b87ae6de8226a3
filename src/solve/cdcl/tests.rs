//! The solver against plain evaluation.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::control::Control;
use crate::solve::engine::{Counters, Halt, Job, Search};
use crate::solve::point::Point;
use crate::solve::sat::{Formula, Literal, Parity, literal};
use crate::solve::tests::systems::{Cipher, assorted};

/// So short that small formulas see restarts, both modes, reductions and reviews.
const HURRIED: Intervals = Intervals { restart: 1, mode: 3, reduce: 2, review: 4 };

fn random_clause(random: &mut Rng, variable_count: usize, length: usize) -> Vec<Literal> {
    (0..length).map(|_| literal(random.u32(..variable_count as u32), random.bool())).collect()
}

fn random_formula(random: &mut Rng, variable_count: usize, clauses: usize, parities: usize, length: usize) -> Formula {
    let mut formula = Formula::new(variable_count);
    for _ in 0..clauses {
        let length = [2, 3, 3, 3, 4, 4, 5, 6][random.usize(..8)];
        formula.add_clause(random_clause(random, variable_count, length)).unwrap();
    }
    for _ in 0..parities {
        let variables = (0..variable_count as Variable).filter(|_| random.usize(..variable_count) < length).collect();
        formula.parities.push(Parity { variables, odd: random.bool() });
    }
    formula
}

fn small_formula(random: &mut Rng) -> Formula {
    let count = random.usize(1..=13);
    let (clauses, parities, length) = (random.usize(..4 * count), random.usize(..count), random.usize(2..13));
    random_formula(random, count, clauses, parities, length)
}

fn satisfies(point: u128, clause: &[Literal]) -> bool {
    clause.iter().any(|&literal| (point >> (literal.abs() - 1) & 1 == 1) == (literal > 0))
}

fn holds(formula: &Formula, point: u128) -> bool {
    let sum = |parity: &Parity| parity.variables.iter().fold(0, |sum, variable| sum ^ point >> variable) & 1;
    formula.parities.iter().all(|parity| (sum(parity) == 1) == parity.odd)
        && formula.clauses().all(|clause| satisfies(point, clause))
}

fn by_plain_evaluation(formula: &Formula) -> Vec<u128> {
    (0..1 << formula.variable_count).filter(|&point| holds(formula, point)).collect()
}

fn model(solver: &Solver, formula: &Formula) -> u128 {
    (0..formula.variable_count as Variable).map(|variable| u128::from(solver.value(variable)) << variable).sum()
}

fn listed(formula: &Formula, targets: Option<&[Variable]>, seed: u64, intervals: Intervals) -> Vec<u128> {
    let mut solver = Solver::with_intervals(formula, seed, intervals).unwrap();
    let mut found = Vec::new();
    while solver.solve(&[], u64::MAX).unwrap() == Outcome::Satisfiable {
        found.push(model(&solver, formula));
        solver.block(targets).unwrap();
    }
    assert!(found.iter().all(|&point| holds(formula, point)), "{formula:?}");
    found.sort_unstable();
    found
}

#[test]
fn models_and_projections_are_those_of_plain_evaluation() {
    let mut random = Rng::with_seed(1);
    for round in 0..3000 {
        let formula = small_formula(&mut random);
        let (expected, intervals) = (by_plain_evaluation(&formula), [HURRIED, INTERVALS][round % 2]);
        assert_eq!(listed(&formula, None, random.u64(..3), intervals), expected, "{formula:?}");
        let mask = random.u128(..1 << formula.variable_count);
        let targets: Vec<Variable> = (0..16).filter(|variable| mask >> variable & 1 == 1).collect();
        let project = |points: &[u128]| points.iter().map(|point| point & mask).collect::<BTreeSet<_>>();
        let found = listed(&formula, Some(&targets), random.u64(..3), intervals);
        assert_eq!((found.len(), project(&found)), (project(&expected).len(), project(&expected)), "{formula:?}");
    }
}

#[test]
fn assumptions_and_added_clauses_under_a_small_budget() {
    let mut random = Rng::with_seed(2);
    for seed in 0..1500 {
        let formula = small_formula(&mut random);
        let mut remaining = by_plain_evaluation(&formula);
        let mut solver = Solver::with_intervals(&formula, seed, HURRIED).unwrap();
        for step in 0..8 {
            let assumptions = random_clause(&mut random, formula.variable_count, step % 4);
            let is_allowed = |point: u128| assumptions.iter().all(|&literal| satisfies(point, &[literal]));
            let mut outcomes = std::iter::repeat_with(|| solver.solve(&assumptions, 1).unwrap());
            if outcomes.find(|&outcome| outcome != Outcome::Undecided) == Some(Outcome::Satisfiable) {
                let point = model(&solver, &formula);
                assert!(remaining.contains(&point) && is_allowed(point), "{formula:?}");
            } else {
                assert!(!remaining.iter().any(|&point| is_allowed(point)), "{formula:?}");
            }
            if random.bool() {
                let clause = random_clause(&mut random, formula.variable_count, 1 + step % 3);
                solver.add_clause(&clause).unwrap();
                remaining.retain(|&point| satisfies(point, &clause));
            }
        }
    }
}

/// These are too large for plain evaluation, and have rows and columns past a word's end.
#[test]
fn matrices_agree_with_the_same_constraints_as_clauses() {
    let mut random = Rng::with_seed(3);
    let mut models = 0;
    for round in 0..60 {
        let count = [30, 40, 63, 64, 65][round % 5];
        let mut formula = random_formula(&mut random, count, 0, count * 3 / 5, 4);
        (0..2 * count).for_each(|_| formula.add_clause(random_clause(&mut random, count, 3)).unwrap());
        formula.parities.retain(|parity| parity.variables.len() > 1);
        let mut plain = formula.clone();
        plain.cut_parities().unwrap();
        let mut solver = Solver::new(&plain, 0).unwrap();
        let mut expected = BTreeSet::new();
        while solver.solve(&[], u64::MAX).unwrap() == Outcome::Satisfiable {
            expected.insert(model(&solver, &formula));
            solver.block(None).unwrap();
        }
        // Adding constraints to one another keeps the models, and makes the rows too long to be spelt out.
        for target in (0..round % 2 * 4 * count).map(|step| step % formula.parities.len()).collect::<Vec<_>>() {
            let source = formula.parities[(target + 1) % formula.parities.len()].clone();
            let parity = &mut formula.parities[target];
            let differs =
                |variable: &Variable| parity.variables.contains(variable) != source.variables.contains(variable);
            *parity =
                Parity { variables: (0..count as Variable).filter(differs).collect(), odd: parity.odd ^ source.odd };
        }
        models += expected.len();
        assert_eq!(listed(&formula, None, 1, [HURRIED, INTERVALS][round / 2 % 2]), Vec::from_iter(expected));
    }
    assert!(models > 100);
}

#[test]
fn a_linear_system_takes_no_conflict() {
    let mut random = Rng::with_seed(4);
    let formula = random_formula(&mut random, 128, 0, 110, 60);
    let mut solver = Solver::new(&formula, 0).unwrap();
    assert_eq!(solver.solve(&[], 1), Ok(Outcome::Satisfiable));
    assert!(holds(&formula, model(&solver, &formula)));
}

fn pigeons(holes: u32) -> Formula {
    let mut formula = Formula::new((holes * (holes + 1)) as usize);
    for pigeon in 0..=holes {
        formula.add_clause((0..holes).map(|hole| literal(pigeon * holes + hole, true))).unwrap();
        for (other, hole) in (0..pigeon * holes).map(|variable| (variable, variable % holes)) {
            formula.add_clause([literal(other, false), literal(pigeon * holes + hole, false)]).unwrap();
        }
    }
    formula
}

#[test]
fn effort_depends_on_the_seed_and_not_on_pauses() {
    let effort = |seed, budget| {
        let mut solver = Solver::new(&pigeons(7), seed).unwrap();
        while solver.solve(&[], budget).unwrap() == Outcome::Undecided {}
        assert_eq!(solver.solve(&[], 1), Ok(Outcome::Unsatisfiable));
        solver.effort()
    };
    assert_eq!(effort(1, 7), effort(1, u64::MAX));
    assert_ne!(effort(1, 7), effort(2, 7));
}

#[test]
fn an_interrupt_stops_the_search_and_loses_nothing() {
    let mut solver = Solver::new(&pigeons(5), 0).unwrap();
    assert_eq!(solver.solve(&[], 10), Ok(Outcome::Undecided));
    let control = Control::new(None);
    control.interrupt();
    assert_eq!(control.enter(|| solver.solve(&[], u64::MAX)), Err(Stop::Interrupted));
    assert_eq!(solver.solve(&[], u64::MAX), Ok(Outcome::Unsatisfiable));
}

#[test]
fn listing_many_models_keeps_few_clauses() {
    let targets: Vec<Variable> = (6..20).collect();
    for (variable_count, targets) in [(14, None), (20, Some(&targets[..]))] {
        let mut solver = Solver::new(&Formula::new(variable_count), 0).unwrap();
        let mut count = 0;
        while solver.solve(&[], u64::MAX).unwrap() == Outcome::Satisfiable {
            solver.block(targets).unwrap();
            count += 1;
            assert!(solver.arena.clauses().count() <= 14 * 14);
        }
        assert_eq!(count, 1 << 14);
    }
}

fn searched(job: Job, patience: f64) -> Result<Vec<Point>, Halt> {
    let mut found = Vec::new();
    let mut sink = |point: &Point| {
        found.push(point.clone());
        Ok(())
    };
    Cdcl.search(job, patience, &mut sink, &mut Counters::default())?;
    found.sort();
    Ok(found)
}

#[test]
fn systems_have_the_zeros_of_plain_evaluation() {
    let mut random = Rng::with_seed(5);
    for round in 0..2000 {
        let system = assorted(&mut random, round % 11);
        let expected = crate::solve::tests::by_plain_evaluation(&system).into_iter().collect::<BTreeSet<_>>();
        let job = Job { system: &system, targets: None, wanted: usize::MAX };
        assert_eq!(searched(job, f64::INFINITY), Ok(Vec::from_iter(expected.clone())), "{system:?}");
        let targets: Vec<Variable> = (0..system.variable_count as Variable).filter(|_| random.bool()).collect();
        let project = |point: &Point| targets.iter().map(|&target| point.get(target)).collect::<Vec<_>>();
        let found = searched(Job { targets: Some(&targets), ..job }, f64::INFINITY).unwrap();
        let mut projections: Vec<_> = found.iter().filter(|point| expected.contains(point)).map(project).collect();
        projections.sort();
        assert_eq!(projections, Vec::from_iter(expected.iter().map(project).collect::<BTreeSet<_>>()), "{system:?}");
    }
}

#[test]
fn a_cipher_gives_up_its_keys_only_with_enough_patience() {
    let (cipher, key, texts) = (Cipher { rounds: 3 }, 0xBEEF, [1, 700]);
    let job = Job { system: &cipher.attack(key, &texts), targets: None, wanted: usize::MAX };
    let fits = |&other: &u16| texts.iter().all(|&text| cipher.encrypt(other, text) == cipher.encrypt(key, text));
    let keys: BTreeSet<u16> = searched(job, 100.0).unwrap().iter().map(|point| point.words()[0] as u16).collect();
    assert_eq!(keys, (0..=u16::MAX).filter(fits).collect());
    assert!(matches!(searched(job, 1e-6), Err(Halt::Unsuited(_))));
}
