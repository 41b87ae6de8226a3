//! The sixteen filter polynomials, kept up to date as the search steps from block to block.
//!
//! There is a row of coefficients for each monomial in the variables above those of a row. Setting a variable to one
//! adds each monomial whose highest variable it is onto the monomial without it, and doing that again takes it back.
//! So variables are set from the highest down and released from the lowest up, just as the block's number counts.

use rustc_hash::FxHashMap;

use super::block::{self, BLOCK_VARIABLES, ROW_COUNT, ROW_VARIABLES, Row, Table};
use crate::algebra::processor::Processor;
use crate::control::{self, Stop};
use crate::solve::lanes::set_bits;
use crate::solve::system::System;

pub struct Coefficients {
    /// The monomials within a block, indexed by their masks, and then those that have a higher variable.
    rows: Vec<Row>,
    /// For each variable above the block's, the rows to add `(from, onto)`.
    folds: Vec<Vec<(u32, u32)>>,
    /// Where blocks differ only by an affine function, as with quadratics: the first block's values.
    /// `rows` then holds just the difference.
    fixed_part: Option<Box<Table>>,
}

impl Coefficients {
    pub fn new(system: &System, processor: Processor) -> Result<Coefficients, Stop> {
        // One more than there are variables, for the step past the last block.
        let folds = vec![Vec::new(); system.variable_count.saturating_sub(BLOCK_VARIABLES) + 1];
        let mut coefficients = Coefficients { rows: vec![Row::ZERO; ROW_COUNT], folds, fixed_part: None };
        let mut places = FxHashMap::default();
        let mut differ_affinely = true;
        let mut random = fastrand::Rng::with_seed(0);
        for (index, equation) in system.equations.iter().enumerate() {
            control::check()?;
            // Later equations go into random filters, so that one point in 2¹⁶ passes however weak the first are.
            let filters = if index < 16 { 1 << index } else { random.u16(1..) };
            let values: [Row; 16] = std::array::from_fn(|mask| Row(WITHIN_ROW[mask].0.map(|value| value & filters)));
            for monomial in equation.monomials() {
                let mask = monomial.iter().fold(0u64, |mask, variable| mask | 1 << variable);
                let upper = mask >> ROW_VARIABLES;
                differ_affinely &= upper < ROW_COUNT as u64 || (upper % ROW_COUNT as u64).count_ones() <= 1;
                let place = coefficients.place_of(upper, &mut places)?;
                coefficients.rows[place as usize] ^= values[mask as usize % 16];
            }
        }
        if differ_affinely {
            let mut table = Box::new([Row::ZERO; ROW_COUNT]);
            table.swap_with_slice(&mut coefficients.rows[..ROW_COUNT]);
            block::evaluate(processor, &mut table);
            coefficients.fixed_part = Some(table);
        }
        Ok(coefficients)
    }

    fn place_of(&mut self, monomial: u64, places: &mut FxHashMap<u64, u32>) -> Result<u32, Stop> {
        if monomial < ROW_COUNT as u64 {
            return Ok(monomial as u32);
        }
        if let Some(&place) = places.get(&monomial) {
            return Ok(place);
        }
        let highest = monomial.ilog2() as usize;
        let onto = self.place_of(monomial ^ 1 << highest, places)?;
        let place = self.rows.len() as u32;
        control::push(&mut self.rows, Row::ZERO)?;
        self.folds[highest + ROW_VARIABLES - BLOCK_VARIABLES].push((place, onto));
        places.insert(monomial, place);
        Ok(place)
    }

    #[inline]
    pub fn fixed_part(&self) -> Option<&Table> {
        self.fixed_part.as_deref()
    }

    /// The rows with the variables above the block's set to the bits of its number.
    pub fn rows_at(&self, block: u64) -> Vec<Row> {
        let mut rows = self.rows.clone();
        for from_top in set_bits(block.reverse_bits()) {
            self.toggle(63 - from_top, &mut rows);
        }
        rows
    }

    /// Turns the rows of `block` into those of the next, and returns the cycles spent.
    #[inline(always)]
    pub fn step_past(&self, block: u64, rows: &mut [Row]) -> u64 {
        let mut cycles = 0;
        for variable in 0..=block.trailing_ones() as usize {
            self.toggle(variable, rows);
            cycles += 2 * self.folds[variable].len() as u64;
        }
        cycles
    }

    #[inline(always)]
    fn toggle(&self, variable: usize, rows: &mut [Row]) {
        for &(from, onto) in &self.folds[variable] {
            let added = rows[from as usize];
            rows[onto as usize] ^= added;
        }
    }
}

/// The values, as all ones or zero, of each monomial in the variables of a row.
const WITHIN_ROW: [Row; 16] = {
    let mut rows = [Row::ZERO; 16];
    let mut index = 0;
    while index < 256 {
        let (monomial, point) = (index / 16, index % 16);
        rows[monomial].0[point] = if point & monomial == monomial { !0 } else { 0 };
        index += 1;
    }
    rows
};
