//! The arguments `timeout=` and `shard=`.

use std::time::Duration;

use crate::control::Control;
use crate::runtime::{Error, Exception, FromValue, Result, Value, error, fail};
use crate::solve::shard::Shard;

#[derive(Clone, Copy)]
pub struct Timeout(pub Duration);

impl FromValue<'_> for Timeout {
    fn expected() -> &'static str {
        "a number of seconds"
    }

    fn from_value(value: &Value) -> Result<Option<Timeout>> {
        match value.as_float()? {
            Some(seconds) if seconds > 0.0 => {
                Ok(Some(Timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))))
            }
            Some(_) => fail!(ValueError, "timeout must be a positive number of seconds, not {}", value.repr()?),
            None => Ok(None),
        }
    }
}

impl Timeout {
    /// The caller replaces `solutions` if it holds any.
    pub fn error(self) -> Error {
        error!(TimeoutError, "the answer was not complete after {} s", self.0.as_secs_f64())
            .with_attribute("solutions", Value::list(Vec::new()))
    }
}

pub fn is_timeout(error: &Error) -> bool {
    error.is(Exception::TimeoutError)
}

/// Runs `work`, which ends in a `TimeoutError` if it takes too long.
pub fn within<T>(timeout: Option<Timeout>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let Some(timeout) = timeout else { return work() };
    Control::current()
        .within(timeout.0, work)?
        .map_err(|error| if is_timeout(&error) { timeout.error() } else { error })
}

impl FromValue<'_> for Shard {
    fn expected() -> &'static str {
        "a pair (i, k)"
    }

    fn from_value(value: &Value) -> Result<Option<Shard>> {
        match value {
            Value::None => return Ok(Some(Shard::WHOLE)),
            Value::Tuple(_) | Value::List(_) => {}
            _ => return Ok(None),
        }
        let number = |item: &Value| u32::try_from(i64::from_value(item).ok()??).ok();
        let shard = match value.to_vec()?.iter().map(number).collect::<Vec<_>>()[..] {
            [Some(index), Some(count)] => Shard::new(index, count),
            _ => None,
        };
        match shard {
            None => fail!(ValueError, "shard must be (i, k), integers with 0 <= i < k < 2^32, not {}", value.repr()?),
            shard => Ok(shard),
        }
    }
}
