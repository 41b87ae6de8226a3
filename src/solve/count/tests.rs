use super::*;
use crate::solve::point::Point;

#[test]
fn every_method_agrees_with_trying_all_points() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..400 {
        let (variable_count, degree) = (random.usize(1..=10), random.usize(1..=3));
        let (equation_count, most_terms) = (random.usize(..7), random.usize(2..14));
        let equation = |_| {
            let terms = random.usize(..most_terms);
            let monomial = |_| (0..random.usize(..=degree)).map(|_| random.u32(..variable_count as u32)).collect();
            Equation::sum_of((0..terms).map(monomial).collect::<Vec<Vec<_>>>())
        };
        let system = System { variable_count, equations: (0..equation_count).map(equation).collect() };
        let holds = |&bits: &u32| system.holds_at(&Point::from_fn(variable_count, |it| bits >> it & 1 == 1));
        let expected = UBig::from((0..1 << variable_count).filter(holds).count());
        for (tabled, listed, swept) in
            [(18, 18.0, 0.0), (0, 18.0, 0.0), (0, f64::MIN, 0.0), (4, 2.0, 0.0), (0, 2.0, 40.0)]
        {
            assert_eq!(Counter::new(tabled, listed, swept).count(&system).unwrap(), expected, "{system:?}");
        }
        assert_eq!(Sweep::plan(&system).unwrap().unwrap().count(&system).unwrap(), expected, "{system:?}");
        assert!(quadratic::count(&system).unwrap().is_none_or(|count| count == expected), "{system:?}");
    }
}

#[test]
fn strings_without_neighbouring_ones_are_counted_by_fibonacci_numbers() {
    let equations = (1..150).map(|variable| Equation::sum_of([[variable - 1, variable]])).collect();
    let (expected, _) = (0..150).fold((1u128, 2u128), |(current, next), _| (next, current + next));
    assert_eq!(count_zeros(&System { variable_count: 150, equations }).unwrap(), expected.into());
}

#[test]
fn a_chain_is_swept_in_linear_work_however_it_is_numbered() {
    let mut names: Vec<Variable> = (0..60).collect();
    fastrand::Rng::with_seed(3).shuffle(&mut names);
    let system =
        System { variable_count: 60, equations: names.windows(2).map(|pair| Equation::sum_of([pair])).collect() };
    assert!(Sweep::plan(&system).unwrap().unwrap().work <= 120.0);
    assert_eq!(count_zeros(&system).unwrap(), 4_052_739_537_881u64.into());
}

#[test]
fn a_grid_has_its_known_number_of_independent_sets() {
    let across = (0..100).filter(|cell| cell % 10 < 9).map(|cell| [cell, cell + 1]);
    let equations = across.chain((0..90).map(|cell| [cell, cell + 10])).map(|pair| Equation::sum_of([pair])).collect();
    assert_eq!(count_zeros(&System { variable_count: 100, equations }).unwrap(), 2_030_049_051_145_980_050u64.into());
}
