//! Real numbers of a precision other than a double's, as `n(digits=…)` and `RealField` make them.

use dashu_base::{Abs, BitTest, Signed};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::convert::{to_fraction, to_number};
use super::rounding::{half_to_even, scale};
use crate::runtime::number::real_layout;
use crate::runtime::{BinaryOp, CompareOp, NativeType, Object, Result, UnaryOp, Value, fail};

pub(super) const DOUBLE: usize = 53;
/// Rationals are reduced in quadratic time, which is a matter of seconds at this size.
const MOST_PRECISION: usize = 1 << 20;

pub(super) struct Rounded {
    value: RBig,
    /// The bits that are shown and promised.
    pub precision: usize,
    /// The bits that arithmetic keeps.
    kept: usize,
}

static ROUNDED: NativeType = NativeType::new("RealNumber").base(&super::float::REAL);

fn binary_exponent(number: &RBig) -> i64 {
    number.numerator().bit_len() as i64 - number.denominator().bit_len() as i64
}

/// The leading `count` digits in this base, rounded, and the exponent of the last of them.
fn leading_digits(number: &RBig, base: u8, count: usize) -> Result<(IBig, i64)> {
    let magnitude = number.clone().abs();
    let mut first = ((binary_exponent(number) + 1) as f64 / f64::from(base).log2()).ceil() as i64;
    while !magnitude.is_zero() && scale(base, first)? > magnitude {
        first -= 1;
    }
    let last = first + 1 - count as i64;
    Ok((half_to_even(&(number / scale(base, last)?)), last))
}

impl Rounded {
    fn new(exact: &RBig, precision: usize, kept: usize) -> Result<Rounded> {
        let (mantissa, exponent) = leading_digits(exact, 2, kept)?;
        Ok(Rounded { value: RBig::from(mantissa) * scale(2, exponent)?, precision, kept })
    }

    /// Prints as a double does, but keeps all the bits of `value`.
    pub fn with_guard_bits(value: RBig) -> Rounded {
        Rounded { kept: value.numerator().bit_len().max(DOUBLE), value, precision: DOUBLE }
    }
}

/// The bits that Sage takes for `prec=` or `digits=`.
pub(super) fn bits_asked(prec: Option<usize>, digits: Option<usize>) -> Result<usize> {
    let for_digits = |digits: usize| match digits {
        15 => DOUBLE,
        _ => (((digits as f64 + 1.0) * 10f64.log2()) as usize).saturating_add(1),
    };
    let bits = prec.or(digits.map(for_digits)).unwrap_or(DOUBLE);
    if !(1..=MOST_PRECISION).contains(&bits) {
        fail!(ValueError, "the precision must be between 1 and {MOST_PRECISION} bits");
    }
    Ok(bits)
}

/// How many bits of the value are known; `None` if it is exact.
fn known_bits(value: &Value) -> Option<usize> {
    match super::exact_logarithm::estimated(value.plain()) {
        Value::Float(..) => Some(DOUBLE),
        _ => value.downcast::<Rounded>().map(|it| it.precision),
    }
}

/// `n(value, prec=precision)`
pub(super) fn approximate(value: &Value, precision: usize) -> Result<Value> {
    let number = to_number(value)?;
    if let Some(known) = known_bits(value).filter(|&known| precision > known.max(DOUBLE)) {
        fail!(ValueError, "cannot approximate to a precision of {precision} bits, use at most {known} bits");
    }
    match number {
        Value::Float(it, _) if precision == DOUBLE || !it.is_finite() => Ok(Value::real(it)),
        _ => {
            let exact = to_fraction(&number)?;
            if precision == DOUBLE && binary_exponent(&exact).abs() < 1020 {
                return Ok(Value::real(exact.to_f64().value()));
            }
            Ok(Rounded::new(&exact, precision, precision)?.into())
        }
    }
}

impl Object for Rounded {
    fn native_type(&self) -> &'static NativeType {
        &ROUNDED
    }

    fn repr(&self) -> Result<String> {
        let count = (((self.precision - 1) as f64 * 2f64.log10()) as usize).max(2);
        if self.value.is_zero() {
            return Ok(format!("0.{}", "0".repeat(count)));
        }
        let (mantissa, last) = leading_digits(&self.value, 10, count)?;
        // Rounding up may have added a digit.
        let digits = mantissa.abs().to_string();
        Ok(real_layout(self.value.is_negative(), &digits[..count], (last + digits.len() as i64 - 1) as i32))
    }

    fn hash(&self) -> Result<Option<i64>> {
        Value::from(self.value.clone()).hash().map(Some)
    }

    fn truth(&self) -> Result<bool> {
        Ok(!self.value.is_zero())
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let other = match (other.downcast::<Rounded>(), other) {
            (Some(other), _) => other.value.clone().into(),
            (_, Value::Rational(exact)) => Rounded::new(exact, self.precision, self.kept)?.value.into(),
            _ if other.is_number() => other.clone(),
            _ => return Ok(None),
        };
        Value::from(self.value.clone()).test(op, &other).map(Some)
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        let exact = to_fraction(&Value::from(self.value.clone()).unary(op)?)?;
        Ok(Some(Rounded::new(&exact, self.precision, self.kept)?.into()))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let is_real = |value: &Value| value.is_number() || value.downcast::<Rounded>().is_some();
        if !is_real(left) || !is_real(right) {
            return Ok(None);
        }
        let precision = known_bits(left).into_iter().chain(known_bits(right)).min().unwrap_or(DOUBLE);
        let (a, b) = (to_number(left)?, to_number(right)?);
        let exact = match op {
            BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div => true,
            BinaryOp::Pow => b.as_wide().is_some_and(|(exponent, _)| exponent.unsigned_abs() <= 4096),
            _ => false,
        };
        if exact && let (Ok(a), Ok(b)) = (to_fraction(&a), to_fraction(&b)) {
            let result = to_fraction(&Value::from(a).binary(op, &b.into())?)?;
            let kept = if precision == self.precision { self.kept } else { precision };
            return Ok(Some(Rounded::new(&result, precision, kept)?.into()));
        }
        let result = Value::real(a.extract("an operand")?).try_binary(op, &b)?;
        result.map(|result| approximate(&result, precision.min(DOUBLE))).transpose()
    }

    fn to_number(&self) -> Result<Option<Value>> {
        Ok(Some(self.value.clone().into()))
    }
}
