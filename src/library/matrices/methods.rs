//! Reading a matrix, and making others from its parts.

use super::construction::base_ring;
use super::object::{MatrixObject, entry};
use super::printing;
use super::vectors::{column_vector, operand, row_vector};
use crate::algebra::{Member, Ring};
use crate::control;
use crate::runtime::{Dict, Keywords, Result, Value, builtins, fail, position};

pub fn integers(places: &[usize]) -> Vec<Value> {
    places.iter().map(|&place| Value::int(place as i64)).collect()
}

fn places(indices: &[Value], length: usize, side: &str) -> Result<Vec<usize>> {
    indices.iter().map(|index| within(index.extract("an index")?, length, side)).collect()
}

pub fn within(index: i64, length: usize, side: &str) -> Result<usize> {
    match usize::try_from(index) {
        Ok(place) if place < length => Ok(place),
        _ => fail!(IndexError, "{side} index out of range: {index}, where there are {length}"),
    }
}

/// Stacks along `side` 0, and augments along `side` 1.
fn join(this: &MatrixObject, other: &Value, side: usize, subdivide: bool) -> Result<MatrixObject> {
    let part = operand(other, side == 1)?;
    let whole = if side == 0 { this.get().stack(&part) } else { this.get().augment(&part) };
    let whole = MatrixObject::new(whole?.into());
    if subdivide {
        let (offset, mut lines) = (this.shape()[side], this.lines.borrow().clone());
        let theirs = other.downcast::<MatrixObject>().map(|other| other.lines.borrow().clone()).unwrap_or_default();
        lines[side].push(offset);
        lines[side].extend(theirs[side].iter().map(|line| offset + line));
        if lines[1 - side] != theirs[1 - side] {
            lines[1 - side].clear();
        }
        whole.lines.replace(lines);
    }
    Ok(whole)
}

builtins!(
    pub static METHODS: Builtins;

    /// The number of rows.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.nrows()
    /// 2
    fn nrows(this: &MatrixObject) -> Value {
        Value::int(this.shape()[0] as i64)
    }

    /// The number of columns.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.ncols()
    /// 2
    fn ncols(this: &MatrixObject) -> Value {
        Value::int(this.shape()[1] as i64)
    }

    /// The numbers of rows and of columns.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.dimensions()
    /// (2, 2)
    fn dimensions(this: &MatrixObject) -> Value {
        Value::tuple(integers(&this.shape()))
    }

    /// The ring of the entries.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.base_ring()
    /// Rational Field
    #[name("base_ring")]
    fn ring(this: &MatrixObject) -> Ring {
        this.ring()
    }

    /// Whether there are as many rows as columns.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.is_square()
    /// True
    fn is_square(this: &MatrixObject) -> bool {
        this.shape()[0] == this.shape()[1]
    }

    /// Whether every entry is zero.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.is_zero()
    /// False
    fn is_zero(this: &MatrixObject) -> bool {
        this.get().is_zero()
    }

    /// The number of entries that are not zero.
    #[name("_nonzero_count")]
    fn nonzero_count(this: &MatrixObject) -> Value {
        Value::integer(this.get().nonzero_count())
    }

    /// The entries, row after row.
    ///
    /// sbx: matrix([[1, 2], [3, 4]]).list()
    /// [1, 2, 3, 4]
    #[name("list", "dense_coefficient_list")]
    fn list(this: &MatrixObject) -> Result<Vec<Value>> {
        let (matrix, [rows, columns]) = (this.get(), this.shape());
        control::reserve::<Value>(rows * columns)?;
        Ok((0..rows * columns).map(|place| entry(&matrix, place / columns, place % columns)).collect())
    }

    /// A copy of a row, as a vector.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.row(1)
    /// (3, 4)
    fn row(this: &MatrixObject, i: &Value, _from_list: Option<bool>) -> Result<Value> {
        row_vector(&this.get(), position(i, this.shape()[0], "row")?)
    }

    /// A copy of a column, as a vector.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.column(1)
    /// (2, 4)
    fn column(this: &MatrixObject, i: &Value, _from_list: Option<bool>) -> Result<Value> {
        column_vector(&this.get(), position(i, this.shape()[1], "column")?)
    }

    /// The rows, as vectors.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.dense_rows()
    /// [(1, 2), (3, 4)]
    #[name("rows", "dense_rows", "sparse_rows")]
    fn rows(this: &Value, _copy: Option<bool>) -> Result<Vec<Value>> {
        this.to_vec()
    }

    /// The columns, as vectors.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.columns()
    /// [(1, 3), (2, 4)]
    #[name("columns", "dense_columns", "sparse_columns")]
    fn columns(this: &MatrixObject, _copy: Option<bool>) -> Result<Vec<Value>> {
        Value::from(this.get().transpose()?).to_vec()
    }

    /// The matrix whose rows are the columns of this one.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.transpose()
    /// [1 3]
    /// [2 4]
    fn transpose(this: &MatrixObject) -> Result<MatrixObject> {
        let transposed = this.divided_alike(this.get().transpose()?);
        transposed.lines.borrow_mut().reverse();
        Ok(transposed)
    }

    /// The transpose.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.T
    /// [1 3]
    /// [2 4]
    #[name("T")]
    #[kind(Property)]
    fn transposed(this: &MatrixObject) -> Result<MatrixObject> {
        transpose(this)
    }

    /// The sum of the diagonal.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.trace()
    /// 5
    fn trace(this: &MatrixObject) -> Result<Member> {
        let (matrix, ring) = (this.get(), this.ring());
        if !is_square(this) {
            fail!(ValueError, "self must be a square matrix, not {} x {}", matrix.rows(), matrix.columns());
        }
        Ok(ring.member((0..matrix.rows()).try_fold(ring.zero(), |sum, at| ring.add(&sum, &matrix.get(at, at)))?))
    }

    /// A copy with its entries converted to `ring`.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.change_ring(GF(3))
    /// [1 2]
    /// [0 1]
    fn change_ring(this: &MatrixObject, ring: &Value) -> Result<MatrixObject> {
        let ring = base_ring(ring)?.map_or_else(|| ring.extract("ring"), Ok)?;
        Ok(this.divided_alike(if ring == this.ring() { this.get() } else { this.get().change_ring(&ring)?.into() }))
    }

    /// A mutable copy.
    #[name("__copy__")]
    fn copy(this: &MatrixObject) -> MatrixObject {
        this.divided_alike(this.get())
    }

    /// This matrix with a matrix or a vector below it.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.stack(vector([5, 6]))
    /// [1 2]
    /// [3 4]
    /// [5 6]
    fn stack(this: &MatrixObject, bottom: &Value, #[default(false)] subdivide: bool) -> Result<MatrixObject> {
        join(this, bottom, 0, subdivide)
    }

    /// This matrix with a matrix or a vector to its right.
    ///
    /// sbx: matrix([[1, 2]]).augment(vector([3]), subdivide=True)
    /// [1 2|3]
    fn augment(this: &MatrixObject, right: &Value, #[default(false)] subdivide: bool) -> Result<MatrixObject> {
        join(this, right, 1, subdivide)
    }

    /// The block that starts at (`row`, `col`). Without a size it goes to the end.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.submatrix(0, 1, 2, 1)
    /// [2]
    /// [4]
    fn submatrix(
        this: &MatrixObject,
        #[default(0)] row: usize,
        #[default(0)] col: usize,
        #[default(-1)] nrows: i64,
        #[default(-1)] ncols: i64,
    ) -> Result<Value> {
        let [height, width] = this.shape();
        let rows = usize::try_from(nrows).unwrap_or(height.saturating_sub(row));
        let columns = usize::try_from(ncols).unwrap_or(width.saturating_sub(col));
        if row + rows > height || col + columns > width {
            fail!(IndexError, "a {rows} x {columns} block at ({row}, {col}) is outside a {height} x {width} matrix");
        }
        Ok(this.get().block(row, col, rows, columns)?.into())
    }

    /// The given rows and columns, in any order and with any repeats.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.matrix_from_rows_and_columns([1], [1, 0])
    /// [4 3]
    fn matrix_from_rows_and_columns(this: &MatrixObject, rows: Vec<Value>, columns: Vec<Value>) -> Result<Value> {
        let [height, width] = this.shape();
        Ok(this.get().select(&places(&rows, height, "row")?, &places(&columns, width, "column")?)?.into())
    }

    /// The given rows.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.matrix_from_rows([1, 0])
    /// [3 4]
    /// [1 2]
    fn matrix_from_rows(this: &MatrixObject, rows: Vec<Value>) -> Result<Value> {
        matrix_from_rows_and_columns(this, rows, (0..this.shape()[1] as i64).map(Value::int).collect())
    }

    /// The given columns.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.matrix_from_columns([1, 0])
    /// [2 1]
    /// [4 3]
    fn matrix_from_columns(this: &MatrixObject, columns: Vec<Value>) -> Result<Value> {
        matrix_from_rows_and_columns(this, (0..this.shape()[0] as i64).map(Value::int).collect(), columns)
    }

    /// The rows, and the columns, before which a line is drawn.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.subdivide(1, 1); M.get_subdivisions()
    /// ([1], [1])
    #[name("subdivisions", "get_subdivisions")]
    fn subdivisions(this: &MatrixObject) -> (Vec<Value>, Vec<Value>) {
        let [rows, columns] = &*this.lines.borrow();
        (integers(rows), integers(columns))
    }

    /// All entries as text, however many. `rep_mapping` is a dict or a function that gives an entry's text; `zero`,
    /// `plus_one` and `minus_one` give that of one value each.
    ///
    /// sbx: print(matrix([[1, 0, 2]]).str(zero='.'))
    /// [1 . 2]
    fn str(this: &MatrixObject, rep_mapping: Option<&Value>, options: Keywords) -> Result<String> {
        let (texts, ring) = (Dict::new(), this.ring());
        if let Some(Value::Dict(given)) = rep_mapping {
            given.items().into_iter().try_for_each(|(key, text)| texts.set(key, text))?;
        }
        for (name, text) in options.0.into_iter().filter(|option| !option.1.is_none()) {
            let Some(place) = ["minus_one", "zero", "plus_one"].iter().position(|known| *known == name.as_str()) else {
                fail!(TypeError, "str() got an unexpected keyword argument '{name}'")
            };
            texts.set(ring.member(ring.integer(&(place as i64 - 1).into())?).into(), text.clone())?;
        }
        printing::table(this, &mut |entry| match (texts.get(&entry)?, rep_mapping.filter(|it| it.is_callable())) {
            (Some(text), _) => text.str(),
            (_, Some(function)) => function.call(&[entry])?.str(),
            _ => entry.repr(),
        })
    }
);
