//! Sets and mappings whose keys may hold instances. A class's `__hash__` reads attributes that come later in the file,
//! so these are filled last.

use super::containers::fill;
use crate::control;
use crate::runtime::{Error, Exception, Result, Value, fail};

/// A key's hash can rest on a set whose own keys' hashes do so in turn. Each pass settles at least one such level.
const MOST_PASSES: usize = 32;

#[derive(Default)]
pub struct Postponed {
    /// Whether the file has had an instance yet.
    pub is_needed: bool,
    waiting: Vec<(Value, Vec<Value>)>,
}

fn keys<'a>(container: &Value, items: &'a [Value]) -> impl Iterator<Item = &'a Value> + use<'a> {
    match container.plain() {
        Value::Dict(_) => items.iter().step_by(2),
        Value::Set(_) => items.iter().step_by(1),
        _ => items[..0].iter().step_by(1),
    }
}

impl Postponed {
    /// Fills the container, now or in `finish`.
    pub fn fill(&mut self, container: &Value, items: Vec<Value>) -> Result<()> {
        let may_hold_instance = |key: &Value| matches!(key, Value::Instance(_) | Value::Tuple(_) | Value::Set(_));
        if self.is_needed && keys(container, &items).any(may_hold_instance) {
            return Ok(control::push(&mut self.waiting, (container.clone(), items))?);
        }
        fill(container, items)
    }

    pub fn finish(&self) -> Result<()> {
        let mut failure = None;
        for _ in 0..MOST_PASSES {
            let mut is_settled = true;
            // Frozen sets come in the file before what holds them, and other containers after it.
            let is_frozen = |entry: &&(Value, _)| matches!(entry.0.plain(), Value::Set(set) if set.frozen);
            let others = self.waiting.iter().rev().filter(|entry| !is_frozen(entry));
            for (container, items) in self.waiting.iter().filter(is_frozen).chain(others) {
                match settle(container, items) {
                    Ok(was_right) => is_settled &= was_right,
                    Err(error) if is_about_data(&error) => (is_settled, failure) = (false, Some(error)),
                    Err(error) => return Err(error),
                }
            }
            if is_settled {
                return Ok(());
            }
        }
        match failure {
            Some(error) => Err(error),
            None => fail!(ValueError, "the hash of a key keeps changing"),
        }
    }
}

pub fn is_about_data(error: &Error) -> bool {
    error.is(Exception::Exception) && !error.is(Exception::TimeoutError) && !error.is(Exception::MemoryError)
}

/// Whether the container has just these keys, each where its hash now says. If not, it is filled anew.
fn settle(container: &Value, items: &[Value]) -> Result<bool> {
    let has_all = |has: &dyn Fn(&Value) -> Result<bool>| {
        keys(container, items).try_fold(true, |all, key| has(key).map(|it| all && it))
    };
    match container.plain() {
        Value::Dict(dict) if 2 * dict.len() != items.len() || !has_all(&|key| dict.contains(key))? => dict.clear()?,
        Value::Set(set) if set.len() != items.len() || !has_all(&|key| set.contains(key))? => set.clear()?,
        _ => return Ok(true),
    }
    fill(container, items.to_vec()).map(|()| false)
}
