//! The registers of the elimination. Left to itself, the compiler vectorises its loops across rows, at half the speed.

use crate::solve::lanes::Lanes;

pub trait Vector: Copy {
    fn load(lanes: &Lanes) -> Self;

    fn lanes(self) -> Lanes;

    /// `self + left * right`, in each lane.
    fn plus_product(self, left: Self, right: Self) -> Self;

    fn without(self, other: Self) -> Self;
}

impl Vector for Lanes {
    #[inline(always)]
    fn load(lanes: &Lanes) -> Lanes {
        *lanes
    }

    #[inline(always)]
    fn lanes(self) -> Lanes {
        self
    }

    #[inline(always)]
    fn plus_product(self, left: Lanes, right: Lanes) -> Lanes {
        self ^ left & right
    }

    #[inline(always)]
    fn without(self, other: Lanes) -> Lanes {
        self & !other
    }
}

#[cfg(target_arch = "x86_64")]
pub mod avx2 {
    use std::arch::x86_64::{__m256i, _mm256_and_si256, _mm256_andnot_si256, _mm256_xor_si256};

    use super::{Lanes, Vector};
    use crate::solve::crossbred::eliminate;

    /// Private, so that only the function below can use it.
    #[derive(Clone, Copy)]
    struct Register(__m256i);

    #[target_feature(enable = "avx2")]
    pub fn consistent_lanes(systems: &[Lanes], matrix: &mut [Lanes], lacking: &mut [Lanes]) -> Lanes {
        eliminate::consistent_lanes_with::<Register>(systems, matrix, lacking)
    }

    impl Vector for Register {
        #[inline(always)]
        fn load(lanes: &Lanes) -> Register {
            // SAFETY: both types are 32 bytes, aligned to 32, in which every pattern of bits is valid.
            Register(unsafe { *std::ptr::from_ref(lanes).cast() })
        }

        #[inline(always)]
        fn lanes(self) -> Lanes {
            // SAFETY: as for `load`.
            unsafe { std::mem::transmute(self.0) }
        }

        #[inline(always)]
        fn plus_product(self, left: Register, right: Register) -> Register {
            // SAFETY: registers exist only within a function that requires AVX2.
            Register(unsafe { _mm256_xor_si256(self.0, _mm256_and_si256(left.0, right.0)) })
        }

        #[inline(always)]
        fn without(self, other: Register) -> Register {
            // SAFETY: as for `plus_product`.
            Register(unsafe { _mm256_andnot_si256(other.0, self.0) })
        }
    }
}
