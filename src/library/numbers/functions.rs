//! The predefined functions and constants of arithmetic.

use std::f64::consts;

use dashu_int::IBig;

use super::{common, integer, modular, rounding};
use crate::runtime::{BinaryOp, Result, Value, builtins, fail};

/// As in Sage, a function leaves the work to the object's method of the same name, if it has one.
pub(super) fn deferring(
    x: &Value,
    name: &str,
    more: &[Value],
    own: impl FnOnce(&Value) -> Result<Value>,
) -> Result<Value> {
    let method = if x.is_number() { None } else { x.find_attribute(&name.into())? };
    method.map_or_else(|| own(x), |method| method.call(more))
}

pub(super) fn quotient_and_remainder(x: &Value, y: &Value) -> Result<(Value, Value)> {
    let quotient = x.binary(BinaryOp::FloorDiv, y)?;
    let remainder = if x.is_number() && y.is_number() && x.kind().join(y.kind()) == crate::runtime::Kind::Sage {
        // Sage's `%` on rationals and reals is not the remainder of `//`.
        x.binary(BinaryOp::Sub, &quotient.binary(BinaryOp::Mul, y)?)?
    } else {
        x.binary(BinaryOp::Mod, y)?
    };
    Ok((quotient, remainder))
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The absolute value.
    ///
    /// sbx: abs(-3/4)
    /// 3/4
    fn abs(x: &Value) -> Result<Value> {
        deferring(x, "__abs__", &[], |x| {
            if !x.is_number() {
                fail!(TypeError, "bad operand type for abs(): '{}'", x.type_name());
            }
            common::abs(x)
        })
    }

    /// The nearest integer, or the nearest float with `ndigits` decimal places.
    ///
    /// sbx: round(2.5), round(5/2), round(2/3, 2)
    /// (3, 2, 0.67)
    fn round(number: &Value, ndigits: Option<i64>) -> Result<Value> {
        deferring(number, "__round__", ndigits.map(Value::int).as_slice(), |number| match ndigits {
            Some(places) => rounding::to_places(number, places),
            None => rounding::nearest(number),
        })
    }

    /// The quotient and the remainder.
    ///
    /// sbx: divmod(-7, 2)
    /// (-4, 1)
    fn divmod(x: &Value, y: &Value) -> Result<Value> {
        match x.call_special("__divmod__", std::slice::from_ref(y))? {
            Some(result) => Ok(result),
            None => quotient_and_remainder(x, y).map(Value::from),
        }
    }

    /// The power, modulo `mod` if that is given.
    ///
    /// sbx: pow(2, 10), pow(3, -1, 7)
    /// (1024, 5)
    fn pow(base: &Value, exp: &Value, mod_: Option<&Value>) -> Result<Value> {
        let Some(modulus) = mod_ else { return base.binary(BinaryOp::Pow, exp) };
        if let Some(result) = base.call_special("__pow__", &[exp.clone(), modulus.clone()])? {
            return Ok(result);
        }
        if matches!(base, Value::Native(_)) && base.as_index()?.is_none() {
            if let Some(power) = crate::library::rings::polynomial_power_mod(base, exp, modulus)? {
                return Ok(power);
            }
            return base.binary(BinaryOp::Pow, exp)?.binary(BinaryOp::Mod, modulus);
        }
        let kind = base.kind().join(exp.kind()).join(modulus.kind());
        modular::power(base.extract("the base")?, &exp.extract("the exponent")?, &modulus.extract("the modulus")?, kind)
    }

    /// The integer in base 2, with a prefix.
    ///
    /// sbx: bin(5), oct(8), hex(-255)
    /// ('0b101', '0o10', '-0xff')
    fn bin(number: IBig) -> String {
        format!("{number:#b}")
    }

    /// The integer in base 8, with a prefix.
    ///
    /// sbx: oct(20)
    /// '0o24'
    fn oct(number: IBig) -> String {
        format!("{number:#o}")
    }

    /// The integer in base 16, with a prefix.
    ///
    /// sbx: hex(20)
    /// '0x14'
    fn hex(number: IBig) -> String {
        format!("{number:#x}")
    }

    /// The greatest integer that is not above `x`.
    ///
    /// sbx: import math
    /// sbx: math.floor(-2.5)
    /// -3
    fn floor(x: &Value) -> Result<Value> {
        deferring(x, "floor", &[], common::floor)
    }

    /// The least integer that is not below `x`.
    ///
    /// sbx: ceil(7/2), ceil(log(2^200 + 1, 2))
    /// (4, 201)
    fn ceil(x: &Value) -> Result<Value> {
        deferring(x, "ceil", &[], common::ceil)
    }

    /// -1, 0 or 1.
    ///
    /// sbx: sgn(-7/2)
    /// -1
    #[name("sign", "sgn")]
    fn sign(x: &Value) -> Result<Value> {
        deferring(x, "sign", &[], common::sign)
    }

    /// `e` to the power `x`.
    ///
    /// sbx: import math
    /// sbx: round(math.exp(0.5), 4)
    /// 1.6487
    fn exp(x: &Value) -> Result<Value> {
        deferring(x, "exp", &[], common::exp)
    }

    /// The logarithm, natural without a base: exact if it is rational, and otherwise a float.
    ///
    /// sbx: log(256, 2), log(4, 8), log(10, 2)
    /// (8, 2/3, 3.32192809488736)
    fn log(x: &Value, base: Option<Value>) -> Result<Value> {
        deferring(x, "log", base.as_slice(), |x| common::log(x, base.as_ref()))
    }

    /// The natural logarithm.
    ///
    /// sbx: ln(0.5)
    /// -0.693147180559945
    fn ln(x: &Value) -> Result<Value> {
        log(x, None)
    }

    /// The square root: exact if it is rational, and otherwise a float.
    ///
    /// sbx: sqrt(4/9), sqrt(2)
    /// (2/3, 1.41421356237310)
    fn sqrt(x: &Value) -> Result<Value> {
        deferring(x, "sqrt", &[], common::sqrt)
    }

    /// The square root, rounded down.
    ///
    /// sbx: import math
    /// sbx: math.isqrt(10)
    /// 3
    fn isqrt(x: &Value) -> Result<Value> {
        super::roots::integer_square_root(floor(x)?.extract("the argument")?).map(Value::integer)
    }

    /// The numerator in lowest terms.
    ///
    /// sbx: numerator(-7/2)
    /// -7
    fn numerator(x: &Value) -> Result<Value> {
        in_sage(x).call_method("numerator", &[])
    }

    /// The denominator in lowest terms.
    ///
    /// sbx: denominator(-7/2)
    /// 2
    fn denominator(x: &Value) -> Result<Value> {
        in_sage(x).call_method("denominator", &[])
    }

    /// A real number of `prec` bits or `digits` decimal digits. A float has no more than 53 bits to give.
    ///
    /// sbx: n(1/3), n(pi, digits=5), n(1/7, digits=20)
    /// (0.333333333333333, 3.1416, 0.14285714285714285714)
    #[name("numerical_approx", "n", "N")]
    fn numerical_approx(x: &Value, prec: Option<usize>, digits: Option<usize>) -> Result<Value> {
        let bits = Value::size(super::precision::bits_asked(prec, digits)?);
        deferring(x, "numerical_approx", &[bits], |x| common::numerical_approx(x, prec, digits))
    }

    /// The circle's constant, as a float.
    ///
    /// sbx: float(pi)
    /// 3.141592653589793
    #[kind(Property)]
    fn pi() -> Value {
        Value::real(consts::PI)
    }

    /// The base of the natural logarithm, as a float.
    ///
    /// sbx: float(e)
    /// 2.718281828459045
    #[kind(Property)]
    fn e() -> Value {
        Value::real(consts::E)
    }

    /// Another spelling of `True`.
    ///
    /// sbx: true
    /// True
    #[name("true")]
    #[kind(Property)]
    fn truth() -> bool {
        true
    }

    /// Another spelling of `False`.
    ///
    /// sbx: false
    /// False
    #[name("false")]
    #[kind(Property)]
    fn falsehood() -> bool {
        false
    }

    /// Python 2's name for `int`.
    #[kind(Property)]
    fn long() -> Value {
        integer::INT.class().into()
    }
);

fn in_sage(number: &Value) -> Value {
    number.clone().with_kind(crate::runtime::Kind::Sage)
}
