//! A module as a value.

use std::rc::Rc;

use super::absent::Absent;
use super::catalogue::{self, Listing};
use super::importing;
use crate::library::{Exports, exports};
use crate::runtime::{Dict, Exception, NativeType, Object, Result, Text, Value, error, fail};

static MODULE: NativeType = NativeType::new("module");
/// Marks the globals of a file that has run `from sage.all import *`.
const IMPORTED_SAGE: &str = "__sage__";

pub struct Module {
    pub path: String,
    exports: Option<&'static Exports>,
    /// A file's globals; for a native module, what has been looked up or assigned.
    pub attributes: Rc<Dict>,
}

impl Module {
    pub(super) fn new(path: &str, exports: Option<&'static Exports>) -> Module {
        let attributes = Rc::new(Dict::new());
        attributes.mark_lasting();
        attributes.set_str("__name__", path.into());
        Module { path: path.into(), exports, attributes }
    }

    pub(super) fn is_sage(&self) -> bool {
        self.path.split('.').next() == Some("sage")
    }

    /// Whether it is one of Sage's modules that has nothing here but the predefined names.
    fn is_only_a_path(&self) -> bool {
        self.is_sage() && !self.path.starts_with("sage.all") && !catalogue::leads_to_library(&self.path)
    }

    /// Whether reading or listing its members could call a function that is not the library's.
    pub fn has_foreign_hook(&self) -> bool {
        let mut hooks = ["__getattr__", "__dir__"].into_iter().filter_map(|name| self.attributes.get_str(name));
        hooks.any(|hook| !matches!(hook, Value::Function(function) if function.code.source.is_library()))
    }

    /// The names that are written in Rust.
    pub fn exports(&self) -> Option<&'static Exports> {
        self.exports
    }

    fn member(&self, name: &Text) -> Result<Option<Value>> {
        if let Some(value) = self.attributes.get_text(name) {
            return Ok(Some(value));
        }
        let found = match self.exports.map(|exports| exports.find(name)).transpose()?.flatten() {
            None if !name.starts_with("__") => match self.computed_member(name)? {
                // A user's hook is asked anew each time, as in Python.
                Some(value) if !self.is_sage() => return Ok(Some(value)),
                None => self.implied_member(name)?,
                found => found,
            },
            found => found,
        };
        Ok(found.inspect(|value| self.attributes.set_text(name, value.clone())))
    }

    /// What the module's own `__getattr__` gives.
    fn computed_member(&self, name: &Text) -> Result<Option<Value>> {
        match self.attributes.get_str("__getattr__").map(|hook| hook.call(&[name.clone().into()])) {
            Some(Err(error)) if error.is(Exception::AttributeError) => Ok(None),
            found => found.transpose(),
        }
    }

    /// What the module's own `__dir__` lists.
    fn computed_names(&self) -> Vec<String> {
        let names = self.attributes.get_str("__dir__").and_then(|hook| hook.call(&[]).ok()?.to_vec().ok());
        names.iter().flatten().filter_map(Value::as_str).map(String::from).collect()
    }

    /// A submodule, or a predefined name.
    fn implied_member(&self, name: &str) -> Result<Option<Value>> {
        let path = format!("{}.{name}", self.path);
        if self.attributes.get_str("__file__").is_some() {
            let inherits = self.attributes.get_str(IMPORTED_SAGE).is_some() && catalogue::is_sage_name(name);
            return if inherits { exports::global(name) } else { Ok(None) };
        }
        let is_submodule = catalogue::leads_to_library(&path) || catalogue::sage_module(&path) == Listing::Listed;
        if !is_submodule && (self.is_sage() || self.path == "builtins") {
            let found = exports::global(name)?;
            if found.is_some() || catalogue::is_sage_name(name) || name.starts_with(char::is_uppercase) {
                return Ok(found);
            }
            if self.is_sage() && !catalogue::is_sage_package(&self.path) {
                return Ok(None);
            }
        }
        importing::from_library(&path)
    }

    /// `from module import name`
    pub fn import_member(&self, name: &Text) -> Result<Value> {
        let path = format!("{}.{name}", self.path);
        if let Some(value) = self.member(name)? {
            return Ok(value);
        }
        if self.attributes.get_str("__path__").is_some()
            && let Some(submodule) = importing::for_script(&path)?
        {
            return Ok(submodule);
        }
        let mut known = self.attribute_names();
        known.extend(exports::global_names().filter(|_| self.is_sage()).map(String::from));
        let is_misspelt = self.path == "sage.all"
            || self.attributes.get_str("__dir__").is_some()
            || known.iter().any(|it| strsim::osa_distance(it, name) == 1);
        if self.is_sage() && (catalogue::is_sage_name(name) || !is_misspelt) {
            return Ok(Absent(path).into());
        }
        let error = error!(ImportError, "cannot import name '{name}' from '{}'", self.path);
        Err(error.with_attribute("name", self.path.as_str().into()).suggesting(name, known.iter().map(String::as_str)))
    }

    /// `from module import *`
    pub fn export_to(&self, globals: &Dict) -> Result<()> {
        if self.path == "sage.all" || self.attributes.get_str(IMPORTED_SAGE).is_some() {
            restore_sage_names(globals)?;
        } else if self.is_only_a_path() {
            globals.set_str(Absent::STARRED, self.path.as_str().into());
        }
        let names = match self.attributes.get_str("__all__") {
            Some(names) => names.to_vec()?,
            None => self.attribute_names().into_iter().filter(|name| !name.starts_with('_')).map(Value::from).collect(),
        };
        names.iter().try_for_each(|name| globals.set(name.clone(), self.import_member(name.extract("a name")?)?))
    }
}

/// Sage's names are predefined, so importing them all only has to undo what hides them.
fn restore_sage_names(globals: &Dict) -> Result<()> {
    for (key, _) in globals.items() {
        if let Some(name) = key.as_str().filter(|name| catalogue::is_sage_name(name))
            && let Some(value) = exports::global(name)?
        {
            globals.set_str(name, value);
        }
    }
    globals.set_str(IMPORTED_SAGE, true.into());
    Ok(())
}

impl Object for Module {
    fn native_type(&self) -> &'static NativeType {
        &MODULE
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("<module '{}'>", self.path))
    }

    fn namespace(&self) -> Option<&Rc<Dict>> {
        Some(&self.attributes)
    }

    fn attribute(&self, this: &Value, name: &Text) -> Result<Option<Value>> {
        match self.member(name)? {
            None if name.starts_with("__") => {
                Ok((name.as_str() == "__dict__").then(|| Value::Dict(self.attributes.clone())))
            }
            None => {
                let error = match self.is_only_a_path() {
                    true => error!(AttributeError, "sbx does not have {}.{name}", self.path),
                    false => error!(AttributeError, "module '{}' has no attribute '{name}'", self.path),
                };
                Err(error.with_attribute("name", name.clone().into()).with_attribute("obj", this.clone()))
            }
            found => Ok(found),
        }
    }

    fn attribute_names(&self) -> Vec<String> {
        let assigned = self.attributes.items().into_iter().filter_map(|(name, _)| name.as_str().map(String::from));
        let computed = self.computed_names().into_iter().filter(|name| self.attributes.get_str(name).is_none());
        self.exports
            .iter()
            .flat_map(|exports| exports.names())
            .map(String::from)
            .chain(assigned)
            .chain(computed)
            .collect()
    }

    fn set_attribute(&self, name: &Text, value: Option<Value>) -> Result<bool> {
        match value {
            Some(value) if self.path == "builtins" => {
                exports::predefine(name, value.clone());
                self.attributes.set_text(name, value);
            }
            Some(value) => self.attributes.set_text(name, value),
            None if self.attributes.remove(&name.clone().into())?.is_some() => {}
            None => fail!(AttributeError, "module '{}' has no attribute '{name}'", self.path),
        }
        Ok(true)
    }
}
