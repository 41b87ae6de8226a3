//! Advice on an uncaught error. It is worked out for the report, so that raising and catching stay cheap.

mod names;
mod slips;

use crate::runtime::{Error, Location, Source, Value};

/// Longer lines are pasted data, and are not searched for slips.
const LONGEST_LINE: usize = 2000;

/// The error's own notes, and then what its place in the user's code suggests.
pub fn advice(error: &Error) -> Vec<String> {
    let is_users = |location: &Location| !location.source.name.starts_with(Source::LIBRARY_PREFIX);
    let mut hints = error.hints();
    if let Some(location) = error.traceback().into_iter().rfind(|it| is_users(it) && it.running.is_some()) {
        let scene = Scene { error, message: error.message(), location };
        hints.extend(names::advice(&scene).into_iter().chain(slips::advice(&scene)));
    }
    hints
}

/// An error, at the innermost place in the user's code.
struct Scene<'a> {
    error: &'a Error,
    message: String,
    location: Location,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

impl Scene<'_> {
    /// The text that failed.
    fn text(&self) -> &str {
        let span = self.location.span;
        let text = self.location.source.text.get(span.start as usize..span.end as usize);
        text.filter(|text| text.len() <= LONGEST_LINE).unwrap_or_default()
    }

    /// The text that failed, and the lines that last assigned its variables.
    fn origins(&self) -> Vec<&str> {
        let before = self.location.source.text.get(..self.location.span.start as usize).unwrap_or_default();
        let assignment = |name| {
            let assigns = |line: &&str| {
                line.len() <= LONGEST_LINE && line.split_once('=').is_some_and(|(target, _)| words(target).eq([name]))
            };
            before.lines().rev().find(assigns)?.split('#').next()
        };
        std::iter::once(self.text()).chain(words(self.text()).filter_map(assignment)).collect()
    }

    fn global(&self, name: &str) -> Option<Value> {
        self.location.running.as_ref()?.globals.get_str(name)
    }

    fn globals(&self) -> Vec<(Value, Value)> {
        self.location.running.iter().flat_map(|function| function.globals.items()).collect()
    }

    /// The names of the user's variables, local and global.
    fn variables(&self) -> Vec<String> {
        let locals = self.location.running.iter().flat_map(|it| &it.code.variables).map(|name| name.to_string());
        locals.chain(self.globals().iter().filter_map(|(name, _)| name.as_str().map(String::from))).collect()
    }

    /// The global that holds a ring with a variable of this name.
    fn ring_with(&self, variable: &str) -> Option<String> {
        let has_it = |ring: &Value| {
            matches!(ring, Value::Native(_))
                && ring.class().lookup(&"inject_variables".into()).is_some()
                && ring.call_method("variable_names", &[]).and_then(|it| it.contains(&variable.into())).unwrap_or(false)
        };
        self.globals().iter().find(|(_, value)| has_it(value))?.0.as_str().map(String::from)
    }
}
