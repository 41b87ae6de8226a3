//! Keeping results: `save`, `load` and their kin. `docs/saved-files.md` defines the format.

mod classes;
mod compounds;
mod containers;
mod disk;
mod elements;
mod envelope;
mod hashing;
mod instances;
mod leaves;
mod messages;
mod reader;
mod rings;
mod scripted;
mod tags;
mod wire;
mod writer;

use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use disk::replace as replace_file;
pub use messages::FUNCTIONS as MESSAGE_FUNCTIONS;

use super::files::file_path;
use super::interactive::files::{find_file, run_file};
use super::modules::Module;
use super::modules::absent::Absent;
use super::{Exports, flush_files};
use crate::runtime::console::{self, Stream};
use crate::runtime::{Dict, Exception, Keywords, Rest, Result, Value, builtins, context, fail};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };
/// The methods, for classes that are written in the language.
pub static MODULE: Exports = Exports { functions: &[METHODS], types: &[] };

const EXTENSION: &str = ".sobj";
const SCRIPT_EXTENSIONS: [&str; 4] = ["sage", "sbx", "py", "ipynb"];
const SESSION: &str = "sage_session";

/// As in Sage, the extension is added to any name that lacks it. So saving never replaces a script.
fn with_extension(name: &str) -> PathBuf {
    if name.ends_with(EXTENSION) { name.into() } else { format!("{name}{EXTENSION}").into() }
}

fn write(value: &Value, name: &str) -> Result<()> {
    let (bytes, path) = (writer::encode(value)?, with_extension(name));
    flush_files()?;
    let Some(kept) = disk::replace(&path, &bytes)? else { return Ok(()) };
    note(&format!("'{}' held a pickle from Sage, which is now kept as '{}'", path.display(), kept.display()))
}

fn note(text: &str) -> Result<()> {
    console::write(Stream::Errors, &format!("note: {text}\n"))
}

/// The saved file that `save` makes for this name, or else the file of just this name.
fn find_data(name: &str) -> PathBuf {
    let saved = with_extension(name);
    let exact = || find_file(Path::new(name));
    let here = [&saved, Path::new(name)].into_iter().find(|path| path.is_file()).map(Path::to_owned);
    here.or_else(|| find_file(&saved)).or_else(exact).unwrap_or(saved)
}

fn read(path: &Path, timeout: Option<f64>) -> Result<Value> {
    reader::decode(&disk::read(path)?, &format!("'{}'", path.display()), timeout)
}

/// Only a regular file is looked into, because a pipe can be read just once.
fn holds_data(path: &Path) -> Result<bool> {
    Ok(path.is_file() && (path.to_string_lossy().ends_with(EXTENSION) || envelope::is_data(&disk::beginning(path)?)))
}

/// Keeps saved files, damaged or not, from being run.
pub fn require_script(path: &Path) -> Result<()> {
    if holds_data(path)? {
        fail!(ValueError, "'{}' holds data, not a script: load('{0}') reads a saved value", path.display());
    }
    Ok(())
}

/// `None` for a script, once it has run.
fn load_one(name: &str, timeout: Option<f64>) -> Result<Option<Value>> {
    flush_files()?;
    let path = Path::new(name);
    let is_script_name = path.extension().is_some_and(|it| SCRIPT_EXTENSIONS.iter().any(|known| it == *known));
    let path = match find_file(path) {
        _ if !is_script_name => find_data(name),
        Some(found) if holds_data(&found)? => found,
        Some(found) => return run_file(&found, context::globals()).map(|()| None),
        None => find_file(&with_extension(name)).unwrap_or_else(|| path.to_owned()),
    };
    read(&path, timeout).map(Some)
}

fn session_name(name: Option<&Value>) -> Result<String> {
    name.map_or(Ok(SESSION.into()), file_path)
}

fn is_program(value: &Value) -> bool {
    matches!(value, Value::Function(_) | Value::Builtin(_) | Value::Method(_) | Value::Class(_))
        || value.downcast::<Module>().is_some()
        || value.downcast::<Absent>().is_some()
}

fn report(verbose: bool, action: &str, name: &str) -> Result<()> {
    if verbose {
        console::write(Stream::Output, &format!("{action} {name}\n"))?;
    }
    Ok(())
}

builtins!(
    static FUNCTIONS: Builtins;

    /// Keeps a value in a file, for `load`. The name gets the ending `.sobj` if it lacks it, and an older file stays
    /// whole until the new one is complete. A plot goes to its own `save`. `compress` is a hint, and is ignored.
    ///
    /// sbx: name = tmp_dir() + 'result'; save({'key': [1, 1/2]}, name); load(name)
    /// {'key': [1, 1/2]}
    fn save(obj: &Value, filename: &Value, #[default(true)] _compress: bool, options: Keywords) -> Result<()> {
        let name = file_path(filename)?;
        let is_other_format = Path::new(&name).extension().is_some() && !name.ends_with(EXTENSION);
        if is_other_format && matches!(obj.class().lookup(&"save".into()), Some(Value::Function(_))) {
            let own = obj.attribute(&"save".into())?;
            return options.pass_on(std::slice::from_ref(filename), |args| own.call_with(args)).map(drop);
        }
        if let Some((option, _)) = options.0.first() {
            fail!(TypeError, "save() got an unexpected keyword argument '{option}'");
        }
        write(obj, &name)
    }

    /// Gives the value that `save` kept, or runs a `.sage`, `.sbx`, `.py` or `.ipynb` file in the caller's globals.
    /// Several names give a list. A relative path is tried from the working directory, and then from the folder of the
    /// running script. A saved file runs no code, and `timeout` bounds the seconds spent on checking it.
    ///
    /// sbx: path = tmp_filename(ext='.sage'); _ = open(path, 'w').write('rounds = 10')
    /// sbx: load(path); rounds
    /// 10
    fn load(
        filenames: Rest,
        #[default(true)] _compress: bool,
        #[default(true)] _verbose: bool,
        timeout: Option<f64>,
    ) -> Result<Value> {
        let loaded = filenames.iter().map(|name| load_one(&file_path(name)?, timeout)).collect::<Result<Vec<_>>>()?;
        Ok(match &loaded[..] {
            [only] => only.clone().into(),
            _ if loaded.iter().all(Option::is_none) => Value::None,
            _ => loaded.into(),
        })
    }

    /// The bytes that `save` would write.
    ///
    /// sbx: loads(dumps(GF(7)(3))) + 5
    /// 1
    fn dumps(obj: &Value, #[default(true)] _compress: bool) -> Result<Value> {
        writer::encode(obj).map(Value::bytes)
    }

    /// The value in bytes from `dumps`.
    ///
    /// sbx: loads(dumps([1, 1/2]))
    /// [1, 1/2]
    fn loads(s: &Value, #[default(true)] _compress: bool, timeout: Option<f64>) -> Result<Value> {
        let Value::Bytes(bytes) = s.plain() else { fail!(TypeError, "loads() needs bytes, not '{}'", s.type_name()) };
        reader::decode(&bytes.data.borrow(), "the data", timeout)
    }

    /// Saves the global variables as one dict, by default in `sage_session.sobj`. Functions, classes, modules and names
    /// that begin with `_` are left out. So is any other value that cannot be saved, with a note.
    ///
    /// sbx: rounds = 4; name = tmp_dir() + 'work'; save_session(name); del rounds
    /// sbx: load_session(name); rounds
    /// 4
    fn save_session(name: Option<&Value>, #[default(false)] verbose: bool) -> Result<()> {
        let (name, kept) = (session_name(name)?, Dict::new());
        for (key, value) in context::globals().items() {
            let Some(variable) = key.as_str().filter(|it| !it.starts_with('_') && !is_program(&value)) else {
                continue;
            };
            match writer::encode(&value) {
                Err(error) if error.is(Exception::TypeError) => {
                    note(&format!("{variable} is left out: {}", error.message()))?;
                }
                outcome => {
                    outcome?;
                    report(verbose, "Saving", variable)?;
                    kept.set_str(variable, value);
                }
            }
        }
        write(&Value::Dict(Rc::new(kept)), &name)
    }

    /// Sets the global variables that `save_session` kept. Define the classes of their instances first.
    ///
    /// sbx: rounds = 4; name = tmp_dir() + 'work'; save_session(name); del rounds
    /// sbx: load_session(name); rounds
    /// 4
    fn load_session(name: Option<&Value>, #[default(false)] verbose: bool, timeout: Option<f64>) -> Result<()> {
        flush_files()?;
        let path = find_data(&session_name(name)?);
        let is_variable = |key: &Value| key.as_str().is_some_and(|it| !it.starts_with('_'));
        let (saved, lacking) =
            reader::decode_with(&disk::read(&path)?, &format!("'{}'", path.display()), timeout, true)?;
        let variables = match &saved {
            Value::Dict(dict) if dict.items().iter().all(|(key, _)| is_variable(key)) => dict.items(),
            _ => fail!(ValueError, "'{}' holds a value, not a session: use load", path.display()),
        };
        for class in lacking {
            note(&format!("the class {class} is not defined, so its instances have their attributes but no methods"))?;
        }
        for (key, value) in variables {
            report(verbose, "Loading", key.as_str().unwrap_or_default())?;
            context::globals().set(key, value)?;
        }
        Ok(())
    }
);

builtins!(
    pub static METHODS: Builtins;

    /// Keeps the value in a file, as `save(value, filename)` does.
    ///
    /// sbx: name = tmp_dir() + 'box'; SBox(1, 0).save(name); load(name)
    /// (1, 0)
    #[name("save")]
    fn save_method(this: &Value, filename: &Value, #[default(true)] _compress: bool) -> Result<()> {
        write(this, &file_path(filename)?)
    }

    /// The bytes that `save` would write.
    ///
    /// sbx: loads(SBox(1, 0).dumps())
    /// (1, 0)
    #[name("dumps")]
    fn dumps_method(this: &Value, #[default(true)] compress: bool) -> Result<Value> {
        dumps(this, compress)
    }
);
