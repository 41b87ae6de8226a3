//! The operators on matrices, with coercion.

use dashu_int::IBig;

use super::{MatrixObject, vectors};
use crate::algebra::matrix::Matrix;
use crate::algebra::{Member, Operation, Ring};
use crate::library::rings::member_of;
use crate::library::vectors::VectorObject;
use crate::runtime::{BinaryOp, CompareOp, FromValue, Result, Value, fail, holds};

/// `left op right`, where at least one side is a matrix.
pub fn binary(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let (object, other, matrix_first) = match (left.downcast::<MatrixObject>(), right.downcast::<MatrixObject>()) {
        (Some(left), Some(right)) => return between_matrices(op, &left.get(), &right.get()),
        (Some(object), None) => (object, right, true),
        (None, Some(object)) => (object, left, false),
        (None, None) => return Ok(None),
    };
    let matrix = object.get();
    let (result, theirs) = if let Some(vector) = other.downcast::<VectorObject>() {
        if matches!(op, BinaryOp::Mul | BinaryOp::MatMul)
            && let Some(product) = vectors::product(&matrix, &vector.get(), !matrix_first)?
        {
            return Ok(Some(product));
        }
        if op == BinaryOp::Div && !matrix_first {
            return right.call_method("solve_left", std::slice::from_ref(left)).map(Some);
        }
        (None, other.call_method("parent", &[])?.repr()?)
    } else if op == BinaryOp::Pow && matrix_first {
        return IBig::from_value(other)?.map(|exponent| Ok(matrix.power(&exponent)?.into())).transpose();
    } else if let Some(scalar) = member_of(other)? {
        let result = with_scalar(op, &matrix, &scalar, matrix_first)?;
        let name = if result.is_none() { scalar.ring.to_string() } else { String::new() };
        (result, name)
    } else {
        return Ok(None);
    };
    let Some(result) = result else {
        let ours = matrix.space_name();
        let (left, right) = if matrix_first { (ours, theirs) } else { (theirs, ours) };
        fail!(TypeError, "unsupported operand parent(s) for {}: '{left}' and '{right}'", op.symbol())
    };
    Ok(Some(result.into()))
}

fn between_matrices(op: BinaryOp, left: &Matrix, right: &Matrix) -> Result<Option<Value>> {
    let result = match op {
        BinaryOp::Add => left.add(right),
        BinaryOp::Sub => left.sub(right),
        BinaryOp::Mul | BinaryOp::MatMul => left.mul(right),
        BinaryOp::Div => left.mul(&right.inverse()?),
        _ => return Ok(None),
    };
    Ok(Some(result?.into()))
}

/// A scalar stands for a multiple of the identity, and zero for a matrix of any shape.
pub fn scalar_matrix(scalar: &Member, rows: usize, columns: usize) -> Result<Option<Matrix>> {
    let mut matrix = Matrix::zero(&scalar.ring, rows, columns)?;
    (0..rows.min(columns)).try_for_each(|place| matrix.set(place, place, scalar.element.clone()))?;
    Ok((rows == columns || scalar.element.is_zero()).then_some(matrix))
}

fn with_scalar(op: BinaryOp, matrix: &Matrix, scalar: &Member, matrix_first: bool) -> Result<Option<Matrix>> {
    let Some(ring) = matrix.ring().common(&scalar.ring)? else { return Ok(None) };
    let scalar = ring.member(scalar.to(&ring)?);
    let entrywise = |ring: &Ring, operation: Operation| {
        let divisor = scalar.to(ring)?;
        matrix.over(ring)?.map(ring, &mut |entry| operation.within(ring, &entry, &divisor))
    };
    let result = match op {
        BinaryOp::Mul => matrix.scale(&scalar),
        BinaryOp::Add | BinaryOp::Sub => {
            let Some(other) = scalar_matrix(&scalar, matrix.rows(), matrix.columns())? else { return Ok(None) };
            let (left, right) = if matrix_first { (matrix, &other) } else { (&other, matrix) };
            if op == BinaryOp::Add { left.add(right) } else { left.sub(right) }
        }
        BinaryOp::Div if matrix_first => {
            entrywise(&ring.common(&Ring::rationals())?.unwrap_or(ring), Operation::Divide)
        }
        BinaryOp::Div => matrix.inverse()?.scale(&scalar),
        BinaryOp::Mod if matrix_first => entrywise(&ring, Operation::Remainder),
        _ => return Ok(None),
    };
    Ok(Some(result?))
}

pub fn compare(matrix: &Matrix, op: CompareOp, other: &Value) -> Result<Option<bool>> {
    let other = match (other.downcast::<MatrixObject>(), member_of(other)?) {
        (Some(other), _) => Some(other.get()),
        (_, Some(scalar)) if matrix.ring().coerces_from(&scalar.ring)? => {
            let scalar = matrix.ring().member(scalar.to(matrix.ring())?);
            scalar_matrix(&scalar, matrix.rows(), matrix.columns())?.map(Into::into)
        }
        (_, Some(scalar)) => scalar_matrix(&scalar, matrix.rows(), matrix.columns())?.map(Into::into),
        _ => None,
    };
    let Some(other) = other else { return Ok(None) };
    if op.is_equality() {
        return Ok(Some(matrix.equals(&other)? == (op == CompareOp::Eq)));
    }
    let is_alike = (matrix.rows(), matrix.columns()) == (other.rows(), other.columns());
    let Some(ring) = matrix.ring().common(other.ring())?.filter(|_| is_alike) else { return Ok(None) };
    let (left, right) = (matrix.over(&ring)?, other.over(&ring)?);
    let order =
        left.entries().zip(right.entries()).map(|(left, right)| ring.compare(&left, &right)).find(|it| it.is_ne());
    Ok(Some(holds(op, order.unwrap_or(std::cmp::Ordering::Equal))))
}
