//! Hashes. Those of numbers and tuples are Python's, because they decide the order of a set.

use dashu_base::{Signed, UnsignedAbs};
use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::control;
use crate::runtime::{Result, Value, fail};

/// A number hashes to its residue modulo this prime, so equal numbers of any type hash alike.
const MODULUS: u64 = (1 << 61) - 1;

#[inline]
fn signed(residue: u64, negative: bool) -> i64 {
    match (residue as i64, negative) {
        (1, true) => -2,
        (residue, true) => -residue,
        (residue, false) => residue,
    }
}

#[inline]
fn hash_small(small: i64) -> i64 {
    if (small as u64) < MODULUS { small } else { signed(small.unsigned_abs() % MODULUS, small < 0) }
}

/// 2^61 is 1 modulo the prime, so the pieces of 61 bits are added.
fn hash_wide(wide: i128) -> i64 {
    let size = wide.unsigned_abs();
    signed(((size as u64 & MODULUS) + ((size >> 61) as u64 & MODULUS) + (size >> 122) as u64) % MODULUS, wide < 0)
}

pub fn hash_integer(number: &IBig) -> i64 {
    signed(number.unsigned_abs() % MODULUS, number.is_negative())
}

fn hash_rational(number: &RBig) -> i64 {
    let multiply = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(MODULUS)) as u64;
    let denominator = number.denominator() % MODULUS;
    let inverse = (0..61).rev().fold(1, |power, bit| {
        let square = multiply(power, power);
        if (MODULUS - 2) >> bit & 1 == 1 { multiply(square, denominator) } else { square }
    });
    signed(multiply(number.numerator().unsigned_abs() % MODULUS, inverse), number.numerator().is_negative())
}

/// The hash of a tuple whose items have these hashes: xxHash's round, once for each.
pub fn combine_hashes(hashes: impl IntoIterator<Item = i64>) -> i64 {
    const PRIMES: [u64; 3] = [11_400_714_785_074_694_791, 14_029_467_366_897_019_727, 2_870_177_450_012_600_261];
    let (state, count) = hashes.into_iter().fold((PRIMES[2], 0), |(state, count), hash| {
        let lane = (hash as u64).wrapping_mul(PRIMES[1]);
        (state.wrapping_add(lane).rotate_left(31).wrapping_mul(PRIMES[0]), count + 1)
    });
    state.wrapping_add(count ^ PRIMES[2] ^ 3_527_539) as i64
}

impl Value {
    /// `combine_hashes`, for a tuple of numbers and strings.
    pub(in crate::runtime) fn hash_simple_items(items: &[Value]) -> Option<i64> {
        let mut count = 0;
        let hash = combine_hashes(items.iter().map_while(Value::simple_hash).inspect(|_| count += 1));
        (count == items.len()).then_some(hash)
    }

    #[inline]
    pub fn hash(&self) -> Result<i64> {
        self.quiet_hash().map_or_else(|| self.general_hash(), Ok)
    }

    /// The hash of the commonest keys, which runs no code and cannot fail.
    #[inline]
    pub(in crate::runtime) fn quiet_hash(&self) -> Option<i64> {
        if let Value::Tuple(items) = self { Value::hash_simple_items(items) } else { self.simple_hash() }
    }

    #[inline(always)]
    fn simple_hash(&self) -> Option<i64> {
        match self {
            Value::Int(small, _) => Some(hash_small(*small)),
            Value::Str(text) => Some(text.hash()),
            Value::Wide(wide, _) => Some(hash_wide(wide.get())),
            _ => None,
        }
    }

    fn general_hash(&self) -> Result<i64> {
        let identity = || (self.address().unwrap_or(0xFCA8_6420 << 4) >> 4) as i64;
        if let Some((wide, _)) = self.as_wide() {
            return Ok(hash_wide(wide));
        }
        Ok(match self {
            Value::Native(object) => object.hash()?.unwrap_or_else(identity),
            Value::Tuple(tuple) => {
                control::check_stack()?;
                control::check()?;
                let mut failure = None;
                let hashes = tuple.iter().map_while(|item| item.hash().map_err(|error| failure = Some(error)).ok());
                let hash = combine_hashes(hashes);
                return failure.map_or(Ok(hash), Err);
            }
            Value::Big(big, _) => hash_integer(big),
            Value::Rational(rational) => hash_rational(rational),
            Value::Float(number, _) => RBig::try_from(*number).map_or(314_159, |exact| hash_rational(&exact)),
            Value::Bytes(bytes) if !bytes.mutable => combine_hashes(bytes.data.borrow().iter().map(|&it| it.into())),
            Value::Set(set) if set.frozen => set.hash(),
            Value::Range(range) => hash_integer(&range.count()),
            Value::Method(method) => method.function.hash()?,
            Value::Instance(instance) => match instance.class.special("__hash__") {
                Some(Value::None) => fail!(TypeError, "unhashable type: '{}'", self.type_name()),
                Some(_) => match self.call_special("__hash__", &[])?.unwrap_or_default().to_index()? {
                    // A hash that fits a word is kept, so that `__hash__` can pass on that of a tuple or a string.
                    Value::Int(word, _) if word != -1 => word,
                    larger => larger.hash()?,
                },
                None => instance.payload().map_or(Ok(identity()), Value::hash)?,
            },
            Value::List(_) | Value::Dict(_) | Value::Set(_) | Value::Bytes(_) | Value::Slice(_) => {
                fail!(TypeError, "unhashable type: '{}'", self.type_name())
            }
            _ => identity(),
        })
    }
}
