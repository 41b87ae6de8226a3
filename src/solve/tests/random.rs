//! Random systems.

use fastrand::Rng;

use super::systems::{assorted, dense_quadratic, plant, random_point, shuffled, system};
use super::*;
use crate::solve::system::Equation;
use crate::solve::{check, few_zeros, simplify};

pub fn random_targets(random: &mut Rng, system: &System) -> Vec<Variable> {
    (0..system.variable_count as Variable).filter(|_| random.bool()).collect()
}

/// Asks for everything, for a few solutions, for a projection, and for a few of those.
fn assert_all_jobs(random: &mut Rng, system: &System, engines: &[Choice], all: &[Point]) {
    let targets = random_targets(random, system);
    let few = random.usize(1..20);
    for (targets, wanted) in [(None, usize::MAX), (None, few), (Some(&targets[..]), usize::MAX), (Some(&targets), few)]
    {
        engines.iter().for_each(|&engine| assert_solves(Job { system, targets, wanted }, engine, all));
    }
}

#[test]
fn engines_agree_with_plain_evaluation() {
    let mut random = Rng::with_seed(1);
    for round in 0..330 {
        let system = assorted(&mut random, round % 11);
        let engines = [PLANNER, ENUMERATE, PROPAGATE, PORTABLE_ENUMERATE, PORTABLE_PROPAGATE];
        assert_all_jobs(&mut random, &system, &engines, &by_plain_evaluation(&system));
    }
}

#[test]
fn every_named_engine_agrees_with_plain_evaluation() {
    let mut random = Rng::with_seed(9);
    for round in 0..2000 {
        let count = round % 9;
        let system =
            if round % 4 == 0 { dense_quadratic(&mut random, count, round % 11) } else { assorted(&mut random, count) };
        let (all, targets) = (by_plain_evaluation(&system), random_targets(&mut random, &system));
        let job = Job { targets: random.bool().then_some(&targets[..]), ..everything(&system) };
        for engine in crate::solve::ENGINES.map(Some).into_iter().chain([PLANNER]) {
            match engine.map(Engine::name) {
                // It forks, which is slow.
                Some("splr") if round % 20 != 1 => {}
                Some("crossbred") if system.degree() > 2 => {}
                _ => assert_solves(job, engine, &all),
            }
        }
    }
}

#[test]
fn engines_agree_with_plain_evaluation_across_blocks_and_batches() {
    let mut random = Rng::with_seed(2);
    for round in 0..20 {
        let count = 12 + round % 5;
        let mut system = dense_quadratic(&mut random, count, count - 9);
        if round % 2 == 0 {
            system.equations.extend(assorted(&mut random, count).equations);
        }
        let all = by_plain_evaluation(&system);
        for engine in [ENUMERATE, PROPAGATE, PORTABLE_ENUMERATE, PORTABLE_PROPAGATE] {
            assert_solves(everything(&system), engine, &all);
        }
    }
}

#[test]
fn simplifications_keep_the_solutions() {
    let mut random = Rng::with_seed(3);
    for round in 0..1100 {
        let system = assorted(&mut random, round % 11);
        let targets = random_targets(&mut random, &system);
        let job = Job { system: &system, targets: Some(&targets), wanted: usize::MAX };
        let all = by_plain_evaluation(&system);
        let reductions = [
            simplify::shorten(job).unwrap(),
            simplify::eliminate_linear(job, 1.0).unwrap(),
            simplify::eliminate_hidden(job, 1.0).unwrap(),
        ];
        for (smaller, extension) in reductions.into_iter().flatten() {
            let mut extended = Vec::new();
            let mut keep = |point: &Point| {
                extended.push(point.clone());
                Ok(())
            };
            by_plain_evaluation(&smaller).chunks(256).for_each(|points| extension.extend(points, &mut keep).unwrap());
            assert_eq!(sorted(extended), all, "{job:?}");
            let distinct = |is_counted: &dyn Fn(Variable) -> bool| {
                let project = |point: &Point| Point::from_fn(system.variable_count, |v| is_counted(v) && point.get(v));
                all.iter().map(project).collect::<BTreeSet<_>>().len()
            };
            let kept_targets = distinct(&|variable| job.is_target(variable) && extension.kept.contains(&variable));
            assert_eq!(kept_targets, distinct(&|variable| job.is_target(variable)), "{job:?}");
        }
    }
}

/// Small parts with known solutions, padded to `variable_count` by variables that the parts determine, and shuffled.
fn padded_parts(random: &mut Rng, variable_count: usize) -> (System, Vec<Point>) {
    let mut whole = System::default();
    let mut all = vec![Vec::new()];
    for _ in 0..3 {
        let count = random.usize(1..4);
        let mut part = assorted(random, count);
        let values = |point: &Point| (0..count as Variable).map(|v| point.get(v)).collect::<Vec<bool>>();
        let own: Vec<Vec<bool>> = by_plain_evaluation(&part).iter().map(values).collect();
        all = all.iter().flat_map(|left| own.iter().map(move |right| [&left[..], right].concat())).collect();
        part.equations.iter_mut().for_each(|equation| equation.renumber(|v| v + whole.variable_count as Variable));
        whole.equations.extend(part.equations);
        whole.variable_count += count;
    }
    let reach = random.u32(1..30);
    for new in whole.variable_count as Variable..variable_count as Variable {
        let [a, b, c] = [(); 3].map(|()| random.u32(new.saturating_sub(reach)..new));
        let terms = [vec![vec![a, b], vec![c], vec![]], vec![vec![a]], vec![vec![a], vec![b], vec![c]], vec![vec![]]];
        let terms = &terms[random.usize(..4)];
        for point in &mut all {
            point.push(terms.iter().filter(|term| term.iter().all(|&v| point[v as usize])).count() % 2 == 1);
        }
        let definition = Equation::sum_of(terms.iter().chain([&vec![new]]));
        // A multiple of the equation says nothing new, but keeps the variable from being a mere output.
        if random.bool() {
            whole.equations.push(Equation::sum_of(definition.monomials().map(|term| [term, &[c]].concat())));
        }
        whole.equations.push(definition);
    }
    whole.variable_count = variable_count;
    let (system, numbers) = shuffled(random, &whole);
    let rename = |values: &Vec<bool>| {
        let mut point = Point::zero(variable_count);
        numbers.iter().zip(values).for_each(|(&variable, &value)| point.set(variable, value));
        point
    };
    (system, all.iter().map(rename).collect())
}

#[test]
fn large_rings_are_solved() {
    let mut random = Rng::with_seed(4);
    for variable_count in [30, 63, 64, 65, 129].repeat(8).into_iter().chain([3000]) {
        let (system, all) = padded_parts(&mut random, variable_count);
        assert_all_jobs(&mut random, &system, &[PLANNER, PROPAGATE], &all);
    }
}

#[test]
fn the_planner_agrees_with_exhaustive_search() {
    let mut random = Rng::with_seed(5);
    for _ in 0..60 {
        let mut system = assorted(&mut random, 24);
        let point = random_point(&mut random, 24);
        while solutions(Job { wanted: 2000, ..everything(&system) }, PROPAGATE).len() == 2000 {
            system.equations.extend(assorted(&mut random, 24).equations.into_iter().take(4));
            plant(&mut system, &point);
        }
        assert_all_jobs(&mut random, &system, &[PLANNER], &solutions(everything(&system), ENUMERATE));
    }
}

#[test]
fn the_thread_count_changes_neither_solutions_nor_counters() {
    let mut random = Rng::with_seed(6);
    for (variable_count, engine, other) in [(28, ENUMERATE, PORTABLE_ENUMERATE), (22, PROPAGATE, ENUMERATE)] {
        let mut system = dense_quadratic(&mut random, variable_count, variable_count - 6);
        let point = random_point(&mut random, variable_count);
        plant(&mut system, &point);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let (points, report) = pool.install(|| try_solving(everything(&system), engine)).unwrap();
            (points, report.counters)
        });
        assert_eq!(one, three);
        assert!(one.0.contains(&point));
        assert_eq!(sorted(one.0), solutions(everything(&system), other));
    }
}

#[test]
fn few_zeros_are_all_the_zeros() {
    let mut random = Rng::with_seed(7);
    for round in 0..330 {
        let system = assorted(&mut random, round % 11);
        let all = by_plain_evaluation(&system);
        let Some(zeros) = few_zeros(&system, 12, 1.0).unwrap() else {
            assert!(all.len() > 12);
            continue;
        };
        assert_eq!(zeros.parts.iter().map(|part| part.points.len()).product::<usize>() << zeros.free.len(), all.len());
        for part in &zeros.parts {
            let own = |point: &Point| Point::from_fn(part.variables.len(), |i| point.get(part.variables[i as usize]));
            assert!(part.points.len() <= 12 && all.iter().all(|point| part.points.contains(&own(point))));
        }
    }
    assert!(few_zeros(&dense_quadratic(&mut random, 50, 50), 12, 1.0).unwrap().is_none());
}

#[test]
fn a_wrong_point_is_never_passed_on() {
    let x_is_one = system(1, [vec![vec![0], vec![]]]);
    let outcome = check::checked(&x_is_one, 1, |sink| sink(&Point::zero(1)), &mut |_| panic!("it was passed on"));
    assert!(matches!(outcome, Err(Halt::Failed(_))));
}
