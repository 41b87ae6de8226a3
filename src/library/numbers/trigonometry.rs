//! Circular and hyperbolic functions, and the error function.

use std::f64::consts::FRAC_PI_2;

use super::float::like;
use crate::runtime::{Result, Value, builtins, fail};

fn evaluate(x: &Value, function: fn(f64) -> f64) -> Result<Value> {
    let argument: f64 = x.extract("the argument")?;
    let result = function(argument);
    if result.is_nan() && argument.is_finite() {
        fail!(ValueError, "the value at {} is complex, and sbx has no complex numbers", x.repr()?);
    }
    let is_exact = x.as_rational().is_some() && (argument == 0.0 || result == 0.0) && result != FRAC_PI_2;
    Ok(if is_exact && result.fract() == 0.0 { Value::integer(result as i64) } else { like(x, result) })
}

macro_rules! functions {
    ($($name:ident $($alias:literal)* = $function:path, $help:literal;)+) => {
        builtins!(pub static FUNCTIONS: Builtins; $(
            #[doc = $help]
            #[name($($alias),*)]
            fn $name(x: &Value) -> Result<Value> {
                evaluate(x, $function)
            }
        )+);
    };
}

functions! {
    sine "sin" = f64::sin, "The sine of an angle in radians.";
    cosine "cos" = f64::cos, "The cosine of an angle in radians.";
    tangent "tan" = f64::tan, "The tangent of an angle in radians.";
    inverse_sine "arcsin" "asin" = f64::asin, "The angle with this sine.";
    inverse_cosine "arccos" "acos" = f64::acos, "The angle with this cosine.";
    inverse_tangent "arctan" "atan" = f64::atan, "The angle with this tangent.";
    hyperbolic_sine "sinh" = f64::sinh, "The hyperbolic sine.";
    hyperbolic_cosine "cosh" = f64::cosh, "The hyperbolic cosine.";
    hyperbolic_tangent "tanh" = f64::tanh, "The hyperbolic tangent.";
    error_function "erf" = libm::erf, "The error function.";
    complementary_error_function "erfc" = libm::erfc, "1 minus the error function.";
}
