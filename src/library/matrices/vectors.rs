//! Between matrices and vectors, and their products.

use std::rc::Rc;

use super::MatrixObject;
use crate::algebra::matrix::Matrix;
use crate::algebra::vector::Vector;
use crate::algebra::{self, bits::BitMatrix};
use crate::library::vectors::VectorObject;
use crate::runtime::{Result, Value, fail};

pub fn row_vector(matrix: &Matrix, row: usize) -> Result<Value> {
    Ok(match matrix.bits() {
        Some(bits) => Vector::from(bits.row_vector(row)).into(),
        None => Vector::from_fn(matrix.ring(), matrix.columns(), |at| algebra::Result::Ok(matrix.get(row, at)))?.into(),
    })
}

pub fn column_vector(matrix: &Matrix, column: usize) -> Result<Value> {
    Ok(Vector::from_fn(matrix.ring(), matrix.rows(), |row| algebra::Result::Ok(matrix.get(row, column)))?.into())
}

pub fn as_row(vector: &Vector) -> Result<Matrix> {
    let Some(bits) = vector.bits() else {
        return Ok(Matrix::from_fn(vector.ring(), 1, vector.length(), &mut |_, column| Ok(vector.get(column)))?);
    };
    let mut row = BitMatrix::zero(1, bits.len())?;
    row.row_mut(0).copy_from_slice(bits.words());
    Ok(Matrix::from_bits(row))
}

/// A matrix, or a vector as a column or a row.
pub fn operand(value: &Value, as_column: bool) -> Result<Rc<Matrix>> {
    match (value.downcast::<MatrixObject>(), value.downcast::<VectorObject>()) {
        (Some(matrix), _) => Ok(matrix.get()),
        (_, Some(vector)) if as_column => Ok(as_row(&vector.get())?.transpose()?.into()),
        (_, Some(vector)) => Ok(as_row(&vector.get())?.into()),
        _ => fail!(TypeError, "expected a matrix or a vector, not '{}'", value.type_name()),
    }
}

/// `matrix * vector`, or `vector * matrix`; `None` if the shapes or the rings do not go together.
pub fn product(matrix: &Matrix, vector: &Vector, vector_first: bool) -> Result<Option<Value>> {
    if vector.length() != if vector_first { matrix.rows() } else { matrix.columns() } {
        return Ok(None);
    }
    if let (Some(matrix), Some(vector)) = (matrix.bits(), vector.bits()) {
        let bits = if vector_first { matrix.vector_times(vector) } else { matrix.times_vector(vector) };
        return Ok(Some(Vector::from(bits?).into()));
    }
    if matrix.ring().common(vector.ring())?.is_none() {
        return Ok(None);
    }
    if vector_first {
        return row_vector(&as_row(vector)?.mul(matrix)?, 0).map(Some);
    }
    let column = Matrix::from_fn(vector.ring(), vector.length(), 1, &mut |row, _| Ok(vector.get(row)))?;
    column_vector(&matrix.mul(&column)?, 0).map(Some)
}
