//! Change of order for ideals with finitely many zeros, after Faugère, Gianni, Lazard and Mora.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::arithmetic::Ranked;
use super::macaulay::{Echelon, Matrix, Polynomial, Row};
use super::scalars::Field;
use super::{Monomial, MonomialOrder, Multivariate, Term, Variable};
use crate::algebra::{Element, Result};
use crate::control;

/// A reduced basis in some order, and its standard monomials in the variables that occur, of which the first is 1.
pub struct Staircase<'a> {
    pub order: &'a MonomialOrder,
    pub basis: &'a [Element],
    pub variables: &'a [Variable],
    pub monomials: &'a [Monomial],
}

impl Staircase<'_> {
    /// For each variable in turn, the normal form of minus its product with each standard monomial.
    fn negated_products<F: Field>(&self, field: &F) -> Result<Vec<Row<F::Scalar>>> {
        let minus_one = field.import(&field.ring().negate(&field.ring().one())?);
        let mut matrix = Matrix::new(field, self.order);
        for &variable in self.variables {
            let factor =
                Polynomial { monomials: vec![Monomial::variable(variable)], values: [minus_one.clone()].into() };
            self.monomials.iter().try_for_each(|monomial| matrix.push(&factor, monomial))?;
        }
        let basis: Vec<_> = self.basis.iter().map(|it| Polynomial::import(field, it)).collect();
        let places: FxHashMap<&Monomial, u32> = self.monomials.iter().zip(0..).collect();
        let row = |it: Polynomial<F::Scalar>| Row {
            columns: it.monomials.iter().map(|it| places[it]).collect(),
            values: it.values,
        };
        Ok(matrix.remainders(&basis.iter().collect::<Vec<_>>())?.into_iter().map(row).collect())
    }

    /// The reduced basis in the order of `ring`. Monomials are visited from the least up, and each whose normal form
    /// depends on those before it leads a polynomial of the basis.
    pub fn change_order<F: Field>(&self, field: &F, ring: &Multivariate) -> Result<Vec<Element>> {
        let (size, products) = (self.monomials.len(), self.negated_products(field)?);
        control::reserve::<[F::Scalar; 3]>(size * size)?;
        // The columns beyond `size` record which of the new standard monomials a row combines.
        let (mut echelon, mut slots) = (Echelon::new(field, 2 * size + 1), field.zeros(size));
        let (mut standard, mut basis) = (Vec::<(Monomial, Row<F::Scalar>)>::new(), Vec::<Element>::new());
        let mut candidates = BTreeMap::from([(Ranked(Monomial::default(), &ring.order), None::<(usize, usize)>)]);
        while let Some((Ranked(monomial, _), origin)) = candidates.pop_first() {
            if basis.iter().any(|it| it.terms()[0].monomial.divides(&monomial)) {
                continue;
            }
            if let Some((parent, variable)) = origin {
                let form = &standard[parent].1;
                for (&column, value) in form.columns.iter().zip(form.values.iter()) {
                    let product = &products[variable * size + column as usize];
                    field.subtract_multiple(&mut slots, &product.columns, &product.values, value)?;
                }
            } else {
                slots[0] = field.one();
            }
            let (mut columns, mut values): (Vec<u32>, Vec<_>) =
                (0..).zip(&mut slots).filter_map(|(column, slot)| Some((column, field.take(slot)?))).unzip();
            let form = Row { columns: columns.clone(), values: values[..].into() };
            columns.push((size + standard.len()) as u32);
            values.push(field.one());
            let row = echelon.reduce(&Row { columns, values: values.into() })?;
            if (row.columns[0] as usize) < size {
                echelon.insert(row)?;
                for (index, &variable) in self.variables.iter().enumerate() {
                    let multiple = monomial.times(&Monomial::variable(variable))?;
                    candidates.insert(Ranked(multiple, &ring.order), Some((standard.len(), index)));
                }
                standard.push((monomial, form));
            } else {
                let term = |(&column, value): (&u32, &F::Scalar)| Term {
                    monomial: standard.get(column as usize - size).map_or(&monomial, |it| &it.0).clone(),
                    coefficient: field.export(value),
                };
                basis.push(ring.collect(row.columns.iter().zip(row.values.iter()).map(term).collect())?);
            }
        }
        basis.reverse();
        Ok(basis)
    }
}
