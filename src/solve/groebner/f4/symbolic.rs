//! Symbolic preprocessing: from pairs to a sparse matrix that has all the rows needed to reduce them.

use rustc_hash::FxHashSet;

use super::Allowance;
use crate::algebra::boolean::Variable;
use crate::control;
use crate::solve::engine::Halt;
use crate::solve::groebner::monomial::{Summarised, without};
use crate::solve::groebner::numbering::Term;
use crate::solve::groebner::pairs::Task;
use crate::solve::groebner::reduce::{Pace, Reducer};

/// Columns, of which equal ones cancel.
pub type Row = Box<[u32]>;

const ABSENT: u32 = u32::MAX;
/// How much work is done between two calls of the pace.
const STRIDE: usize = 1 << 17;
/// Looking up a product, and seeking a monomial's divisor and rank, in operations on words.
const WORK_PER_ENTRY: usize = 10;
const WORK_PER_COLUMN: usize = 1000;

/// The columns with a pivot come first, and then the standard ones; both from the greatest monomial down.
pub struct Matrix {
    /// Row `i` has a one in column `i`, which is left out. Its other entries are in later columns.
    pub pivots: Vec<Row>,
    pub rows: Vec<Row>,
    /// For each task, how many of `rows` settle it and those before it.
    pub rows_needed: Vec<usize>,
    pub standard_terms: Vec<Term>,
    pub entry_count: usize,
}

impl Matrix {
    pub fn column_count(&self) -> usize {
        self.pivots.len() + self.standard_terms.len()
    }

    pub fn bytes(&self) -> usize {
        self.entry_count * size_of::<u32>()
    }
}

#[derive(Default)]
pub struct Preprocessor {
    /// For each monomial, its position in `columns`. It is kept so that a small round costs little.
    positions: Vec<u32>,
    /// In order of discovery, each with the lesser terms of its pivot row.
    columns: Vec<(Term, Option<Row>)>,
    entry_count: usize,
    effort_paced: usize,
}

impl Preprocessor {
    pub fn matrix(
        &mut self,
        reducer: &mut Reducer,
        tasks: &[Task],
        allowance: &mut Allowance,
        pace: &mut Pace,
    ) -> Result<Matrix, Halt> {
        self.columns.drain(..).for_each(|(term, _)| self.positions[term as usize] = ABSENT);
        (self.entry_count, self.effort_paced) = (0, 0);
        let (mut rows, mut rows_needed) = (Vec::new(), Vec::with_capacity(tasks.len()));
        let mut halves = FxHashSet::default();
        for task in tasks {
            match task {
                Task::Generator(terms) => rows.push(self.row(reducer, terms, &[])),
                Task::Field(index, variable) => {
                    let terms = reducer.divisors[*index].terms.clone();
                    rows.push(self.row(reducer, &terms, &[*variable]));
                }
                // Of all the halves of pairs that start with one monomial, the first is the pivot for the others.
                Task::Pair(older, newer, multiple) => {
                    let lead = reducer.monomials.number(multiple.factors.clone());
                    self.positions.resize(reducer.monomials.count(), ABSENT);
                    let column = self.position(lead) as usize;
                    for index in [*newer, *older].into_iter().filter(|&index| halves.insert((lead, index))) {
                        let is_pivot = self.columns[column].1.is_none();
                        let row = self.multiple(reducer, index, multiple, usize::from(is_pivot));
                        if is_pivot { self.columns[column].1 = Some(row) } else { rows.push(row) }
                    }
                }
            }
            rows_needed.push(rows.len());
            self.account(reducer, allowance, pace)?;
        }
        let mut column = 0;
        while let Some((term, pivot)) = self.columns.get(column) {
            if pivot.is_none() {
                let monomial = Summarised::new(reducer.factors(*term).clone());
                if let Some(index) = reducer.shortest_divisor(&monomial, 0) {
                    self.columns[column].1 = Some(self.multiple(reducer, index as usize, &monomial, 1));
                }
            }
            column += 1;
            self.account(reducer, allowance, pace)?;
        }
        allowance.spend(self.effort() - self.effort_paced)?;
        self.arrange(reducer, rows, rows_needed)
    }

    #[inline]
    fn position(&mut self, term: Term) -> u32 {
        let position = &mut self.positions[term as usize];
        if *position == ABSENT {
            *position = self.columns.len() as u32;
            self.columns.push((term, None));
        }
        *position
    }

    fn row(&mut self, reducer: &mut Reducer, terms: &[Term], multiplier: &[Variable]) -> Row {
        let mut row: Row = reducer.monomials.multiples(terms, multiplier);
        self.positions.resize(reducer.monomials.count(), ABSENT);
        row.iter_mut().for_each(|entry| *entry = self.position(*entry));
        self.entry_count += row.len();
        row
    }

    /// The multiple of a divisor that starts with `lead`, without its first `skipped` terms.
    fn multiple(&mut self, reducer: &mut Reducer, index: usize, lead: &Summarised, skipped: usize) -> Row {
        let divisor = &reducer.divisors[index];
        let (terms, multiplier) = (divisor.terms.clone(), without(&lead.factors, &divisor.lead.factors));
        self.row(reducer, &terms[skipped..], &multiplier)
    }

    fn account(&mut self, reducer: &Reducer, allowance: &mut Allowance, pace: &mut Pace) -> Result<(), Halt> {
        let effort = self.effort();
        if effort - self.effort_paced < STRIDE {
            return Ok(());
        }
        allowance.spend(effort - std::mem::replace(&mut self.effort_paced, effort))?;
        control::check()?;
        pace(reducer.bytes() + self.entry_count * size_of::<u32>())
    }

    fn effort(&self) -> usize {
        WORK_PER_ENTRY * self.entry_count + WORK_PER_COLUMN * self.columns.len()
    }

    /// Puts the columns in their final order.
    fn arrange(&mut self, reducer: &Reducer, mut rows: Vec<Row>, rows_needed: Vec<usize>) -> Result<Matrix, Halt> {
        let columns = &mut self.columns;
        let mut sorted: Vec<usize> = (0..columns.len()).collect();
        let variables = |column: usize| reducer.factors(columns[column].0).iter().copied();
        sorted.sort_unstable_by(|&left, &right| reducer.order.compare_variables(variables(right), variables(left)));
        let (reducible, standard): (Vec<_>, Vec<_>) = sorted.iter().partition(|&&column| columns[column].1.is_some());
        let mut places = vec![0; columns.len()];
        reducible.iter().chain(&standard).zip(0..).for_each(|(&column, place): (&usize, u32)| places[column] = place);
        let mut pivots: Vec<Row> = reducible.iter().filter_map(|&column| columns[column].1.take()).collect();
        for row in pivots.iter_mut().chain(&mut rows) {
            control::check()?;
            row.iter_mut().for_each(|entry| *entry = places[*entry as usize]);
        }
        let standard_terms = standard.iter().map(|&column| columns[column].0).collect();
        Ok(Matrix { pivots, rows, rows_needed, standard_terms, entry_count: self.entry_count })
    }
}
