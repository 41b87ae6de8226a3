//! Finding a module and running it once, and `importlib`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::absent::Absent;
use super::catalogue::{self, Listing};
use super::{IMPORTED, MODULES, Module};
use crate::library::Exports;
use crate::library::interactive::files::{anchored, running_folders};
use crate::library::scripts::SCRIPTS;
use crate::runtime::{Dict, Error, Mode, Result, Source, Value, builtins, compile, context, error, fail, run};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

/// Python has these before it looks at any file.
const NEVER_LOCAL: [&str; 8] = ["atexit", "builtins", "io", "itertools", "os", "sage", "sys", "time"];

thread_local! {
    /// Apart from `sys.modules`, so that a user's `random.py` does not reach the library's own imports.
    static LIBRARY: Rc<Dict> = Rc::default();
}

pub fn not_found(path: &str) -> Error {
    let (package, name) = path.rsplit_once('.').unwrap_or(("", path));
    let error = error!(ModuleNotFoundError, "No module named '{path}'").with_attribute("name", path.into());
    error.suggesting(name, catalogue::neighbours(package).map(|it| it as &str).chain(super::paths()))
}

/// One of the library's modules, whatever files the user has.
pub fn import(path: &str) -> Result<Value> {
    from_library(path)?.ok_or_else(|| not_found(path))
}

/// One of the library's modules, if anything has asked for it yet.
pub(super) fn if_imported(path: &str) -> Option<Value> {
    LIBRARY.with(|library| library.get_str(path))
}

pub fn from_library(path: &str) -> Result<Option<Value>> {
    let library = LIBRARY.with(Rc::clone);
    if let Some(module) = library.get_str(path) {
        return Ok(Some(module));
    }
    if path != "builtins" && !catalogue::leads_to_library(path) && catalogue::sage_module(path) == Listing::Wrong {
        return Ok(catalogue::is_absent(path).then(|| Absent(path.into()).into()));
    }
    let module = Module::new(path, MODULES.iter().find(|entry| entry.0 == path).map(|entry| entry.1));
    let script = SCRIPTS.iter().find(|script| script.path == path);
    let module = register(&library, module, |globals| script.map_or(Ok(()), |script| script.run(globals)))?;
    if NEVER_LOCAL.contains(&path) {
        IMPORTED.with(|imported| imported.set_str(path, module.clone()));
    }
    Ok(Some(module))
}

/// A module is listed before it runs, so that modules may import each other.
fn register(table: &Dict, module: Module, fill: impl FnOnce(Rc<Dict>) -> Result<()>) -> Result<Value> {
    let (path, globals, module) = (module.path.clone(), module.attributes.clone(), Value::from(module));
    table.set_str(&path, module.clone());
    fill(globals).inspect_err(|_| drop(table.remove(&path.as_str().into())))?;
    Ok(table.get_str(&path).unwrap_or(module))
}

fn attribute_of(module: &Value, name: &str) -> Option<Value> {
    module.downcast::<Module>()?.attributes.get_str(name)
}

fn caller_is_library() -> bool {
    let globals = context::globals();
    let module = globals.get_str("__name__").and_then(|name| LIBRARY.with(|it| it.get_str(name.as_str()?)));
    module.is_some_and(|it| it.downcast::<Module>().is_some_and(|it| Rc::ptr_eq(&it.attributes, &globals)))
}

fn folders_in(list: Option<Value>) -> Result<Vec<PathBuf>> {
    list.map_or(Ok(Vec::new()), |list| list.to_vec())?.iter().map(|folder| Ok(folder.str()?.into())).collect()
}

/// The user's module of this path, or else the library's.
pub fn for_script(path: &str) -> Result<Option<Value>> {
    crate::control::check_stack()?;
    let imported = IMPORTED.with(Rc::clone);
    if let Some(module) = imported.get_str(path) {
        return Ok(Some(module));
    }
    let (package, name) = path.rsplit_once('.').unwrap_or(("", path));
    let parent = if package.is_empty() { None } else { for_script(package)? };
    let folders = match &parent {
        Some(parent) => folders_in(attribute_of(parent, "__path__"))?,
        None if !package.is_empty() || NEVER_LOCAL.contains(&path) => Vec::new(),
        None => {
            let listed = folders_in(Some(super::sys::search_path()))?;
            [listed, running_folders(), vec![PathBuf::new()]].concat()
        }
    };
    // The package may have imported it.
    let module = match imported.get_str(path).map_or_else(|| local(path, name, &folders), |it| Ok(Some(it)))? {
        Some(module) => Some(module),
        None => from_library(path)?.inspect(|module| imported.set_str(path, module.clone())),
    };
    if let (Some(parent), Some(module)) = (parent.filter(|it| attribute_of(it, "__path__").is_some()), &module) {
        parent.set_attribute(&name.into(), Some(module.clone()))?;
    }
    Ok(module)
}

fn local(path: &str, name: &str, folders: &[PathBuf]) -> Result<Option<Value>> {
    let imported = IMPORTED.with(Rc::clone);
    let is_ours = catalogue::leads_to_library(path);
    let is_known = || is_ours || catalogue::is_absent(path);
    let main = imported.get_str("__main__").and_then(|main| attribute_of(&main, "__file__"));
    let real_main = || Path::new(main.as_ref()?.as_str()?).canonicalize().ok();
    let is_main = |file: &Path| real_main().is_some_and(|main| file.canonicalize().is_ok_and(|file| file == main));
    // Python never sees a `.sage` file, so one does not hide a module of the library.
    let endings: &[&str] =
        if is_ours { &["/__init__.py", ".py"] } else { &["/__init__.py", "/__init__.sbx", ".py", ".sbx", ".sage"] };
    let mut files = folders.iter().flat_map(|it| endings.iter().map(move |ending| it.join(format!("{name}{ending}"))));
    let file = files.find(|file| file.is_file() && !(is_known() && is_main(file)));
    let folder = match &file {
        Some(file) => file.parent().filter(|_| file.file_stem().is_some_and(|it| it == "__init__")).map(PathBuf::from),
        None => folders.iter().map(|it| it.join(name)).find(|it| it.is_dir() && !is_known()),
    };
    if name.is_empty() || file.is_none() && folder.is_none() {
        return Ok(None);
    }
    let text = |path: &PathBuf| Value::from(anchored(path).to_string_lossy().as_ref());
    let module = Module::new(path, None);
    let package = if folder.is_some() { path } else { path.rsplit_once('.').map_or("", |it| it.0) };
    module.attributes.set_str("__package__", package.into());
    module.attributes.set_str("__file__", file.as_ref().map(text).into());
    if let Some(folder) = &folder {
        module.attributes.set_str("__path__", Value::list(vec![text(folder)]));
    }
    register(&imported, module, run_own_file).map(Some)
}

fn run_own_file(globals: Rc<Dict>) -> Result<()> {
    let file = globals.get_str("__file__");
    let Some(file) = file.as_ref().and_then(Value::as_str) else { return Ok(()) };
    crate::library::flush_files()?;
    run(compile(&Source::read(Path::new(file))?, Mode::Script, false)?, globals, None).map(drop)
}

fn absolute(name: &str, package: Option<&str>) -> Result<String> {
    let rest = name.trim_start_matches('.');
    let Some(levels_up) = (name.len() - rest.len()).checked_sub(1) else { return Ok(name.into()) };
    let Some(package) = package.filter(|package| !package.is_empty()) else {
        fail!(ImportError, "attempted relative import with no known parent package");
    };
    let Some(base) = package.rsplitn(levels_up + 1, '.').nth(levels_up) else {
        fail!(ImportError, "attempted relative import beyond top-level package");
    };
    Ok(if rest.is_empty() { base.into() } else { format!("{base}.{rest}") })
}

builtins!(
    static FUNCTIONS: Builtins;

    /// The module of this name. One that begins with a dot is relative to `package`.
    ///
    /// sbx: import importlib; importlib.import_module('math').isqrt(17)
    /// 4
    pub fn import_module(name: &str, package: Option<&str>) -> Result<Value> {
        if caller_is_library() {
            return import(name);
        }
        let path = absolute(name, package)?;
        for_script(&path)?.ok_or_else(|| not_found(&path))
    }

    /// What stands for a member that one of the library's modules lacks.
    fn _absent(path: &str) -> Absent {
        Absent(path.into())
    }

    /// Runs a module's file again, in the same globals.
    fn reload(module: &Value) -> Result<Value> {
        run_own_file(module.extract::<&Module>("what is reloaded")?.attributes.clone()).map(|()| module.clone())
    }
);

builtins!(
    pub static GLOBALS: Builtins;

    /// The module of this name; without a `fromlist`, its topmost package.
    ///
    /// sbx: __import__('os.path').sep
    /// '/'
    #[name("__import__")]
    fn import_by_name(
        name: &str,
        globals: Option<&Dict>,
        _locals: Option<&Value>,
        #[default(false)] fromlist: bool,
        #[default(0)] level: usize,
    ) -> Result<Value> {
        crate::control::reserve::<u8>(level)?;
        let package = globals.and_then(|globals| globals.get_str("__package__"));
        let import = |name: &str| import_module(&(".".repeat(level) + name), package.as_ref().and_then(Value::as_str));
        let module = import(name)?;
        name.split_once('.').filter(|_| !fromlist).map_or(Ok(module), |(top, _)| import(top))
    }
);
