//! Reduction of many polynomials at once, as the rows of a sparse matrix whose columns are monomials.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::scalars::Field;
use super::{Monomial, MonomialOrder, Term};
use crate::algebra::{Element, Result};
use crate::control;

/// Multiples of a polynomial share its values.
#[derive(Clone)]
pub struct Polynomial<S> {
    pub monomials: Vec<Monomial>,
    pub values: Rc<[S]>,
}

impl<S: Clone> Polynomial<S> {
    pub fn import(field: &impl Field<Scalar = S>, element: &Element) -> Self {
        let monomials = element.terms().iter().map(|term| term.monomial.clone()).collect();
        Polynomial { monomials, values: element.terms().iter().map(|term| field.import(&term.coefficient)).collect() }
    }

    pub fn terms(self, field: &impl Field<Scalar = S>) -> Vec<Term> {
        let pairs = self.monomials.into_iter().zip(self.values.iter());
        pairs.map(|(monomial, value)| Term { monomial, coefficient: field.export(value) }).collect()
    }

    pub fn lead(&self) -> &Monomial {
        &self.monomials[0]
    }
}

#[derive(Clone)]
pub struct Row<S> {
    pub columns: Vec<u32>,
    pub values: Rc<[S]>,
}

/// Monic rows by their first column, and a dense row to work in.
pub struct Echelon<'a, F: Field> {
    field: &'a F,
    pivots: Vec<Option<Row<F::Scalar>>>,
    slots: Vec<F::Scalar>,
}

impl<'a, F: Field> Echelon<'a, F> {
    pub fn new(field: &'a F, width: usize) -> Self {
        Echelon { field, pivots: vec![None; width], slots: field.zeros(width) }
    }

    /// Clears the columns that have pivots. The row's own columns need not be in order.
    pub fn reduce(&mut self, row: &Row<F::Scalar>) -> Result<Row<F::Scalar>> {
        control::check()?;
        for (&column, value) in row.columns.iter().zip(row.values.iter()) {
            self.slots[column as usize] = value.clone();
        }
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for column in row.columns.iter().min().map_or(0..0, |&first| first as usize..self.slots.len()) {
            let Some(value) = self.field.take(&mut self.slots[column]) else { continue };
            if let Some(pivot) = &self.pivots[column] {
                self.field.subtract_multiple(&mut self.slots, &pivot.columns[1..], &pivot.values[1..], &value)?;
            } else {
                columns.push(column as u32);
                values.push(value);
            }
        }
        Ok(Row { columns, values: values.into() })
    }

    /// Makes a reduced row that is not zero a pivot.
    pub fn insert(&mut self, row: Row<F::Scalar>) -> Result<&Row<F::Scalar>> {
        let mut values = row.values.to_vec();
        self.field.make_monic(&mut values)?;
        Ok(self.pivots[row.columns[0] as usize].insert(Row { columns: row.columns, values: values.into() }))
    }
}

pub struct Matrix<'a, F: Field> {
    field: &'a F,
    order: &'a MonomialOrder,
    monomials: IndexSet<Monomial, FxBuildHasher>,
    rows: Vec<Row<F::Scalar>>,
    reducers: Vec<Row<F::Scalar>>,
}

impl<'a, F: Field> Matrix<'a, F> {
    pub fn new(field: &'a F, order: &'a MonomialOrder) -> Self {
        Matrix { field, order, monomials: IndexSet::default(), rows: Vec::new(), reducers: Vec::new() }
    }

    fn multiple(&mut self, polynomial: &Polynomial<F::Scalar>, shift: &Monomial) -> Result<Row<F::Scalar>> {
        control::check()?;
        let (mut product, mut columns) = (Monomial::default(), Vec::with_capacity(polynomial.monomials.len()));
        for monomial in &polynomial.monomials {
            product.set_product(monomial, shift)?;
            let known = self.monomials.get_index_of(&product);
            columns.push(known.unwrap_or_else(|| self.monomials.insert_full(product.clone()).0) as u32);
        }
        Ok(Row { columns, values: polynomial.values.clone() })
    }

    /// Adds a multiple of a polynomial to those that are to be reduced.
    pub fn push(&mut self, polynomial: &Polynomial<F::Scalar>, shift: &Monomial) -> Result<()> {
        let row = self.multiple(polynomial, shift)?;
        Ok(control::push(&mut self.rows, row)?)
    }

    /// Symbolic preprocessing: finds a multiple of the monic `basis` for every monomial that has one. Returns those
    /// as pivots, and the monomial of each column, the greatest first.
    fn prepare(&mut self, basis: &[&Polynomial<F::Scalar>]) -> Result<(Echelon<'a, F>, Vec<u32>)> {
        let signatures: Vec<u128> = basis.iter().map(|it| it.lead().signature()).collect();
        let mut next = 0;
        while let Some(monomial) = self.monomials.get_index(next) {
            let absent = !monomial.signature();
            let divisors =
                basis.iter().zip(&signatures).filter(|(it, bits)| *bits & absent == 0 && it.lead().divides(monomial));
            if let Some((divisor, _)) = divisors.min_by_key(|(it, _)| it.monomials.len()) {
                let row = self.multiple(divisor, &monomial.over(divisor.lead()))?;
                control::push(&mut self.reducers, row)?;
            }
            next += 1;
        }
        let mut sorted: Vec<u32> = (0..next as u32).collect();
        sorted.sort_unstable_by(|&left, &right| {
            self.order.compare(&self.monomials[right as usize], &self.monomials[left as usize])
        });
        let mut places = vec![0; next];
        sorted.iter().zip(0..).for_each(|(&index, place)| places[index as usize] = place);
        for row in self.rows.iter_mut().chain(&mut self.reducers) {
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        let mut echelon = Echelon::new(self.field, next);
        for row in self.reducers.drain(..) {
            let first = row.columns[0] as usize;
            echelon.pivots[first] = Some(row);
        }
        Ok((echelon, sorted))
    }

    fn polynomial(&self, row: &Row<F::Scalar>, sorted: &[u32]) -> Polynomial<F::Scalar> {
        let monomials = row.columns.iter().map(|&column| self.monomials[sorted[column as usize] as usize].clone());
        Polynomial { monomials: monomials.collect(), values: row.values.clone() }
    }

    /// The remainder of each row.
    pub fn remainders(mut self, basis: &[&Polynomial<F::Scalar>]) -> Result<Vec<Polynomial<F::Scalar>>> {
        let (mut echelon, sorted) = self.prepare(basis)?;
        self.rows.iter().map(|row| Ok(self.polynomial(&echelon.reduce(row)?, &sorted))).collect()
    }

    /// The reduced echelon form of the remainders, from the greatest leading monomial down.
    pub fn echelon_form(mut self, basis: &[&Polynomial<F::Scalar>]) -> Result<Vec<Polynomial<F::Scalar>>> {
        let (mut echelon, sorted) = self.prepare(basis)?;
        let mut leads = Vec::new();
        for row in &self.rows {
            let row = echelon.reduce(row)?;
            if let Some(&lead) = row.columns.first() {
                leads.push(lead);
                echelon.insert(row)?;
            }
        }
        leads.sort_unstable();
        let mut found = Vec::with_capacity(leads.len());
        for &lead in leads.iter().rev() {
            let row = echelon.pivots[lead as usize].take().expect("it was inserted above");
            let row = echelon.reduce(&row)?;
            found.push(self.polynomial(&row, &sorted));
            echelon.pivots[lead as usize] = Some(row);
        }
        found.reverse();
        Ok(found)
    }
}
