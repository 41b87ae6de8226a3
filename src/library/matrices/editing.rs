//! The methods that change a matrix in place.

use super::MatrixObject;
use super::construction::Request;
use super::methods::within;
use crate::algebra::matrix::Matrix;
use crate::algebra::{Element, if_defined};
use crate::library::boolean::Entries;
use crate::library::rings::{member_of, random_generator};
use crate::library::vectors::entry_from;
use crate::runtime::{Result, Value, builtins, fail};

fn factor(this: &MatrixObject, scalar: &Value) -> Result<Element> {
    let ring = this.ring();
    let Some(member) = member_of(scalar)? else { return entry_from(&ring, scalar) };
    let Some(element) = if_defined(member.to(&ring))? else {
        fail!(TypeError, "cannot multiply by an element of {} in a matrix over {ring}; use change_ring", member.ring)
    };
    Ok(element)
}

/// Replaces a row on `side` 0, and a column on `side` 1.
fn set_line(this: &MatrixObject, side: usize, index: i64, entries: Vec<Value>) -> Result<()> {
    let (name, count, length) = (["row", "column"][side], this.shape()[side], this.shape()[1 - side]);
    if entries.len() != length {
        fail!(ValueError, "list of new entries must be of length {length} (not {})", entries.len());
    }
    let Ok(place) = within(index, count, name) else {
        fail!(ValueError, "{name} number must be between 0 and {} (inclusive), not {index}", count as i64 - 1)
    };
    let line = Request { ring: Some(this.ring()), rows: Some(1), columns: Some(length) }.build(&entries.into())?;
    this.edit(|it| if side == 0 { it.set_block(place, 0, &line) } else { it.set_block(0, place, &line.transpose()?) })
}

fn lines(given: &Value, count: usize) -> Result<Vec<usize>> {
    let given =
        if given.is_integer() { vec![given.clone()] } else { given.extract::<Option<_>>("lines")?.unwrap_or_default() };
    let mut lines =
        given.iter().map(|it| within(it.extract("a line")?, count + 1, "line")).collect::<Result<Vec<_>>>()?;
    lines.sort_unstable();
    Ok(lines)
}

builtins!(
    pub static METHODS: Builtins;

    /// Forbids changes from now on, which makes the matrix hashable.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.set_immutable(); M in {M}
    /// True
    fn set_immutable(this: &MatrixObject) {
        this.immutable.set(true);
    }

    /// Whether changes are forbidden.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.is_immutable()
    /// False
    fn is_immutable(this: &MatrixObject) -> bool {
        this.immutable.get()
    }

    /// Whether changes are allowed.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.is_mutable()
    /// True
    fn is_mutable(this: &MatrixObject) -> bool {
        !this.immutable.get()
    }

    /// Replaces a row.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.set_row(0, [7, 8]); M
    /// [7 8]
    /// [3 4]
    fn set_row(this: &MatrixObject, row: i64, v: Entries) -> Result<()> {
        set_line(this, 0, row, v.0)
    }

    /// Replaces a column.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.set_column(0, [7, 8]); M
    /// [7 2]
    /// [8 4]
    fn set_column(this: &MatrixObject, col: i64, v: Entries) -> Result<()> {
        set_line(this, 1, col, v.0)
    }

    /// Overwrites the entries from (`row`, `col`) on with those of a matrix.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.set_block(0, 1, matrix([[9]])); M
    /// [1 9]
    /// [3 4]
    fn set_block(this: &MatrixObject, row: usize, col: usize, block: &MatrixObject) -> Result<()> {
        let ([height, width], [rows, columns], block) = (this.shape(), block.shape(), block.get());
        if row + rows > height || col + columns > width {
            fail!(IndexError, "a {rows} x {columns} block at ({row}, {col}) is outside a {height} x {width} matrix");
        }
        this.edit(|matrix| matrix.set_block(row, col, &block))
    }

    /// Exchanges two rows.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.swap_rows(0, 1); M
    /// [3 4]
    /// [1 2]
    fn swap_rows(this: &MatrixObject, r1: i64, r2: i64) -> Result<()> {
        let (first, second) = (within(r1, this.shape()[0], "row")?, within(r2, this.shape()[0], "row")?);
        this.edit(|matrix| {
            matrix.swap_rows(first, second);
            Ok(())
        })
    }

    /// Exchanges two columns.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.swap_columns(0, 1); M
    /// [2 1]
    /// [4 3]
    fn swap_columns(this: &MatrixObject, c1: i64, c2: i64) -> Result<()> {
        let (first, second) = (within(c1, this.shape()[1], "column")?, within(c2, this.shape()[1], "column")?);
        this.edit(|matrix| {
            (0..matrix.rows()).try_for_each(|row| {
                let moved = matrix.get(row, first);
                matrix.set(row, first, matrix.get(row, second))?;
                matrix.set(row, second, moved)
            })
        })
    }

    /// Adds `s` times row `j` to row `i`.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.add_multiple_of_row(1, 0, -3); M
    /// [ 1  2]
    /// [ 0 -2]
    fn add_multiple_of_row(
        this: &MatrixObject,
        i: i64,
        j: i64,
        s: &Value,
        #[default(0)] start_col: usize,
    ) -> Result<()> {
        let (target, source) = (within(i, this.shape()[0], "row")?, within(j, this.shape()[0], "row")?);
        let factor = factor(this, s)?;
        this.edit(|matrix| matrix.add_multiple_of_row(target, source, &factor, start_col))
    }

    /// Multiplies row `i` by `s`.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.rescale_row(0, 10); M
    /// [10 20]
    /// [ 3  4]
    fn rescale_row(this: &MatrixObject, i: i64, s: &Value, #[default(0)] start_col: usize) -> Result<()> {
        let (row, factor) = (within(i, this.shape()[0], "row")?, factor(this, s)?);
        this.edit(|matrix| matrix.scale_row(row, &factor, start_col))
    }

    /// Replaces every entry by a random element of the ring.
    #[name("_draw_entries")]
    fn draw_entries(this: &MatrixObject) -> Result<()> {
        this.edit(|it| Matrix::random(it.ring(), it.rows(), it.columns(), &mut random_generator()).map(|new| *it = new))
    }

    /// Draws lines before the given rows and columns.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.subdivide(1, 1); M
    /// [1|2]
    /// [-+-]
    /// [3|4]
    fn subdivide(this: &MatrixObject, row_lines: Option<&Value>, col_lines: Option<&Value>) -> Result<()> {
        this.require_mutable()?;
        let (rows, columns) = match (row_lines, col_lines) {
            (Some(Value::Tuple(pair)), None) if pair.len() == 2 => (&pair[0], &pair[1]),
            _ => (row_lines.unwrap_or(&Value::None), col_lines.unwrap_or(&Value::None)),
        };
        this.lines.replace([lines(rows, this.shape()[0])?, lines(columns, this.shape()[1])?]);
        Ok(())
    }
);
