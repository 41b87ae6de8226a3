//! `math`

use std::f64::consts;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::control::{self, integers};
use crate::library::Exports;
use crate::library::numbers::convert::to_number;
use crate::library::numbers::counting::falling_product;
use crate::library::numbers::logarithm::split_exponent;
use crate::library::numbers::roots::integer_square_root;
use crate::library::numbers::rounding::{Direction, to_whole};
use crate::runtime::number::reserve_bits;
use crate::runtime::{BinaryOp, Iter, Kind, Rest, Result, Value, builtins, error, fail};

pub static EXPORTS: Exports = Exports { functions: &[CONSTANTS, OF_ONE_FLOAT, OF_FLOATS, OF_INTEGERS], types: &[] };

/// Raises where the machine's function has quietly given NaN or infinity.
fn checked(result: f64, arguments: &[f64]) -> Result<Value> {
    if result.is_nan() && !arguments.iter().any(|it| it.is_nan()) {
        fail!(ValueError, "math domain error");
    } else if result.is_infinite() && arguments.iter().all(|it| it.is_finite()) {
        if arguments[0].abs() <= 1.0 && arguments.len() == 1 || arguments[0] == 0.0 {
            fail!(ValueError, "math domain error");
        }
        fail!(OverflowError, "math range error");
    }
    Ok(Value::float(result))
}

/// Takes integers beyond the range of floats too.
fn logarithm(x: &Value, function: fn(f64) -> f64) -> Result<f64> {
    let (mantissa, exponent) = split_exponent(&to_number(x)?)?;
    if mantissa <= 0.0 {
        fail!(ValueError, "math domain error");
    }
    Ok(function(mantissa) + function(2.0) * exponent)
}

fn whole(x: &Value, special: &'static str, direction: Direction) -> Result<Value> {
    x.call_special(special, &[])?.map_or_else(|| to_whole(x, direction, Kind::Python), Ok)
}

fn int(number: UBig) -> Value {
    Value::big(number.into(), Kind::Python)
}

fn natural(number: IBig) -> Result<UBig> {
    number.try_into().map_err(|_| error!(ValueError, "the argument must be a non-negative integer"))
}

fn magnitudes(integers: &[Value]) -> Result<Vec<UBig>> {
    integers.iter().map(|it| Ok(it.extract::<IBig>("each argument")?.unsigned_abs())).collect()
}

macro_rules! constants {
    ($($name:ident = $value:expr, $help:literal;)+) => {
        builtins!(static CONSTANTS: Builtins; $(#[doc = $help] #[kind(Property)] fn $name() -> Value { Value::float($value) })+);
    };
}

constants! {
    pi = consts::PI, " Half a turn, in radians.";
    tau = consts::TAU, " A full turn, in radians.";
    e = consts::E, " The base of the natural logarithm.";
    inf = f64::INFINITY, " The infinite float.";
    nan = f64::NAN, " The float that is not a number.";
}

macro_rules! of_one_float {
    ($($name:ident = $function:path, $help:literal;)+) => {
        builtins!(static OF_ONE_FLOAT: Builtins; $(#[doc = $help] fn $name(x: f64) -> Result<Value> { checked($function(x), &[x]) })+);
    };
}

of_one_float! {
    sqrt = f64::sqrt, " The square root.";
    cbrt = f64::cbrt, " The cube root.";
    exp = f64::exp, " `e` to the power `x`.";
    exp2 = f64::exp2, " 2 to the power `x`.";
    expm1 = f64::exp_m1, " `exp(x) - 1`, accurate near 0.";
    log1p = f64::ln_1p, " `log(1 + x)`, accurate near 0.";
    fabs = f64::abs, " The absolute value, as a float.";
    sin = f64::sin, " The sine.";
    cos = f64::cos, " The cosine.";
    tan = f64::tan, " The tangent.";
    asin = f64::asin, " The inverse sine.";
    acos = f64::acos, " The inverse cosine.";
    atan = f64::atan, " The inverse tangent.";
    sinh = f64::sinh, " The hyperbolic sine.";
    cosh = f64::cosh, " The hyperbolic cosine.";
    tanh = f64::tanh, " The hyperbolic tangent.";
    asinh = libm::asinh, " The inverse hyperbolic sine.";
    acosh = libm::acosh, " The inverse hyperbolic cosine.";
    atanh = libm::atanh, " The inverse hyperbolic tangent.";
    degrees = f64::to_degrees, " An angle in radians, converted to degrees.";
    radians = f64::to_radians, " An angle in degrees, converted to radians.";
    erf = libm::erf, " The error function.";
    erfc = libm::erfc, " `1 - erf(x)`, accurate for large `x`.";
    gamma = libm::tgamma, " The gamma function.";
    lgamma = libm::lgamma, " The logarithm of the gamma function's magnitude.";
}

builtins!(
    static OF_FLOATS: Builtins;

    /// The greatest integer that is not above `x`.
    ///
    /// sbx: import math
    /// sbx: math.floor(-2.5)
    /// -3
    fn floor(x: &Value) -> Result<Value> {
        whole(x, "__floor__", Direction::Down)
    }

    /// The least integer that is not below `x`.
    ///
    /// sbx: import math; math.ceil(math.log2(1000))
    /// 10
    fn ceil(x: &Value) -> Result<Value> {
        whole(x, "__ceil__", Direction::Up)
    }

    /// `x` without its fractional part.
    ///
    /// sbx: import math
    /// sbx: math.trunc(-2.5)
    /// -2
    fn trunc(x: &Value) -> Result<Value> {
        whole(x, "__trunc__", Direction::TowardZero)
    }

    /// The logarithm, natural without a base.
    ///
    /// sbx: import math
    /// sbx: round(math.log(0.5), 4)
    /// -0.6931
    fn log(x: &Value, base: Option<&Value>) -> Result<Value> {
        let divisor = base.map_or(Ok(1.0), |base| logarithm(base, f64::ln))?;
        Value::float(logarithm(x, f64::ln)?).binary(BinaryOp::Div, &Value::float(divisor))
    }

    /// The logarithm to base 2.
    ///
    /// sbx: import math
    /// sbx: round(math.log2(0.5), 4)
    /// -1.0
    fn log2(x: &Value) -> Result<Value> {
        logarithm(x, f64::log2).map(Value::float)
    }

    /// The logarithm to base 10.
    ///
    /// sbx: import math
    /// sbx: round(math.log10(0.5), 4)
    /// -0.301
    fn log10(x: &Value) -> Result<Value> {
        logarithm(x, f64::log10).map(Value::float)
    }

    /// `x` to the power `y`, as a float.
    ///
    /// sbx: import math
    /// sbx: math.pow(4, 3)
    /// 64.0
    fn pow(x: f64, y: f64) -> Result<Value> {
        checked(x.powf(y), &[x, y])
    }

    /// The angle of the point `(x, y)`.
    fn atan2(y: f64, x: f64) -> Value {
        Value::float(y.atan2(x))
    }

    /// The length of the vector with these coordinates.
    ///
    /// sbx: import math
    /// sbx: math.hypot(4, 3)
    /// 5.0
    fn hypot(coordinates: Rest) -> Result<Value> {
        let extend = |length: f64, it: &Value| Ok(length.hypot(it.extract("a coordinate")?));
        coordinates.iter().try_fold(0.0, extend).map(Value::float)
    }

    /// The remainder that has the sign of `x`.
    ///
    /// sbx: import math
    /// sbx: math.fmod(4, 3)
    /// 1.0
    fn fmod(x: f64, y: f64) -> Result<Value> {
        checked(x % y, &[x, y])
    }

    /// `x` less the nearest multiple of `y`.
    ///
    /// sbx: import math
    /// sbx: math.remainder(4, 3)
    /// 1.0
    fn remainder(x: f64, y: f64) -> Result<Value> {
        checked(libm::remainder(x, y), &[x, y])
    }

    /// The magnitude of `x` with the sign of `y`.
    ///
    /// sbx: import math
    /// sbx: math.copysign(4, 3)
    /// 4.0
    fn copysign(x: f64, y: f64) -> Value {
        Value::float(x.copysign(y))
    }

    /// The fractional and the whole part.
    ///
    /// sbx: import math
    /// sbx: math.modf(-2.5)
    /// (-0.5, -2.0)
    fn modf(x: f64) -> (Value, Value) {
        let (fraction, whole) = libm::modf(x);
        (Value::float(fraction), Value::float(whole))
    }

    /// The mantissa and the binary exponent.
    fn frexp(x: f64) -> (Value, Value) {
        let (mantissa, exponent) = libm::frexp(x);
        (Value::float(mantissa), Value::int(exponent.into()))
    }

    /// `x * 2^i`
    ///
    /// sbx: import math
    /// sbx: math.ldexp(4, 3)
    /// 32.0
    fn ldexp(x: f64, i: i64) -> Result<Value> {
        checked(libm::ldexp(x, i.clamp(-9999, 9999) as i32), &[x, i as f64])
    }

    /// Whether `x` is neither infinite nor NaN.
    ///
    /// sbx: import math
    /// sbx: math.isfinite(-2.5)
    /// True
    fn isfinite(x: f64) -> bool {
        x.is_finite()
    }

    /// Whether `x` is infinite.
    ///
    /// sbx: import math
    /// sbx: math.isinf(-2.5)
    /// False
    fn isinf(x: f64) -> bool {
        x.is_infinite()
    }

    /// Whether `x` is NaN.
    ///
    /// sbx: import math
    /// sbx: math.isnan(-2.5)
    /// False
    fn isnan(x: f64) -> bool {
        x.is_nan()
    }

    /// Whether the two differ by no more than a relative or an absolute tolerance.
    fn isclose(a: f64, b: f64, #[default(1e-9)] rel_tol: f64, #[default(0.0)] abs_tol: f64) -> Result<bool> {
        if rel_tol < 0.0 || abs_tol < 0.0 {
            fail!(ValueError, "tolerances must be non-negative");
        }
        let gap = (a - b).abs();
        Ok(a == b || gap.is_finite() && gap <= abs_tol.max(rel_tol * a.abs().max(b.abs())))
    }

    /// The sum, rounded only once.
    ///
    /// sbx: import math; math.fsum([0.1] * 10)
    /// 1.0
    fn fsum(iterable: Iter) -> Result<Value> {
        let (mut finite, mut other) = (RBig::ZERO, 0.0);
        for item in iterable {
            control::check()?;
            let term: f64 = item?.extract("each term")?;
            match RBig::try_from(term) {
                Ok(exact) => finite += exact,
                Err(_) => other += term,
            }
        }
        Ok(Value::float(other + Value::from(finite).extract::<f64>("the sum")?))
    }

    /// The product of `start` and the items.
    ///
    /// sbx: import math
    /// sbx: math.prod([2, 3, 4])
    /// 24
    fn prod(iterable: Iter, start: Option<Value>) -> Result<Value> {
        let mut product = start.unwrap_or(Value::int(1));
        for item in iterable {
            control::check()?;
            product.accumulate(BinaryOp::Mul, &item?)?;
        }
        Ok(product)
    }
);

builtins!(
    static OF_INTEGERS: Builtins;

    /// The square root, rounded down.
    ///
    /// sbx: import math
    /// sbx: math.isqrt(10)
    /// 3
    fn isqrt(n: IBig) -> Result<Value> {
        integer_square_root(n).map(int)
    }

    /// The greatest common divisor.
    ///
    /// sbx: import math
    /// sbx: math.gcd(4, 3)
    /// 1
    fn gcd(integers: Rest) -> Result<Value> {
        Ok(int(magnitudes(&integers)?.iter().try_fold(UBig::ZERO, |divisor, it| integers::gcd(&divisor, it))?))
    }

    /// The least common multiple.
    ///
    /// sbx: import math
    /// sbx: math.lcm(4, 3)
    /// 12
    fn lcm(integers: Rest) -> Result<Value> {
        let mut multiple = UBig::ONE;
        for number in magnitudes(&integers)? {
            reserve_bits(multiple.bit_len() + number.bit_len())?;
            multiple = &multiple / integers::gcd(&multiple, &number)?.max(UBig::ONE) * number;
        }
        Ok(int(multiple))
    }

    /// The product of the integers from 1 to `n`.
    ///
    /// sbx: import math
    /// sbx: math.factorial(10)
    /// 3628800
    fn factorial(n: IBig) -> Result<Value> {
        perm(n, None)
    }

    /// The number of ordered choices of `k` among `n`.
    ///
    /// sbx: import math
    /// sbx: math.perm(4, 3)
    /// 24
    fn perm(n: IBig, k: Option<IBig>) -> Result<Value> {
        let count = natural(k.unwrap_or_else(|| n.clone()))?;
        falling_product(&natural(n)?, &count).map(int)
    }

    /// The number of subsets of size `k` in a set of size `n`.
    ///
    /// sbx: import math; math.comb(16, 2)
    /// 120
    fn comb(n: IBig, k: IBig) -> Result<Value> {
        let (n, k) = (natural(n)?, natural(k)?);
        if k > n {
            return Ok(Value::int(0));
        }
        let fewer = (&n - &k).min(k);
        Ok(int(falling_product(&n, &fewer)? / falling_product(&fewer, &fewer)?))
    }
);
