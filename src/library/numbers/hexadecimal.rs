//! Floats written in base 16.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::rounding::scale;
use crate::runtime::number::float_repr;
use crate::runtime::{Result, Value, builtins, fail};

builtins!(
    pub static METHODS: Builtins;

    /// The exact value in base 16, with a binary exponent.
    ///
    /// sbx: float(3).hex()
    /// '0x1.8000000000000p+1'
    fn hex(this: f64) -> String {
        let sign = if this.is_sign_negative() { "-" } else { "" };
        let (biased, fraction) = ((this.abs().to_bits() >> 52) as i64, this.to_bits() & ((1 << 52) - 1));
        match this {
            0.0 => format!("{sign}0x0.0p+0"),
            _ if !this.is_finite() => float_repr(this),
            _ => format!("{sign}0x{}.{fraction:013x}p{:+}", biased.min(1), biased.max(1) - 1023),
        }
    }

    /// Reads what `hex` writes.
    ///
    /// sbx: float.fromhex('0x1.8p1')
    /// 3.0
    #[kind(Static)]
    fn fromhex(string: &str) -> Result<Value> {
        let text = string.trim().to_ascii_lowercase();
        if let Some(special) = text.parse::<f64>().ok().filter(|_| text.contains('n')) {
            return Ok(Value::float(special));
        }
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
        let body = unsigned.strip_prefix("0x").unwrap_or(unsigned);
        let (mantissa, exponent) = body.split_once('p').unwrap_or((body, "0"));
        let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = Some([whole, places].concat()).filter(|it| it.chars().all(|digit| digit.is_ascii_hexdigit()));
        let (Some(Ok(digits)), Ok(exponent)) =
            (digits.map(|it| IBig::from_str_radix(&it, 16)), exponent.parse::<i32>())
        else {
            fail!(ValueError, "invalid hexadecimal floating-point string")
        };
        let magnitude = RBig::from(digits) * scale(2, i64::from(exponent) - 4 * places.len() as i64)?;
        let magnitude: f64 = Value::from(magnitude).extract("the number")?;
        Ok(Value::float(if text.starts_with('-') { -magnitude } else { magnitude }))
    }
);
