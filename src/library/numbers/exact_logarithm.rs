//! Natural logarithms that remember their argument, so that `log(n)/log(2)` is as exact as `log(n, 2)`.

use dashu_ratio::RBig;

use super::logarithm::logarithm;
use crate::runtime::{BinaryOp, CompareOp, NativeType, Object, Result, UnaryOp, Value};

/// `multiple * log(argument)`. Wherever that form does not help, it acts as the real number `estimate`.
#[derive(Clone)]
pub(super) struct Logarithm {
    pub multiple: RBig,
    pub argument: RBig,
    pub estimate: f64,
}

static LOGARITHM: NativeType = NativeType::new("RealNumber").base(&super::float::REAL);

/// The plain real for a logarithm, and any other value as it is.
pub fn estimated(value: &Value) -> Value {
    value.downcast::<Logarithm>().map_or_else(|| value.clone(), |it| Value::real(it.estimate))
}

impl Logarithm {
    fn times(&self, factor: &RBig) -> Value {
        if factor.is_zero() {
            return Value::integer(0);
        }
        let estimate = self.estimate * factor.to_f64().value();
        Logarithm { multiple: &self.multiple * factor, argument: self.argument.clone(), estimate }.into()
    }

    fn over(&self, other: &Logarithm) -> Result<Value> {
        let ratio = logarithm(&self.argument.clone().into(), Some(&other.argument.clone().into()))?;
        let quotient = ratio.binary(BinaryOp::Mul, &(&self.multiple / &other.multiple).into())?;
        Ok(quotient.as_index()?.unwrap_or(quotient))
    }

    /// `None` unless both have the same multiple up to sign, and the product of the arguments stays small.
    fn plus(&self, other: &Logarithm, sign: i8) -> Result<Option<Value>> {
        const MOST_BITS: usize = 1 << 14;
        let added = &other.multiple * RBig::from(sign);
        let argument = if added == self.multiple {
            &self.argument * &other.argument
        } else if -added == self.multiple {
            &self.argument / &other.argument
        } else {
            return Ok(None);
        };
        let bits = dashu_base::BitTest::bit_len(&(argument.numerator() * argument.denominator()));
        let sum = || logarithm(&argument.into(), None)?.binary(BinaryOp::Mul, &self.multiple.clone().into());
        (bits <= MOST_BITS).then(sum).transpose()
    }
}

impl Object for Logarithm {
    fn native_type(&self) -> &'static NativeType {
        &LOGARITHM
    }

    fn repr(&self) -> Result<String> {
        Value::real(self.estimate).repr()
    }

    fn hash(&self) -> Result<Option<i64>> {
        Value::real(self.estimate).hash().map(Some)
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        if let Some(other) = other.downcast::<Logarithm>() {
            let (ratio, one) = (self.over(other)?, Value::int(1));
            return if other.estimate > 0.0 { ratio.test(op, &one) } else { one.test(op, &ratio) }.map(Some);
        }
        Value::real(self.estimate).test(op, other).map(Some)
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        match op {
            UnaryOp::Minus => Ok(Some(self.times(&RBig::NEG_ONE))),
            _ => Value::real(self.estimate).unary(op).map(Some),
        }
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let exact = match (op, left.downcast::<Logarithm>(), right.downcast::<Logarithm>()) {
            (BinaryOp::Div, Some(left), Some(right)) => Some(left.over(right)?),
            (BinaryOp::Add, Some(left), Some(right)) => left.plus(right, 1)?,
            (BinaryOp::Sub, Some(left), Some(right)) => left.plus(right, -1)?,
            (BinaryOp::FloorDiv, Some(left), Some(right)) => Some(super::common::floor(&left.over(right)?)?),
            (BinaryOp::Mul, ..) => left.as_rational().or(right.as_rational()).map(|factor| self.times(&factor)),
            (BinaryOp::Div, ..) => {
                right.as_rational().filter(|it| !it.is_zero()).map(|divisor| self.times(&(RBig::ONE / divisor)))
            }
            _ => None,
        };
        if exact.is_some() { Ok(exact) } else { estimated(left).try_binary(op, &estimated(right)) }
    }

    fn to_number(&self) -> Result<Option<Value>> {
        Ok(Some(Value::real(self.estimate)))
    }
}
