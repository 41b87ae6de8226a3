//! `_random`: the draws that scripts make in inner loops. `random.sbx` derives the rest from them.

use std::cell::RefCell;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::twister::{Twister, WORDS};
use crate::library::Exports;
use crate::runtime::{Keywords, Kind, NativeType, Object, Rest, Result, Value, builtins, error, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[&RANDOM] };
static RANDOM: NativeType = NativeType::new("Random").constructor(CONSTRUCTOR).methods(&[METHODS]);

struct Random(RefCell<Twister>);

impl Object for Random {
    fn native_type(&self) -> &'static NativeType {
        &RANDOM
    }
}

impl Random {
    fn index_below(&self, count: usize) -> Result<usize> {
        Ok(self.0.borrow_mut().below(count as u64)? as usize)
    }

    /// One of `start`, `start + step`, … short of `stop`.
    fn in_range(&self, start: IBig, stop: IBig, step: IBig) -> Result<Value> {
        if step.is_zero() {
            fail!(ValueError, "zero step for randrange()");
        }
        let count = (&stop - &start + &step - step.signum()) / &step;
        if count <= IBig::ZERO {
            let last = if step.is_one() { &stop - &start } else { step };
            fail!(ValueError, "empty range for randrange() ({start}, {stop}, {last})");
        }
        let count = count.unsigned_abs();
        loop {
            let candidate = self.0.borrow_mut().many_bits(count.bit_len())?;
            if candidate < count {
                return Ok(Value::big(start + step * candidate, Kind::Python));
            }
        }
    }

    /// The short way to a number in `start..stop + extra`, when all of that is small and not empty.
    #[inline]
    fn in_small_range(&self, start: &Value, stop: &Value, extra: i128) -> Result<Option<Value>> {
        let (Value::Int(start, _), Some((stop, _))) = (start, stop.as_wide()) else { return Ok(None) };
        let start = i128::from(*start);
        let Ok(count @ 1..) = u64::try_from(stop.saturating_sub(start - extra)) else { return Ok(None) };
        Ok(Some(Value::wide(start + i128::from(self.0.borrow_mut().below(count)?), Kind::Python)))
    }
}

/// Like Python 3.11, takes any number whose value is whole, such as `n/2`.
fn whole(value: &Value) -> Result<IBig> {
    if let Some(integer) = value.as_index()?.and_then(|it| it.as_big()) {
        return Ok(integer);
    }
    let number: f64 = value.extract("a bound")?;
    if number.fract() != 0.0 || number.abs() >= 2f64.powi(127) {
        fail!(ValueError, "non-integer arg for randrange()");
    }
    Ok(IBig::from(number as i128))
}

builtins!(
    static CONSTRUCTOR: Builtins;

    /// A generator that draws on the system's entropy until it is seeded.
    #[name("Random")]
    fn new(_arguments: Rest, _keywords: Keywords) -> Random {
        Random(RefCell::new(Twister::from_entropy()))
    }
);

builtins!(
    static FUNCTIONS: Builtins;

    /// Seeds the generator behind every `random_element`, and gives the seed that resumes its earlier sequence.
    fn seed_elements(seed: i64) -> Value {
        let earlier = fastrand::get_seed();
        fastrand::seed(seed as u64);
        Value::int(earlier as i64)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Restarts the sequence from an integer, whose sign is ignored.
    fn seed(this: &Random, a: IBig) {
        this.0.replace(Twister::seeded(&a.unsigned_abs()));
    }

    /// The 624 words of the state, then the position among them.
    fn getstate(this: &Random) -> Value {
        let twister = this.0.borrow();
        let words = twister.state.iter().map(|word| Value::int(i64::from(*word)));
        Value::tuple(words.chain([Value::size(twister.position)]).collect::<Vec<_>>())
    }

    /// Takes what `getstate` gave.
    fn setstate(this: &Random, state: Vec<Value>) -> Result<()> {
        if state.len() != WORDS + 1 {
            fail!(ValueError, "state vector is the wrong size");
        }
        let mut twister =
            Twister { state: [0; WORDS], position: state[WORDS].extract("the position")?, uses_entropy: false };
        if twister.position > WORDS {
            fail!(ValueError, "invalid state");
        }
        for (word, given) in twister.state.iter_mut().zip(&state) {
            *word = given.extract::<usize>("a word of the state")? as u32;
        }
        this.0.replace(twister);
        Ok(())
    }

    /// A float in [0, 1).
    ///
    /// sbx: 0 <= random() < 1
    /// True
    fn random(this: &Random) -> Result<Value> {
        this.0.borrow_mut().fraction().map(Value::float)
    }

    /// An integer of `k` random bits.
    ///
    /// sbx: getrandbits(128) < 2^128
    /// True
    fn getrandbits(this: &Random, k: i64) -> Result<Value> {
        let mut twister = this.0.borrow_mut();
        Ok(match k {
            ..0 => fail!(ValueError, "number of bits must be non-negative"),
            0..=64 => Value::wide(twister.bits(k as u32)?.into(), Kind::Python),
            _ => Value::big(twister.many_bits(k as usize)?.into(), Kind::Python),
        })
    }

    /// A random member of `range(start, stop, step)`.
    ///
    /// sbx: randrange(0, 256, 2) % 2
    /// 0
    fn randrange(this: &Random, start: &Value, stop: Option<&Value>, step: Option<&Value>) -> Result<Value> {
        let zero = Value::int(0);
        let (low, high) = stop.map_or((&zero, start), |stop| (start, stop));
        if step.is_none()
            && let Some(number) = this.in_small_range(low, high, 0)?
        {
            return Ok(number);
        }
        let (low, high, step) = (whole(low)?, whole(high)?, step.map_or(Ok(IBig::ONE), whole)?);
        match stop {
            None if !step.is_one() => fail!(TypeError, "Missing a non-None stop argument"),
            None if high <= low => fail!(ValueError, "empty range for randrange()"),
            _ => this.in_range(low, high, step),
        }
    }

    /// An integer from `a` to `b`, both included.
    ///
    /// sbx: 1 <= randint(1, 6) <= 6
    /// True
    fn randint(this: &Random, a: &Value, b: &Value) -> Result<Value> {
        match this.in_small_range(a, b, 1)? {
            Some(number) => Ok(number),
            None => this.in_range(whole(a)?, whole(b)? + UBig::ONE, IBig::ONE),
        }
    }

    /// A random item of the sequence.
    ///
    /// sbx: choice([3, 5, 7]) in [3, 5, 7]
    /// True
    fn choice(this: &Random, seq: &Value) -> Result<Value> {
        match seq.length()? {
            0 => Err(error!(IndexError, "Cannot choose from an empty sequence")),
            count => seq.item(&Value::size(this.index_below(count)?)),
        }
    }

    /// Puts the list in a random order, in place.
    ///
    /// sbx: table = [0..7]; shuffle(table); sorted(table)
    /// [0, 1, 2, 3, 4, 5, 6, 7]
    fn shuffle(this: &Random, x: &Value) -> Result<()> {
        for last in (1..x.length()?).rev() {
            let (here, there) = (Value::size(last), Value::size(this.index_below(last + 1)?));
            let (incoming, outgoing) = (x.item(&there)?, x.item(&here)?);
            x.set_item(&here, Some(incoming))?;
            x.set_item(&there, Some(outgoing))?;
        }
        Ok(())
    }
);
