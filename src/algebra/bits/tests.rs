//! Every algorithm against its definition, at sizes around the edges of words, panels and bands.

use super::product::add_product;
use super::tuning::Tuning;
use super::{BitMatrix, BitVector, words};
use crate::algebra::processor::Processor;
use crate::control::{Control, Stop};
use fastrand::Rng;

const SIZES: [usize; 20] = [0, 1, 2, 5, 8, 17, 32, 33, 63, 64, 65, 127, 128, 129, 191, 256, 257, 511, 513, 600];

fn size(rng: &mut Rng) -> usize {
    SIZES[rng.usize(..SIZES.len())]
}

fn tunings() -> [Tuning; 3] {
    let usual = Tuning::detect();
    let eager =
        Tuning { strassen_side: 129, band_rows: 100, large_table_rows: 16, parallel_work: 64, plain_words: 0, ..usual };
    [usual, eager, Tuning { processor: Processor::PORTABLE, strassen_side: 250, band_rows: 1000, ..eager }]
}

fn dense(rng: &mut Rng, rows: usize, columns: usize) -> BitMatrix {
    BitMatrix::random(rows, columns, || rng.u64(..)).unwrap()
}

/// Dense, sparse, of low rank, or with columns that are empty or repeated.
fn sample(rng: &mut Rng, rows: usize, columns: usize) -> BitMatrix {
    match rng.usize(..5) {
        0 => {
            let thinning = rng.usize(3..10);
            BitMatrix::random(rows, columns, || (0..thinning).fold(u64::MAX, |word, _| word & rng.u64(..))).unwrap()
        }
        1 => {
            let rank = rng.usize(..=rows.min(columns));
            naive_product(&dense(rng, rows, rank), &dense(rng, rank, columns))
        }
        2 => {
            let (source, run) = (dense(rng, rows, columns), rng.usize(1..150));
            BitMatrix::from_fn(rows, columns, |row, column| column / run % 2 == 1 && source.get(row, column)).unwrap()
        }
        3 => {
            let chosen: Vec<usize> = (0..columns).map(|column| rng.usize(column / 2..=column)).collect();
            dense(rng, rows, columns).select_columns(&chosen).unwrap()
        }
        _ => dense(rng, rows, columns),
    }
}

fn naive_product(left: &BitMatrix, right: &BitMatrix) -> BitMatrix {
    let mut product = BitMatrix::zero(left.row_count(), right.column_count()).unwrap();
    for row in 0..left.row_count() {
        words::ones(left.row(row)).for_each(|index| words::add(product.row_mut(row), right.row(index)));
    }
    product
}

fn naive_reduced(matrix: &BitMatrix) -> (BitMatrix, Vec<usize>) {
    let (mut matrix, mut pivots) = (matrix.clone(), Vec::new());
    for column in 0..matrix.column_count() {
        let rank = pivots.len();
        let Some(found) = (rank..matrix.row_count()).find(|&row| matrix.get(row, column)) else { continue };
        matrix.swap_rows(rank, found);
        for row in 0..matrix.row_count() {
            if row != rank && matrix.get(row, column) {
                matrix.add_row(row, rank);
            }
        }
        pivots.push(column);
    }
    (matrix, pivots)
}

/// Random shapes, and a few that are far wider or taller.
fn samples(seed: u64, count: usize) -> Vec<BitMatrix> {
    let mut rng = Rng::with_seed(seed);
    let mut shapes: Vec<_> = (0..count).map(|_| (size(&mut rng), size(&mut rng))).collect();
    shapes.extend([(3, 2500), (150, 2200), (2500, 3), (2200, 150), (700, 1200)]);
    shapes.into_iter().map(|(rows, columns)| sample(&mut rng, rows, columns)).collect()
}

#[test]
fn products_match_the_definition() {
    let mut rng = Rng::with_seed(1);
    let mut shapes: Vec<_> = (0..200).map(|_| [(); 3].map(|()| size(&mut rng))).collect();
    shapes.extend([[40, 8300, 70], [300, 300, 1100], [3200, 70, 130], [513, 577, 1217]]);
    for [rows, depth, columns] in shapes {
        let (left, right) = (sample(&mut rng, rows, depth), sample(&mut rng, depth, columns));
        let mut expected = naive_product(&left, &right);
        assert!(left.multiply(&right).unwrap() == expected, "{rows} × {depth} × {columns}");
        let start = dense(&mut rng, rows, columns);
        expected += &start;
        for tuning in tunings() {
            let mut sum = start.clone();
            add_product(&mut sum.window_mut(), left.window(), right.window(), &tuning).unwrap();
            assert!(sum == expected, "{rows} × {depth} × {columns} with {tuning:?}");
        }
    }
}

#[test]
fn echelon_forms_match_gaussian_elimination() {
    for (index, matrix) in samples(2, 200).into_iter().enumerate() {
        let (expected, pivots) = naive_reduced(&matrix);
        assert_eq!((matrix.rank(), expected.rank()), (Ok(pivots.len()), Ok(pivots.len())));
        for tuning in tunings() {
            let (mut reduced, mut plain) = (matrix.clone(), matrix.clone());
            assert_eq!(reduced.eliminate(true, &tuning).unwrap(), pivots);
            assert!(reduced == expected, "sample {index} with {tuning:?}");
            assert_eq!(plain.eliminate(false, &tuning).unwrap(), pivots);
            assert!((0..plain.row_count()).all(|row| words::ones(plain.row(row)).next() == pivots.get(row).copied()));
            assert!(naive_reduced(&plain).0 == expected, "sample {index} with {tuning:?}");
        }
    }
}

#[test]
fn kernels_are_reduced_bases() {
    for matrix in samples(3, 60) {
        let kernel = matrix.right_kernel().unwrap();
        let (reduced, pivots) = naive_reduced(&kernel);
        assert!(kernel == reduced && pivots.len() == kernel.row_count());
        assert_eq!(kernel.row_count() + matrix.rank().unwrap(), matrix.column_count());
        assert!(naive_product(&matrix, &kernel.transpose().unwrap()).is_zero());
        assert!(matrix.transpose().unwrap().left_kernel().unwrap() == kernel);
    }
}

#[test]
fn systems_are_solved_exactly_when_they_can_be() {
    let mut rng = Rng::with_seed(4);
    for matrix in samples(4, 60) {
        let (rows, count) = (matrix.row_count(), rng.usize(1..70));
        let reachable = naive_product(&matrix, &dense(&mut rng, matrix.column_count(), count));
        for target in [reachable, dense(&mut rng, rows, 1)] {
            let is_solvable = matrix.augment(&target).unwrap().rank() == matrix.rank();
            let image = matrix.solve_right(&target).unwrap().map(|solution| naive_product(&matrix, &solution));
            assert!(image == is_solvable.then_some(target));
        }
    }
    for size in SIZES.repeat(8) {
        let matrix = dense(&mut rng, size, size);
        let expected = (matrix.rank() == Ok(size)).then(|| BitMatrix::identity(size).unwrap());
        assert!(matrix.inverse().unwrap().map(|inverse| naive_product(&inverse, &matrix)) == expected);
    }
}

#[test]
fn rearrangements_move_each_entry() {
    let mut rng = Rng::with_seed(5);
    for matrix in samples(5, 60) {
        let (rows, columns) = (matrix.row_count(), matrix.column_count());
        assert!(matrix.transpose() == BitMatrix::from_fn(columns, rows, |row, column| matrix.get(column, row)));
        let (top, left) = (rng.usize(..=rows), rng.usize(..=columns));
        let part = |rows, columns| matrix.submatrix(rows, columns).unwrap();
        let corner = part(top..rows, left..columns);
        let entry = |row, column| matrix.get(top + row, left + column);
        assert!(corner == BitMatrix::from_fn(rows - top, columns - left, entry).unwrap());
        let bottom = part(top..rows, 0..left).augment(&corner).unwrap();
        assert!(part(0..top, 0..columns).stack(&bottom).unwrap() == matrix);
        let (chosen_rows, chosen_columns): (Vec<_>, Vec<_>) = ((top..rows).collect(), (left..columns).collect());
        assert!(matrix.select_rows(&chosen_rows).unwrap().select_columns(&chosen_columns).unwrap() == corner);
    }
}

#[test]
fn vectors_act_like_thin_matrices() {
    let mut rng = Rng::with_seed(6);
    for matrix in samples(6, 40) {
        let (row, column) = (dense(&mut rng, 1, matrix.row_count()), dense(&mut rng, matrix.column_count(), 1));
        assert_eq!(matrix.vector_times(&row.row_vector(0)), Ok(naive_product(&row, &matrix).row_vector(0)));
        assert_eq!(matrix.times_vector(&column.column_vector(0)), Ok(naive_product(&matrix, &column).column_vector(0)));
        let vector = BitVector::random(matrix.column_count(), || rng.u64(..)).unwrap();
        let start = rng.usize(..=vector.len());
        assert_eq!(vector.slice(start..vector.len()), vector.iter().skip(start).collect());
        assert_eq!(vector.dot(&vector), vector.ones().count() % 2 == 1);
    }
}

#[test]
fn interrupts_and_the_budget_are_honoured() {
    let mut matrix = dense(&mut Rng::with_seed(7), 2000, 2000);
    let control = Control::new(Some(1 << 40));
    control.interrupt();
    control.enter(|| {
        assert_eq!(matrix.multiply(&matrix).err(), Some(Stop::Interrupted));
        assert_eq!(matrix.echelonize(), Err(Stop::Interrupted));
        assert!(matches!(BitMatrix::zero(usize::MAX, 1 << 20), Err(Stop::OutOfMemory(_))));
    });
}
