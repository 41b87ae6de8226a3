//! A system of Boolean polynomials as a matrix times a vector of monomials.

use rustc_hash::FxHashMap;

use super::equations::Equations;
use super::polynomial::monomial_argument;
use crate::algebra::boolean::{BooleanPolynomial, Monomial, Variable};
use crate::algebra::matrix::Matrix;
use crate::algebra::vector::Vector;
use crate::algebra::{self, Element};
use crate::runtime::{Result, Value, builtins, error, fail};

/// The matrix, and the monomial of each column. Without an `order` they are those that occur, in the ring's order.
fn linearised(system: &Equations, order: Option<Vec<Value>>) -> Result<(Value, Vec<Element>)> {
    let (ring, support) = (&system.ring, system.ring.union(&system.polynomials)?);
    let monomials: Vec<BooleanPolynomial> = match order {
        Some(order) => order.iter().map(|it| Ok(ring.monomial(monomial_argument(ring, it)?))).collect::<Result<_>>()?,
        None => support.ordered_terms().collect(),
    };
    let mut columns = FxHashMap::<Vec<Variable>, usize>::default();
    for (column, monomial) in monomials.iter().enumerate() {
        if columns.insert(monomial.variables(), column).is_some() {
            fail!(ValueError, "order argument has the monomial {monomial} twice");
        }
    }
    let column_of = |term: Monomial| {
        let missing = || error!(ValueError, "order argument does not contain {}", ring.monomial(term.variables()));
        columns.get(&term.variables().collect::<Vec<_>>()).copied().ok_or_else(missing)
    };
    let column_of = support.monomials().map(column_of).collect::<Result<Vec<_>>>()?;
    let bits = support.coefficient_rows(&system.polynomials, &column_of, monomials.len())?;
    Ok((Value::from(Matrix::from_bits(bits)), monomials.into_iter().map(Element::from).collect()))
}

/// The reduced echelon basis of the polynomials' span, in the ring's order.
pub fn echelon_form(system: &Equations) -> Result<Equations> {
    let support = system.ring.union(&system.polynomials)?;
    let places: FxHashMap<Vec<Variable>, usize> = support.ordered_terms().map(|it| it.variables()).zip(0..).collect();
    let column_of: Vec<usize> = support.monomials().map(|term| places[&term.variables().collect::<Vec<_>>()]).collect();
    let mut term_of = vec![0; column_of.len()];
    (0..).zip(&column_of).for_each(|(term, &column)| term_of[column] = term);
    let mut matrix = support.coefficient_rows(&system.polynomials, &column_of, column_of.len())?;
    let rank = matrix.echelonize_reduced()?.len();
    let polynomial = |row| {
        let mut terms: Vec<usize> = matrix.row_vector(row).ones().map(|column| term_of[column]).collect();
        terms.sort_unstable();
        Ok(crate::control::check().map(|()| support.select(terms.into_iter()))?)
    };
    Ok(system.with((0..rank).map(polynomial).collect::<Result<_>>()?))
}

builtins!(
    pub static METHODS: Builtins;

    /// A matrix over GF(2) and a vector of monomials, whose product is the system. `order` lists the monomials, which
    /// otherwise descend in the ring's order. The matrix takes one bit an entry, whatever `sparse` says.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: A, monomials = Sequence([u*v + w, w + 1]).coefficients_monomials()
    /// sbx: A.rows(), monomials
    /// ([(1, 1, 0), (0, 1, 1)], (u*v, w, 1))
    fn coefficients_monomials(this: Equations, order: Option<Vec<Value>>, _sparse: Option<bool>) -> Result<Value> {
        let (matrix, monomials) = linearised(&this, order)?;
        let entry = |index: usize| algebra::Result::Ok(monomials[index].clone());
        Ok((matrix, Vector::from_fn(this.ring.in_tower(), monomials.len(), entry)?).into())
    }

    /// As `coefficients_monomials`, with the monomials as a matrix of one column.
    ///
    /// sbx: B.<u,v,w> = BooleanPolynomialRing()
    /// sbx: Sequence([u*v + w]).coefficient_matrix()[1]
    /// [u*v]
    /// [  w]
    fn coefficient_matrix(this: Equations, _sparse: Option<bool>) -> Result<Value> {
        let (matrix, monomials) = linearised(&this, None)?;
        Ok((matrix, Value::from(Matrix::from_elements(this.ring.in_tower(), monomials.len(), 1, monomials)?)).into())
    }
);
