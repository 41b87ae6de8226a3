//! Every shape, held against plain evaluation and exhaustive search.

use fastrand::Rng;

use super::*;
use crate::solve::tests::by_plain_evaluation;
use crate::solve::tests::systems::{assorted, dense_quadratic, plant, random_point};

fn collect(search: impl FnOnce(&mut Sink, &mut Counters) -> Result<(), Halt>) -> Vec<Point> {
    let mut points = Vec::new();
    let mut keep = |point: &Point| Ok(control::push(&mut points, point.clone())?);
    search(&mut keep, &mut Counters::default()).unwrap();
    points.sort();
    points
}

fn by_engine(engine: &dyn Engine, system: &System) -> Vec<Point> {
    collect(|sink, counters| engine.run(Job { system, targets: None, wanted: usize::MAX }, sink, counters))
}

fn assert_shape_finds(system: &System, shape: Shape, expected: &[Point]) {
    for processor in [Processor::detect(), Processor::PORTABLE] {
        let found = collect(|sink, counters| {
            let mut run = Run { processor, wanted: usize::MAX, patience: f64::INFINITY, counters };
            run.sweep(&run.prepare(system, shape)?, sink)
        });
        assert_eq!(found, expected, "{shape:?} on {system:?}");
    }
}

fn planted(random: &mut Rng, variables: usize, equations: usize) -> (System, Point) {
    let (mut system, point) = (dense_quadratic(random, variables, equations), random_point(random, variables));
    plant(&mut system, &point);
    (system, point)
}

#[test]
fn any_shape_finds_all_solutions_of_small_systems() {
    let random = &mut Rng::with_seed(1);
    for round in 0..2000 {
        let (variables, equations) = (random.usize(1..=10), random.usize(..16));
        let system = if round % 2 == 0 { assorted(random, variables) } else { planted(random, variables, equations).0 };
        let kept = random.usize(..variables);
        let shape = Shape { degree: 2 + round % 3, kept, outer: variables - kept, rows: kept + random.usize(1..12) };
        assert_shape_finds(&system, shape, &by_plain_evaluation(&system));
    }
}

#[test]
fn the_walk_reaches_every_batch_of_every_chunk() {
    let random = &mut Rng::with_seed(2);
    for (degree, kept, outer) in [(2, 4, 20), (3, 6, 19), (4, 7, 15), (4, 2, 19), (3, 7, 12), (2, 3, 9)] {
        let system = planted(random, kept + outer, kept + outer - 7).0;
        let shape = Shape { degree, kept, outer, rows: kept + 8 };
        assert_shape_finds(&system, shape, &by_engine(&Enumerate(None), &system));
    }
}

#[test]
fn restrictions_add_up_to_the_whole() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..300 {
        let system = assorted(random, 7);
        let found = collect(|sink, counters| {
            let mut run = Run { processor: Processor::detect(), wanted: usize::MAX, patience: f64::INFINITY, counters };
            run.solve_each_restriction(&system, random.usize(3..7), sink)
        });
        assert_eq!(found, by_plain_evaluation(&system), "{system:?}");
    }
}

#[test]
fn the_chosen_shape_copes_with_repeated_and_higher_equations() {
    let random = &mut Rng::with_seed(4);
    for (equations, copies) in [(24, 1), (30, 1), (60, 1), (22, 6)] {
        let mut system = planted(random, 29, equations).0;
        system.equations = (0..copies).flat_map(|_| system.equations.clone()).collect();
        system.equations.push(Equation::sum_of([[0, 9, 28], [1, 2, 3]]));
        assert_eq!(by_engine(&Crossbred(None), &system), by_engine(&Enumerate(None), &system));
    }
}

#[test]
fn overdefined_systems_in_many_variables_are_solved() {
    let random = &mut Rng::with_seed(5);
    for (variables, equations) in [(40, 400), (66, 1600)] {
        let (system, point) = planted(random, variables, equations);
        assert_eq!(by_engine(&Crossbred(None), &system), [point]);
    }
}

#[test]
fn a_vanishing_linear_system_gets_a_search_of_its_own() {
    // With products alone, nothing is left of the linear system where the outer variables are zero.
    let mut system = dense_quadratic(&mut Rng::with_seed(6), 36, 300);
    for equation in &mut system.equations {
        *equation = Equation::sum_of(equation.monomials().filter(|monomial| monomial.len() == 2));
    }
    let mut expected: Vec<Point> = (0..=36).map(|one| Point::from_fn(36, |variable| variable == one)).collect();
    expected.sort();
    assert_eq!(by_engine(&Crossbred(None), &system), expected);
}

#[test]
fn an_underdefined_system_yields_a_solution_soon() {
    let system = dense_quadratic(&mut Rng::with_seed(7), 100, 26);
    let mut first = |point: &Point| if system.holds_at(point) { Err(Halt::Enough) } else { panic!("{point:?}") };
    let job = Job { system: &system, targets: None, wanted: 1 };
    assert_eq!(Crossbred(None).search(job, 5.0, &mut first, &mut Counters::default()), Err(Halt::Enough));
}
