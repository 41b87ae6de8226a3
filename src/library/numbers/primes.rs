//! Primes and divisors.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::functions::deferring;
use crate::algebra::{self, arithmetic};
use crate::control;
use crate::library::Exports;
use crate::runtime::{Result, Value, builtins, fail};

/// What `theory.sbx` builds on.
pub static MODULE: Exports = Exports { functions: &[FOR_THE_SCRIPT], types: &[] };

fn is_prime_integer(number: &IBig) -> Result<bool> {
    Ok(*number > IBig::ONE && algebra::is_prime(&number.unsigned_abs())?)
}

fn first_prime_after(mut number: IBig, step: i8) -> Result<Value> {
    loop {
        control::check()?;
        number += step;
        if is_prime_integer(&number)? {
            return Ok(Value::integer(number));
        }
    }
}

builtins!(
    static FOR_THE_SCRIPT: Builtins;

    /// The primes in the integer's magnitude, with their exponents.
    #[name("_prime_powers")]
    fn prime_powers(n: IBig) -> Result<Vec<(Value, Value)>> {
        let pairs = arithmetic::factor(&n.unsigned_abs())?;
        Ok(pairs.into_iter().map(|(prime, exponent)| (Value::integer(prime), Value::integer(exponent))).collect())
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Whether `n` is prime. This is exact below 2^81; above, a composite passes with probability under 2^-80.
    ///
    /// sbx: is_prime(2^127 - 1), is_prime(255)
    /// (True, False)
    #[name("is_prime", "is_pseudoprime")]
    fn is_prime(n: &Value, _proof: Option<bool>) -> Result<Value> {
        deferring(n, "is_prime", &[], |n| is_prime_integer(&n.extract("the argument")?).map(Value::from))
    }

    /// The least prime above `n`.
    ///
    /// sbx: next_prime(20)
    /// 23
    #[name("next_prime", "next_probable_prime")]
    fn next_prime(n: IBig, _proof: Option<bool>) -> Result<Value> {
        first_prime_after(n.max(IBig::ONE), 1)
    }

    /// The greatest prime below `n`.
    ///
    /// sbx: previous_prime(20)
    /// 19
    fn previous_prime(n: IBig, _proof: Option<bool>) -> Result<Value> {
        if n <= IBig::from(2) {
            fail!(ValueError, "no previous prime");
        }
        first_prime_after(n, -1)
    }

    /// The list of the primes in `range(start, stop)`, or below the only bound.
    ///
    /// sbx: prime_range(12), prime_range(250, 260)
    /// ([2, 3, 5, 7, 11], [251, 257])
    fn prime_range(start: IBig, stop: Option<IBig>) -> Result<Vec<Value>> {
        let (start, stop) = match stop {
            Some(stop) => (start.max(IBig::ZERO), stop),
            None => (IBig::ZERO, start),
        };
        if let (Ok(start), Ok(stop)) = (u64::try_from(&start), i64::try_from(&stop).map(|it| it.max(0) as u64))
            && stop.saturating_sub(start) > stop.isqrt() / 64
        {
            let primes = arithmetic::primes_between(start, stop)?;
            control::reserve::<Value>(primes.len())?;
            return Ok(primes.into_iter().map(Value::integer).collect());
        }
        let (mut primes, mut candidate) = (Vec::new(), start);
        while candidate < stop {
            control::check()?;
            if is_prime_integer(&candidate)? {
                control::push(&mut primes, Value::integer(candidate.clone()))?;
            }
            candidate += 1u8;
        }
        Ok(primes)
    }

    /// The positive divisors, in increasing order.
    ///
    /// sbx: divisors(15)
    /// [1, 3, 5, 15]
    fn divisors(n: &Value) -> Result<Value> {
        deferring(n, "divisors", &[], |n| {
            let n = n.extract::<IBig>("the argument")?.unsigned_abs();
            if n.is_zero() {
                fail!(ValueError, "n must be nonzero");
            }
            let pairs = arithmetic::factor(&n)?;
            control::reserve::<[Value; 4]>(pairs.iter().fold(1usize, |count, pair| count.saturating_mul(pair.1 + 1)))?;
            let mut divisors = vec![UBig::ONE];
            for (prime, exponent) in pairs {
                for index in 0..divisors.len() * exponent {
                    control::check()?;
                    divisors.push(&divisors[index] * &prime);
                }
            }
            divisors.sort_unstable();
            Ok(Value::list(divisors.into_iter().map(Value::integer).collect()))
        })
    }
);
