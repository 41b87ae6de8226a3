//! The Mersenne Twister MT19937 of Matsumoto and Nishimura, drawn from as CPython draws from it.

use std::io::Read;

use dashu_int::UBig;

use crate::control;
use crate::runtime::{Result, error};

pub const WORDS: usize = 624;
const MIDDLE: usize = 397;
const TOP_BIT: u32 = 1 << 31;

pub struct Twister {
    pub state: [u32; WORDS],
    /// The next word to give; `WORDS` when all are used.
    pub position: usize,
    /// Whether used words are replaced by the operating system's entropy instead of by the recurrence.
    pub uses_entropy: bool,
}

impl Twister {
    pub fn from_entropy() -> Twister {
        Twister { state: [0; WORDS], position: WORDS, uses_entropy: true }
    }

    /// The key is the seed's 32-bit words, lowest first.
    pub fn seeded(seed: &UBig) -> Twister {
        let mut bytes = seed.to_le_bytes().into_vec();
        bytes.resize(bytes.len().max(1).next_multiple_of(4), 0);
        let key = bytes.as_chunks::<4>().0;
        let spread = |word: u32, factor: u32| (word ^ (word >> 30)).wrapping_mul(factor);
        let mut state = [19_650_218; WORDS];
        for index in 1..WORDS {
            state[index] = spread(state[index - 1], 1_812_433_253).wrapping_add(index as u32);
        }
        let keyed_steps = key.len().max(WORDS);
        for step in 0..keyed_steps + WORDS - 1 {
            let index = 1 + step % (WORDS - 1);
            let (factor, addend) = if step < keyed_steps {
                let place = step % key.len();
                (1_664_525, u32::from_le_bytes(key[place]).wrapping_add(place as u32))
            } else {
                (1_566_083_941, (index as u32).wrapping_neg())
            };
            state[index] = (state[index] ^ spread(state[index - 1], factor)).wrapping_add(addend);
            if index == WORDS - 1 {
                state[0] = state[index];
            }
        }
        state[0] = TOP_BIT;
        Twister { state, position: WORDS, uses_entropy: false }
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        control::check()?;
        if self.uses_entropy {
            let mut bytes = [[0; 4]; WORDS];
            std::fs::File::open("/dev/urandom")
                .and_then(|mut source| source.read_exact(bytes.as_flattened_mut()))
                .map_err(|cause| error!(OSError, "the system gives no random bytes: {cause}"))?;
            self.state = bytes.map(u32::from_le_bytes);
        } else {
            for index in 0..WORDS {
                let joined = (self.state[index] & TOP_BIT) | (self.state[(index + 1) % WORDS] & !TOP_BIT);
                self.state[index] = self.state[(index + MIDDLE) % WORDS] ^ (joined >> 1) ^ ((joined & 1) * 0x9908_b0df);
            }
        }
        self.position = 0;
        Ok(())
    }

    #[inline]
    fn word(&mut self) -> Result<u32> {
        if self.position >= WORDS {
            self.refill()?;
        }
        let mut word = self.state[self.position];
        self.position += 1;
        word ^= word >> 11;
        word ^= (word << 7) & 0x9d2c_5680;
        word ^= (word << 15) & 0xefc6_0000;
        Ok(word ^ (word >> 18))
    }

    /// In [0, 1), with 53 random bits.
    pub fn fraction(&mut self) -> Result<f64> {
        let bits = u64::from(self.word()? >> 5) << 26 | u64::from(self.word()? >> 6);
        Ok(bits as f64 / (1u64 << 53) as f64)
    }

    /// At most 64.
    #[inline]
    pub fn bits(&mut self, count: u32) -> Result<u64> {
        Ok(match count {
            0 => 0,
            1..=32 => u64::from(self.word()? >> (32 - count)),
            _ => u64::from(self.word()?) | u64::from(self.word()? >> (64 - count)) << 32,
        })
    }

    pub fn many_bits(&mut self, count: usize) -> Result<UBig> {
        control::reserve::<u16>(count / 8)?;
        let mut bytes = Vec::with_capacity(count / 8 + 8);
        for done in (0..count).step_by(64) {
            bytes.extend(self.bits((count - done).min(64) as u32)?.to_le_bytes());
        }
        Ok(UBig::from_le_bytes(&bytes))
    }

    /// The bound is positive.
    #[inline]
    pub fn below(&mut self, bound: u64) -> Result<u64> {
        loop {
            let candidate = self.bits(bound.ilog2() + 1)?;
            if candidate < bound {
                return Ok(candidate);
            }
        }
    }
}
