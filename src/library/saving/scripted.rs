//! A script's own classes. A file names one, and loading takes it from what the session has already defined: no module
//! is imported for it, and no constructor is called.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::library::modules::{self, Module};
use crate::library::scripts::original;
use crate::runtime::{Class, Dict, Error, Result, Value, context, error};

/// Marks the error for a class that the session lacks, which is no fault of the file.
pub const MISSING_CLASS: &str = "missing_class";

/// A class with one of these wants a say in how it is saved.
const HOOKS: [&str; 6] =
    ["__getstate__", "__setstate__", "__reduce__", "__reduce_ex__", "__getnewargs__", "__getnewargs_ex__"];
/// The library's bases that keep nothing outside an instance's attributes, beside those of `collections.abc`.
const PLAIN_BASES: [&str; 5] =
    ["sage.structure.sage_object.SageObject", "abc.ABC", "abc.ABCMeta", "typing.Generic", "typing.Protocol"];

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// All its state is in its attributes.
    Plain,
    NamedTuple,
    Enumeration,
}

pub fn module_of(class: &Class) -> String {
    class.attributes.get_str("__module__").as_ref().and_then(Value::as_str).unwrap_or_default().into()
}

/// The variables of the main program, or of a module that has been read from a file.
fn scopes(module: &str) -> Vec<Rc<Dict>> {
    let imported = modules::already_imported(module).and_then(|it| Some(it.downcast::<Module>()?.attributes.clone()));
    let imported = imported.filter(|globals| module == "__main__" || globals.get_str("__file__").is_some());
    // A script under `%run` has variables of its own.
    let running = Some(context::globals()).filter(|_| module == "__main__");
    running.into_iter().chain(imported).collect()
}

/// The classes of that name at the top of the module, and then those inside its classes.
fn candidates(module: &str, name: &str) -> Vec<Rc<Class>> {
    let classes = |scope: &Rc<Dict>| -> Vec<Rc<Class>> {
        let class = |value| if let Value::Class(class) = value { Some(class) } else { None };
        let values = scope.get_str(name).into_iter().chain(scope.items().into_iter().map(|entry| entry.1));
        values.filter_map(class).filter(|class| class.native.is_none()).collect()
    };
    let outer: Vec<_> = scopes(module).iter().flat_map(classes).collect();
    let inner: Vec<_> = outer.iter().flat_map(|class| classes(&class.attributes)).collect();
    outer.into_iter().chain(inner).filter(|it| it.name.as_str() == name && module_of(it) == module).collect()
}

pub fn is_scripts(class: &Class) -> bool {
    class.native.is_none() && !scopes(&module_of(class)).is_empty()
}

fn derives_from(class: &Rc<Class>, module: &str, name: &str) -> Result<bool> {
    let Some(base) = class.lineage().find(|base| base.name.as_str() == name && module_of(base) == module) else {
        return Ok(false);
    };
    Ok(original(module, name)?.is(&base.clone().into()))
}

/// How a script's class keeps its state, or why it cannot be saved.
fn form_of(class: &Rc<Class>) -> Result<std::result::Result<Form, String>> {
    if derives_from(class, "enum", "Enum")? {
        return Ok(Ok(Form::Enumeration));
    }
    let has_own = |hook: &&str| class.lineage().any(|it| is_scripts(it) && it.attributes.get_str(hook).is_some());
    if let Some(hook) = HOOKS.into_iter().find(has_own) {
        return Ok(Err(format!("its class has {hook}, which saved files do not call")));
    }
    if derives_from(class, "_records", "_Record")? {
        return Ok(Ok(Form::NamedTuple));
    }
    let is_plain = |base: &&Rc<Class>| {
        let is_abstract = module_of(base) == "collections.abc";
        is_scripts(base) || base.bases.is_empty() || is_abstract || PLAIN_BASES.contains(&base.full_name().as_str())
    };
    let other = class.ancestors.iter().find(|base| !is_plain(base));
    Ok(other.map_or(Ok(Form::Plain), |base| Err(format!("its class derives from '{}'", base.name))))
}

/// The same, for a class that loading will also have to find.
pub fn form_to_save(class: &Rc<Class>) -> Result<std::result::Result<Form, String>> {
    Ok(match candidates(&module_of(class), &class.name).first() {
        Some(found) if Rc::ptr_eq(found, class) => form_of(class)?,
        Some(_) => Err(format!("'{}' now names another class, as it does when a definition is run again", class.name)),
        None => Err("its class is not defined at the top of a script, where loading would look for it".into()),
    })
}

/// The classes that one file names.
pub struct Classes {
    found: FxHashMap<(String, String), (Rc<Class>, Option<Form>)>,
    /// Whether a class that the session lacks is replaced by an empty one.
    allows_stand_ins: bool,
}

impl Classes {
    pub fn new(allows_stand_ins: bool) -> Classes {
        Classes { found: FxHashMap::default(), allows_stand_ins }
    }

    /// The class, and whether it is a stand-in.
    pub fn find(&mut self, module: &str, name: &str, form: Form) -> Result<(Rc<Class>, bool)> {
        let key = (module.to_owned(), name.to_owned());
        if !self.found.contains_key(&key) {
            let entry = match candidates(module, name).into_iter().next() {
                Some(class) => (class.clone(), Some(form_of(&class)?.map_err(|reason| mismatch(name, &reason))?)),
                None if self.allows_stand_ins => (Class::new(name.into(), Vec::new(), Rc::default())?, None),
                None => return Err(missing(module, name)),
            };
            self.found.insert(key.clone(), entry);
        }
        match &self.found[&key] {
            (_, Some(other)) if *other != form => Err(mismatch(name, "its class is now of another kind")),
            (class, known) => Ok((class.clone(), known.is_none())),
        }
    }

    /// The names of the classes that were lacking.
    pub fn stand_ins(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.found.iter().filter(|it| it.1.1.is_none()).map(|it| it.0.1.clone()));
        names.sort();
        names
    }
}

pub fn mismatch(name: &str, reason: &str) -> Error {
    error!(ValueError, "a saved '{name}' cannot be loaded: {reason}").with_attribute(MISSING_CLASS, true.into())
}

fn missing(module: &str, name: &str) -> Error {
    let remedy = if module == "__main__" { "define the class".into() } else { format!("import {module}") };
    mismatch(name, "the session has no such class").with_hint(format!("{remedy} first: a saved file holds no code"))
}
