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
    ($($(#[doc = $help:literal])+ $name:ident $($alias:literal)* = $function:path;)+) => {
        builtins!(pub static FUNCTIONS: Builtins; $(
            $(#[doc = $help])+
            #[name($($alias),*)]
            fn $name(x: &Value) -> Result<Value> {
                evaluate(x, $function)
            }
        )+);
    };
}

functions! {
    /// The sine of an angle in radians.
    ///
    /// sbx: sin(0.5)
    /// 0.479425538604203
    sine "sin" = f64::sin;
    /// The cosine of an angle in radians.
    ///
    /// sbx: cos(0.5)
    /// 0.877582561890373
    cosine "cos" = f64::cos;
    /// The tangent of an angle in radians.
    ///
    /// sbx: tan(0.5)
    /// 0.546302489843790
    tangent "tan" = f64::tan;
    /// The angle with this sine.
    ///
    /// sbx: arcsin(0.5)
    /// 0.523598775598299
    inverse_sine "arcsin" "asin" = f64::asin;
    /// The angle with this cosine.
    ///
    /// sbx: acos(0.5)
    /// 1.04719755119660
    inverse_cosine "arccos" "acos" = f64::acos;
    /// The angle with this tangent.
    ///
    /// sbx: arctan(0.5)
    /// 0.463647609000806
    inverse_tangent "arctan" "atan" = f64::atan;
    /// The hyperbolic sine.
    ///
    /// sbx: sinh(0.5)
    /// 0.521095305493747
    hyperbolic_sine "sinh" = f64::sinh;
    /// The hyperbolic cosine.
    ///
    /// sbx: cosh(0.5)
    /// 1.12762596520638
    hyperbolic_cosine "cosh" = f64::cosh;
    /// The hyperbolic tangent.
    ///
    /// sbx: tanh(0.5)
    /// 0.462117157260010
    hyperbolic_tangent "tanh" = f64::tanh;
    /// The error function.
    ///
    /// sbx: erf(0.5)
    /// 0.520499877813047
    error_function "erf" = libm::erf;
    /// 1 minus the error function.
    ///
    /// sbx: erfc(0.5)
    /// 0.479500122186953
    complementary_error_function "erfc" = libm::erfc;
}
