//! `M[key]` and `M[key] = value`.

use super::construction::{Request, is_row};
use super::object::{MatrixObject, entry};
use crate::algebra::matrix::Matrix;
use crate::library::vectors::entry_from;
use crate::runtime::{Result, Value, fail, position};

/// `None` if the key is not one integer.
#[inline]
fn single(key: &Value, length: usize) -> Result<Option<usize>> {
    match key {
        Value::Int(index, _) if (*index as usize) < length => Ok(Some(*index as usize)),
        Value::Slice(_) | Value::List(_) | Value::Tuple(_) | Value::Range(_) => Ok(None),
        _ => position(key, length, "matrix").map(Some),
    }
}

fn several(key: Option<&Value>, length: usize) -> Result<Vec<usize>> {
    match key {
        None => Ok((0..length).collect()),
        Some(Value::Slice(slice)) => Ok(slice.positions(length)?.iter().collect()),
        Some(key) => match single(key, length)? {
            Some(place) => Ok(vec![place]),
            None => key.to_vec()?.iter().map(|index| position(index, length, "matrix")).collect(),
        },
    }
}

#[inline]
fn split(key: &Value) -> Result<(&Value, Option<&Value>)> {
    match key {
        Value::Tuple(pair) if pair.len() == 2 => Ok((&pair[0], Some(&pair[1]))),
        Value::Tuple(_) => fail!(IndexError, "index must be an integer or pair of integers"),
        _ => Ok((key, None)),
    }
}

pub fn read(object: &MatrixObject, key: &Value) -> Result<Value> {
    let (matrix, (row_key, column_key)) = (object.get(), split(key)?);
    if let Some(row) = single(row_key, matrix.rows())? {
        let Some(column_key) = column_key else { return object.frozen_row(row) };
        if let Some(column) = single(column_key, matrix.columns())? {
            return Ok(entry(&matrix, row, column));
        }
    }
    Ok(matrix.select(&several(Some(row_key), matrix.rows())?, &several(column_key, matrix.columns())?)?.into())
}

pub fn write(object: &MatrixObject, key: &Value, value: &Value) -> Result<()> {
    let ([height, width], ring, (row_key, column_key)) = (object.shape(), object.ring(), split(key)?);
    let is_scalar = !is_row(value) && value.downcast::<MatrixObject>().is_none();
    if is_scalar
        && let Some(column_key) = column_key
        && let (Some(row), Some(column)) = (single(row_key, height)?, single(column_key, width)?)
    {
        let element = entry_from(&ring, value)?;
        return object.edit(|matrix| matrix.set(row, column, element));
    }
    let (rows, columns) = (several(Some(row_key), height)?, several(column_key, width)?);
    let mut block = if is_scalar {
        let element = entry_from(&ring, value)?;
        Matrix::from_fn(&ring, rows.len(), columns.len(), &mut |_, _| Ok(element.clone()))?
    } else {
        Request { ring: Some(ring), rows: None, columns: None }.build(value)?
    };
    if columns.len() == 1 && block.rows() == 1 && is_row(value) {
        block = block.transpose()?;
    }
    if (block.rows(), block.columns()) != (rows.len(), columns.len()) {
        let (given, wanted) = ((block.rows(), block.columns()), (rows.len(), columns.len()));
        let side = if given.0 == wanted.0 { "columns" } else { "rows" };
        fail!(IndexError, "value does not have the right number of {side}: its shape is {given:?}, not {wanted:?}");
    }
    object.edit(|matrix| {
        for (from_row, &row) in rows.iter().enumerate() {
            columns.iter().enumerate().try_for_each(|(from, &to)| matrix.set(row, to, block.get(from_row, from)))?;
        }
        Ok(())
    })
}
