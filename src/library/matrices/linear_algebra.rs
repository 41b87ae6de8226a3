//! Elimination, and what follows from it.

use std::rc::Rc;

use dashu_ratio::RBig;

use super::MatrixObject;
use super::construction::Request;
use super::methods::integers;
use super::vectors::{column_vector, operand};
use crate::algebra::matrix::Matrix;
use crate::algebra::{Element, Member, Ring};
use crate::runtime::{Keywords, Result, Value, builtins, fail};

/// Sage's choices of method. Only `reduced` changes a result, which is that of [`echelon`].
const HINTS: [&str; 7] = ["algorithm", "proof", "cutoff", "k", "height_guess", "reduced", "check"];

fn only_hints(options: &Keywords) -> Result<()> {
    match options.0.iter().find(|(name, _)| !HINTS.contains(&name.as_str())) {
        Some((name, _)) => fail!(TypeError, "got an unexpected keyword argument '{name}'"),
        None => Ok(()),
    }
}

/// As in Sage, `reduced=False` counts only in characteristic 2.
fn echelon(matrix: &Matrix, options: &Keywords) -> crate::algebra::Result<(Matrix, Vec<usize>)> {
    let is_unreduced = |&(name, value): &(&crate::runtime::Text, &Value)| {
        name.as_str() == "reduced" && value.truth().is_ok_and(|it| !it)
    };
    let stops_early = options.0.iter().any(is_unreduced) && matrix.ring().characteristic() == 2u8.into();
    if stops_early { matrix.unreduced_echelon() } else { matrix.echelon() }
}

fn known_pivots(this: &MatrixObject) -> Result<Rc<[usize]>> {
    let known = this.pivots.borrow().clone();
    let pivots = known.map_or_else(|| this.get().pivots().map(Rc::from), Ok)?;
    this.pivots.replace(Some(pivots.clone()));
    Ok(pivots)
}

fn polynomial(this: &MatrixObject, name: &Value, coefficients: Vec<Element>) -> Result<Member> {
    Ok(this.ring().polynomials(&name.str()?)?.member(Element::dense(coefficients)))
}

/// Solves `matrix * X = target`, or with `on_left` the transposed system.
fn solve(this: &MatrixObject, target: &Value, on_left: bool, extend: bool) -> Result<Value> {
    let is_matrix = target.downcast::<MatrixObject>().is_some();
    let turned = |matrix: Rc<Matrix>, turns: bool| Result::Ok(if turns { matrix.transpose()?.into() } else { matrix });
    let side = match target {
        Value::List(_) | Value::Tuple(_) => Request { ring: None, rows: Some(1), columns: None }.build(target)?.into(),
        _ => operand(target, false)?,
    };
    let solution = turned(this.get(), on_left)?.solve_right(&*turned(side, on_left || !is_matrix)?)?;
    let Some(mut solution) = solution else { fail!(ValueError, "matrix equation has no solutions") };
    if !extend && this.ring() == Ring::integers() {
        let Some(integral) = crate::algebra::if_defined(solution.change_ring(&this.ring()))? else {
            fail!(
                NotImplementedError,
                "the solution found is not integral, and the search for another is not supported"
            )
        };
        solution = integral;
    }
    if is_matrix {
        Ok(MatrixObject::new(turned(solution.into(), on_left)?).into())
    } else {
        column_vector(&solution, 0)
    }
}

builtins!(
    pub static METHODS: Builtins;

    /// The reduced echelon form, immutable; over the integers, Hermite's form. With `transformation`, also a matrix
    /// that gives it when multiplied from the left. In characteristic 2, `reduced=False` clears only below the pivots.
    ///
    /// sbx: matrix([[2, 4, 1], [6, 3, 0]]).echelon_form()
    /// [2 4 1]
    /// [0 9 3]
    #[name("echelon_form", "hermite_form")]
    fn echelon_form(
        this: &MatrixObject,
        _algorithm: Option<&Value>,
        #[default(true)] include_zero_rows: bool,
        #[default(false)] transformation: bool,
        options: Keywords,
    ) -> Result<Value> {
        only_hints(&options)?;
        let (matrix, [height, width]) = (this.get(), this.shape());
        let (mut form, mut pivots) = match transformation {
            true => echelon(&matrix.augment(&Matrix::identity(matrix.ring(), height)?)?, &options)?,
            false => echelon(&matrix, &options)?,
        };
        pivots.retain(|&column| column < width);
        let rows = if include_zero_rows { height } else { pivots.len() };
        let factor = transformation.then(|| form.block(0, width, rows, height)).transpose()?;
        if transformation || rows < height {
            form = form.block(0, 0, rows, width)?;
        }
        let form = if rows == height { this.divided_alike(form) } else { MatrixObject::new(form.into()) };
        form.immutable.set(true);
        this.pivots.replace(Some(pivots.into()));
        form.pivots.replace(this.pivots.borrow().clone());
        Ok(match factor {
            Some(factor) => (form, factor).into(),
            None => form.into(),
        })
    }

    /// Brings the matrix itself to its echelon form.
    ///
    /// sbx: A = matrix(GF(2), [[1, 1, 0], [0, 1, 1]])
    /// sbx: A.echelonize(); A
    /// [1 0 1]
    /// [0 1 1]
    fn echelonize(this: &MatrixObject, _algorithm: Option<&Value>, options: Keywords) -> Result<()> {
        only_hints(&options)?;
        let mut pivots = Vec::new();
        this.edit(|matrix| echelon(matrix, &options).map(|found| (*matrix, pivots) = found))?;
        this.pivots.replace(Some(pivots.into()));
        Ok(())
    }

    /// The first columns that span the column space.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.pivots()
    /// (0, 1)
    fn pivots(this: &MatrixObject) -> Result<Value> {
        Ok(Value::tuple(integers(&known_pivots(this)?)))
    }

    /// The dimension of the row space.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.rank()
    /// 2
    fn rank(this: &MatrixObject, _algorithm: Option<&Value>) -> Result<Value> {
        Ok(Value::integer(known_pivots(this)?.len()))
    }

    /// The determinant, over any ring.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.det()
    /// -2
    #[name("determinant", "det")]
    fn determinant(this: &MatrixObject, _algorithm: Option<&Value>, _proof: Option<&Value>) -> Result<Member> {
        this.get().require_square().or_else(|error| match error {
            crate::algebra::Error::Arithmetic(message) => fail!(ValueError, "{message}"),
            other => Result::Err(other.into()),
        })?;
        Ok(this.ring().member(this.get().determinant()?))
    }

    /// Whether there is an inverse over the base ring.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.is_invertible()
    /// True
    #[name("is_invertible", "is_unit")]
    fn is_invertible(this: &MatrixObject) -> Result<bool> {
        let [rows, columns] = this.shape();
        Ok(rows == columns && this.ring().try_invert(&this.get().determinant()?)?.is_some())
    }

    /// The inverse. That of a matrix of integers is over the rationals.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.inverse()
    /// [  -2    1]
    /// [ 3/2 -1/2]
    fn inverse(this: &MatrixObject) -> Result<Value> {
        Ok(this.get().inverse()?.into())
    }

    /// The transposed matrix of cofactors.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.adjoint()
    /// [ 4 -2]
    /// [-3  1]
    #[name("adjugate", "adjoint_classical", "adjoint")]
    fn adjugate(this: &MatrixObject) -> Result<Value> {
        Ok(this.get().adjugate()?.into())
    }

    /// The determinant of `x - self`.
    ///
    /// sbx: matrix([[1, 2], [3, 4]]).charpoly()
    /// x^2 - 5*x - 2
    #[name("charpoly", "characteristic_polynomial")]
    fn charpoly(this: &MatrixObject, var: Option<&Value>, _algorithm: Option<&Value>) -> Result<Member> {
        polynomial(this, var.unwrap_or(&"x".into()), this.get().characteristic_polynomial()?)
    }

    /// The monic polynomial of least degree that has the matrix as a root.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.minimal_polynomial()
    /// x^2 - 5*x - 2
    #[name("minpoly", "minimal_polynomial")]
    fn minpoly(this: &MatrixObject, var: Option<&Value>, _algorithm: Option<&Value>) -> Result<Member> {
        polynomial(this, var.unwrap_or(&"x".into()), this.get().minimal_polynomial()?)
    }

    /// A vector or a matrix `X` with `self * X == B`.
    ///
    /// sbx: matrix([[1, 2], [3, 4]]).solve_right(vector([1, 0]))
    /// (-2, 3/2)
    fn solve_right(
        this: &MatrixObject,
        b: &Value,
        _check: Option<bool>,
        #[default(true)] extend: bool,
    ) -> Result<Value> {
        solve(this, b, false, extend)
    }

    /// A vector or a matrix `X` with `X * self == B`.
    ///
    /// sbx: M = matrix(QQ, [[1, 2], [3, 4]])
    /// sbx: M.solve_left(vector([4, 6]))
    /// (1, 1)
    fn solve_left(
        this: &MatrixObject,
        b: &Value,
        _check: Option<bool>,
        #[default(true)] extend: bool,
    ) -> Result<Value> {
        solve(this, b, true, extend)
    }

    /// A reduced basis of the lattice that rows of integers or rationals span, after a zero row for each dependence.
    /// With `transformation`, for independent rows, also the matrix that takes them to it.
    ///
    /// sbx: Z = matrix(ZZ, [[2, 4], [6, 13]])
    /// sbx: Z.LLL()
    /// [0 1]
    /// [2 0]
    #[name("LLL")]
    fn lll(
        this: &MatrixObject,
        #[default(0.99)] delta: f64,
        #[default(false)] transformation: bool,
        options: Keywords,
    ) -> Result<Value> {
        if transformation {
            let (matrix, reduced) = (this.get().try_clone()?, lll(this, delta, false, options)?);
            if matrix.rank()? < matrix.rows() {
                fail!(NotImplementedError, "LLL gives a transformation only for independent rows");
            }
            let change = Value::from(matrix).call_method("solve_left", std::slice::from_ref(&reduced))?;
            let change = change.call_method("change_ring", &[Ring::integers().into()])?;
            return Ok(Value::tuple([reduced, change]));
        }
        only_hints(&options)?;
        let Some(delta) = RBig::simplest_from_f64(delta).filter(|_| delta > 0.25 && delta <= 1.0) else {
            fail!(TypeError, "delta must be above 0.25 and at most 1, not {delta}")
        };
        let (matrix, ring) = (this.get(), this.ring());
        if ring == Ring::integers() {
            return Ok(matrix.lll(&delta)?.into());
        }
        if ring != Ring::rationals() {
            fail!(TypeError, "LLL needs a matrix of integers or rationals, not one over {ring}");
        }
        let common = matrix.entries().fold(RBig::ONE, |it, entry| (entry.rational() * &it).denominator().clone() * it);
        let reduced = matrix.scale(&ring.member(common.clone().into()))?.over(&Ring::integers())?.lll(&delta)?;
        Ok(reduced.scale(&ring.member((RBig::ONE / common).into()))?.into())
    }

    /// The rows are a basis of the `x` with `self * x == 0`: in echelon form, or with `basis='pivot'` the identity in
    /// the columns without a pivot.
    ///
    /// sbx: A = matrix(GF(2), [[1, 1, 0], [0, 1, 1]])
    /// sbx: A.right_kernel_matrix()
    /// [1 1 1]
    fn right_kernel_matrix(this: &MatrixObject, #[default("default")] basis: &str, options: Keywords) -> Result<Value> {
        only_hints(&options)?;
        match basis {
            "pivot" if this.ring().is_field()? => Ok(this.get().free_kernel_basis()?.into()),
            "default" | "echelon" | "computed" => Ok(this.get().right_kernel_basis()?.into()),
            "LLL" => Value::from(this.get().right_kernel_basis()?).call_method("LLL", &[]),
            _ => fail!(ValueError, "matrix kernel basis format '{basis}' is not available over {}", this.ring()),
        }
    }
);
