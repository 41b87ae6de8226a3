//! What the compiler calls to carry out imports and annotations. No script can write these names.

use crate::library::modules;
use crate::runtime::{Dict, Result, Text, Value, builtins, context};

builtins!(
    pub static FUNCTIONS: Builtins;

    /// `import path`
    #[name("%import")]
    fn import(path: &str) -> Result<Value> {
        modules::import(path)
    }

    /// `from module import name`
    #[name("%import_from")]
    fn import_from(module: &modules::Module, name: &Text) -> Result<Value> {
        module.import_member(name)
    }

    /// `from module import *`
    #[name("%import_all")]
    fn import_all(module: &modules::Module) -> Result<()> {
        module.export_to(&context::globals())
    }

    /// `name: annotation` in a class body
    #[name("%annotate")]
    fn annotate(name: Value, annotation: Value) -> Result<()> {
        let namespace = context::take_locals().unwrap_or_default();
        let annotations = namespace.get_str("__annotations__").unwrap_or_else(|| Dict::new().into());
        annotations.set_item(&name, Some(annotation))?;
        namespace.set_str("__annotations__", annotations);
        Ok(())
    }
);
