//! Every table and figure against its definition.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::spectrum::Spectrum;
use super::{SBox, Table};
use crate::algebra::Error;
use crate::control::{Control, Stop};

const TABLES: [Table; Table::COUNT] = [
    Table::Difference,
    Table::Linear,
    Table::Autocorrelation,
    Table::DifferentialLinear,
    Table::Boomerang,
    Table::FeistelBoomerang,
];

fn parity(bits: usize) -> usize {
    bits.count_ones() as usize % 2
}

fn from_fn(input_bits: usize, output: impl FnMut(usize) -> usize) -> SBox {
    SBox::new((0..1 << input_bits).map(output).map(|output| output as u16).collect()).unwrap()
}

/// Permutations, near-identities with large classes, and functions of every shape.
fn samples() -> Vec<SBox> {
    let (mut random, mut samples) = (Rng::with_seed(5), Vec::new());
    for input_bits in (1..=7).chain([4; 30]) {
        for swaps in [0, 1, 3, 400] {
            let mut table: Vec<u16> = (0..1 << input_bits).collect();
            (0..swaps).for_each(|_| table.swap(random.usize(..1 << input_bits), random.usize(..1 << input_bits)));
            samples.push(SBox::new(table).unwrap());
        }
        for output_bits in 0..=6 {
            let sbox = from_fn(input_bits, |_| random.usize(..1 << output_bits));
            samples.push(sbox.with_output_bits(output_bits + random.usize(..2)).unwrap());
        }
    }
    samples.push(from_fn(9, |_| random.usize(..32)));
    samples
}

fn defined_entry(sbox: &SBox, inverse: Option<&SBox>, table: Table, row: usize, column: usize) -> i32 {
    let at = |input: usize| usize::from(sbox.table()[input]);
    let back = |output: usize| usize::from(inverse.unwrap().table()[output]);
    let holds = |&x: &usize| match table {
        Table::Difference => at(x) ^ at(x ^ row) == column,
        Table::Linear => parity(x & row) == parity(at(x) & column),
        Table::Autocorrelation | Table::DifferentialLinear => parity((at(x) ^ at(x ^ row)) & column) == 0,
        Table::Boomerang => back(at(x) ^ column) ^ back(at(x ^ row) ^ column) == row,
        Table::FeistelBoomerang => at(x) ^ at(x ^ row) ^ at(x ^ column) ^ at(x ^ row ^ column) == 0,
    };
    let (count, size) = ((0..sbox.table().len()).filter(holds).count() as i32, sbox.table().len() as i32);
    match table {
        Table::Linear | Table::DifferentialLinear => count - size / 2,
        Table::Autocorrelation => 2 * count - size,
        _ => count,
    }
}

fn tally(values: impl Iterator<Item = i32>) -> Spectrum {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().collect()
}

/// Row, column and value.
fn cells(sbox: &SBox, table: Table) -> Vec<(usize, usize, i32)> {
    let columns = sbox.column_count(table);
    let entries = sbox.entries(table).unwrap().into_iter().enumerate();
    entries.map(|(place, entry)| (place / columns, place % columns, entry)).collect()
}

#[test]
fn tables_uniformities_and_spectra_match_their_definitions() {
    for sbox in samples() {
        let inverse = sbox.inverse();
        for table in TABLES {
            if table == Table::Boomerang && inverse.is_none() {
                assert!(sbox.entries(table).is_err() && sbox.uniformity(table).is_err());
                continue;
            }
            let mut cells = cells(&sbox, table);
            for &(row, column, entry) in cells.iter().step_by(1 + cells.len() / 20_000) {
                assert_eq!(entry, defined_entry(&sbox, inverse.as_ref(), table, row, column), "{table:?} {sbox:?}");
            }
            cells.retain(|&(row, column, _)| match table {
                Table::Difference => row != 0,
                Table::Linear => column != 0,
                Table::FeistelBoomerang => row != 0 && column != 0 && row != column,
                _ => row != 0 && column != 0,
            });
            let highest = cells.iter().map(|cell| cell.2.unsigned_abs()).max().unwrap_or(0);
            assert_eq!(sbox.uniformity(table), Ok(highest), "{table:?} {sbox:?}");
            assert_eq!(sbox.spectrum(table), Ok(tally(cells.iter().map(|cell| cell.2))), "{table:?} {sbox:?}");
        }
    }
}

#[test]
fn figures_match_the_tables() {
    for sbox in samples() {
        let weight = |&(row, column, _): &(usize, usize, i32)| row.count_ones() + column.count_ones();
        let possible = cells(&sbox, Table::Difference).into_iter().filter(|cell| cell.0 != 0 && cell.2 != 0);
        assert_eq!(sbox.differential_branch_number().ok(), possible.map(|cell| weight(&cell)).min());

        let biased: Vec<_> = cells(&sbox, Table::Linear).into_iter().filter(|it| it.1 != 0 && it.2 != 0).collect();
        assert_eq!(sbox.linear_branch_number(), Ok(biased.iter().map(weight).min()));
        assert_eq!(sbox.is_balanced(), biased.iter().all(|cell| cell.0 != 0));
        let mut levels = BTreeMap::new();
        let is_plateaued = biased.iter().all(|cell| *levels.entry(cell.1).or_insert(cell.2.abs()) == cell.2.abs());
        assert_eq!(sbox.is_plateaued(), Ok(is_plateaued));

        let mut structures: Vec<_> = cells(&sbox, Table::Autocorrelation)
            .into_iter()
            .filter(|&(row, column, entry)| row != 0 && column != 0 && entry.abs() == sbox.table().len() as i32)
            .map(|(row, column, entry)| [column as u16, row as u16, u16::from(entry < 0)])
            .collect();
        structures.sort_unstable();
        assert_eq!(sbox.has_linear_structure(), Ok(!structures.is_empty()));
        assert_eq!(sbox.linear_structures(), Ok(structures));
    }
}

#[test]
fn degrees_match_the_sums_over_subcubes() {
    for sbox in samples() {
        let inputs = || 0..sbox.table().len();
        let sum = |monomial| inputs().filter(|x| x & monomial == *x).fold(0, |sum, x| sum ^ sbox.table()[x]);
        let sums: Vec<usize> = inputs().map(sum).map(usize::from).collect();
        let degree = |mask| inputs().filter(|&it| parity(sums[it] & mask) == 1).map(|it| it.count_ones() as i32).max();
        let degrees = || (1..sbox.output_count()).map(|mask| degree(mask).unwrap_or(-1));
        assert_eq!(sbox.degree_spectrum(), tally(degrees()));
        assert_eq!(sbox.highest_degree() as i32, degrees().fold(0, i32::max));
    }
}

#[test]
fn the_extreme_biases_of_sixteen_bits_keep_their_signs() {
    let sbox = from_fn(16, |x| (x & 3) ^ 2);
    assert_eq!(sbox.uniformity(Table::Linear), Ok(1 << 15));
    assert_eq!(sbox.spectrum(Table::Linear), Ok(vec![(-1 << 15, 2), (0, 3 * 65535), (1 << 15, 1)]));
    assert_eq!(from_fn(16, |x| x).uniformity(Table::Boomerang), Ok(1 << 16));
}

#[test]
fn large_work_stops_when_asked() {
    let (sbox, control) = (from_fn(16, |x| x * x % 65521), Control::new(Some(1 << 30)));
    assert_eq!(control.enter(|| sbox.entries(Table::Linear)), Err(Error::Stopped(Stop::OutOfMemory(1 << 30))));
    control.interrupt();
    for table in [Table::Difference, Table::Linear, Table::FeistelBoomerang] {
        assert_eq!(control.enter(|| sbox.uniformity(table)), Err(Error::Stopped(Stop::Interrupted)));
    }
}
