//! Parity constraints as a bit matrix that is kept in reduced form under the assignment.
//!
//! Each row has a basic column, which is in no other row, and watches one more. Both are open unless the whole row is
//! assigned, and then both are of its highest level. So every consequence of the matrix shows in a single row, and
//! backtracking has nothing to undo. A pivot changes only rows with an open column, so a reason stays as it was.

use super::trail::{Code, Reason, Trail};
use crate::control::{self, Stop};
use crate::solve::sat::{Formula, Parity, literal};
use crate::solve::system::Variable;

const NO_ROW: u32 = u32::MAX;

#[inline]
fn has(bits: &[u64], index: usize) -> bool {
    bits[index / 64] >> (index % 64) & 1 == 1
}

#[inline]
fn set(bits: &mut [u64], index: usize, value: bool) {
    bits[index / 64] = bits[index / 64] & !(1 << (index % 64)) | u64::from(value) << (index % 64);
}

#[inline]
fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(index, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| 64 * index + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            bit
        })
    })
}

pub struct Matrix {
    /// Its number in reasons.
    number: u16,
    /// The variable of each column, in increasing order. One more column, always true, holds the constant terms.
    pub variables: Vec<Variable>,
    /// Words in a row.
    width: usize,
    bits: Vec<u64>,
    open: Vec<u64>,
    /// Stale where a column is open.
    values: Vec<u64>,
    /// For each row.
    basics: Vec<usize>,
    watched: Vec<usize>,
    /// For each column.
    basic_rows: Vec<u32>,
    /// For each column the set of rows that watch it, in `height` words.
    watchers: Vec<u64>,
    height: usize,
    pending: Vec<usize>,
}

impl Matrix {
    /// Rows that come down to a unit or a contradiction go to `facts` as clauses.
    pub fn new(
        number: u16,
        parities: &[&Parity],
        variables: Vec<Variable>,
        facts: &mut Formula,
    ) -> Result<Matrix, Stop> {
        let (columns, count) = (variables.len(), parities.len());
        let (width, height) = (columns / 64 + 1, count.div_ceil(64));
        control::reserve::<u64>(count * width + columns * height)?;
        let mut matrix = Matrix {
            number,
            variables,
            width,
            bits: vec![0; count * width],
            open: vec![0; width],
            values: vec![0; width],
            basics: vec![0; count],
            watched: vec![0; count],
            basic_rows: vec![NO_ROW; columns],
            watchers: vec![0; columns * height],
            height,
            pending: Vec::new(),
        };
        (0..columns).for_each(|column| matrix.release(column));
        set(&mut matrix.values, columns, true);
        for (row, parity) in matrix.bits.chunks_mut(width).zip(parities) {
            parity.variables.iter().for_each(|it| set(row, matrix.variables.partition_point(|other| other < it), true));
            set(row, columns, parity.odd);
        }
        for row in 0..count {
            control::check()?;
            if let Some(column) = matrix.open_columns(row).last() {
                matrix.eliminate(row, column, |_, _| {});
            }
        }
        for row in 0..count {
            let (odd, basic) = (has(matrix.row(row), columns), matrix.basics[row]);
            match matrix.first_two_open(row, usize::MAX) {
                (None, _) if odd => facts.add_clause([])?,
                (None, _) => {}
                (Some(_), None) => facts.add_clause([literal(matrix.variables[basic], odd)])?,
                (Some(first), Some(second)) => {
                    matrix.basic_rows[basic] = row as u32;
                    matrix.watch(row, if first == basic { second } else { first });
                }
            }
        }
        Ok(matrix)
    }

    #[inline]
    fn row(&self, row: usize) -> &[u64] {
        &self.bits[row * self.width..][..self.width]
    }

    #[inline]
    pub fn variables_of(&self, row: usize) -> impl Iterator<Item = Variable> {
        ones(self.row(row).iter().copied()).filter_map(|column| self.variables.get(column).copied())
    }

    #[inline]
    fn open_columns(&self, row: usize) -> impl Iterator<Item = usize> + use<'_> {
        ones(self.row(row).iter().zip(&self.open).map(|(bits, open)| bits & open))
    }

    #[inline]
    fn first_two_open(&self, row: usize, except: usize) -> (Option<usize>, Option<usize>) {
        let mut columns = self.open_columns(row).filter(|&column| column != except);
        (columns.next(), columns.next())
    }

    /// The sum of the row's assigned columns and its constant.
    #[inline]
    fn sum(&self, row: usize) -> bool {
        let words = self.row(row).iter().zip(&self.values).zip(&self.open);
        words.fold(0, |sum, ((bits, values), open)| sum ^ bits & values & !open).count_ones() % 2 == 1
    }

    #[inline]
    pub fn assign(&mut self, column: usize, value: bool) {
        set(&mut self.open, column, false);
        set(&mut self.values, column, value);
    }

    #[inline]
    pub fn release(&mut self, column: usize) {
        set(&mut self.open, column, true);
    }

    #[inline]
    fn watch(&mut self, row: usize, column: usize) {
        set(&mut self.watchers[self.watched[row] * self.height..], row, false);
        set(&mut self.watchers[column * self.height..], row, true);
        self.watched[row] = column;
    }

    /// Makes `column` the basic one of `row`, and tells of each row that changes.
    #[inline]
    fn eliminate(&mut self, row: usize, column: usize, mut changed: impl FnMut(&mut Matrix, usize)) {
        self.basics[row] = column;
        let width = self.width;
        for start in (0..self.basics.len()).step_by(64) {
            // Gathering the column first spares a branch a row that no processor could predict.
            let rows = self.bits[start * width..].chunks_exact(width).take(64).enumerate();
            let holders = rows.fold(0, |holders, (index, bits)| holders | u64::from(has(bits, column)) << index);
            for other in ones([holders].into_iter()).map(|index| start + index) {
                let ranges = [row, other].map(|it| it * width..(it + 1) * width);
                if let Ok([source, target]) = self.bits.get_disjoint_mut(ranges) {
                    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= *source);
                    changed(self, other);
                }
            }
        }
    }

    /// Draws the consequences of a column's being assigned, which happened at the current level.
    pub fn propagate(&mut self, column: usize, trail: &mut Trail, ticks: &mut u64) -> Option<Reason> {
        self.pending.clear();
        let watchers = ones(self.watchers[column * self.height..][..self.height].iter().copied());
        watchers.for_each(|row| self.pending.push(row));
        if self.basic_rows[column] != NO_ROW {
            self.pending.push(self.basic_rows[column] as usize);
        }
        while let Some(row) = self.pending.pop() {
            *ticks += 4 + self.width as u64 / 4;
            let reason = Reason::Row { matrix: self.number, row: row as u32 };
            let basic = self.basics[row];
            let implied = match (has(&self.open, basic), self.first_two_open(row, basic)) {
                (true, (Some(other), _)) => {
                    self.watch(row, other);
                    continue;
                }
                (false, (Some(first), Some(second))) => {
                    self.watch(row, first);
                    *ticks += self.pivot(row, second);
                    continue;
                }
                (false, (None, _)) if self.sum(row) => return Some(reason),
                (false, (None, _)) => continue,
                (false, (Some(last), None)) => {
                    self.watch(row, last);
                    last
                }
                (true, (None, _)) => basic,
            };
            let value = self.sum(row);
            self.assign(implied, value);
            trail.assign(Code::new(self.variables[implied], value), reason);
        }
        None
    }

    /// Replaces the row's basic column, which has been assigned. Gives the ticks.
    fn pivot(&mut self, row: usize, column: usize) -> u64 {
        let former = self.basics[row];
        (self.basic_rows[former], self.basic_rows[column]) = (NO_ROW, row as u32);
        let mut ticks = self.basics.len() / 4;
        self.eliminate(row, column, |matrix, other| {
            ticks += 2 + matrix.width / 8;
            if !has(matrix.row(other), matrix.watched[other]) {
                // The row has just gained this column, which is a sound watch even if a conflict comes first.
                matrix.watch(other, former);
                matrix.pending.push(other);
            }
        });
        ticks as u64
    }
}
