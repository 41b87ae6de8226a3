//! The tables of an S-box, and the figures that sum them up.

use super::SBoxObject;
use super::object::scripted;
use crate::algebra::matrix::Matrix;
use crate::crypto::sbox::{Spectrum, Table};
use crate::runtime::{Dict, Kind, Result, Value, builtins, fail};

#[inline]
pub fn integer(number: impl Into<i64>) -> Value {
    Value::Int(number.into(), Kind::Sage)
}

/// Scripts ask for a table once for each entry that they read, so it is made once and cannot be changed.
fn remembered_matrix(this: &SBoxObject, key: &str, make: &dyn Fn() -> Result<Value>) -> Result<Value> {
    if let Some(matrix) = this.attributes().get_str(key) {
        return Ok(matrix);
    }
    let matrix = make()?;
    matrix.call_method("set_immutable", &[])?;
    this.attributes().set_str(key, matrix.clone());
    Ok(matrix)
}

fn matrix(this: &SBoxObject, key: &str, table: Table) -> Result<Value> {
    let (rows, columns) = (this.sbox.table().len(), this.sbox.column_count(table));
    remembered_matrix(this, key, &|| Ok(Matrix::from_small_integers(rows, columns, this.sbox.entries(table)?).into()))
}

fn counts(spectrum: Spectrum, factor: i32) -> Result<Dict> {
    let counts = Dict::new();
    for (value, count) in spectrum {
        counts.set(integer(value * factor), Value::integer(count))?;
    }
    Ok(counts)
}

fn share_of_inputs(this: &SBoxObject, table: Table) -> Result<Value> {
    Ok(Value::float(f64::from(this.uniformity(table)?) / this.sbox.table().len() as f64))
}

builtins!(
    pub static METHODS: Builtins;

    /// Entry `[a, b]` counts the `x` with `S(x) ^^ S(x ^^ a) == b`.
    ///
    /// sbx: SBox(0, 0, 0, 1).difference_distribution_table()[1]
    /// (2, 2)
    #[name("difference_distribution_table", "difference_distribution_matrix")]
    fn difference_distribution_table(this: &SBoxObject) -> Result<Value> {
        matrix(this, "_differences", Table::Difference)
    }

    /// Entry `[a, b]` counts the `x` with `a·x == b·S(x)`, less half of all inputs. That is the `scale`
    /// 'absolute_bias'; the others are 'bias', 'correlation' and 'fourier_coefficient'.
    ///
    /// sbx: SBox(0, 0, 0, 1).linear_approximation_table('correlation')[3]
    /// (0, -1/2)
    #[name("linear_approximation_table", "linear_approximation_matrix")]
    fn linear_approximation_table(this: &SBoxObject, scale: Option<&str>) -> Result<Value> {
        let size = this.sbox.table().len();
        let biases = || matrix(this, "_biases", Table::Linear);
        let (key, divisor) = match scale {
            None | Some("absolute_bias") => return biases(),
            Some("bias") => ("_relative_biases", 2 * size),
            Some("correlation") => ("_correlations", size),
            Some("fourier_coefficient") => ("_walsh_coefficients", 1),
            Some(other) => fail!(ValueError, "no such scaling for the LAT: {other}"),
        };
        remembered_matrix(this, key, &|| scripted("_walsh_table")?.call(&[biases()?, Value::integer(divisor)]))
    }

    /// Entry `[a, b]` is the sum of `(-1)^(b·(S(x) ^^ S(x ^^ a)))` over all `x`.
    ///
    /// sbx: SBox(0, 0, 1, 1).autocorrelation_table()[2]
    /// (4, -4)
    #[name("autocorrelation_table", "autocorrelation_matrix")]
    fn autocorrelation_table(this: &SBoxObject) -> Result<Value> {
        matrix(this, "_autocorrelations", Table::Autocorrelation)
    }

    /// Entry `[a, b]` counts the `x` with `b·S(x) == b·S(x ^^ a)`, less half of all inputs.
    ///
    /// sbx: SBox(0, 0, 1, 1).differential_linear_connectivity_table()[2]
    /// (2, -2)
    fn differential_linear_connectivity_table(this: &SBoxObject) -> Result<Value> {
        matrix(this, "_differential_biases", Table::DifferentialLinear)
    }

    /// For a permutation with inverse `T`, entry `[a, b]` counts the `x` with `T(S(x) ^^ b) ^^ T(S(x ^^ a) ^^ b) == a`.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).boomerang_connectivity_table()[1]
    /// (8, 2, 0, 2, 0, 2, 0, 2)
    #[name("boomerang_connectivity_table", "boomerang_connectivity_matrix")]
    fn boomerang_connectivity_table(this: &SBoxObject) -> Result<Value> {
        matrix(this, "_boomerangs", Table::Boomerang)
    }

    /// Entry `[a, b]` counts the `x` with `S(x) ^^ S(x ^^ a) == S(x ^^ b) ^^ S(x ^^ a ^^ b)`.
    ///
    /// sbx: SBox(0, 0, 0, 1).feistel_boomerang_connectivity_table()[2]
    /// (4, 0, 4, 0)
    fn feistel_boomerang_connectivity_table(this: &SBoxObject) -> Result<Value> {
        matrix(this, "_feistel_boomerangs", Table::FeistelBoomerang)
    }

    /// The largest entry of the difference table past its first row.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).differential_uniformity()
    /// 2
    #[name("differential_uniformity", "maximal_difference_probability_absolute")]
    fn differential_uniformity(this: &SBoxObject) -> Result<Value> {
        this.uniformity(Table::Difference).map(integer)
    }

    /// The differential uniformity as a share of all inputs.
    ///
    /// sbx: SBox(0, 0, 0, 1).maximal_difference_probability()
    /// 0.5
    fn maximal_difference_probability(this: &SBoxObject) -> Result<Value> {
        share_of_inputs(this, Table::Difference)
    }

    /// The largest absolute value in the linear table past its first column.
    ///
    /// sbx: SBox(0, 0, 0, 1).maximal_linear_bias_absolute()
    /// 1
    fn maximal_linear_bias_absolute(this: &SBoxObject) -> Result<Value> {
        this.uniformity(Table::Linear).map(integer)
    }

    /// The largest absolute bias as a share of all inputs.
    ///
    /// sbx: SBox(0, 0, 0, 1).maximal_linear_bias_relative()
    /// 0.25
    fn maximal_linear_bias_relative(this: &SBoxObject) -> Result<Value> {
        share_of_inputs(this, Table::Linear)
    }

    /// The largest absolute Walsh coefficient of a component.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).linearity()
    /// 4
    fn linearity(this: &SBoxObject) -> Result<Value> {
        Ok(integer(2 * this.uniformity(Table::Linear)?))
    }

    /// The least distance from a component to an affine function.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).nonlinearity()
    /// 2
    fn nonlinearity(this: &SBoxObject) -> Result<Value> {
        Ok(integer(this.sbox.table().len() as i64 / 2 - i64::from(this.uniformity(Table::Linear)?)))
    }

    /// The largest entry of the boomerang table past its first row and column.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).boomerang_uniformity()
    /// 2
    fn boomerang_uniformity(this: &SBoxObject) -> Result<Value> {
        this.uniformity(Table::Boomerang).map(integer)
    }

    /// The largest entry of the Feistel boomerang table off its first row, first column and diagonal.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).feistel_boomerang_uniformity()
    /// 0
    fn feistel_boomerang_uniformity(this: &SBoxObject) -> Result<Value> {
        this.uniformity(Table::FeistelBoomerang).map(integer)
    }

    /// The largest absolute value in the differential-linear table past its first row and column.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).differential_linear_uniformity()
    /// 4
    fn differential_linear_uniformity(this: &SBoxObject) -> Result<Value> {
        this.uniformity(Table::DifferentialLinear).map(integer)
    }

    /// How often each value occurs in the difference table past its first row.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).differential_spectrum()
    /// {0: 28, 2: 28}
    fn differential_spectrum(this: &SBoxObject) -> Result<Dict> {
        counts(this.sbox.spectrum(Table::Difference)?, 1)
    }

    /// How often each value is a Walsh coefficient of a component.
    ///
    /// sbx: SBox(0, 0, 0, 1).walsh_spectrum()
    /// {-2: 1, 2: 3}
    fn walsh_spectrum(this: &SBoxObject) -> Result<Dict> {
        counts(this.sbox.spectrum(Table::Linear)?, 2)
    }

    /// How often each value occurs in the boomerang table past its first row and column.
    ///
    /// sbx: SBox(0, 1, 3, 6, 7, 4, 5, 2).boomerang_spectrum()
    /// {0: 21, 2: 28}
    fn boomerang_spectrum(this: &SBoxObject) -> Result<Dict> {
        counts(this.sbox.spectrum(Table::Boomerang)?, 1)
    }

    /// How many components have each algebraic degree. One that is zero has degree -1.
    ///
    /// sbx: SBox(0, 2, 0, 3).degree_spectrum()
    /// {1: 1, 2: 2}
    fn degree_spectrum(this: &SBoxObject) -> Result<Dict> {
        counts(this.sbox.degree_spectrum(), 1)
    }
);
