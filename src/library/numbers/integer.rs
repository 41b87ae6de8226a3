//! `bool` and `int` and `Integer`.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::convert::{to_int, to_integer};
use super::infinity::infinity;
use super::rational::{EXACT_METHODS, PARTS};
use super::{common, digits, modular, roots, theory};
use crate::control::integers;
use crate::runtime::{Given, Kind, NativeType, Result, Value, builtins, fail};

/// Every method of integers is allowed on both kinds.
macro_rules! shared_methods_and {
    ($($own:expr),+ $(,)?) => {
        &[
            common::METHODS,
            EXACT_METHODS,
            digits::METHODS,
            METHODS,
            theory::methods::METHODS,
            theory::INTEGER_METHODS,
            $($own),+
        ]
    };
}

pub static BOOL: NativeType = NativeType::new("bool").base(&INT).constructor(NEW_BOOL);
pub static INT: NativeType = NativeType::new("int").constructor(NEW_INT).methods(shared_methods_and![ATTRIBUTES,]);
pub static INTEGER: NativeType = NativeType::new("Integer")
    .constructor(NEW_INTEGER)
    .methods(shared_methods_and![PARTS, crate::library::saving::METHODS,]);

pub(super) fn base_above_one(base: IBig) -> Result<UBig> {
    if base < IBig::from(2) {
        fail!(ValueError, "base must be >= 2");
    }
    Ok(base.unsigned_abs())
}

builtins!(
    static NEW_BOOL: Builtins;

    /// Whether the value counts as true.
    ///
    /// sbx: bool([]), bool(2)
    /// (False, True)
    #[name("bool")]
    fn boolean(#[default(false)] x: bool) -> bool {
        x
    }
);

builtins!(
    static NEW_INT: Builtins;

    /// Python's integer, from a string in a base or from a number, which is truncated.
    ///
    /// sbx: int('5b', 16), int(-7/2)
    /// (91, -3)
    fn int(x: Given, base: Option<i64>) -> Result<Value> {
        x.0.map_or(Ok(Value::int(0)), |x| to_int(x, base))
    }
);

builtins!(
    static NEW_INTEGER: Builtins;

    /// Sage's integer, from a whole number, a string, or digits with the least significant first.
    ///
    /// sbx: Integer('0x5B'), Integer('110', 2), Integer([1, 1, 0], 2)
    /// (91, 6, 3)
    #[name("Integer")]
    fn integer(x: Option<&Value>, base: Option<&Value>) -> Result<Value> {
        to_integer(x.unwrap_or(&Value::None), base)
    }
);

builtins!(
    static ATTRIBUTES: Builtins;

    /// The integer itself.
    ///
    /// sbx: int(20).numerator
    /// 20
    #[name("numerator", "real")]
    #[kind(Property)]
    fn numerator(this: IBig) -> Value {
        Value::big(this, Kind::Python)
    }

    /// Always 1.
    ///
    /// sbx: int(20).denominator
    /// 1
    #[kind(Property)]
    fn denominator(_this: &Value) -> Value {
        Value::int(1)
    }

    /// Always 0.
    ///
    /// sbx: int(20).imag
    /// 0
    #[kind(Property)]
    fn imag(_this: &Value) -> Value {
        Value::int(0)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Whether `n` is a multiple of the integer.
    ///
    /// sbx: 3.divides(255)
    /// True
    fn divides(this: IBig, n: IBig) -> bool {
        if this.is_zero() { n.is_zero() } else { (n % this).is_zero() }
    }

    /// The remainder modulo `n`.
    ///
    /// sbx: 20.mod(3)
    /// 2
    #[name("mod")]
    fn remainder(this: &Value, n: &Value) -> Result<Value> {
        this.binary(crate::runtime::BinaryOp::Mod, n)
    }

    /// The power modulo `mod`.
    ///
    /// sbx: 20.powermod(5, 7)
    /// 6
    fn powermod(this: IBig, exp: IBig, mod_: IBig) -> Result<Value> {
        modular::power(this, &exp, &mod_, Kind::Sage)
    }

    /// The square root, rounded down.
    ///
    /// sbx: 99.isqrt()
    /// 9
    fn isqrt(this: IBig) -> Result<Value> {
        roots::integer_square_root(this).map(Value::integer)
    }

    /// The square root rounded down, and what is left.
    ///
    /// sbx: 20.sqrtrem()
    /// (4, 4)
    fn sqrtrem(this: IBig) -> Result<(Value, Value)> {
        let root = roots::integer_square_root(this.clone())?;
        let rest = this - &root * &root;
        Ok((Value::integer(root), Value::integer(rest)))
    }

    /// The exact root; with `truncate_mode`, the truncated root and whether it is exact.
    ///
    /// sbx: 27.nth_root(3), 28.nth_root(3, truncate_mode=True)
    /// (3, (3, False))
    fn nth_root(this: IBig, n: usize, #[default(false)] truncate_mode: bool) -> Result<Value> {
        let (root, exact) = roots::truncated_root(this.clone(), n)?;
        if !exact && !truncate_mode {
            fail!(ValueError, "{this} is not a perfect power with exponent {n}");
        }
        Ok(if truncate_mode { (Value::integer(root), exact).into() } else { Value::integer(root) })
    }

    /// The logarithm to base `m`, rounded down.
    ///
    /// sbx: 1023.exact_log(2)
    /// 9
    fn exact_log(this: IBig, m: IBig) -> Result<Value> {
        let base = base_above_one(m)?;
        match UBig::try_from(this) {
            Ok(number) if number.is_zero() => infinity().unary(crate::runtime::UnaryOp::Minus),
            Ok(number) => Ok(Value::integer(integers::logarithm(&number, &base)?)),
            Err(_) => fail!(ValueError, "self must be non-negative"),
        }
    }

    /// Whether the integer is `n` to some power that is not negative.
    ///
    /// sbx: 256.is_power_of(2), 256.is_power_of(8)
    /// (True, False)
    fn is_power_of(this: IBig, n: IBig) -> bool {
        let base = (&n).unsigned_abs();
        if base <= UBig::ONE || this.is_zero() {
            return this.is_one() || this == n;
        }
        n.pow(this.ilog(&base)) == this
    }

    /// Whether the integer is 1 or -1.
    ///
    /// sbx: 20.is_unit()
    /// False
    fn is_unit(this: IBig) -> bool {
        this.unsigned_abs().is_one()
    }
);
