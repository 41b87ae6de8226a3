//! The object for a matrix over any ring.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::vectors::row_vector;
use super::{editing, indexing, linear_algebra, methods, operators, printing, scripted};
use crate::algebra::matrix::Matrix;
use crate::algebra::{Element, Ring};
use crate::library::vectors::VectorObject;
use crate::runtime::{
    Args, BinaryOp, CompareOp, Iter, Kind, NativeType, Object, Result, Text, UnaryOp, Value, fail, help,
};

pub static MATRIX: NativeType = NativeType::new("Matrix")
    .methods(&[methods::METHODS, editing::METHODS, linear_algebra::METHODS, crate::library::saving::METHODS])
    .help(help! {
        /// A dense matrix over a ring. `matrix` makes one.
        ///
        /// sbx: matrix(GF(2), [[1, 1], [0, 1]])^2
        /// [1 0]
        /// [0 1]
    });

/// The modules whose class `Methods` has further methods. They are compiled when a script asks for one.
const SCRIPTED_METHODS: [&str; 5] =
    ["sage.matrix.matrix1", "sage.matrix.matrix2", "_matrix_rearranging", "_matrix_spectra", "_matrix_lattices"];
const REMEMBERED_ENTRIES: usize = 1 << 20;

pub struct MatrixObject {
    /// Shared with copies until one of them changes.
    matrix: RefCell<Rc<Matrix>>,
    pub immutable: Cell<bool>,
    /// The rows, and the columns, before which a line is drawn.
    pub lines: RefCell<[Vec<usize>; 2]>,
    pub(super) pivots: RefCell<Option<Rc<[usize]>>>,
    /// Makes `M[i][j]` cost as little as `M[i, j]`.
    rows: RefCell<FxHashMap<usize, Value>>,
}

thread_local! {
    /// Zero and one of GF(2), so that reading an entry allocates nothing.
    static BITS: [Value; 2] = [0, 1].map(|bit| Ring::gf2().member(Element::Word(bit)).into());
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Value {
        MatrixObject::new(Rc::new(matrix)).into()
    }
}

#[inline]
pub fn entry(matrix: &Matrix, row: usize, column: usize) -> Value {
    match (matrix.bits(), matrix.small_integers()) {
        (Some(bits), _) => BITS.with(|values| values[usize::from(bits.get(row, column))].clone()),
        (_, Some(entries)) => Value::Int(entries[row * matrix.columns() + column].into(), Kind::Sage),
        _ => matrix.ring().member(matrix.get(row, column)).into(),
    }
}

impl MatrixObject {
    pub(super) fn new(matrix: Rc<Matrix>) -> MatrixObject {
        let (immutable, lines, pivots, rows) = Default::default();
        MatrixObject { matrix: RefCell::new(matrix), immutable, lines, pivots, rows }
    }

    /// The entries as they are now. Drop them before an edit, which would otherwise have to copy.
    #[inline]
    pub fn get(&self) -> Rc<Matrix> {
        self.matrix.borrow().clone()
    }

    pub(super) fn ring(&self) -> Ring {
        self.get().ring().clone()
    }

    #[inline]
    pub(super) fn shape(&self) -> [usize; 2] {
        let matrix = self.matrix.borrow();
        [matrix.rows(), matrix.columns()]
    }

    /// Another matrix with the subdivisions of this one.
    pub(super) fn divided_alike(&self, matrix: impl Into<Rc<Matrix>>) -> MatrixObject {
        MatrixObject { lines: self.lines.clone(), ..MatrixObject::new(matrix.into()) }
    }

    pub(super) fn require_mutable(&self) -> Result<()> {
        if self.immutable.get() {
            fail!(
                ValueError,
                "matrix is immutable; please change a copy instead (i.e., use copy(M) to change a copy of M)."
            );
        }
        Ok(())
    }

    /// `change` runs no script code.
    #[inline]
    pub(super) fn edit(&self, change: impl FnOnce(&mut Matrix) -> crate::algebra::Result<()>) -> Result<()> {
        self.require_mutable()?;
        self.pivots.take();
        self.rows.borrow_mut().clear();
        let mut matrix = self.matrix.borrow_mut();
        if Rc::strong_count(&matrix) > 1 {
            *matrix = Rc::new(matrix.try_clone()?);
        }
        Ok(change(Rc::make_mut(&mut matrix))?)
    }

    /// Immutable, so that an assignment to `M[i][j]` is refused rather than lost.
    pub(super) fn frozen_row(&self, row: usize) -> Result<Value> {
        let mut rows = self.rows.borrow_mut();
        if let Some(known) = rows.get(&row) {
            return Ok(known.clone());
        }
        if rows.len() * self.shape()[1] > REMEMBERED_ENTRIES {
            rows.clear();
        }
        let vector = row_vector(&self.get(), row)?;
        vector.downcast::<VectorObject>().inspect(|vector| vector.immutable.set(true));
        rows.insert(row, vector.clone());
        Ok(vector)
    }
}

impl Object for MatrixObject {
    fn native_type(&self) -> &'static NativeType {
        &MATRIX
    }

    fn description() -> &'static str {
        "a matrix"
    }

    fn repr(&self) -> Result<String> {
        self.summary().map_or_else(|| self.str(), Ok)
    }

    fn str(&self) -> Result<String> {
        printing::table(self, &mut |entry| entry.repr())
    }

    fn hash(&self) -> Result<Option<i64>> {
        if !self.immutable.get() {
            fail!(TypeError, "mutable matrices are unhashable");
        }
        let (matrix, mut hash) = (self.get(), 0u64);
        for row in 0..matrix.rows() {
            for column in 0..matrix.columns() {
                let next = entry(&matrix, row, column).hash()? as u64;
                hash = (hash.rotate_left(23) ^ next).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            }
        }
        Ok(Some((hash >> 3) as i64))
    }

    fn truth(&self) -> Result<bool> {
        Ok(!self.get().is_zero())
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        operators::compare(&self.get(), op, other)
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        Ok(Some(match op {
            UnaryOp::Minus => self.divided_alike(self.get().neg()?).into(),
            UnaryOp::Plus => self.divided_alike(self.get()).into(),
            UnaryOp::Invert => self.get().inverse()?.into(),
        }))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        operators::binary(op, left, right)
    }

    fn iterate(&self, _this: &Value) -> Result<Option<Iter>> {
        let matrix = self.get();
        Ok(Some(Iter::new((0..matrix.rows()).map(move |row| row_vector(&matrix, row)))))
    }

    fn item(&self, _this: &Value, key: &Value) -> Result<Option<Value>> {
        indexing::read(self, key).map(Some)
    }

    fn set_item(&self, key: &Value, value: Option<Value>) -> Result<bool> {
        value.map_or(Ok(false), |value| indexing::write(self, key, &value).map(|()| true))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, this: &Value, args: Args) -> Result<Option<Value>> {
        this.attribute(&"_evaluate".into())?.call_with(args).map(Some)
    }

    fn attribute(&self, this: &Value, name: &Text) -> Result<Option<Value>> {
        for module in SCRIPTED_METHODS.iter().filter(|_| !name.starts_with("__")) {
            if let Some(method) = scripted(module, "Methods")?.find_attribute(name)? {
                return method.as_member(Some(this), &MATRIX.class()).map(Some);
            }
        }
        Ok(None)
    }

    fn attribute_names(&self) -> Vec<String> {
        let classes = SCRIPTED_METHODS.iter().filter_map(|module| scripted(module, "Methods").ok());
        let members = classes.filter_map(|class| class.own_attributes().map(|members| members.items())).flatten();
        members.filter_map(|(name, _)| name.as_str().filter(|name| !name.starts_with('_')).map(String::from)).collect()
    }
}
