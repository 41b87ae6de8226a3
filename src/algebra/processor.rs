//! The choice, at run time, between AVX2 and portable code.

use super::bits::words::set_bits;

/// Which instructions the kernels use. Only [`Processor::detect`] makes one that allows AVX2 and BMI2.
#[derive(Clone, Copy, Debug)]
pub struct Processor {
    has_avx2: bool,
}

impl Processor {
    pub const PORTABLE: Processor = Processor { has_avx2: false };

    pub fn detect() -> Processor {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
        {
            return Processor { has_avx2: true };
        }
        Processor::PORTABLE
    }

    #[inline(always)]
    pub fn has_avx2(self) -> bool {
        self.has_avx2
    }

    /// Runs `work` as compiled for this processor. That reaches only code marked `#[inline(always)]`.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
            fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `detect` has seen all these features.
            return unsafe { with_avx2(work) };
        }
        work()
    }

    /// The bits of `word` under `mask`, moved together at the low end.
    #[inline(always)]
    pub fn extract_bits(self, word: u64, mask: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            // SAFETY: `detect` has seen BMI2.
            return unsafe { std::arch::x86_64::_pext_u64(word, mask) };
        }
        if mask & mask.wrapping_add(1) == 0 {
            return word & mask;
        }
        set_bits(mask).enumerate().fold(0, |packed, (to, from)| packed | (word >> from & 1) << to)
    }

    /// The low bits of `packed`, spread out to the places under `mask`.
    #[inline(always)]
    pub fn deposit_bits(self, packed: u64, mask: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            // SAFETY: `detect` has seen BMI2.
            return unsafe { std::arch::x86_64::_pdep_u64(packed, mask) };
        }
        if mask & mask.wrapping_add(1) == 0 {
            return packed & mask;
        }
        set_bits(mask).enumerate().fold(0, |word, (from, to)| word | (packed >> from & 1) << to)
    }
}
