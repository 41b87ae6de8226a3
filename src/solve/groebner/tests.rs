//! Every route against plain evaluation, and against the others.

use std::time::Duration;

use fastrand::Rng;

use super::completion::{Completion, Method};
use super::part::Part;
use super::zeros::ZeroSearch;
use super::*;
use crate::algebra::boolean::{BlockOrder, TermOrder, Variable};
use crate::control::{Control, Stop};
use crate::solve::engine::{Engine, Job};
use crate::solve::point::Point;

const ALGORITHMS: [Algorithm; 4] = [Algorithm::Automatic, Algorithm::Points, Algorithm::Buchberger, Algorithm::F4];

fn rings(count: usize) -> Vec<BooleanRing> {
    let blocks =
        |negated| TermOrder::Blocks(BlockOrder { ends: vec![count as Variable / 2, count as Variable], negated });
    let orders =
        [TermOrder::Lex, TermOrder::DegLex, TermOrder::DegNegLex, TermOrder::DegRevLex, blocks(false), blocks(true)];
    orders.into_iter().map(|order| BooleanRing::numbered("x", count, order)).collect()
}

fn basis(ring: &BooleanRing, generators: &[BooleanPolynomial], algorithm: Algorithm) -> Vec<BooleanPolynomial> {
    groebner_basis(ring, generators, algorithm, None, &mut Log::quiet(&mut Counters::default())).unwrap()
}

fn random_polynomial(rng: &mut Rng, ring: &BooleanRing, variables: &[Variable], terms: usize) -> BooleanPolynomial {
    let degree = rng.usize(1..=4);
    ring.polynomial((0..terms).map(|_| {
        let factors = rng.usize(0..=degree);
        rng.choose_multiple(variables.iter().copied(), factors)
    }))
}

/// Usually with a common zero, because most random systems have none.
fn random_system(rng: &mut Rng, ring: &BooleanRing, variables: &[Variable]) -> Vec<BooleanPolynomial> {
    let (planted, zero) = (rng.u8(..4) > 0, rng.usize(..));
    let (count, most_terms) = (rng.usize(..=variables.len() + 1), rng.usize(2..12));
    let equation = |_| {
        let terms = rng.usize(..=most_terms);
        let polynomial = random_polynomial(rng, ring, variables, terms);
        &polynomial + &ring.constant(planted && value_at(&polynomial, variables, zero))
    };
    (0..count).map(equation).collect()
}

fn value_at(polynomial: &BooleanPolynomial, variables: &[Variable], point: usize) -> bool {
    polynomial.evaluate(|variable| point >> variables.binary_search(&variable).unwrap() & 1 == 1)
}

fn zeros(system: &[BooleanPolynomial], variables: &[Variable]) -> Vec<usize> {
    (0..1 << variables.len()).filter(|&point| system.iter().all(|f| !value_at(f, variables, point))).collect()
}

/// The same zeros mean the same ideal, and as many standard monomials as zeros mean a Gröbner basis of it.
fn assert_is_reduced_basis(basis: &[BooleanPolynomial], system: &[BooleanPolynomial], variables: &[Variable]) {
    let expected = zeros(system, variables);
    assert_eq!(zeros(basis, variables), expected, "{system:?}");
    let mask = |element: &BooleanPolynomial| -> u64 {
        element.leading_monomial().unwrap().variables().map(|v| 1 << variables.binary_search(&v).unwrap()).sum()
    };
    let leads: Vec<u64> = basis.iter().map(mask).collect();
    let divisor_count = |monomial: u64| leads.iter().filter(|&lead| lead & !monomial == 0).count();
    let standard_count = (0..1 << variables.len()).filter(|&monomial| divisor_count(monomial) == 0).count();
    assert_eq!(standard_count, expected.len(), "{system:?}");
    for element in basis {
        assert_eq!(element.masks(variables).into_iter().map(divisor_count).sum::<usize>(), 1, "{system:?}");
    }
    assert!(basis.is_sorted_by(|left, right| left.compare(right).is_gt()));
}

#[test]
fn every_route_gives_the_reduced_basis() {
    let mut rng = Rng::with_seed(1);
    for ring in [2, 5, 9, 63, 64, 65, 150, 3000].into_iter().flat_map(rings) {
        for _ in 0..25 {
            let last = ring.variable_count() as Variable - 1;
            let count = rng.usize(..9);
            let mut variables = rng.choose_multiple(0..last, count);
            variables.push(last);
            variables.sort_unstable();
            let system = random_system(&mut rng, &ring, &variables);
            let [automatic, points, buchberger, f4] = ALGORITHMS.map(|algorithm| basis(&ring, &system, algorithm));
            assert_is_reduced_basis(&buchberger, &system, &variables);
            assert_eq!(points, buchberger, "{system:?}");
            assert_eq!(f4, buchberger, "{system:?}");
            assert_eq!(automatic, buchberger, "{system:?}");
        }
    }
}

#[test]
fn constants_are_their_own_basis() {
    for ring in rings(3) {
        let x = ring.variable(1);
        for algorithm in ALGORITHMS {
            assert_eq!(basis(&ring, &[], algorithm), []);
            assert_eq!(basis(&ring, &[ring.zero()], algorithm), []);
            assert_eq!(basis(&ring, &[x.clone(), ring.one()], algorithm), [ring.one()]);
            assert_eq!(basis(&ring, &[ring.variable(0), x.clone(), &x + &ring.one()], algorithm), [ring.one()]);
        }
    }
}

#[test]
fn many_leading_monomials_take_several_batches() {
    let mut rng = Rng::with_seed(2);
    let variables: Vec<Variable> = (0..13).collect();
    for ring in &rings(13)[..2] {
        let mut table = vec![u64::MAX; 1 << 7];
        (0..900).for_each(|_| table[rng.usize(..1 << 7)] &= !(1 << rng.u32(..64)));
        let system = [ring.polynomial_from_truth_table(&variables, table.clone()).unwrap()];
        let basis = basis(ring, &system, Algorithm::Points);
        let mut failures = vec![0; table.len()];
        for element in &basis {
            failures.iter_mut().zip(element.truth_table(&variables).unwrap()).for_each(|(all, one)| *all |= one);
        }
        assert_eq!(failures, table);
        assert!(basis.len() > bits::LANE_COUNT || *ring.order() == TermOrder::Lex);
    }
}

/// Each variable is a function of two later ones, but for the last three.
fn circuit(rng: &mut Rng, ring: &BooleanRing) -> Vec<BooleanPolynomial> {
    let count = ring.variable_count() as Variable;
    let gate = |output: Variable| {
        let other = rng.u32(count - 3..count);
        ring.polynomial([vec![output], vec![output + 1], vec![other, rng.u32(output + 1..count)], vec![]])
    };
    (0..count - 3).map(gate).collect()
}

#[test]
fn few_zeros_in_many_variables() {
    let mut rng = Rng::with_seed(3);
    for count in [63, 64, 65, 2000] {
        for ring in &rings(count)[..3] {
            let system = circuit(&mut rng, ring);
            let interpolated = basis(ring, &system, Algorithm::Points);
            assert!(remainders(ring, &system, &interpolated).unwrap().iter().all(BooleanPolynomial::is_zero));
            assert_eq!(basis(ring, &system, Algorithm::Automatic), interpolated);
            if count < 100 || *ring.order() == TermOrder::Lex {
                assert_eq!(basis(ring, &system, Algorithm::Buchberger), interpolated);
            }
        }
    }
}

#[test]
fn independent_parts_do_not_multiply() {
    for ring in rings(900) {
        let part = |first| ring.polynomial([vec![first, first + 1], vec![first + 2]]);
        let system: Vec<_> = (0..300).map(|index| part(3 * index)).collect();
        let mut counters = Counters::default();
        let interpolated =
            groebner_basis(&ring, &system, Algorithm::Points, None, &mut Log::quiet(&mut counters)).unwrap();
        assert_eq!(counters.iter().collect::<Vec<_>>(), [("zeros interpolated", 4 * 300)]);
        assert_eq!(interpolated, basis(&ring, &system, Algorithm::Buchberger));
    }
}

#[test]
fn many_zeros_are_left_to_buchberger() {
    for ring in rings(60) {
        let system: Vec<_> = (0..59).map(|first| ring.monomial([first, first + 1])).collect();
        let mut found = basis(&ring, &system, Algorithm::Automatic);
        found.sort_by_key(BooleanPolynomial::variables);
        assert_eq!(found, system);
    }
}

#[test]
fn too_many_zeros_are_refused_by_the_route_through_them() {
    let ring = &rings(30)[1];
    let system = [ring.polynomial((0..30).map(|variable| [variable]))];
    let outcome = groebner_basis(ring, &system, Algorithm::Points, None, &mut Log::quiet(&mut Counters::default()));
    assert!(matches!(outcome, Err(Halt::Unsuited(_))), "{outcome:?}");
}

#[test]
fn zeros_from_the_background_give_the_same_basis() {
    for ring in rings(40) {
        let system = circuit(&mut Rng::with_seed(7), &ring);
        let parts = Part::split(&ring, &system);
        let mut search = ZeroSearch::new(&parts[0]);
        search.start_background(1 << 12);
        let mut found = search.hear(Duration::from_secs(600), 1e3, &mut Counters::default()).unwrap().unwrap();
        found.sort_by(|left, right| right.compare(left));
        assert_eq!(found, basis(&ring, &system, Algorithm::Buchberger));
    }
}

#[test]
fn a_completion_goes_on_after_a_pause() {
    let mut rng = Rng::with_seed(4);
    let variables: Vec<Variable> = (0..11).collect();
    for (ring, method) in
        rings(11).into_iter().flat_map(|ring| [(ring.clone(), Method::Buchberger), (ring, Method::F4)])
    {
        let system: Vec<_> = (0..5).map(|_| random_polynomial(&mut rng, &ring, &variables, 40)).collect();
        let mut completion = Completion::new(&ring, ring.order(), method, &system).unwrap();
        let mut pauses = 0;
        let mut found = loop {
            let mut strides = 0..pauses * pauses;
            match completion
                .run(&mut |_| strides.next().map(drop).ok_or(Halt::Enough), &mut Log::quiet(&mut Counters::default()))
            {
                Ok(found) => break found,
                Err(_) => pauses += 1,
            }
        };
        assert!(pauses > 0);
        found.sort_by(|left, right| right.compare(left));
        assert_eq!(found, basis(&ring, &system, Algorithm::Points));
    }
}

#[test]
fn normal_forms_are_standard_and_agree_on_the_zeros() {
    let mut rng = Rng::with_seed(5);
    let variables: Vec<Variable> = (0..6).collect();
    for ring in rings(6).iter().cycle().take(30) {
        let basis = basis(ring, &random_system(&mut rng, ring, &variables), Algorithm::Automatic);
        let zeros = zeros(&basis, &variables);
        let dividends: Vec<_> = (0..300).map(|_| random_polynomial(&mut rng, ring, &variables, 6)).collect();
        for (dividend, remainder) in dividends.iter().zip(remainders(ring, &dividends, &basis).unwrap()) {
            assert!(zeros.iter().all(|&zero| !value_at(&(dividend + &remainder), &variables, zero)));
            for lead in basis.iter().filter_map(BooleanPolynomial::leading_monomial) {
                assert!(!remainder.monomials().any(|term| lead.variables().all(|v| term.variables().any(|w| v == w))));
            }
        }
    }
}

#[test]
fn substituting_definitions_agrees_with_division() {
    let mut rng = Rng::with_seed(11);
    let variables: Vec<Variable> = (0..9).collect();
    let mut substituted = 0;
    for ring in rings(9).iter().cycle().take(300) {
        // Now and then a definition is repeated, or rests on another.
        let free = &variables[rng.usize(2..5)..];
        let definition = |_| {
            let (defined, terms) = (rng.u32(..4), rng.usize(..4));
            &ring.monomial([defined]) + &random_polynomial(&mut rng, ring, free, terms)
        };
        let divisors: Vec<_> = (0..3).map(definition).collect();
        let dividends = [random_polynomial(&mut rng, ring, &variables, 12)];
        substituted += usize::from(Definitions::new(ring, &divisors).is_some());
        assert_eq!(remainders(ring, &dividends, &divisors), divide(ring, &dividends, &divisors));
    }
    assert!((10..290).contains(&substituted), "{substituted}");
}

#[test]
fn an_interrupt_is_no_basis() {
    let ring = &rings(40)[0];
    let system = circuit(&mut Rng::with_seed(6), ring);
    let control = Control::new(None);
    control.interrupt();
    for algorithm in ALGORITHMS {
        let outcome =
            control.enter(|| groebner_basis(ring, &system, algorithm, None, &mut Log::quiet(&mut Counters::default())));
        assert_eq!(outcome, Err(Halt::Stopped(Stop::Interrupted)));
    }
}

/// Dense quadratics that vanish at the origin.
fn quadratics(rng: &mut Rng, ring: &BooleanRing, count: usize) -> Vec<BooleanPolynomial> {
    let variables = ring.variable_count() as Variable;
    let monomials = || (0..variables).flat_map(|last| (0..=last).map(move |first| [first, last]));
    (0..count).map(|_| ring.polynomial(monomials().filter(|_| rng.bool()))).collect()
}

#[test]
fn f4_alone_gives_the_reduced_basis_in_every_order() {
    let mut rng = Rng::with_seed(8);
    let variables: Vec<Variable> = (0..7).collect();
    for ring in rings(7).iter().cycle().take(2000) {
        let system = random_system(&mut rng, ring, &variables);
        let mut completion = Completion::new(ring, ring.order(), Method::F4, &system).unwrap();
        let mut found = completion.run(&mut |_| Ok(()), &mut Log::quiet(&mut Counters::default())).unwrap();
        found.sort_by(|left, right| right.compare(left));
        assert_is_reduced_basis(&found, &system, &variables);
    }
}

#[test]
fn f4_agrees_with_interpolation_where_rounds_end_early() {
    let mut rng = Rng::with_seed(9);
    for (ring, count) in rings(14).iter().zip([12, 9, 14, 20, 28, 13]) {
        let system = quadratics(&mut rng, ring, count);
        assert_eq!(basis(ring, &system, Algorithm::F4), basis(ring, &system, Algorithm::Points));
    }
}

#[test]
fn a_degree_bound_keeps_the_ideal() {
    let mut rng = Rng::with_seed(10);
    let variables: Vec<Variable> = (0..7).collect();
    let mut partial_count = 0;
    for ring in rings(7).iter().cycle().take(300) {
        let system = random_system(&mut rng, ring, &variables);
        let bounded = |bound| {
            groebner_basis(ring, &system, Algorithm::F4, Some(bound), &mut Log::quiet(&mut Counters::default()))
                .unwrap()
        };
        let (partial, whole) = (bounded(rng.usize(1..4)), basis(ring, &system, Algorithm::Points));
        assert_eq!(zeros(&partial, &variables), zeros(&system, &variables), "{system:?}");
        assert_eq!(bounded(20), whole);
        partial_count += usize::from(partial != whole);
    }
    assert!(partial_count > 0);
}

#[test]
fn the_solving_degree_falls_as_equations_are_added() {
    let ring = &rings(16)[0];
    let system = |count| Part::whole(ring, &quadratics(&mut Rng::with_seed(11), ring, count)).system;
    assert_eq!([20, 60, 150].map(|count| solving_degree(&system(count), u64::MAX).unwrap()), [4, 3, 2].map(Some));
    assert_eq!(solving_degree(&system(20), 100_000), Ok(None));
}

#[test]
fn the_engine_lists_each_zero_or_each_projection_once() {
    let mut rng = Rng::with_seed(12);
    let ring = &rings(6)[0];
    for round in 0..600 {
        let generators = random_system(&mut rng, ring, &[0, 1, 2, 3, 4, 5]);
        let Part { system, variables, .. } = Part::whole(ring, &generators);
        let targets: Vec<Variable> =
            (0..variables.len() as Variable).filter(|_| round % 2 == 0 || rng.bool()).collect();
        let mask: usize = targets.iter().map(|target| 1 << target).sum();
        let mut found = Vec::new();
        let job = Job { system: &system, targets: (round % 2 == 1).then_some(&targets), wanted: usize::MAX };
        let mut sink = |point: &Point| {
            assert!(system.holds_at(point));
            found.push(point.words().first().map_or(0, |&word| word as usize & mask));
            Ok(())
        };
        GroebnerEngine.run(job, &mut sink, &mut Counters::default()).unwrap();
        let expected: std::collections::BTreeSet<_> =
            zeros(&generators, &variables).iter().map(|zero| zero & mask).collect();
        found.sort_unstable();
        assert_eq!(found, Vec::from_iter(expected), "{generators:?}");
    }
}
