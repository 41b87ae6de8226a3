//! The smallest pieces of the format: numbers, texts and packed bits.

use dashu_base::{Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::scripted::Classes;
use crate::algebra::Ring;
use crate::control;
use crate::runtime::{Result, fail};

/// The bit of a number's byte which says that another follows.
const MORE: u8 = 0x80;

/// Refuses a file for the reason given, unless the condition holds.
pub fn require(condition: bool, fault: &str) -> Result<()> {
    if !condition {
        fail!(ValueError, "{fault}");
    }
    Ok(())
}

#[derive(Default)]
pub struct Output {
    pub bytes: Vec<u8>,
    /// The rings defined so far, with their numbers.
    pub rings: FxHashMap<Ring, usize>,
}

impl Output {
    #[inline]
    pub fn byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    #[inline]
    pub fn word(&mut self, mut word: u64) {
        while word >= MORE.into() {
            self.byte(word as u8 | MORE);
            word >>= 7;
        }
        self.byte(word as u8);
    }

    #[inline]
    pub fn size(&mut self, size: usize) {
        self.word(size as u64);
    }

    pub fn natural(&mut self, number: &UBig) {
        if let Ok(word) = u64::try_from(number) {
            return self.word(word);
        }
        let (mut pending, mut bits) = (0u16, 0);
        for &byte in &number.to_le_bytes() {
            (pending, bits) = (pending | u16::from(byte) << bits, bits + 8);
            while bits >= 7 {
                self.byte(pending as u8 | MORE);
                (pending, bits) = (pending >> 7, bits - 7);
            }
        }
        self.byte(pending as u8 | MORE);
        while self.bytes.pop_if(|last| *last == MORE).is_some() {}
        *self.bytes.last_mut().expect("the number is not zero") &= !MORE;
    }

    pub fn integer(&mut self, number: &IBig) {
        match i64::try_from(number) {
            Ok(small) => self.word(((small << 1) ^ (small >> 63)) as u64),
            Err(_) => self.natural(&((number.unsigned_abs() << 1) - u8::from(number.is_negative()))),
        }
    }

    pub fn rational(&mut self, number: &RBig) {
        self.integer(number.numerator());
        self.natural(number.denominator());
    }

    pub fn blob(&mut self, bytes: &[u8]) -> Result<()> {
        control::reserve::<u8>(bytes.len())?;
        self.size(bytes.len());
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// The first `count` bits of words whose other bits are zero.
    pub fn bits(&mut self, words: &[u64], count: usize) -> Result<()> {
        control::check()?;
        control::reserve::<u64>(words.len())?;
        let end = self.bytes.len() + count.div_ceil(8);
        words.iter().for_each(|word| self.bytes.extend_from_slice(&word.to_le_bytes()));
        self.bytes.truncate(end);
        Ok(())
    }
}

pub struct Input<'a> {
    pub rest: &'a [u8],
    /// The rings defined so far.
    pub rings: Vec<Ring>,
    pub classes: Classes,
}

impl<'a> Input<'a> {
    /// Refuses a size that the rest of the file cannot back.
    #[inline]
    pub fn expect(&self, bytes: usize) -> Result<()> {
        require(bytes <= self.rest.len(), "a value reaches beyond the end of the data")
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.expect(count)?;
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        Ok(taken)
    }

    #[inline]
    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    pub fn flag(&mut self) -> Result<bool> {
        let byte = self.byte()?;
        require(byte < 2, "a flag is neither 0 nor 1").map(|()| byte == 1)
    }

    pub fn natural(&mut self) -> Result<UBig> {
        let last = self.rest.iter().position(|byte| byte & MORE == 0).unwrap_or(self.rest.len());
        let digits = self.take(last + 1)?;
        require(last == 0 || digits[last] != 0, "a number has a leading zero")?;
        if digits.len() <= 9 {
            return Ok(digits.iter().rev().fold(0, |word, digit| word << 7 | u64::from(digit & !MORE)).into());
        }
        let (mut bytes, mut pending, mut bits) = (Vec::with_capacity(digits.len()), 0u16, 0);
        for digit in digits {
            (pending, bits) = (pending | u16::from(digit & !MORE) << bits, bits + 7);
            if bits >= 8 {
                bytes.push(pending as u8);
                (pending, bits) = (pending >> 8, bits - 8);
            }
        }
        bytes.push(pending as u8);
        Ok(UBig::from_le_bytes(&bytes))
    }

    /// A number below the bound.
    #[inline]
    pub fn below(&mut self, bound: usize, what: &str) -> Result<usize> {
        let number = match self.rest.first() {
            Some(..MORE) => Some(self.byte()?.into()),
            _ => usize::try_from(self.natural()?).ok(),
        };
        let Some(number) = number.filter(|&it| it < bound) else { fail!(ValueError, "{what} is out of range") };
        Ok(number)
    }

    pub fn size(&mut self) -> Result<usize> {
        self.below(isize::MAX as usize, "a size")
    }

    /// The number of things to come, each of which takes a byte at least, and becomes a `T`.
    pub fn count<T>(&mut self) -> Result<usize> {
        let count = self.size()?;
        self.expect(count)?;
        control::reserve::<T>(count)?;
        Ok(count)
    }

    pub fn integer(&mut self) -> Result<IBig> {
        let folded = self.natural()?;
        let is_negative = folded.as_words().first().is_some_and(|low| low & 1 == 1);
        let half = IBig::from(folded >> 1);
        Ok(if is_negative { !half } else { half })
    }

    pub fn rational(&mut self) -> Result<RBig> {
        let (numerator, denominator) = (self.integer()?, self.natural()?);
        require(!denominator.is_zero(), "a denominator is zero")?;
        let rational = RBig::from_parts(numerator, denominator.clone());
        require(*rational.denominator() == denominator, "a fraction is not in lowest terms").map(|()| rational)
    }

    pub fn blob(&mut self) -> Result<&'a [u8]> {
        let length = self.count::<u8>()?;
        self.take(length)
    }

    pub fn text(&mut self) -> Result<&'a str> {
        let Ok(text) = str::from_utf8(self.blob()?) else { fail!(ValueError, "a text is not UTF-8") };
        Ok(text)
    }

    pub fn bits(&mut self, count: usize) -> Result<Bits<'a>> {
        control::check()?;
        let bytes = self.take(count.div_ceil(8))?;
        let is_clean = count.is_multiple_of(8) || bytes[count / 8] >> (count % 8) == 0;
        require(is_clean, "a bit is set beyond the end of a row").map(|()| Bits(bytes))
    }
}

pub struct Bits<'a>(&'a [u8]);

impl Bits<'_> {
    pub fn get(&self, index: usize) -> bool {
        self.0[index / 8] >> (index % 8) & 1 == 1
    }

    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        let rest = self.0.get(index * 8..).unwrap_or_default();
        let partial = || rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        rest.first_chunk().map_or_else(partial, |whole| u64::from_le_bytes(*whole))
    }

    pub fn fill(&self, words: &mut [u64]) {
        words.iter_mut().enumerate().for_each(|(index, word)| *word = self.word(index));
    }
}
