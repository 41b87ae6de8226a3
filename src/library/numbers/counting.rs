//! Factorials and binomial coefficients.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::precision::{DOUBLE, approximate};
use crate::control::{self, integers};
use crate::runtime::number::{reserve_bits, whole};
use crate::runtime::{BinaryOp, Kind, Result, Value, builtins, fail};

/// `top * (top - 1) * …`, with `count` factors.
pub fn falling_product(top: &UBig, count: &UBig) -> Result<UBig> {
    fn product(top: &UBig, count: usize) -> Result<UBig> {
        control::check()?;
        if count <= 16 {
            return Ok((0..count).map(|step| top - step).product());
        }
        let (upper, lower) = (product(top, count / 2)?, product(&(top - count / 2), count - count / 2)?);
        Ok(integers::product(upper.as_ibig(), lower.as_ibig())?.into_parts().1)
    }
    if count > top {
        return Ok(UBig::ZERO);
    }
    let count = usize::try_from(count).unwrap_or(usize::MAX);
    reserve_bits(count.saturating_mul(top.bit_len()))?;
    product(top, count)
}

fn choose(top: IBig, count: UBig) -> Result<IBig> {
    let Ok(top) = UBig::try_from(top.clone()) else {
        let magnitude = choose(IBig::from(count.clone()) - top - 1u8, count.clone())?;
        return Ok(if count.bit(0) { -magnitude } else { magnitude });
    };
    if count > top {
        return Ok(IBig::ZERO);
    }
    let count = (&top - &count).min(count);
    Ok(integers::floor_division(&falling_product(&top, &count)?.into(), &falling_product(&count, &count)?.into())?.0)
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The number of ways to choose `k` of `n` things. `n` may be negative, a fraction or a polynomial.
    ///
    /// sbx: binomial(8, 3), binomial(1/2, 2)
    /// (56, -1/8)
    fn binomial(n: &Value, k: &Value) -> Result<Value> {
        let count: IBig = match k.as_index()? {
            Some(count) => count.extract("k")?,
            None => super::convert::to_integer(k, None)?.extract("k")?,
        };
        let Ok(count) = UBig::try_from(count) else { return Ok(Value::integer(0)) };
        if let Some(top) = n.as_index()? {
            return choose(top.extract("n")?, count).map(Value::integer);
        }
        if let (Value::Float(_, kind), Some(top)) = (n, whole(n)) {
            // The partial products of the loop below can overflow where the result does not.
            let exact = choose(top.extract("n")?, count)?;
            if *kind == Kind::Python {
                return Ok(Value::float(exact.to_f64().value()));
            }
            return approximate(&Value::integer(exact), DOUBLE);
        }
        (0..k.extract::<f64>("k")? as i64).try_fold(Value::integer(1), |product, step| {
            control::check()?;
            let factor = n.binary(BinaryOp::Sub, &Value::integer(step))?;
            product.binary(BinaryOp::Mul, &factor)?.binary(BinaryOp::Div, &Value::integer(step + 1))
        })
    }

    /// `1 * 2 * … * n`
    ///
    /// sbx: factorial(16)
    /// 20922789888000
    fn factorial(n: IBig) -> Result<Value> {
        let Ok(n) = UBig::try_from(n) else { fail!(ValueError, "factorial only defined for nonnegative integers") };
        falling_product(&n, &n).map(Value::integer)
    }
);
