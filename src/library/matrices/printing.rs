//! Matrices as text.

use super::object::{MatrixObject, entry};
use crate::control;
use crate::runtime::{Result, Value};

impl MatrixObject {
    /// What stands for a matrix that is too large for the prompt.
    pub fn summary(&self) -> Option<String> {
        let [rows, columns] = self.shape();
        (rows >= 20 || columns >= 50).then(|| format!("{rows} x {columns} dense matrix over {}", self.ring()))
    }
}

/// All columns are as wide as the widest entry.
pub fn table(object: &MatrixObject, show: &mut dyn FnMut(Value) -> Result<String>) -> Result<String> {
    let (matrix, [rows, columns]) = (object.get(), object.shape());
    if rows == 0 || columns == 0 {
        return Ok("[]".into());
    }
    let (mut cells, mut ends, mut width) = (String::new(), vec![0], 0);
    for place in 0..rows * columns {
        control::check()?;
        let cell = show(entry(&matrix, place / columns, place % columns))?;
        width = width.max(cell.chars().count());
        cells += &cell;
        control::push(&mut ends, cells.len())?;
    }
    control::reserve::<u8>((rows * columns).saturating_mul(2 * width + 2))?;
    let [row_lines, column_lines] = &*object.lines.borrow();
    let count = |lines: &[usize], place| lines.iter().filter(|&&line| line == place).count();
    let mut text = String::new();
    let mut write = |row: Option<usize>| {
        let (bar, gap) = if row.is_some() { ('|', ' ') } else { ('+', '-') };
        text += if text.is_empty() { "[" } else { "\n[" };
        for column in 0..=columns {
            let bars = count(column_lines, column);
            text.extend(std::iter::repeat_n(bar, bars));
            if column < columns {
                let cell = row.map_or("", |row| &cells[ends[row * columns + column]..ends[row * columns + column + 1]]);
                text.extend(std::iter::repeat_n(
                    gap,
                    usize::from(column > 0 && bars == 0) + width - cell.chars().count(),
                ));
                text += cell;
            }
        }
        text.push(']');
    };
    for row in 0..=rows {
        (0..count(row_lines, row)).for_each(|_| write(None));
        if row < rows {
            write(Some(row));
        }
    }
    Ok(text)
}
