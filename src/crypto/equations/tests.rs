use super::*;
use crate::algebra::bits::BitMatrix;

fn random_graphs() -> impl Iterator<Item = Graph> {
    let mut random = fastrand::Rng::with_seed(5);
    let widths = [(1, 1), (2, 4), (3, 3), (4, 1), (4, 4), (5, 3), (3, 6), (6, 4), (9, 2)];
    widths.into_iter().cycle().take(27).map(move |(inputs, outputs)| {
        let table = (0..1 << inputs).map(|_| random.u16(..1 << outputs)).collect();
        Graph::of(&SBox::new(table).unwrap().with_output_bits(outputs).unwrap(), random.bool())
    })
}

fn zeros(graph: &Graph, system: &[Polynomial]) -> Vec<Mask> {
    let vanishes = |polynomial: &Polynomial, point| polynomial.iter().filter(|&&it| it & point == it).count() % 2 == 0;
    (0..1 << graph.variable_count).filter(|&point| system.iter().all(|it| vanishes(it, point))).collect()
}

fn rank(rows: usize, columns: usize, entry: impl FnMut(usize, usize) -> bool) -> usize {
    BitMatrix::from_fn(rows, columns, entry).unwrap().rank().unwrap()
}

/// The number of monomials that pass the test, and the dimension of the relations among them.
fn dimensions(graph: &Graph, admits: impl Fn(&Mask) -> bool) -> (usize, usize) {
    let terms: Vec<Mask> = (0..1 << graph.variable_count).filter(admits).collect();
    let rank = rank(terms.len(), graph.points.len(), |row, column| terms[row] & !graph.points[column] == 0);
    (terms.len(), terms.len() - rank)
}

#[test]
fn the_first_variable_is_the_top_or_the_bottom_bit() {
    let sbox = SBox::new(vec![0, 4, 1, 6]).unwrap();
    assert_eq!(Graph::of(&sbox, false).points, [0, 0b10001, 0b00110, 0b11011]);
    assert_eq!(Graph::of(&sbox, true).points, [0, 0b00110, 0b10001, 0b01111]);
}

#[test]
fn both_bases_are_bases_of_all_relations() {
    for (graph, degree) in random_graphs().zip([1, 2, 3, 2].into_iter().cycle()) {
        let (_, dimension) = dimensions(&graph, |it| it.count_ones() as usize <= degree);
        for relations in [Relations::up_to(&graph, degree).unwrap(), Relations::fitted(&graph, degree).unwrap()] {
            let basis = relations.polynomials().unwrap();
            assert_eq!((basis.len(), relations.rows.rank().unwrap()), (dimension, dimension));
            assert!(basis.iter().flatten().all(|it| it.count_ones() as usize <= degree));
            let zeros = zeros(&graph, &basis);
            assert!(graph.points.iter().all(|point| zeros.contains(point)));
        }
    }
}

#[test]
fn the_profile_counts_relations_and_spurious_points() {
    for graph in random_graphs() {
        for level in profile(&graph, 3).unwrap() {
            let admits = |monomial: &Mask| {
                let (degree, in_output) = (monomial.count_ones(), (monomial >> graph.input_bits).count_ones());
                degree as usize <= level.degree && (!level.is_biaffine || in_output.max(degree - in_output) <= 1)
            };
            assert_eq!((level.monomials, level.equations), dimensions(&graph, admits));
            let relations =
                if level.is_biaffine { Relations::biaffine(&graph) } else { Relations::up_to(&graph, level.degree) };
            let zeros = zeros(&graph, &relations.unwrap().polynomials().unwrap());
            assert_eq!(level.spurious as usize, zeros.len() - graph.points.len());
        }
    }
}

#[test]
fn a_minimal_system_defines_the_graph_and_needs_every_equation() {
    let mut outcomes = [0, 0];
    for (graph, degree) in random_graphs().zip([2, 3].into_iter().cycle()) {
        let outcome = minimal_system(&graph, degree).unwrap();
        outcomes[usize::from(outcome.is_ok())] += 1;
        let Ok(system) = outcome else {
            let all = Relations::up_to(&graph, degree).unwrap().polynomials().unwrap();
            assert_eq!(outcome, Err((zeros(&graph, &all).len() - graph.points.len()) as u64));
            continue;
        };
        let mut points = graph.points.clone();
        points.sort_unstable();
        assert_eq!(zeros(&graph, &system), points);
        for index in 0..system.len() {
            assert!(zeros(&graph, &[&system[..index], &system[index + 1..]].concat()).len() > points.len());
        }
    }
    assert!(outcomes.iter().all(|&count| count >= 3));
}
