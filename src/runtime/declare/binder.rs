//! Matching a call's arguments to a builtin's parameters.

use super::{Builtin, FromValue, Keywords, Role};
use crate::runtime::{Error, Result, Text, Value, error, fail};

/// A call's arguments. The last `names.len()` values were given by name.
#[derive(Clone, Copy)]
pub struct Args<'a> {
    pub values: &'a [Value],
    pub names: &'a [Text],
}

impl<'a> Args<'a> {
    #[inline]
    pub fn new(values: &'a [Value]) -> Args<'a> {
        Args { values, names: &[] }
    }

    #[inline]
    pub fn positional(self) -> &'a [Value] {
        &self.values[..self.values.len() - self.names.len()]
    }

    pub fn keywords(self) -> impl Iterator<Item = (&'a Text, &'a Value)> {
        self.names.iter().zip(&self.values[self.values.len() - self.names.len()..])
    }
}

/// Hands out a builtin's arguments in the order of its parameters.
pub struct Binder<'a> {
    builtin: &'static Builtin,
    args: Args<'a>,
    /// How many parameters have been bound.
    bound: usize,
}

impl<'a> Binder<'a> {
    #[inline]
    pub(super) fn new(builtin: &'static Builtin, args: Args<'a>) -> Result<Binder<'a>> {
        if !args.names.is_empty() || args.values.len() > builtin.positional {
            check_surplus(builtin, args)?;
        }
        Ok(Binder { builtin, args, bound: 0 })
    }

    #[inline]
    pub fn bind<T: FromValue<'a>>(&mut self) -> Result<T> {
        match self.optional()? {
            Some(value) => Ok(value),
            None => T::absent(self).ok_or_else(|| self.missing()),
        }
    }

    #[inline]
    pub fn optional<T: FromValue<'a>>(&mut self) -> Result<Option<T>> {
        let Some(value) = self.next_argument() else { return Ok(None) };
        match T::from_value(value)? {
            Some(converted) => Ok(Some(converted)),
            None => Err(self.mismatch(T::expected(), value)),
        }
    }

    #[inline]
    fn next_argument(&mut self) -> Option<&'a Value> {
        let index = self.bound;
        self.bound += 1;
        match self.args.positional().get(index) {
            Some(value) if index < self.builtin.positional => Some(value),
            _ if self.args.names.is_empty() => None,
            _ => self.by_name(index),
        }
    }

    fn by_name(&self, index: usize) -> Option<&'a Value> {
        let parameter = &self.builtin.parameters[index];
        self.args.keywords().find(|(name, _)| parameter.answers_to(name)).map(|(_, value)| value)
    }

    pub(super) fn rest(&self) -> &'a [Value] {
        self.args.positional().get(self.builtin.positional..).unwrap_or_default()
    }

    pub(super) fn other_keywords(&self) -> Keywords<'a> {
        Keywords(self.args.keywords().filter(|(name, _)| self.builtin.parameter_named(name).is_none()).collect())
    }

    #[cold]
    fn missing(&self) -> Error {
        let parameter = self.builtin.parameters[self.bound - 1].name();
        error!(TypeError, "{}() missing required argument '{parameter}'", self.builtin.name())
    }

    #[cold]
    fn mismatch(&self, expected: &str, value: &Value) -> Error {
        let (function, found) = (self.builtin.name(), value.type_name());
        match self.builtin.parameters[self.bound - 1].name() {
            "this" => error!(TypeError, "{function}() is a method of {expected}, not of '{found}'"),
            parameter => error!(TypeError, "{function}() argument '{parameter}' must be {expected}, not '{found}'"),
        }
    }
}

impl Builtin {
    fn parameter_named(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.answers_to(name))
    }

    fn takes(&self, role: Role) -> bool {
        self.parameters.iter().any(|parameter| parameter.role == role)
    }
}

fn check_surplus(builtin: &'static Builtin, args: Args) -> Result<()> {
    let (function, given) = (builtin.name(), args.positional().len());
    if given > builtin.positional && !builtin.takes(Role::Rest) {
        let receiver = usize::from(builtin.is_method());
        let (most, given) = (builtin.positional - receiver, given - receiver);
        match most {
            0 => fail!(TypeError, "{function}() takes no arguments ({given} given)"),
            1 => fail!(TypeError, "{function}() takes at most 1 argument ({given} given)"),
            _ => fail!(TypeError, "{function}() takes at most {most} arguments ({given} given)"),
        }
    }
    for name in args.names {
        match builtin.parameter_named(name) {
            Some(index) if index < given.min(builtin.positional) => {
                fail!(TypeError, "{function}() got multiple values for argument '{name}'")
            }
            None if !builtin.takes(Role::Keywords) => {
                let known = builtin.parameters.iter().map(|parameter| parameter.name());
                return Err(Error::unexpected_keyword(function, name, known));
            }
            _ => {}
        }
    }
    Ok(())
}

impl Error {
    #[cold]
    pub fn unexpected_keyword<'a>(function: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
        error!(TypeError, "{function}() got an unexpected keyword argument '{name}'").suggesting(name, known)
    }

    /// Adds a "did you mean" hint if one of `known` is close to `name`.
    pub fn suggesting<'a>(self, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
        match did_you_mean(name, known) {
            Some(hint) => self.with_hint(hint),
            None => self,
        }
    }
}

/// The hint that names the closest of `known`, if that is close to `name`.
pub fn did_you_mean<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let (lowered, most) = (name.to_lowercase(), name.len() / 3);
    // The distance takes quadratic time, and a name may be pasted data.
    let comparable = known.filter(|it| it.len().abs_diff(name.len()) <= most && it.len() < 200);
    let (distance, meant) = comparable.map(|it| (strsim::osa_distance(&lowered, &it.to_lowercase()), it)).min()?;
    (distance <= most).then(|| format!("did you mean '{meant}'?"))
}
