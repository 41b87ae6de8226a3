//! A module as a value.

use std::rc::Rc;

use super::{paths, try_import};
use crate::library::scripts::SCRIPTS;
use crate::library::{Exports, exports};
use crate::runtime::{Dict, NativeType, Object, Result, Text, Value, error, fail};

static MODULE: NativeType = NativeType::new("module");

pub struct Module {
    path: String,
    exports: Option<&'static Exports>,
    /// A file's globals; for a native module, what has been looked up or assigned.
    pub attributes: Rc<Dict>,
}

impl Module {
    pub(super) fn new(path: &str, exports: Option<&'static Exports>) -> Module {
        let attributes = Rc::new(Dict::new());
        attributes.set_str("__name__", path.into());
        Module { path: path.into(), exports, attributes }
    }

    pub(super) fn is_sage(&self) -> bool {
        self.path.split('.').next() == Some("sage")
    }

    fn member(&self, name: &Text) -> Result<Option<Value>> {
        if let Some(value) = self.attributes.get_text(name) {
            return Ok(Some(value));
        }
        let path = format!("{}.{name}", self.path);
        let leads_to_module = paths().any(|known| format!("{known}.").starts_with(&format!("{path}.")));
        let found = match self.exports.map(|exports| exports.find(name)).transpose()?.flatten() {
            None if self.is_sage() && !leads_to_module => exports::global(name)?,
            None => try_import(&path)?,
            found => found,
        };
        Ok(found.inspect(|value| self.attributes.set_text(name, value.clone())))
    }

    /// `from module import name`
    pub fn import_member(&self, name: &Text) -> Result<Value> {
        let missing = || error!(ImportError, "cannot import name '{name}' from '{}'", self.path);
        self.member(name)?.ok_or_else(missing)
    }

    /// `from module import *`
    pub fn export_to(&self, globals: &Dict) -> Result<()> {
        if self.path == "sage.all" {
            // Sage's `random` or `choice` replaces an earlier import of that name.
            let sage_names = SCRIPTS.iter().filter(|it| it.path.starts_with("sage.")).flat_map(|it| it.globals);
            for name in sage_names.filter(|name| globals.get_str(name).is_some()) {
                globals.set_str(name, self.import_member(&Text::from(*name))?);
            }
        }
        let names = match self.attributes.get_str("__all__") {
            Some(names) => names.to_vec()?,
            None => self.attribute_names().into_iter().filter(|name| !name.starts_with('_')).map(Value::from).collect(),
        };
        names.iter().try_for_each(|name| globals.set(name.clone(), self.import_member(name.extract("a name")?)?))
    }
}

impl Object for Module {
    fn native_type(&self) -> &'static NativeType {
        &MODULE
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("<module '{}'>", self.path))
    }

    fn attribute(&self, this: &Value, name: &Text) -> Result<Option<Value>> {
        match self.member(name)? {
            None if name.starts_with("__") => {
                Ok((name.as_str() == "__dict__").then(|| Value::Dict(self.attributes.clone())))
            }
            None => Err(error!(AttributeError, "module '{}' has no attribute '{name}'", self.path)
                .with_attribute("name", name.clone().into())
                .with_attribute("obj", this.clone())),
            found => Ok(found),
        }
    }

    fn attribute_names(&self) -> Vec<String> {
        let assigned = self.attributes.items().into_iter().filter_map(|(name, _)| name.as_str().map(String::from));
        self.exports.iter().flat_map(|exports| exports.names()).map(String::from).chain(assigned).collect()
    }

    fn set_attribute(&self, name: &Text, value: Option<Value>) -> Result<bool> {
        match value {
            Some(value) => self.attributes.set_text(name, value),
            None if self.attributes.remove(&name.clone().into())?.is_some() => {}
            None => fail!(AttributeError, "module '{}' has no attribute '{name}'", self.path),
        }
        Ok(true)
    }
}
