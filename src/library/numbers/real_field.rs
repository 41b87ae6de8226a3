//! `RR`, `RDF` and `RealField`, which convert to real numbers.

use super::convert::{as_number, text_of, to_float, to_fraction};
use super::precision::{DOUBLE, approximate, bits_asked};
use super::rational::parse_fraction;
use crate::runtime::{Args, CompareOp, NativeType, Object, Result, Value, builtins, fail, help};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum RealField {
    /// Its elements are Python's floats.
    Double,
    Bits(usize),
}

static REAL_FIELD: NativeType = NativeType::new("RealField").methods(&[METHODS]).help(help! {
    /// The real numbers with a precision in bits.
    ///
    /// sbx: RealField(20)(1/3)
    /// 0.33333
});

impl RealField {
    pub fn convert(self, value: &Value) -> Result<Value> {
        let RealField::Bits(precision) = self else { return to_float(value).map(Value::float) };
        let exact = match text_of(value) {
            Some(text) => parse_fraction(&text)?,
            None if precision > DOUBLE => to_fraction(value).ok(),
            None => return approximate(value, precision),
        };
        match exact {
            Some(exact) => approximate(&exact.into(), precision),
            None => to_float(value).map(Value::real),
        }
    }
}

impl Object for RealField {
    fn native_type(&self) -> &'static NativeType {
        &REAL_FIELD
    }

    fn repr(&self) -> Result<String> {
        Ok(match self {
            RealField::Double => "Real Double Field".into(),
            RealField::Bits(precision) => format!("Real Field with {precision} bits of precision"),
        })
    }

    fn hash(&self) -> Result<Option<i64>> {
        Ok(Some(self.precision() as i64))
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let other = other.downcast::<RealField>().filter(|_| op.is_equality());
        Ok(other.map(|other| (self == other) == (op == CompareOp::Eq)))
    }

    fn contains(&self, item: &Value) -> Result<Option<bool>> {
        Ok(Some(as_number(item).is_ok_and(|number| number.is_some())))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _this: &Value, args: Args) -> Result<Option<Value>> {
        match args.values {
            [] => self.convert(&Value::int(0)).map(Some),
            [value] => self.convert(value).map(Some),
            _ => fail!(TypeError, "a real field converts one value"),
        }
    }
}

impl RealField {
    fn precision(self) -> usize {
        if let RealField::Bits(precision) = self { precision } else { DOUBLE }
    }
}

builtins!(
    static METHODS: Builtins;

    /// The bits in a mantissa.
    ///
    /// sbx: RealField(100).prec()
    /// 100
    #[name("precision", "prec")]
    fn precision(this: &RealField) -> Value {
        Value::integer(this.precision())
    }

    /// A uniformly random number between the bounds, with at most 53 random bits.
    ///
    /// sbx: 2 <= RR.random_element(2, 3) <= 3
    /// True
    fn random_element(this: &RealField, #[default(-1.0)] min: f64, #[default(1.0)] max: f64) -> Result<Value> {
        this.convert(&Value::real(min + (max - min) * crate::library::rings::random_generator().f64()))
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The reals of 53 bits.
    ///
    /// sbx: RR(1/3)
    /// 0.333333333333333
    #[name("RR")]
    #[kind(Property)]
    fn reals() -> Value {
        RealField::Bits(DOUBLE).into()
    }

    /// The machine's floats.
    ///
    /// sbx: RDF(1/3)
    /// 0.3333333333333333
    #[name("RDF")]
    #[kind(Property)]
    fn doubles() -> Value {
        RealField::Double.into()
    }

    /// The reals of `prec` bits. Arithmetic keeps that precision; `log`, `exp` and `sqrt` give at most 53 bits.
    ///
    /// sbx: RealField(100)(1) / 3
    /// 0.33333333333333333333333333333
    #[name("RealField")]
    fn real_field(prec: Option<usize>) -> Result<Value> {
        Ok(RealField::Bits(bits_asked(prec, None)?).into())
    }
);
