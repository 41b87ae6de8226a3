//! The figures of a Boolean function.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::call_script;
use super::construction::first_variables;
use super::object::FunctionObject;
use crate::algebra::boolean::{BooleanRing, TermOrder};
use crate::control;
use crate::crypto::function::BooleanFunction;
use crate::library::boolean::Parent;
use crate::runtime::{Dict, Kind, Result, Value, builtins, fail};

fn tuple_of(values: impl ExactSizeIterator<Item = Value>) -> Result<Value> {
    control::reserve::<Value>(values.len())?;
    Ok(Value::tuple(values.collect::<std::rc::Rc<[Value]>>()))
}

/// How often each absolute value occurs, in the order of first occurrence.
fn tally(values: impl Iterator<Item = i64>) -> Result<Dict> {
    let mut counts = IndexMap::<i64, i64, FxBuildHasher>::default();
    for value in values {
        control::check()?;
        *counts.entry(value.abs()).or_default() += 1;
    }
    let dict = Dict::new();
    counts.into_iter().try_for_each(|(value, count)| dict.set(Value::int(value), Value::int(count)))?;
    Ok(dict)
}

fn normal_form(function: &BooleanFunction) -> Result<Value> {
    let count = function.variable_count();
    let parent = Parent::of(&BooleanRing::numbered("x", count.max(1), TermOrder::Lex));
    control::reserve::<u64>(function.words().len())?;
    Ok(parent.value(parent.polynomial_from_truth_table(&first_variables(count), function.words().to_vec())?))
}

fn hexadecimal(function: &BooleanFunction) -> Result<String> {
    let length = function.point_count().div_ceil(4);
    control::reserve::<u8>(length)?;
    let digit = |at: usize| b"0123456789abcdef"[(function.words()[at / 16] >> (at % 16 * 4) & 15) as usize];
    Ok((0..length).rev().map(digit).map(char::from).collect())
}

builtins!(
    pub static METHODS: Builtins;

    /// How many bits the function takes.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.n_variables()
    /// 3
    #[name("nvariables", "n_variables")]
    fn nvariables(this: &FunctionObject) -> Value {
        Value::integer(this.variable_count())
    }

    /// The values, as a tuple of truth values (`'bin'`) or of integers (`'int'`), or as a number in a string (`'hex'`).
    ///
    /// sbx: BooleanFunction([0, 0, 0, 1, 0, 1, 1, 1]).truth_table('hex')
    /// 'e8'
    fn truth_table(this: &FunctionObject, #[default("bin")] format: &str) -> Result<Value> {
        let table = this.table();
        let values = (0..table.point_count()).map(|point| table.get(point));
        match format {
            "bin" => tuple_of(values.map(Value::from)),
            "int" => tuple_of(values.map(|value| Value::int(value.into()))),
            "hex" => Ok(hexadecimal(&table)?.into()),
            _ => fail!(ValueError, "unknown output format '{format}'; there are 'bin', 'int' and 'hex'"),
        }
    }

    /// The function as a Boolean polynomial in `x0`, `x1` and so on.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.algebraic_normal_form()
    /// x0*x1 + x2
    fn algebraic_normal_form(this: &FunctionObject) -> Result<Value> {
        normal_form(&this.table())
    }

    /// The degree of the algebraic normal form; -1 for the zero function.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.algebraic_degree()
    /// 2
    fn algebraic_degree(this: &FunctionObject) -> Result<Value> {
        Ok(Value::int(this.table().degree()?.map_or(-1, |degree| degree as i64)))
    }

    /// Whether half of the values are true.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.is_balanced()
    /// True
    fn is_balanced(this: &FunctionObject) -> bool {
        this.table().is_balanced()
    }

    /// Whether the value depends only on how many inputs are set.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.is_symmetric()
    /// False
    fn is_symmetric(this: &FunctionObject) -> bool {
        this.table().is_symmetric()
    }

    /// For each mask a, the sum of (-1)^(f(x) + a·x) over all x.
    ///
    /// sbx: BooleanFunction('e8').walsh_hadamard_transform()
    /// (0, 4, 4, 0, 4, 0, 0, -4)
    fn walsh_hadamard_transform(this: &FunctionObject) -> Result<Value> {
        tuple_of(this.spectrum()?.values().iter().map(|&value| Value::int(value.into())))
    }

    /// How often each absolute value occurs in the Walsh transform.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.absolute_walsh_spectrum()
    /// {0: 4, 4: 4}
    fn absolute_walsh_spectrum(this: &FunctionObject) -> Result<Dict> {
        tally(this.spectrum()?.values().iter().map(|&value| value.into()))
    }

    /// The number of values that must change to make the function affine.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.nonlinearity()
    /// 2
    fn nonlinearity(this: &FunctionObject) -> Result<Value> {
        Ok(Value::int(this.spectrum()?.nonlinearity() as i64))
    }

    /// Whether all Walsh coefficients have one absolute value.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.is_bent()
    /// False
    fn is_bent(this: &FunctionObject) -> Result<bool> {
        Ok(this.spectrum()?.is_bent())
    }

    /// Whether the Walsh coefficients other than zero have one absolute value.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.is_plateaued()
    /// True
    fn is_plateaued(this: &FunctionObject) -> Result<bool> {
        Ok(this.spectrum()?.is_plateaued())
    }

    /// The greatest m for which the value is independent of any m inputs. The function need not be balanced.
    ///
    /// sbx: BooleanFunction([0, 0, 0, 1, 1, 0, 0, 0]).correlation_immunity()
    /// 1
    fn correlation_immunity(this: &FunctionObject) -> Result<Value> {
        Ok(Value::integer(this.spectrum()?.correlation_immunity()))
    }

    /// The correlation immunity of a balanced function, and -1 for any other.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.resiliency_order()
    /// 0
    fn resiliency_order(this: &FunctionObject) -> Result<Value> {
        if is_balanced(this) { correlation_immunity(this) } else { Ok(Value::integer(-1)) }
    }

    /// For each a, the sum of (-1)^(f(x) + f(x + a)) over all x.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.autocorrelation()
    /// (8, 0, 0, 0, -8, 0, 0, 0)
    fn autocorrelation(this: &FunctionObject) -> Result<Value> {
        tuple_of(this.spectrum()?.autocorrelation()?.into_iter().map(Value::int))
    }

    /// How often each absolute value occurs in the autocorrelation.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.absolute_autocorrelation()
    /// {8: 2, 0: 6}
    fn absolute_autocorrelation(this: &FunctionObject) -> Result<Dict> {
        tally(this.spectrum()?.autocorrelation()?.into_iter())
    }

    /// The greatest absolute value of the autocorrelation away from zero.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.absolute_indicator()
    /// 8
    fn absolute_indicator(this: &FunctionObject) -> Result<Value> {
        Ok(Value::int(this.spectrum()?.autocorrelation()?[1..].iter().map(|it| it.abs()).max().unwrap_or(0)))
    }

    /// The sum of the squares of the autocorrelation.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.sum_of_square_indicator()
    /// 128
    fn sum_of_square_indicator(this: &FunctionObject) -> Result<Value> {
        Ok(Value::big(this.spectrum()?.sum_of_squares().into(), Kind::Python))
    }

    /// A polynomial g of degree at most `d`, not zero, with f g = 0, or `None`. With `dim=True`, a pair of that and the
    /// dimension of the space of such polynomials.
    ///
    /// sbx: BooleanFunction([0, 0, 0, 1]).annihilator(1, dim=True)
    /// (x1 + 1, 2)
    fn annihilator(this: &FunctionObject, d: usize, #[default(false)] dim: bool) -> Result<Value> {
        if !dim {
            return this.table().annihilator(d)?.as_ref().map_or(Ok(Value::None), normal_form);
        }
        Ok(match this.table().annihilator_with_dimension(d)? {
            Some((found, dimension)) => (normal_form(&found)?, Value::int(dimension as i64)).into(),
            None => (Value::None, Value::int(0)).into(),
        })
    }

    /// The least degree of an annihilator of the function or its complement. With `annihilator=True`, a pair of the
    /// degree and such a polynomial.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.algebraic_immunity()
    /// 2
    fn algebraic_immunity(this: &FunctionObject, #[default(false)] annihilator: bool) -> Result<Value> {
        let table = this.table();
        let degree = table.algebraic_immunity()?;
        if !annihilator {
            return Ok(Value::int(degree as i64));
        }
        let found = match table.annihilator(degree)? {
            None => table.complement()?.annihilator(degree)?,
            found => found,
        };
        Ok((Value::int(degree as i64), found.as_ref().map(normal_form).transpose()?).into())
    }

    /// The function f(x) + f(x + u).
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.derivative(1).algebraic_normal_form()
    /// x1
    fn derivative(this: &FunctionObject, u: &Value) -> Result<BooleanFunction> {
        let direction = this.direction(u)?;
        Ok(this.table().derivative(direction)?)
    }

    /// Whether the derivative in the direction `val` is constant.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.is_linear_structure(4)
    /// True
    fn is_linear_structure(this: &FunctionObject, val: &Value) -> Result<bool> {
        let direction = this.direction(val)?;
        Ok(this.table().is_linear_structure(direction)?)
    }

    /// Whether the derivative in some direction other than zero is constant.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.has_linear_structure()
    /// True
    fn has_linear_structure(this: &FunctionObject) -> Result<bool> {
        Ok(this.spectrum()?.structure_constraints()?.len() < this.variable_count())
    }

    /// The vector space of the directions in which the derivative is constant.
    ///
    /// sbx: from sage.crypto.boolean_function import BooleanFunction
    /// sbx: R.<a, b, c> = BooleanPolynomialRing()
    /// sbx: f = BooleanFunction(a*b + c)
    /// sbx: f.linear_structures().list()
    /// [(0, 0, 0), (0, 0, 1)]
    fn linear_structures(this: &FunctionObject) -> Result<Value> {
        let masks: Vec<Value> = this.spectrum()?.structure_constraints()?.into_iter().map(Value::integer).collect();
        call_script("_orthogonal_space", &[masks.into(), nvariables(this)])
    }

    /// A function with the same values, which can be changed on its own.
    fn __copy__(this: &FunctionObject) -> Result<BooleanFunction> {
        Ok(this.table().try_clone()?)
    }
);
