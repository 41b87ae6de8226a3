//! An integer's bits, digits and bytes.

use dashu_base::{BitTest, DivRem, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::infinity::infinity;
use super::integer::base_above_one;
use crate::control;
use crate::control::integers::{self, Cost};
use crate::runtime::number::reserve_bits;
use crate::runtime::{Kind, Result, Value, builtins, error, fail};

fn digit_count(number: &UBig, base: &UBig) -> Result<usize> {
    Ok(if number.is_zero() { 0 } else { integers::logarithm(number, base)? + 1 })
}

/// Appends exactly `count` digits, least significant first. Halving keeps long numbers fast.
fn push_digits(number: UBig, base: &UBig, count: usize, digits: &mut Vec<Value>) -> Result<()> {
    if let (Ok(mut rest), Ok(base)) = (u64::try_from(&number), u64::try_from(base)) {
        digits.extend((0..count).map(|_| {
            let digit = rest % base;
            rest /= base;
            Value::wide(digit.into(), Kind::Sage)
        }));
    } else if count == 1 {
        digits.push(Value::integer(number));
    } else if count > 1 {
        control::check()?;
        let (high, low) =
            Cost::Halving(number.bit_len()).run("finding digits", || (&number).div_rem(base.pow(count / 2)))?;
        push_digits(low, base, count / 2, digits)?;
        push_digits(high, base, count - count / 2, digits)?;
    }
    Ok(())
}

/// The digits have the number's sign.
fn signed_digits(number: &IBig, base: &UBig, at_least: usize) -> Result<Vec<Value>> {
    let magnitude = number.unsigned_abs();
    let binary = *base == UBig::from(2u8);
    let count = if binary { magnitude.bit_len() } else { digit_count(&magnitude, base)? };
    control::reserve::<Value>(count.max(at_least))?;
    let mut digits = Vec::with_capacity(count.max(at_least));
    if binary {
        digits.extend((0..count).map(|position| Value::Int(magnitude.bit(position).into(), Kind::Sage)));
    } else {
        push_digits(magnitude, base, count, &mut digits)?;
    }
    digits.resize(count.max(at_least), Value::Int(0, Kind::Sage));
    if number.is_negative() {
        return digits.iter().map(|digit| digit.unary(crate::runtime::UnaryOp::Minus)).collect();
    }
    Ok(digits)
}

fn is_little_endian(byteorder: &str) -> Result<bool> {
    match byteorder {
        "little" | "big" => Ok(byteorder == "little"),
        _ => fail!(ValueError, "byteorder must be either 'little' or 'big'"),
    }
}

builtins!(
    pub static METHODS: Builtins;

    /// The binary digits, least significant first.
    ///
    /// sbx: 0x5B.bits()
    /// [1, 1, 0, 1, 1, 0, 1]
    fn bits(this: IBig) -> Result<Value> {
        signed_digits(&this, &UBig::from(2u8), 0).map(Value::list)
    }

    /// The digits, least significant first, padded with zeros to `padto`. `digits` gives a symbol for each.
    ///
    /// sbx: 6.digits(2, padto=4), 255.digits(16, digits='0123456789abcdef')
    /// ([0, 1, 1, 0], ['f', 'f'])
    fn digits(this: IBig, base: Option<IBig>, digits: Option<&Value>, #[default(0)] padto: i64) -> Result<Value> {
        let base = base.map_or(Ok(UBig::from(10u8)), base_above_one)?;
        let values = signed_digits(&this, &base, padto.max(0) as usize)?;
        let Some(symbols) = digits else { return Ok(Value::list(values)) };
        values.iter().map(|digit| symbols.item(digit)).collect::<Result<_>>().map(Value::list)
    }

    /// How many digits the integer has; 0 has none.
    ///
    /// sbx: 20.ndigits()
    /// 2
    fn ndigits(this: IBig, base: Option<IBig>) -> Result<Value> {
        let base = base.map_or(Ok(UBig::from(10u8)), base_above_one)?;
        Ok(Value::integer(digit_count(&this.unsigned_abs(), &base)?))
    }

    /// How many bits the magnitude has.
    ///
    /// sbx: 255.nbits(), 256.bit_length()
    /// (8, 9)
    #[name("bit_length", "nbits")]
    fn bit_length(this: &Value) -> Result<Value> {
        Ok(Value::size(match this {
            Value::Big(big, _) if **big > IBig::ZERO => big.bit_len(),
            _ => this.extract::<IBig>("the receiver")?.unsigned_abs().bit_len(),
        }))
    }

    /// How many bits of the magnitude are set.
    ///
    /// sbx: 20.bit_count()
    /// 2
    fn bit_count(this: &Value) -> Result<Value> {
        Ok(Value::size(match this {
            Value::Int(small, _) => small.unsigned_abs().count_ones() as usize,
            _ => this.extract::<IBig>("the receiver")?.unsigned_abs().count_ones(),
        }))
    }

    /// The Hamming weight, which is infinite for a negative integer.
    ///
    /// sbx: 0x5B.popcount()
    /// 5
    #[name("popcount", "hamming_weight")]
    fn popcount(this: &Value) -> Result<Value> {
        if this.test(crate::runtime::CompareOp::Lt, &Value::int(0))? {
            return Ok(infinity());
        }
        Ok(bit_count(this)?.with_kind(Kind::Sage))
    }

    /// How many times 2 divides the integer; 0 for 0.
    ///
    /// sbx: 20.trailing_zero_bits()
    /// 2
    fn trailing_zero_bits(this: IBig) -> Value {
        Value::size(this.trailing_zeros().unwrap_or(0))
    }

    /// The bit at this position, in two's complement.
    ///
    /// sbx: 20.test_bit(2)
    /// 1
    fn test_bit(this: IBig, index: i64) -> Value {
        Value::int(usize::try_from(index).is_ok_and(|index| this.bit(index)).into())
    }

    /// The integer written in a base from 2 to 36.
    ///
    /// sbx: 91.str(2), 91.binary(), 91.hex()
    /// ('1011011', '1011011', '5b')
    #[name("str")]
    fn to_text(this: IBig, #[default(10)] base: i64) -> Result<String> {
        if !(2..=36).contains(&base) {
            fail!(ValueError, "base (={base}) must be between 2 and 36");
        }
        Ok(integers::text(&this, base as u32)?)
    }

    /// The integer in base 2, without a prefix.
    ///
    /// sbx: 20.binary()
    /// '10100'
    fn binary(this: IBig) -> Result<String> {
        to_text(this, 2)
    }

    /// The integer in base 8, without a prefix.
    ///
    /// sbx: 20.oct()
    /// '24'
    fn oct(this: IBig) -> Result<String> {
        to_text(this, 8)
    }

    /// The integer in base 16, without a prefix.
    ///
    /// sbx: 20.hex()
    /// '14'
    fn hex(this: IBig) -> Result<String> {
        to_text(this, 16)
    }

    /// The integer as `length` bytes.
    ///
    /// sbx: 258.to_bytes(3, 'little')
    /// b'\x02\x01\x00'
    fn to_bytes(
        this: IBig,
        #[default(1)] length: usize,
        #[default("big")] byteorder: &str,
        #[default(false)] signed: bool,
    ) -> Result<Value> {
        let (little, negative) = (is_little_endian(byteorder)?, this.is_negative());
        if negative && !signed {
            fail!(OverflowError, "can't convert negative int to unsigned");
        }
        let sign_bits = usize::from(signed && !this.is_zero());
        let magnitude = if negative { !this } else { this }.unsigned_abs();
        if (magnitude.bit_len() + sign_bits).div_ceil(8) > length {
            fail!(OverflowError, "int too big to convert");
        }
        control::reserve::<u8>(length)?;
        let mut bytes = magnitude.to_le_bytes().into_vec();
        bytes.resize(length, 0);
        if negative {
            bytes.iter_mut().for_each(|byte| *byte = !*byte);
        }
        if !little {
            bytes.reverse();
        }
        Ok(Value::bytes(bytes))
    }

    /// The integer that these bytes spell.
    ///
    /// sbx: int.from_bytes(b'\x01\x02', 'big')
    /// 258
    #[kind(Static)]
    fn from_bytes(bytes: &Value, #[default("big")] byteorder: &str, #[default(false)] signed: bool) -> Result<Value> {
        let byte = |item: &Value| {
            u8::try_from(item.extract::<i64>("a byte")?)
                .map_err(|_| error!(ValueError, "bytes must be in range(0, 256)"))
        };
        let mut data = match bytes.plain() {
            Value::Bytes(bytes) => bytes.data.borrow().clone(),
            _ => bytes.to_vec()?.iter().map(byte).collect::<Result<_>>()?,
        };
        reserve_bits(8 * data.len())?;
        if !is_little_endian(byteorder)? {
            data.reverse();
        }
        let mut number = IBig::from(UBig::from_le_bytes(&data));
        if signed && data.last().is_some_and(|top| top & 0x80 != 0) {
            number -= IBig::ONE << (8 * data.len());
        }
        Ok(Value::big(number, Kind::Python))
    }
);
