//! The modules that `import` could find. The user's files are listed, but never run.

use std::path::PathBuf;

use super::peek;
use crate::library::modules::{self, catalogue, importing};
use crate::runtime::Value;

fn system(name: &str) -> Option<Value> {
    peek::member(&modules::import("sys").ok()?, name)
}

/// A module that is imported already, or else one of the library's.
pub fn module(path: &str) -> Option<Value> {
    let imported = system("modules").and_then(|imported| peek::item_named(&imported, path));
    let is_ours = catalogue::leads_to_library(path) || path.starts_with("sage.");
    imported.or_else(|| is_ours.then(|| importing::from_library(path).ok()?)?)
}

/// The names of the modules in a package, or at the top for an empty one.
pub fn inside(package: &str) -> Vec<String> {
    let prefix = if package.is_empty() { String::new() } else { format!("{package}.") };
    let ours = modules::paths().chain(["sage.all", "builtins"]);
    let mut names: Vec<String> =
        ours.filter_map(|it| Some(it.strip_prefix(&prefix)?.split('.').next()?.into())).collect();
    let mut roots = vec![PathBuf::from(".")];
    if let Some(Value::List(listed)) = system("path") {
        roots.extend(listed.to_vec().iter().filter_map(Value::as_str).map(PathBuf::from));
    }
    let files = roots.iter().filter_map(|root| root.join(package.replace('.', "/")).read_dir().ok()).flatten();
    for file in files.flatten().map(|entry| entry.path()) {
        let is_module = match file.extension().and_then(|it| it.to_str()) {
            Some(ending) => matches!(ending, "py" | "sbx" | "sage"),
            None => ["__init__.py", "__init__.sbx"].iter().any(|marker| file.join(marker).is_file()),
        };
        let name = file.file_stem().and_then(|it| it.to_str());
        names.extend(name.filter(|it| is_module && it.chars().all(super::reading::is_name_part)).map(String::from));
    }
    names
}

/// The public module of the library that defines a name which is not predefined, such as `feistel_construction`.
pub fn home_of(name: &str) -> Option<&'static str> {
    let native = modules::MODULES.iter().filter(|it| it.1.names().any(|it| it == name)).map(|it| it.0);
    let scripts = crate::library::scripts::SCRIPTS.iter();
    let scripted =
        scripts.filter(|it| it.defines(name) || it.defines_class(name) || it.passes_on(name)).map(|it| it.path);
    native.chain(scripted).find(|path| !path.starts_with('_'))
}
