//! Files that are run again when they change.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use super::files::{find_file, run_file};
use crate::library::modules;
use crate::runtime::console::{self, Stream};
use crate::runtime::{Dict, Error, Exception, Rest, Result, Source, Value, builtins, context, fail};

/// When a file was last written, and its length.
type Version = (SystemTime, u64);

thread_local! {
    /// In the order of attaching, since later files build on earlier ones.
    static ATTACHED: RefCell<Vec<(PathBuf, Version)>> = RefCell::default();
}

fn version_of(path: &Path) -> std::io::Result<Version> {
    let metadata = path.metadata()?;
    Ok((metadata.modified()?, metadata.len()))
}

/// A file stays attached after an error, so that its repair is noticed.
fn run_attached(path: &Path, globals: &Rc<Dict>) -> Result<()> {
    crate::library::flush_files()?;
    let version = version_of(path).map_err(|error| Error::about_file(error, &path.to_string_lossy()))?;
    ATTACHED.with_borrow_mut(|files| match files.iter_mut().find(|file| file.0 == path) {
        Some(file) => file.1 = version,
        None => files.push((path.to_owned(), version)),
    });
    run_file(path, globals.clone())
}

/// An error in a file is shown, and does not stop the input that was typed.
pub fn reload_changed(globals: &Rc<Dict>) -> Result<()> {
    for (path, known) in ATTACHED.with_borrow(Vec::clone) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let Ok(version) = version_of(&path) else {
            ATTACHED.with_borrow_mut(|files| files.retain(|file| file.0 != path));
            console::write(Stream::Output, &format!("### detaching file {name} because it does not exist ###\n"))?;
            continue;
        };
        if version == known {
            continue;
        }
        let seconds = version.0.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs_f64();
        let clock = modules::import("time")?;
        let moment = clock.call_method("localtime", &[Value::float(seconds)])?;
        let moment = clock.call_method("strftime", &["%H:%M:%S".into(), moment])?.str()?;
        console::write(Stream::Output, &format!("### reloading attached file {name} modified at {moment} ###\n"))?;
        match run_attached(&path, globals) {
            Err(error) if !error.is(Exception::KeyboardInterrupt) => console::write(Stream::Errors, &report(&error))?,
            result => result?,
        }
    }
    Ok(())
}

pub(super) fn report(error: &Error) -> String {
    let mut text = format!("{}: {}\n", error.class().name.as_str(), error.message());
    if let Some(place) = error.traceback().iter().rfind(|it| !it.source.name.starts_with(Source::LIBRARY_PREFIX)) {
        let Source { name, text: code, lines_before, .. } = &*place.source;
        let index = code.bytes().take(place.span.start as usize).filter(|&byte| byte == b'\n').count();
        let line = code.lines().nth(index).unwrap_or_default().trim();
        text += &format!("    {name}:{}: {line:.200}\n", lines_before + index + 1);
    }
    text
}

pub fn detach_all() {
    ATTACHED.take();
}

/// Each argument is a path, or a list of them.
fn paths_in(arguments: &[Value]) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for argument in arguments {
        let is_list = matches!(argument, Value::List(_) | Value::Tuple(_));
        for path in if is_list { argument.to_vec()? } else { vec![argument.clone()] } {
            let path = modules::import("os.path")?.call_method("expanduser", &[path])?;
            let path = Path::new(path.extract::<&str>("a path")?);
            paths.push(std::path::absolute(find_file(path).as_deref().unwrap_or(path))?);
        }
    }
    Ok(paths)
}

pub fn attach_in(paths: &[Value], globals: &Rc<Dict>) -> Result<()> {
    paths_in(paths)?.iter().try_for_each(|path| run_attached(path, globals))
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Runs script files as `load` does, and again before the next input whenever they change.
    ///
    /// sbx: path = tmp_filename(ext='.sage'); _ = open(path, 'w').write('rounds = 10')
    /// sbx: attach(path); rounds
    /// 10
    /// sbx: detach(path)
    fn attach(paths: Rest) -> Result<()> {
        attach_in(&paths, &context::globals())
    }

    /// Stops watching attached files. What they defined stays.
    ///
    /// sbx: path = tmp_filename(ext='.sage'); _ = open(path, 'w').write('rounds = 10')
    /// sbx: attach(path); detach(path)
    fn detach(paths: Rest) -> Result<()> {
        for path in paths_in(&paths)? {
            let Some(index) = ATTACHED.with_borrow(|files| files.iter().position(|file| file.0 == path)) else {
                fail!(ValueError, "file '{}' is not attached, see attached_files()", path.display());
            };
            ATTACHED.with_borrow_mut(|files| files.remove(index));
        }
        Ok(())
    }

    /// The paths of the attached files, sorted.
    ///
    /// sbx: attached_files()
    /// []
    fn attached_files() -> Vec<String> {
        let mut paths: Vec<String> =
            ATTACHED.with_borrow(|files| files.iter().map(|it| it.0.to_string_lossy().into()).collect());
        paths.sort();
        paths
    }
);
