//! Real numbers of a precision other than a double's, as `n(digits=…)` and `RealField` make them.

use dashu_base::{Abs, BitTest, Signed};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::convert::{to_fraction, to_number};
use super::logarithm::split_exponent;
use super::rounding::{half_to_even, scale};
use crate::runtime::number::real_layout;
use crate::runtime::{BinaryOp, CompareOp, NativeType, Object, Result, UnaryOp, Value, fail};

pub(super) const DOUBLE: usize = 53;
/// Rationals are reduced in quadratic time, which is a matter of seconds at this size.
const MOST_PRECISION: usize = 1 << 20;
/// A power whose binary exponent is beyond this becomes infinite or zero, as `0.9^(2^40)` does.
const WIDEST_POWER: f64 = 65536.0;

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

/// A power of nearly 53 good bits, as a product of powers that doubles hold.
fn wide_power(base: &RBig, exponent: &RBig) -> Result<Option<RBig>> {
    if base.is_zero() || (base.is_negative() && !exponent.is_int()) {
        return Ok(None);
    }
    let (mantissa, shift) = split_exponent(&Value::from(base.clone().abs()))?;
    // Powers of two stay exact.
    let (mantissa, shift) = match libm::frexp(mantissa) {
        (0.5, bits) => (1.0, shift + f64::from(bits - 1)),
        _ => (mantissa, shift),
    };
    let times = exponent.to_f64().value();
    let bits = (times * mantissa.log2()).abs();
    if !(0.0..WIDEST_POWER).contains(&(bits + (times * shift).abs())) {
        return Ok(None);
    }
    let pieces = ((bits / 1000.0).ceil() as usize).next_power_of_two();
    let piece = to_fraction(&Value::real(mantissa.powf(times / pieces as f64)))?;
    let twos = (times * shift) as i64;
    let rest = (exponent.clone() * RBig::from(shift as i64) - RBig::from(twos)).to_f64().value();
    let magnitude = piece.pow(pieces as isize) * to_fraction(&Value::real(rest.exp2()))? * scale(2, twos)?;
    Ok(Some(if base.is_negative() && times % 2.0 != 0.0 { -magnitude } else { magnitude }))
}

/// Arithmetic on reals of 53 bits with exponents of any size. `None` where the result is no finite number.
pub fn beyond_doubles(op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
    let rounded = |value: &Value| approximate(value, DOUBLE).and_then(|it| to_fraction(&it));
    let (Ok(a), Ok(b)) = (rounded(left), rounded(right)) else { return Ok(None) };
    let exact = match op {
        BinaryOp::Add => Some(a + b),
        BinaryOp::Sub => Some(a - b),
        BinaryOp::Mul => Some(a * b),
        BinaryOp::Div if !b.is_zero() => Some(a / b),
        BinaryOp::Pow => wide_power(&a, &b)?,
        _ => None,
    };
    exact.map(|exact| approximate(&Value::from(exact), DOUBLE)).transpose()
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
        let result = match beyond_doubles(op, &a, &b)? {
            None => Value::real(a.extract("an operand")?).try_binary(op, &b)?,
            wide => wide,
        };
        result.map(|result| approximate(&result, precision.min(DOUBLE))).transpose()
    }

    fn to_number(&self) -> Result<Option<Value>> {
        Ok(Some(self.value.clone().into()))
    }
}
