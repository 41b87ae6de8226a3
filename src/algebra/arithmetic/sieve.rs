//! The sieve of Eratosthenes.

use crate::control::{self, Stop};

const SEGMENT: u64 = 1 << 18;

/// The primes in `start..stop`. It takes time and memory for all primes up to the square root of `stop`.
pub fn primes_between(start: u64, stop: u64) -> Result<Vec<u64>, Stop> {
    let start = start.max(2);
    if start >= stop {
        return Ok(Vec::new());
    }
    control::reserve::<u64>(((stop - start) / u64::from(stop.ilog2())) as usize)?;
    let sieving = primes_between(2, (stop - 1).isqrt() + 1)?;
    let mut primes = Vec::new();
    for low in (start..stop).step_by(SEGMENT as usize) {
        control::check()?;
        let mut survives = vec![true; SEGMENT.min(stop - low) as usize];
        for &prime in &sieving {
            let first = (low.next_multiple_of(prime).max(prime * prime) - low) as usize;
            survives.iter_mut().skip(first).step_by(prime as usize).for_each(|it| *it = false);
        }
        primes.extend((low..).zip(survives).filter_map(|(number, survived)| survived.then_some(number)));
    }
    Ok(primes)
}
