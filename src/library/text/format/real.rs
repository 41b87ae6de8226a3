//! Formatting Sage's reals. Sage rounds the fifteen digits that it prints, not the binary number, and writes
//! exponents without a leading zero: `format(2.675, '.2f')` is `'2.68'`, and `format(1234.5, '.2e')` is `'1.23e+3'`.

use super::float::split_exponent;
use super::spec::Spec;
use crate::runtime::number::real_repr;
use crate::runtime::{Result, fail};

/// `0.digits` times ten to the power `point`.
struct Decimal {
    digits: Vec<u8>,
    point: i64,
}

impl Decimal {
    fn new(magnitude: f64) -> Decimal {
        if magnitude == 0.0 {
            return Decimal { digits: real_repr(0.0, 15).replace('.', "").into(), point: 1 };
        }
        let (mantissa, exponent) = split_exponent(&format!("{magnitude:.14e}"));
        Decimal { digits: mantissa.replace('.', "").into(), point: exponent.unwrap_or(0) + 1 }
    }

    /// Keeps so many digits, with ties to even. A carry out of the first digit makes one more.
    fn round(&mut self, count: i64) {
        let Ok(kept) = usize::try_from(count) else {
            self.point -= count;
            return self.digits.clear();
        };
        let odd = kept > 0 && self.digits.get(kept - 1).is_some_and(|digit| digit % 2 == 1);
        let up = match self.digits.get(kept..) {
            Some([b'5', rest @ ..]) => odd || rest.iter().any(|&digit| digit != b'0'),
            Some([first, ..]) => *first > b'5',
            _ => false,
        };
        self.digits.resize(kept, b'0');
        if up {
            let nines = self.digits.iter().rposition(|&digit| digit != b'9').map_or(0, |last| last + 1);
            self.digits[nines..].fill(b'0');
            if nines > 0 {
                self.digits[nines - 1] += 1;
            } else {
                self.digits.insert(0, b'1');
                self.point += 1;
            }
        }
    }

    fn round_significant(&mut self, count: usize) {
        self.round(count as i64);
        self.digits.truncate(count);
    }

    /// The digits, with the point after `whole` of them.
    fn with_point(&self, whole: i64) -> String {
        let digit =
            |index: i64| usize::try_from(index).ok().and_then(|at| self.digits.get(at)).map_or('0', |&it| it.into());
        let integer: String = (0..whole).map(digit).skip_while(|&it| it == '0').collect();
        let fraction: String = (whole..self.digits.len() as i64).map(digit).collect();
        let (zero, point) = (if integer.is_empty() { "0" } else { "" }, if fraction.is_empty() { "" } else { "." });
        [zero, &integer, point, &fraction].concat()
    }
}

pub fn write(out: &mut String, number: f64, spec: &Spec) -> Result<()> {
    if spec.code.is_some_and(|code| code != 'n') && !spec.wants_float() {
        fail!(ValueError, "invalid format string");
    }
    let code = spec.code.unwrap_or('G');
    let suffix = if code == '%' { "%" } else { "" };
    if !number.is_finite() {
        let name = if number.is_nan() { "NaN" } else { "Infinity" };
        return Spec { zero: false, ..*spec }.write_decimal(out, number < 0.0, &[name, suffix].concat());
    }
    let mut decimal = Decimal::new(number.abs());
    decimal.point += if code == '%' { 2 } else { 0 };
    match (code, spec.precision) {
        ('f' | 'F' | '%', Some(places)) => decimal.round(decimal.point + places as i64),
        ('e' | 'E', Some(places)) => decimal.round_significant(places + 1),
        (_, Some(count)) if count < decimal.digits.len() => decimal.round_significant(count.max(1)),
        _ => {}
    }
    let plain = match code {
        'f' | 'F' | '%' => true,
        'e' | 'E' => false,
        _ => (-5..=decimal.digits.len() as i64).contains(&decimal.point),
    };
    let text = if plain {
        decimal.with_point(decimal.point) + suffix
    } else {
        format!("{}{}{:+}", decimal.with_point(1), if code.is_uppercase() { 'E' } else { 'e' }, decimal.point - 1)
    };
    spec.write_decimal(out, number.is_sign_negative(), &text)
}
