//! `matrix(…)` in all its forms.

use super::object::MatrixObject;
use super::operators::scalar_matrix;
use super::scripted;
use super::vectors::as_row;
use crate::algebra::matrix::Matrix;
use crate::algebra::{Element, Ring};
use crate::control;
use crate::library::boolean::Entries;
use crate::library::rings::{ElementObject, member_of};
use crate::library::vectors::{VectorObject, common_ring, entry_from};
use crate::runtime::{
    Args, Dict, FromValue, Keywords, NativeType, Object, Rest, Result, Text, Value, builtins, error, fail,
};

/// What the call has said about the matrix, apart from its entries.
pub struct Request {
    pub ring: Option<Ring>,
    pub rows: Option<usize>,
    pub columns: Option<usize>,
}

/// Whether the value is a collection of entries, rather than one.
#[inline]
pub fn is_row(value: &Value) -> bool {
    match value.plain() {
        Value::Int(..) | Value::Str(_) => false,
        Value::List(_) | Value::Tuple(_) | Value::Range(_) | Value::Bytes(_) => true,
        Value::Iterator(_) | Value::Generator(_) => true,
        _ if value.downcast::<ElementObject>().is_some() || value.downcast::<MatrixObject>().is_some() => false,
        other => other.try_iterate().is_ok_and(|items| items.is_some()),
    }
}

fn agree(side: &str, wanted: Option<usize>, found: usize) -> Result<usize> {
    match wanted {
        Some(wanted) if wanted != found => {
            fail!(ValueError, "inconsistent number of {side}: should be {wanted} but got {found}")
        }
        _ => Ok(found),
    }
}

fn fill_row(matrix: &mut Matrix, row: usize, values: &[Value]) -> Result<()> {
    control::check()?;
    let (ring, is_binary) = (matrix.ring().clone(), matrix.bits().is_some());
    for (column, value) in values.iter().enumerate() {
        let element = match value {
            Value::Int(small, _) if is_binary => Element::Word(*small as u64 & 1),
            _ => entry_from(&ring, value)?,
        };
        matrix.set(row, column, element)?;
    }
    Ok(())
}

impl Request {
    pub fn build(&self, entries: &Value) -> Result<Matrix> {
        if let Some(object) = entries.downcast::<MatrixObject>() {
            let matrix = object.get();
            agree("rows", self.rows, matrix.rows())?;
            agree("columns", self.columns, matrix.columns())?;
            return Ok(matrix.change_ring(self.ring.as_ref().unwrap_or(matrix.ring()))?);
        }
        if let Value::Dict(dict) = entries.plain() {
            return self.of_dict(dict);
        }
        if let Value::Instance(_) = entries
            && let Some(method) = entries.find_attribute(&"_matrix_".into())?
        {
            control::check_stack()?;
            return self.build(&method.call(&[])?);
        }
        if is_row(entries) {
            let items = entries.to_vec()?;
            return if items.first().is_some_and(is_row) { self.of_rows(items) } else { self.of_list(&items) };
        }
        let Some(rows) = self.rows.or(self.columns).or(entries.is_none().then_some(0)) else {
            return Err(error!(TypeError, "a matrix of one '{}' needs a size", entries.type_name())
                .with_hint("matrix(n, x) has x on its diagonal, and matrix([[x]]) has the one entry x"));
        };
        let columns = self.columns.unwrap_or(rows);
        if member_of(entries)?.is_none() && entries.is_callable() {
            let mut values = Vec::new();
            for place in 0..rows.saturating_mul(columns) {
                control::push(&mut values, entries.call(&[place / columns, place % columns].map(Value::integer))?)?;
            }
            return Request { ring: self.ring.clone(), rows: Some(rows), columns: Some(columns) }.of_list(&values);
        }
        let scalar = if entries.is_none() { &Value::integer(0) } else { entries };
        let ring = self.ring_for(std::slice::from_ref(scalar))?;
        let Some(matrix) = scalar_matrix(&ring.member(entry_from(&ring, scalar)?), rows, columns)? else {
            fail!(TypeError, "nonzero scalar matrix must be square, not {rows} x {columns}")
        };
        Ok(matrix)
    }

    fn ring_for(&self, values: &[Value]) -> Result<Ring> {
        self.ring.clone().map_or_else(|| common_ring(Ring::integers(), values), Ok)
    }

    fn of_list(&self, values: &[Value]) -> Result<Matrix> {
        let count = values.len();
        let (rows, columns) = match (self.rows, self.columns) {
            (Some(rows), Some(columns)) => (rows, columns),
            (Some(rows), None) => (rows, count.div_ceil(rows.max(1))),
            (None, Some(columns)) => (count.div_ceil(columns.max(1)), columns),
            (None, None) => (count.min(1), count),
        };
        let mut matrix = Matrix::zero(&self.ring_for(values)?, rows, columns)?;
        if count != rows * columns && count > 0 {
            let fault = if count < rows * columns { "short" } else { "long" };
            fail!(ValueError, "sequence too {fault} (expected length {}, got {count})", rows * columns);
        }
        values.chunks(columns.max(1)).enumerate().try_for_each(|(row, values)| fill_row(&mut matrix, row, values))?;
        Ok(matrix)
    }

    fn of_rows(&self, mut rows: Vec<Value>) -> Result<Matrix> {
        let mut ring = self.ring.clone().unwrap_or_else(Ring::integers);
        let mut columns = self.columns;
        for row in &mut rows {
            if !matches!(row, Value::List(_)) && row.downcast::<VectorObject>().is_none() {
                *row = Value::list(row.extract::<Entries>("a row")?.0);
            }
            let (length, wanted) = (row.length()?, *columns.get_or_insert(row.length()?));
            if length != wanted {
                fail!(ValueError, "inconsistent number of columns: should be {wanted} but got {length}");
            }
            if self.ring.is_none() {
                ring = match row.downcast::<VectorObject>().map(VectorObject::ring) {
                    Some(theirs) => common_ring(ring, &[theirs.member(theirs.zero()).into()])?,
                    None => common_ring(ring, &row.to_vec()?)?,
                };
            }
        }
        let mut matrix = Matrix::zero(&ring, agree("rows", self.rows, rows.len())?, columns.unwrap_or(0))?;
        for (place, row) in rows.iter().enumerate() {
            match row.downcast::<VectorObject>() {
                Some(vector) => matrix.set_block(place, 0, &as_row(&vector.get())?)?,
                None => fill_row(&mut matrix, place, &row.to_vec()?)?,
            }
        }
        Ok(matrix)
    }

    fn of_dict(&self, dict: &Dict) -> Result<Matrix> {
        let (keys, values): (Vec<Value>, Vec<Value>) = dict.items().into_iter().unzip();
        let place = |key: &Value| match &key.to_vec()?[..] {
            [row, column] => Ok([row.extract::<usize>("a row")?, column.extract("a column")?]),
            _ => fail!(TypeError, "the keys must be pairs of a row and a column, not {}", key.repr()?),
        };
        let places = keys.iter().map(place).collect::<Result<Vec<_>>>()?;
        let needed = |side: usize| places.iter().map(|place| place[side] + 1).max().unwrap_or(0);
        let rows = self.rows.unwrap_or(needed(0));
        let columns = self.columns.or(self.rows).unwrap_or(needed(1));
        if needed(0) > rows || needed(1) > columns {
            fail!(IndexError, "the entries need a {} x {} matrix, not {rows} x {columns}", needed(0), needed(1));
        }
        let ring = self.ring_for(&values)?;
        let mut matrix = Matrix::zero(&ring, rows, columns)?;
        for ([row, column], value) in places.into_iter().zip(&values) {
            matrix.set(row, column, entry_from(&ring, value)?)?;
        }
        Ok(matrix)
    }
}

/// `None` for a value that is no ring at all.
pub fn base_ring(value: &Value) -> Result<Option<Ring>> {
    if matches!(value, Value::Native(_)) && value.type_name().starts_with("Real") && value.is_callable() {
        fail!(NotImplementedError, "matrices over {} are not supported; use QQ", value.repr()?);
    }
    Ring::from_value(value)
}

/// A function with attributes: `matrix(…)` and `matrix.identity(…)`.
struct Constructor;

static CONSTRUCTOR: NativeType = NativeType::new("function");

impl Object for Constructor {
    fn native_type(&self) -> &'static NativeType {
        &CONSTRUCTOR
    }

    fn repr(&self) -> Result<String> {
        Ok("<built-in function matrix>".into())
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _this: &Value, args: Args) -> Result<Option<Value>> {
        CALL[0].call(args).map(Some)
    }

    fn attribute(&self, _this: &Value, name: &Text) -> Result<Option<Value>> {
        if name.as_str() == "__doc__" {
            return Ok(Some(CALL[0].help().into()));
        }
        if name.as_str() == "__wrapped__" {
            return Ok(Some(Value::Builtin(&CALL[0])));
        }
        scripted("sage.matrix.special", "Constructors")?.find_attribute(name)
    }

    fn attribute_names(&self) -> Vec<String> {
        let Ok(Value::Class(class)) = scripted("sage.matrix.special", "Constructors") else { return Vec::new() };
        let names = class.attributes.items().into_iter().filter_map(|(name, _)| name.as_str().map(String::from));
        names.filter(|name| !name.starts_with('_')).collect()
    }
}

builtins!(
    static CALL: Builtins;

    /// `matrix([ring], [nrows, [ncols]], [entries])`. The entries are rows, a flat list, a dict by position, a function
    /// of row and column, a scalar for the diagonal, or a matrix.
    ///
    /// sbx: matrix(GF(2), 2, [1, 2, 3, 5])
    /// [1 0]
    /// [1 1]
    fn matrix(arguments: Rest, options: Keywords) -> Result<Value> {
        let (mut request, mut entries) = (Request { ring: None, rows: None, columns: None }, None);
        let mut is_immutable = false;
        for (name, value) in options.0.into_iter().filter(|option| !option.1.is_none()) {
            match name.as_str() {
                "ring" | "base_ring" => {
                    request.ring = Some(base_ring(value)?.map_or_else(|| value.extract("ring"), Ok)?)
                }
                "nrows" => request.rows = Some(value.extract("nrows")?),
                "ncols" => request.columns = Some(value.extract("ncols")?),
                "entries" => entries = Some(value),
                "immutable" => is_immutable = value.truth()?,
                "sparse" | "implementation" => {}
                _ => fail!(TypeError, "matrix() got an unexpected keyword argument '{name}'"),
            }
        }
        let (mut sizes, mut has_ring) = (0, false);
        for argument in arguments.iter() {
            if let Some(ring) = base_ring(argument)?.filter(|_| !has_ring) {
                (request.ring, has_ring) = (Some(ring), true);
            } else if argument.is_integer() && sizes < 2 {
                let (side, size) =
                    if sizes == 0 { ("rows", &mut request.rows) } else { ("columns", &mut request.columns) };
                let Ok(count) = usize::try_from(argument.extract::<i64>("a size")?) else {
                    fail!(ArithmeticError, "number of {side} must be nonnegative")
                };
                *size = Some(agree(side, *size, count)?);
                sizes += 1;
            } else if entries.replace(argument).is_some() {
                fail!(
                    TypeError,
                    "too many arguments in matrix constructor: give a ring, sizes and entries, in that order"
                );
            }
        }
        let object = MatrixObject::new(request.build(entries.unwrap_or(&Value::None))?.into());
        object.immutable.set(is_immutable);
        Ok(object.into())
    }
);

builtins!(
    pub static GLOBALS: Builtins;

    /// Makes a matrix: `matrix([ring], [nrows, [ncols]], [entries])`.
    #[name("matrix", "Matrix")]
    #[kind(Property)]
    fn constructor() -> Value {
        Constructor.into()
    }
);

builtins!(
    pub static CLASS_TESTS: Builtins;

    /// Whether the value is a matrix.
    ///
    /// sbx: from sage.structure.element import is_Matrix
    /// sbx: is_Matrix(identity_matrix(2))
    /// True
    #[name("is_Matrix")]
    fn is_matrix(x: &Value) -> bool {
        x.downcast::<MatrixObject>().is_some()
    }
);
