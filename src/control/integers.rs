//! Arithmetic on huge integers that can be interrupted.
//!
//! A call into `dashu` runs to its end. So one that would take over a tenth of a second or so is made in a forked
//! process, which can be killed, and its result comes back through a pipe.

use std::io::Write;
use std::time::Duration;

use dashu_base::{BitTest, DivRem, Gcd, Sign};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Child, Fault, Measure, Meter, Stop};

const PATIENCE: Duration = Duration::from_millis(10);

/// How long an operation takes, by the bits of its operands.
#[derive(Clone, Copy)]
pub enum Cost {
    Product(usize, usize),
    /// Of a dividend and a divisor.
    Division(usize, usize),
    Gcd(usize, usize),
    /// Of an exponent and a modulus.
    ModularPower(usize, usize),
    /// A few products and divisions of this size: a power, a root or a change of base.
    Halving(usize),
}

impl Cost {
    #[inline]
    fn is_high(self) -> bool {
        // Up to these limits, a product takes time in about the power 3/2 of the size.
        let product = |a: usize, b: usize, limit| a | b >= 1 << 20 && a.max(b).saturating_mul(a.min(b).isqrt()) > limit;
        match self {
            Cost::Product(left, right) => product(left, right, 1 << 33),
            Cost::Division(dividend, divisor) => product(dividend.saturating_sub(divisor), divisor, 1 << 32),
            Cost::Gcd(left, right) => left.saturating_mul(right) > 1 << 38,
            Cost::ModularPower(exponent, modulus) => {
                exponent.saturating_mul(modulus.max(256).saturating_pow(2)) > 1 << 38
            }
            Cost::Halving(bits) => bits > 1 << 21,
        }
    }

    /// The result of `work`, which must have no effects and take no lock.
    #[inline]
    pub fn run<T: Parcel>(self, name: &'static str, work: impl Fn() -> T) -> Result<T, Stop> {
        if self.is_high() { apart(name, &work) } else { Ok(work()) }
    }
}

#[cold]
fn apart<T: Parcel>(name: &'static str, work: &dyn Fn() -> T) -> Result<T, Stop> {
    let _meter = Meter::start(name, Measure::Unknown);
    match bytes_from_child(&|| work().pack()) {
        Ok(bytes) => Ok(T::unpack(&bytes)),
        Err(Fault::Stopped(stop)) => Err(stop),
        // Where the system gives no process, the answer matters more than the interrupt.
        Err(Fault::Failed(_)) => Ok(work()),
    }
}

fn bytes_from_child(work: &dyn Fn() -> Vec<u8>) -> Result<Vec<u8>, Fault> {
    let mut child = Child::spawn(|pipe| pipe.write_all(&framed(work())))?;
    let mut receive = |length| loop {
        if let Some(bytes) = child.receive(length, PATIENCE)? {
            return Ok::<_, Fault>(bytes);
        }
    };
    let header = receive(size_of::<usize>())?;
    receive(usize::unpack(&header))
}

fn framed(bytes: Vec<u8>) -> Vec<u8> {
    [bytes.len().pack(), bytes].concat()
}

/// A result that can go through a pipe.
pub trait Parcel {
    fn pack(self) -> Vec<u8>;

    /// The bytes come from `pack`.
    fn unpack(bytes: &[u8]) -> Self;
}

impl Parcel for usize {
    fn pack(self) -> Vec<u8> {
        self.to_ne_bytes().into()
    }

    fn unpack(bytes: &[u8]) -> usize {
        usize::from_ne_bytes(*bytes.first_chunk().expect("a whole word was packed"))
    }
}

impl Parcel for String {
    fn pack(self) -> Vec<u8> {
        self.into()
    }

    fn unpack(bytes: &[u8]) -> String {
        String::from_utf8_lossy(bytes).into()
    }
}

impl Parcel for UBig {
    fn pack(self) -> Vec<u8> {
        self.to_le_bytes().into()
    }

    fn unpack(bytes: &[u8]) -> UBig {
        UBig::from_le_bytes(bytes)
    }
}

impl Parcel for IBig {
    fn pack(self) -> Vec<u8> {
        let (sign, magnitude) = self.into_parts();
        (usize::from(sign == Sign::Negative), magnitude).pack()
    }

    fn unpack(bytes: &[u8]) -> IBig {
        let (negative, magnitude) = <(usize, UBig)>::unpack(bytes);
        IBig::from_parts(Sign::from(negative == 1), magnitude)
    }
}

impl<T: Parcel> Parcel for Option<T> {
    fn pack(self) -> Vec<u8> {
        self.map_or_else(Vec::new, |value| [vec![1], value.pack()].concat())
    }

    fn unpack(bytes: &[u8]) -> Option<T> {
        bytes.get(1..).map(T::unpack)
    }
}

impl<A: Parcel, B: Parcel> Parcel for (A, B) {
    fn pack(self) -> Vec<u8> {
        [framed(self.0.pack()), self.1.pack()].concat()
    }

    fn unpack(bytes: &[u8]) -> (A, B) {
        let (first, second) = bytes[size_of::<usize>()..].split_at(usize::unpack(bytes));
        (A::unpack(first), B::unpack(second))
    }
}

#[inline]
pub fn product(left: &IBig, right: &IBig) -> Result<IBig, Stop> {
    Cost::Product(left.bit_len(), right.bit_len()).run("integer product", || left * right)
}

/// Python's `//` and `%`: the remainder has the sign of the divisor, which is not zero.
#[inline]
pub fn floor_division(dividend: &IBig, divisor: &IBig) -> Result<(IBig, IBig), Stop> {
    let cost = Cost::Division(dividend.bit_len(), divisor.bit_len());
    let (quotient, remainder): (IBig, IBig) = cost.run("integer division", || dividend.div_rem(divisor))?;
    if !remainder.is_zero() && remainder.sign() != divisor.sign() {
        return Ok((quotient - 1, remainder + divisor));
    }
    Ok((quotient, remainder))
}

#[inline]
pub fn power(base: &IBig, exponent: usize) -> Result<IBig, Stop> {
    // Factors of two cost only a shift.
    let odd_bits = base.bit_len().saturating_sub(base.trailing_zeros().unwrap_or(0) + 1);
    Cost::Halving(odd_bits.saturating_mul(exponent) / 2).run("integer power", || base.pow(exponent))
}

#[inline]
pub fn gcd(left: &UBig, right: &UBig) -> Result<UBig, Stop> {
    let cost = Cost::Gcd(left.bit_len(), right.bit_len());
    cost.run("gcd", || if left.is_zero() { right.clone() } else { left.gcd(right) })
}

/// Rounded down. The number is positive, and the base above one.
pub fn logarithm(number: &UBig, base: &UBig) -> Result<usize, Stop> {
    Cost::Halving(number.bit_len()).run("integer logarithm", || number.ilog(base))
}

/// The digits in a base from 2 to 36.
pub fn text(number: &IBig, radix: u32) -> Result<String, Stop> {
    let bits = if radix.is_power_of_two() { 0 } else { number.bit_len() };
    Cost::Halving(bits).run("writing digits", || number.in_radix(radix as u8).to_string())
}

pub fn fraction_text(number: &RBig) -> Result<String, Stop> {
    Cost::Halving(number.numerator().bit_len() + number.denominator().bit_len())
        .run("writing digits", || number.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Control;

    #[test]
    fn results_from_another_process_are_those_from_this_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 1, 8, 9, 5000, 200_000] {
            let magnitude = UBig::from_le_bytes(&(0..length).map(|_| random.u8(..)).collect::<Vec<_>>());
            let work =
                || ((-IBig::from(magnitude.clone()), None::<UBig>), (Some(magnitude.clone()), length.to_string()));
            assert_eq!(apart("test", &work), Ok(work()));
        }
    }

    #[test]
    fn only_costly_work_goes_to_another_process() {
        let process = || std::process::id() as usize;
        assert_eq!(Cost::Product(1 << 26, 64).run("test", process), Ok(process()));
        assert_ne!(Cost::Product(1 << 25, 1 << 25).run("test", process).unwrap(), process());
    }

    #[test]
    fn endless_work_is_stopped() {
        let control = Control::new(None);
        let endless =
            || control.enter(|| apart("test", &|| std::iter::repeat_with(std::thread::park).fold(0, |n, ()| n)));
        assert_eq!(control.within(Duration::from_millis(1), endless).unwrap(), Err::<usize, _>(Stop::TimedOut));
    }
}
