use fastrand::Rng;

use super::{Maps, find};

fn is_map(table: &[u32], maps: Maps) -> bool {
    let additive = |x: usize, y: usize| table[x ^ y] == table[x] ^ table[y] ^ table[0];
    (maps == Maps::Affine || table[0] == 0)
        && (0..table.len()).all(|x| (0..table.len().ilog2()).all(|bit| additive(x, 1 << bit)))
}

fn compose(outer: &[u32], inner: &[u32]) -> Vec<u32> {
    inner.iter().map(|&x| outer[x as usize]).collect()
}

fn inverse(table: &[u32]) -> Vec<u32> {
    (0..table.len() as u32).map(|y| table.iter().position(|&image| image == y).unwrap() as u32).collect()
}

fn random_permutation(bits: u32, rng: &mut Rng) -> Vec<u32> {
    let mut table: Vec<u32> = (0..1 << bits).collect();
    rng.shuffle(&mut table);
    table
}

fn random_map(bits: u32, maps: Maps, rng: &mut Rng) -> Vec<u32> {
    let mut table = vec![if maps == Maps::Affine { rng.u32(..1 << bits) } else { 0 }];
    while table.len() < 1 << bits {
        let image = rng.u32(..1 << bits);
        if !table.contains(&image) {
            table.extend(table.clone().iter().map(|y| y ^ image ^ table[0]).collect::<Vec<_>>());
        }
    }
    table
}

fn disguise(table: &[u32], maps: Maps, rng: &mut Rng) -> Vec<u32> {
    let bits = table.len().ilog2();
    compose(&random_map(bits, maps, rng), &compose(table, &random_map(bits, maps, rng)))
}

/// `modulus` is primitive.
fn power_function(modulus: u32, exponent: usize) -> Vec<u32> {
    let order = (1 << modulus.ilog2()) - 1;
    let powers: Vec<u32> =
        std::iter::successors(Some(1), |x| Some((x << 1).min(x << 1 ^ modulus))).take(order).collect();
    let mut table = vec![0; order + 1];
    (0..order).for_each(|log| table[powers[log] as usize] = powers[log * exponent % order]);
    table
}

fn side_by_side(high: &[u32], low: &[u32]) -> Vec<u32> {
    high.iter().flat_map(|a| low.iter().map(move |b| a * low.len() as u32 + b)).collect()
}

fn equivalent(source: &[u32], target: &[u32], maps: Maps) -> bool {
    find(source, target, maps).unwrap().is_some_and(|found| {
        assert!(is_map(&found.inner, maps) && is_map(&found.outer, maps));
        assert_eq!(compose(&found.outer, &compose(source, &found.inner)), target);
        true
    })
}

#[test]
fn small_permutations_agree_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    for (bits, maps, order) in
        [(2, Maps::Linear, 6), (2, Maps::Affine, 24), (3, Maps::Linear, 168), (3, Maps::Affine, 1344)]
    {
        let mut group = std::collections::HashSet::new();
        while group.len() < order {
            group.insert(random_map(bits, maps, &mut rng));
        }
        for _ in 0..400 {
            let (source, target) = (random_permutation(bits, &mut rng), random_permutation(bits, &mut rng));
            let expected =
                group.iter().any(|inner| is_map(&compose(&target, &inverse(&compose(&source, inner))), maps));
            assert_eq!(equivalent(&source, &target, maps), expected, "{source:?} {target:?} {maps:?}");
        }
    }
}

#[test]
fn planted_equivalences_are_found() {
    let mut rng = Rng::with_seed(2);
    let mut tables =
        vec![power_function(0x11d, 254), power_function(0x11d, 7), power_function(0x83, 3), power_function(0x83, 13)];
    for bits in 4..=8 {
        let mut nearly_identity: Vec<u32> = (0..1 << bits).collect();
        for _ in 0..5 {
            tables.push(nearly_identity.clone());
            nearly_identity.swap(rng.usize(..1 << bits), rng.usize(..1 << bits));
        }
        let half = random_permutation(bits / 2, &mut rng);
        tables.push(side_by_side(&half, &half));
        tables.push(side_by_side(&random_permutation(bits - 2, &mut rng), &[0, 1, 2, 3]));
        tables.push((0..1 << bits).map(|x| x ^ (x >> 1 & x >> 2)).collect());
        tables.push(random_permutation(bits, &mut rng));
    }
    for table in &tables {
        for maps in [Maps::Linear, Maps::Affine] {
            for source in [table.clone(), disguise(table, Maps::Affine, &mut rng)] {
                assert!(equivalent(&source, &disguise(&source, maps, &mut rng), maps), "{source:?} {maps:?}");
            }
        }
    }
}

#[test]
fn power_functions_are_equivalent_when_their_exponents_are_conjugate() {
    let mut rng = Rng::with_seed(3);
    for (modulus, exponents) in [(0x83u32, [3, 5, 6, 9, 11, 13]), (0x11d, [7, 14, 37, 73, 127, 254])] {
        let bits = modulus.ilog2();
        for (first, second) in exponents.into_iter().flat_map(|first| exponents.map(|second| (first, second))) {
            let conjugate = (0..bits).any(|shift| (first << shift) % ((1 << bits) - 1) == second);
            let target = disguise(&power_function(modulus, second), Maps::Affine, &mut rng);
            assert_eq!(equivalent(&power_function(modulus, first), &target, Maps::Affine), conjugate);
        }
    }
}

/// Leander and Poschmann (2007) count sixteen classes of 4-bit permutations with the best uniformity and linearity.
#[test]
fn optimal_nibble_permutations_fall_into_sixteen_classes() {
    let optimal = |table: &[u32]| {
        (1..16).all(|a| {
            (1..16).all(|b| {
                let pairs = (0..16).filter(|&x| table[x] ^ table[x ^ a] == b).count();
                let agreements = (0..16).filter(|&x| ((x & a) as u32 ^ table[x] & b).count_ones().is_multiple_of(2));
                pairs <= 4 && agreements.count().abs_diff(8) <= 4
            })
        })
    };
    let mut rng = Rng::with_seed(4);
    let mut classes: Vec<Vec<u32>> = Vec::new();
    for table in std::iter::repeat_with(|| random_permutation(4, &mut rng)).filter(|table| optimal(table)).take(1500) {
        if !classes.iter().any(|class| equivalent(class, &table, Maps::Affine)) {
            classes.push(table);
        }
    }
    assert_eq!(classes.len(), 16);
}
