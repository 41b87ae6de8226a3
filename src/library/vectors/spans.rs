//! The inner loops of vector spaces and linear codes, and the way from Rust to their classes.

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::VectorObject;
use super::construction::entry_from;
use crate::algebra::vector::{Span, Vector};
use crate::algebra::{Member, Ring, code};
use crate::control;
use crate::library::{Exports, modules};
use crate::runtime::{Result, Value, builtins, fail};

pub static MODULE: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

/// Calls a function of the scripted part.
pub(super) fn scripted(name: &str, arguments: &[Value]) -> Result<Value> {
    modules::import("sage.modules.free_module")?.attribute(&name.into())?.call(arguments)
}

/// `ring^degree`
pub fn free_module(ring: Ring, degree: usize) -> Result<Value> {
    scripted("FreeModule", &[ring.into(), Value::integer(degree)])
}

fn like<'a>(model: &Vector, row: &'a Value) -> Result<std::cell::Ref<'a, Vector>> {
    control::check()?;
    let row = row.extract::<&VectorObject>("a row")?.get();
    if row.ring() != model.ring() || row.length() != model.length() {
        fail!(TypeError, "the rows must be of one length and over one ring");
    }
    Ok(row)
}

fn rows_like(model: &VectorObject, rows: &[Value]) -> Result<Vec<Vector>> {
    rows.iter().map(|row| Ok(like(&model.get(), row)?.clone())).collect()
}

builtins!(
    static FUNCTIONS: Builtins;

    /// `start` plus each combination of the rows with coefficients in the finite ring `scalars`.
    fn combinations(start: &VectorObject, rows: Vec<Value>, scalars: Ring) -> Result<Value> {
        let mut span = Span::new(start.get().clone(), rows_like(start, &rows)?, scalars)?;
        let mut next = move || Ok(span.advance()?.map(|word| word.clone().into()));
        Ok(Value::iterator("generator", std::iter::from_fn(move || next().transpose())))
    }

    /// `start` plus the combination of the rows with these coefficients.
    fn combination(start: &VectorObject, rows: Vec<Value>, coefficients: Vec<Value>) -> Result<Value> {
        let mut sum = start.get().clone();
        for (row, coefficient) in rows.iter().zip(&coefficients) {
            let factor = entry_from(sum.ring(), coefficient)?;
            let row = like(&sum, row)?;
            sum.add_multiple(&factor, &row)?;
        }
        Ok(sum.into())
    }

    /// The element at a place in the listing of a finite ring.
    fn scalar_at(ring: Ring, place: IBig) -> Result<Member> {
        Ok(ring.member(ring.element_at(&place.unsigned_abs())?))
    }

    /// Divides by rows in echelon form: the vector of their factors, and what is left.
    fn divide(dividend: &VectorObject, rows: Vec<Value>) -> Result<(Vector, Vector)> {
        let mut rest = dividend.get().clone();
        let factors = Vector::from_fn(&dividend.ring(), rows.len(), |index| {
            let row = like(&rest, &rows[index])?;
            let Some(pivot) = row.next_nonzero(0) else { fail!(ValueError, "a row of a basis is zero") };
            Result::Ok(rest.eliminate(pivot, &row)?)
        })?;
        Ok((factors, rest))
    }

    /// A lightest word other than zero in the span of independent rows, or `None`.
    fn lightest_word(zero: &VectorObject, rows: Vec<Value>) -> Result<Option<Vector>> {
        Ok(code::lightest_word(&rows_like(zero, &rows)?)?)
    }

    /// For each weight, the number of lines through zero in the span of independent rows.
    fn count_lines_by_weight(zero: &VectorObject, rows: Vec<Value>) -> Result<Vec<Value>> {
        let counts = code::count_lines_by_weight(&rows_like(zero, &rows)?, zero.size())?;
        Ok(counts.into_iter().map(Value::integer).collect())
    }
);
