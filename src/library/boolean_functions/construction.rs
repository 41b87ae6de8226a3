//! The ways to write a Boolean function down.

use super::call_script;
use super::object::FunctionObject;
use crate::algebra::boolean::Variable;
use crate::crypto::function::{BooleanFunction, MAX_VARIABLES};
use crate::library::boolean::Polynomial;
use crate::runtime::{FromValue, Result, Value, builtins, fail};

pub fn within_limit(variables: usize) -> Result<usize> {
    if variables > MAX_VARIABLES {
        fail!(ValueError, "a Boolean function has at most {MAX_VARIABLES} variables, not {variables}");
    }
    Ok(variables)
}

pub fn first_variables(count: usize) -> Vec<Variable> {
    (0..count as Variable).collect()
}

fn variables_for(length: usize) -> Result<usize> {
    if !length.is_power_of_two() {
        fail!(ValueError, "the length of the truth table must be a power of 2");
    }
    within_limit(length.ilog2() as usize)
}

fn from_values(values: &[Value]) -> Result<BooleanFunction> {
    let values = values.iter().map(Value::truth).collect::<Result<Vec<bool>>>()?;
    Ok(BooleanFunction::from_fn(variables_for(values.len())?, |point| values[point])?)
}

fn from_hexadecimal(text: &str) -> Result<BooleanFunction> {
    if let Some(stray) = text.chars().find(|it| !it.is_ascii_hexdigit()) {
        fail!(TypeError, "a truth table in a string has only hexadecimal digits, not {stray:?}");
    }
    let append = |word: u64, &digit: &u8| word << 4 | u64::from(char::from(digit).to_digit(16).unwrap_or_default());
    let mut words = text.as_bytes().rchunks(16).map(|digits| digits.iter().fold(0, append));
    Ok(BooleanFunction::from_words(variables_for(text.len() * 4)?, |_| words.next().unwrap_or_default())?)
}

fn from_polynomial(polynomial: &Polynomial) -> Result<BooleanFunction> {
    let variables = within_limit(polynomial.ring().variable_count())?;
    let table = polynomial.truth_table(&first_variables(variables))?;
    Ok(BooleanFunction::from_words(variables, |word| table[word])?)
}

builtins!(
    pub static CONSTRUCTOR: Builtins;

    /// A function from n bits to one. `x` is a list of its 2^n values, those as a hexadecimal string, a Boolean
    /// polynomial, a polynomial over GF(2^n) whose trace is meant, another function, or n for the zero function.
    ///
    /// sbx: BooleanFunction([0, 0, 0, 1, 0, 1, 1, 1]).algebraic_normal_form()
    /// x0*x1 + x0*x2 + x1*x2
    #[name("BooleanFunction")]
    fn construct(x: &Value) -> Result<BooleanFunction> {
        if let Some(text) = x.as_str() {
            from_hexadecimal(text)
        } else if matches!(x.plain(), Value::List(_) | Value::Tuple(_)) {
            from_values(&x.to_vec()?)
        } else if let Some(other) = x.downcast::<FunctionObject>() {
            Ok(other.table().try_clone()?)
        } else if let Some(polynomial) = Polynomial::from_value(x)? {
            from_polynomial(&polynomial)
        } else if x.as_big().is_some() {
            Ok(BooleanFunction::from_words(within_limit(x.extract("the number of variables")?)?, |_| 0)?)
        } else {
            construct(&call_script("_truth_table", &[x.clone(), Value::int(MAX_VARIABLES as i64)])?)
        }
    }
);
