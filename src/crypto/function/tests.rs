//! Each figure against its definition.

use fastrand::Rng;

use super::{BooleanFunction, Spectrum};
use crate::algebra::bits::BitMatrix;

fn parity(bits: usize) -> bool {
    bits.count_ones() % 2 == 1
}

fn sign(value: bool) -> i64 {
    if value { -1 } else { 1 }
}

/// Dense, sparse, symmetric and of low degree, since uniform functions have hardly any structure.
fn samples(most_variables: usize) -> Vec<BooleanFunction> {
    let mut random = Rng::with_seed(5);
    let mut found = Vec::new();
    for variables in (0..=most_variables).flat_map(|count| [count; 3]) {
        let mut mask = || random.usize(..1 << variables);
        let (forms, by_weight) = ([(); 5].map(|()| mask()), mask());
        let form = |which: usize, point: usize| parity(forms[which] & point);
        let quadratic = |point| form(0, point) & form(1, point) ^ form(2, point) & form(3, point) ^ form(4, point);
        let mut add = |value: &mut dyn FnMut(usize) -> bool| {
            found.push(BooleanFunction::from_fn(variables, value).unwrap());
        };
        add(&mut |_| random.bool());
        add(&mut |_| random.u8(..) < 16);
        add(&mut |point| by_weight >> point.count_ones() & 1 == 1);
        add(&mut |point| form(0, point));
        add(&mut |point| quadratic(point));
        add(&mut |point| form(0, point) & random.bool());
        add(&mut |point| form(0, point) ^ (point == forms[1]));
    }
    found
}

fn points(function: &BooleanFunction) -> std::ops::Range<usize> {
    0..function.point_count()
}

fn correlation(function: &BooleanFunction, mask: usize) -> i64 {
    points(function).map(|point| sign(function.get(point) ^ parity(point & mask))).sum()
}

#[test]
fn the_spectrum_and_its_figures() {
    for function in samples(7) {
        let (spectrum, size) = (Spectrum::of(&function).unwrap(), function.point_count() as i64);
        let walsh: Vec<i64> = points(&function).map(|mask| correlation(&function, mask)).collect();
        assert!(spectrum.values().iter().map(|&value| i64::from(value)).eq(walsh.iter().copied()));
        let distances = walsh.iter().flat_map(|value| [(size - value) / 2, (size + value) / 2]);
        assert_eq!(Some(spectrum.nonlinearity() as i64), distances.min());
        assert_eq!(spectrum.is_bent(), walsh.iter().all(|value| value * value == size));
        let levels: std::collections::BTreeSet<i64> = walsh.iter().map(|it| it.abs()).filter(|&it| it != 0).collect();
        assert_eq!(spectrum.is_plateaued(), levels.len() == 1);
        assert_eq!(function.is_balanced(), walsh[0] == 0);
    }
}

#[test]
fn a_spectrum_larger_than_the_cache() {
    let mut random = Rng::with_seed(1);
    let function = BooleanFunction::from_words(15, |_| random.u64(..)).unwrap();
    let spectrum = Spectrum::of(&function).unwrap();
    let autocorrelation = spectrum.autocorrelation().unwrap();
    for mask in (0..40).map(|_| random.usize(points(&function))) {
        assert_eq!(i64::from(spectrum.values()[mask]), correlation(&function, mask));
        assert_eq!(autocorrelation[mask], correlation(&function.derivative(mask).unwrap(), 0));
    }
}

#[test]
fn correlation_immunity_is_independence_of_any_few_inputs() {
    for function in samples(5) {
        let is_independent = |chosen: usize| {
            let ones_at = |fixed| points(&function).filter(|&it| it & chosen == fixed && function.get(it)).count();
            points(&function).all(|point| ones_at(point & chosen) == ones_at(0))
        };
        let least = points(&function).filter(|&chosen| !is_independent(chosen)).map(usize::count_ones).min();
        let order = least.map_or(function.variable_count(), |count| count as usize - 1);
        assert_eq!(Spectrum::of(&function).unwrap().correlation_immunity(), order);
    }
}

#[test]
fn derivatives_and_their_figures() {
    for function in samples(7) {
        let spectrum = Spectrum::of(&function).unwrap();
        let (autocorrelation, constraints) =
            (spectrum.autocorrelation().unwrap(), spectrum.structure_constraints().unwrap());
        let mut structures = 0;
        for direction in points(&function) {
            let change = |point| function.get(point) ^ function.get(point ^ direction);
            assert_eq!(function.derivative(direction).ok(), BooleanFunction::from_fn(function.variables, change).ok());
            assert_eq!(autocorrelation[direction], points(&function).map(change).map(sign).sum::<i64>());
            let is_structure = points(&function).all(|point| change(point) == change(0));
            assert_eq!(function.is_linear_structure(direction).unwrap(), is_structure);
            assert_eq!(constraints.iter().all(|mask| !parity(mask & direction)), is_structure);
            structures += usize::from(is_structure);
        }
        assert_eq!(structures << constraints.len(), function.point_count());
        assert_eq!(spectrum.sum_of_squares(), autocorrelation.iter().map(|value| (value * value) as u128).sum());
    }
}

#[test]
fn degree_symmetry_and_concatenation() {
    for function in samples(8) {
        let occurs = |&mask: &usize| parity_below(&function, mask);
        let degree = points(&function).filter(occurs).map(|mask| mask.count_ones() as usize).max();
        assert_eq!(function.degree().unwrap(), degree);
        let is_symmetric = points(&function).all(|it| function.get(it) == function.get((1 << it.count_ones()) - 1));
        assert_eq!(function.is_symmetric(), is_symmetric);
        let (joined, size) = (function.concatenation(&function.complement().unwrap()).unwrap(), function.point_count());
        assert!((0..2 * size).all(|point| joined.get(point) == function.get(point % size) ^ (point >= size)));
    }
}

fn parity_below(function: &BooleanFunction, mask: usize) -> bool {
    (0..=mask).filter(|&point| point & !mask == 0 && function.get(point)).count() % 2 == 1
}

fn annihilator_dimension(function: &BooleanFunction, degree: usize) -> usize {
    let monomials: Vec<usize> = points(function).filter(|mask| mask.count_ones() as usize <= degree).collect();
    let entry = |point: usize, column: usize| function.get(point) && monomials[column] & !point == 0;
    monomials.len() - BitMatrix::from_fn(function.point_count(), monomials.len(), entry).unwrap().rank().unwrap()
}

#[test]
fn annihilators_agree_with_the_whole_system() {
    for function in samples(9) {
        let (complement, mut immunity) = (function.complement().unwrap(), None);
        for degree in 0..=function.variables.div_ceil(2) {
            let dimension = annihilator_dimension(&function, degree);
            let found = function.annihilator_with_dimension(degree).unwrap();
            assert_eq!(found.as_ref().map_or(0, |it| it.1), dimension);
            assert_eq!(function.annihilator(degree).unwrap(), found.clone().map(|it| it.0));
            if let Some((annihilator, _)) = found {
                assert!(annihilator.degree().unwrap().is_some_and(|it| it <= degree));
                assert!(points(&function).all(|point| !(function.get(point) && annihilator.get(point))));
            }
            immunity = immunity.or((dimension + annihilator_dimension(&complement, degree) > 0).then_some(degree));
        }
        assert_eq!(function.algebraic_immunity().ok(), immunity);
    }
}
