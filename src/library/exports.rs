//! Tables of names. Nothing is built until a script asks for it, which keeps start-up short.

use super::scripts::SCRIPTS;
use super::{GLOBALS, interactive, modules};
use crate::runtime::{Args, Builtin, BuiltinKind, Builtins, Dict, Exception, NativeType, Result, Value};

/// The names that a topic predefines, or that a module has. A builtin of the kind `Property` is a constant.
pub struct Exports {
    pub functions: &'static [Builtins],
    pub types: &'static [&'static NativeType],
}

/// Sage has imported these for every script.
pub const PREDEFINED_MODULES: [&str; 6] = ["math", "operator", "os", "sage", "sys", "warnings"];

thread_local! {
    static FOUND: Dict = Dict::new();
}

impl Exports {
    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.functions.iter().copied().flatten()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.builtins().flat_map(|builtin| builtin.names).copied().chain(self.types.iter().map(|it| it.name))
    }

    pub fn find(&self, name: &str) -> Result<Option<Value>> {
        match self.builtins().find(|builtin| builtin.names.contains(&name)) {
            Some(constant) if constant.kind == BuiltinKind::Property => constant.call(Args::new(&[])).map(Some),
            Some(function) => Ok(Some(Value::Builtin(function))),
            None => Ok(self.types.iter().find(|it| it.name == name).map(|it| it.class().into())),
        }
    }
}

/// The predefined value of this name; the same object every time.
pub fn global(name: &str) -> Result<Option<Value>> {
    if let Some(value) = FOUND.with(|found| found.get_str(name)).or_else(|| interactive::recalled(name)) {
        return Ok(Some(value));
    }
    let value = GLOBALS.iter().find_map(|exports| exports.find(name).transpose()).transpose()?;
    let value = match SCRIPTS.iter().find(|script| value.is_none() && script.globals.contains(&name)) {
        Some(script) => modules::import(script.path)?.attribute(&"__dict__".into())?.item(&name.into()).map(Some)?,
        None => value,
    };
    let value = match value {
        None if PREDEFINED_MODULES.contains(&name) => modules::importing::from_library(name)?,
        value => value,
    };
    let value = value.or_else(|| Exception::named(name).map(|exception| exception.class().into()));
    Ok(value.inspect(|value| FOUND.with(|found| found.set_str(name, value.clone()))))
}

pub fn predefine(name: &str, value: Value) {
    FOUND.with(|found| found.set_str(name, value));
}

/// The predefined functions, types and constants.
pub fn global_names<'a>() -> impl Iterator<Item = &'a str> {
    let written = SCRIPTS.iter().flat_map(|script| script.globals).copied();
    GLOBALS
        .iter()
        .flat_map(|it| it.names())
        .chain(written)
        .filter(|name| !name.starts_with('%'))
        .map(|name| name as &str)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::library::modules::MODULES;
    use crate::session::transcript;

    #[test]
    fn no_global_is_declared_twice() {
        let mut seen = HashSet::new();
        let repeated: Vec<&str> = GLOBALS
            .iter()
            .flat_map(|it| it.names())
            .chain(SCRIPTS.iter().flat_map(|it| it.globals).copied())
            .filter(|name| !seen.insert(*name))
            .collect();
        assert_eq!(repeated, [""; 0]);
    }

    /// Reads the sources, because a type that no table lists has help too.
    #[test]
    fn the_examples_in_the_help_are_right() {
        let mut folders = vec![std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/library")];
        let (mut faults, mut examples) = (String::new(), 0);
        while let Some(path) = folders.pop() {
            if path.is_dir() {
                folders.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
                continue;
            }
            let source = std::fs::read_to_string(&path).unwrap();
            let is_script = path.extension().is_some_and(|it| it == "sbx" || it == "py");
            let help = source.lines().map(|line| match line.trim_start().strip_prefix("///") {
                None if is_script && !line.contains("\"\"\"") => line,
                comment => comment.unwrap_or(""),
            });
            let help: Vec<&str> = help.collect();
            let report = transcript::check(&help.join("\n"));
            examples += report.examples;
            faults.extend(report.mismatches.iter().map(|mismatch| format!("{}:{mismatch}\n", path.display())));
        }
        assert!(faults.is_empty(), "{faults}");
        assert!(examples > MODULES.len());
    }
}
