//! What the compiler calls to carry out imports and annotations. No script can write these names.

use crate::library::modules::{self, absent::Absent};
use crate::runtime::{Dict, Result, Text, Value, builtins, context};

builtins!(
    pub static FUNCTIONS: Builtins;

    /// `import path`
    #[name("%import")]
    fn import(path: &str) -> Result<Value> {
        modules::importing::import_module(
            path,
            context::globals().get_str("__package__").as_ref().and_then(Value::as_str),
        )
    }

    /// `from module import name`
    #[name("%import_from")]
    fn import_from(module: &Value, name: &Text) -> Result<Value> {
        match (module.downcast::<modules::Module>(), module.downcast::<Absent>()) {
            (Some(module), _) => module.import_member(name),
            (_, Some(absent)) => modules::import(&format!("{}.{name}", absent.0)),
            _ => module.attribute(name),
        }
    }

    /// An import inside `try`. Sage's own names pass, since there a handler means that Sage is not installed.
    #[name("%refuse_absent")]
    fn refuse_absent(imported: Value) -> Result<Value> {
        match imported.downcast::<Absent>() {
            Some(Absent(path)) if !path.starts_with("sage.") => Err(modules::importing::not_found(path)),
            _ => Ok(imported),
        }
    }

    /// `from module import *`
    #[name("%import_all")]
    fn import_all(module: &Value) -> Result<()> {
        match module.downcast::<Absent>() {
            Some(absent) => context::globals().set(Absent::STARRED.into(), absent.0.as_str().into()),
            None => module.extract::<&modules::Module>("what is imported")?.export_to(&context::globals()),
        }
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
