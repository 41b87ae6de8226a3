//! The methods that every real number has.

use super::convert::to_number;
use super::exact_logarithm::Logarithm;
use super::float::like;
use super::precision::{DOUBLE, Rounded, approximate, bits_asked};
use super::real_field::RealField;
use super::rounding::{Direction, nearest, to_whole};
use super::{logarithm, roots};
use crate::algebra::Ring;
use crate::runtime::{BinaryOp, CompareOp, Kind, Result, UnaryOp, Value, builtins, number};

builtins!(
    pub static METHODS: Builtins;

    /// The absolute value.
    ///
    /// sbx: (-7/2).abs()
    /// 7/2
    #[name("abs", "__abs__")]
    pub fn abs(this: &Value) -> Result<Value> {
        match number::absolute(this.plain()) {
            Some(magnitude) => Ok(magnitude),
            None if this.test(CompareOp::Lt, &Value::int(0))? => this.unary(UnaryOp::Minus),
            None => Ok(this.clone()),
        }
    }

    /// -1, 0 or 1.
    ///
    /// sbx: (-7/2).sign()
    /// -1
    pub fn sign(this: &Value) -> Result<Value> {
        let (number, zero) = (to_number(this)?, Value::int(0));
        Ok(Value::integer(i8::from(number.test(CompareOp::Gt, &zero)?) - i8::from(number.test(CompareOp::Lt, &zero)?)))
    }

    /// The greatest integer that is not above the number.
    ///
    /// sbx: (-7/2).floor()
    /// -4
    pub fn floor(this: &Value) -> Result<Value> {
        to_whole(this, Direction::Down, Kind::Sage)
    }

    /// The least integer that is not below the number.
    ///
    /// sbx: (-7/2).ceil()
    /// -3
    #[name("ceil", "ceiling")]
    pub fn ceil(this: &Value) -> Result<Value> {
        to_whole(this, Direction::Up, Kind::Sage)
    }

    /// The number without its fractional part.
    ///
    /// sbx: (-7/2).trunc()
    /// -3
    fn trunc(this: &Value) -> Result<Value> {
        to_whole(this, Direction::TowardZero, Kind::Sage)
    }

    /// The nearest integer.
    ///
    /// sbx: (-7/2).round()
    /// -4
    fn round(this: &Value) -> Result<Value> {
        nearest(this)
    }

    /// The square root: exact if it is rational.
    ///
    /// sbx: (9/4).sqrt()
    /// 3/2
    pub fn sqrt(this: &Value) -> Result<Value> {
        roots::square_root(this)
    }

    /// The logarithm, natural without a base: exact if it is rational.
    ///
    /// sbx: (8.0).log()
    /// 2.07944154167984
    pub fn log(this: &Value, base: Option<&Value>) -> Result<Value> {
        logarithm::logarithm(this, base)
    }

    /// The logarithm to base 2.
    ///
    /// sbx: (8.0).log2()
    /// 3.00000000000000
    fn log2(this: &Value) -> Result<Value> {
        log(this, Some(&Value::integer(2)))
    }

    /// The logarithm to base 10.
    ///
    /// sbx: (8.0).log10()
    /// 0.903089986991944
    fn log10(this: &Value) -> Result<Value> {
        log(this, Some(&Value::integer(10)))
    }

    /// `e` to this power.
    ///
    /// sbx: (8.0).exp()
    /// 2980.95798704173
    pub fn exp(this: &Value) -> Result<Value> {
        if this.plain().as_rational().is_some_and(|exact| exact.is_zero()) {
            return Ok(Value::integer(1));
        }
        if let Some(logarithm) = this.downcast::<Logarithm>() {
            let power =
                Value::from(logarithm.argument.clone()).binary(BinaryOp::Pow, &logarithm.multiple.clone().into())?;
            return Ok(power.as_index()?.unwrap_or(power));
        }
        Ok(like(this, this.extract::<f64>("the exponent")?.exp()))
    }

    /// A real number of `prec` bits or `digits` decimal digits.
    ///
    /// sbx: (2/3).n(digits=5)
    /// 0.66667
    #[name("n", "N", "numerical_approx")]
    pub fn numerical_approx(this: &Value, prec: Option<usize>, digits: Option<usize>) -> Result<Value> {
        approximate(this, bits_asked(prec, digits)?)
    }

    /// Whether the number is 0.
    ///
    /// sbx: 20.is_zero()
    /// False
    fn is_zero(this: &Value) -> Result<bool> {
        this.equals(&Value::int(0))
    }

    /// Whether the number is 1.
    ///
    /// sbx: 20.is_one()
    /// False
    fn is_one(this: &Value) -> Result<bool> {
        this.equals(&Value::int(1))
    }

    /// Whether the number has no fractional part.
    ///
    /// sbx: (-7/2).is_integer()
    /// False
    #[name("is_integer", "is_integral")]
    fn is_integer(this: &Value) -> Result<bool> {
        Ok(match to_number(this)? {
            Value::Float(number, _) => number.fract() == 0.0,
            exact => exact.as_index()?.is_some(),
        })
    }

    /// The number itself, as it is real.
    ///
    /// sbx: 20.conjugate()
    /// 20
    fn conjugate(this: &Value) -> Value {
        this.clone()
    }

    /// The ring that the number lies in.
    ///
    /// sbx: (4/2).parent()
    /// Rational Field
    fn parent(this: &Value) -> Value {
        match this.plain() {
            Value::Rational(_) => Ring::rationals().into(),
            Value::Float(_, Kind::Python) => RealField::Double.into(),
            whole if whole.is_integer() => Ring::integers().into(),
            real => RealField::Bits(real.downcast::<Rounded>().map_or(DOUBLE, |it| it.precision)).into(),
        }
    }
);
