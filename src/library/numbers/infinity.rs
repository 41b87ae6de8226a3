//! Sage's two infinities.

use crate::runtime::{
    BinaryOp, CompareOp, NativeType, Object, Result, UnaryOp, Value, builtins, error, fail, help, holds,
};

#[derive(Clone, Copy)]
pub struct Infinity {
    pub negative: bool,
}

static INFINITY: NativeType = NativeType::new("Infinity").methods(&[super::common::METHODS]).help(help! {
    /// A value that is greater, or with a minus sign less, than every number.
    ///
    /// sbx: -infinity < 0 < infinity
    /// True
});

impl Infinity {
    pub const MINUS: Infinity = Infinity { negative: true };

    fn float(self) -> f64 {
        if self.negative { f64::NEG_INFINITY } else { f64::INFINITY }
    }
}

/// A float that behaves beside infinity as the value does, however large or small that is.
fn stand_in(value: &Value) -> Result<Option<f64>> {
    match value.as_rational() {
        Some(exact) if exact.is_zero() => Ok(Some(0.0)),
        Some(exact) => Ok(Some(exact.numerator().signum().to_f64().value())),
        None => value.as_float(),
    }
}

impl Object for Infinity {
    fn native_type(&self) -> &'static NativeType {
        &INFINITY
    }

    fn repr(&self) -> Result<String> {
        Ok(if self.negative { "-Infinity" } else { "+Infinity" }.into())
    }

    fn hash(&self) -> Result<Option<i64>> {
        Value::float(self.float()).hash().map(Some)
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let order = stand_in(other).ok().flatten().map(|other| self.float().partial_cmp(&other));
        Ok(order.map(|order| order.map_or(op == CompareOp::Ne, |order| holds(op, order))))
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        Ok(Some(match op {
            UnaryOp::Plus => (*self).into(),
            UnaryOp::Minus => Infinity { negative: !self.negative }.into(),
            UnaryOp::Invert => Value::integer(0),
        }))
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let (Some(a), Some(b)) = (stand_in(left)?, stand_in(right)?) else { return Ok(None) };
        let result = match op {
            BinaryOp::Add => a + b,
            BinaryOp::Sub => a - b,
            BinaryOp::Mul => a * b,
            BinaryOp::Div if b == 0.0 => fail!(ZeroDivisionError, "cannot divide infinity by zero"),
            BinaryOp::Div => a / b,
            BinaryOp::Pow => left.extract::<f64>("the base")?.powf(right.extract("the exponent")?),
            _ => return Ok(None),
        };
        if result.is_nan() {
            return Err(error!(ArithmeticError, "{} {} {} has no value", left.repr()?, op.symbol(), right.repr()?));
        }
        Ok(Some(if result.is_finite() {
            Value::integer(result as i64)
        } else {
            Infinity { negative: result < 0.0 }.into()
        }))
    }

    fn to_number(&self) -> Result<Option<Value>> {
        Ok(Some(Value::real(self.float())))
    }
}

thread_local! {
    static PLUS: Value = Infinity { negative: false }.into();
}

builtins!(
    pub static CONSTANTS: Builtins;

    /// Greater than every number.
    ///
    /// sbx: -oo < 2^5000 < infinity
    /// True
    #[name("infinity", "Infinity", "oo")]
    #[kind(Property)]
    pub fn infinity() -> Value {
        PLUS.with(Value::clone)
    }
);
