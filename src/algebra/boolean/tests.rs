//! Every operation against a twin that keeps a polynomial as a set of sets.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::control::{Control, Stop};

/// On both sides of each change of packing.
const RING_SIZES: [usize; 12] = [3, 63, 64, 65, 128, 129, 192, 193, 320, 321, 5000, 262_144];

#[derive(Clone, Debug, Default, PartialEq)]
struct Twin(BTreeSet<BTreeSet<Variable>>);

impl Twin {
    fn sum(terms: impl IntoIterator<Item = BTreeSet<Variable>>) -> Twin {
        let mut sum = BTreeSet::new();
        for term in terms {
            if !sum.remove(&term) {
                sum.insert(term);
            }
        }
        Twin(sum)
    }

    fn of(polynomial: &BooleanPolynomial) -> Twin {
        Twin(polynomial.monomials().map(|monomial| monomial.variables().collect()).collect())
    }

    fn plus(&self, other: &Twin) -> Twin {
        Twin(&self.0 ^ &other.0)
    }

    fn times(&self, other: &Twin) -> Twin {
        Twin::sum(self.0.iter().flat_map(|left| other.0.iter().map(move |right| left | right)))
    }

    /// Also holds the polynomial to the one representation that its terms have.
    #[track_caller]
    fn assert_is(&self, polynomial: &BooleanPolynomial) {
        assert_eq!(*self, Twin::of(polynomial));
        assert_eq!(*polynomial, polynomial.ring().polynomial(self.0.clone()));
        assert_eq!(polynomial.term_count(), self.0.len());
        assert_eq!(polynomial.degree(), self.0.iter().map(BTreeSet::len).max().unwrap_or(0));
        let variables: BTreeSet<_> = self.0.iter().flatten().copied().collect();
        assert_eq!(polynomial.variables(), Vec::from_iter(variables));
    }
}

/// Draws polynomials in some of a ring's variables.
struct Source {
    ring: BooleanRing,
    pool: Vec<Variable>,
    degree: usize,
    random: Rng,
}

impl Source {
    fn draw(&mut self, most_terms: usize) -> BooleanPolynomial {
        let Source { ring, pool, degree, random } = self;
        let count = random.usize(..=most_terms);
        let mut term = || (0..random.usize(..=*degree)).map(|_| pool[random.usize(..pool.len())]).collect::<Vec<_>>();
        let terms: Vec<_> = (0..count).map(|_| term()).collect();
        let polynomial = ring.polynomial(terms.clone());
        Twin::sum(terms.into_iter().map(BTreeSet::from_iter)).assert_is(&polynomial);
        polynomial
    }
}

/// Few variables call for the dense methods, many for the sparse ones, and high degrees for lists.
fn for_each_source(mut test: impl FnMut(&mut Source)) {
    let mut random = Rng::with_seed(2017);
    for size in RING_SIZES {
        let ring = BooleanRing::numbered("x", size, TermOrder::Lex);
        for (pool_size, degree) in [(4, 3), (9, 12), (16, 4), (40, 2), (40, 9), (150, 4), (2000, 3), (2000, 14)] {
            let ends = [0, size as Variable - 1];
            let pool: BTreeSet<_> = (2..pool_size).map(|_| random.u32(..size as Variable)).chain(ends).collect();
            test(&mut Source { ring: ring.clone(), pool: Vec::from_iter(pool), degree, random: random.fork() });
        }
    }
}

#[test]
fn sums_match_the_twin() {
    for_each_source(|source| {
        let parts = [3, 200, 40, 40, 5].map(|terms| source.draw(terms));
        let mut total = Twin::default();
        for (count, part) in parts.iter().enumerate() {
            total.assert_is(&source.ring.sum(&parts[..count]).unwrap());
            total = total.plus(&Twin::of(part));
            Twin::of(part).plus(&Twin::of(&parts[1])).assert_is(&(part + &parts[1]));
        }
        for term in Twin::of(&(&parts[2] + &parts[3])).0 {
            assert_eq!(parts[2].has_term(&Vec::from_iter(term.clone())), Twin::of(&parts[2]).0.contains(&term));
        }
        Twin(parts.iter().flat_map(|part| Twin::of(part).0).collect()).assert_is(&source.ring.union(&parts).unwrap());
        assert_eq!(&(&parts[0] + &parts[1]) + &parts[1], parts[0]);
    });
}

#[test]
fn sums_in_place_match_the_twin() {
    let mut changed = 0;
    for_each_source(|source| {
        let (mut total, terms) = (source.draw(20), [2, 6, 1].map(|terms| source.draw(terms)));
        for term in terms.iter().chain(&terms) {
            let (before, expected) = (Twin::of(&total), Twin::of(&total).plus(&Twin::of(term)));
            total.degree();
            assert!(!total.clone().add_in_place(term));
            let is_done = total.add_in_place(term);
            if is_done { expected } else { before }.assert_is(&total);
            assert_eq!(total.degree(), total.monomials().map(|it| it.degree()).max().unwrap_or(0));
            changed += usize::from(is_done);
        }
    });
    assert!(changed > 20);
}

#[test]
fn products_match_the_twin() {
    for_each_source(|source| {
        let pairs = [(4, 4), (1, 300), (60, 60)].map(|(left, right)| (source.draw(left), source.draw(right)));
        let mut total = Twin::default();
        for (left, right) in &pairs {
            let product = Twin::of(left).times(&Twin::of(right));
            product.assert_is(&left.multiply(right).unwrap());
            total = total.plus(&product);
        }
        total.assert_is(&source.ring.sum_of_products(pairs.iter().map(|(left, right)| (left, right))).unwrap());
    });
}

#[test]
fn products_by_ranks_match_the_twin() {
    let mut random = Rng::with_seed(31);
    for (size, pool_size, degree) in [(40, 40, 2), (70, 34, 3), (190, 36, 2), (320, 32, 4), (999, 33, 2)] {
        let ring = BooleanRing::numbered("x", size, TermOrder::Lex);
        let pool = (0..pool_size).map(|index| index * size as Variable / pool_size).collect();
        let mut source = Source { ring, pool, degree, random: random.fork() };
        for _ in 0..4 {
            let (left, right) = (source.draw(150), source.draw(500));
            Twin::of(&left).times(&Twin::of(&right)).assert_is(&left.multiply(&right).unwrap());
        }
    }
}

#[test]
fn the_ring_laws_hold() {
    for_each_source(|source| {
        let [f, g, h] = [25, 25, 12].map(|terms| source.draw(terms));
        let times = |left: &BooleanPolynomial, right| left.multiply(right).unwrap();
        let (sum, product, complement) = (&g + &h, times(&g, &h), &f + &source.ring.one());
        assert_eq!(times(&f, &g), times(&g, &f));
        assert_eq!(times(&times(&f, &g), &h), times(&f, &product));
        assert_eq!(times(&f, &sum), &times(&f, &g) + &times(&f, &h));
        assert!(times(&f, &complement).is_zero());
    });
}

#[test]
fn a_product_of_more_terms_than_one_batch_is_whole() {
    let ring = BooleanRing::numbered("x", 1000, TermOrder::Lex);
    let linear = |variables: std::ops::Range<Variable>| ring.polynomial(variables.map(|variable| [variable]));
    let (left, right) = (linear(0..400), linear(200..600));
    Twin::of(&left).times(&Twin::of(&right)).assert_is(&left.multiply(&right).unwrap());
}

#[test]
fn substitution_matches_the_twin() {
    let other = BooleanRing::numbered("y", 2, TermOrder::Lex);
    for_each_source(|source| {
        let polynomial = source.draw(20);
        let variables = polynomial.variables();
        let image = |&variable| if source.random.bool() { source.draw(3) } else { source.ring.variable(variable) };
        let images: Vec<_> = variables.iter().map(image).collect();
        let image = |variable| images[variables.binary_search(&variable).unwrap()].clone();
        let expected = Twin::of(&polynomial).0.iter().fold(Twin::default(), |sum, term| {
            let one = Twin::sum([BTreeSet::new()]);
            sum.plus(&term.iter().fold(one, |product, &variable| product.times(&Twin::of(&image(variable)))))
        });
        expected.assert_is(&polynomial.substitute(&source.ring, image).unwrap());
        let folded = Twin::of(&polynomial).0.into_iter().map(|term| term.iter().map(|v| v % 2).collect());
        Twin::sum(folded).assert_is(&polynomial.rename(&other, |variable| variable % 2));
    });
}

#[test]
fn truth_tables_hold_the_values_and_give_the_polynomial_back() {
    for_each_source(|source| {
        source.random.shuffle(&mut source.pool);
        source.pool.truncate(19);
        let (polynomial, variables) = (source.draw(600), &source.pool);
        let table = polynomial.truth_table(variables).unwrap();
        for point in (0..20).map(|_| source.random.usize(..1 << variables.len())) {
            let value_of = |variable| point >> variables.iter().position(|&v| v == variable).unwrap() & 1 == 1;
            assert_eq!(table[point / 64] >> (point % 64) & 1 == 1, polynomial.evaluate(value_of));
        }
        assert_eq!(source.ring.polynomial_from_truth_table(variables, table).unwrap(), polynomial);
        assert_eq!(source.ring.polynomial_from_masks(variables, &polynomial.masks(variables)), polynomial);
    });
}

#[test]
fn terms_print_in_the_order_of_the_ring() {
    let blocks = |negated| TermOrder::Blocks(BlockOrder { ends: vec![2, 4], negated });
    for (order, expected) in [
        (TermOrder::Lex, "a*d + a + b*c + b + c*d + d + 1"),
        (TermOrder::DegLex, "a*d + b*c + c*d + a + b + d + 1"),
        (TermOrder::DegNegLex, "c*d + b*c + a*d + d + b + a + 1"),
        (TermOrder::DegRevLex, "c*b + d*a + d*c + a + b + d + 1"),
        (blocks(false), "a*d + a + b*c + b + c*d + d + 1"),
        (blocks(true), "b*c + b + a*d + a + c*d + d + 1"),
    ] {
        let ring = BooleanRing::new(["a", "b", "c", "d"].map(String::from).into(), order);
        let polynomial = ring.polynomial([vec![], vec![0], vec![1], vec![3], vec![0, 3], vec![1, 2], vec![2, 3]]);
        assert_eq!(polynomial.to_string(), expected);
        let terms = polynomial.ordered_monomials();
        assert!(terms.is_sorted_by(|&left, &right| ring.order().compare(left, right).is_gt()));
        assert!(polynomial.leading_monomial().unwrap().variables().eq(terms[0].variables()));
        assert!(polynomial.compare(&(&polynomial + &ring.one())).is_gt());
        assert!(ring.zero().compare(&ring.one()).is_lt());
    }
}

#[test]
fn rings_are_equal_when_names_and_order_are() {
    let ring = BooleanRing::numbered("x", 3, TermOrder::Lex);
    assert_eq!(ring, BooleanRing::numbered("x", 3, TermOrder::Lex));
    assert_ne!(ring, BooleanRing::numbered("x", 3, TermOrder::DegLex));
    assert_ne!(ring, BooleanRing::numbered("y", 3, TermOrder::Lex));
    assert_eq!((ring.variable_named("x2"), ring.variable_named("x3")), (Some(2), None));
}

#[test]
fn a_product_beyond_the_budget_is_refused() {
    for (size, spacing) in [(60, 1), (6000, 100)] {
        let ring = BooleanRing::numbered("x", size, TermOrder::Lex);
        let variables: Vec<_> = (0..60).map(|index| index * spacing).collect();
        let masks: Vec<_> = (0..1 << 16).collect();
        let [left, right] = [0, 30].map(|start| ring.polynomial_from_masks(&variables[start..], &masks));
        assert_eq!(Control::new(Some(1)).enter(|| left.multiply(&right)), Err(Stop::OutOfMemory(1)));
    }
}
