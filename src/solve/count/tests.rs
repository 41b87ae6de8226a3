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
        for (table_variables, listed_bits) in [(18, 18.0), (0, 18.0), (0, f64::MIN), (4, 2.0)] {
            assert_eq!(Counter::new(table_variables, listed_bits).count(&system).unwrap(), expected, "{system:?}");
        }
        assert!(quadratic::count(&system).unwrap().is_none_or(|count| count == expected), "{system:?}");
    }
}

#[test]
fn strings_without_neighbouring_ones_are_counted_by_fibonacci_numbers() {
    let equations = (1..150).map(|variable| Equation::sum_of([[variable - 1, variable]])).collect();
    let (expected, _) = (0..150).fold((1u128, 2u128), |(current, next), _| (next, current + next));
    assert_eq!(count_zeros(&System { variable_count: 150, equations }).unwrap(), expected.into());
}
