//! Systems whose structure the planner and the engines have to find.

use fastrand::Rng;

use super::systems::{Cipher, dense_quadratic, plant, power_chain, random_point, shuffled, system};
use super::*;
use crate::control::{Control, Stop};
use crate::solve::system::Equation;

fn guessed(report: &Report) -> Option<u64> {
    report.counters.iter().find_map(|(name, count)| (name == "guessed_variables").then_some(count))
}

#[test]
fn one_byte_is_guessed_in_a_chain_of_powers() {
    let (system, _) = shuffled(&mut Rng::with_seed(1), &power_chain(254));
    let (points, report) = try_solving(everything(&system), PLANNER).unwrap();
    assert_eq!(points.iter().collect::<BTreeSet<_>>().len(), 256);
    assert_eq!((report.engine, guessed(&report)), ("propagate", Some(8)));
}

#[test]
fn every_key_of_a_small_cipher_is_found() {
    let cipher = Cipher { rounds: 5 };
    for (key, texts) in [(0xBEEF, &[0x1234, 0xA5C3][..]), (0x0420, &[0x7777])] {
        let (system, numbers) = shuffled(&mut Rng::with_seed(2), &cipher.attack(key, texts));
        let (points, report) = try_solving(everything(&system), PLANNER).unwrap();
        let key_in = |point: &Point| (0..16).map(|bit| u16::from(point.get(numbers[bit])) << bit).sum();
        let fits = |&other: &u16| texts.iter().all(|&text| cipher.encrypt(other, text) == cipher.encrypt(key, text));
        assert_eq!(points.iter().map(key_in).collect::<BTreeSet<u16>>(), (0..=u16::MAX).filter(fits).collect());
        assert!(report.engine == "propagate" && guessed(&report) <= Some(16), "{report:?}");
    }
}

#[test]
fn many_texts_need_no_more_guesses_than_the_key_has_bits() {
    let texts: Vec<u16> = (1..=24).map(|text| 2719 * text).collect();
    let system = Cipher { rounds: 6 }.attack(0xBEEF, &texts);
    let (points, report) = try_solving(everything(&system), PLANNER).unwrap();
    assert_eq!(points.len(), 1);
    assert!(report.engine == "propagate" && guessed(&report) <= Some(16), "{report:?}");
}

#[test]
fn half_of_a_bilinear_system_is_solved_for() {
    let mut random = Rng::with_seed(3);
    let products = (0..10).flat_map(|x| (10..70).map(move |y| vec![x, y])).chain((10..70).map(|y| vec![y]));
    let mut system = system(70, (0..70).map(|_| products.clone().filter(|_| random.bool()).collect()));
    let point = random_point(&mut random, 70);
    plant(&mut system, &point);
    let (points, report) = try_solving(everything(&system), PLANNER).unwrap();
    assert!(points.contains(&point));
    assert_eq!(guessed(&report), Some(10));
}

#[test]
fn linear_equations_are_eliminated() {
    let mut random = Rng::with_seed(4);
    for (variable_count, quadratics) in [(300, 0), (70, 16)] {
        let mut mixed = dense_quadratic(&mut random, variable_count, quadratics);
        let terms = (0..variable_count as Variable).map(|variable| vec![variable]);
        let linear = (quadratics..variable_count).map(|_| terms.clone().filter(|_| random.bool()).collect());
        mixed.equations.extend(system(variable_count, linear).equations);
        let point = random_point(&mut random, variable_count);
        plant(&mut mixed, &point);
        let (points, report) = try_solving(everything(&mixed), PLANNER).unwrap();
        assert!(points.contains(&point));
        assert_eq!(report.engine, if quadratics == 0 { "simplify" } else { "enumerate" });
    }
}

#[test]
fn clause_learning_takes_what_no_search_can() {
    let mut random = Rng::with_seed(8);
    let mut clause = |_| {
        let [a, b, c] = [(); 3].map(|()| random.u32(..300));
        // Not all of a, b and c are equal.
        vec![vec![a, b], vec![a, c], vec![b, c], vec![a], vec![b], vec![c], vec![]]
    };
    let system = system(300, (0..500).map(&mut clause));
    let (points, report) = try_solving(Job { wanted: 2, ..everything(&system) }, PLANNER).unwrap();
    assert_eq!((points.len(), report.engine), (2, "cdcl"));
}

#[test]
fn lists_too_long_for_memory_are_refused() {
    let free = system(60, [vec![vec![0]]]);
    let parts = system(90, (0..45).map(|part| vec![vec![2 * part, 2 * part + 1]]));
    let connected = system(100, (0..99).map(|link| vec![vec![link, link + 1]]));
    // The budget is for the whole process, so it has to be large. Large solutions make up for that.
    let (budget, bytes_per_solution) = (1 << 40, 1 << 28);
    for mut system in [free, parts, connected] {
        let count = |system: &System| {
            let request = Request { job: everything(system), engine: PLANNER, bytes_per_solution };
            let mut count = 0;
            let mut sink = |_: &Point| {
                count += 1;
                Ok(())
            };
            Control::new(Some(budget)).enter(|| solve(&request, &mut Report::default(), &mut sink)).map(|()| count)
        };
        assert_eq!(count(&system), Err(Halt::Stopped(Stop::OutOfMemory(budget))));
        assert_eq!(solutions(Job { wanted: 1000, ..everything(&system) }, PLANNER).len(), 1000);
        let mut impossible = dense_quadratic(&mut Rng::with_seed(5), 20, 40);
        plant(&mut impossible, &Point::zero(20));
        impossible.equations.push(Equation::sum_of([&[0, 1][..], &[2], &[]]));
        impossible.equations.iter_mut().for_each(|e| e.renumber(|v| v + system.variable_count as Variable));
        system.equations.extend(impossible.equations);
        system.variable_count += 20;
        assert_eq!(count(&system), Ok(0));
    }
}

#[test]
fn exhaustive_search_takes_64_variables_and_no_more() {
    let mut random = Rng::with_seed(6);
    for variable_count in [63, 64] {
        let system = dense_quadratic(&mut random, variable_count, 18);
        assert_eq!(solutions(Job { wanted: 3, ..everything(&system) }, ENUMERATE).len(), 3);
    }
    let outcome = try_solving(everything(&dense_quadratic(&mut random, 65, 18)), ENUMERATE);
    assert!(matches!(outcome, Err(Halt::Unsuited(_))));
}

#[test]
fn an_interrupt_ends_an_endless_search() {
    let system = dense_quadratic(&mut Rng::with_seed(7), 60, 12);
    for engine in [ENUMERATE, PROPAGATE] {
        let control = Control::new(None);
        let mut sink = |_: &Point| {
            control.interrupt();
            Ok(())
        };
        let request = Request { job: everything(&system), engine, bytes_per_solution: 0 };
        assert_eq!(control.enter(|| solve(&request, &mut Report::default(), &mut sink)), Err(Stop::Interrupted.into()));
    }
}
