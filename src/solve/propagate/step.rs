//! One step of a route: it gives values to a few variables, from equations in which all others are known.
//!
//! Values live in rows of lanes, in the order in which the route finds them. Row 0 is the constant one.

use crate::solve::lanes::Lanes;
use crate::solve::system::{Equation, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// One variable and no equation.
    Guess,
    /// No variable: lanes in which an equation fails die.
    Check,
    /// One variable, which its one equation gives outright.
    Define,
    /// Elimination in each lane, of equations that are linear in the variables.
    Linear,
    /// All values of the variables are tried.
    Table,
}

/// An equation as a polynomial in the step's variables. Each coefficient has a slot, and is a sum of products of rows.
struct Formula {
    /// Two rows, and the slot for their product.
    pairs: Vec<[u32; 3]>,
    longer: Vec<(Vec<u32>, u32)>,
}

impl Formula {
    fn new(equation: &Equation, row_of: &[u32], slot_of: &[u32]) -> Formula {
        let mut formula = Formula { pairs: Vec::with_capacity(equation.monomials().len()), longer: Vec::new() };
        for monomial in equation.monomials() {
            if let 1..=2 = monomial.len() {
                let (first, last) = (monomial[0] as usize, monomial[monomial.len() - 1] as usize);
                formula.pairs.push([row_of[first], row_of[last], slot_of[first] | slot_of[last]]);
                continue;
            }
            let slot = monomial.iter().fold(0, |slot, &variable| slot | slot_of[variable as usize]);
            let mut known = monomial.iter().map(|&variable| row_of[variable as usize]).filter(|&row| row != 0);
            if known.clone().count() <= 2 {
                formula.pairs.push([known.next().unwrap_or(0), known.next().unwrap_or(0), slot]);
            } else {
                formula.longer.push((known.collect(), slot));
            }
        }
        formula
    }

    #[inline(always)]
    fn for_each_product(&self, rows: &[Lanes], mut add: impl FnMut(usize, Lanes)) {
        for &[first, second, slot] in &self.pairs {
            add(slot as usize, rows[first as usize] & rows[second as usize]);
        }
        for (factors, slot) in &self.longer {
            add(*slot as usize, factors.iter().fold(Lanes::ALL, |product, &row| product & rows[row as usize]));
        }
    }

    #[inline(always)]
    fn sum(&self, rows: &[Lanes]) -> Lanes {
        let mut sum = Lanes::NONE;
        self.for_each_product(rows, |_, product| sum ^= product);
        sum
    }

    #[inline(always)]
    fn fill(&self, rows: &[Lanes], slots: &mut [Lanes]) {
        for slot in &mut *slots {
            *slot = Lanes::NONE;
        }
        self.for_each_product(rows, |slot, product| slots[slot] ^= product);
    }
}

pub struct Step {
    pub method: Method,
    /// The step fills this row and the `width - 1` after it.
    pub first_row: usize,
    pub width: usize,
    pub cycles: u64,
    formulas: Vec<Formula>,
}

/// In `lanes`, the step's variable number `variable` can be one as well as the zero that it has been given.
pub struct Fork {
    pub variable: usize,
    pub lanes: Lanes,
}

impl Step {
    /// `row_of` is zero for the step's variables. `slot_of` is room to work in, and is all zero before and after.
    pub fn new<'a>(
        method: Method,
        variables: &[Variable],
        equations: impl Iterator<Item = &'a Equation>,
        (row_of, slot_of): (&[u32], &mut [u32]),
        first_row: usize,
    ) -> Step {
        let width = variables.len();
        for (position, &variable) in variables.iter().enumerate() {
            // In a table the first variable is the highest bit, so that choosing its value halves the table.
            let slot = if method == Method::Table { 1 << (width - 1 - position) } else { position + 1 };
            slot_of[variable as usize] = slot as u32;
        }
        let formulas: Vec<Formula> = equations.map(|equation| Formula::new(equation, row_of, slot_of)).collect();
        variables.iter().for_each(|&variable| slot_of[variable as usize] = 0);
        let solving = match method {
            Method::Linear => 2 * (width + 1) * (width + 1),
            Method::Table => (width + 4) << width >> 1,
            _ => 0,
        };
        let cost = |formula: &Formula| 3 * formula.pairs.len() + 12 * formula.longer.len() + solving + 10;
        let cycles = 10 + formulas.iter().map(cost).sum::<usize>() as u64;
        Step { method, first_row, width, cycles, formulas }
    }

    /// Fills the step's rows but for the first `pinned`, which are given, and kills the lanes that have no solution.
    /// It stops at the first variable that is free in some lane; to go on, run it again with that one pinned.
    #[inline(always)]
    pub fn run(&self, pinned: usize, rows: &mut [Lanes], alive: &mut Lanes, scratch: &mut Vec<Lanes>) -> Option<Fork> {
        match self.method {
            Method::Guess => {
                rows[self.first_row] = Lanes::NONE;
                Some(Fork { variable: 0, lanes: *alive })
            }
            Method::Check => {
                for formula in &self.formulas {
                    *alive &= !formula.sum(rows);
                }
                None
            }
            Method::Define => {
                // The variable's own term counts as a one in the sum.
                rows[self.first_row] = !self.formulas[0].sum(rows);
                None
            }
            Method::Linear => {
                *alive &= self.eliminate(pinned, rows, scratch);
                self.substitute_back(pinned, rows, *alive, scratch)
            }
            Method::Table => self.look_up(pinned, self.tabulate(rows, scratch), &mut rows[self.first_row..], alive),
        }
    }

    /// How many solutions a linear or table step has in each lane.
    #[inline(always)]
    pub fn count_solutions(&self, rows: &[Lanes], scratch: &mut Vec<Lanes>) -> [f64; 256] {
        let mut counts = [0.0; 256];
        if self.method == Method::Linear {
            let solvable = self.eliminate(0, rows, scratch);
            solvable.members().for_each(|lane| counts[lane] = 1.0);
            for column in 1..=self.width {
                let free = !scratch[column * (self.width + 1) + column];
                (free & solvable).members().for_each(|lane| counts[lane] *= 2.0);
            }
        } else {
            self.tabulate(rows, scratch).iter().flat_map(|lanes| lanes.members()).for_each(|lane| counts[lane] += 1.0);
        }
        counts
    }

    /// Returns the lanes that have a solution, and leaves a triangular matrix in `scratch`. Column 0 is the constant.
    /// Row `c`, in the lanes where its entry `c` is one, gives the variable of column `c` by earlier ones.
    #[inline(always)]
    fn eliminate(&self, pinned: usize, rows: &[Lanes], scratch: &mut Vec<Lanes>) -> Lanes {
        let columns = self.width + 1;
        scratch.clear();
        scratch.resize(columns * columns, Lanes::NONE);
        let (equation, pivots) = scratch.split_at_mut(columns);
        let mut solvable = Lanes::ALL;
        for formula in &self.formulas {
            formula.fill(rows, equation);
            for variable in 0..pinned {
                equation[0] ^= equation[variable + 1] & rows[self.first_row + variable];
            }
            for column in (pinned + 1..columns).rev() {
                let pivot = &mut pivots[(column - 1) * columns..][..=column];
                let present = equation[column];
                let becomes_pivot = present & !pivot[column];
                for (entry, kept) in equation.iter_mut().zip(pivot) {
                    *kept |= *entry & becomes_pivot;
                    *entry ^= *kept & present;
                }
            }
            solvable &= !equation[0];
        }
        solvable
    }

    #[inline(always)]
    fn substitute_back(&self, pinned: usize, rows: &mut [Lanes], alive: Lanes, matrix: &[Lanes]) -> Option<Fork> {
        let values = &mut rows[self.first_row..];
        for variable in pinned..self.width {
            let pivot = &matrix[(variable + 1) * (self.width + 1)..];
            let mut value = pivot[0];
            for earlier in pinned..variable {
                value ^= pivot[earlier + 1] & values[earlier];
            }
            values[variable] = value;
            let lanes = alive & !pivot[variable + 1];
            if !lanes.is_empty() {
                return Some(Fork { variable, lanes });
            }
        }
        None
    }

    /// For each value of the variables, the lanes in which it solves all the equations.
    #[inline(always)]
    fn tabulate<'a>(&self, rows: &[Lanes], scratch: &'a mut Vec<Lanes>) -> &'a mut [Lanes] {
        scratch.clear();
        scratch.resize(2 << self.width, Lanes::ALL);
        let (table, values) = scratch.split_at_mut(1 << self.width);
        for formula in &self.formulas {
            formula.fill(rows, values);
            // Constant sizes let the commonest tables stay in registers.
            match self.width {
                1 => rule_out(&mut table[..2], &mut values[..2], 1),
                2 => rule_out(&mut table[..4], &mut values[..4], 2),
                3 => rule_out(&mut table[..8], &mut values[..8], 3),
                4 => rule_out(&mut table[..16], &mut values[..16], 4),
                width => rule_out(table, values, width),
            }
        }
        table
    }

    #[inline(always)]
    fn look_up(&self, pinned: usize, table: &mut [Lanes], values: &mut [Lanes], alive: &mut Lanes) -> Option<Fork> {
        for (variable, value) in values[..self.width].iter_mut().enumerate() {
            let half = 1 << (self.width - 1 - variable);
            let (with_zero, with_one) = table[..2 * half].split_at_mut(half);
            if variable >= pinned {
                let union = |half: &[Lanes]| half.iter().fold(Lanes::NONE, |union, &lanes| union | lanes);
                let (can_be_zero, can_be_one) = (union(with_zero), union(with_one));
                *alive &= can_be_zero | can_be_one;
                *value = !can_be_zero;
                let lanes = *alive & can_be_zero & can_be_one;
                if !lanes.is_empty() {
                    return Some(Fork { variable, lanes });
                }
            }
            for (zero, one) in with_zero.iter_mut().zip(with_one) {
                *zero ^= (*zero ^ *one) & *value;
            }
        }
        None
    }
}

/// Evaluates a polynomial everywhere by the Möbius transform, and clears `table` where it is not zero.
#[inline(always)]
fn rule_out(table: &mut [Lanes], coefficients: &mut [Lanes], width: usize) {
    for bit in 0..width {
        for pair in 0..1 << (width - 1) {
            let low = (pair >> bit << (bit + 1)) | (pair & ((1 << bit) - 1));
            let added = coefficients[low];
            coefficients[low | 1 << bit] ^= added;
        }
    }
    for (lanes, &mut value) in table.iter_mut().zip(coefficients) {
        *lanes &= !value;
    }
}
